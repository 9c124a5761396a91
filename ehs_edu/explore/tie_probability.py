"""The explorers of lesson 5."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from .. import orderings, published, targets, theory, tie_map
from .._arrays.types import Array, Counts, Floats, Levels
from ..orderings.local_means import RINGS
from ..theory.ties import model_image, sum_distribution
from .kit import Choice, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Bars, Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Panel, Picture, Plot, View
from .kit.pointing import nearest, picking
from .kit.presets import zoom, zoom_place, zoomable
from .kit.style import ACCENT, GUIDE, LIGHT, RESULT, SOURCE, TARGET

__all__ = ["equal_sums", "formula_and_simulation", "overlapping_rings", "real_ties", "table_two"]

_KEYS = np.arange(1, 7)
_NONE = 0.01  # where a logarithmic axis shows a count of 0
_IMAGES = 40  # in the simulation of Table II
_PATCH = 24  # the side of the squares whose roughness is measured


def _model(shape: str, sigma: int) -> tuple[Floats, Callable[[int], float]]:
    """The weights of one pixel, and the closed form of their P_m."""
    if shape == "Gaussian":
        return targets.gaussian(128, sigma), partial(theory.equal_sums_gaussian, sigma)
    weights = np.pad(np.ones(6 * sigma), 128 - 3 * sigma)
    return weights, partial(theory.equal_sums_uniform, 6 * sigma)


def _shape_choice() -> Choice:
    return Choice("Pixels", {"Gaussian": "Gaussian", "uniform over 6σ levels": "uniform"})


def equal_sums() -> Explorer:
    """Add up more and more random pixels, and see how often two such sums are equal."""
    controls = {
        "m": Slider("Pixels in a sum, m", 1, 8, 4),
        "sigma": Slider("Spread σ", 2, 10, 3),
        "shape": _shape_choice(),
    }
    alt = (
        "The distribution of a sum of m pixels, wider and lower than that of one pixel. Beside "
        "it, the probability of equal sums falls with m, by convolution and by formula alike."
    )
    return Explorer(_equal_sums, controls, alt=alt, heights=[270])


def _equal_sums(m: int, sigma: int, shape: str) -> View:
    weights, P = _model(shape, sigma)
    sizes = range(1, 9)
    convolved = [theory.equal_sums(weights, size) for size in sizes]
    p_1, p_m = sum_distribution(weights, 1), sum_distribution(weights, m)
    offsets, seen = np.arange(p_m.size) - 128 * m, slice(128 * m - 45, 128 * m + 46)
    spread: list[Mark] = [
        Bars(p_m[seen], offsets[seen], label="sum of m pixels"),
        Line(np.arange(256) - 128, p_1, steps=True, color=TARGET, width=1, label="one pixel"),
    ]
    falling: list[Mark] = [
        Line(sizes, [P(size) for size in sizes], "--", color=TARGET, label="square-root formula"),
        Points(sizes, convolved, label="exact"),
        Points(m, convolved[m - 1], "s", 13, hollow=True, color=ACCENT),
    ]
    pixels, probability = Axis.integers(1, 8, "pixels, m"), Axis(0, 0.21, "probability")
    plots = [
        Plot("The values of a sum", spread, Axis(-45, 45, "sum minus its mean"), probability),
        Plot("How often two sums are equal", falling, pixels, probability),
    ]
    readout = (
        f"Two sums of {m} are equal with probability {convolved[m - 1]:.4f}, or about once in "
        f"{1 / convolved[m - 1]:.0f} tries. The formula gives {P(m):.4f}. Two single pixels are "
        f"equal with probability {convolved[0]:.4f}."
    )
    return View([plots], readout)


def formula_and_simulation() -> Explorer:
    """Count the tied pairs in an image of independent pixels, beside the number predicted."""
    controls = {
        "K": Slider("Number of keys K", 1, 6, 4, live=False),
        "sigma": Slider("Spread σ", 1, 30, 5, live=False),
        "side": Steps("Side of the image", [16, 32, 64, 128, 256, 512], 256, live=False),
        "shape": _shape_choice(),
    }
    alt = (
        "An image of noise, a map of its tied pixels, and a plot in which the counted pairs "
        "follow the predicted line, falling steeply with each key."
    )
    return Explorer(_formula_and_simulation, controls, alt=alt, heights=[270])


def _formula_and_simulation(K: int, sigma: int, side: int, shape: str) -> View:
    weights, P = _model(shape, sigma)
    z = model_image(weights, side, seed=0)
    counted, expected = theory.tied_pairs(z), _expected_pairs(P, z.size)
    panels: list[Panel] = [
        Picture("The image, contrast raised", z, limits=(128 - 3 * sigma, 128 + 3 * sigma)),
        Picture(f"White: still tied at K = {K}", _tied(z, K), limits=(0, 1)),
        _pairs_plot(K, expected, counted),
    ]
    readout = (
        f"Of {math.comb(z.size, 2):,} pairs, {counted[K - 1]:,} tie at K = {K}. The model expects "
        f"{_rounded(expected[K - 1])}."
    )
    return View([panels], readout)


def _expected_pairs(P: Callable[[int], float], n: int) -> Floats:
    """For each K, as if every two pixels were far apart."""
    return n * (n - 1) / 2 * np.array([theory.tie_probability(P, K)[0] for K in range(1, 7)])


def _tied(z: Array, K: int) -> Array:
    return tie_map(z, partial(orderings.local_means, K=K))


def _rounded(expected: float) -> str:
    if expected >= 10:
        return f"{expected:,.0f}"
    return np.format_float_positional(expected, precision=2, fractional=False, trim="-")


def _pairs_plot(K: int, expected: Floats, counted: Counts, *more: Mark) -> Plot:
    marks = [
        Line([K, K], [_NONE / 10, 1e12], width=14, color=ACCENT, alpha=0.25),
        Line(_KEYS, expected, "--", color=TARGET, label="model"),
        Points(_KEYS, np.maximum(counted, _NONE), label="counted"),
        *more,
    ]
    ticks = {_NONE: "none", 1: "1", 1e3: "10³", 1e6: "10⁶", 1e9: "10⁹", 1e11: ""}
    keys = Axis.integers(1, 6, "number of keys K")
    return Plot("Tied pairs", marks, keys, Axis.logarithmic(ticks, "pairs"))


def overlapping_rings() -> Explorer:
    """Move one pixel around another, and see which cells their rings share."""
    controls = {"offset": Held("Pixel B", (1, 1), [(0, 1), (3, 3)], live=False)}
    alt = (
        "Six grids, one for each ring, around two diagonal neighbors A and B. In rings 2 and 5, "
        "two cells belong to both pixels. Ring 3 of each pixel holds the other pixel."
    )
    return Explorer(_overlapping_rings, controls, alt=alt, heights=[235])


def _overlapping_rings(offset: tuple[int, int]) -> View:
    of_a = np.pad(RINGS, (0, 3))
    of_b = np.roll(of_a, offset, axis=(0, 1))
    plots = [_ring_plot(j, of_a == j, of_b == j, offset) for j in range(1, 7)]
    readout = (
        f"B is {offset[0]} down and {offset[1]} across from A. A cell that is in the same ring "
        "of both pixels adds the same to both sums, and so cannot help to separate them."
    )
    return View([plots[:3], plots[3:]], readout)


def _ring_plot(j: int, of_a: Array, of_b: Array, offset: tuple[int, int]) -> Plot:
    """The cell in row r and column c of the masks is drawn at (c, -r). A is at (2, -2)."""
    edges = np.arange(9) - 0.5
    grid = [[e, 0.5, e, -7.5] for e in edges] + [[-0.5, -e, 7.5, -e] for e in edges]
    marks: list[Mark] = [Segments(grid, width=0.5, color=GUIDE)]
    for cells, color, hatch, label in [
        (of_a & ~of_b, SOURCE, None, "A's"),
        (of_b & ~of_a, LIGHT, "//", "B's"),
        (of_a & of_b, ACCENT, "xx", "both"),
    ]:
        r, c = np.nonzero(cells)
        marks.append(Bars(np.ones(r.size), c, -r - 0.5, 0.99, hatch, color=color, label=label))
    x, y = 2 + offset[1], -2 - offset[0]
    marks += [Points([2, x], [-2, y], size=13, color="white"), Text(2, -2, "A"), Text(x, y, "B")]

    def place(x: float, y: float) -> dict[str, tuple[int, int]]:
        down, across = nearest(-y - 2, 4), nearest(x - 2, 4)
        return {"offset": (down, across) if down or across else offset}

    title = f"Ring {j}: {np.sum(of_a & of_b)} of {of_a.sum()} shared"
    click = picking(place, "Click a cell below or right of A.", kind="click", at=(x, y))
    return Plot(title, marks, Axis(-0.6, 7.6), Axis(-7.6, 0.6), diagram=True, pointing=click)


def table_two() -> Explorer:
    """Set Coltuc et al.'s Table II for 256 x 256 pixels against a simulation and the formula."""
    controls = {
        "n": Steps("n in the formula", [4**power for power in range(2, 10)], 256**2),
        "sigma": Steps("Spread σ", [5, 10, 15, 20, 30], 5, live=False),
    }
    alt = (
        "The probability of a strict order against K. The simulation follows the formula, and the "
        "published table lies far above both. Beside it, the tied pairs of each simulated image."
    )
    return Explorer(_table_two, controls, alt=alt, heights=[270])


