"""The exercises of lesson 4."""

import numpy as np

from .. import equalize, histogram, invert, sample, specify
from .._arrays.types import Array, Counts
from ..theory import coupling, predict
from .judging import case, cases, numbers, require, require_close


@case([[0, 1, 0, 2, 1, 2]], [3, 3])
@case([[0, 0, 0], [3, 3, 3]], [1, 3, 1, 1])
@case([[3, 0, 3, 1]], [1, 0, 1, 1, 1])
@case(lambda: equalize(sample("text"), ordering="raster"), lambda: histogram(sample("text")))
def certain_pixels(answer: object, y: Array, h: Counts) -> None:
    certain, H = numbers(answer, y.shape) != 0, coupling(h, histogram(y))
    for l in np.unique(y):
        old = H.k[l == H.l].tolist()
        wanted = f"level {l} of y holds the old level(s) {old}, so it should be {len(old) == 1}."
        require((certain[y == l] == (len(old) == 1)).all(), wanted)


@cases(certain_pixels.cases)
def stable_inverse(answer: object, y: Array, h: Counts) -> None:
    back = numbers(answer, y.shape)
    right, unreversed = invert(y, h, ordering="raster"), specify(y, h, ordering="raster")
    require(np.array_equal(np.sort(back, None), np.sort(right, None)), "its histogram must be h.")
    require((back != unreversed).any(), "it breaks ties in raster order, and must reverse that.")
    wanted = "darker pixels of y must come first in the line, and of equal ones the later pixel."
    require((back == right).all(), f'{wanted} A sort keeps their order only with kind="stable".')


# The rest are only in learners' earlier copies.


@case([[1, 0], [2, 1]])
@case([[1, 0, 0, 0], [2, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 1]])
@case(lambda: coupling(histogram(sample("text")), np.ones(256)).dense())
def expected_error_rate(answer: object, H: Counts) -> None:
    is_nan = isinstance(answer, float) and np.isnan(answer)
    require(not is_nan or H.any(axis=0).all(), "it is NaN, and H has an empty column: 0 / 0?")
    rate = predict(H.sum(axis=1), H.sum(axis=0)).inverse_error_rate
    unweighted = 1 - np.mean(np.sum((H / np.maximum(H.sum(axis=0), 1)) ** 2, axis=0))
    mistakes = {
        "that is the share of pixels that are right.": 1 - rate,
        "Weight each column by its pixels.": unweighted,
    }
    require_close(answer, rate, mistakes, rtol=1e-5)
