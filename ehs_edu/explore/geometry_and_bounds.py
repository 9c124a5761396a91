"""The explorers of lesson 7."""

from __future__ import annotations

import math
from dataclasses import astuple
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from .. import histogram, targets, theory
from .._arrays.types import Array, Floats, Indices, Levels, Mask
from ..metrics import decibels
from .kit import Choice, Control, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Panel, Picture, Plot, View
from .kit.pointing import Pointing, picking
from .kit.presets import histogram_plot, ordering_choice, target_choice
from .kit.style import ACCENT, GUIDE, LIGHT, RESULT, SOURCE, TARGET

__all__ = ["hexagon", "mean_and_spread", "permutohedron", "seven_figures", "two_legs", "two_pixels"]

_BRIGHTEST = 7  # of a pixel in the tiny images
_THREE_PIXELS = np.array(list(product(range(_BRIGHTEST + 1), repeat=3)))
_FOUR_PIXELS = [(0, 0, 0, 3), (0, 1, 2, 4), (0, 0, 2, 3), (0, 0, 3, 3), (2, 2, 2, 2)]
_DEGREES = 45  # by which the solid turns, for each unit that the pointer moves
_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 91))
_BOUNDS = ["norm", "sphere", "plane", "√A", "√D", "√A+√B", "mean"]  # the fields of theory.Bounds


def _nearest(z: Array, candidates: Array) -> Mask:
    """True for each candidate (a row) with the least squared error, found by trying them all."""
    errors = np.sum((candidates - z) ** 2, axis=1)
    return np.isclose(errors, errors.min())


def _edges(vertices: Array) -> Indices:
    """The pairs of rearrangements that differ by a swap of two consecutive values."""
    ranks = np.unique(vertices, return_inverse=True)[1].reshape(vertices.shape)
    steps = np.abs(ranks[:, None] - ranks[None, :]).sum(axis=2)
    return np.argwhere(np.triu(steps == 2))


def _in_plane(points: Array) -> Floats:
    """The n - 1 coordinates of images of n pixels within a plane of equal means.

    Axis j weighs the first j values against the next one. These axes have length 1 and are
    perpendicular to each other and to (1, ..., 1), so distances within the plane are kept.
    """
    n = points.shape[-1]
    j = np.arange(1, n)[:, None]
    axes = (np.tri(n - 1, n) - j * np.eye(n - 1, n, 1)) / np.sqrt(j * (j + 1))
    return points @ axes.T


def _rotate(points: Array, turn: float, tilt: float) -> Floats:
    """Turn points in space about the upright axis and then tilt them, by angles in degrees."""
    (cos_a, cos_b), (sin_a, sin_b) = (f(np.radians([turn, tilt])) for f in (np.cos, np.sin))
    about_upright = np.array([[cos_a, 0, sin_a], [0, 1, 0], [-sin_a, 0, cos_a]])
    about_level = np.array([[1, 0, 0], [0, cos_b, -sin_b], [0, sin_b, cos_b]])
    return points @ (about_level @ about_upright).T


def _menu_of(*lists: tuple[int, ...]) -> dict[str, Array]:
    return {_as_text(values): np.array(values) for values in lists}


def _as_text(values: Array | tuple[int, ...]) -> str:
    return f"({', '.join(f'{value:g}' for value in values)})"


def _circle(radius: float, label: str) -> Line:
    points = radius * _CIRCLE
    return Line(points.real, points.imag, "--", 1, color=GUIDE, label=label)


def _dots(points: Array, marker: str = "o", size: float = 6, **look: Any) -> Points:
    """Markers at one point (x, y), or at each row of several."""
    return Points(points[..., 0], points[..., 1], marker, size, **look)


def _corner_names(corners: Array, vertices: Array) -> list[Text]:
    places = corners * [1.3, 1.17]
    return [Text(a, b, _as_text(v)) for (a, b), v in zip(places, vertices, strict=True)]