@lru_cache(maxsize=5)
def _simulated(sigma: int) -> Counts:
    weights = targets.gaussian(128, sigma)
    return np.array([theory.tied_pairs(model_image(weights, 256, i)) for i in range(_IMAGES)])


def _table_two(n: int, sigma: int) -> View:
    rows = {(r["sigma"], r["side"], r["bound"]): r for r in published.table("coltuc-table2")}
    printed = [rows[sigma, 256, "ub"][f"k{K}"] for K in _KEYS[1:]]
    P = partial(theory.equal_sums_gaussian, sigma)
    formula = [theory.strict_probability(theory.tie_probability(P, K)[0], n) for K in _KEYS[1:]]
    ties = _simulated(sigma)
    marks: list[Mark] = [
        Points(_KEYS[1:], printed, "s", 11, hollow=True, color=RESULT, label="Table II"),
        Points(_KEYS[1:], np.mean(ties[:, 1:] == 0, axis=0), label="simulation"),
        Line(_KEYS[1:], formula, "--", color=TARGET, label="formula"),
    ]
    bars = [Bars(np.bincount(ties[:, 5]), width=0.7)]
    keys = Axis.integers(2, 6, "number of keys K")
    pairs = Axis.integers(0, 7, "tied pairs in the image")
    plots = [
        Plot("How often no pair ties", marks, keys, Axis(-0.06, 1.06, "probability")),
        Plot("The simulated images, at K = 6", bars, pairs, Axis(0, _IMAGES, "images")),
    ]
    readout = (
        f"At K = 6, Table II prints {printed[-1]:.6f}. The formula with n = {n:,} gives "
        f"{formula[-1]:.6f}. Of {_IMAGES} simulated images, {np.sum(ties[:, 5] == 0)} are "
        "strictly ordered."
    )
    return View([plots], readout)


