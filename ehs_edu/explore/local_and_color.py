"""The explorers of lesson 8."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.colors import hsv_to_rgb, to_hex

from .. import color, histogram, histogram_error, local, mse, point, specify, targets
from .._arrays.types import Array, Floats, Levels
from .kit import Choice, Control, Explorer, Photo, PhotoChoice, PhotoSource, Slider, Steps, presets
from .kit.marks import Bars, Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Picture, Plot, View
from .kit.pointing import nearest, picking, sliding
from .kit.presets import LEVELS, histogram_plot, level_plot, part_way, zoomable
from .kit.style import ACCENT, GUIDE, LIGHT, RESULT, SOURCE, TARGET

__all__ = ["color_cast", "contrast_limit", "sliding_window"]
__all__ += ["color_wheel", "one_color", "two_exposures"]  # in earlier copies

_COLORS = {
    "orange (120, 60, 15)": (120, 60, 15),
    "brown (150, 90, 30)": (150, 90, 30),
    "skin (200, 150, 130)": (200, 150, 130),
    "blue (20, 50, 110)": (20, 50, 110),
    "almost black (3, 1, 0)": (3, 1, 0),
}
_CHANNELS = [("R", "#D55E00", "-"), ("G", "#009E73", "--"), ("B", "#0072B2", ":")]
_INK_ON_PAPER = targets.mixture([targets.gaussian(60, 40), targets.gaussian(225, 12)], [1, 9])
_SPOKES = np.exp(2j * np.pi * np.arange(3) / 3)  # red, green and blue on the wheel, as x + iy
_RING = 200  # the radius of the wheel


def sliding_window(image: PhotoSource = "text", *, target: str = "uniform") -> Explorer:
    """Put a page in a synthetic shadow, and specify it as a whole and window by window.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    target
        The entry of the menu to start with, such as ``"ink on paper"``.
    """
    controls = {
        "window": Steps("Window", [4, 8, 16, 32, 64], 32, live=False),
        **_page_controls(image),
        "target": Choice("Target", {**presets.TARGETS, "ink on paper": _INK_ON_PAPER}, target),
        "where": presets.zoom_place(1.0, 0.87),  # where the page has no writing
    }
    alt = (
        "A page in shadow. Global specification leaves its left side dark. Local specification "
        "lights it evenly, but puts dark specks on blank paper, whose histogram is a narrow peak."
    )
    return Explorer(_sliding_window, controls, alt=alt, heights=[180, 180])


def _sliding_window(
    window: int, shadow: float, photo: Photo, target: Floats, where: tuple[float, float]
) -> View:
    z, whole, y = photo.kept(_global_and_local, shadow, window, tuple(target.tolist()))
    box = presets.zoom(z.shape, *where, window)
    inside = histogram_plot("The input's histogram in the box", histogram(z[box]), window**2 / 4)
    pages = {"Input": z, "Global": whole, "Local": y}
    pictures = [zoomable(_page_title(name, page, box), page, box) for name, page in pages.items()]
    readout = (
        f"The window holds levels {z[box].min()} to {z[box].max()}. The local result's "
        f"histogram error is {histogram_error(histogram(y), target):,}."
    )
    return View([pictures[:2], [pictures[2], inside]], readout)


def _global_and_local(page: Levels, shadow: float, window: int, g: Floats) -> list[Levels]:
    z = _shaded(page, shadow)
    return [z, specify(z, g), local.specify(z, g, window=window)]


def _page_controls(image: PhotoSource) -> dict[str, Control]:
    shadow = Slider("Synthetic shadow", 0.0, 0.9, 0.7, step=0.1, live=False)
    return {"shadow": shadow, "photo": PhotoChoice(image, most=80_000)}


def _shaded(z: Levels, shadow: float) -> Levels:
    """``z`` under a light that fades smoothly, by the share ``shadow``, toward the left edge."""
    t = np.linspace(1, 0, z.shape[1])
    return np.round(z * (1 - shadow * t * t * (3 - 2 * t))).astype(np.uint8)


def _page_title(name: str, z: Levels, box: tuple[slice, slice]) -> str:
    """Say how much brighter the right third is than the left, and the std inside the box."""
    third = max(z.shape[1] // 3, 1)
    shadow = z[:, -third:].mean() - z[:, :third].mean()
    return f"{name}: right − left = {shadow:z.0f}, std in the box = {z[box].std():.0f}"


def contrast_limit(image: PhotoSource = "text") -> Explorer:
    """Run CLAHE on a page in shadow, and look at one tile's clipped histogram and its map.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "limit": Steps("Clip limit", [1, 2, 4, 8, 16, "none"], 2, live=False),
        **_page_controls(image),
        "row": Slider("Tile's row", 0, 7, 7),
        "column": Slider("Tile's column", 0, 7, 6),
    }
    alt = (
        "A page in shadow, and its CLAHE result, which has little noise but keeps most of the "
        "shadow. One tile's tall bars are clipped, so its map stays near the diagonal."
    )
    return Explorer(_contrast_limit, controls, alt=alt, heights=[180, 220])


