"""The exercises of lesson 1."""

from itertools import product

import numpy as np

from .. import histogram, point, sample, targets
from .._arrays.types import Array, Counts, Levels
from .judging import case, cases, numbers, require, require_close

_TEXTBOOK = np.array([790, 1023, 850, 656, 329, 245, 122, 81])
_BELL = targets.gaussian(128, 45)


@case(np.array([[3, 0], [3, 3]], np.uint8))
@case(lambda: sample("text"))
def equalize_classically(answer: object, z: Levels) -> None:
    y = numbers(answer, z.shape)
    require((y == y.round()).all(), "the new levels must be rounded to whole numbers.")
    for k in np.unique(z):
        ideal = 255 * np.mean(z <= k)  # a half may be rounded either way
        wanted = f"level {k} must go to the whole number nearest to 255 T({k}) = {ideal:.2f}."
        require(np.abs(y[z == k] - ideal).max() <= 0.5 + 1e-9, wanted)


@case([7, 1, 0, 0], [2, 2, 2, 2])
@case([5, 0, 4, 1], [1, 3, 3, 3])
@case([1, 2, 3], [3, 2, 1])
@case(lambda: histogram(sample("brick")), lambda: targets.counts(_BELL, 512 * 512))
def matching_map(answer: object, h: Counts, g: Counts) -> None:
    f, G = numbers(answer, h.shape), g.cumsum() / g.sum()
    for k, share in enumerate(h.cumsum() / h.sum()):
        nearest = np.flatnonzero(np.isclose(np.abs(G - share), np.abs(G - share).min(), atol=1e-12))
        wanted = f"f[{k}] must be {nearest[0]}, where G is nearest to T({k}) = {share:.3f}."
        require(f[k] in nearest, wanted)


# The rest are only in learners' earlier copies.


@cases(lambda: [(np.array(h),) for h in ([1, 1, 5], [2, 2], [0, 3, 0, 4], [9, 1, 1], _TEXTBOOK)])
@case(lambda: histogram(sample("text")))
def median_level(answer: object, h: Counts) -> None:
    level, right = numbers(answer), np.arange(h.size).repeat(h)[(h.sum() - 1) // 2]
    below = h[: right + 1].sum()
    require(level == right, f"it is {right}, with {below} of the {h.sum()} pixels at or below it.")


@case([5, 3, 4], 9)
@case([6, 6], 2)
@case([6, 1, 6], 11)
@case(_TEXTBOOK, 2048)
def closest_split(answer: object, h: Counts, white: int) -> None:
    best = min(product([0, 1], repeat=h.size), key=lambda f: abs(h @ f - white))
    miss = abs(h @ best - white)
    require(numbers(answer) == miss, f"the best map, {list(best)}, misses by {miss}.")


@case([[0, 1], [1, 2]], [1, 2, 3, 3])
@case([[3, 0, 2]], [3, 2, 1, 0])
@case(lambda: sample("text"), lambda: point.equalization_map(histogram(sample("text"))))
def apply_map(answer: object, z: Array, f: Array) -> None:
    y = numbers(answer, z.shape)
    for k in np.unique(z):
        require((y[z == k] == f[k]).all(), f"level {k} should become f[{k}] = {f[k]}.")


@case([5, 2, 1, 4], [1, 0, 3, 2])
@case([5, 2, 1, 4], [1, 2, 2, 3])
@case([5, 2, 1, 4], [0, 0, 1, 1])
@case(_TEXTBOOK, lambda: point.equalization_map(_TEXTBOOK))
def moved_histogram(answer: object, h: Counts, f: Array) -> None:
    h_out = numbers(answer, h.shape)
    require(h_out.sum() == h.sum(), f"it must count {h.sum()} pixels. Bars that meet add up.")
    for l, count in enumerate(histogram([f.repeat(h)], levels=h.size)):
        require(h_out[l] == count, f"level {l} should receive {count} pixels.")


@cases(matching_map.cases)
def error_floor(answer: object, h: Counts, g: Counts) -> None:
    right = point.error_floor(h, g)
    mistakes = {
        "the overflow must count twice.": right / 2,
        "compare each bar with the tallest of g.": 2 * np.maximum(h - g, 0).sum(),
    }
    require_close(answer, right, mistakes, f"the floor is {right}.")


@cases(moved_histogram.cases)
@case([5, 0, 1, 4], [1, 1, 3, 3])
@case([5, 2, 1], [2, 0, 2])
def merged_pixels(answer: object, h: Counts, f: Array) -> None:
    right = h[np.bincount(f, h > 0)[f] > 1].sum()
    with_empty = {"an empty bar merges with nothing.": h[np.bincount(f)[f] > 1].sum()}
    require_close(answer, right, with_empty, f"{right} pixels share a new level with another bar.")
