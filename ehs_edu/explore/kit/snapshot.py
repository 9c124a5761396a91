"""An explorer as one picture, for readers who have no kernel."""

from collections.abc import Sequence
from textwrap import wrap

from PIL import Image, ImageDraw, ImageOps

from .drawing import Painter
from .encoding import encode_png
from .panels import View
from .style import GAP, WIDTH, font

_LINE = 20


def snapshot(view: View, painters: Sequence[Sequence[Painter]], settings: str) -> bytes:
    """A PNG of the controls' settings, the panels under their titles, and the readout."""
    above, below = wrap(settings, 124), wrap(view.readout, 118)
    panel_heights = sum(row[0].size[1] + _LINE + GAP for row in painters)
    page = Image.new("RGB", (WIDTH, _LINE * len(above + below) + panel_heights + 2 * GAP), "white")
    pen = ImageDraw.Draw(page)
    y = _write(pen, above, GAP, "#555555", 12)
    for panels, row in zip(view.rows, painters, strict=True):
        for column, (panel, painter) in enumerate(zip(panels, row, strict=True)):
            (width, height), square = painter.size, painter.magnifies(panel)
            x = column * (width + GAP)
            pen.text((x + width / 2, y + 2), panel.title, "black", font(13), anchor="ma")
            method = Image.Resampling.NEAREST if square else Image.Resampling.LANCZOS
            image = ImageOps.contain(_thicken(painter.draw(panel)), painter.size, method)
            left, top = (width - image.width) // 2, (height - image.height) // 2
            page.paste(image, (x + left, y + _LINE + top))
        y += row[0].size[1] + _LINE + GAP
    _write(pen, below, y, "black", 13)
    return encode_png(page)


def _write(pen: ImageDraw.ImageDraw, lines: list[str], y: int, color: str, size: int) -> int:
    for index, line in enumerate(lines):
        pen.text((GAP, y + index * _LINE), line, color, font(size))
    return y + _LINE * len(lines)


def _thicken(image: Image.Image) -> Image.Image:
    """Stretch a very thin image, which would otherwise be scaled down to nothing."""
    least = max(image.size) // 50 + 1
    size = max(image.width, least), max(image.height, least)
    return image.convert("RGB").resize(size, Image.Resampling.NEAREST)
