"""The explorers of lesson 6."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .. import equalize, histogram, invert, orderings, psnr, theory, tie_map, tie_rate
from .._arrays.types import Array, Floats, Levels
from ..orderings.theta import Theta2
from ..orderings.variational import Functional
from ..theory.convergence import iterates
from .kit import Choice, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.marks import Line, Mark, Points
from .kit.panels import Axis, Panel, Picture, Plot, View
from .kit.pointing import nearest, picking, sliding
from .kit.presets import zoom, zoom_place, zoomable
from .kit.style import ACCENT, GUIDE, RESULT, SOURCE, TARGET

__all__ = ["bound_and_convergence", "five_orderings", "one_row", "three_pixels", "vanishing_ties"]

_ROW = (2, 2, 2, 2, 2, 2, 2, 4, 4, 4, 3, 3, 3, 3, 1, 1)
_NO_MOVE = 1e-17  # where a logarithmic axis shows a move of 0
_ALPHAS = [0.01, 0.02, 0.05, 0.1, 0.2]
_BETAS = np.linspace(0.01, 0.245, 48)
_CORNER = 0.1, 0.35  # where to crop: in the camera photograph, sky and hair
_MOST_STEPS = 8  # in vanishing_ties
_LONG_RUN = 80  # steps in bound_and_convergence
_TOLERANCE = 1e-6  # the paper's, on the largest entry of the gradient


def _theta_choice() -> Choice:
    return Choice("Function θ", {"θ₁ (square root)": 1, "θ₂ (logarithm)": 2}, "θ₂ (logarithm)")


def three_pixels() -> Explorer:
    """Move the middle pixel of (5, 5, 9), and see what it costs with a sharp or a round corner."""
    controls = {
        "move": Slider("Move of pixel b", -0.01, 0.02, 0.003, step=0.001),
        "alpha": Steps("Rounding α", [0, 0.02, 0.05, 0.1], 0),
    }
    alt = (
        "The absolute value is a V. The change in the total cost, as the middle pixel moves, is "
        "also a V, whose lowest point is at no move at all. With the corner rounded, it is a "
        "shallow bowl, lowest at a move of 0.005."
    )
    return Explorer(_three_pixels, controls, alt=alt, heights=[270])


def _three_pixels(move: float, alpha: float) -> View:
    theta, other = (Theta2(alpha), np.abs) if alpha else (np.abs, Theta2(0.05))
    name, other_name = (f"rounded, α = {alpha}", "|t|") if alpha else ("|t|", "rounded, α = 0.05")

    def change(t: Any, theta: Any = theta) -> Any:
        return theta(t) + 0.1 * (theta(t) + theta(4 - t) - theta(np.array(4.0)))

    t, moves = np.linspace(-0.3, 0.3, 241), np.arange(-120, 221) / 10_000
    best, now = moves[change(moves).argmin()], float(change(np.array(move)))
    price: list[Mark] = [
        Line(t, theta(t), color=TARGET, label=name),
        Line(t, other(t), "--", color=GUIDE, label=other_name),
    ]
    total: list[Mark] = [
        Line([-1, 1], [0, 0], ":", 1, color=GUIDE),
        Line(moves, change(moves, other), "--", color=GUIDE),
        Line(moves, change(moves), color=TARGET),
        Points(moves[change(moves, other).argmin()], change(moves, other).min(), "^", color=GUIDE),
        Points(best, change(best), "^", 9, color=ACCENT, label="cheapest"),
        # Hollow where the cost is off the top of the plot
        Points(move, min(now, 0.0039), "o", 8, now > 0.0039, color=RESULT, label="your move"),
    ]
    axes = Axis(-0.3, 0.3, "the move or difference t, in levels"), Axis(-0.01, 0.3, "price")
    left = Plot("The price of a move or a difference", price, *axes)
    of_b = Axis(-0.011, 0.021, "move of pixel b, in levels")
    of_J = Axis(-0.001, 0.004, "change in J", {0: "0", 0.002: ".002", 0.004: ".004"})
    drag = sliding("move", move, np.arange(-10, 21) / 1000, "Drag left and right.")
    right = Plot("The cost of the row (5, 5 + move, 9)", total, of_b, of_J, pointing=drag)
    readout = (
        f"Moving b by {move:z.3f} changes J by {now:+z.5f}. The cheapest move is {best:.4f}, so "
        f"{'b rises above a' if best else 'a and b still tie'}."
    )
    return View([[left, right]], readout)


def one_row(*, steps: int = 60) -> Explorer:
    """Smooth a row of sixteen pixels by far less than one level.

    Parameters
    ----------
    steps
        The number of steps R to start with: 1 to 8, 12 or 60.
    """
    controls = {
        "R": Steps("Steps R", [*range(1, 9), 12, 60], steps),
        "beta": Slider("Smoothness β", 0.02, 0.2, 0.1, step=0.02),
        "alpha": Steps("Rounding α", _ALPHAS, 0.05),
        "theta": _theta_choice(),
        "row": Held("Row", _ROW, [(2,) * 16, (2,) * 15 + (4,)]),
    }
    alt = (
        "A row of pixels with flat runs. The moves, exaggerated, bend each run toward its "
        "neighbors. On a logarithmic axis, they shrink by the same factor from pixel to pixel."
    )
    return Explorer(_one_row, controls, alt=alt, heights=[290])


def _one_row(R: int, beta: float, alpha: float, theta: int, row: tuple[int, ...]) -> View:
    z = np.array(row)
    u = Functional.of(theta, beta, alpha).minimize(z, R)
    readout = (
        f"Different values among the 16 pixels: {np.unique(z).size} in z, and {np.unique(u).size} "
        f"in u. Pixel 6 moved by {u[6] - z[6]:.2g} of a level, and pixel 0 by {u[0] - z[0]:.2g}."
    )
    return View([_row_plots(z, u - z)], readout)


def _row_plots(z: Array, moves: Floats) -> list[Plot]:
    i, up, down = np.arange(z.size), moves > 0, moves < 0
    times = round(0.45 / (np.abs(moves).max() or 0.45))
    row: list[Mark] = [
        Line(i, z, steps=True, color=SOURCE, label="z"),
        Points(i, z + times * moves, color=RESULT, label="z plus the exaggerated move"),
    ]
    sizes: list[Mark] = [
        Points(i[up], moves[up], "^", color=RESULT, label="up"),
        Points(i[down], -moves[down], "v", hollow=True, color=RESULT, label="down"),
        Points(i[moves == 0], moves[moves == 0] + _NO_MOVE, "x", color=GUIDE, label="not at all"),
    ]
    pixels = Axis.integers(0, 15, "pixel")

    def repaint(x: float, y: float) -> dict[str, Any]:
        return {"row": tuple(np.where(i == nearest(x, z.size), 1 + nearest(y - 1, 4), z).tolist())}

    left = Plot(f"The row, with its moves times {times}", row, pixels, Axis(0, 5, "level"))
    left.pointing = picking(repaint, "Click to give a pixel a new level.", kind="click", at=(0, 2))
    ticks = {_NO_MOVE: "0", 1e-12: "10⁻¹²", 1e-9: "10⁻⁹", 1e-6: "10⁻⁶", 1e-3: "10⁻³", 1: "1"}
    right = Plot("The true size of each move", sizes, pixels, Axis.logarithmic(ticks, "levels"))
    return [left, right]


def vanishing_ties(image: PhotoSource = "camera") -> Explorer:
    """Take the steps one at a time, and watch the ties go.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    """
    controls = {
        "R": Slider("Steps R", 0, _MOST_STEPS, 2, live=False),
        "photo": PhotoChoice(image),
        "where": zoom_place(*_CORNER),
    }
    alt = "A photograph's moves look like fine grain. Its last ties lie in the smooth regions."
    return Explorer(_vanishing_ties, controls, alt=alt, heights=[250, 210])


def _tie_rates(z: Levels) -> Floats:
    # u stays within half a level of z, so it tells the levels apart as well.
    steps = iterates(Functional.of(2, 0.1, 0.05), z, _MOST_STEPS)
    return np.array([1 - np.unique(u).size / z.size for u in steps])


def _moves_and_ties(z: Levels, R: int) -> tuple[Floats, Array]:
    u = orderings.variational(z, R=R)
    return u - z, tie_map(z, lambda _: u)


def _vanishing_ties(R: int, photo: Photo, where: tuple[float, float]) -> View:
    z, rates, bound = photo.pixels, photo.kept(_tie_rates), theory.distance_bound()
    (moves, tied), box = photo.kept(_moves_and_ties, R), zoom(z.shape, *where, 48)
    percent = np.maximum(100 * rates, 1e-5)
    marks = [Line(np.arange(rates.size), percent), Points(R, percent[R], "s", 9, color=ACCENT)]
    scale = Axis.logarithmic({1e-5: "0", 0.01: "0.01", 1: "1", 100: "100"}, "percent")
    whole: list[Panel] = [
        zoomable("The photograph z", z, box),
        Picture("The moves: black down, white up", moves, limits=(-bound, bound)),
        Picture("White: still tied", tied, limits=(0, 1)),
    ]
    details: list[Panel] = [
        Picture("Zoom of z", z[box]),
        Picture("Zoom of the moves", moves[box], limits=(-bound, bound)),
        Plot("Tie rate", marks, Axis.integers(0, _MOST_STEPS, "steps R"), scale),
    ]
    readout = (
        f"At R = {R} the tie rate is {rates[R]:.3%}, and {tied.sum():,} pixels are in a tie. "
        f"No pixel has moved by more than {np.abs(moves).max():.4f} of a level."
    )
    return View([whole, details], readout)


def bound_and_convergence(image: PhotoSource = "camera") -> Explorer:
    """Run many steps on a crop, against the distance bound and the condition for convergence.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    """
    controls = {
        "beta": Slider("Smoothness β", 0.02, 0.24, 0.1, step=0.01, live=False),
        "theta": _theta_choice(),
        "alpha_1": Steps("α₁, for moves", _ALPHAS, 0.05, live=False),
        "alpha_2": Steps("α₂, for differences", _ALPHAS, 0.05, live=False),
        "photo": PhotoChoice(image),
    }
    alt = (
        "The distance bound and the convergence factor both rise with β, and the measured distance "
        "sits on its bound. Below, the gradient falls step by step, and a picture shows "
        "the patches of checkerboard that the last step still changed."
    )
    return Explorer(_bound_and_convergence, controls, alt=alt, heights=[215])


def _bound_and_convergence(
    beta: float, theta: int, alpha_1: float, alpha_2: float, photo: Photo
) -> View:
    z, alpha = photo.pixels[zoom(photo.pixels.shape, *_CORNER, 48)], (alpha_1, alpha_2)
    J = Functional.of(theta, beta, alpha)
    bound_at = partial(theory.distance_bound, theta=theta, alpha=alpha)
    factor_at = partial(theory.convergence_factor, theta=theta, alpha=alpha)
    bound, factor = bound_at(beta=beta), factor_at(beta=beta)
    us = list(iterates(J, z, _LONG_RUN))
    distance = max(np.abs(u - z).max() for u in us)
    gradients = np.array([np.abs(J.gradient(u, z)).max() for u in us])
    near = _over_beta("The distance bound", "levels", bound_at, 0.5, "half a level", (3e-4, 10))
    near.add(Points(beta, distance, size=8, label="largest |u − z|"))
    safe = _over_beta("Convergence", "factor", factor_at, 1, "guaranteed below 1", (5e-3, 5e4))
    safe.add(Points(beta, factor, "s", 8, color=ACCENT))
    within = np.flatnonzero(gradients <= _TOLERANCE)
    outcome = f"The gradient is still {gradients[-1]:.1g} after {_LONG_RUN} steps."
    if within.size:
        outcome = f"The gradient is within the tolerance after {within[0]} steps."
    last = max(1, within[0]) if within.size else _LONG_RUN
    change = _change_picture(last, us[last] - us[last - 1])
    readout = (
        f"On this crop |u − z| reaches {distance:.4f}, and the bound is {bound:.4f}. The factor "
        f"is {factor:.2f}, so convergence is {'' if factor < 1 else 'not '}guaranteed. {outcome}"
    )
    return View([[near, safe], [_gradient_plot(gradients), change]], readout)


def _change_picture(step: int, change: Floats) -> Picture:
    most = float(np.abs(change).max())
    title = f"What step {step} changed: at most {most:.1g} of a level"
    return Picture(title, change / (most or 1), limits=(-1, 1))


def _over_beta(
    title: str, ylabel: str, curve: Callable[..., float], limit: float, meaning: str, ylim: Any
) -> Plot:
    """A curve over β, and the limit that it should stay below."""
    marks = [
        Line(_BETAS, [curve(beta=beta) for beta in _BETAS], "--", color=TARGET, label="theory"),
        Line([0, 1], [limit, limit], ":", color=GUIDE, label=meaning),
    ]
    return Plot(title, marks, Axis(0, 0.255, "β"), Axis(ylim[0], ylim[1], ylabel, log=True))


def _gradient_plot(gradients: Floats) -> Plot:
    marks: list[Mark] = [
        Line(np.arange(gradients.size), gradients.clip(1e-20), width=2.2),
        Line([0, _LONG_RUN], [_TOLERANCE] * 2, ":", color=GUIDE, label="tolerance"),
    ]
    scale = Axis.logarithmic({1e-9: "10⁻⁹", 1e-6: "10⁻⁶", 1e-3: "10⁻³", 1: "1"}, "largest gradient")
    return Plot("What really happens", marks, Axis(-1, _LONG_RUN, "steps"), scale)


def five_orderings(image: PhotoSource = "cell", *, levels: int = 256) -> Explorer:
    """Compare the five orderings on their look, their ties and the way back.

    Parameters
    ----------
    image
        A sample's name, the path of an image file, or an array.
    levels
        How many gray levels the input starts with: 8, 16, 32, 64 or 256.
    """
    controls = {
        "photo": PhotoChoice(image),
        "levels": Steps("Input levels", [8, 16, 32, 64, 256], levels, live=False),
        "back": Choice("Show", {"the result": False, "the error after inverting": True}),
        "where": zoom_place(0.17, 0.26),
    }
    alt = "Of five equalizations, the random one is grainy, and the last three draw rims at edges."
    return Explorer(_five_orderings, controls, alt=alt, heights=[240])


def _result(z: Levels, ordering: str) -> tuple[Levels, str]:
    return equalize(z, ordering=ordering), f"tie rate {tie_rate(z, ordering):.1%}"


def _inversion_error(z: Levels, ordering: str) -> tuple[Array, str]:
    back = invert(equalize(z, ordering=ordering), histogram(z), ordering=ordering)
    return np.abs(back.astype(np.int16) - z), f"{psnr(z, back):.1f} dB"


def _five_orderings(photo: Photo, levels: int, back: bool, where: tuple[float, float]) -> View:
    photo = photo.coarse(levels)
    box = zoom(photo.pixels.shape, *where, 64)
    shown = [photo.kept(_inversion_error if back else _result, name) for name in orderings.NAMES]
    crops = np.array([image[box] for image, _ in shown])
    low, high = (0, 3) if back else (int(crops.min()), max(int(crops.max()), int(crops.min()) + 1))
    panels: list[Panel] = [zoomable("The input", photo.pixels, box)]
    for name, crop, (_, figure) in zip(orderings.NAMES, crops, shown, strict=True):
        panels.append(Picture(f"{name}: {figure}", crop, limits=(low, high)))
    readout = (
        f"The zooms show the {'size of the error' if back else 'equalized image'}, with {low} as "
        f"black and {high} as white. The figures in the titles are for the whole image."
    )
    return View([panels[:3], panels[3:]], readout)
