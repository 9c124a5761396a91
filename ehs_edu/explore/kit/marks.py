"""What a plot can show. A mark is plain data, and knows which matplotlib artist draws it."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text as TextArtist
from numpy.typing import ArrayLike

from .style import SOURCE, TARGET


@dataclass(eq=False)
class Mark:
    """A mark with a ``label`` gets a place in the legend."""

    _: KW_ONLY
    color: str = SOURCE
    label: str = ""
    alpha: float = 1.0

    def artist(self) -> Artist:
        raise NotImplementedError

    def _style(self) -> dict[str, Any]:
        return {"color": self.color, "label": self.label, "alpha": self.alpha}


@dataclass(eq=False)
class Bars(Mark):
    """Bars at ``x`` (default 0, 1, 2, ...). Unless their width is 1, they get a white edge."""

    heights: ArrayLike
    x: ArrayLike | None = None
    bottom: ArrayLike = 0
    width: ArrayLike = 1.0
    hatch: str | None = None

    def artist(self) -> Artist:
        heights = np.asarray(self.heights, float)
        x = np.arange(heights.size) if self.x is None else np.asarray(self.x)
        left, right = x - np.divide(self.width, 2), x + np.divide(self.width, 2)
        low = np.zeros(heights.size) + np.asarray(self.bottom)
        corners = [(left, low), (left, low + heights), (right, low + heights), (right, low)]
        # One path for all the bars is a hundred times faster than a patch for each.
        path = Path.make_compound_path_from_polys(np.transpose(corners, (2, 0, 1)))
        patch = PathPatch(path, facecolor=self.color, edgecolor="white", hatch=self.hatch)
        edged = np.ndim(self.width) > 0 or self.width != 1
        patch.set(linewidth=float(edged), snap=False, label=self.label, alpha=self.alpha)
        return patch


@dataclass(eq=False)
class Line(Mark):
    """A curve. With ``steps``, a step function whose steps are centered on the x values."""

    x: ArrayLike
    y: ArrayLike
    style: Any = "-"
    width: float = 1.6
    steps: bool = False

    def artist(self) -> Artist:
        x, y = np.asarray(self.x), np.asarray(self.y)
        line = Line2D(x, y, linewidth=self.width, linestyle=self.style, **self._style())
        line.set_drawstyle("steps-mid" if self.steps else "default")
        return line


@dataclass(eq=False)
class Segments(Mark):
    """Separate straight lines, given as rows of ``(x0, y0, x1, y1)``."""

    ends: ArrayLike
    style: Any = "-"
    width: float = 1.6

    def artist(self) -> Artist:
        ends = np.asarray(self.ends, float).reshape(-1, 4)
        with_gaps = np.column_stack([ends, np.full((len(ends), 2), np.nan)])  # NaN breaks a line
        x, y = with_gaps.reshape(-1, 2).T
        return Line(x, y, self.style, self.width, **self._style()).artist()


@dataclass(eq=False)
class Points(Mark):
    """Markers, in matplotlib's codes: ``"o"``, ``"s"``, ``"^"``, ``"x"`` and so on."""

    x: ArrayLike
    y: ArrayLike
    marker: str = "o"
    size: float = 6
    hollow: bool = False

    def artist(self) -> Artist:
        return Line2D(
            np.atleast_1d(self.x),
            np.atleast_1d(self.y),
            linestyle="none",
            marker=self.marker,
            markersize=self.size,
            markeredgewidth=1.4,
            markerfacecolor="none" if self.hollow else self.color,
            **self._style(),
        )


@dataclass(eq=False)
class Text(Mark):
    """A few characters at a point. Each costs about a millisecond, so use them sparingly."""

    x: float
    y: float
    text: str
    align: Any = "center"
    size: float = 9
    _: KW_ONLY
    color: str = TARGET

    def artist(self) -> Artist:
        where: dict[str, Any] = {"ha": self.align, "va": "center_baseline", "parse_math": False}
        return TextArtist(self.x, self.y, self.text, size=self.size, **where, **self._style())
