"""Mouse, touch and key input on a panel. It only sets controls, so a view stays a pure function."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.types import Floats

DRAWN = "your drawing"  # the entry of a target menu that stands for the control "drawn"


@dataclass(eq=False)
class Pointing:
    """``act`` takes strokes, each an array of (x, y), and returns new values by control name.

    x and y are a plot's data coordinates (on linear axes), or an image's column and row. For the
    keyboard, a cursor starts ``at`` a position and moves by ``step``.
    """

    act: Callable[[list[Floats]], dict[str, Any]]
    hint: str
    _: KW_ONLY
    kind: Literal["click", "drag", "draw"] = "drag"
    at: tuple[float, float] = (0, 0)
    step: tuple[float, float] = (1, 1)


def picking(choose: Callable[[float, float], dict[str, Any]], hint: str, **how: Any) -> Pointing:
    """Set the controls to ``choose(x, y)`` of the pointer's latest position."""
    return Pointing(lambda strokes: choose(*strokes[-1][-1].tolist()), hint, **how)


def nearest(value: float, count: int) -> int:
    """The nearest integer from 0 to ``count - 1``."""
    return min(max(round(value), 0), count - 1)


def sliding(control: str, value: float, stops: ArrayLike, hint: str = "Click a bar.") -> Pointing:
    """Move the slider ``control``, now at ``value``, to whichever of its ``stops`` is nearest x."""
    places = np.asarray(stops)

    def choose(x: float, _: float) -> dict[str, Any]:
        return {control: places[np.abs(places - x).argmin()].item()}

    return picking(choose, hint, at=(value, 0), step=(places[1] - places[0], 0))


def dragging_box(box: tuple[slice, slice], shape: tuple[int, ...]) -> Pointing:
    """Dragging centers the outlined zoom on the pointer, through the control ``where``."""
    sides = np.array([part.stop - part.start for part in box])
    y, x = (np.array([part.start for part in box]) + (sides - 1) / 2).tolist()

    def place(x: float, y: float) -> dict[str, Any]:
        corner = np.array([y, x]) - (sides - 1) / 2
        return {"where": tuple((corner / np.maximum(shape[:2] - sides, 1)).clip(0, 1).tolist())}

    step = max(2, sides.min() / 4)
    return picking(place, "Drag the box.", at=(x, y), step=(step, step))


def drawing_over(heights: ArrayLike, top: float) -> Pointing:
    """A stroke sets the heights under it in the control ``drawn``, as fractions of ``top``."""

    def draw(strokes: list[Floats]) -> dict[str, Any]:
        new = np.array(heights, float)
        for stroke in strokes:
            for start, end in zip([stroke[0], *stroke[:-1]], stroke, strict=True):
                (a, y_a), (b, y_b) = sorted([start.tolist(), end.tolist()])
                # The pen is three bars wide, so that a single touch shows.
                passed = np.arange(nearest(a - 1, new.size), nearest(b + 1, new.size) + 1)
                new[passed] = np.interp(passed, [a, b], [y_a, y_b]) if b - a > 1 else end[1]
        return {"drawn": tuple((new / top).clip(0, 1).tolist()), "target": DRAWN}

    hint = "Draw here with the mouse or a finger."
    return Pointing(draw, hint, kind="draw", at=(0, top / 2), step=(8, top / 10))