def _pixel_sliders(*z: int) -> dict[str, Control]:
    return {f"z{i}": Slider(f"Pixel z{'₀₁₂₃'[i]}", 0, _BRIGHTEST, k) for i, k in enumerate(z, 1)}


def _slider_values(z: Array) -> dict[str, Any]:
    return {f"z{i}": k for i, k in enumerate(z.round().clip(0, _BRIGHTEST).astype(int).tolist(), 1)}


def two_pixels(*, z: tuple[int, int] = (1, 1), steps: bool = True) -> Explorer:
    """Drag an image of two pixels, drawn as a point, and find the nearest candidate.

    Parameters
    ----------
    z
        The two levels to start with, each from 0 to 7.
    steps
        Whether to draw the way to the optima as two steps, the move and the split.
    """
    alt = "An image of two pixels is a point. A line leads to the nearer of (2, 6) and (6, 2)."
    if steps:
        alt += " The move runs along the diagonal, and the split leaves it at a right angle."
    return Explorer(partial(_two_pixels, steps), _pixel_sliders(*z), alt=alt, heights=[360])


def _two_pixels(steps: bool, z1: int, z2: int) -> View:
    z, candidates = np.array([z1, z2]), theory.rearrangements([2, 6])
    best = candidates[_nearest(z, candidates)]
    average, y, top = best.mean(axis=0), best[0], _BRIGHTEST + 0.5
    A, B, D = (np.sum(step**2) for step in (average - z, y - average, y - z))
    grid = [line for i in range(8) for line in ([i, 0, i, top], [0, i, top, i])]
    legs = [
        Segments([*z, *average], width=2.5, color=SOURCE, label="move"),
        Segments([[*average, *end] for end in best], ":", 2.5, color=RESULT, label="split"),
        _dots(average, "D", 6, color=ACCENT, label="ỹ"),
    ]
    marks: list[Mark] = [
        Segments(grid, width=0.4, color=GUIDE, alpha=0.5),
        Line([0, top], [0, top], width=0.8, color=GUIDE, label="the pixels tie"),
        Segments([*z, *y], "--", color=TARGET, label="distance √D"),
        _dots(candidates, color=TARGET, size=5, label="candidate"),
        _dots(best, "s", 10, color=RESULT, label="optimum"),
        *(legs if steps else []),
        _dots(z, size=9, label="z"),
        *(Text(c[0] + 0.45, c[1] + 0.45, _as_text(c)) for c in candidates),
        *(Text(a, b, str(i)) for i in (0, 2, 4, 6) for a, b in ([i, -0.35], [-0.3, i])),
        Text(top + 0.2, 0, "first pixel", "left"),
        Text(0, top + 0.35, "second pixel"),
    ]
    drag = picking(lambda *place: _slider_values(np.array(place)), "Drag z.", at=(z1, z2))
    title = "Each point is an image of two pixels"
    plot = Plot(title, marks, Axis(-2.5, 10), Axis(-0.7, 8.2), diagram=True, pointing=drag)
    readout = f"z = {_as_text(z)}. Optimal: {' and '.join(map(_as_text, best))}. D = {D:g}."
    parts = f" The move to ỹ = {_as_text(average)} costs A = {A:g}, and the split B = {B:g}."
    return View([[plot]], readout + parts if steps else readout)


def hexagon(*, in_space: bool = False) -> Explorer:
    """Drag an image of three pixels, and find the nearest rearrangement of three values.

    Parameters
    ----------
    in_space
        Whether to show the hexagon inside the cube of all images, in place of the side view.
    """
    values = Choice("Values x", _menu_of((0, 3, 6), (0, 1, 6), (1, 1, 6)))
    alt = (
        "Six candidates form a flat hexagon, and z floats above it. Seen from above, each candidate"
        " lies in its own wedge, and z is nearest to the one in its wedge."
    )
    controls = _pixel_sliders(4, 7, 6) | {"x": values}
    return Explorer(partial(_hexagon, in_space), controls, alt=alt, heights=[380])


