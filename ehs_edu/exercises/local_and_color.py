"""The exercises of lesson 8."""

from typing import Any

import numpy as np

from .. import sample, strict_order
from .._arrays.types import Array, Floats
from .judging import case, cases, numbers, require, require_close

_DULL = [(220, 200, 180), (60, 40, 20), (100, 130, 130), (90, 90, 150), (0, 30, 90)]


def _tint_factor(answer: object, c: Floats, I_new: float) -> float:
    """a, once the answer is known to be a color I_new + a (c - I) with every channel in range."""
    new = numbers(answer, (3,))
    require(new.min() > -1e-6 and new.max() < 255 + 1e-6, "every channel must be from 0 to 255.")
    require(np.isclose(new.mean(), I_new), f"the intensity must be {I_new:g}, not {new.mean():g}.")
    a = np.ptp(new) / np.ptp(c)
    require(np.allclose(new - I_new, a * (c - c.mean())), "the hue must stay as it was.")
    return float(a)


@cases(lambda: [(np.array(c, float),) for c in _DULL])
def most_vivid(answer: Any, c: Floats) -> None:
    _tint_factor(answer, c, c.mean())
    touches = min(answer) < 1e-6 or max(answer) > 255 - 1e-6
    require(touches, "no channel has reached 0 or 255, so the arrow could be longer.")


@case([[1.0, 30.0], [3.0, 50.0]])
@case([[5.0, 10.0], [1.0, 30.0], [3.0, 20.0]])
@case([[2.0, 9.0, 4.0], [8.0, 1.0, 7.5], [5.0, 3.0, 0.5], [1.0, 6.0, 9.0]])
@case(lambda: np.random.default_rng(0).lognormal(size=(50, 4)) * [1, 2, 5, 9])
def quantile_normalize(answer: object, data: Floats) -> None:
    new, x = numbers(answer, data.shape), np.sort(data, axis=0).mean(axis=1)
    wanted = f"the means of the days' sorted values, from {x[0]:.4g} to {x[-1]:.4g}"
    for day, (before, after) in enumerate(zip(data.T, new.T, strict=True)):
        require(np.allclose(np.sort(after), x), f"day {day} must hold {wanted}.")
        require(np.allclose(after[before.argsort()], x), f"day {day} must keep its genes' order.")


@case([[9, 2, 7], [4, 5, 8], [1, 6, 3]])
@case([[5, 2, 5], [5, 5, 8], [1, 5, 3]])
@case(np.full((3, 3), 7))
@case(np.full((4, 4), 7))
@case(np.arange(16).reshape(4, 4) % 3)
@case(lambda: sample("text")[40:56, 100:116])
def center_rank(answer: object, patch: Array) -> None:
    middle = len(patch) // 2
    right = strict_order(patch, "raster").tolist().index(middle * len(patch) + middle)
    center = patch[middle, middle]
    mistakes = {
        "equal pixels that come earlier must be counted too.": np.sum(patch < center),
        "the center, and equal pixels after it, must not be counted.": np.sum(patch <= center),
    }
    wanted = f"{right} pixels come before the center, patch[{middle}, {middle}]."
    require_close(answer, right, mistakes, wanted)


@case([30.0, 20.0, 10.0], 40.0)
@case([90.0, 60.0, 30.0], 200.0)
@case([20.0, 50.0, 110.0], 15.0)
@case([10.0, 250.0, 40.0], 240.0)
def recolor(answer: object, c: Floats, I_new: float) -> None:
    a, I = _tint_factor(answer, c, I_new), c.mean()
    right = min(I_new / I, (255 - I_new) / (c.max() - I))
    require(np.isclose(a, right), f"a must be {right:.3g} here, but yours is {a:.3g}.")
