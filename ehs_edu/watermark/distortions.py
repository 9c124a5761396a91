"""Synthetic damage: a shadow (lesson 8), and the edits that a watermark meets (lesson 9)."""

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
        Whole numbers from 0 to 255.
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
    y = _blurred(_cropped(_rotated(z.astype(np.uint8), as_real(angle, "angle")), crop), blur)
    y = _noisy(y, noise, as_integer(seed, "seed", 0))
    return y if quality is None else _compressed(y, as_integer(quality, "quality", 1, 100))


def shaded(z: Levels, shadow: float) -> Levels:
    """``z`` under a light that fades smoothly, by the share ``shadow``, toward the left edge."""
    t = np.linspace(1, 0, z.shape[1])
    return np.round(z * (1 - shadow * t * t * (3 - 2 * t))).astype(np.uint8)


def _rotated(z: Levels, angle: float) -> Levels:
    # In floats: on 8-bit pixels Pillow rounds down, which would darken by half a level.
    picture = Image.fromarray(z.astype(np.float32))
    turned = np.array(picture.rotate(angle, Image.Resampling.BILINEAR, expand=True))
    return turned.round().astype(np.uint8)


def _cropped(z: Levels, share: float) -> Levels:
    top, left = (int(side * (1 - np.sqrt(1 - share)) / 2) for side in z.shape)
    return z[top : z.shape[0] - top, left : z.shape[1] - left]


def _blurred(z: Levels, std: float) -> Levels:
    return np.array(Image.fromarray(z).filter(ImageFilter.GaussianBlur(std))) if std else z


def _noisy(z: Levels, std: float, seed: int) -> Levels:
    if std == 0:
        return z
    return np.random.default_rng(seed).normal(z, std).round().clip(0, 255).astype(np.uint8)


def _compressed(z: Levels, quality: int) -> Levels:
    file = BytesIO()
    Image.fromarray(z).save(file, "JPEG", quality=quality)
    with Image.open(file) as picture:
        return np.array(picture)