def _hexagon(in_space: bool, z1: int, z2: int, z3: int, x: Array) -> View:
    z, vertices = np.array([z1, z2, z3]), theory.rearrangements(x)
    best = vertices[_nearest(z, vertices)]
    D = np.sum((z - best[0]) ** 2)
    readout = (
        f"z = {_as_text(z)}. Nearest: {' and '.join(map(_as_text, best))}, with D = {D} and an "
        f"MSE of {D / 3:.2f}."
    )
    above = _from_above(z, vertices, best, with_stretch=not in_space)
    plots = [_in_the_cube(z, vertices), above] if in_space else [above, _from_the_side(z, x)]
    return View([plots], readout)


def _in_the_cube(z: Array, vertices: Array) -> Plot:
    def project(images: Array) -> Floats:
        return _rotate(images - 3, 10, 15)[..., :2]

    cube = 6 * np.array(list(product([0, 1], repeat=3)))
    corners, ends = project(vertices), project(np.array([z, z - z.mean() + vertices.mean()]))
    neighbors = np.argwhere(np.abs(cube[:, None] - cube).sum(axis=2) == 6)
    marks: list[Mark] = [
        Segments(project(cube)[neighbors], width=0.5, color=GUIDE),
        Segments(corners[_edges(vertices)], color=TARGET),
        Segments(ends, ":", 2, color=SOURCE),
        _dots(corners, color=TARGET, size=5, label="candidates"),
        _dots(ends[0], "*", 13, label="z"),
        _dots(ends[1], size=9, label="shadow of z"),
        *_corner_names(corners, vertices),
    ]
    return Plot("In space", marks, Axis(-5.6, 5.6), Axis(-5.2, 5.4), diagram=True)


def _drag_shadow(z: Array, across: float, up: float) -> dict[str, Any]:
    """The image whose shadow is nearest to the pointer, as bright as z as its levels allow."""
    under = _THREE_PIXELS[_nearest(np.array([across, up]), _in_plane(_THREE_PIXELS))]
    return _slider_values(under[np.abs(under.mean(axis=1) - round(z.mean())).argmin()])


def _wedges(best: Array) -> Segments:
    """A fan of rays over each order of the pixels that leads to one of these corners."""
    orders = theory.rearrangements([0, 1, 2])
    middles = [_in_plane(o) @ [1, 1j] for o in orders if (np.sort(best[0])[o] == best).all(1).any()]
    rays = 10 * np.exp(1j * (np.angle(middles)[:, None] + np.radians(np.linspace(-30, 30, 25))))
    ends = [[0, 0, ray.real, ray.imag] for ray in rays.flat]
    return Segments(ends, width=0.8, color=RESULT, alpha=0.35)


def _from_above(z: Array, vertices: Array, best: Array, with_stretch: bool) -> Plot:
    corners, here = _in_plane(vertices), _in_plane(z)
    radius, distance = float(np.linalg.norm(corners[0])), float(np.linalg.norm(here))
    walls = 12 * _in_plane(np.eye(3))  # along each, two of the pixels are equal
    # A flat image has no direction, so every point of the circle is as near as any other.
    w = here * radius / distance if np.ptp(z) else corners[0]
    stretch = [Segments([*here, *w], ":", 2.5), _dots(w, "^", 7, hollow=True, label="w")]
    marks: list[Mark] = [
        _wedges(best),
        Segments(np.hstack([walls, -walls]), ":", 1, color=GUIDE, label="two pixels tie"),
        _circle(radius, ""),
        Segments(corners[_edges(vertices)], color=TARGET, width=1.2),
        Segments([[*here, *end] for end in _in_plane(best)], width=1.6, color=ACCENT),
        *(stretch if with_stretch else []),
        _dots(corners, color=TARGET, size=5),
        _dots(_in_plane(best), "s", 9, color=RESULT, label="nearest"),
        _dots(here, size=9, label="shadow of z"),
        Points(0, 0, "+", 8, color=TARGET),
        Text(0.45, 0.5, "c", size=11),
        *_corner_names(corners, vertices),
    ]
    drag = picking(partial(_drag_shadow, z), "Drag the shadow.", at=tuple(here), step=(1.41, 0.82))
    axes = Axis(-7.2, 7.2), Axis(-6.1, 6.1)
    return Plot("The page, from above", marks, *axes, diagram=True, pointing=drag)


