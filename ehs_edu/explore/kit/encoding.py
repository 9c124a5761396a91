"""Quick PNG. Never JPEG, whose artifacts would pass for those that the lessons are about.

For gray or RGB, Pillow tries several predictive filters on every row, and that would be most of
an update's time. It skips them for an image with a palette.
"""

from functools import cache
from io import BytesIO
from itertools import product

import numpy as np
from PIL import Image, ImageColor

from .style import ACCENT, GUIDE, LIGHT, RESULT, SOURCE

_GRAYS = np.arange(256, dtype=np.uint8).repeat(3).tobytes()


def photo_png(image: Image.Image) -> bytes:
    """Lossless. A photograph hardly compresses, so no time is spent trying."""
    if image.mode == "L":
        image = image.copy()
        image.putpalette(_GRAYS)
    return encode_png(image, compress_level=0)


def drawing_png(image: Image.Image) -> bytes:
    """An RGB drawing, rounded to the course's colors and their tints."""
    return encode_png(image.quantize(palette=_palette(), dither=Image.Dither.NONE), 1)


@cache
def _palette() -> Image.Image:
    colors = (SOURCE, LIGHT, RESULT, ACCENT, GUIDE, "black")
    inks = np.array([ImageColor.getrgb(color) for color in colors])
    # Pillow matches colors coarsely, and would take a paler tint than these for white.
    tints = 255 + np.linspace(0.12, 1, 21)[:, None, None] * (inks - 255)  # for smooth edges
    others = list(product([0, 64, 128, 192, 255], repeat=3))
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.vstack([others, *tints]).round().astype(np.uint8).tobytes())
    return palette


def encode_png(image: Image.Image, compress_level: int = 6) -> bytes:
    file = BytesIO()
    image.save(file, "PNG", compress_level=compress_level)
    return file.getvalue()
