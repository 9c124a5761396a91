"""From a panel to its pixels."""

from io import BytesIO

import numpy as np
from PIL import Image, ImageDraw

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
        """Always PNG, since JPEG's artifacts would pass for those that the lessons are about."""
        image, file = self.draw(panel), BytesIO()
        if isinstance(panel, Picture):  # a photograph hardly compresses, so do not try
            image.save(file, "PNG", compress_level=0)
        else:  # a drawing has few colors, and a palette makes it several times faster to encode
            image.quantize(method=Image.Quantize.FASTOCTREE).save(file, "PNG", compress_level=1)
        return file.getvalue()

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
    letters = font(min(int(cell * 0.42), int(cell * 1.35 / max(1, *map(len, labels.flat)))))
    origin = (np.array(size) - cell * np.array([columns, rows])) // 2

    image = Image.new("RGB", size, "white")
    pen = ImageDraw.Draw(image)
    for (i, j), shade in np.ndenumerate(shades):
        x, y = (origin + cell * np.array([j, i])).tolist()
        pen.rectangle((x, y, x + cell, y + cell), fill=(int(shade),) * 3, outline="gray")
        ink = "white" if shade < 120 else "black"
        pen.text((x + cell / 2, y + cell / 2), str(labels[i, j]), ink, letters, anchor="mm")
        if marked[i, j]:
            pen.rectangle((x, y, x + cell, y + cell), outline=ACCENT, width=max(3, cell // 11))
    return image