def _spread_and_mean(images: Array) -> Floats:
    return np.stack([images.std(axis=-1), images.mean(axis=-1)], axis=-1)


def _from_the_side(z: Array, x: Array) -> Plot:
    (spread_z, mean_z), (spread_x, mean_x) = _spread_and_mean(np.array([z, x]))
    marks: list[Mark] = [
        Line([0, 6], [mean_x, mean_x], width=1.2, color=GUIDE),
        Line([spread_z, spread_z, spread_x], [mean_z, mean_x, mean_x], ":", 2.5, color=SOURCE),
        Line([spread_z, spread_x], [mean_z, mean_x], "--", color=TARGET),
        Points(spread_x, mean_x, "s", 9, color=RESULT, label="all candidates, and w"),
        Points(spread_z, mean_z, "*", 13, label="z"),
        Points(spread_z, mean_x, size=9, label="shadow"),
        Points(0, mean_x, "+", 10, color=TARGET),
        Text(0, mean_x - 0.35, "c", size=11),
        Text(5.9, mean_x + 0.25, "the page", "right"),
    ]

    def place(spread: float, mean: float) -> dict[str, Any]:
        """The image in the wedge of z that is nearest to the pointer, and most like z."""
        wedge = _THREE_PIXELS[(np.diff(_THREE_PIXELS[:, z.argsort(kind="stable")]) >= 0).all(1)]
        under = wedge[_nearest(np.array([spread, mean]), _spread_and_mean(wedge))]
        return _slider_values(under[(under - z).var(axis=1).argmin()])

    title = f"From the side: gaps of {abs(mean_z - mean_x):.2f} and {abs(spread_z - spread_x):.2f}"
    axes = Axis(-0.3, 6, "spread (contrast)"), Axis(-0.3, 7.3, "mean (brightness)")
    drag = picking(place, "Drag z.", at=(spread_z, mean_z), step=(0.5, 1))
    return Plot(title, marks, *axes, pointing=drag)


def mean_and_spread(image: PhotoSource = "gravel") -> Explorer:
    """Compare exact specification with a stretch that matches only the mean and the spread.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    """
    controls = {"photo": PhotoChoice(image), "target": target_choice()}
    alt = "A stretch to the target's mean and spread has most of the error of the exact result."
    return Explorer(_mean_and_spread, controls, alt=alt, heights=[230, 170])


def _mean_and_spread(photo: Photo, target: Array) -> View:
    z, y = photo.pixels.astype(float), photo.specify(target, "raster")
    w = y.mean() + (z - z.mean()) * y.std() / (z.std() or 1)
    gaps, least = (z.mean() - y.mean(), z.std() - y.std()), np.mean((y - z) ** 2)
    bound, shown = gaps[0] ** 2 + gaps[1] ** 2, w.round().clip(0, 255).astype(np.uint8)
    pictures, plots = [], []
    for title, exact, pixels, color in [
        ("Original z", z, photo.pixels, SOURCE),
        (f"Stretched w: the bound, {bound:.1f}", w, shown, LIGHT),
        (f"Exact y: MSE {least:.1f}", y, y, RESULT),
    ]:
        figures = f"Mean {exact.mean():.1f}, spread {exact.std():.1f}"
        pictures.append(Picture(title, pixels))
        plots.append(histogram_plot(figures, histogram(pixels), z.size / 50, color=color))
    readout = (
        f"The mean and the spread account for {bound / least if least else 1:.0%} of the least "
        f"error. {np.mean(w.round() != shown):.0%} of the pixels of w lie outside 0 to 255, and "
        "are shown as black or white."
    )
    return View([pictures, plots], readout)


