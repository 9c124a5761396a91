"""What an explorer shows, as plain data. Drawing it is the job of ``drawing``."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .marks import Mark
from .pointing import Pointing


@dataclass(eq=False)
class _Titled:
    title: str
    _: KW_ONLY
    alt: str = field(default="", compare=False)  # if its data do not describe it well enough
    pointing: Pointing | None = field(default=None, compare=False)


@dataclass(eq=False)
class Picture(_Titled):
    """A gray or RGB image, with ``limits`` shown as black and white. Small ones are magnified."""

    pixels: ArrayLike
    _: KW_ONLY
    limits: tuple[float, float] = (0, 255)
    box: tuple[slice, slice] | None = None  # outlines the rows and columns of a zoom
    lit: Sequence[tuple[str, np.ndarray]] = ()  # colors, each with a mask of its pixels
    pins: Sequence[tuple[int, int, str]] = ()  # a row, a column, and a letter to circle it with


@dataclass(eq=False)
class Numbers(_Titled):
    """A tiny image with its values written in, shaded from black to white over ``limits``."""

    values: ArrayLike  # NaN leaves a cell blank
    _: KW_ONLY
    limits: tuple[float, float] | None = None  # None shades nothing
    labels: ArrayLike | None = None  # text to write in place of the values
    marked: ArrayLike | None = None  # true where a cell gets a thick outline

    def texts(self) -> np.ndarray:
        """What is written in each cell."""
        values = np.atleast_2d(np.asarray(self.values, float))
        written = [["" if np.isnan(value) else f"{value:g}" for value in row] for row in values]
        return np.atleast_2d(np.asarray(written if self.labels is None else self.labels, str))


@dataclass(frozen=True)
class Axis:
    """One axis of a plot. ``low`` is at the left or the bottom, and may be the larger number."""

    low: float
    high: float
    label: str = ""
    ticks: Mapping[float, str] | Sequence[int] | None = None  # None leaves them to matplotlib
    log: bool = False

    @classmethod
    def integers(cls, first: int, last: int, label: str) -> "Axis":
        """A tick at every integer from ``first`` to ``last``."""
        return cls(first - 0.5, last + 0.5, label, range(first, last + 1))

    @classmethod
    def logarithmic(cls, ticks: Mapping[float, str], label: str) -> "Axis":
        """A logarithmic axis that reaches a little beyond its outermost ticks."""
        margin = (max(ticks) / min(ticks)) ** 0.06
        return cls(min(ticks) / margin, max(ticks) * margin, label, ticks, log=True)


@dataclass(eq=False)
class Plot(_Titled):
    """Marks on axes. Keep all else the same while a slider moves: only marks redraw fast."""

    marks: Sequence[Mark]
    x: Axis
    y: Axis
    diagram: bool = False  # the axes are hidden, and have the same scale

    def add(self, *marks: Mark) -> None:
        self.marks = [*self.marks, *marks]

    def frame(self) -> tuple[Axis, Axis, bool]:
        """All that is drawn behind the marks, apart from their legend."""
        return self.x, self.y, self.diagram


Panel = Picture | Numbers | Plot


@dataclass(eq=False)
class View:
    """Rows of panels, and a readout that says in numbers what they show."""

    rows: Sequence[Sequence[Panel]]
    readout: str


def same(a: Any, b: Any) -> bool:
    """Whether two panels, or any of their parts, look the same."""
    if a is b or type(a) is not type(b):
        return a is b
    if is_dataclass(a):
        return all(same(vars(a)[f.name], vars(b)[f.name]) for f in fields(a) if f.compare)
    if isinstance(a, list | tuple):
        return len(a) == len(b) and all(map(same, a, b))
    return np.array_equal(a, b) if isinstance(a, np.ndarray) else bool(a == b)
