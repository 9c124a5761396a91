"""The exercises of lesson 1."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from .. import point, targets
from .._arrays.types import Array, Counts, Levels
from ..histograms import histogram
from ..images import sample
from .checker import Exercise, numbers, require

_TEXTBOOK = np.array([790, 1023, 850, 656, 329, 245, 122, 81])


def _images() -> Iterator[tuple[Levels]]:
    yield (np.array([[3, 0], [3, 3]], np.uint8),)
    yield (sample("text"),)


def _judge_equalize_classically(answer: Any, z: Levels) -> None:
    y = numbers(answer, z.shape)
    require((y == y.round()).all(), "the new levels must be rounded to whole numbers.")
    for k in np.unique(z):
        ideal = 255 * np.mean(z <= k)  # a half may be rounded either way
        wanted = f"level {k} must go to the whole number nearest to 255 T({k}) = {ideal:.2f}."
        require(np.abs(y[z == k] - ideal).max() <= 0.5 + 1e-9, wanted)


def _judge_matching_map(answer: Any, h: Counts, g: Counts) -> None:
    f, G = numbers(answer, h.shape), g.cumsum() / g.sum()
    for k, share in enumerate(h.cumsum() / h.sum()):
        nearest = np.flatnonzero(np.isclose(np.abs(G - share), np.abs(G - share).min(), atol=1e-12))
        wanted = f"f[{k}] must be {nearest[0]}, where G is nearest to T({k}) = {share:.3f}."
        require(f[k] in nearest, wanted)


def _images_and_maps() -> Iterator[tuple[Array, Array]]:
    yield np.array([[0, 1], [1, 2]]), np.array([1, 2, 3, 3])
    yield np.array([[3, 0, 2]]), np.array([3, 2, 1, 0])
    yield sample("text"), point.equalization_map(histogram(sample("text")))


def _judge_apply_map(answer: Any, z: Array, f: Array) -> None:
    y = numbers(answer, z.shape)
    for k in np.unique(z):
        require((y[z == k] == f[k]).all(), f"level {k} should become f[{k}] = {f[k]}.")


def _histograms_and_maps() -> Iterator[tuple[Counts, Array]]:
    yield np.array([5, 2, 1, 4]), np.array([1, 0, 3, 2])
    yield np.array([5, 2, 1, 4]), np.array([1, 2, 2, 3])
    yield np.array([5, 2, 1, 4]), np.array([0, 0, 1, 1])
    yield _TEXTBOOK, point.equalization_map(_TEXTBOOK)


def _judge_moved_histogram(answer: Any, h: Counts, f: Array) -> None:
    h_out = numbers(answer, h.shape)
    require(h_out.sum() == h.sum(), f"it must count {h.sum()} pixels. Bars that meet add up.")
    for l, count in enumerate(histogram([f.repeat(h)], levels=h.size)):
        require(h_out[l] == count, f"level {l} should receive {count} pixels.")


def _histograms_and_targets() -> Iterator[tuple[Counts, Counts]]:
    yield np.array([7, 1, 0, 0]), np.array([2, 2, 2, 2])
    yield np.array([5, 0, 4, 1]), np.array([1, 3, 3, 3])
    yield np.array([1, 2, 3]), np.array([3, 2, 1])
    yield histogram(sample("brick")), targets.counts(targets.gaussian(128, 45), 512 * 512)


def _judge_error_floor(answer: Any, h: Counts, g: Counts) -> None:
    floor, right = numbers(answer), point.error_floor(h, g)
    require(floor == right or 2 * floor != right, "the overflow must count twice.")
    bar_by_bar = 2 * np.maximum(h - g, 0).sum()
    require(floor == right or floor != bar_by_bar, "compare each bar with the tallest of g.")
    require(floor == right, f"the floor is {right}.")


def _histograms() -> Iterator[tuple[Counts]]:
    for h in ([1, 1, 5], [2, 2], [0, 3, 0, 4], [9, 1, 1], _TEXTBOOK, histogram(sample("text"))):
        yield (np.array(h),)


def _judge_median_level(answer: Any, h: Counts) -> None:
    level, right = numbers(answer), np.arange(h.size).repeat(h)[(h.sum() - 1) // 2]
    below = h[: right + 1].sum()
    require(level == right, f"it is {right}, with {below} of the {h.sum()} pixels at or below it.")


def _merging_maps() -> Iterator[tuple[Counts, Array]]:
    yield from _histograms_and_maps()
    yield np.array([5, 0, 1, 4]), np.array([1, 1, 3, 3])
    yield np.array([5, 2, 1]), np.array([2, 0, 2])


def _judge_merged_pixels(answer: Any, h: Counts, f: Array) -> None:
    found, right = numbers(answer), h[np.bincount(f, h > 0)[f] > 1].sum()
    with_empty = h[np.bincount(f)[f] > 1].sum()
    require(found == right or found != with_empty, "an empty bar merges with nothing.")
    require(found == right, f"{right} pixels share their new level with another old level.")


def _splits() -> Iterator[tuple[Counts, int]]:
    yield np.array([5, 3, 4]), 9
    yield np.array([6, 6]), 2
    yield np.array([6, 1, 6]), 11
    yield _TEXTBOOK, 2048


def _judge_closest_split(answer: Any, h: Counts, white: int) -> None:
    best = min(product([0, 1], repeat=h.size), key=lambda f: abs(h @ f - white))
    miss = abs(h @ best - white)
    require(numbers(answer) == miss, f"the best map, {list(best)}, misses by {miss}.")


EXERCISES = [
    Exercise("equalize_classically", _images, _judge_equalize_classically),
    Exercise("matching_map", _histograms_and_targets, _judge_matching_map),
    # Only in learners' earlier copies
    Exercise("median_level", _histograms, _judge_median_level),
    Exercise("merged_pixels", _merging_maps, _judge_merged_pixels),
    Exercise("closest_split", _splits, _judge_closest_split),
    Exercise("apply_map", _images_and_maps, _judge_apply_map),
    Exercise("moved_histogram", _histograms_and_maps, _judge_moved_histogram),
    Exercise("error_floor", _histograms_and_targets, _judge_error_floor),
]