def _contrast_limit(limit: int | str, shadow: float, photo: Photo, row: int, column: int) -> View:
    z, clip_limit = photo.kept(_shaded, shadow), 0 if limit == "none" else int(limit)
    tiles, (height, width) = local._tile_histograms(z, 8, 8)
    h = tiles[row, column]
    clipped = local._clipped(h, clip_limit)
    # The last tiles of a tiny image lie wholly in its mirrored margin.
    top, left = min(row * height, len(z) - 1), min(column * width, len(z.T) - 1)
    box = slice(top, min(top + height, len(z))), slice(left, min(left + width, len(z.T)))
    pointing = picking(
        lambda x, y: {"row": nearest(y // height, 8), "column": nearest(x // width, 8)},
        "Click a tile.",
        at=(left + width / 2, top + height / 2),
        step=(width, height),
    )
    pictures = [
        Picture(_page_title(name, page, box), page, box=box, pointing=pointing)
        for name, page in [("Input", z), ("CLAHE", local.clahe(z, clip_limit=clip_limit))]
    ]
    bars = [
        Bars(h / h.mean(), color=SOURCE, label="the tile's own"),
        Bars(clipped / h.mean(), color=RESULT, label="clipped and shared", alpha=0.85),
    ]
    free, limited = (point.equalization_map(each).astype(int) for each in (h, clipped))
    maps = [
        Line([0, 255], [0, 255], ":", 1.2, color=GUIDE, label="no change"),
        Line(LEVELS, free, "--", color=SOURCE, label="no limit"),
        Line(LEVELS, limited, width=2, color=RESULT, label="with the limit"),
    ]
    heights = level_plot("The tile's histogram", bars, 40, "height ÷ mean height")
    curves = level_plot("The tile's map", maps, 260, "new level")
    steps = [np.diff(f, prepend=0).max() for f in (limited, free)]
    readout = f"The largest step of this tile's map is {steps[0]}, or {steps[1]} without a limit."
    return View([pictures, [heights, curves]], readout)


def color_wheel() -> Explorer:
    """Split a color into a gray and an arrow, and draw the arrow on the color wheel."""
    brown = {"red": 150, "green": 90, "blue": 30}
    controls = {name: Slider(name.title(), 0, 255, value) for name, value in brown.items()}
    alt = "A brown, and its arrow on a color wheel, which points to the hue 30°."
    return Explorer(_color_wheel, controls, alt=alt, heights=[280])


def _color_wheel(red: int, green: int, blue: int) -> View:
    c = np.array([red, green, blue])
    I = c.mean()
    corners = np.cumsum([0, *((c - I) * _SPOKES)])
    walk = [
        Line(corners[i : i + 2].real, corners[i : i + 2].imag, width=3, color=ink)
        for i, (_, ink, _) in enumerate(_CHANNELS)
    ]
    tip = _tip(c)
    wheel = _wheel("Its arrow (black)", [*walk, *_arrow(tip, "-", "o", TARGET)])
    wheel.pointing = picking(
        lambda x, y: dict(zip(["red", "green", "blue"], _color_at(x + 1j * y, I), strict=True)),
        "Drag the arrow's tip.",
        at=(tip.real, tip.imag),
        step=(10, 10),
    )
    swatch = Picture(f"The color {red, green, blue}", np.full((4, 4, 3), c, np.uint8))
    hue = f"The hue is {color.hue([[c]]).item():.0f}°." if np.ptp(c) else "A gray has no hue."
    wheel.alt = f"A color wheel, with an arrow of length {abs(tip):.0f}. {hue}"
    arrow = ", ".join(f"{d:z.0f}" for d in c - I)
    return View([[swatch, wheel]], f"I = {I:.0f}, and the arrow is ({arrow}). {hue}")


def _tip(c: Array) -> complex:
    """Where a color's arrow ends on the wheel."""
    return complex((c - c.mean()) @ _SPOKES)


def _color_at(tip: complex, I: float) -> list[int]:
    """The color of intensity I whose arrow reaches as far toward ``tip`` as the range allows."""
    arrow = 2 / 3 * (tip / _SPOKES).real
    a = min(1, (255 - I) / max(arrow.max(), 1e-9), I / max(-arrow.min(), 1e-9))
    total = np.round(np.cumsum([0, *(I + a * arrow)]))  # rounding the running sum keeps I
    return [nearest(channel, 256) for channel in np.diff(total).tolist()]


def _arrow(tip: complex, style: str, marker: str, ink: str, label: str = "") -> list[Mark]:
    return [
        Line([0, tip.real], [0, tip.imag], style, color=ink, label=label),
        Points(tip.real, tip.imag, marker, color=ink),
    ]


def _wheel(title: str, arrows: list[Mark]) -> Plot:
    """A ring of hues with its three spokes, under some arrows."""
    marks: list[Mark] = []
    for hue in np.arange(18) / 18:
        arc = _RING * np.exp(2j * np.pi * (hue + np.array([-1, 0, 1]) / 40))
        ink = to_hex(tuple(hsv_to_rgb((hue, 0.85, 1))))
        marks.append(Line(arc.real, arc.imag, width=6, color=ink))
    for end, (name, _, _) in zip(_RING * _SPOKES, _CHANNELS, strict=True):
        marks.append(Segments([[0, 0, end.real, end.imag]], width=0.8, color=GUIDE))
        marks.append(Text(1.2 * end.real, 1.2 * end.imag, name))
    return Plot(title, [*marks, *arrows], Axis(-270, 270), Axis(-270, 270), diagram=True)


def one_color(*, start: str = "orange (120, 60, 15)", level: int = 190) -> Explorer:
    """Take one color to every intensity, by scaling and clipping and by keeping its hue.

    Parameters
    ----------
    start
        The entry of the menu of colors to start with.
    level
        The new intensity to start with.
    """
    controls = {
        "level": Slider("New intensity I′", 0, 255, level),
        "rgb": Choice("Color", _COLORS, start),
    }
    alt = "Made brighter, orange turns yellow if it is clipped, but only paler with a smaller a."
    return Explorer(_one_color, controls, alt=alt, heights=[90, 250])


def _one_color(level: int, rgb: tuple[int, int, int]) -> View:
    # 256 equal pixels and a flat target: one pixel for each new intensity
    kept = color.specify([[rgb] * 256], targets.uniform(), ordering="raster")[0]
    clipped = np.outer(LEVELS / np.mean(rgb), rgb).round().clip(0, 255).astype(np.uint8)
    old = _tip(np.array(rgb))
    arrows = _arrow(_RING * old / abs(old), ":", "", GUIDE, "old hue")
    arrows += _arrow(_tip(clipped[level]), "--", "s", ACCENT, "clipped")
    arrows += _arrow(_tip(kept[level]), "-", "o", TARGET, "smaller a")
    swatches = [Picture(f"The old color {rgb}", np.full((64, 256, 3), rgb, np.uint8))]
    plots, readout = [_wheel("The arrows", arrows)], []
    for title, ramp in [("Scale, then clip", clipped), ("Smaller a", kept)]:
        new = ramp[None, None, level]
        swatches.append(Picture(f"{title}: {tuple(ramp[level].tolist())}", _swatch(ramp, level)))
        plots.append(_channel_plot(title, ramp, level))
        readout.append(
            f"{title}: the intensity is {color.intensity(new).item()}, and the hue has turned by "
            f"{color.hue_shift([[rgb]], new):.0f}°."
        )
    return View([swatches, plots], " ".join(readout))


def _swatch(ramp: Levels, level: int) -> Levels:
    """The new color, over a band of the colors for all new intensities."""
    pixels = np.full((64, 256, 3), ramp[level], np.uint8)
    pixels[42:45], pixels[45:] = 255, ramp
    return pixels


def _channel_plot(title: str, ramp: Levels, level: int) -> Plot:
    marks = [*_channel_lines(ramp.T), Line([level, level], [0, 262], width=1.2, color=GUIDE)]
    plot = level_plot(f"{title}: the channels", marks, 270, "channel value", "new intensity I′")
    plot.pointing = sliding("level", level, LEVELS, "Drag the line.")
    return plot


def color_cast(image: PhotoSource = "coffee", *, channels: bool = False) -> Explorer:
    """Specify a color photograph channel by channel, and by its intensity alone.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    channels
        Whether to plot the histograms of red, green and blue, or that of the intensity.
    """
    controls = {
        "amount": Slider("Toward the target", 0.0, 1.0, 1.0, step=0.1, live=False),
        "photo": PhotoChoice(image, color=True, most=140_000),
        "target": presets.target_choice(),
    }
    alt = (
        "A warm color photograph and two results, over their histograms. Channel by channel, it "
        "turns gray and blue. By intensity, it keeps its colors and meets the target."
    )
    return Explorer(partial(_color_cast, channels), controls, alt=alt, heights=[190])


def _color_cast(channels: bool, amount: float, photo: Photo, target: Floats) -> View:
    rgb = photo.pixels
    h = histogram(color.intensity(rgb))
    g = targets.counts(part_way(h, target, amount), h.sum())
    apart = [specify(z, part_way(histogram(z), target, amount)) for z in np.moveaxis(rgb, 2, 0)]
    results = {"Channel by channel": np.dstack(apart), "By intensity": color.specify(rgb, g)}
    top = 4 * h.mean()
    pictures, plots = [Picture("Original", rgb)], [histogram_plot("Histogram of I", h, top)]
    errors = []
    for title, y in results.items():
        h_out = histogram(color.intensity(y))
        pictures.append(Picture(f"{title}: hues turn {color.hue_shift(rgb, y):.1f}°", y))
        plots.append(histogram_plot("Histogram of I", h_out, top, color=RESULT, target=g))
        errors.append(f"{histogram_error(h_out, g):,} {title.lower()}")
    if channels:
        plots = [_channel_histograms(y, top) for y in (rgb, *results.values())]
    return View([pictures, plots], f"The intensity's histogram error is {', and '.join(errors)}.")


def _channel_histograms(rgb: Levels, top: float) -> Plot:
    lines = _channel_lines([histogram(z) for z in np.moveaxis(rgb, 2, 0)])
    means = tuple(round(mean) for mean in rgb.mean(axis=(0, 1)))
    return level_plot(f"Average color {means}", lines, top, "pixels", "level")


def _channel_lines(curves: Array | list[Array]) -> list[Mark]:
    """One line over the levels for each of red, green and blue."""
    return [
        Line(LEVELS, curve, style, 2, color=ink, label=name)
        for curve, (name, ink, style) in zip(curves, _CHANNELS, strict=True)
    ]


def two_exposures(image: PhotoSource = "cat") -> Explorer:
    """Give a dark and a bright copy of a photograph one histogram, chosen in two ways.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "brighter": Slider("Brighter by", 0, 170, 160, step=10, live=False),
        "photo": PhotoChoice(image, most=70_000),
    }
    alt = "A dark and a bright copy: their average histogram tears both, and the midway does not."
    return Explorer(_two_exposures, controls, alt=alt, heights=[160, 190])


def _two_exposures(brighter: int, photo: Photo) -> View:
    pair = [photo.pixels // 3, photo.pixels // 3 + brighter]
    both, (dark, bright) = np.hstack(pair), (histogram(z) for z in pair)
    top = 1.05 * dark.max()
    before = histogram_plot("Their two histograms", dark, top)
    before.marks = [Bars(dark, label="dark"), Bars(bright, color=LIGHT, label="bright", alpha=0.8)]
    pictures, plots, errors = [Picture("A dark and a bright copy", both)], [before], []
    for name, common in [("average", targets.average), ("midway", targets.midway)]:
        y = [specify(z, common([dark, bright])) for z in pair]
        pictures.append(Picture(f"Both with the {name} histogram", np.hstack(y)))
        plots.append(histogram_plot(f"The {name} histogram", histogram(y[0]), top, color=RESULT))
        errors.append(mse(both, np.hstack(y)))
    readout = f"The MSE is {errors[0]:,.0f} with the average, and {errors[1]:,.0f} with the midway."
    return View([pictures, plots], readout)
