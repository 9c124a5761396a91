"""The exercises of lesson 4."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.types import Array, Counts
from ..exact import equalize, specify
from ..histograms import histogram
from ..images import sample
from ..inverse import invert
from ..theory import coupling, predict
from .checker import Exercise, numbers, require


def _tables() -> Iterator[tuple[Counts]]:
    yield (np.array([[1, 0], [2, 1]]),)
    yield (np.array([[1, 0, 0, 0], [2, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 1]]),)
    yield (coupling(histogram(sample("text")), np.ones(256)).dense(),)


def _judge_expected_error_rate(answer: Any, H: Counts) -> None:
    is_nan = isinstance(answer, float) and np.isnan(answer)
    require(not is_nan or H.any(axis=0).all(), "it is NaN, and H has an empty column: 0 / 0?")
    found, rate = numbers(answer), predict(H.sum(axis=1), H.sum(axis=0)).inverse_error_rate
    require(not np.isclose(found, 1 - rate), "that is the share of pixels that are right.")
    unweighted = 1 - np.mean(np.sum((H / np.maximum(H.sum(axis=0), 1)) ** 2, axis=0))
    if not np.isclose(found, rate):
        require(not np.isclose(found, unweighted), "Weight each column by its pixels.")
        require(False, f"the rate is {rate:.4f}.")


def _results() -> Iterator[tuple[Array, Counts]]:
    yield np.array([[0, 1, 0, 2, 1, 2]]), np.array([3, 3])
    yield np.array([[0, 0, 0], [3, 3, 3]]), np.array([1, 3, 1, 1])
    yield np.array([[3, 0, 3, 1]]), np.array([1, 0, 1, 1, 1])
    yield equalize(sample("text"), ordering="raster"), histogram(sample("text"))


def _judge_stable_inverse(answer: Any, y: Array, h: Counts) -> None:
    back = numbers(answer, y.shape)
    right, unreversed = invert(y, h, ordering="raster"), specify(y, h, ordering="raster")
    require(np.array_equal(np.sort(back, None), np.sort(right, None)), "its histogram must be h.")
    require((back != unreversed).any(), "it breaks ties in raster order, and must reverse that.")
    wanted = "darker pixels of y must come first in the line, and of equal ones the later pixel."
    require((back == right).all(), f'{wanted} A sort keeps their order only with kind="stable".')


def _judge_certain_pixels(answer: Any, y: Array, h: Counts) -> None:
    certain, H = numbers(answer, y.shape) != 0, coupling(h, histogram(y))
    for l in np.unique(y):
        old = H.k[l == H.l].tolist()
        wanted = f"level {l} of y holds the old level(s) {old}, so it should be {len(old) == 1}."
        require((certain[y == l] == (len(old) == 1)).all(), wanted)


EXERCISES = [
    Exercise("certain_pixels", _results, _judge_certain_pixels),
    Exercise("stable_inverse", _results, _judge_stable_inverse),
    # Only in learners' earlier copies
    Exercise("expected_error_rate", _tables, _judge_expected_error_rate),
]
