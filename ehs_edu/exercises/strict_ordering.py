"""The exercises of lesson 2."""

import numpy as np

from .. import orderings, sample, specify, targets
from .._arrays.types import Array, Counts, Floats
from .judging import Wrong, case, cases, numbers, require


@cases(lambda: [(np.array([[5, 2, 5], [9, 5, 5]]), count) for count in (1, 3, 0, 6)])
@case(lambda: sample("text"), 10_000)
def brightest_pixels(answer: object, z: Array, count: int) -> None:
    chosen = numbers(answer, z.shape) != 0
    require(chosen.sum() == count, f"it selects {chosen.sum()} pixels, not {count}.")
    in_order = z[chosen].min(initial=255) >= z[~chosen].max(initial=0)
    require(in_order, "a selected pixel is darker than one that is left out.")
    right = specify(z, [z.size - count, count], ordering="raster")
    wanted = "of equal pixels, it must select those that come later in raster order."
    require(np.array_equal(chosen, right), f'{wanted} A sort keeps that order with kind="stable".')


@case([[1, 2, 3], [4, 5, 6], [9, 7, 8]])
@case([[1, 2, 3], [4, 5, 6]])
@case(np.full((2, 2), 200, np.uint8))
@case(lambda: sample("text"))
def neighbor_sum(answer: object, z: Array) -> None:
    sums, right = numbers(answer, z.shape), orderings.local_means(z, K=2)[0]
    wrong = sums != right
    if wrong.any():
        require(not np.array_equal(sums, right % 256), "uint8 overflowed. Convert to int first.")
        require(not np.array_equal(sums, right + z), "the sum must leave out the pixel itself.")
        i, j = np.argwhere(wrong)[0]
        at_border = min(z.shape) > 2 and not wrong[1:-1, 1:-1].any()
        advice = " Only the border is wrong: repeat its pixels beyond it." if at_border else ""
        raise Wrong(f"the sum at row {i}, column {j} should be {right[i, j]}.{advice}")


# The rest are only in learners' earlier copies.


@case([1.0, 3.0], 8)
@case([1.0, 1.0, 1.0], 10)
@case([1.0, 1.0, 1.0, 0.0], 5)
@case([0.0, 1.0, 1.0, 1.0], 5)
@case(np.ones(10), 14)
@case(lambda: targets.gaussian(128, 40), 77_056)
def whole_counts(answer: object, weights: Floats, n: int) -> None:
    g = numbers(answer, weights.shape)
    require((g == g.round()).all() and g.min() >= 0, "counts must be whole numbers, 0 or more.")
    require(g.sum() == n, f"the counts add up to {g.sum():g}, not {n}.")
    require(not g[weights == 0].any(), "a level of weight 0 must get no pixels.")
    miss = np.abs(g - n * weights / weights.sum())
    require(miss.max() <= 1 + 1e-9, f"level {miss.argmax()} is more than 1 away from its ideal.")


@case([2, 0, 1], [1, 2])
@case([3, 0, 4, 2, 1], [2, 0, 1, 2])
@case(lambda: np.random.default_rng(0).permutation(600), np.full(300, 2))
def cut_and_assign(answer: object, order: Array, g: Counts) -> None:
    y = numbers(answer, order.shape)
    require(np.array_equal(np.sort(y), np.arange(g.size).repeat(g)), "its histogram is not g.")
    require((np.diff(y[order]) >= 0).all(), "the levels must rise along the line, in y[order].")
