"""The explorers of lesson 2."""

from __future__ import annotations

from functools import partial

import numpy as np

from .. import assign, histogram, orderings, point, strict_order, targets, tie_map, tie_rate
from .._arrays.types import Array, Counts, Levels
from ..metrics import histogram_error
from ..orderings.local_means import RINGS
from .kit import Choice, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps
from .kit.drawn_target import drawn_target, target_controls
from .kit.marks import Line, Mark, Points, Segments
from .kit.panels import Axis, Numbers, Panel, Picture, Plot, View
from .kit.pointing import nearest, picking
from .kit.presets import TARGETS, histogram_plot, ordering_choice, zoom, zoom_place, zoomable
from .kit.style import GUIDE, RESULT, SOURCE, TARGET

__all__ = ["careless_orders", "choose_a_target", "order_cut_assign"]
__all__ += ["any_target", "two_equal_pixels"]  # in earlier copies

_TINY = np.array([[3, 2, 1, 1], [2, 1, 1, 1], [1, 1, 1, 0], [1, 1, 0, 0]])
_TINY_TARGETS = {
    "flat: 4, 4, 4, 4": np.array([4, 4, 4, 4]),
    "bright: 1, 3, 5, 7": np.array([1, 3, 5, 7]),
    "two levels: 8, 0, 0, 8": np.array([8, 0, 0, 8]),
}


def order_cut_assign() -> Explorer:
    """Step through exact specification on a 4 x 4 image."""
    controls = {
        "done": Slider("Pixels assigned", 0, 16, 16),
        "g": Choice("Target", _TINY_TARGETS),
        "ordering": Choice("Ordering", ["raster", "random", "local_means"]),
    }
    alt = (
        "A 4 by 4 image, each pixel's place in the line, and the result as it fills in. Below, "
        "the line of 16 pixels with their old and new levels, and the cuts between the groups."
    )
    return Explorer(_order_cut_assign, controls, alt=alt, heights=[190, 180])


def _order_cut_assign(done: int, g: Counts, ordering: str) -> View:
    order = strict_order(_TINY, ordering)
    y, place = assign(order, g).reshape(4, 4), order.argsort().reshape(4, 4) + 1
    latest = place == done
    grids = [
        Numbers("Image z", _TINY, limits=(0, 3), marked=latest),
        Numbers("Place in the line", place, marked=latest),
        Numbers("Result y", np.where(place <= done, y, np.nan), limits=(0, 3), marked=latest),
    ]
    row, column = divmod(int(order[max(done, 1) - 1]), 4)
    grids[0].pointing = picking(
        lambda x, y: {"done": int(place[nearest(y, 4), nearest(x, 4)])},
        "Click a pixel.",
        at=(column, row),
    )
    line, new = np.arange(1, 17), y.ravel()[order]
    cuts = [[cut, -1, cut, 4] for cut in g.cumsum()[:-1] + 0.5]
    marks: list[Mark] = [
        Points(line, _TINY.ravel()[order], size=5, color=SOURCE, label="old level"),
        Points(line[:done], new[:done], "s", 11, True, color=RESULT, label="new level"),
        Segments(cuts, "--", 1.2, color=TARGET, label="cut"),
    ]
    places = Axis(0.4, 16.6, "place in the line", range(1, 17))
    plot = Plot("The line", marks, places, Axis(-0.4, 3.4, "level"))
    step = (
        f"Pixel {done} of the line had level {_TINY[row, column]} and gets level {y[row, column]}."
    )
    so_far = f"Histogram so far: {np.bincount(new[:done], minlength=4).tolist()}."
    readout = f"{step if done else 'No pixel is assigned yet.'} {so_far} Target: {g.tolist()}."
    return View([grids, [plot]], readout)


def careless_orders(
    image: PhotoSource = "camera",
    *,
    levels: int = 8,
    side: int = 128,
    where: tuple[float, float] = (0.2, 0.3),
) -> Explorer:
    """Equalize classically and with three orderings, and zoom in.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    levels
        The photograph is first coarsened to this many levels: a power of 2, from 4 to 256.
    side
        The size of the zoom: 40, 64, 128, 256 or 512 pixels.
    where
        How far down and across the photograph the zoom starts, each from 0 to 1.
    """
    controls = {
        "photo": PhotoChoice(image),
        "levels": Steps("Input levels", [4, 8, 16, 32, 64, 128, 256], levels, live=False),
        "side": Steps("Zoom size (pixels)", [40, 64, 128, 256, 512], side, live=False),
        "where": zoom_place(*where),
    }
    alt = (
        "A photograph, a zoom of its classical equalization, a plot of the zoom's middle row, and "
        "the zoom of three exact equalizations. Raster order keeps the steps between levels, "
        "random order adds grain, and local means shades each step."
    )
    return Explorer(_careless_orders, controls, alt=alt, heights=[250])


