"""The explorers of lesson 4."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

from .. import equalize, histogram, invert, orderings, point, specify, strict_order, targets
from .._arrays.types import Array, Levels
from ..metrics import error_rate, psnr
from ..orderings.keys import sort_keys
from ..theory import coupling, predict, rearrangements
from .kit import Choice, Explorer, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Bars, Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Numbers, Picture, Plot, View
from .kit.pointing import nearest, picking, sliding
from .kit.presets import TEXTBOOK, histogram_plot, light, ordering_choice, ranking_plot
from .kit.strips import strips
from .kit.style import ACCENT, GUIDE, LIGHT, RESULT, SOURCE, TARGET

__all__ = ["every_reconstruction", "predicted_and_measured", "undo_equalization", "why_reverse"]
__all__ += ["mixed_columns", "round_trip"]  # in earlier copies

_Z = np.array([[0, 1, 1], [2, 1, 3]])
_Y = specify(_Z, [3, 0, 0, 3], ordering="raster")
_WIDTHS = [4, 8, 16, 32, 64, 128]
_HIGHEST = 78  # where a plot puts the infinite PSNR of a perfect inverse


def undo_equalization(image: PhotoSource = "camera") -> Explorer:
    """Invert a classical equalization, and follow one bar of it back.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {"l": Slider("Follow bar", 0, 255, 82), "photo": PhotoChoice(image)}
    alt = (
        "A classically equalized photograph with one bar's pixels lit, its reconstruction, and "
        "the wrong pixels. Below, that bar of the result goes back to several bars of the original."
    )
    return Explorer(_undo_equalization, controls, alt=alt, heights=[250, 180])


def _undo_equalization(l: int, photo: Photo) -> View:
    z, h = photo.pixels, photo.histogram
    y, back = photo.kept(_classical_round_trip)
    g, f = histogram(y), point.equalization_map(h)
    old, top = np.flatnonzero((f == l) & (h > 0)), 1.05 * min(g.max(), z.size / 20)
    equalized = histogram_plot("Histogram of y", g, top, color=RESULT)
    equalized.pointing = sliding("l", l, range(256))
    restored = histogram_plot("Histogram of ẑ, which is h", histogram(back), top)
    light(equalized, [l], [g[l]])
    light(restored, old, h[old])
    pictures = [
        Picture(f"Equalized y, level {l} in pink", y, lit=[(ACCENT, y == l)]),
        Picture(f"Reconstruction ẑ: {psnr(z, back):.1f} dB", back),
        Picture(f"White: the wrong pixels, {error_rate(z, back):.0%}", back != z, limits=(0, 1)),
    ]
    return View([pictures, [equalized, restored]], _group_in_words(l, z[y == l], back[y == l]))


def _classical_round_trip(z: Levels) -> tuple[Levels, Levels]:
    y = point.equalize(z)
    return y, specify(y, histogram(z), ordering="local_means")


def _group_in_words(l: int, true: Levels, guessed: Levels | None = None) -> str:
    old, counts = np.unique(true, return_counts=True)
    if old.size == 0:
        return f"No pixel of y has level {l}. Try a neighboring level."
    origin = f"{old.size} old levels, from {old[0]} to {old[-1]}"
    if old.size <= 2:
        origin = " and ".join(f"{c:,} of old level {k}" for k, c in zip(old, counts, strict=True))
    wrong = "" if guessed is None else f" Of these, {np.mean(true != guessed):.0%} come back wrong."
    return f"Level {l} of y has {true.size:,} pixels: {origin}.{wrong}"


def mixed_columns() -> Explorer:
    """Compare what a classical and an exact equalization merge, on the two strips."""
    controls = {"levels": Steps("Exact result's levels", [4, 8, 16, 32], 8, live=False)}
    alt = "Old levels mix in two new levels of a classical equalization, and in five of an exact."
    return Explorer(_mixed_columns, controls, alt=alt, heights=[150])


