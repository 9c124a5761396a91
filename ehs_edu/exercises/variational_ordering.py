"""The exercises of lesson 6."""

from typing import Any

import numpy as np

from .. import sample
from .._arrays.types import Array, Floats
from ..orderings.theta import Theta2
from .judging import case, cases, require_close

_STAR = [[0, 1], [0, 2], [0, 3]]
_LOOP = [[0, 1], [1, 2], [2, 3], [3, 0]]  # a fifth pixel has no neighbor


def _row() -> Floats:
    return sample("camera")[200].astype(float)


@case([5.0, 5.0, 9.0], [5.0, 5.0, 9.0], 0.1, 0.05)
@case([5.0, 5.01, 8.99], [5.0, 5.0, 9.0], 0.1, 0.05)
@case([3.0, 1.0, 1.0, 2.0], [3.0, 1.0, 1.0, 2.0], 0.2, 0.5)
@case(lambda: _row() + 0.01 * np.sin(_row()), _row, 0.1, 0.05)
def row_step(answer: object, u: Floats, z: Floats, beta: float, alpha: float) -> None:
    step_on_pairs.judge(answer, u, z, np.arange(z.size - 1)[:, None] + [0, 1], beta, alpha)


@case([[5, 5, 9]])
@case([[9, 11, 9], [11, 10, 11], [30, 0, 9]])
@case(lambda: sample("text")[:40, :60].astype(int))
def votes(answer: object, z: Array) -> None:
    def differences(border: Any) -> Array:
        p = np.pad(z, 1, mode=border)
        return np.array([p[:-2, 1:-1], p[2:, 1:-1], p[1:-1, :-2], p[1:-1, 2:]]) - z

    right = np.sign(differences("edge")).sum(axis=0)
    mistakes = {
        "a brighter neighbor must count +1, and a darker one -1.": -right,
        "each neighbor must count 1, 0 or -1, however far off.": differences("edge").sum(axis=0),
        'nothing may vote from outside: mode="edge".': np.sign(differences("constant")).sum(axis=0),
    }
    require_close(answer, right, mistakes)


# The rest are only in learners' earlier copies.


@case([5.0, 9.0, 6.0, 3.0], [5.0, 9.0, 6.0, 3.0], _STAR)
@case([5.01, 8.98, 6.0, 3.03], [5.0, 9.0, 6.0, 3.0], _STAR)
@case([5.0, 5.005, 8.99, 5.004, 7.0], [5.0, 5.0, 9.0, 5.0, 7.0], _LOOP)
def step_on_pairs(
    answer: object, u: Floats, z: Floats, pairs: Array, beta: float = 0.1, alpha: float = 0.05
) -> None:
    theta, (i, j) = Theta2(alpha), pairs.T
    slopes = theta.slope(u[j] - u[i])
    on_first, on_second, overwritten = np.zeros((3, z.size))
    np.add.at(on_first, i, slopes)
    np.add.at(on_second, j, -slopes)
    overwritten[i] += slopes
    overwritten[j] -= slopes
    move = theta.xi(beta * (on_first + on_second))
    mistakes = {
        "a brighter neighbor must pull a pixel up. Check the sign.": z - move,
        "the move must be added to z, not to u.": u + move,
        "two neighbors must both pull on each other.": z + theta.xi(beta * on_first),
        "all the pulls on a pixel must be added up.": z + theta.xi(beta * overwritten),
    }
    require_close(answer, z + move, mistakes, atol=1e-9)


@cases(lambda: [(6, 0.05), (4, 0.05), (8, 0.2), (26, 0.01)])
def safe_beta(answer: object, neighbors: int, alpha: float) -> None:
    half, one = Theta2(alpha).slope(np.array([0.5, 1]))
    mistakes = {
        f"that is for 4 neighbors, not {neighbors}.": half / 4,
        "a move must stay below half a level: two pixels can approach each other.": one / neighbors,
    }
    require_close(answer, half / neighbors, mistakes, atol=1e-4)


@cases(lambda: [(0.5, 0.05), (0.5, 0.5), (0.01, 0.2)])
def largest_beta(answer: object, distance: float, alpha: float) -> None:
    s = distance / (alpha + distance)
    require_close(answer, s / 4, {"that is 4 * beta, the number that goes into xi.": s})