def permutohedron() -> Explorer:
    """Turn the solid that the rearrangements of four values form."""
    controls = {
        "turn": Slider("Turn, in degrees", -180, 180, 145, step=5),
        "tilt": Slider("Tilt, in degrees", -90, 90, -10, step=5),
        "z": Choice("Image z", _menu_of(*_FOUR_PIXELS)),
        "x": Choice("Values x", _menu_of((0, 1, 2, 3), (0, 1, 1, 3), (0, 0, 2, 2), (0, 0, 0, 3))),
        "corner": Slider("Chosen corner", 1, 24, 24),
        "grip": Held("Grip", (145, -10), [(0, 0)]),
    }
    alt = (
        "A solid with 24 corners, whose faces are hexagons and squares. The corners nearest to z "
        "make up one whole face, and their average is at its center."
    )
    return Explorer(_permutohedron, controls, alt=alt, heights=[440])


def _permutohedron(
    turn: int, tilt: int, z: Array, x: Array, corner: int, grip: tuple[float, float]
) -> View:
    vertices = theory.rearrangements(x)
    best, pairs = _nearest(z, vertices), _edges(vertices)
    average, corner = vertices[best].mean(axis=0), (corner - 1) % len(vertices)
    seen = _rotate(_in_plane(np.vstack([vertices, z, average])), turn, tilt)
    corners, depth, (here, middle) = seen[:-2, :2], seen[:-2, 2], seen[-2:, :2]
    front = depth[pairs].sum(axis=1) > -1e-9
    marks: list[Mark] = [
        _circle(theory.covering_sphere(np.bincount(x))[1], "the candidates' sphere"),
        Segments(corners[pairs[~front]], width=0.7, color=GUIDE),
        _dots(corners, color=GUIDE, size=2.5),
        Segments(corners[pairs[front]], color=TARGET),
        Segments(corners[pairs[best[pairs].all(axis=1)]], width=3.5, color=RESULT),
        Segments([*here, *middle], width=2.5, color=SOURCE),
        _dots(corners[depth > -1e-9], color=TARGET, size=4),
        _dots(corners[best], "s", 8, color=RESULT, label="optima"),
        _dots(middle, "D", 7, color=ACCENT, label="their average ỹ"),
        _dots(here, size=9, label="shadow of z"),
        _dots(corners[corner], size=13, hollow=True, color=TARGET, label="chosen corner"),
    ]
    # Up to six optima are named, and the chosen corner: more would hide the solid, and be slow.
    names: list[Array] = []
    for i in [corner, *(np.flatnonzero(best) if best.sum() <= 6 else [])]:
        outward = corners[i] - middle if best[i] and best.sum() > 1 else corners[i]
        beside = corners[i] + outward / (np.linalg.norm(outward) or 1) * [0.42, 0.26]
        if all((np.abs(beside - other) > [0.5, 0.2]).any() for other in names):  # no overprinting
            names.append(beside)
            marks.append(Text(beside[0], beside[1], "".join(map(str, vertices[i]))))
    plot = Plot("The candidates", marks, Axis(-4, 4), Axis(-2.9, 2.9), diagram=True)
    plot.pointing = _turning(turn, tilt, grip, corners)
    errors = np.sum((vertices - z) ** 2, axis=1)
    readout = (
        f"Optimal: {best.sum()} of the {len(vertices)} corners, with the squared error "
        f"{errors.min()} and the average {_as_text(average.round(2))}. The chosen corner "
        f"{_as_text(vertices[corner])} has the squared error {errors[corner]}."
    )
    return View([[plot]], readout)


