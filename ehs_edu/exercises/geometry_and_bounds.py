"""The exercises of lesson 7."""

import numpy as np

from .. import equalize, histogram, sample, theory
from .._arrays.types import Array, Counts, Floats
from .judging import case, cases, require, require_close


def _photo_and_optimum() -> list[tuple[Array, Array]]:
    z = sample("microaneurysms")
    return [(z.ravel().astype(int), equalize(z).ravel().astype(int))]


@case([0, 0, 0, 3], [2, 0, 1, 3])
@case([4, 1, 1, 4, 4], [2, 0, 1, 7, 3])
@case([2, 0, 1], [5, 1, 3])
@cases(_photo_and_optimum)
def squared_legs(answer: object, z: Array, y: Array) -> None:
    H = theory.coupling(np.bincount(z), np.bincount(y))
    legs = np.array([H.shift(), H.spread()])
    mistakes = {
        "those are B and A. Return A first.": legs[::-1],
        "add up the squares, and do not average them.": legs / z.size,
    }
    require_close(answer, legs, mistakes, atol=1e-3)


@case([1.0, 1.0], [2.0, 6.0], 3.25)
@case([0.0, 0.0, 0.0, 3.0], [0.0, 1.0, 2.0, 3.0], 0.2)
@case(lambda: sample("text").astype(float), lambda: equalize(sample("text")).astype(float), 300)
def part_way(answer: object, z: Floats, y: Floats, allowed: float) -> None:
    share = allowed / np.mean((y - z) ** 2)
    t = np.sqrt(share)
    mistakes = {
        "the MSE grows as the square of t, so t needs a root.": z + share * (y - z),
        "allowed is an MSE: compare it with a mean, not a sum.": z + t / z.size**0.5 * (y - z),
    }
    require_close(answer, z + t * (y - z), mistakes)


# The rest are only in learners' earlier copies.


@case([3, 1], [1, 1, 1, 1])
@case([4, 1, 3], [2, 4, 2])
@case([3, 0, 0, 1], [1, 1, 1, 1])
@case([2, 2], [0, 2, 0, 2])
@case(lambda: histogram(sample("camera")), np.full(256, 1024))
def splitting_error(answer: object, h: Counts, g: Counts) -> None:
    is_nan = isinstance(answer, float) and np.isnan(answer)
    require(not is_nan or h.all(), "it is NaN, and h has an empty bar: 0 / 0?")
    B = theory.coupling(h, g).spread()
    require_close(answer, B, {"that equals B / n. Return B itself.": B / h.sum()}, atol=1e-3)


# With (4, 7, 6) first, forgetting to sort z would give the optimum's error by coincidence.
@case([9, 0, 5, 3], [0, 4, 6, 7])
@case([0, 1, 3], [0, 5, 6])
@case([4, 7, 6], [0, 3, 6])
@case([5, 2], [1, 4])
@case([12, 0, 20, 5, 9, 29], [0, 2, 4, 9, 10, 13])
def second_best(answer: object, z: Array, x: Array) -> None:
    least, second = np.sort(np.sum((theory.rearrangements(x) - z) ** 2, axis=1))[:2]
    require_close(answer, second, {f"the optimum has {least}. Give the next larger error.": least})


@case([0, 3, 6])
@case([0, 0, 1, 7])
@case([2, 2])
@case(np.arange(256).repeat(4))
def center_and_radius(answer: object, x: Array) -> None:
    c, rho = theory.covering_sphere(np.bincount(x))
    mistakes = {
        "that is the squared radius. Take the root.": [c, rho**2],
        "add up the squares, and do not average them.": [c, x.std()],
    }
    require_close(answer, [c, rho], mistakes, atol=1e-4)
