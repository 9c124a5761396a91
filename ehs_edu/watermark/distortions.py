"""The everyday edits that a watermark meets."""

from __future__ import annotations

from io import BytesIO

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageFilter

from .._arrays.checks import as_image, as_integer, as_real
from .._arrays.scale import is_integer_valued
from .._arrays.types import Levels


def distort(
    image: ArrayLike,
    *,
    angle: float = 0,
    crop: float = 0,
    blur: float = 0,
    noise: float = 0,
    quality: int | None = None,
    seed: int = 0,
) -> Levels:
    """An 8-bit gray image after some everyday edits, made in the order of the parameters.

    Parameters
    ----------
    image
        Integers from 0 to 255. It is not changed.
    angle
        Degrees of rotation, with bilinear interpolation. The frame grows, with black corners.
    crop
        The share of the area to cut away, from 0 to below 1. The center is kept.
    blur
        The standard deviation of a Gaussian blur, in pixels.
    noise
        The standard deviation of added Gaussian noise, in levels.
    quality
        Of JPEG compression, from 1 to 100. ``None`` does not compress.
    seed
        Picks the noise.

    Returns
    -------
    numpy.ndarray
        ``uint8``. Rotating and cropping change its shape.

    See Also
    --------
    detect : Reads what is left of a mark.

    Examples
    --------
    >>> distort([[1, 2], [3, 4]], angle=90).tolist()
    [[2, 4], [1, 3]]
    """
    z = as_image(image)
    if not is_integer_valued(z) or z.min() < 0 or z.max() > 255:
        raise ValueError("These edits need an 8-bit image: whole numbers from 0 to 255.")
    if not 0 <= as_real(crop, "crop") < 1:
        raise ValueError(f"crop is the share to cut away, from 0 to below 1, not {crop}.")
    if min(as_real(blur, "blur"), as_real(noise, "noise")) < 0:
        raise ValueError(f"blur and noise must be 0 or more, not {blur} and {noise}.")

    # In floats: on 8-bit pixels Pillow rounds down, which would darken by half a level.
    picture = Image.fromarray(z.astype(np.float32))
    turned = picture.rotate(as_real(angle, "angle"), Image.Resampling.BILINEAR, expand=True)
    y = np.array(turned).round().astype(np.uint8)

    top, left = (int(side * (1 - np.sqrt(1 - crop)) / 2) for side in y.shape)
    y = y[top : y.shape[0] - top, left : y.shape[1] - left]
    y = np.array(Image.fromarray(y).filter(ImageFilter.GaussianBlur(blur)))

    rng = np.random.default_rng(as_integer(seed, "seed", 0))
    y = rng.normal(y, noise).round().clip(0, 255).astype(np.uint8) if noise else y
    if quality is None:
        return y
    file = BytesIO()
    Image.fromarray(y).save(file, "JPEG", quality=as_integer(quality, "quality", 1, 100))
    return np.array(Image.open(file))
