"""The explorers of lesson 9."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import histogram, psnr, watermark
from .._arrays.types import Counts
from .kit import Choice, Explorer, Held, Photo, PhotoChoice, PhotoSource, Slider, Steps, Toggle
from .kit.marks import Bars, Line, Mark, Points, Segments, Text
from .kit.panels import Axis, Picture, Plot, View
from .kit.pointing import nearest, picking
from .kit.presets import histogram_plot, level_plot, zoom, zoom_place, zoomable
from .kit.style import ACCENT, GUIDE, RESULT, SOURCE, TARGET

__all__ = ["broken_seal", "notches", "rough_handling", "two_slots"]

_MESSAGES = {f"{ord(letter):08b} (letter {letter})": f"{ord(letter):08b}" for letter in "MUx"}
_MESSAGE = "01001101"
_SMALL = np.array([3, 4, 4, 5, 6, 5, 5, 4])


def broken_seal(image: PhotoSource = "camera") -> Explorer:
    """Seal a photograph, change a few pixels by one level, and look at the remainders.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "changed": Slider("Pixels changed", 0, 20, 1),
        "unit": Steps("Unit U", [2, 10, 100, 1000], 10, live=False),
        "photo": PhotoChoice(image),
        "where": Held("First changed pixel", (0.6, 0.8), [(0.0, 0.0), (1.0, 1.0)]),
    }
    alt = (
        "A sealed photograph and its histogram. Below, each bar's remainder: scattered in the "
        "original, but 0 after sealing, except for two bars that one changed pixel gives away."
    )
    return Explorer(_broken_seal, controls, alt=alt, heights=[220, 170])


def _broken_seal(changed: int, unit: int, photo: Photo, where: tuple[float, float]) -> View:
    z, y = photo.pixels, photo.specify(watermark.sealed_counts(photo.histogram, unit=unit))
    height, width = y.shape
    row, column = nearest(where[0] * height, height), nearest(where[1] * width, width)
    places = [row * width + column, *np.random.default_rng(1).integers(y.size, size=19)]
    touched = y.copy()
    touched.ravel()[places[:changed]] ^= 1  # one level up from an even level, down from an odd
    h = histogram(touched)
    pointing = picking(
        lambda x, y: {"where": (y / height, x / width), "changed": 1},
        "Click a pixel to change it.",
        at=(column, row),
        step=(8, 8),
    )
    pins = [(row, column, "1")] if changed else []
    title = f"Sealed: {np.sum(y != z):,} pixels differ from the original"
    picture = Picture(title, touched, pins=pins, pointing=pointing)
    sealed = histogram_plot("Its histogram", histogram(y), z.size / 48, color=RESULT)
    before = _remainders("Remainders of the original", photo.histogram, unit, SOURCE)
    after = _remainders("Remainders after sealing, and your changes", h, unit, RESULT)
    verdict = "intact" if watermark.is_sealed(h, unit=unit) else "broken"
    readout = f"{np.count_nonzero(h[1:] % unit)} bars have a remainder, so the seal is {verdict}."
    return View([[picture, sealed], [before, after]], readout)


def _remainders(title: str, h: Counts, unit: int, color: str) -> Plot:
    k = 1 + np.flatnonzero(h[1:] % unit)
    marks = [Bars(h[k] % unit, k, color=color), Points(k, h[k] % unit, size=2.5, color=color)]
    plot = level_plot(title, marks, unit, "remainder", "gray level")
    first = "".join(f" Level {level} has {h[level] % unit}." for level in k[:4])
    plot.alt = f"{k.size} bars have a remainder.{first}"
    return plot


def two_slots() -> Explorer:
    """Write two bits into a histogram of eight levels."""
    controls = {"first": Toggle("First bit is 1", True), "second": Toggle("Second bit is 1")}
    alt = (
        "A histogram of eight levels in two slots, and its target. The first slot holds a 1, so "
        "its lower half is an empty notch. The second holds a 0, so its upper half is."
    )
    return Explorer(_two_slots, controls, alt=alt, heights=[220])


def _two_slots(first: bool, second: bool) -> View:
    message = f"{first:d}{second:d}"
    g = watermark.notched_counts(_SMALL, message, width=2)
    plots = [_slots_plot("Original h", _SMALL, SOURCE), _slots_plot("Target g", g, RESULT)]
    for slot, bit in enumerate([first, second]):
        plots[1].add(Text(4 * slot + (0.5 if bit else 2.5), 1, "notch"))
        plots[1].add(Text(4 * slot + 1.5, 13.3, f"holds a {bit:d}"))
    plots[1].pointing = picking(
        lambda x, _: {"first": x > 1.5} if x < 3.5 else {"second": x > 5.5},
        "Click the half that is to be filled.",
        kind="click",
        at=(0.5, 4),
        step=(2, 0),
    )
    return View([plots], f"The message {message} turns h into g = {g.tolist()}.")


def _slots_plot(title: str, h: Counts, color: str) -> Plot:
    marks = [
        Bars(h, width=0.9, color=color),
        Segments([[x, 0, x, 14] for x in (-0.5, 3.5, 7.5)], color=TARGET, label="ends of a slot"),
        Segments([[x, 0, x, 12] for x in (1.5, 5.5)], ":", color=GUIDE, label="its middle"),
    ]
    levels = Axis(-0.58, 7.58, "gray level", range(8))
    alt = f"Two slots of four bars, with the heights {h[:4].tolist()} and {h[4:].tolist()}."
    return Plot(title, marks, levels, Axis(0, 14, "pixels"), alt=alt)


