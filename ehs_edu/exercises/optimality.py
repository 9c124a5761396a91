"""The exercises of lesson 3."""

import numpy as np

from .. import histogram, sample
from .._arrays.types import Array, Counts
from ..theory import coupling
from .judging import case, cases, numbers, require, require_close


@case([3, 1], [2, 2])
@case([1, 3, 1, 1], [2, 1, 1, 2])
@case([4, 0, 2], [0, 1, 1, 4])
@case(lambda: histogram(sample("camera")), np.full(256, 1024))
def least_error(answer: object, h: Counts, g: Counts) -> None:
    D = coupling(h, g).squared_error()
    mean = {"that is the mean. It must return the sum.": D / h.sum()}
    require_close(answer, D, mean, f"the least squared error is {D:.0f}.", rtol=1e-5)


@cases(least_error.cases)
def coupling_table(answer: object, h: Counts, g: Counts) -> None:
    H = numbers(answer, (h.size, g.size))
    require(H.min() >= 0, "an entry is negative. Pieces that do not meet must get 0.")
    require(np.array_equal(H.sum(axis=1), h), "row k should add up to h[k].")
    require(np.array_equal(H.sum(axis=0), g), "column l should add up to g[l].")
    require(np.array_equal(H, coupling(h, g).dense()), "the sums are right, but pixels cross.")


# The rest are only in learners' earlier copies.


@case([[2, 4]], [[4, 7]])
@case([[2, 4]], [[7, 4]])
@case([[4, 2]], [[4, 7]])
@case([[1, 0]], [[0, 0]])
@case([[1, 1, 0]], [[2, 1, 0]])
@case([[0, 1, 2]], [[0, 0, 3]])
@case([[1, 5], [0, 2]], [[2, 3], [0, 1]])
def is_optimum(answer: object, z: Array, y: Array) -> None:
    error, least = np.sum((z - y) ** 2), np.sum((np.sort(z, None) - np.sort(y, None)) ** 2)
    wanted = f"it should be {error == least}: y has squared error {error}, the least is {least}."
    require(numbers(answer) == (error == least), wanted)


@case([2, 0, 1], [0, 1, 2])
@case([0, 4, 0], [2, 0, 2])
@case(lambda: histogram(sample("camera")), np.full(256, 1024))
def least_distance(answer: object, h: Counts, g: Counts) -> None:
    H = coupling(h, g)
    total = H.count @ np.abs(H.k - H.l)
    require(numbers(answer) == total, f"the least total distance is {total}.")


@case([[2, 1], [0, 1]])
@case([[1, 0, 0, 0], [1, 1, 1, 0], [0, 0, 0, 1], [0, 0, 0, 1]])
@case([[2, 2, 0], [0, 0, 0], [0, 1, 2]])
def count_optima(answer: object, H: Counts) -> None:
    sparse = coupling(H.sum(axis=1), H.sum(axis=0))
    by_columns = {"go by the rows of H, not its columns.": sparse.T.arrangements()}
    s = sparse.arrangements()
    require_close(answer, s, by_columns, f"there are {s} optima.")
