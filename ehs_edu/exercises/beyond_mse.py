"""The exercises of lesson 10."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import equalize, sample, ssim
from .._arrays.types import Floats
from .judging import Wrong, case, cases, numbers, require, require_close


def _row(i: int) -> Floats:
    return sample("camera")[i, 160:200].astype(float)


def _first_step() -> list[tuple[Floats, Floats]]:
    z = sample("microaneurysms")
    y = equalize(z).astype(float)
    return [(y, 67 * y.size * ssim.gradient(z, y))]


def _row_map(z: Floats, y: Floats, width: int, ddof: int = 0) -> Floats:
    """With plain averages. With ``ddof=1``, variances divide by one pixel too few."""
    windows = sliding_window_view([z, y, y - z], width, axis=1)
    mean_z, mean_y, mean_e = windows.mean(axis=2)
    var_z, var_y, var_e = windows.var(axis=2, ddof=ddof)
    b = 1 - mean_e**2 / (mean_z**2 + mean_y**2 + 2.55**2)
    return b * (1 - var_e / (var_z + var_y + 7.65**2))


@case(np.full(4, 120.0), [100.0, 100.0, 140.0, 140.0], 2)
@case([90.0, 110.0, 90.0, 110.0], [90.0, 130.0, 90.0, 130.0], 4)
@case([1.0, 2.0, 6.0, 3.0, 0.0], [0.0, 9.0, 12.0, 4.0, 30.0], 3)
@case(lambda: _row(200), lambda: _row(201) + 5, 11)
def row_map(answer: object, z: Floats, y: Floats, width: int) -> None:
    mistakes = {"a variance must divide by the number of pixels.": _row_map(z, y, width, ddof=1)}
    require_close(answer, _row_map(z, y, width), mistakes, atol=1e-3)


@case([[0.0, 1.0, 2.0]], [[0.0, 0.3, -0.3]])
@case([[0.0, 1.0, 2.0]], [[2.5, 0.0, 0.0]])
@case([[5.0, 5.0], [9.0, 0.0]], [[1.0, -1.0], [-7.0, 8.0]])
@cases(_first_step)
def step_and_restore(answer: object, y: Floats, move: Floats) -> None:
    new = numbers(answer, y.shape).ravel()
    x, key = np.sort(y, axis=None), (y + move).ravel()
    require(np.array_equal(np.sort(new), x), "the histogram must stay that of y.")
    if (np.diff(new[np.lexsort([new, key])]) < 0).any():
        gathered = "x[order] reads from those places. Write to them: result[order] = x."
        require(not np.array_equal(new, x[key.argsort()]), gathered)
        raise Wrong("the pixels should be in the order of y + move.")


# The rest are only in learners' earlier copies.


@cases(lambda: [(z, y) for z, y, _ in row_map.cases()])
def window_ssim(answer: object, z: Floats, y: Floats) -> None:
    row_map.judge([numbers(answer)], z, y, z.size)


@case([0.0, 3.0, 1.0])
@case([80.0, 120.0, 80.0, 120.0])
@case([5.0, 5.0])
@case(lambda: sample("text")[80, :30].astype(float))
def smoothness_gradient(answer: object, y: Floats) -> None:
    # For a quadratic, a nudge each way gives the slope exactly.
    up, down = (-np.sum(np.diff(y + way * np.eye(y.size)) ** 2, axis=1) for way in (1, -1))
    mistakes = {
        "every sign is the wrong way around.": (down - up) / 2,
        "a nudge of a whole level is too large. Try 0.001.": up + np.sum(np.diff(y) ** 2),
    }
    require_close(answer, (up - down) / 2, mistakes, atol=0.05)