def _mixed_columns(levels: int) -> View:
    classical = np.bincount(point.equalization_map(TEXTBOOK), TEXTBOOK)
    rows = []
    for name, g in [("Classical", classical), ("Exact", np.ones(levels))]:
        H = coupling(TEXTBOOK, g)
        mixed = np.bincount(H.l) > 1
        title = f"{name}: {mixed.sum()} mixed new levels, with {H.count[mixed[H.l]].sum():,} pixels"
        rows.append([strips(H, mixed[H.l], title)])
    return View(rows, "Pink marks the pixels whose new level holds more than one old level.")


def every_reconstruction() -> Explorer:
    """Go through all the images that could have been the original of a tiny result."""
    controls = {"index": Slider("Reconstruction", 1, 18, 6)}
    alt = (
        "A six-pixel image, its two-level result, and one of 18 reconstructions with its wrong "
        "pixels outlined. Below are the squared errors of all 18, from 0 to 10."
    )
    return Explorer(_every_reconstruction, controls, alt=alt, heights=[120, 180])


def _every_reconstruction(index: int) -> View:
    dark, bright = (rearrangements(_Z[level == _Y]) for level in (0, 3))
    guesses = np.reshape(list(product(dark, bright)), (-1, 2, 3))
    errors = np.sum((guesses - _Z) ** 2, axis=(1, 2))
    guess, errors = guesses[errors.argsort(kind="stable")[index - 1]], np.sort(errors)
    grids = [
        Numbers("Original z", _Z, limits=(0, 3)),
        Numbers("Result y", _Y, limits=(0, 3)),
        Numbers("Reconstruction ẑ (pink: wrong)", guess, limits=(0, 3), marked=guess != _Z),
    ]
    plot = ranking_plot("Every reconstruction, and its error from z", errors, index, 11.5)
    readout = (
        f"This one has squared error {errors[index - 1]} from z, and {np.sum((guess - _Y) ** 2)} "
        f"from y. Over all 18, the error from z has mean {errors.mean():.2f}, and is at most "
        f"{errors.max()}."
    )
    return View([grids, [plot]], readout)


def round_trip(image: PhotoSource = "camera") -> Explorer:
    """Specify to a bell, invert, and see where the errors are.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "std": Steps("Target's width", [2, *_WIDTHS], 8, live=False),
        "ordering": ordering_choice("local_means"),
        "photo": PhotoChoice(image),
    }
    alt = "Back from a narrow bell, the same keys leave the least error, reversed keys the most."
    return Explorer(_round_trip, controls, alt=alt, heights=[240])


def _round_trip(std: int, ordering: str, photo: Photo) -> View:
    z, y = photo.pixels, photo.specify(targets.gaussian(128, std), ordering)
    backs = _ways_back(y, photo.histogram, ordering)
    best = max(backs, key=lambda way: psnr(z, backs[way]))
    pictures = [Picture("Original z", z), Picture("Result y", y), Picture("Best ẑ", backs[best])]
    errors = [
        Picture(f"{way}: {psnr(z, back):.1f} dB", np.abs(back.astype(np.int16) - z), limits=(0, 10))
        for way, back in backs.items()
    ]
    H = coupling(photo.histogram, histogram(y))
    readout = (
        "The lower row shows the size of each pixel's error, from 0 (black) to 10 levels or more "
        f"(white). A pixel's new level mixes {np.bincount(H.l)[H.l] @ H.count / z.size:.1f} old "
        "levels on average."
    )
    return View([pictures, errors], readout)


def _ways_back(y: Levels, h: Array, ordering: str) -> dict[str, Levels]:
    return {
        "Same keys": specify(y, h, ordering=ordering),
        "Random ties": invert(y, h, ordering="random"),
        "Reversed keys": specify(y, h, ordering=partial(_reversed_keys, ordering)),
    }


def _reversed_keys(ordering: str, y: Levels) -> list[Array]:
    keys = [*sort_keys(y, ordering, None)[1:], np.arange(y.size)]
    return [-key.reshape(y.shape) for key in keys]


def predicted_and_measured(image: PhotoSource = "camera") -> Explorer:
    """Compare real round trips with what the histograms alone predict.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {"ordering": ordering_choice("random"), "photo": PhotoChoice(image)}
    alt = (
        "Inversion PSNR and error rate against the target's width. Measured points for random "
        "ties sit on the predicted curves, and above the curve of the worst case."
    )
    return Explorer(_predicted_and_measured, controls, alt=alt, heights=[290])