def _careless_orders(photo: Photo, levels: int, side: int, where: tuple[float, float]) -> View:
    coarse = photo.coarse(levels)
    z, h = coarse.pixels, coarse.histogram
    box = zoom(z.shape, *where, side)
    exact = {name: coarse.equalized(name) for name in ("raster", "random", "local_means")}
    classical = Picture("Zoom: classical", coarse.kept(point.equalize)[box])
    zooms = [Picture(f"Zoom: exact, {name}", y[box]) for name, y in exact.items()]
    readout = (
        f"The input uses {np.count_nonzero(h)} levels. Its tallest bar has {h.max() / z.size:.0%} "
        f"of the pixels, so it is spread over about {256 * h.max() / z.size:.0f} new levels."
    )
    profile = _middle_row(exact["raster"][box], exact["local_means"][box])
    return View([[zoomable("Input", z, box), classical, profile], zooms], readout)


def _middle_row(raster: Levels, local_means: Levels) -> Plot:
    row, across = len(raster) // 2, np.arange(raster.shape[1])
    marks = [
        Line(across, raster[row], color=GUIDE, label="raster"),
        Line(across, local_means[row], color=RESULT, label="local_means"),
    ]
    axes = Axis(0, across.size, "pixels across"), Axis(0, 258, "new level")
    return Plot("The zoom's middle row", marks, *axes)