def notches(image: PhotoSource = "coffee") -> Explorer:
    """Write eight bits into a photograph's histogram, at any strength.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "width": Slider("Notch width w", 1, 12, 4, live=False),
        "message": Choice("Message", _MESSAGES),
        "photo": PhotoChoice(image),
        "where": zoom_place(0.25, 0.45),
    }
    alt = (
        "A marked photograph, a zoom of it before and after, and its histogram, which is cut into "
        "blocks with empty notches between them. Eight bars show the bits that are read back."
    )
    return Explorer(_notches, controls, alt=alt, heights=[200, 200])


def _notches(width: int, message: str, photo: Photo, where: tuple[float, float]) -> View:
    h = watermark.notched_counts(photo.histogram, message, width=width)
    z, y = photo.pixels, photo.specify(h)
    crop = zoom(z.shape, *where, 110)
    reading = watermark.detect(h, width=width)
    top = 2 * max(1, photo.histogram[1:-1].max())  # filling half the levels doubles the heights
    notched = histogram_plot("Its histogram", h, top, color=RESULT)
    notched.add(Line(np.arange(256), photo.histogram, width=1, color=SOURCE, label="before"))
    marked = zoomable(f"Marked: {psnr(z, y):.1f} dB", y, crop)
    pictures = [marked, Picture("Zoom, before", z[crop]), Picture("Zoom, marked", y[crop])]
    plots = [notched, _one_repeat(h, message, width), _balances(reading, message)]
    readout = f"The message repeats every {16 * width} levels. {_verdict(reading, message)}"
    return View([pictures, plots], readout)


def _one_repeat(h: Counts, message: str, width: int) -> Plot:
    """The busiest whole stretch of the histogram that spells the message."""
    length = 16 * width
    h = h * (np.arange(256) % 255 > 0)  # the detector leaves out black and white
    repeats = h[: 256 // length * length].reshape(-1, length)
    start = length * int(repeats.sum(axis=1).argmax())
    top = 1.05 * max(1, h[start : start + length].max())
    edges = start - 0.5 + 2 * width * np.arange(9)
    marks = [Bars(h, color=RESULT), Segments([[x, 0, x, top] for x in edges], color=TARGET)]
    title = f"Levels {start} to {start + length - 1}: eight slots"
    bits = dict(zip(edges[:-1] + width, message, strict=True))
    slots = Axis(edges[0], edges[-1] + 0.2, "each slot's bit", bits)
    alt = f"Of these {length} levels, {np.sum(h[start : start + length] == 0)} are empty."
    return Plot(title, marks, slots, Axis(0, top, "pixels"), alt=alt)


def rough_handling(image: PhotoSource = "coffee") -> Explorer:
    """Put a marked photograph through everyday edits, then read its mark.

    Parameters
    ----------
    image
        A sample's name, a path or an array.
    """
    controls = {
        "angle": Slider("Rotation (degrees)", 0, 90, 10, step=5, live=False),
        "crop": Slider("Share cropped away", 0.0, 0.95, 0.0, step=0.05, live=False),
        "blur": Slider("Blur (pixels)", 0.0, 3.0, 0.0, step=0.25, live=False),
        "noise": Slider("Noise (levels)", 0.0, 8.0, 0.0, step=0.5, live=False),
        "quality": Steps("JPEG quality", ["off", 95, 90, 75, 50, 25, 10], "off", live=False),
        "brighter": Slider("Brighter by (levels)", 0, 8, 0, live=False),
        "width": Slider("Notch width w", 1, 12, 4, live=False),
        "photo": PhotoChoice(image),
    }
    alt = (
        "A marked photograph after a rotation, and its histogram, whose notches are partly filled "
        "in. The eight balances have shrunk, but each is still on the side of the bit sent."
    )
    return Explorer(_rough_handling, controls, alt=alt, heights=[220, 190])


def _rough_handling(
    quality: int | str, brighter: int, width: int, photo: Photo, **edits: Any
) -> View:
    y = photo.specify(watermark.notched_counts(photo.histogram, _MESSAGE, width=width))
    jpeg = None if quality == "off" else int(quality)
    edited = watermark.distort(y, quality=jpeg, **edits)
    edited = np.minimum(edited, 255 - brighter) + brighter
    h = histogram(edited)
    reading = watermark.detect(h, width=width)
    whole = histogram_plot("Its histogram", h, edited.size / 50, color=RESULT)
    plots = [_one_repeat(h, _MESSAGE, width), _balances(reading, _MESSAGE)]
    picture = Picture("Marked, then edited", edited)
    return View([[picture, whole], plots], _verdict(reading, _MESSAGE))


def _balances(reading: watermark.Reading, message: str) -> Plot:
    wrong = np.flatnonzero(np.array(list(reading.message)) != list(message))
    limits = [[-1, y, 8, y] for y in (watermark.THRESHOLD, -watermark.THRESHOLD)]
    marks: list[Mark] = [
        Bars(reading.balance, width=0.7, color=RESULT),
        Segments([[-1, 0, 8, 0]], width=0.8, color=GUIDE),
        Segments(limits, "--", 1, color=TARGET, label="threshold"),
        Points(wrong, np.full(wrong.size, -0.9), "x", 8, color=ACCENT),
    ]
    title = f"Depth {reading.depth:.2f}" + (" (× marks a wrong bit)" if wrong.size else "")
    bits = Axis(-0.6, 7.6, "bit that was sent", dict(enumerate(message)))
    alt = f"The balances are {', '.join(f'{b:z.2f}' for b in reading.balance)}."
    return Plot(title, marks, bits, Axis(-1.05, 1.05, "balance"), alt=alt)


def _verdict(reading: watermark.Reading, message: str) -> str:
    read = f"{reading.message}, which is {'right' if reading.message == message else 'wrong'}"
    found = "a mark" if reading.found else "no mark"
    return f"It reads {read}. The depth is {reading.depth:.2f}, so the detector reports {found}."
