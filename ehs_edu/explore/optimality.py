"""The explorers of lesson 3."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from .. import equalize, error_rate, mse, orderings, psnr, targets
from .._arrays.types import Array, Levels
from ..theory import coupling, rearrangements
from .kit import Choice, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Numbers, Picture, Plot, View
from .kit.pointing import picking
from .kit.presets import TEXTBOOK, level_plot, ranking_plot, zoom, zoom_place, zoomable
from .kit.strips import coupling_table, strips
from .kit.style import ACCENT, GUIDE, RESULT, SOURCE

__all__ = ["every_candidate", "five_optima", "moving_coupling", "two_strips", "uncrossing"]

_Z, _X = np.array([1, 2, 4, 5, 8]), np.array([0, 3, 4, 7, 9])
_STARTS = {
    "shuffled": [3, 4, 0, 2, 1],
    "reversed": [4, 3, 2, 1, 0],
    "nearly sorted": [1, 0, 2, 4, 3],
}


# The start, the reader's pairings since then, and the line that is picked for the next swap
_Moves = tuple[list[int], list[list[int]], int | None]


def uncrossing(*, swaps: int = 2) -> Explorer:
    """Swap the values of two pixels by hand, or let the slider undo the crossings.

    Parameters
    ----------
    swaps
        The crossings that are already undone at the start, from 0 to 10.
    """
    controls = {
        "swaps": Slider("Automatic swaps", 0, 10, swaps),
        "start": Choice("Start from", _STARTS),
        "moves": Held("Moves", ([], [], None), [(_STARTS["shuffled"], [_X.tolist()], 1)]),
    }
    alt = (
        "Five pixel values above five target values, joined by lines of which some cross, and "
        "a plot of the squared error, which falls with each crossing that is undone."
    )
    return Explorer(_uncrossing, controls, alt=alt, heights=[260])


def _uncrossing(swaps: int, start: list[int], moves: _Moves) -> View:
    _, made, picked = moves if moves[0] == start else (start, [], None)
    history = [_X[start], *map(np.array, made)]
    history += _uncrossings(history[-1])[:swaps]
    y, errors = history[-1], np.sum((_Z - history) ** 2, axis=1)
    pairing = _pairing_plot(y, picked)
    click = partial(_line_clicked, start, history, picked)
    pairing.pointing = picking(click, "Click two lines.", kind="click", at=(1, 1), step=(1, 0))
    latest = errors[-11:]
    ahead = np.sum((_Z - [y, *_uncrossings(y)]) ** 2, axis=1)
    marks: list[Mark] = [
        Points(range(latest.size), latest, label="so far"),
        Line(latest.size - 1 + np.arange(ahead.size), ahead, ":", label="undoing the crossings"),
    ]
    axes = Axis(-0.4, 10.4, "swaps"), Axis(0, 160, "squared error")
    falling = Plot(f"Squared error: {errors[-1]}", marks, *axes)
    crossings = int(np.triu(y[:, None] > y).sum())
    readout = f"z = {_Z.tolist()} gets y = {y.tolist()}. Pairs of lines that cross: {crossings}."
    if len(history) > 1 and (changed := y != history[-2]).sum() == 2:
        (a, b), (low, high) = _Z[changed], np.sort(y[changed])
        saved = errors[-2] - errors[-1]
        did = "undid a crossing, and saved" if saved > 0 else "made a crossing, and cost"
        readout += f" The last swap {did} 2 × ({b} − {a}) × ({high} − {low}) = {abs(saved)}."
    return View([[pairing, falling]], readout)


def _uncrossings(y: Array) -> list[Array]:
    """The pairings on the way to sorted order, swapping two neighbors that cross at each step."""
    falls = np.flatnonzero(np.diff(y) < 0)
    if falls.size == 0:
        return []
    y = _swapped(y, falls[0], falls[0] + 1)
    return [y, *_uncrossings(y)]


def _pairing_plot(y: Array, picked: int | None) -> Plot:
    lines = np.column_stack([_Z, np.ones(5), y, np.zeros(5)])
    marks: list[Mark] = [
        Segments(lines, width=2.2, color=GUIDE),
        Segments(lines[np.arange(5) == picked], width=4, color=ACCENT),
        Points(_Z, np.ones(5), size=10, color=SOURCE),
        Points(_X, np.zeros(5), "s", 10, color=RESULT),
        *(Text(value, 1.14, str(value)) for value in _Z),
    ]
    title = "Which pixel gets which value" if picked is None else "Now click a second line"
    rows = Axis(-0.1, 1.25, ticks={0: "value y", 1: "pixel z"})
    alt = f"Lines join the pixels {_Z.tolist()} to the values {y.tolist()}."
    return Plot(title, marks, Axis(-0.6, 9.6, "gray level", _X.tolist()), rows, alt=alt)


def _line_clicked(
    start: list[int], history: list[Array], picked: int | None, x: float, height: float
) -> dict[str, Any]:
    y, made = history[-1], [pairing.tolist() for pairing in history[1:]]
    line = int(np.abs(y + np.clip(height, 0, 1) * (_Z - y) - x).argmin())
    if picked not in (None, line):
        made.append(_swapped(y, picked, line).tolist())
    return {"swaps": 0, "moves": (start, made, line if picked is None else None)}


def _swapped(y: Array, i: Any, j: Any) -> Array:
    y = y.copy()
    y[[i, j]] = y[[j, i]]
    return y


_TINY_IMAGES = {
    "three equal pixels": np.array([[1, 0, 1], [3, 1, 2]]),
    "ties that no cut splits": np.array([[0, 0, 1], [3, 3, 2]]),
    "all equal": np.ones((2, 3), int),
}
_CANDIDATES = rearrangements([0, 0, 1, 2, 3, 3]).reshape(-1, 2, 3)


def every_candidate() -> Explorer:
    """Go through all 180 images that have one histogram, from the closest to the farthest."""
    controls = {"index": Slider("Candidate", 1, 180, 1), "z": Choice("Image", _TINY_IMAGES)}
    alt = "One of the 180 candidates for a six-pixel image. Several share the least squared error."
    return Explorer(_every_candidate, controls, alt=alt, heights=[120, 200])


def _every_candidate(index: int, z: Array) -> View:
    errors = np.sum((_CANDIDATES - z) ** 2, axis=(1, 2))
    ranked = errors.argsort(kind="stable")
    y, errors = _CANDIDATES[ranked[index - 1]], errors[ranked]
    grids = [
        Numbers("Image z", z, limits=(0, 3)),
        Numbers("Candidate y", y, limits=(0, 3)),
        Numbers("Squared differences", (z - y) ** 2),
    ]
    plot = ranking_plot("Every candidate", errors, index, 44)
    readout = (
        f"Candidate {index} has squared error {errors[index - 1]}. The least is {errors[0]}, "
        f"reached by {np.sum(errors == errors[0])} of the 180."
    )
    return View([grids, [plot]], readout)


_PAIRS = {
    "six pixels": ([1, 3, 1, 1], [2, 1, 1, 2]),
    "sixteen pixels": ([3, 10, 2, 1], [4, 4, 4, 4]),
    "lesson 1's 4096 pixels": (TEXTBOOK, np.ones(8)),
}


def two_strips(*, entry: int = 3) -> Explorer:
    """Read the coupling H off two strips. Click an overlap or an entry to find the other.

    Parameters
    ----------
    entry
        The overlap that is marked at the start, counted from 1 at the left.
    """
    controls = {
        "pair": Choice("Example", _PAIRS, "sixteen pixels"),
        "entry": Slider("Marked overlap", 1, 14, entry),
    }
    alt = (
        "The line of pixels as a strip of old levels above a strip of new levels. Each overlap of "
        "the two is one entry of the table H below, and one is marked in both."
    )
    return Explorer(_two_strips, controls, alt=alt, heights=[150, 250])


def _two_strips(pair: tuple[Any, Any], entry: int) -> View:
    H = coupling(*pair)
    i, ends = min(entry, H.count.size) - 1, np.cumsum(H.count)
    marked = np.arange(ends.size) == i
    line, table = strips(H, marked), coupling_table(H, marked)
    line.pointing = picking(
        lambda x, _: {"entry": min(int(np.searchsorted(ends, x)) + 1, ends.size)},
        "Click an overlap.",
        kind="click",
        at=(ends[0] / 2, 1.45),
        step=(max(1, ends[-1] // 64), 0),
    )
    table.pointing = picking(
        lambda x, y: {"entry": int(np.hypot(H.l + 1 - x, H.k + 1 - y).argmin()) + 1},
        "Click an entry.",
        kind="click",
        at=(1, 1),
    )
    readout = (
        f"Old level {H.k[i]} and new level {H.l[i]} overlap from {ends[i] - H.count[i]} to "
        f"{ends[i]} along the line, so H[{H.k[i]}, {H.l[i]}] = {H.count[i]}. "
        f"Here h = {H.h.tolist()} and g = {H.g.tolist()}."
    )
    return View([[line], [table]], readout)


def moving_coupling(image: PhotoSource = "camera") -> Explorer:
    """Watch the coupling H follow the target, and predict the error from it.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "mean": Slider("Target's center", 0, 255, 128),
        "std": Slider("Target's width", 5, 120, 60),
        "photo": PhotoChoice(image),
        "levels": Steps("Input levels", [8, 16, 32, 256], 256, live=False),
    }
    alt = "A result, and the non-zero entries of its H, which form a staircase from dark to bright."
    return Explorer(_moving_coupling, controls, alt=alt, heights=[330])


