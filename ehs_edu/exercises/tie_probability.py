"""The exercises of lesson 5."""

from functools import partial
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import sample, targets, theory
from .._arrays.types import Array, Floats
from .judging import case, cases, require_close


def _filtered(z: Array, border: Any = "edge") -> Array:
    windows = sliding_window_view(np.pad(z.astype(int), 1, mode=border), (3, 3))
    bell, cross = np.outer([1, 2, 1], [1, 2, 1]), np.array([[0, 1, 0], [1, -4, 1], [0, 1, 0]])
    gaussian, laplacian = (np.sum(windows * weights, axis=(2, 3)) for weights in (bell, cross))
    return np.array([gaussian, np.median(windows, axis=(2, 3)), laplacian])


# With coins, or with a small m, different mistakes give the same number.
@case([0.7, 0.2, 0.1], 4)
@case([0.5, 0.5], 1)
@case([0.5, 0.5], 2)
@case(lambda: targets.gaussian(128, 5), 8)
def equal_sum_probability(answer: object, p: Floats, m: int) -> None:
    P = partial(theory.equal_sums, p)
    mistakes = {
        f"that is for sums of {m + 1}. A sum of m pixels needs m - 1 convolutions.": P(m + 1),
        "convolve with p each time. A list convolved with itself doubles m.": P(2 ** (m - 1)),
        "that is for every pixel to equal its partner. Sums can be equal in more ways.": P(1) ** m,
    }
    require_close(answer, P(m), mistakes)


@case([[5, 5, 7], [5, 5, 7]])
@case([[4, 7], [7, 9]])
@case([[1, 2, 3]])
@case([[0, 3, 0], [3, 0, 8]])
@case(lambda: sample("text"))
def count_tied_pairs(answer: object, key: Array) -> None:
    pairs = theory.tied_pairs(key)[0]
    # With few pairs, twice their number can also be the number of tied pixels.
    twice = {"each pair must be counted once, not from both ends.": 2 * pairs} if pairs >= 7 else {}
    require_close(answer, pairs, twice)


# The rest are only in learners' earlier copies.


@case([[1, 2, 4], [8, 3, 0], [5, 9, 7]])
@case(np.array([[200, 250, 90], [10, 240, 255]], np.uint8))
@case(lambda: sample("text")[:40, :60])
def filter_bank(answer: object, z: Array) -> None:
    right = _filtered(z)
    wrapped = right % 256 if z.dtype == np.uint8 else right
    mistakes = {
        "repeat the border pixels, in place of zeros.": _filtered(z, "constant"),
        "uint8 wraps around at 256. Compute with z.astype(int).": wrapped,
    }
    require_close(answer, right, mistakes)


@cases(lambda: [(0.01, 4), (0.5, 2), (0.01, 3), (0.0, 4), (7.1e-10, 256)])
def chance_of_no_tie(answer: object, p: float, N: int) -> None:
    complaint = f"that counts the pairs among {N} pixels, as Table II does. The image has {N * N}."
    chance = partial(theory.strict_probability, p)
    require_close(answer, chance(N * N), {complaint: chance(N)}, atol=1e-5)
