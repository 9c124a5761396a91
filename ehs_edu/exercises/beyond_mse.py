"""The exercises of lesson 10."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import ssim
from .._arrays.types import Floats
from ..exact import equalize
from ..images import sample
from .checker import Exercise, numbers, require
from .comparing import require_close


def _windows() -> Iterator[tuple[Floats, Floats]]:
    return ((z, y) for z, y, _ in _rows())


def _row_map(z: Floats, y: Floats, width: int, ddof: int = 0) -> Floats:
    """With plain averages. With ``ddof=1``, variances divide by one pixel too few."""
    windows = sliding_window_view([z, y, y - z], width, axis=1)
    mean_z, mean_y, mean_e = windows.mean(axis=2)
    var_z, var_y, var_e = windows.var(axis=2, ddof=ddof)
    b = 1 - mean_e**2 / (mean_z**2 + mean_y**2 + 2.55**2)
    return b * (1 - var_e / (var_z + var_y + 7.65**2))


def _judge_window_ssim(answer: Any, z: Floats, y: Floats) -> None:
    _judge_row_map([numbers(answer)], z, y, z.size)


def _rows() -> Iterator[tuple[Floats, Floats, int]]:
    yield np.full(4, 120.0), np.array([100.0, 100.0, 140.0, 140.0]), 2
    yield np.array([90.0, 110.0, 90.0, 110.0]), np.array([90.0, 130.0, 90.0, 130.0]), 4
    yield np.array([1.0, 2.0, 6.0, 3.0, 0.0]), np.array([0.0, 9.0, 12.0, 4.0, 30.0]), 3
    yield sample("camera")[200, 160:200].astype(float), sample("camera")[201, 160:200] + 5.0, 11


def _judge_row_map(answer: Any, z: Floats, y: Floats, width: int) -> None:
    mistakes = {"a variance must divide by the number of pixels.": _row_map(z, y, width, ddof=1)}
    require_close(answer, _row_map(z, y, width), mistakes, tolerance=1e-3)


def _rough_rows() -> Iterator[tuple[Floats]]:
    yield (np.array([0.0, 3.0, 1.0]),)
    yield (np.array([80.0, 120.0, 80.0, 120.0]),)
    yield (np.array([5.0, 5.0]),)
    yield (sample("text")[80, :30].astype(float),)


def _judge_smoothness_gradient(answer: Any, y: Floats) -> None:
    # For a quadratic, a nudge each way gives the slope exactly.
    up, down = (-np.sum(np.diff(y + way * np.eye(y.size)) ** 2, axis=1) for way in (1, -1))
    mistakes = {
        "every sign is the wrong way around.": (down - up) / 2,
        "a nudge of a whole level is too large. Try 0.001.": up + np.sum(np.diff(y) ** 2),
    }
    require_close(answer, (up - down) / 2, mistakes, tolerance=0.05)


def _steps() -> Iterator[tuple[Floats, Floats]]:
    yield np.array([[0.0, 1.0, 2.0]]), np.array([[0.0, 0.3, -0.3]])
    yield np.array([[0.0, 1.0, 2.0]]), np.array([[2.5, 0.0, 0.0]])
    yield np.array([[5.0, 5.0], [9.0, 0.0]]), np.array([[1.0, -1.0], [-7.0, 8.0]])
    z = sample("microaneurysms")
    y = equalize(z).astype(float)
    yield y, 67 * y.size * ssim.gradient(z, y)


def _judge_step_and_restore(answer: Any, y: Floats, move: Floats) -> None:
    new = numbers(answer, y.shape).ravel()
    require(
        np.array_equal(np.sort(new), np.sort(y, axis=None)), "the histogram must stay that of y."
    )
    if (np.diff(new[np.lexsort([new, (y + move).ravel()])]) < 0).any():
        require(
            not np.array_equal(new, np.sort(y, axis=None)[np.argsort(y + move, axis=None)]),
            "that is x[order], which reads from those places. Write to them: result[order] = x.",
        )
        require(False, "the pixels should be in the order of y + move.")


EXERCISES = [
    Exercise("row_map", _rows, _judge_row_map),
    Exercise("step_and_restore", _steps, _judge_step_and_restore),
    # Only in learners' earlier copies
    Exercise("window_ssim", _windows, _judge_window_ssim),
    Exercise("smoothness_gradient", _rough_rows, _judge_smoothness_gradient),
]