def _turning(turn: int, tilt: int, grip: tuple[float, float], corners: Floats) -> Pointing:
    """A press takes hold of the solid where it is, and chooses a corner. A drag then turns it.

    ``grip`` holds the angles that the solid would have with the pointer at the center.
    """

    def wrapped(angle: float) -> float:
        return (angle + 180) % 360 - 180

    def act(strokes: list[Floats]) -> dict[str, Any]:
        new: dict[str, Any] = {"turn": turn, "tilt": tilt, "grip": grip}
        for stroke in strokes:
            right, down = (stroke[-1] * [_DEGREES, -_DEGREES]).tolist()
            if len(stroke) == 1:
                new["grip"] = new["turn"] - right, new["tilt"] - down
                new["corner"] = int(_nearest(stroke[0], corners).argmax()) + 1
            else:
                new["turn"] = 5 * round(wrapped(new["grip"][0] + right) / 5)
                new["tilt"] = 5 * round(min(max(new["grip"][1] + down, -90), 90) / 5)
        return new

    at = wrapped(turn - grip[0]) / _DEGREES, (grip[1] - tilt) / _DEGREES
    step = 10 / _DEGREES
    return Pointing(act, "Drag to turn the solid, or click a corner.", at=at, step=(step, step))


def seven_figures(image: PhotoSource = "camera") -> Explorer:
    """Set the least error between its four lower and two upper bounds, for any bell.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    """
    controls = {
        "center": Slider("Target's center", 60, 200, 160, step=5),
        "width": Slider("Target's width", 5, 150, 60, step=5),
        "photo": PhotoChoice(image),
        "levels": Steps("Input levels", [2, 4, 8, 16, 32, 256], 256, live=False),
    }
    alt = (
        "A plane and two spheres meet at the candidates, and a line leads from z to each. Of seven "
        "bars, those three fall short of the least error, while the tight bounds all but meet it."
    )
    return Explorer(_seven_figures, controls, alt=alt, heights=[380])


def _seven_figures(center: int, width: int, photo: Photo, levels: int) -> View:
    photo = photo.coarse(levels)
    bell = targets.gaussian(center, width)
    mse = np.array(astuple(theory.bounds(photo.histogram, bell))) / photo.pixels.size
    rms, place = np.sqrt(mse), np.arange(7)[::-1]
    marks: list[Mark] = [Line([rms[4], rms[4]], [-1, 7], "--", 1, color=TARGET)]
    kinds = [("loose", [0, 1, 2, 6], GUIDE), ("tight", [3, 5], SOURCE), ("exact", [4], RESULT)]
    for (label, rows, color), marker in zip(kinds, "oDs", strict=True):
        marks.append(Segments([[0, place[i], rms[i], place[i]] for i in rows], color=color))
        marks.append(Points(rms[rows], place[rows], marker, color=color, label=label))
    errors = Axis(0, 205, "root mean squared error, in gray levels")
    names = Axis(-0.6, 6.6, ticks=dict(zip(place, _BOUNDS, strict=True)))
    plot = Plot("Four lower bounds, √D, and two upper bounds", marks, errors, names)
    readout = (
        f"Loose: norm {rms[0]:.2f}, plane {rms[2]:.2f}, sphere {rms[1]:.2f}, mean {rms[6]:.2f}. "
        f"Tight: {rms[3]:.2f} ≤ {rms[4]:.2f} ≤ {rms[5]:.2f} levels, which in PSNR is "
        f"{' ≥ '.join(f'{decibels(error, 256):.2f}' for error in mse[3:6])} dB."
    )
    return View([[_three_surfaces(photo.histogram, bell), plot]], readout)


def _histogram_spread_and_mean(weights: Array) -> Floats:
    levels = np.arange(weights.size)
    mean = np.average(levels, weights=weights)
    return np.array([np.sqrt(np.average((levels - mean) ** 2, weights=weights)), mean])


