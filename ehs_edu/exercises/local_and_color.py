"""The exercises of lesson 8."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.types import Array, Floats
from ..exact import strict_order
from ..images import sample
from .checker import Exercise, Wrong, numbers, require


def _windows() -> Iterator[tuple[Array]]:
    yield (np.array([[9, 2, 7], [4, 5, 8], [1, 6, 3]]),)
    yield (np.array([[5, 2, 5], [5, 5, 8], [1, 5, 3]]),)
    yield (np.full((3, 3), 7),)
    yield (np.full((4, 4), 7),)
    yield (np.arange(16).reshape(4, 4) % 3,)
    yield (sample("text")[40:56, 100:116],)


def _judge_center_rank(answer: Any, patch: Array) -> None:
    rank, side = numbers(answer), len(patch)
    center = side // 2 * (side + 1)
    right = strict_order(patch, "raster").tolist().index(center)
    if rank == right:
        return
    darker, equal = np.sum(patch < patch.flat[center]), np.sum(patch == patch.flat[center])
    require(rank != darker, "equal pixels that come earlier must be counted too.")
    require(rank != darker + equal, "the center, and equal pixels after it, must not be counted.")
    raise Wrong(f"{right} pixels come before the center, patch[{side // 2}, {side // 2}].")


def _colors() -> Iterator[tuple[Floats, float]]:
    yield np.array([30.0, 20.0, 10.0]), 40.0
    yield np.array([90.0, 60.0, 30.0]), 200.0
    yield np.array([20.0, 50.0, 110.0]), 15.0
    yield np.array([10.0, 250.0, 40.0]), 240.0


def _tint_factor(answer: Any, c: Floats, I_new: float) -> float:
    """a, once the answer is known to be a color I_new + a (c - I) with every channel in range."""
    new = numbers(answer, (3,))
    require(new.min() > -1e-6 and new.max() < 255 + 1e-6, "every channel must be from 0 to 255.")
    require(np.isclose(new.mean(), I_new), f"the intensity must be {I_new:g}, not {new.mean():g}.")
    a = np.ptp(new) / np.ptp(c)
    require(np.allclose(new - I_new, a * (c - c.mean())), "the hue must stay as it was.")
    return float(a)


def _judge_recolor(answer: Any, c: Floats, I_new: float) -> None:
    a, I = _tint_factor(answer, c, I_new), c.mean()
    right = min(I_new / I, (255 - I_new) / (c.max() - I))
    require(np.isclose(a, right), f"a must be {right:.3g} here, but yours is {a:.3g}.")


def _dull_colors() -> Iterator[tuple[Floats]]:
    for c in [(220, 200, 180), (60, 40, 20), (100, 130, 130), (90, 90, 150), (0, 30, 90)]:
        yield (np.array(c, float),)


def _judge_most_vivid(answer: Any, c: Floats) -> None:
    _tint_factor(answer, c, c.mean())
    touches = min(answer) < 1e-6 or max(answer) > 255 - 1e-6
    require(touches, "no channel has reached 0 or 255, so the arrow could be longer.")


def _measurements() -> Iterator[tuple[Floats]]:
    yield (np.array([[1.0, 30.0], [3.0, 50.0]]),)
    yield (np.array([[5.0, 10.0], [1.0, 30.0], [3.0, 20.0]]),)
    yield (np.array([[2.0, 9.0, 4.0], [8.0, 1.0, 7.5], [5.0, 3.0, 0.5], [1.0, 6.0, 9.0]]),)
    yield (np.random.default_rng(0).lognormal(size=(50, 4)) * [1, 2, 5, 9],)


def _judge_quantile_normalize(answer: Any, data: Floats) -> None:
    new, x = numbers(answer, data.shape), np.sort(data, axis=0).mean(axis=1)
    wanted = f"the means of the days' sorted values, from {x[0]:.4g} to {x[-1]:.4g}"
    for day, (before, after) in enumerate(zip(data.T, new.T, strict=True)):
        require(np.allclose(np.sort(after), x), f"day {day} must hold {wanted}.")
        require(np.allclose(after[before.argsort()], x), f"day {day} must keep its genes' order.")


EXERCISES = [
    Exercise("most_vivid", _dull_colors, _judge_most_vivid),
    Exercise("quantile_normalize", _measurements, _judge_quantile_normalize),
    Exercise("center_rank", _windows, _judge_center_rank),
    Exercise("recolor", _colors, _judge_recolor),
]
