"""Controls and panels that many lessons use."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import orderings, targets
from ..._arrays.types import Array
from ...images import SHAPES
from .controls import Choice, Held
from .marks import Bars, Line, Mark, Points, Segments
from .panels import Axis, Picture, Plot
from .pointing import dragging_box, sliding
from .style import ACCENT, SOURCE, TARGET

LEVELS = np.arange(256)
TEXTBOOK = np.array([790, 1023, 850, 656, 329, 245, 122, 81])  # Gonzalez and Woods, section 3.3
_LABELS = {
    "two-peaks": "two peaks",
    "linear": "linear (bright)",
    "exponential": "exponential (dark)",
    "laplacian": "Laplacian",
}
TARGETS = {_LABELS.get(name, name): shape(256) for name, shape in SHAPES.items()}


def target_choice(value: str = "uniform") -> Choice:
    """A menu of target shapes, whose value is the weights."""
    return Choice("Target", TARGETS, value)


def ordering_choice(value: str = "variational") -> Choice:
    """A menu of the five orderings, whose value is the name."""
    return Choice("Ordering", orderings.NAMES, value)


def part_way(h: Array, target: Array, amount: float) -> Array:
    """The midway target, found on eighths of a level so that rounding leaves no ripples in it."""
    fine = targets.midway([h.repeat(8), target.repeat(8)], [1 - amount, amount])
    return fine.reshape(-1, 8).sum(axis=1)


def zoom_place(down: float, across: float) -> Held:
    """The control ``where``, which a :func:`zoomable` picture sets. Pass it on to :func:`zoom`."""
    return Held("Zoom", (down, across), [(0.0, 0.0), (1.0, 1.0)])


def zoomable(title: str, pixels: ArrayLike, box: tuple[slice, slice], **look: Any) -> Picture:
    """A picture on which the reader drags the outline of a zoom."""
    return Picture(title, pixels, box=box, pointing=dragging_box(box, np.shape(pixels)), **look)


def level_plot(
    title: str, marks: Sequence[Mark], top: float, ylabel: str, xlabel: str = "old level k"
) -> Plot:
    """A plot over the levels 0 to 255."""
    return Plot(title, marks, Axis(-3, 258, xlabel), Axis(0, top, ylabel))


def ranking_plot(title: str, errors: Array, index: int, top: float) -> Plot:
    """Rising squared errors, numbered from 1. A click moves the slider ``index`` to one."""
    ranks, end = np.arange(errors.size) + 1, errors.size + 1
    marks = [
        Line([0, end], [errors.mean()] * 2, "--", 1.2, color=TARGET, label="mean"),
        Points(ranks, errors),
        Points(index, errors[index - 1], "s", 13, True, color=TARGET, label="shown above"),
    ]
    axes = Axis(0, end, "best first"), Axis(-1, top, "squared error")
    return Plot(title, marks, *axes, pointing=sliding("index", index, ranks, "Click a dot."))


def histogram_plot(
    title: str, counts: ArrayLike, top: float, color: str = SOURCE, target: ArrayLike | None = None
) -> Plot:
    """A histogram up to ``top`` pixels, with the ``target`` counts dashed over it.

    A triangle stands wherever bars are too tall to fit.
    """
    h = np.asarray(counts)
    marks: list[Mark] = [Bars(h, color=color)]
    if target is not None:
        marks.append(Line(np.arange(h.size), target, "--", 1.2, color=TARGET, label="target"))
    marks.append(too_tall(h, top))
    margin = 0.5 + h.size / 100
    levels = Axis(-margin, h.size - 1 + margin, "gray level")
    alt = f"A histogram with {np.count_nonzero(h)} bars, the tallest at level {h.argmax()}."
    if target is not None:
        alt += f" It {'matches' if np.array_equal(h, target) else 'misses'} the dashed target."
    return Plot(title, marks, levels, Axis(0, top, "pixels"), alt=alt)


def too_tall(h: Array, top: float) -> Points:
    """Triangles over the bars that reach above ``top``."""
    tall = np.flatnonzero(h > top)
    tall = tall[np.unique(tall * 16 // h.size, return_index=True)[1]]  # or they merge into a blob
    return Points(tall, np.full(tall.size, 0.97 * top), "^", 4, color=TARGET)


def light(histogram: Plot, levels: ArrayLike, heights: ArrayLike) -> None:
    """Draw some bars of a histogram in pink, with a dot so that a low one shows too."""
    x, y = np.asarray(levels), np.minimum(heights, 0.97 * histogram.y.high)
    bars = Segments(np.column_stack([x, 0 * x, x, y]), width=2, color=ACCENT)
    histogram.add(bars, Points(x, y, size=4, color=ACCENT))


def zoom(shape: tuple[int, ...], down: float, across: float, side: int = 64) -> tuple[slice, slice]:
    """A square crop, placed ``down`` and ``across`` (0 to 1) an image. Index the image with it."""
    height, width = min(side, shape[0]), min(side, shape[1])
    top, left = round(down * (shape[0] - height)), round(across * (shape[1] - width))
    return slice(top, top + height), slice(left, left + width)
