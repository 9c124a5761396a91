"""What the workbench shows: a picture, its classical result and its exact one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ... import point, targets
from ..._arrays.types import Array, Counts, Levels
from ...histograms import histogram
from ...images.formats import ENCODERS
from ...images.picture import Picture
from ...images.specifying import Options, in_levels, plan_targets, scaled_psnr, specify_values
from ...images.targets import Histogram, Target
from ...metrics import histogram_error
from ..kit import panels
from ..kit.drawn_target import BLANK, EMPTY, drawing_pad
from ..kit.photo import reduced
from ..kit.pointing import DRAWN
from ..kit.presets import histogram_plot, zoom, zoomable
from ..kit.style import RESULT, SOURCE

FULL_SIZE = 13_000_000  # up to here the zoom shows the very pixels that are saved
_WAYS = "Classical", "Exact"
_OVERVIEW = 120_000  # pixels in a picture of the whole
_BYTES_A_PIXEL = 20, 55  # roughly what saving takes, with the raster and the wavelet ordering

T = TypeVar("T")
Heights = tuple[float, ...]


@dataclass(eq=False)
class _Column:
    """One picture, with all that the zoom's sliders do not change."""

    title: str
    picture: Picture  # in levels
    per_gray: int  # how many of its levels share one gray of the screen, and one bar of the plot
    h: Counts
    overview: Levels
    plot: panels.Plot
    verdict: str = ""

    def crop(self, where: tuple[slice, slice]) -> panels.Picture:
        part = self.picture.map(lambda array: array[where])
        return panels.Picture(f"{self.title}, zoomed", _on_screen(part, self.per_gray))


class Comparison:
    """The workbench's view function. It keeps the latest result of each costly step."""

    def __init__(self) -> None:
        self.note = ""
        self._latest: dict[str, tuple[tuple[Any, ...], Any]] = {}

    def view(
        self,
        picture: Picture,
        target: str | Picture,
        drawn: Heights,
        ordering: str,
        in_color: bool,
        where: tuple[float, float],
        side: int,
    ) -> panels.View:
        z, self.note = self._kept("source", _worked_on, picture, in_color)
        original = self._kept("original", _original, z)
        weights = self._kept("weights", _weights, z, target, drawn, in_color)
        columns = [original, *(replace(original, title=f"{way}: no target") for way in _WAYS)]
        if weights.any():
            columns[1] = self._kept("classical", _classical, z, weights)
            columns[2] = self._kept("exact", _exact, z, weights, ordering)
        box = zoom(z.pixels.shape[:2], *where, side)
        wholes = [panels.Picture(column.title, column.overview) for column in columns]
        small = original.overview.shape
        outline = zoom(small, *where, math.ceil(side * small[0] / len(z.pixels)))
        wholes[0] = zoomable(original.title, original.overview, outline)
        plots = [column.plot for column in columns]
        plots[2] = _as_pad(columns[2], weights, drawn if target == DRAWN else None)
        readout = " ".join(column.verdict for column in columns) if weights.any() else EMPTY
        return panels.View([wholes, [column.crop(box) for column in columns], plots], readout)

    def forget(self) -> None:
        self._latest.clear()

    def _kept(self, step: str, function: Callable[..., T], *args: Any) -> T:
        """``function(*args)``. Pictures and weights are compared by identity, which is free."""
        key = tuple(arg if isinstance(arg, str) else id(arg) for arg in args)
        if step not in self._latest or self._latest[step][0] != key:
            while step in self._latest:  # make room: this step and all later ones are out of date
                self._latest.popitem()
            self._latest[step] = key, (args, function(*args))  # an id is unique only while held
        return self._latest[step][1][1]


def target_of(
    picture: Picture, choice: str | Picture, drawn: Heights, in_color: bool
) -> str | Target:
    """What the menu's choice asks of the picture."""
    if isinstance(choice, Picture):
        return Target.like(choice if in_color else choice.in_gray())
    if choice in (BLANK, DRAWN):
        per_bar = 256 ** (in_levels(picture).pixels.itemsize - 1)
        return Target.of_weights(np.repeat(drawn, per_bar) * (choice == DRAWN))
    return choice