def _three_surfaces(h: Array, target: Array) -> Plot:
    z, x = _histogram_spread_and_mean(h), _histogram_spread_and_mean(target)
    z, x = np.array([z, x]) / np.linalg.norm([z, x], axis=1).max()  # to fill the panel
    c, black, half = x * [0, 1], np.zeros(2), np.exp(1j * np.pi * np.linspace(-0.5, 0.5, 46))
    marks: list[Mark] = [
        Line([0, 0], [0, 1.4], width=0.6, color=GUIDE),
        Line([0, 1.1], [x[1], x[1]], width=1, color=TARGET, label="plane"),
        Segments([*z, z[0], x[1]], width=2.5, color=TARGET),
    ]
    for name, center, style, color in [("sphere", c, "--", ACCENT), ("norm", black, ":", SOURCE)]:
        radius = np.linalg.norm(x - center)
        foot = center + (z - center) * radius / (np.linalg.norm(z - center) or 1)
        arc = radius * half + 1j * center[1]
        marks.append(Line(arc.real, arc.imag, style, 1.2, color=color, label=name))
        marks.append(Segments([*z, *foot], width=2.5, color=color))
    marks += [
        _dots(np.array([c, black]), "+", 9, color=TARGET),
        _dots(x, "s", 8, color=RESULT, label="candidates"),
        _dots(z, "*", 12, label="z"),
        Text(-0.04, c[1], "c", "right", 11),
        Text(-0.04, 0, "black", "right"),
    ]
    title = "From the side: spread across, mean up"
    return Plot(title, marks, Axis(-0.2, 1.1), Axis(-0.05, 1.3), diagram=True)


def two_legs(image: PhotoSource = "camera", *, levels: int = 4) -> Explorer:
    """Take an equalization in two steps: move the bars, and then split them.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    levels
        How many gray levels the input starts with: 2, 4, 8, 16, 32 or 256.
    """
    controls = {
        "levels": Steps("Input levels", [2, 4, 8, 16, 32, 256], levels, live=False),
        "ordering": ordering_choice("random"),
        "photo": PhotoChoice(image),
    }
    alt = (
        "A photograph, the same with its bars moved, and then split. Below, the two steps between "
        "them as pictures, and as the legs of a right triangle whose long side is the whole error."
    )
    return Explorer(_two_legs, controls, alt=alt, heights=[200, 200])


def _average_equalized(z: Levels) -> Floats:
    return theory.average_optimum(z, targets.uniform())


def _two_legs(levels: int, ordering: str, photo: Photo) -> View:
    photo = photo.coarse(levels)
    z, average, y = photo.pixels, photo.kept(_average_equalized), photo.equalized(ordering)
    move, split = average - z, y - average
    A, B, D = (float(np.mean(step**2)) for step in (move, split, y - z.astype(float)))
    reach = max(1, np.abs(move).max(), np.abs(split).max())
    rows: list[list[Panel]] = [
        [
            Picture("Original z", z),
            Picture("After the move: ỹ", average),
            Picture("After the split: y", y),
        ],
        [
            Picture(f"Move, ỹ − z: A/n = {A:.2f}", move, limits=(-reach, reach)),
            Picture(f"Split, y − ỹ: B/n = {B:.2f}", split, limits=(-reach, reach)),
            _triangle(math.sqrt(A / (D or 1)), math.sqrt(B / (D or 1))),
        ],
    ]
    readout = (
        f"The MSE is D/n = {D:.2f}. Moving the bars makes {A / (D or 1):.1%} of it, and "
        f"splitting them {B / (D or 1):.1%}."
    )
    return View(rows, readout)


def _triangle(a: float, b: float) -> Plot:
    marks: list[Mark] = [
        Line([0, a], [0, 0], width=2.5, color=SOURCE, label="move"),
        Line([a, a], [0, b], ":", 2.5, color=RESULT, label="split"),
        Line([0, a], [0, b], "--", color=TARGET, label="both"),
        Text(-0.08, 0, "z", size=11),
        Text(a + 0.08, -0.07, "ỹ", size=11),
        Text(a + 0.08, b + 0.07, "y", size=11),
    ]
    return Plot("Lengths √A, √B and √D", marks, Axis(-0.2, 1.2), Axis(-0.16, 1.14), diagram=True)
