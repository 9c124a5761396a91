"""The explorers of lesson 11. Earlier copies of it call a group a column."""

from __future__ import annotations

import numpy as np

from .. import equalize, histogram, invert, mse, psnr, targets
from .._arrays.types import Array, Levels
from ..estimate import belief
from .kit import Choice, Explorer, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Bars, Line, Points, Segments, Text
from .kit.panels import Axis, Panel, Picture, Plot, View
from .kit.pointing import sliding
from .kit.presets import ordering_choice
from .kit.style import ACCENT, RESULT, SOURCE, TARGET

__all__ = ["inside_a_group", "uncertainty"]
__all__ += ["earning_decibels", "inside_a_column", "one_guess_for_all"]  # in earlier copies

_COLUMNS = {"1, 2, 3, 6": [1, 2, 3, 6], "2, 2, 6, 6": [2, 2, 6, 6], "3, 3, 3, 4": [3, 3, 3, 4]}
_METHODS = ["random", "stable", "column", "position", "neighbors"]


def one_guess_for_all() -> Explorer:
    """Give every pixel of a group the same guess, and compare that with a random shuffle."""
    controls = {
        "guess": Slider("The guess", 0.0, 7.0, 3.0, step=0.25),
        "column": Choice("The column's levels", _COLUMNS),
    }
    alt = "The error of one guess for all is a parabola, at best half the error of a shuffle."
    return Explorer(_one_guess_for_all, controls, alt=alt, heights=[240])


def _one_guess_for_all(guess: float, column: list[int]) -> View:
    guesses, mean, variance = np.linspace(0, 7, 57), np.mean(column), np.var(column)
    error, shuffled = variance + (guess - mean) ** 2, 2 * variance
    marks = [
        Points(column, [0] * 4, "^", 12, color=SOURCE, label="the old levels"),
        Line(guesses, variance + (guesses - mean) ** 2, color=RESULT, label="one guess"),
        Line([0, 7], [shuffled] * 2, "--", color=TARGET, label="random ties"),
        Points(guess, error, size=9, color=ACCENT),
    ]
    drag = sliding("guess", guess, np.arange(29) / 4, "Drag it.")
    plot = Plot("The error", marks, Axis(0, 7, "the guess"), Axis(-1, 21, "MSE"), pointing=drag)
    readout = f"Guessing {guess:g} gives an MSE of {error:.3f}. Random ties give {shuffled:.3f}."
    return View([[plot]], readout)


def inside_a_group(image: PhotoSource = "gravel") -> Explorer:
    """Set one group's true old levels beside its estimates, without and with position.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    return _group_explorer(image, ["prior", "position"])


def inside_a_column(image: PhotoSource = "gravel") -> Explorer:
    """Follow the estimates of one group's pixels as position and the neighbors come in.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    return _group_explorer(image, ["column", "position", "neighbors"])


def _group_explorer(image: PhotoSource, steps: list[str]) -> Explorer:
    controls = {
        "step": Steps("Evidence, up to", steps, "position", live=False),
        "l": Slider("Level l of the result", 0, 255, 13, live=False),
        "photo": PhotoChoice(image, most=270_000),
    }
    alt = "One group's true levels and estimates, by row. Both step down at two switch points."
    return Explorer(_inside_a_group, controls, alt=alt, heights=[270])


