"""The exercises of lesson 3."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.types import Array, Counts
from ..histograms import histogram
from ..images import sample
from ..theory import coupling
from .checker import Exercise, numbers, require


def _histogram_pairs() -> Iterator[tuple[Counts, Counts]]:
    yield np.array([3, 1]), np.array([2, 2])
    yield np.array([1, 3, 1, 1]), np.array([2, 1, 1, 2])
    yield np.array([4, 0, 2]), np.array([0, 1, 1, 4])
    yield histogram(sample("camera")), np.full(256, 1024)


def _judge_least_error(answer: Any, h: Counts, g: Counts) -> None:
    error, D = numbers(answer), coupling(h, g).squared_error()
    require(not np.isclose(error * h.sum(), D), "that is the mean. It must return the sum.")
    require(np.isclose(error, D), f"the least squared error is {D:.0f}.")


def _judge_coupling_table(answer: Any, h: Counts, g: Counts) -> None:
    H = numbers(answer, (h.size, g.size))
    require(H.min() >= 0, "an entry is negative. Pieces that do not meet must get 0.")
    require(np.array_equal(H.sum(axis=1), h), "row k should add up to h[k].")
    require(np.array_equal(H.sum(axis=0), g), "column l should add up to g[l].")
    require(np.array_equal(H, coupling(h, g).dense()), "the sums are right, but pixels cross.")


def _tables() -> Iterator[tuple[Counts]]:
    yield (np.array([[2, 1], [0, 1]]),)
    yield (np.array([[1, 0, 0, 0], [1, 1, 1, 0], [0, 0, 0, 1], [0, 0, 0, 1]]),)
    yield (np.array([[2, 2, 0], [0, 0, 0], [0, 1, 2]]),)


def _judge_count_optima(answer: Any, H: Counts) -> None:
    found, sparse = numbers(answer), coupling(H.sum(axis=1), H.sum(axis=0))
    s = sparse.arrangements()
    require(found == s or found != sparse.T.arrangements(), "go by the rows of H, not its columns.")
    require(found == s, f"there are {s} optima.")


def _images_and_results() -> Iterator[tuple[Array, Array]]:
    yield np.array([[2, 4]]), np.array([[4, 7]])
    yield np.array([[2, 4]]), np.array([[7, 4]])
    yield np.array([[4, 2]]), np.array([[4, 7]])
    yield np.array([[1, 0]]), np.array([[0, 0]])
    yield np.array([[1, 1, 0]]), np.array([[2, 1, 0]])
    yield np.array([[0, 1, 2]]), np.array([[0, 0, 3]])
    yield np.array([[1, 5], [0, 2]]), np.array([[2, 3], [0, 1]])


def _judge_is_optimum(answer: Any, z: Array, y: Array) -> None:
    error, least = np.sum((z - y) ** 2), np.sum((np.sort(z, None) - np.sort(y, None)) ** 2)
    wanted = f"it should be {error == least}: y has squared error {error}, the least is {least}."
    require(numbers(answer) == (error == least), wanted)


def _equally_long_pairs() -> Iterator[tuple[Counts, Counts]]:
    yield np.array([2, 0, 1]), np.array([0, 1, 2])
    yield np.array([0, 4, 0]), np.array([2, 0, 2])
    yield histogram(sample("camera")), np.full(256, 1024)


def _judge_least_distance(answer: Any, h: Counts, g: Counts) -> None:
    H = coupling(h, g)
    total = H.count @ np.abs(H.k - H.l)
    require(numbers(answer) == total, f"the least total distance is {total}.")


EXERCISES = [
    Exercise("least_error", _histogram_pairs, _judge_least_error),
    Exercise("coupling_table", _histogram_pairs, _judge_coupling_table),
    # Only in learners' earlier copies
    Exercise("is_optimum", _images_and_results, _judge_is_optimum),
    Exercise("least_distance", _equally_long_pairs, _judge_least_distance),
    Exercise("count_optima", _tables, _judge_count_optima),
]
