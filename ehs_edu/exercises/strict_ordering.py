"""The exercises of lesson 2."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import orderings, targets
from .._arrays.types import Array, Counts, Floats
from ..exact import specify
from ..images import sample
from .checker import Exercise, numbers, require


def _orders_and_counts() -> Iterator[tuple[Array, Counts]]:
    yield np.array([2, 0, 1]), np.array([1, 2])
    yield np.array([3, 0, 4, 2, 1]), np.array([2, 0, 1, 2])
    yield np.random.default_rng(0).permutation(600), np.full(300, 2)


def _judge_cut_and_assign(answer: Any, order: Array, g: Counts) -> None:
    y = numbers(answer, order.shape)
    require(np.array_equal(np.sort(y), np.arange(g.size).repeat(g)), "its histogram is not g.")
    require((np.diff(y[order]) >= 0).all(), "the levels must rise along the line, in y[order].")


def _images_and_counts() -> Iterator[tuple[Array, int]]:
    for count in (1, 3, 0, 6):
        yield np.array([[5, 2, 5], [9, 5, 5]]), count
    yield sample("text"), 10_000


def _judge_brightest_pixels(answer: Any, z: Array, count: int) -> None:
    chosen = numbers(answer, z.shape) != 0
    require(chosen.sum() == count, f"it selects {chosen.sum()} pixels, not {count}.")
    in_order = z[chosen].min(initial=255) >= z[~chosen].max(initial=0)
    require(in_order, "a selected pixel is darker than one that is left out.")
    right = specify(z, [z.size - count, count], ordering="raster")
    wanted = "of equal pixels, it must select those that come later in raster order."
    require(np.array_equal(chosen, right), f'{wanted} A sort keeps that order with kind="stable".')


def _images() -> Iterator[tuple[Array]]:
    yield (np.array([[1, 2, 3], [4, 5, 6], [9, 7, 8]]),)
    yield (np.array([[1, 2, 3], [4, 5, 6]]),)
    yield (np.full((2, 2), 200, np.uint8),)
    yield (sample("text"),)


def _judge_neighbor_sum(answer: Any, z: Array) -> None:
    sums, right = numbers(answer, z.shape), orderings.local_means(z, K=2)[0]
    wrong = sums != right
    if wrong.any():
        require(not np.array_equal(sums, right % 256), "uint8 overflowed. Convert to int first.")
        require(not np.array_equal(sums, right + z), "the sum must leave out the pixel itself.")
        i, j = np.argwhere(wrong)[0]
        at_border = min(z.shape) > 2 and not wrong[1:-1, 1:-1].any()
        advice = " Only the border is wrong: repeat its pixels beyond it." if at_border else ""
        require(False, f"the sum at row {i}, column {j} should be {right[i, j]}.{advice}")


def _weights() -> Iterator[tuple[Floats, int]]:
    yield np.array([1.0, 3.0]), 8
    yield np.array([1.0, 1.0, 1.0]), 10
    yield np.array([1.0, 1.0, 1.0, 0.0]), 5
    yield np.array([0.0, 1.0, 1.0, 1.0]), 5
    yield np.ones(10), 14
    yield targets.gaussian(128, 40), 77_056


def _judge_whole_counts(answer: Any, weights: Floats, n: int) -> None:
    g = numbers(answer, weights.shape)
    require((g == g.round()).all() and g.min() >= 0, "counts must be whole numbers, 0 or more.")
    require(g.sum() == n, f"the counts add up to {g.sum():g}, not {n}.")
    require(not g[weights == 0].any(), "a level of weight 0 must get no pixels.")
    miss = np.abs(g - n * weights / weights.sum())
    require(miss.max() <= 1 + 1e-9, f"level {miss.argmax()} is more than 1 away from its ideal.")


EXERCISES = [
    Exercise("brightest_pixels", _images_and_counts, _judge_brightest_pixels),
    Exercise("neighbor_sum", _images, _judge_neighbor_sum),
    # Only in learners' earlier copies
    Exercise("whole_counts", _weights, _judge_whole_counts),
    Exercise("cut_and_assign", _orders_and_counts, _judge_cut_and_assign),
]