def _worked_on(picture: Picture, in_color: bool) -> tuple[Picture, str]:
    z = picture if in_color else picture.in_gray()
    height, width, _ = z.pixels.shape
    if height * width <= FULL_SIZE:
        return z, ""
    _, note = reduced(z.pixels, FULL_SIZE // 2)
    least, most = (height * width * per_pixel / 1e9 for per_pixel in _BYTES_A_PIXEL)
    memory = f"Saving at full size takes {least:.1f} to {most:.1f} GB of memory."
    return z.map(lambda array: reduced(array, FULL_SIZE // 2)[0]), f"{note} {memory}"


def _weights(z: Picture, choice: str | Picture, drawn: Heights, in_color: bool) -> Array:
    """The target in levels, as a PNG would have it, since a screen needs a scale too."""
    target = target_of(z, choice, drawn, in_color)
    ((_, planned),) = plan_targets(z, target, ENCODERS[".png"], Options(), notes=[])
    return planned.weights


def _as_pad(exact: _Column, weights: Array, drawn: Heights | None) -> panels.Plot:
    """The exact result's histogram, to draw on."""
    per_bar = weights.size // 256
    bars = _binned(exact.h, per_bar) * weights.any()
    heights = bars / (2.5 * bars.max() or 1) if drawn is None else np.array(drawn)
    return _grouped(replace(drawing_pad(heights, bars), title=exact.plot.title), per_bar)


def _original(z: Picture) -> _Column:
    height, width, _ = z.pixels.shape
    column, kind = _column("Original", in_levels(z), None), "color" if z.is_color else "gray"
    used = np.count_nonzero(column.h)
    column.verdict = f"{width} × {height} pixels in {kind}, using {used:,} levels."
    return column


def _classical(z: Picture, weights: Array) -> _Column:
    """The point transform of lesson 1. In color, it keeps hue just as the exact method does."""
    levels = in_levels(z)
    y = point.specify(levels.intensities()[None], weights)[0]
    if z.is_color:  # the map never falls, so asking for the histogram of y gives y itself
        y = specify_values(levels, Histogram.of_levels(histogram(y)), "raster")
    return _result("Classical", z, y, weights)


def _exact(z: Picture, weights: Array, ordering: str) -> _Column:
    return _result("Exact", z, specify_values(z, Histogram.of_levels(weights), ordering), weights)


def _result(title: str, z: Picture, values: Array, weights: Array) -> _Column:
    g = targets.counts(weights, len(values))
    column = _column(title, z.with_values(values), g)
    column.verdict = (
        f"{title}: {np.count_nonzero(column.h):,} levels, histogram error "
        f"{histogram_error(column.h, g):,}, PSNR {scaled_psnr(z.values(), values):.2f} dB."
    )
    return column


def _column(title: str, z: Picture, g: Counts | None) -> _Column:
    # A deep picture often fills only the bottom of its range, so white is its top level in use.
    per_gray = int(z.values().max() if g is None else np.flatnonzero(g)[-1]) // 256 + 1
    h = histogram(z.intensities())
    bars = _binned(h, per_gray)
    heading = "Histogram of the intensity" if z.is_color else "Histogram"
    if g is None:
        plot = histogram_plot(heading, bars, 1.05 * bars.max(), color=SOURCE)
    else:
        wanted = _binned(g, per_gray)
        plot = histogram_plot(heading, bars, 2.5 * wanted.max(), color=RESULT, target=wanted)
    overview = _on_screen(z.map(lambda array: reduced(array, _OVERVIEW)[0]), per_gray)
    return _Column(title, z, per_gray, h, overview, _grouped(plot, per_gray))


def _grouped(plot: panels.Plot, per_bar: int) -> panels.Plot:
    """The plot, with an axis that says how many levels share a bar."""
    label = "level" if per_bar == 1 else f"level, in groups of {per_bar}"
    return replace(plot, x=replace(plot.x, label=label))


def _binned(h: Counts, width: int) -> Array:
    return np.bincount(np.minimum(np.arange(h.size) // width, 255), h)


def _on_screen(z: Picture, per_gray: int) -> Levels:
    """In 8 bits, and white where pixels take no part."""
    shown = np.minimum(z.pixels // per_gray, 255).astype(np.uint8)
    if z.valid is not None:
        shown[~z.valid] = 255
    return shown if z.is_color else shown[..., 0]
