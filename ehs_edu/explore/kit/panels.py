"""What an explorer shows, as plain data. Drawing it is the job of ``drawing``."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .marks import Mark


@dataclass(eq=False)
class Picture:
    """A gray or RGB image, with ``limits`` shown as black and white. Small ones are magnified."""

    title: str
    pixels: ArrayLike
    _: KW_ONLY
    limits: tuple[float, float] = (0, 255)
    box: tuple[slice, slice] | None = None  # outlines the rows and columns of a zoom


@dataclass(eq=False)
class Numbers:
    """A tiny image with its values written in, shaded from black to white over ``limits``."""

    title: str
    values: ArrayLike  # NaN leaves a cell blank
    _: KW_ONLY
    limits: tuple[float, float] | None = None  # None shades nothing
    labels: ArrayLike | None = None  # text to write in place of the values
    marked: ArrayLike | None = None  # true where a cell gets a thick outline


@dataclass(eq=False)
class Plot:
    """Marks on axes. Keep all else the same while a slider moves: only marks redraw fast."""

    title: str
    marks: Sequence[Mark]
    _: KW_ONLY
    xlim: tuple[float, float]
    ylim: tuple[float, float]
    xlabel: str = ""
    ylabel: str = ""
    xticks: dict[float, str] | None = None
    yticks: dict[float, str] | None = None
    log: str = ""  # "x", "y" or "xy"
    diagram: bool = False  # no axes, and the same scale in x and y


Panel = Picture | Numbers | Plot


@dataclass(eq=False)
class View:
    """Rows of panels, and a readout that says in numbers what they show."""

    rows: Sequence[Sequence[Panel]]
    readout: str


def same(a: Any, b: Any) -> bool:
    """Whether two panels, or any of their parts, are equal."""
    if a is b or type(a) is not type(b):
        return a is b
    if is_dataclass(a):
        return all(same(value, vars(b)[name]) for name, value in vars(a).items())
    if isinstance(a, list | tuple):
        return len(a) == len(b) and all(map(same, a, b))
    return np.array_equal(a, b) if isinstance(a, np.ndarray) else bool(a == b)
