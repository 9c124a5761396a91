"""The explorers of lesson 1."""

from __future__ import annotations

import numpy as np

from .. import histogram_error, point, targets
from .._arrays.types import Array, Counts, Floats
from .kit import Choice, Explorer, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Bars, Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Picture, Plot, View
from .kit.pointing import nearest, picking, sliding
from .kit.presets import LEVELS, TEXTBOOK, histogram_plot, level_plot, light, target_choice
from .kit.style import ACCENT, GUIDE, RESULT, SOURCE, TARGET

__all__ = ["equalized_photo", "moving_bars", "stretching", "three_rules", "trace_a_level"]

_HISTOGRAMS = {
    "textbook": TEXTBOOK,
    "one tall bar": np.array([120, 260, 2200, 700, 400, 216, 120, 80]),
    "already flat": np.full(8, 512),
}


def moving_bars() -> Explorer:
    """Carry the bars of an 8-level histogram to where equalization sends them."""
    controls = {
        "moved": Slider("Move the bars", 0.0, 1.0, 1.0, step=0.05),
        "h": Choice("Histogram", _HISTOGRAMS),
        "k": Slider("Follow bar", 0, 7, 1),
        "form": Choice("Form", ["scaled", "shifted", "opencv"]),
    }
    alt = "Eight numbered bars, before and after equalization. They move whole, and some pile up."
    return Explorer(_moving_bars, controls, alt=alt, heights=[290])


def _moving_bars(moved: float, h: Counts, k: int, form: str) -> View:
    old, f = np.arange(8), point.equalization_map(h, form=form).astype(int)
    # A bar that shares its destination lands on those that came before it.
    landing = np.array([h[:i][f[:i] == f[i]].sum() for i in old])
    before = _numbered_bars("Before", h, old, 0 * h, k, SOURCE)
    before.pointing = sliding("k", k, old)
    title = "After" if moved == 1 else "On the way"
    after = _numbered_bars(title, h, old + moved * (f - old), moved * landing, k, RESULT)
    h_out = np.bincount(f, h, minlength=8).astype(int)
    readout = (
        f"All {h[k]} pixels of level {k} go to level {f[k]}. The whole map is {f.tolist()}, and "
        f"the new histogram is {h_out.tolist()}: {np.sum(h_out == 0)} of 8 levels are empty."
    )
    return View([[before, after]], readout)


def _numbered_bars(title: str, h: Counts, x: Array, bottom: Array, chosen: int, color: str) -> Plot:
    top = max(1250, 1.25 * h.max())
    marks: list[Mark] = [
        Bars(h, x, bottom, 0.7, color=color),
        Bars([h[chosen]], [x[chosen]], bottom[chosen], 0.7, color=ACCENT),
        Line([-1, 8], [512, 512], "--", 1.2, color=TARGET, label="flat: 512 pixels a level"),
    ]
    for k in range(8):
        # Each bar keeps the number of the level it started from. A short one wears it on its side.
        short, height = h[k] < top / 14, bottom[k] + min(h[k] / 2, top / 12)
        ink = "white" if color == SOURCE and not short else TARGET
        marks.append(Text(x[k] + 0.48 * short, height, str(k), color=ink))
    return Plot(title, marks, Axis(-0.6, 7.7, "gray level", range(8)), Axis(0, top, "pixels"))


def stretching() -> Explorer:
    """Follow a slice of a continuous histogram through equalization."""
    alt = (
        "A density that rises in a straight line, its cumulative share, and the flat result. A "
        "shaded slice changes its width and its height on the way, and keeps its area."
    )
    controls = {"start": Slider("Slice starts at", 0.0, 0.9, 0.8, step=0.05)}
    return Explorer(_stretching, controls, alt=alt, heights=[230])


def _stretching(start: float) -> View:
    r, (a, b) = np.linspace(0, 1, 41), (start, start + 0.1)
    inside = np.linspace(a, b, 40, endpoint=False) + 0.1 / 80
    paths = [[[x, 0, x, x**2], [x, x**2, 0, x**2]] for x in (a, b)]
    before = [Segments([[x, 0, x, 2 * x] for x in inside], color=ACCENT), Line(r, 2 * r)]
    curve = [Line(r, r**2), Segments(paths, color=ACCENT)]
    after = [
        Bars([1], [(a**2 + b**2) / 2], 0, b**2 - a**2, color=ACCENT),
        Line(r, r**0, color=RESULT),
    ]
    old, density = Axis(0, 1.02, "old level r"), Axis(0, 2.06, "density")
    plots = [
        Plot("Before: p(r) = 2r", before, old, density),
        Plot("The map T(r) = r²", curve, old, Axis(0, 1.03, "new level")),
        Plot("After", after, Axis(0, 1.02, "new level"), density),
    ]
    plots[0].pointing = picking(
        lambda x, _: {"start": nearest(20 * x - 1, 19) / 20},
        "Drag the slice.",
        at=(a + 0.05, 0),
        step=(0.05, 0),
    )
    readout = (
        f"The slice from {a:.2f} to {b:.2f} has mean height {a + b:.2f}, so it holds "
        f"{b**2 - a**2:.0%} of the pixels. Its ends go to {a**2:.4g} and {b**2:.4g}, "
        f"{b**2 - a**2:.2f} apart, so its new height is 1."
    )
    return View([plots], readout)


