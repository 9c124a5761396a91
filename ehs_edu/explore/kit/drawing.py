"""Render a panel as an image."""

from functools import lru_cache
from typing import Any

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageOps

from .encoding import drawing_png, photo_png
from .panels import Numbers, Panel, Picture
from .plotting import Canvas
from .style import ACCENT, SHARPNESS, font


class Painter:
    """Renders panels of ``size`` CSS pixels, with ``sharpness`` image pixels to each of them."""

    def __init__(self, size: tuple[int, int], sharpness: float = SHARPNESS) -> None:
        self.size, self.sharpness = size, sharpness
        self._image_size = round(size[0] * sharpness), round(size[1] * sharpness)
        self._canvas: Any = None

    def draw(self, panel: Panel) -> Image.Image:
        if isinstance(panel, Picture):
            return _draw_picture(panel, self.size)
        if isinstance(panel, Numbers):
            return _draw_numbers(panel, self._image_size, *self._grid(panel))
        self._canvas = self._canvas or Canvas(self._image_size, self.sharpness)
        return self._canvas.draw(panel)

    def edges(self, panel: Panel) -> list[list[float]]:
        """In data coordinates: x at the image's left and right edge, y at its top and bottom."""
        if isinstance(panel, Picture):
            return [[-0.5, side - 0.5] for side in np.shape(panel.pixels)[1::-1]]
        if isinstance(panel, Numbers):
            cell, origin = self._grid(panel)
            return (np.transpose([-origin, self._image_size - origin]) / cell - 0.5).tolist()
        return self._canvas.edges()

    def _grid(self, panel: Numbers) -> tuple[int, np.ndarray]:
        """The side of a cell and the grid's top left corner, in image pixels."""
        size, counts = np.array(self._image_size), np.shape(np.atleast_2d(panel.values))[::-1]
        cell = int(min(*((size - 8) // counts), 64 * self.sharpness))
        return cell, (size - cell * np.array(counts)) // 2

    def png(self, panel: Panel) -> bytes:
        return (photo_png if isinstance(panel, Picture) else drawing_png)(self.draw(panel))

    def magnifies(self, panel: Panel) -> bool:
        """Whether the panel is enlarged on the page, and so should show square pixels."""
        if not isinstance(panel, Picture):
            return False
        height, width = np.shape(panel.pixels)[:2]
        return width <= self.size[0] and height <= self.size[1]


def _to_gray(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    if values.dtype == np.uint8 and limits == (0, 255):
        return values
    low, high = limits
    scaled = (values.astype(np.float32) - low) * (255 / (high - low))
    return scaled.clip(0, 255).round().astype(np.uint8)


def _draw_picture(panel: Picture, size: tuple[int, int]) -> Image.Image:
    grays = _to_gray(np.asarray(panel.pixels), panel.limits)
    image = _highlight(grays, panel, size) if panel.lit else Image.fromarray(grays)
    if np.asarray(panel.pixels).dtype == bool:  # an all-white map must not vanish into the page
        return ImageOps.expand(image, max(1, max(image.size) // 200), fill=128)
    if panel.box is not None:
        image = image.copy()  # it may share the memory of the panel's array
        (rows, columns), line = panel.box, max(1, max(image.size) // 220)
        for margin, color in ((2 * line, "black"), (line, "white")):  # seen on any background
            corner = columns.start - margin, rows.start - margin
            opposite = columns.stop - 1 + margin, rows.stop - 1 + margin
            ImageDraw.Draw(image).rectangle([corner, opposite], outline=color, width=line)
    for index, (row, column, letter) in enumerate(panel.pins):
        image, r = image.copy(), max(3, max(image.size) // 45)
        pen, beside = ImageDraw.Draw(image), (column + 2.4 * r * (-1) ** index, row)
        for radius, color in ((r, "black"), (r * 0.75, "white")):
            pen.circle((column, row), radius, outline=color, width=max(1, r // 4))
        pen.text(beside, letter, "white", font(3 * r), "mm", stroke_width=r // 4, stroke_fill=0)
    return image


def _highlight(grays: np.ndarray, panel: Picture, size: tuple[int, int]) -> Image.Image:
    """Color the pixels of ``panel.lit``. The others dim to 128 grays, to share a palette."""
    indices, palette = grays // 2, np.arange(128).repeat(3).tolist()
    # A lit pixel is enlarged where the page would shrink it out of sight.
    side = round(max(grays.shape[1] / size[0], grays.shape[0] / size[1], 1))
    for index, (color, mask) in enumerate(panel.lit, 128):
        rows, columns = np.nonzero(mask)
        for i, j in np.ndindex(side, side):
            indices[(rows - i).clip(0), (columns - j).clip(0)] = index
        palette += ImageColor.getrgb(color)
    image = Image.fromarray(indices)
    image.putpalette(palette)
    return image


def _draw_numbers(
    panel: Numbers, size: tuple[int, int], cell: int, origin: np.ndarray
) -> Image.Image:
    values = np.atleast_2d(np.asarray(panel.values, float))
    blank = np.isnan(values)
    shades = np.full(values.shape, 255)
    if panel.limits:
        shades[~blank] = _to_gray(values[~blank], panel.limits)
    labels = panel.texts()
    marked = np.broadcast_to(False if panel.marked is None else panel.marked, values.shape)
    font_size = min(int(cell * 0.42), int(cell * 1.35 / max(1, *map(len, labels.flat))))

    image = Image.new("RGB", size, "white")
    for (i, j), shade in np.ndenumerate(shades):
        x, y = (origin + cell * np.array([j, i])).tolist()
        unset = bool(blank[i, j] and panel.limits)
        image.paste(_draw_cell(str(labels[i, j]), int(shade), unset, cell, font_size), (x, y))
    for i, j in np.argwhere(marked):
        x, y = (origin + cell * np.array([j, i])).tolist()
        outline = (x, y, x + cell, y + cell)
        ImageDraw.Draw(image).rectangle(outline, outline=ACCENT, width=max(4, cell // 11))
    return image


@lru_cache(maxsize=256)
def _draw_cell(text: str, shade: int, unset: bool, side: int, font_size: int) -> Image.Image:
    """Text is slow to draw, and the same few cells come up again and again."""
    image = Image.new("L", (side + 1, side + 1), shade)
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 0, side, side), outline=128)
    if unset:  # tell a pixel that has no value from a white one
        pen.line((0, side, side, 0), fill=200, width=2)
    pen.text((side / 2, side / 2), text, 255 * (shade < 120), font(font_size), anchor="mm")
    return image