def two_equal_pixels(image: PhotoSource = "camera") -> Explorer:
    """Click a pixel, compare it ring by ring with the next in line, and see where ties remain.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "K": Slider("Number of keys K", 1, 6, 6, live=False),
        "pair": Steps("Pair of pixels", [1, 2, 3, 4, 5, 6, "clicked"], 3),
        "photo": PhotoChoice(image),
        "clicked": Held("Pixel", (150, 300), [(0, 0), (40, 20)]),
    }
    alt = "Two equal pixels, with their rings and keys. The pixels that still tie are in the sky."
    return Explorer(_two_equal_pixels, controls, alt=alt, heights=[290, 180])


def _two_equal_pixels(K: int, pair: int | str, photo: Photo, clicked: tuple[int, int]) -> View:
    z, order = photo.pixels, photo.order("local_means")
    if isinstance(pair, int):
        A = order[photo.kept(_telling_places)[pair - 1]]
    else:
        A = np.ravel_multi_index(clicked, z.shape, mode="clip")
    B = _next_in_line(z, order, A)
    (i, j), (m, n) = divmod(int(A), z.shape[1]), divmod(int(B), z.shape[1])
    padded = np.pad(z, 2, mode="edge")
    windows = np.array([padded[i : i + 5, j : j + 5], padded[m : m + 5, n : n + 5]], int)
    keys = np.transpose([windows[:, k == RINGS].sum(axis=1) for k in range(1, K + 1)])
    differ = np.flatnonzero(keys[0] != keys[1])
    ring = int(differ[0]) + 1 if differ.size else K
    tied, rate, places = photo.kept(_ties, K)
    pointing = picking(
        lambda x, y: {"pair": "clicked", "clicked": (nearest(y, len(z)), nearest(x, len(z.T)))},
        "Click a pixel to make it A.",
        at=(j, i),
    )
    pictures = [
        Picture("Photograph", z, pins=[(i, j, "A"), (m, n, "B")], pointing=pointing),
        Picture("White: still tied with another pixel", tied, limits=(0, 1)),
    ]
    verdict = f"Key {ring} decides." if differ.size else "All keys tie, so raster order decides."
    readout = (
        f"A is at row {i}, column {j}, and B at row {m}, column {n}. {verdict} In the line of "
        f"{z.size:,} pixels, A has place {places[A] + 1:,} and B has place {places[B] + 1:,}. "
        f"The tie rate is {rate:.1%}."
    )
    return View([pictures, _rings_and_keys(windows, keys, ring)], readout)


def _rings_and_keys(windows: Array, keys: Array, ring: int) -> list[Panel]:
    limits = (int(windows.min()) - 8, int(windows.max()) + 2)
    cells = np.full((3, 7), "", object)
    cells[:, 0], cells[0, 1:] = ["key", "A", "B"], range(1, 7)
    cells[1:, 1 : keys.shape[1] + 1] = keys
    return [
        *(
            Numbers(f"Around {name}, with ring {ring}", window, limits=limits, marked=ring == RINGS)
            for name, window in zip("AB", windows, strict=True)
        ),
        Numbers("Keys: the ring sums", np.zeros((3, 7)), labels=cells, marked=np.arange(7) == ring),
    ]


def _next_in_line(z: Levels, order: Array, pixel: np.integer) -> np.integer:
    """The pixel behind this one, or the one before it if that alone has its level."""
    place = int(np.argmax(order == pixel))
    before, behind = order[place - 1], order[(place + 1) % z.size]
    return before if z.flat[behind] != z.flat[pixel] == z.flat[before] else behind


def _ties(z: Levels, K: int) -> tuple[Array, float, Array]:
    ordering = partial(orderings.local_means, K=K)
    places = np.empty(z.size, np.int32)
    places[strict_order(z, ordering)] = np.arange(z.size)
    return tie_map(z, ordering), tie_rate(z, ordering), places


def _telling_places(z: Levels) -> list[int]:
    """Six places in the line, whose pixels agree with the next on 1, 2, ... 6 keys if any do."""
    keys = np.reshape([z, *orderings.local_means(z)], (6, -1))[:, strict_order(z, "local_means")]
    agreeing = np.logical_and.accumulate(keys == np.roll(keys, -1, axis=1)).sum(0, np.int8)
    misfits = (np.abs(agreeing[: max(1, z.size - 1)] - wanted) for wanted in range(1, 7))
    fitting = (np.flatnonzero(misfit == misfit.min()) for misfit in misfits)
    return [int(places[places.size // 2]) for places in fitting]


def choose_a_target(image: PhotoSource = "camera") -> Explorer:
    """Try the usual targets on a photograph, and draw over them.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    shapes = {
        "linear": targets.linear(),
        "uniform": targets.uniform(),
        "logarithmic": targets.logarithmic(),
        "hyperbolic": 1 / (np.arange(256) + 20),
        "two peaks": TARGETS["two peaks"],
    }
    controls = target_controls(shapes)
    controls |= {"photo": PhotoChoice(image), "ordering": ordering_choice("local_means")}
    alt = "A photograph and its result, each above its histogram. The result's fills the target."
    return Explorer(drawn_target, controls, alt=alt, heights=[270, 210])


def any_target(image: PhotoSource = "camera") -> Explorer:
    """Shape a target with sliders, and compare the classical result with the exact one.

    Parameters
    ----------
    image
        A sample's name, a file's path, or an array.
    """
    controls = {
        "mean": Slider("Target's center", 0, 255, 128),
        "std": Slider("Target's width", 10, 120, 50),
        "shape": Choice("Target's shape", ["bell", "Laplacian", "two peaks"]),
        "ordering": ordering_choice("local_means"),
        "photo": PhotoChoice(image),
    }
    alt = "A classical and an exact result look alike, but only the exact one meets the target."
    return Explorer(_any_target, controls, alt=alt, heights=[270, 180])


def _any_target(mean: int, std: int, shape: str, ordering: str, photo: Photo) -> View:
    z, h = photo.pixels, photo.histogram
    if shape == "two peaks":
        target = targets.mixture([targets.gaussian(mean + side * std, std / 3) for side in (-1, 1)])
    else:
        target = (targets.gaussian if shape == "bell" else targets.laplacian)(mean, std)
    g = targets.counts(target, z.size)
    f, exact = point.specification_map(h, g), photo.specify(g, ordering)
    h_classical, h_exact = np.bincount(f, h, minlength=256), histogram(exact)
    plots = [
        histogram_plot("Its histogram", counts, z.size / 35, color=RESULT, target=g)
        for counts in (h_classical, h_exact)
    ]
    readout = (
        f"Histogram error: classical {histogram_error(h_classical, g):,} (the floor is "
        f"{point.error_floor(h, g):,}), exact {histogram_error(h_exact, g):,}."
    )
    return View([[Picture("Classical", f.take(z)), Picture("Exact", exact)], plots], readout)
