"""The explorers of lesson 12."""

from __future__ import annotations

import numpy as np

from .. import match
from .kit import Explorer, Photo, PhotoChoice, PhotoSource, Slider
from .kit.marks import Line
from .kit.panels import Axis, Picture, Plot, View
from .kit.style import RESULT, SOURCE
from .workbench import Workbench

__all__ = ["fading_film", "workbench"]


def workbench(image: PhotoSource = "coffee") -> Explorer:
    """Specify a picture of your own, compare the result with the classical one, and save it.

    Parameters
    ----------
    image
        The picture to start with: a sample's name, a path or an array.
    """
    return Workbench(image)


def fading_film(image: PhotoSource = "cat") -> Explorer:
    """Match a film of six fading frames to their midway values, as a whole and frame by frame.

    Parameters
    ----------
    image
        The scene: a sample's name, a path or an array.
    """
    fade = Slider("Fading per frame", 0.0, 0.4, 0.2, step=0.05, live=False)
    controls = {"fade": fade, "photo": PhotoChoice(image, most=35_000)}
    alt = "A film's last frame, and each frame's mean. Only matching each frame makes them level."
    return Explorer(_fading_film, controls, alt=alt, heights=[180, 170])


def _fading_film(fade: float, photo: Photo) -> View:
    film = np.round([photo.pixels * (1 - fade) ** t for t in range(6)])
    midway = np.floor(np.sort(film.reshape(6, -1)).mean(axis=0) + 0.5)
    each = np.array([match(frame, midway) for frame in film])
    whole = match(film[..., None], midway)[..., 0]  # the extra axis says that it is not in color
    films = {"As filmed": film, "Whole stack": whole, "Each frame": each}
    pictures, plots, readout = [], [], "The mean of the first frame, and of the last."
    for title, y in films.items():
        means = y.mean(axis=(1, 2))
        line = [Line(range(1, 7), means, width=2.5, color=SOURCE if y is film else RESULT)]
        pictures.append(Picture(f"{title}: the last frame", y[-1]))
        plots.append(Plot(title, line, Axis(1, 6, "frame"), Axis(0, 255, "mean")))
        readout += f" {title}: {means[0]:.0f}, {means[-1]:.0f}."
    return View([pictures, plots], readout)
