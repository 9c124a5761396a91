"""The exercises of lesson 12."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.types import Array, Mask
from ..matching import match
from .checker import Exercise, Wrong, numbers, require


def _surrounded() -> Iterator[tuple[Array, Array, int]]:
    yield np.array([[0, 9], [7, 2]]), np.array([[50, 1], [0, 80]]), 2
    yield np.array([[1, 30, 20], [40, 0, 10]]), np.array([[0, 0, 90, 60, 5]]), 5
    rng = np.random.default_rng(0)
    yield rng.permutation(120).reshape(10, 12), rng.integers(0, 256, (9, 7)), 40


def _judge_foreground(answer: Any, image: Array, reference: Array, black: int) -> None:
    y, inside = numbers(answer, image.shape), image > black
    require(np.array_equal(y[~inside], image[~inside]), "the image's surround has changed.")
    if not np.array_equal(y, match(image, reference[reference > black], mask=inside)):
        counted = np.array_equal(y, match(image, reference, mask=inside))
        require(not counted, "the reference's surround was counted.")
        raise Wrong("the pixels above black should take the reference's values above black.")


def _faded() -> Iterator[tuple[Array, Array, Mask]]:
    still = np.array([[True, True], [True, False]])
    yield np.array([[10.0, 50], [30, 40]]), np.array([[20.0, 100], [60, 20]]), still
    rng = np.random.default_rng(0)
    first, still = rng.uniform(0, 100, (8, 9)), rng.random((8, 9)) < 0.7
    yield 4 * np.sqrt(np.where(still, first, 80)), first, still


def _judge_unfade(answer: Any, frame: Array, first: Array, still: Mask) -> None:
    y = numbers(answer, frame.shape)
    right = np.interp(frame, np.sort(frame[still]), np.sort(first[still]))
    require(np.allclose(y[still], right[still]), "the still part should get first's values.")
    require(np.allclose(y, right), "the other pixels should go through the same table.")


EXERCISES = [
    Exercise("match_foreground", _surrounded, _judge_foreground),
    Exercise("unfade", _faded, _judge_unfade),
]