def equalized_photo(image: PhotoSource = "text") -> Explorer:
    """Equalize a photograph classically, follow one bar, and count the result in wider bins.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    photo = PhotoChoice(image)
    controls = {
        "k": Slider("Follow bar", 0, 255, int(photo.value.histogram.argmax())),
        "width": Steps("Bin width", [1, 2, 4, 8, 16, 32, 64], 1),
        "photo": photo,
    }
    alt = (
        "A photograph and its equalization, with the pixels of one bar lit. Below are its "
        "histogram, the map, and the result's histogram, which is a comb and not flat."
    )
    return Explorer(_equalized_photo, controls, alt=alt, heights=[170, 210])


def _equalized_photo(k: int, width: int, photo: Photo) -> View:
    z, h = photo.pixels, photo.histogram
    f = point.equalization_map(h)
    h_out, flat = np.bincount(f, h, minlength=256), np.full(256, z.size / 256)
    bins = h_out.reshape(-1, width).mean(axis=1)
    top = 1.08 * min(h_out.max(), 12 * flat[0])
    before = histogram_plot("Histogram h", h, top)
    before.pointing = sliding("k", k, LEVELS)
    after = histogram_plot("New histogram", bins.repeat(width), top, color=RESULT, target=flat)
    guides = Segments([[k, 0, k, f[k]], [k, f[k], -3, f[k]]], color=ACCENT)
    steps = Line(LEVELS, f, steps=True, color=RESULT)
    curve = level_plot("The map f", [steps, guides], 265, "new level")
    light(before, [k], [h[k]])
    light(after, [f[k]], [min(h[k], bins[f[k] // width])])
    pictures = [
        Picture("Original", z),
        Picture(f"Pink: the pixels of level {k}", z, lit=[(ACCENT, z == k)]),
        Picture("Equalized", photo.kept(point.equalize)),
    ]
    readout = (
        f"Level {k} has {h[k]:,} pixels, and all go to level {f[k]}. The original uses "
        f"{np.count_nonzero(h)} levels and the result {np.count_nonzero(h_out)}."
    )
    if width > 1:
        readout += (
            f" The bins are {bins.min() / flat[0]:.0%} to {bins.max() / flat[0]:.0%} of flat."
        )
    return View([pictures, [before, curve, after]], readout)


def trace_a_level(image: PhotoSource = "camera") -> Explorer:
    """Follow one gray level up to the image's curve T, across, and down from the target's G.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "k": Slider("Original level k", 0, 255, 150),
        "photo": PhotoChoice(image),
        "target": target_choice("two peaks"),
    }
    alt = (
        "The cumulative curves T of a photograph and G of a target, side by side. A path runs "
        "up from one level to T, across at that height to G, and down to the new level."
    )
    return Explorer(_trace_a_level, controls, alt=alt, heights=[270])


def _trace_a_level(k: int, photo: Photo, target: Floats) -> View:
    h = photo.histogram
    T, G = h.cumsum() / h.sum(), target.cumsum()
    l, share = int(np.abs(G - T[k]).argmin()), T[k]
    up: list[Mark] = [
        Bars(h / h.max() / 3, color=GUIDE, alpha=0.5, label="histogram h, not to scale"),
        Line(LEVELS, T, color=SOURCE, label="T"),
        Segments([[k, 0, k, share], [k, share, 260, share]], width=2.2, color=ACCENT),
        Points(254, share, ">", 7, color=ACCENT),
    ]
    down: list[Mark] = [
        Bars(target / target.max() / 3, color=GUIDE, alpha=0.5, label="target g, not to scale"),
        Line(LEVELS, G, "--", color=TARGET, label="G"),
        Segments([[-5, share, l, share], [l, share, l, 0]], width=2.2, color=ACCENT),
        Points(l, 0.025, "v", 8, color=ACCENT),
    ]
    plots = [
        level_plot("Up to T, then across", up, 1.03, "share at or below"),
        level_plot("Across to G, then down", down, 1.03, "share at or below", "new level l"),
    ]
    plots[0].pointing = sliding("k", k, LEVELS)
    readout = (
        f"{share:.1%} of the pixels are at or below level {k}. G is nearest to that share at "
        f"level {l}, so all {h[k]:,} pixels of level {k} go to level {l}."
    )
    return View([plots], readout)


def three_rules(image: PhotoSource = "brick") -> Explorer:
    """Specify to a bell by any of the three classical rules, and compare with the floor.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "std": Slider("Target's width", 4, 100, 45, live=False),
        "photo": PhotoChoice(image),
        "rule": Choice("Rule", ["nearest", "interpolate", "group"]),
    }
    alt = "A photograph's tall bars overflow a bell, and its classical result is only a comb."
    return Explorer(_three_rules, controls, alt=alt, heights=[200, 220])


def _three_rules(std: int, photo: Photo, rule: str) -> View:
    z, h = photo.pixels, photo.histogram
    g = targets.counts(targets.gaussian(128, std), z.size)
    f, floor = point.specification_map(h, g, rule=rule), point.error_floor(h, g)
    h_out, top = np.bincount(f, h, minlength=256), z.size / 9
    before = histogram_plot(f"Original: {floor // 2:,} pixels overflow", h, top)
    ceiling = Line([0, 255], [g.max()] * 2, "--", color=TARGET, label="tallest bar of the target")
    before.add(Bars((h - g.max()).clip(0), bottom=g.max(), color=ACCENT, label="overflow"), ceiling)
    error = histogram_error(h_out, g)
    after = histogram_plot(f"Result: histogram error {error:,}", h_out, top, color=RESULT, target=g)
    readout = f"No point transform gets below the floor, {floor:,}. This one leaves {error:,}."
    return View([[Picture("Original", z), Picture("Result", f.take(z))], [before, after]], readout)
