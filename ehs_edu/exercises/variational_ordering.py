"""The exercises of lesson 6."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.types import Array, Floats
from ..images import sample
from ..orderings.theta import Theta2
from .checker import Exercise
from .comparing import require_close


def _rows() -> Iterator[tuple[Floats, Floats, float, float]]:
    z = np.array([5.0, 5.0, 9.0])
    yield z, z.copy(), 0.1, 0.05
    yield np.array([5.0, 5.01, 8.99]), z, 0.1, 0.05
    yield np.array([3.0, 1.0, 1.0, 2.0]), np.array([3.0, 1.0, 1.0, 2.0]), 0.2, 0.5
    row = sample("camera")[200].astype(float)
    yield row + 0.01 * np.sin(row), row, 0.1, 0.05


def _networks() -> Iterator[tuple[Floats, Floats, Array]]:
    star, z = np.array([[0, 1], [0, 2], [0, 3]]), np.array([5.0, 9.0, 6.0, 3.0])
    yield z.copy(), z, star
    yield z + np.array([0.01, -0.02, 0.0, 0.03]), z, star
    loop, z = np.array([[0, 1], [1, 2], [2, 3], [3, 0]]), np.array([5.0, 5.0, 9.0, 5.0, 7.0])
    yield z + np.array([0.0, 0.005, -0.01, 0.004, 0.0]), z, loop  # the last has no neighbor


def _judge_step(
    answer: Any, u: Floats, z: Floats, pairs: Array, beta: float = 0.1, alpha: float = 0.05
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
    require_close(answer, z + move, mistakes, tolerance=1e-9)


def _judge_row_step(answer: Any, u: Floats, z: Floats, beta: float, alpha: float) -> None:
    _judge_step(answer, u, z, np.arange(z.size - 1)[:, None] + [0, 1], beta, alpha)


def _images() -> Iterator[tuple[Array]]:
    yield (np.array([[5, 5, 9]]),)
    yield (np.array([[9, 11, 9], [11, 10, 11], [30, 0, 9]]),)
    yield (sample("text")[:40, :60].astype(int),)


def _judge_votes(answer: Any, z: Array) -> None:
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


def _judge_largest_beta(answer: Any, distance: float, alpha: float) -> None:
    s = distance / (alpha + distance)
    require_close(answer, s / 4, {"that is 4 * beta, the number that goes into xi.": s})


def _judge_safe_beta(answer: Any, neighbors: int, alpha: float) -> None:
    half, one = Theta2(alpha).slope(np.array([0.5, 1]))
    mistakes = {
        f"that is for 4 neighbors, not {neighbors}.": half / 4,
        "a move must stay below half a level: two pixels can approach each other.": one / neighbors,
    }
    require_close(answer, half / neighbors, mistakes, tolerance=1e-4)


EXERCISES = [
    Exercise("row_step", _rows, _judge_row_step),
    Exercise("votes", _images, _judge_votes),
    # Only in learners' earlier copies
    Exercise("step_on_pairs", _networks, _judge_step),
    Exercise("safe_beta", lambda: [(6, 0.05), (4, 0.05), (8, 0.2), (26, 0.01)], _judge_safe_beta),
    Exercise("largest_beta", lambda: [(0.5, 0.05), (0.5, 0.5), (0.01, 0.2)], _judge_largest_beta),
]
