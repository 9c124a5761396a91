"""The published ways back: specify the original histogram onto the result (lesson 4)."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from . import orderings
from ._arrays.checks import as_counts, as_gray, as_integer
from ._arrays.masks import selected
from ._arrays.types import Array, Levels, Ordering
from .exact import specify
from .orderings.keys import name_of


def invert(
    image: ArrayLike, histogram: ArrayLike, *, ordering: Ordering = "variational", seed: int = 0
) -> Levels:
    """Reconstruct the original of a specified image. The result has exactly ``histogram``.

    Parameters
    ----------
    image
        The result y of :func:`specify` or :func:`equalize`.
    histogram
        The counts h of the original.
    ordering
        The ordering that the **forward** step used. ``"raster"`` is answered with Balado's
        stable approach, ``"random"`` with a fresh draw, and any other with itself, as Coltuc
        et al. and Nikolova and Steidl do.
    seed
        Picks the fresh draw, which is independent of the forward one even for the same seed.

    Returns
    -------
    numpy.ndarray
        An estimate of the original, in the shape of ``image``.

    See Also
    --------
    estimate_original : A closer picture, whose histogram is not exact.
    ehs_edu.reversible.specify : A specification that can be undone in every pixel.

    Examples
    --------
    >>> y = specify([[1, 0, 1, 0]], [1, 2, 1], ordering="raster")
    >>> invert(y, [2, 2], ordering="raster").tolist()
    [[1, 0, 1, 0]]
    """
    y, inside = as_gray(image)
    h = as_counts(histogram, selected(y, inside).size)
    if name_of(ordering) == "raster":
        ordering = _reverse_raster
    elif name_of(ordering) == "random":
        ordering = partial(orderings.random, seed=_unrelated_to(seed))
    return specify(image, h, ordering=ordering)


def _reverse_raster(y: Array) -> Array:
    """A level of y holds the last pixels of one original level and the first of the next.

    So its early pixels were the brighter ones, and the ties are best broken backward.
    """
    return np.arange(y.size)[::-1].reshape(y.shape)


def _unrelated_to(seed: int) -> int:
    """Another seed. Reusing the forward draw would put the merged pixels in the wrong order."""
    return int(np.random.SeedSequence(as_integer(seed, "seed", 0)).generate_state(1)[0])
