"""The explorers of lesson 0."""

from __future__ import annotations

import numpy as np

from .. import histogram, point, targets
from .._arrays.types import Floats
from .kit import Choice, Explorer, Photo, PhotoChoice, PhotoSource, Slider
from .kit.drawn_target import drawn_target, target_controls
from .kit.panels import Picture, View
from .kit.presets import LEVELS, histogram_plot, part_way
from .kit.style import RESULT

__all__ = ["draw_a_target", "first_look"]

_TOWERS = np.repeat([3.0, 3, 1.6, 1.6, 1.6, 1.6, 4, 4, 4, 4, 1.6, 1.6, 1.6, 1.6, 3, 3], 16)
_SHAPES = {
    "castle": _TOWERS + 0.5 * (LEVELS // 8 % 2 == LEVELS // 128),
    "flat": targets.uniform(),
    "waves": 1.2 + np.sin(LEVELS / 10),
    "staircase": 1.0 + LEVELS // 32,
    "bell": targets.gaussian(128, 45),
}


def draw_a_target(image: PhotoSource = "cat") -> Explorer:
    """Draw any histogram, and watch a photograph take it.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = target_controls(_SHAPES) | {"photo": PhotoChoice(image)}
    alt = (
        "A photograph and its result, each above its histogram. The result's bars fill the "
        "dashed outline of the target, a castle, exactly."
    )
    return Explorer(drawn_target, controls, alt=alt, heights=[260, 220])


def first_look(image: PhotoSource = "cat") -> Explorer:
    """Ask a photograph for any histogram, the classical way and exactly.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "amount": Slider("Toward the target", 0.0, 1.0, 1.0, step=0.05),
        "shape": Choice("Target", _SHAPES),
        "photo": PhotoChoice(image),
    }
    alt = (
        "A photograph and two results, each above its histogram. The classical histogram is a "
        "comb of spikes. The exact one fills the dashed outline of the target, a castle."
    )
    return Explorer(_first_look, controls, alt=alt, heights=[200, 210])


def _first_look(amount: float, shape: Floats, photo: Photo) -> View:
    z, h, top = photo.pixels, photo.histogram, photo.pixels.size / 65
    g = targets.counts(part_way(h, shape, amount), z.size)
    f, exact = point.specification_map(h, g, rule="interpolate"), photo.specify(g)
    h_classical, h_exact = np.bincount(f, h, minlength=256), histogram(exact)
    pictures = [Picture("Original", z), Picture("Classical", f.take(z)), Picture("Exact", exact)]
    plots = [
        histogram_plot("Original histogram", h, top, target=targets.counts(shape, z.size)),
        histogram_plot("Classical histogram", h_classical, top, color=RESULT, target=g),
        histogram_plot("Exact histogram", h_exact, top, color=RESULT, target=g),
    ]
    classical_over, exact_over = (np.array([h_classical, h_exact]) - g).clip(0).sum(axis=1) / z.size
    readout = (
        f"The parts of the bars above the dashed line hold {classical_over:.0%} of the pixels in "
        f"the classical result, and {exact_over:.0%} in the exact one."
    )
    return View([pictures, plots], readout)