def _inside_a_group(step: str, l: int, photo: Photo) -> View:
    z, y = photo.pixels, photo.equalized("raster")
    rows = np.nonzero(y == l)[0]
    true, mean = z[y == l].astype(float), photo.kept(_estimate, step)[y == l]
    low, high = (true.min(), true.max()) if true.size else (0, 0)
    # The lowest level begins, and the highest ends, at a switch point, if a cut went through it.
    switches = [rows[true == low].min()] if np.any((z == low) & (y < l)) and true.size else []
    switches += [rows[true == high].max()] if np.any((z == high) & (y > l)) and true.size else []
    lines = Segments([[i, -1, i, 256] for i in switches], "--", color=ACCENT, label="switch point")
    axes = Axis(-1, len(z), "row of the image"), Axis(low - 0.5, high + 0.5, "old level")
    plots = [
        Plot("True levels", [Points(rows, true, size=1.5, color=SOURCE), lines], *axes),
        Plot("Estimates", [Points(rows, mean, size=1.5, color=RESULT), lines], *axes),
    ]
    if true.size == 0:
        return View([plots], f"No pixel of the result has level {l}.")
    had = f"the old level {low:g}" if low == high else f"the old levels {low:g} to {high:g}"
    return View([plots], f"New level {l} holds {had}. The estimates' MSE is {mse(true, mean):.2f}.")


def _estimate(z: Levels, step: str) -> Array:
    """After equalizing in raster order: a published inverse, or one of the steps, not rounded."""
    y, h = equalize(z, ordering="raster"), histogram(z)
    # Told that the order was random, an inverse makes no use of position.
    ordering = "raster" if step in ("stable", "position", "neighbors") else "random"
    if step in ("random", "stable"):
        return invert(y, h, ordering=ordering)
    return belief(y, h, ordering=ordering, rounds=8 if step == "neighbors" else 0).mean


def earning_decibels(image: PhotoSource = "camera") -> Explorer:
    """Compare the two published inverses with each step of the estimate.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "step": Steps("Method", _METHODS, "neighbors", live=False),
        "photo": PhotoChoice(image, most=270_000),
    }
    alt = "A map of the errors of one inverse, beside bars of each method's gain in PSNR."
    return Explorer(_earning_decibels, controls, alt=alt, heights=[340])


def _earning_decibels(step: str, photo: Photo) -> View:
    z, results = photo.pixels, {name: np.round(photo.kept(_estimate, name)) for name in _METHODS}
    scores = np.array([psnr(z, result) for result in results.values()])
    gains = np.minimum(scores, 99) - min(scores[0], 99)
    top = max(1.0, gains.max()) * 1.25
    values = [Text(i, max(gain, 0) + 0.05 * top, f"{gain:+.1f}") for i, gain in enumerate(gains)]
    axes = Axis(-0.6, 4.6, ticks=dict(enumerate(_METHODS))), Axis(1.1 * gains.min(), top, "dB")
    plot = Plot("Gain over random ties", [Bars(gains, width=0.7, color=RESULT), *values], *axes)
    error = results[step].astype(np.int16) - z
    picture = Picture("Error: black −3, gray 0, white +3", error, limits=(-3, 3))
    listed = ", ".join(f"{name} {score:.1f}" for name, score in zip(_METHODS, scores, strict=True))
    return View([[picture, plot]], f"PSNR in dB: {listed}. The map shows {step}.")


def uncertainty(image: PhotoSource = "cat") -> Explorer:
    """Set the estimate's own doubt beside the errors that it really makes.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "std": Steps("Target's width", [4, 8, 16, 32, 64, 128], 16, live=False),
        "ordering": ordering_choice("raster"),
        "photo": PhotoChoice(image, most=140_000),
    }
    alt = "An estimate, and maps of its uncertainty and real error, bright in the same places."
    return Explorer(_uncertainty, controls, alt=alt, heights=[220])


def _uncertainty(std: int, ordering: str, photo: Photo) -> View:
    z, target = photo.pixels, targets.gaussian(128, std)
    found = belief(photo.specify(target, ordering), photo.histogram, ordering=ordering)
    error = np.abs(found.mean - z)
    panels: list[Panel] = [
        Picture("Estimate", found.mean),
        Picture("Uncertainty: black 0, white 2", found.std, limits=(0, 2)),
        Picture("Real error: black 0, white 2", error, limits=(0, 2)),
    ]
    expected, real = np.mean(found.std**2), np.mean(error**2)
    return View([panels], f"The estimate expects an MSE of {expected:.2f}, and has {real:.2f}.")
