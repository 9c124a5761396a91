"""The exercises of lesson 7."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import theory
from .._arrays.types import Array, Counts, Floats
from ..exact import equalize
from ..histograms import histogram
from ..images import sample
from .checker import Exercise, require
from .comparing import require_close


def _values() -> Iterator[tuple[Array]]:
    yield (np.array([0, 3, 6]),)
    yield (np.array([0, 0, 1, 7]),)
    yield (np.array([2, 2]),)
    yield (np.arange(256).repeat(4),)


def _judge_center_and_radius(answer: Any, x: Array) -> None:
    c, rho = theory.covering_sphere(np.bincount(x))
    mistakes = {
        "that is the squared radius. Take the root.": [c, rho**2],
        "add up the squares, and do not average them.": [c, x.std()],
    }
    require_close(answer, [c, rho], mistakes, tolerance=1e-4)


def _images_and_optima() -> Iterator[tuple[Array, Array]]:
    yield np.array([0, 0, 0, 3]), np.array([2, 0, 1, 3])
    yield np.array([4, 1, 1, 4, 4]), np.array([2, 0, 1, 7, 3])
    yield np.array([2, 0, 1]), np.array([5, 1, 3])
    z = sample("microaneurysms")
    yield z.ravel().astype(int), equalize(z).ravel().astype(int)


def _judge_squared_legs(answer: Any, z: Array, y: Array) -> None:
    H = theory.coupling(np.bincount(z), np.bincount(y))
    legs = np.array([H.shift(), H.spread()])
    mistakes = {
        "those are B and A. Return A first.": legs[::-1],
        "add up the squares, and do not average them.": legs / z.size,
    }
    require_close(answer, legs, mistakes, tolerance=1e-3)


def _budgets() -> Iterator[tuple[Floats, Floats, float]]:
    yield np.array([1.0, 1.0]), np.array([2.0, 6.0]), 3.25
    yield np.array([0.0, 0.0, 0.0, 3.0]), np.array([0.0, 1.0, 2.0, 3.0]), 0.2
    yield sample("text").astype(float), equalize(sample("text")).astype(float), 300


def _judge_part_way(answer: Any, z: Floats, y: Floats, allowed: float) -> None:
    share = allowed / np.mean((y - z) ** 2)
    t = np.sqrt(share)
    mistakes = {
        "the MSE grows as the square of t, so t needs a root.": z + share * (y - z),
        "allowed is an MSE: compare it with a mean, not a sum.": z + t / z.size**0.5 * (y - z),
    }
    require_close(answer, z + t * (y - z), mistakes)


def _histograms() -> Iterator[tuple[Counts, Counts]]:
    yield np.array([3, 1]), np.array([1, 1, 1, 1])
    yield np.array([4, 1, 3]), np.array([2, 4, 2])
    yield np.array([3, 0, 0, 1]), np.array([1, 1, 1, 1])
    yield np.array([2, 2]), np.array([0, 2, 0, 2])
    yield histogram(sample("camera")), np.full(256, 1024)


def _judge_splitting_error(answer: Any, h: Counts, g: Counts) -> None:
    is_nan = isinstance(answer, float) and np.isnan(answer)
    require(not is_nan or h.all(), "it is NaN, and h has an empty bar: 0 / 0?")
    B = theory.coupling(h, g).spread()
    require_close(answer, B, {"that equals B / n. Return B itself.": B / h.sum()}, tolerance=1e-3)


def _untied() -> Iterator[tuple[Array, Array]]:
    # With (4, 7, 6) first, forgetting to sort z would give the optimum's error by coincidence.
    yield np.array([9, 0, 5, 3]), np.array([0, 4, 6, 7])
    yield np.array([0, 1, 3]), np.array([0, 5, 6])
    yield np.array([4, 7, 6]), np.array([0, 3, 6])
    yield np.array([5, 2]), np.array([1, 4])
    yield np.array([12, 0, 20, 5, 9, 29]), np.array([0, 2, 4, 9, 10, 13])


def _judge_second_best(answer: Any, z: Array, x: Array) -> None:
    least, second = np.sort(np.sum((theory.rearrangements(x) - z) ** 2, axis=1))[:2]
    require_close(
        answer, second, {f"the optimum has {least}. Return the next larger error.": least}
    )


EXERCISES = [
    Exercise("squared_legs", _images_and_optima, _judge_squared_legs),
    Exercise("part_way", _budgets, _judge_part_way),
    # Only in learners' earlier copies
    Exercise("splitting_error", _histograms, _judge_splitting_error),
    Exercise("second_best", _untied, _judge_second_best),
    Exercise("center_and_radius", _values, _judge_center_and_radius),
]
