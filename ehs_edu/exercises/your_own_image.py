"""The exercises of lesson 12."""

import numpy as np

from .. import match
from .._arrays.types import Array, Mask
from .judging import case, cases, numbers, require, require_close


def _random_pair() -> list[tuple[Array, Array, int]]:
    rng = np.random.default_rng(0)
    return [(rng.permutation(120).reshape(10, 12), rng.integers(0, 256, (9, 7)), 40)]


def _random_film() -> list[tuple[Array, Array, Mask]]:
    rng = np.random.default_rng(0)
    first, still = rng.uniform(0, 100, (8, 9)), rng.random((8, 9)) < 0.7
    return [(4 * np.sqrt(np.where(still, first, 80)), first, still)]


@case([[0, 9], [7, 2]], [[50, 1], [0, 80]], 2)
@case([[1, 30, 20], [40, 0, 10]], [[0, 0, 90, 60, 5]], 5)
@cases(_random_pair)
def match_foreground(answer: object, image: Array, reference: Array, black: int) -> None:
    y, inside = numbers(answer, image.shape), image > black
    require(np.array_equal(y[~inside], image[~inside]), "the image's surround has changed.")
    right = match(image, reference[reference > black], mask=inside)
    counted = {"the reference's surround was counted.": match(image, reference, mask=inside)}
    wanted = "the pixels above black should take the reference's values above black."
    require_close(y, right, counted, wanted)


@case([[10.0, 50], [30, 40]], [[20.0, 100], [60, 20]], [[True, True], [True, False]])
@cases(_random_film)
def unfade(answer: object, frame: Array, first: Array, still: Mask) -> None:
    y = numbers(answer, frame.shape)
    right = np.interp(frame, np.sort(frame[still]), np.sort(first[still]))
    require(np.allclose(y[still], right[still]), "the still part should get first's values.")
    require(np.allclose(y, right), "the other pixels should go through the same table.")
