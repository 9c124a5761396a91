"""Reading a picture file."""

from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image

from .._types import Array


def load_image(source: Any, *, color: bool = False) -> Array:
    """Read an 8-bit picture from a path, bytes or an open file."""
    with Image.open(BytesIO(source) if isinstance(source, bytes) else source) as picture:
        return np.array(picture.convert("RGB" if color else "L"))
