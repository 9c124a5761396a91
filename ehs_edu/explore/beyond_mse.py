"""The explorers of lesson 10."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from .. import error_rate, histogram, histogram_error, mse, psnr, ssim, targets
from .._arrays.types import Array, Levels
from .kit import Choice, Explorer, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Line, Points
from .kit.panels import Axis, Panel, Picture, Plot, View
from .kit.pointing import sliding
from .kit.presets import zoom, zoom_place, zoomable
from .kit.style import ACCENT, RESULT, SOURCE

__all__ = ["climbing", "equal_error", "one_window"]

_ORDERINGS = ("raster", "random", "variational")
_ITERATIONS = 10
_STEPS = {"adaptive": None, "fixed at 5": 5, "fixed at 67": 67, "fixed at 1000": 1000}
_WINDOWS = {
    "an edge": np.array([70, 72, 69, 71, 80, 110, 140, 149, 151, 148, 150]),
    "nearly flat": np.array([110, 112, 109, 111, 110, 108, 110, 109, 111, 108, 110]),
}
_NOISE = np.array([1, -1, -1, 1, 1, -1, 1, -1, -1, 1, -1])


def equal_error(
    image: PhotoSource = "camera", *, orderings: Sequence[str] = _ORDERINGS
) -> Explorer:
    """Show results with one histogram and one MSE, and the SSIM map of each.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    orderings
        The names of the orderings to compare.
    """
    controls = {
        "levels": Steps("Input levels", [4, 8, 16, 32, 256], 8, live=False),
        "photo": PhotoChoice(image, most=80_000),
        "where": zoom_place(0.08, 0.8),
    }
    alt = (
        "A coarse photograph equalized with several orderings: raster order is smooth, and random "
        "order grainy. Below are their SSIM maps, which are dark where a flat area has got grain."
    )
    return Explorer(partial(_equal_error, orderings), controls, alt=alt, heights=[256])


def _equal_error(
    orderings: Sequence[str], levels: int, photo: Photo, where: tuple[float, float]
) -> View:
    coarse = photo.coarse(levels)
    z, box = coarse.pixels, zoom(coarse.pixels.shape, *where, side=11)  # one window
    results, maps, scores = [], [], []
    for name in orderings:
        y, values = coarse.equalized(name), coarse.kept(_equalized_map, name)
        results.append(zoomable(f"{name}: MSE {mse(z, y):.1f}", y, box))
        maps.append(Picture(f"Its SSIM map: mean {values.mean():.3f}", values, limits=(0, 1)))
        scores.append(f"{name} {values[box[0].start, box[1].start]:z.2f}")
    return View([results, maps], f"The window in the box scores: {', '.join(scores)}.")


def _equalized_map(z: Levels, ordering: str) -> Array:
    return ssim.index_map(z, Photo(z).equalized(ordering))


def one_window() -> Explorer:
    """Shift, stretch and roughen a row of 11 pixels, and compare it with noise of the same MSE."""
    controls = {
        "shift": Slider("Shift", -40, 40, 20),
        "gain": Slider("Contrast", -1.0, 2.0, 1.0, step=0.1),
        "noise": Slider("Noise", 0, 40, 0),
        "z": Choice("Window", _WINDOWS),
    }
    alt = "A brighter copy of an edge scores nearly 1, and a noisy one with the same MSE far less."
    return Explorer(_one_window, controls, alt=alt, heights=[190])


def _one_window(shift: int, gain: float, noise: int, z: Array) -> View:
    y = 110 + gain * (z - 110) + shift + noise * _NOISE
    error = mse([z], [y])
    yours, score = _scored("The sliders' change", z, y)
    noisy, noisy_score = _scored("Noise alone", z, z + np.sqrt(error) * _NOISE)
    readout = (
        f"Both have an MSE of {error:.0f}. The sliders' change has an SSIM of {score:z.3f}, and "
        f"noise alone {noisy_score:z.3f}. Pixels near the middle weigh more in means and variances."
    )
    return View([[yours], [noisy]], readout)


def _scored(name: str, z: Array, y: Array) -> tuple[Plot, float]:
    """A plot of the window under its two factors, and its SSIM."""
    b, c = (part.item() for part in ssim.factors([z], [y], levels=256))
    lines = [
        Line(range(z.size), z, steps=True, color=SOURCE, label="z"),
        Line(range(z.size), y, "--", steps=True, color=RESULT, label="y"),
    ]
    title = f"{name}: brightness b = {b:z.3f}, structure c = {c:z.3f}, SSIM = b × c = {b * c:z.3f}"
    return Plot(title, lines, Axis(0, 10, "pixel"), Axis(-55, 280, "level")), b * c


def climbing(image: PhotoSource = "text") -> Explorer:
    """Climb the gradient of SSIM with a flat histogram, one iteration at a time.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    """
    controls = {
        "iteration": Slider("Iteration", 0, _ITERATIONS, _ITERATIONS),
        "step": Choice("Step", _STEPS),
        "photo": PhotoChoice(image, most=80_000),
    }
    alt = (
        "An equalized page before and after ten steps up the gradient of SSIM: the paper's grain "
        "is smoothed away and the SSIM map brightens. Two curves show SSIM rising as PSNR falls."
    )
    return Explorer(_climbing, controls, alt=alt, heights=[175, 175, 160])


def _climbing(iteration: int, step: float | None, photo: Photo) -> View:
    images, maps, ssims, psnrs = photo.kept(_climb, step)
    z, start, now = photo.pixels, images[0], images[iteration]
    title = f"Iteration {iteration}: MSE {mse(z, now):.0f}, {error_rate(start, now):.0%} changed"
    ssim_map = Picture(f"SSIM map at iteration {iteration}", maps[iteration], limits=(0, 1))
    rows: list[list[Panel]] = [
        [Picture("Original z", z), Picture(f"Iteration 0, sorted: MSE {mse(z, start):.0f}", start)],
        [ssim_map, Picture(title, now)],
        [_progress("SSIM", ssims, iteration), _progress("PSNR (dB)", psnrs, iteration)],
    ]
    readout = (
        f"By iteration {iteration}, SSIM has gone from {ssims[0]:.3f} to {ssims[iteration]:.3f}, "
        f"and PSNR from {psnrs[0]:.2f} to {psnrs[iteration]:.2f} dB. The histogram is off by "
        f"{histogram_error(histogram(now), targets.uniform())} pixels."
    )
    return View(rows, readout)


def _climb(z: Levels, step: float | None) -> tuple[list[Levels], Array, Array, Array]:
    """For each iteration: the image, its SSIM map, its SSIM and its PSNR."""
    images = list(ssim.climb(z, targets.uniform(), iterations=_ITERATIONS, step=step))
    maps = np.array([ssim.index_map(z, y) for y in images], np.float32)
    return images, maps, maps.mean(axis=(1, 2)), np.minimum([psnr(z, y) for y in images], 99)


def _progress(name: str, values: Array, iteration: int) -> Plot:
    margin, here = 0.12 * np.ptp(values) + 0.005, (iteration, float(values[iteration]))
    marks = [Line(np.arange(values.size), values, color=RESULT), Points(*here, color=ACCENT)]
    steps = Axis.integers(0, _ITERATIONS, "iteration")
    scale = Axis(values.min() - margin, values.max() + margin, name)
    drag = sliding("iteration", iteration, range(values.size), "Drag along it.")
    return Plot(name, marks, steps, scale, pointing=replace(drag, at=here))