def _predicted_and_measured(ordering: str, photo: Photo) -> View:
    figures = photo.kept(_round_trips, ordering)
    random, worst, measured = figures[:3].clip(max=_HIGHEST)
    low, high = 10 * ((random.min() - 4) // 10), random.max() + 14
    quality = _against_width("PSNR in dB", random, measured.clip(max=high - 1), low, high)
    quality.add(Line(_WIDTHS, worst, ":", color=GUIDE, label="worst case"))
    wrong = _against_width("Wrong pixels in %", 100 * figures[3], 100 * figures[4], -3, 100)
    readout = "At width 32: predicted {:.2f} dB, worst case {:.2f} dB, measured {:.2f} dB."
    return View([[quality, wrong]], readout.format(*figures[:3, _WIDTHS.index(32)]))


def _against_width(name: str, predicted: Array, measured: Array, low: float, high: float) -> Plot:
    marks = [
        Line(_WIDTHS, predicted, "--", color=TARGET, label="predicted, random ties"),
        Points(_WIDTHS, measured, color=RESULT, label="measured"),
    ]
    widths = Axis(3.3, 155, "target's width (std)", _WIDTHS, log=True)
    return Plot(name, marks, widths, Axis(low, high, name))


def _round_trips(z: Levels, ordering: str) -> Array:
    """By width: the predicted, worst and measured PSNR; the predicted and measured error rate."""
    photo, figures = Photo(z), []
    for target in (targets.gaussian(128, std) for std in _WIDTHS):
        expected = predict(photo.histogram, target)
        back = invert(photo.specify(target, ordering), photo.histogram, ordering=ordering)
        psnrs = [expected.inverse_psnr_random, expected.inverse_psnr_worst, psnr(z, back)]
        figures.append([*psnrs, expected.inverse_error_rate, error_rate(z, back)])
    return np.transpose(figures)


_KEYS = {"raster": "row in the image", "local_means": "neighbors − pixel"}


def why_reverse(
    image: PhotoSource = "gravel",
    *,
    ordering: str = "raster",
    level: int = 125,
    by_level: bool = False,
) -> Explorer:
    """Show a group that straddles two bars, and guess its old levels in both directions.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    ordering
        How the photograph is equalized: ``"raster"`` or ``"local_means"``.
    level
        The new level whose group is shown at the start.
    by_level
        Draw the line with each old level at its own height, and not as one long sawtooth.
    """
    controls = {
        "l": Slider("Level l of the result", 0, 255, level, live=not by_level),
        "ordering": Choice("Ordering", list(_KEYS), ordering),
        "photo": PhotoChoice(image),
    }
    alt = (
        "The line of pixels, in which one group holds the end of one old level and the start of "
        "the next. Below, its pixels are marked by old level, then by whether the guess is "
        "wrong: mostly so in the same order, and hardly ever in reversed order."
    )
    view = partial(_why_reverse, _stacked_levels if by_level else _sawtooth)
    return Explorer(view, controls, alt=alt, heights=[210, 250])


def _why_reverse(line_plot: Callable[..., Plot], l: int, ordering: str, photo: Photo) -> View:
    z, group = photo.pixels, photo.equalized(ordering) == l
    (down, across), true = np.nonzero(group), z[group]

    def scatter(title: str, *kinds: tuple[Array, str, str, str]) -> Plot:
        marks = [
            Points(across[chosen], down[chosen], marker, 2, color=color, label=label)
            for chosen, marker, color, label in kinds
        ]
        rows = Axis(len(z) + 3, -3, "row in the image")
        return Plot(title, marks, Axis(-1, len(z.T), "across the image"), rows)

    lowest = true == true.min(initial=255)
    origins = (lowest, ".", SOURCE, "darker old level"), (~lowest, "x", LIGHT, "brighter")
    plots = [scatter("The group's pixels in the image", *origins)]
    for way, back in photo.kept(_guesses, ordering).items():
        wrong = back[group] != true
        title = f"{way}: {wrong.sum() / max(wrong.size, 1):.0%} wrong"
        plots.append(scatter(title, (~wrong, ".", GUIDE, "right"), (wrong, "x", ACCENT, "wrong")))
    return View([[line_plot(l, ordering, photo)], plots], _group_in_words(l, true))


def _guesses(z: Levels, ordering: str) -> dict[str, Levels]:
    same, _, reverse = _ways_back(equalize(z, ordering=ordering), histogram(z), ordering).values()
    return {"Back in the same order": same, "Back in reversed order": reverse}


def _along_the_line(z: Levels, ordering: str) -> tuple[Array, Array]:
    """Each pixel's old level and first tie-breaking key, in the order of the line."""
    key = np.indices(z.shape)[0] if ordering == "raster" else orderings.local_means(z)[0] / 4 - z
    order = strict_order(z, ordering)
    return z.ravel()[order], key.ravel()[order]


def _stacked_levels(l: int, ordering: str, photo: Photo) -> Plot:
    """Each overlap of an old level and a group, from its first key to its last."""
    H, key = coupling(photo.histogram, np.ones(256)), photo.kept(_along_the_line, ordering)[1]
    first, last = key[H.count.cumsum() - H.count], key[H.count.cumsum() - 1]
    held, span = H.k[np.abs(H.l - l) == np.abs(H.l - l).min()], np.ptp(key) + 1
    marks: list[Mark] = []
    for i in np.flatnonzero((held[0] - 1 <= H.k) & (held[-1] + 1 >= H.k)):
        color = "gainsboro" if H.l[i] != l else SOURCE if H.k[i] == held[0] else LIGHT
        middle, width = (first[i] + last[i]) / 2, last[i] - first[i] + span / 500
        marks.append(Bars([0.66], [middle], H.k[i] - 0.33, [width], color=color))
        if width > span / 12 and held.size < 7:
            ink = "white" if color == SOURCE else TARGET
            marks.append(Text(middle, H.k[i], f"group {H.l[i]}", color=ink))
    left, right = key.min() - span / 50, key.max() + span / 50
    for k in held[:-1]:  # an arrow from the end of each old level to the start of the next
        path = [key.max(), right, right, left, left], [k, k, k + 0.5, k + 0.5, k + 1]
        marks += [Line(*path, color=TARGET, width=1), Points(left, k + 1, ">", color=TARGET)]
    along = Axis(left - span / 50, right + span / 50, _KEYS[ordering])
    if ordering == "raster":
        ends = {0.05 * span: "first (top of image)", 0.93 * span: "last (bottom of image)"}
        along = Axis(along.low, along.high, "pixels in raster order", ends)
    levels = Axis(held[0] - 1.6, held[-1] + 1.6, "old level")
    return Plot("The line, with one band for each old level", marks, along, levels)


def _sawtooth(l: int, ordering: str, photo: Photo) -> Plot:
    """The key along the line. Rows run downward, as they do in the image."""
    old, key = photo.kept(_along_the_line, ordering)
    size, offsets = old.size / 256, np.linspace(-3.5, 3.5, 700)
    places = ((l + 0.5 + offsets) * size).astype(int).clip(0, old.size - 1)
    bottom, top = (1.04 * len(photo.pixels), -20.0) if ordering == "raster" else (-22, 22)
    y = key[places].clip(min(bottom, top) + 2, max(bottom, top) - 2)
    # Neighboring old levels alternate, with the lowest of the group dark.
    dark = old[places] % 2 == old[min(round(l * size), old.size - 1)] % 2
    cuts = [[cut, -1e3, cut, 1e5] for cut in np.arange(-3.5, 4)]
    marks: list[Mark] = [
        Segments(cuts, width=1, color=RESULT),
        Segments(cuts[3:5], width=3, color=RESULT, label="cut"),
        Points(offsets[dark], y[dark], size=2, color=SOURCE, label="one old level"),
        Points(offsets[~dark], y[~dark], "x", 3, color=LIGHT, label="the next, and so on in turn"),
    ]
    axes = Axis(-3.5, 3.5, "group, counted from l"), Axis(bottom, top, f"key: {_KEYS[ordering]}")
    hint = "Click a group."
    click = picking(lambda x, _: {"l": nearest(l + x, 256)}, hint, kind="click", step=(1, 0))
    return Plot(f"The line of pixels around group {l}", marks, *axes, pointing=click)