def _moving_coupling(mean: int, std: int, photo: Photo, levels: int) -> View:
    photo, target = photo.coarse(levels), targets.gaussian(mean, std)
    H, y = coupling(photo.histogram, target), photo.specify(target)
    marks: list[Mark] = [
        Line([0, 255], [0, 255], ":", color=GUIDE, label="no change"),
        Line(H.k, H.l, width=2, color=RESULT, label="path through the non-zero entries of H"),
    ]
    plot = level_plot(f"The coupling H: {H.count.size} non-zero entries", marks, 258, "new level l")
    predicted, measured = H.squared_error() / y.size, mse(photo.pixels, y)
    readout = f"MSE from H alone: {predicted:.3f}. MSE measured on the pixels: {measured:.3f}."
    return View([[Picture("Result y", y), plot]], readout)


def five_optima(
    image: PhotoSource = "camera", *, among: Sequence[str] = orderings.NAMES
) -> Explorer:
    """Equalize with several orderings, and compare their looks and their PSNR.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    among
        The names of the orderings; by default all five.
    """
    controls = {
        "photo": PhotoChoice(image, most=270_000),
        "levels": Steps("Input levels", [4, 8, 16, 32, 256], 8, live=False),
        "where": zoom_place(0.15, 0.55),
    }
    alt = (
        "A coarse photograph, and a zoom of each of its exact equalizations. They look "
        "different, yet the PSNR printed above each zoom is the same."
    )
    return Explorer(partial(_five_optima, tuple(among)), controls, alt=alt, heights=[230])


def _five_optima(
    names: tuple[str, ...], photo: Photo, levels: int, where: tuple[float, float]
) -> View:
    coarse, box = photo.coarse(levels), zoom(photo.pixels.shape, *where, 128)
    panels = [zoomable("Input", coarse.pixels, box)]
    results, differing = coarse.kept(_scored_results, names)
    panels += [Picture(f"{name}: {score:.4f} dB", y[box]) for name, y, score in results]
    readout = (
        f"The raster and random results differ in {differing:.0%} of their pixels. "
        "Each PSNR compares the whole result with the input."
    )
    half = len(panels) // 2
    return View([panels[:half], panels[half:]], readout)


def _scored_results(z: Levels, names: tuple[str, ...]) -> tuple[list[Any], float]:
    """Each ordering's name, result and PSNR; and how much raster and random order differ."""
    results = {name: equalize(z, ordering=name) for name in {*names, "raster", "random"}}
    scored = [(name, results[name], psnr(z, results[name])) for name in names]
    return scored, error_rate(results["raster"], results["random"])
