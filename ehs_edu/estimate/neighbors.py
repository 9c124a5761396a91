"""Evidence from the neighbors: what they suggest for each pixel, and how far to trust that."""

from functools import reduce

import numpy as np

from .._types import Array
from ..orderings.local_means import RINGS

_NEIGHBORS = np.argwhere((RINGS > 1) & (RINGS <= 4))  # the nearest 12
_FITTED = 20_000  # pixels are plenty to fit 12 weights
_LEAST_VARIANCE = 0.3  # even a smooth image is rounded to whole levels


def suggestion(mean: Array, variance: Array) -> tuple[Array, Array]:
    """Each pixel as predicted from its neighbors' means, and the variance of that prediction.

    The weights are fitted to the image itself, so they adapt to its blur and its grain.
    """
    (height, width), padded = mean.shape, np.pad(mean, 2, mode="reflect")
    around = [padded[i : i + height, j : j + width] for i, j in _NEIGHBORS]
    some = np.s_[:: 1 + mean.size // _FITTED]
    samples = np.array([each.flat[some] for each in around], np.float64)
    weights = np.linalg.lstsq(samples.T, mean.flat[some].astype(np.float64))[0].astype(np.float32)
    predicted = reduce(np.add, map(np.multiply, weights, around))
    # Trust it less where it misses nearby, and where the pixels nearby are themselves unsure.
    return predicted, _mean_3x3((mean - predicted) ** 2 + variance) + _LEAST_VARIANCE


def likelihood(miss: Array, variance: Array) -> Array:
    """Student's t with 3 degrees of freedom: a bell whose heavy tails allow for edges."""
    return 1 / (1 + miss**2 / (3 * variance)) ** 2


def _mean_3x3(values: Array) -> Array:
    padded = np.pad(values, 1, mode="edge")
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return (rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]) / 9
