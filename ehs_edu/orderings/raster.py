"""Raster order: equal pixels stay in reading order, row by row. This is a stable sort."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.types import Array


def raster(image: ArrayLike) -> list[Array]:
    """No keys at all, since position is the last key of every ordering.

    Parameters
    ----------
    image
        Unused.

    Returns
    -------
    list
        Empty.

    See Also
    --------
    random : The other ordering that ignores the neighbors.

    Examples
    --------
    >>> raster([[1, 1]])
    []
    """
    return []
