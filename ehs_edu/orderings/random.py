"""Random order: equal pixels are shuffled."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_filter_input, as_integer
from .._arrays.types import Floats


def random(image: ArrayLike, *, seed: int = 0) -> Floats:
    """One random number a pixel; the same ones for the same ``seed``.

    >>> random([[1, 1]]).round(2).tolist()
    [[0.64, 0.27]]
    """
    shape = as_filter_input(image, "random").shape
    return np.random.default_rng(as_integer(seed, "seed", 0)).random(shape)