def real_ties(image: PhotoSource = "camera", *, patches: bool = True) -> Explorer:
    """Find the ties of a photograph, and of the same pixels shuffled.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    patches
        Whether to add a second row, which sets the ties of each patch against its roughness.
    """
    controls = {
        "photo": PhotoChoice(image),
        "K": Slider("Number of keys K", 1, 6, 6, live=False),
        "where": zoom_place(0.08, 0.8),
    }
    alt = (
        "A photograph, and a map of its tied pixels, which lie in its smooth regions. A plot "
        "shows far more tied pairs than the model predicts, while shuffled pixels follow the model."
    )
    return Explorer(partial(_real_ties, patches=patches), controls, alt=alt, heights=[270, 220])


def _shuffled_pairs(z: Levels) -> Counts:
    return theory.tied_pairs(np.random.default_rng(0).permutation(z.ravel()).reshape(z.shape))


def _roughness(patch: Array) -> float:
    """The mean size of the difference between two neighbors."""
    steps = np.concatenate([np.diff(patch.astype(int), axis=axis).ravel() for axis in (0, 1)])
    return float(np.abs(steps).sum() / max(steps.size, 1))


def _patches(z: Levels, K: int) -> Floats:
    """Two rows: the roughness of each patch, and the percentage of its pixels that are tied."""
    tied, (rows, columns) = _tied(z, K), (range(0, side, _PATCH) for side in z.shape)
    boxes = [np.s_[r : r + _PATCH, c : c + _PATCH] for r in rows for c in columns]
    return np.transpose([(_roughness(z[box]), 100 * tied[box].mean()) for box in boxes])


def _patch_panels(photo: Photo, K: int, box: tuple[slice, slice]) -> list[Panel]:
    patch, tied = photo.pixels[box], photo.kept(_tied, K)[box]
    rough, grays = _roughness(patch), tuple(np.median(patch) + np.array([-16, 16]))
    roughness, percent = photo.kept(_patches, K)
    here = np.clip(rough, 0.1, 50), 100 * tied.mean()
    marks: list[Mark] = [
        Points(roughness.clip(0.1, 50), percent, size=2, label="patches"),
        Points(*here, "s", 10, hollow=True, color=ACCENT, label="the box"),
    ]
    across = Axis(0.08, 60, "roughness in levels", {0.1: "0.1", 1: "1", 10: "10"}, log=True)
    return [
        Picture(f"The box, contrast raised: roughness {rough:.1f}", patch, limits=grays),
        Picture(f"White: tied, {tied.mean():.0%} of the box", tied, limits=(0, 1)),
        Plot("Ties, patch by patch", marks, across, Axis(-6, 106, "tied pixels in %")),
    ]


def _real_ties(photo: Photo, K: int, where: tuple[float, float], patches: bool) -> View:
    z, box, tied = photo.pixels, zoom(photo.pixels.shape, *where, _PATCH), photo.kept(_tied, K)
    real, shuffled = photo.kept(theory.tied_pairs), photo.kept(_shuffled_pairs)
    model = _expected_pairs(partial(theory.equal_sums, photo.histogram), z.size)
    crosses = Points(_KEYS, np.maximum(shuffled, _NONE), "x", 8, color=RESULT, label="shuffled")
    panels: list[Panel] = [
        zoomable("The photograph", z, box) if patches else Picture("The photograph", z),
        Picture(f"White: still tied at K = {K}", tied, limits=(0, 1)),
        _pairs_plot(K, model, real, crosses),
    ]
    readout = (
        f"Tied pairs at K = {K}: the model expects {_rounded(model[K - 1])}, the shuffled pixels "
        f"have {shuffled[K - 1]:,}, and the photograph has {real[K - 1]:,}. Those involve "
        f"{tied.mean():.1%} of its pixels."
    )
    return View([panels, _patch_panels(photo, K, box)] if patches else [panels], readout)
