"""Plots that redraw in a few milliseconds."""

from collections.abc import Mapping
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator
from PIL import Image

from .panels import Axis, Plot

# Around the axes, in pixels on the page. They are fixed, so that the axes never jump.
_LEFT, _RIGHT, _BOTTOM, _TOP, _LEGEND_ROW = 54, 12, 38, 8, 16


class Canvas:
    """A reusable figure. Axes, ticks and legend cost most of a plot's time, so they are drawn
    once and kept as a background; an update paints only the marks over it ("blitting").
    """

    def __init__(self, size: tuple[int, int], sharpness: float) -> None:
        dpi = 100 * sharpness
        self._figure = Figure(((size[0] + 0.5) / dpi, (size[1] + 0.5) / dpi), dpi, facecolor="w")
        self._agg = FigureCanvasAgg(self._figure)
        self._frame: Any = None

    def draw(self, plot: Plot) -> Image.Image:
        legend = [(type(mark), mark.label, mark.color) for mark in plot.marks if mark.label]
        frame = (plot.frame(), legend)
        if frame != self._frame:
            with matplotlib.style.context("default"):  # whatever style the learner has chosen
                self._draw_background(plot)
            self._frame = frame
        self._agg.restore_region(self._background)
        for mark in plot.marks:
            artist = mark.artist()
            artist.set_figure(self._figure)
            artist.set_transform(self._axes.transData)
            artist.set_clip_box(self._axes.bbox)
            artist.draw(self._agg.get_renderer())
        pixels = self._agg.buffer_rgba()
        return Image.frombytes("RGB", self._agg.get_width_height(), pixels, "raw", "RGBX")

    def edges(self) -> list[list[float]]:
        """x at the left and right edge of the last drawing, and y at its top and bottom."""
        _, _, width, height = self._figure.bbox.bounds
        return self._axes.transData.inverted().transform([(0, height), (width, 0)]).T.tolist()

    def _draw_background(self, plot: Plot) -> None:
        self._figure.clear()
        width, height = self._figure.get_size_inches() * 100
        top = _TOP + _LEGEND_ROW * self._draw_legend(plot, width)
        left, right, bottom = (4, 4, 4) if plot.diagram else (_LEFT, _RIGHT, _BOTTOM)
        box = left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height
        self._axes = axes = self._figure.add_axes(box)
        axes.set(xscale="log" if plot.x.log else "linear", yscale="log" if plot.y.log else "linear")
        _label(axes.xaxis, plot.x)
        _label(axes.yaxis, plot.y)
        axes.set(xlim=(plot.x.low, plot.x.high), ylim=(plot.y.low, plot.y.high))
        axes.tick_params(labelsize=8, length=2, pad=2)
        axes.spines[["top", "right"]].set_visible(False)
        if plot.diagram:
            axes.set_aspect("equal")
            axes.set_axis_off()
        self._agg.draw()
        self._background = self._agg.copy_from_bbox(self._figure.bbox)

    def _draw_legend(self, plot: Plot, width: float) -> int:
        """Put the legend above the axes, where no mark can cover it, and count its rows."""
        labeled = [mark for mark in plot.marks if mark.label]
        if not labeled:
            return 0
        entries = [38 + 6.3 * len(mark.label) for mark in labeled]  # roughly, in pixels
        columns = len(labeled) if sum(entries) < width else max(1, int(width // max(entries)))
        self._figure.legend(
            handles=[mark.artist() for mark in labeled],
            loc="upper center",
            ncols=columns,
            fontsize=8,
            frameon=False,
            borderaxespad=0,
            labelspacing=0.35,
            columnspacing=1,
            handlelength=1.8,
            handletextpad=0.5,
        )
        return -(-len(labeled) // columns)


def _label(drawn: Any, axis: Axis) -> None:
    """Give one of matplotlib's axes the label and the ticks of ``axis``."""
    drawn.set_label_text(axis.label, size=9)
    drawn.labelpad = 2
    drawn.set_minor_locator(NullLocator())
    if axis.ticks is not None:
        texts = axis.ticks.values() if isinstance(axis.ticks, Mapping) else map(str, axis.ticks)
        drawn.set_ticks(list(axis.ticks), list(texts))
    elif not axis.log:
        drawn.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True, min_n_ticks=3))
        drawn.set_major_formatter(_tick_label)


def _tick_label(value: float, _position: int) -> str:
    """A tick label that fits the margin: 20k for 20,000."""
    for unit, letter in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= unit:
            return f"{value / unit:g}{letter}".replace("-", "−")
    return f"{round(value, 12):g}".replace("-", "−")
