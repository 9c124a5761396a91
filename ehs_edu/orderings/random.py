"""Random order: equal pixels are shuffled."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_filter_input, as_integer
from .._arrays.types import Floats


def random(image: ArrayLike, *, seed: int = 0) -> Floats:
    """One random number for each pixel.

    Parameters
    ----------
    image
        A gray series, image or volume. Only its shape counts.
    seed
        The same seed gives the same numbers.

    Returns
    -------
    numpy.ndarray
        The one key: floats from 0 to 1, in the image's shape.

    See Also
    --------
    raster : The other ordering that ignores the neighbors.

    Examples
    --------
    >>> random([[1, 1]]).round(2).tolist()
    [[0.64, 0.27]]
    """
    shape = as_filter_input(image).shape
    return np.random.default_rng(as_integer(seed, "seed", 0)).random(shape)
