"""The exercises of lesson 11."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.types import Array, Counts, Floats
from ..theory import coupling
from .checker import Exercise, numbers, require


def _positions() -> Iterator[tuple[Array, int]]:
    for y in np.array([[1, 1, 2, 2, 0, 0, 1, 1, 1], [0, 1, 0, 1, 1, 2, 1, 2, 2]]):
        yield from ((y, int(position)) for position in np.flatnonzero(y == 1))


def _judge_allowed_levels(answer: Any, y: Array, position: int) -> None:
    ten, eleven, twelve = numbers(answer, (3,))
    require(ten == (0 not in y[position:]), "10 should get 1 after the last 0 in y, and else 0.")
    require(eleven == 1, "11 should get 1 everywhere, as no cut divides its bar.")
    require(twelve == (2 not in y[:position]), "12 should get 1 before y's first 2, and else 0.")


def _evidence() -> Iterator[tuple[Array, Floats, Floats]]:
    yield np.array([10, 11, 12]), np.array([0.4, 0.4, 0.2]), np.array([0.0, 1.0, 1.0])
    yield np.array([3, 4, 6, 9]), np.array([0.1, 0.2, 0.3, 0.4]), np.array([0.9, 0.5, 0.2, 0.1])


def _judge_bayes_estimate(answer: Any, levels: Array, prior: Floats, likelihood: Floats) -> None:
    found, right = numbers(answer), np.average(levels, weights=prior * likelihood)
    unscaled = np.isclose(found, levels @ (prior * likelihood))
    require(not unscaled, "the products should be scaled so that they add up to 1.")
    require(np.isclose(found, right), f"the estimate should be {right:.4g}, without rounding.")


def _results() -> Iterator[tuple[Array, Counts]]:
    yield np.array([[0, 1, 0, 1]]), np.array([[1, 0], [1, 1], [0, 1]])
    yield np.array([[0, 0, 0], [3, 3, 3]]), coupling([1, 3, 1, 1], [3, 0, 0, 3]).dense()
    yield np.array([[2, 0, 1, 2, 2]]), coupling([2, 0, 1, 2], [1, 1, 3]).dense()
    yield np.zeros((1, 5), int), np.array([[3], [0], [2]])


def _judge_column_mean_image(answer: Any, y: Array, H: Counts) -> None:
    found, means = numbers(answer, y.shape), coupling(H.sum(axis=1), H.sum(axis=0)).T.row_means()
    if not np.allclose(found, means[y]):
        require(not np.array_equal(found, means[y].round()), "do not round the means.")
        of_counts = np.allclose(found, H.mean(axis=0)[y])
        require(not of_counts, "that is the mean of the counts. Average the old levels they count.")
    for l in np.unique(y):
        require(np.allclose(found[y == l], means[l]), f"column {l} has the mean {means[l]:.4g}.")


def _judge_fewest_wrong(answer: Any, y: Array, H: Counts) -> None:
    table_only = isinstance(answer, np.ndarray) and answer.shape == H.shape[1:]
    require(not table_only, "each pixel of y should get its column's guess: return guesses[y].")
    for guess, l in zip(numbers(answer, y.shape).flat, y.flat, strict=True):
        right, most = H[np.arange(len(H)) == guess, l].sum(), H[:, l].max()
        require(right == most, f"column {l}'s guess should fit {most} pixel(s), not {right}.")


def _tables() -> Iterator[tuple[Floats, Counts]]:
    yield np.array([[0.9, 0.1], [0.6, 0.4]]), np.array([1, 1])
    yield np.array([[1.0, 1.0], [1.0, 2.0], [1.0, 4.0]]), np.array([2, 1])
    yield np.random.default_rng(0).random((12, 3)) + 0.1, np.array([2, 7, 3])


def _judge_balance(answer: Any, p: Floats, counts: Counts) -> None:
    found = numbers(answer, p.shape)
    require(np.allclose(found.sum(axis=1), 1, atol=1e-3), "each pixel's row should add up to 1.")
    balanced = np.allclose(found.sum(axis=0), counts, atol=1e-3)
    require(balanced, "each level's probabilities should add up to its count. Repeat more often?")
    scale = found / p  # a factor for the row times a factor for the level
    kept = np.allclose(scale * scale[0, 0], np.outer(scale[:, 0], scale[0]))
    require(kept, "the evidence in p should be kept: only multiply whole rows and whole columns.")


EXERCISES = [
    Exercise("allowed_levels", _positions, _judge_allowed_levels),
    Exercise("bayes_estimate", _evidence, _judge_bayes_estimate),
    # Only in learners' earlier copies
    Exercise("fewest_wrong", _results, _judge_fewest_wrong),
    Exercise("balance", _tables, _judge_balance),
    Exercise("column_mean_image", _results, _judge_column_mean_image),
]
