"""From a panel to its pixels."""

from functools import lru_cache

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from .encoding import drawing_png, photo_png
from .panels import Numbers, Panel, Picture
from .plotting import Canvas
from .style import ACCENT, SHARPNESS, font


class Painter:
    """Draws whichever panel stands in one place of an explorer, ``size`` pixels on the page."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.size = size
        self._sharp_size = round(size[0] * SHARPNESS), round(size[1] * SHARPNESS)
        self._canvas: Canvas | None = None

    def draw(self, panel: Panel) -> Image.Image:
        if isinstance(panel, Picture):
            return _picture(panel)
        if isinstance(panel, Numbers):
            return _numbers(panel, self._sharp_size)
        self._canvas = self._canvas or Canvas(self._sharp_size)
        return self._canvas.draw(panel)

    def png(self, panel: Panel) -> bytes:
        return (photo_png if isinstance(panel, Picture) else drawing_png)(self.draw(panel))

    def magnifies(self, panel: Panel) -> bool:
        """Whether the panel is enlarged on the page, and so should show square pixels."""
        if not isinstance(panel, Picture):
            return False
        height, width = np.shape(panel.pixels)[:2]
        return width <= self.size[0] and height <= self.size[1]


def _gray(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    if values.dtype == np.uint8 and limits == (0, 255):
        return values
    low, high = limits
    scaled = (values.astype(np.float32) - low) * (255 / (high - low))
    return scaled.clip(0, 255).round().astype(np.uint8)


def _picture(panel: Picture) -> Image.Image:
    image = Image.fromarray(_gray(np.asarray(panel.pixels), panel.limits))
    if np.asarray(panel.pixels).dtype == bool:  # an all-white map must not vanish into the page
        return ImageOps.expand(image, max(1, max(image.size) // 200), fill=128)
    if panel.box is not None:
        image = image.copy()  # it may share the memory of the panel's array
        (rows, columns), line = panel.box, max(1, max(image.size) // 220)
        for margin, color in ((2 * line, "black"), (line, "white")):  # seen on any background
            corner = columns.start - margin, rows.start - margin
            opposite = columns.stop - 1 + margin, rows.stop - 1 + margin
            ImageDraw.Draw(image).rectangle([corner, opposite], outline=color, width=line)
    return image


def _numbers(panel: Numbers, size: tuple[int, int]) -> Image.Image:
    values = np.atleast_2d(np.asarray(panel.values, float))
    blank, (rows, columns) = np.isnan(values), values.shape
    shades = np.full(values.shape, 255)
    if panel.limits:
        shades[~blank] = _gray(values[~blank], panel.limits)
    written = [["" if np.isnan(value) else f"{value:g}" for value in row] for row in values]
    labels = np.atleast_2d(np.asarray(written if panel.labels is None else panel.labels, str))
    marked = np.broadcast_to(False if panel.marked is None else panel.marked, values.shape)
    cell = min((size[0] - 8) // columns, (size[1] - 8) // rows, 96)
    letters = min(int(cell * 0.42), int(cell * 1.35 / max(1, *map(len, labels.flat))))
    origin = (np.array(size) - cell * np.array([columns, rows])) // 2

    image = Image.new("RGB", size, "white")
    for (i, j), shade in np.ndenumerate(shades):
        x, y = (origin + cell * np.array([j, i])).tolist()
        unset = bool(blank[i, j] and panel.limits)
        image.paste(_cell(str(labels[i, j]), int(shade), unset, cell, letters), (x, y))
    for i, j in np.argwhere(marked):
        x, y = (origin + cell * np.array([j, i])).tolist()
        outline = (x, y, x + cell, y + cell)
        ImageDraw.Draw(image).rectangle(outline, outline=ACCENT, width=max(4, cell // 11))
    return image


@lru_cache(maxsize=256)
def _cell(text: str, shade: int, unset: bool, side: int, letters: int) -> Image.Image:
    """Text is slow to draw, and the same few cells come up again and again."""
    image = Image.new("L", (side + 1, side + 1), shade)
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 0, side, side), outline=128)
    if unset:  # tell a pixel that has no value from a white one
        pen.line((0, side, side, 0), fill=200, width=2)
    pen.text((side / 2, side / 2), text, 255 * (shade < 120), font(letters), anchor="mm")
    return image
