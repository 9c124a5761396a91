"""Which value is white: the one rule for the scores, the histograms, the screen and the files.

Black is 0. Three types state their own white: ``bool`` 1, ``uint8`` 255 and ``uint16`` 65,535.
Any other type says nothing, since arithmetic on a picture gives floats or signed integers.
Its values decide, among the same three whites, and only floats can have the white 1.
"""

import numpy as np

from .types import Array, Levels

_STATED = {np.dtype(bool): 1, np.dtype(np.uint8): 255, np.dtype(np.uint16): 65_535}
_OVERSHOOT = 4  # noise pushes a picture past its white, but not this many times as far


def is_integer_valued(z: Array) -> bool:
    """Whether every pixel is an integer, whatever its type."""
    return z.dtype.kind != "f" or bool((z == np.round(z)).all())


def white_of_type(dtype: np.dtype) -> int:
    """White, and opaque, in a file that stores this type."""
    return 1 if dtype.kind in "fb" else int(np.iinfo(dtype).max)


def white(*images: Array) -> int:
    """The value of white in finite images that share a scale: 1, 255 or 65,535.

    >>> white(np.array([0.2, 1.1])), white(np.array([3, 256])), white(np.array([3, 4095]))
    (1, 255, 65535)
    """
    return max(_STATED.get(z.dtype) or _white_of_values(z) for z in _telling(images))


def scale_in_doubt(*images: Array) -> bool:
    """Whether :func:`white` is only a guess: the images disagree, or fit no usual scale."""
    telling = _telling(images)
    stated = {_STATED[z.dtype] for z in telling if z.dtype in _STATED}
    if all(z.dtype in _STATED for z in telling):
        return len(stated) > 1
    disagree = len(stated) > 1 or len({_white_of_values(z) for z in telling}) > 1
    return disagree or not (stated or any(fits(z, white(z)) for z in telling))


def fits(z: Array, white: int) -> bool:
    """Whether ``z`` looks like a picture from 0 to ``white``, perhaps with noise on it."""
    low, high = float(z.min()), float(z.max())
    # Such as 12-bit data in 16 bits. Small integers are the examples that one works by hand.
    nearly_black = high <= (white + 1) / 16 and white > (255 if is_integer_valued(z) else 1)
    return -high / 2 <= low and high <= 1.5 * white and not nearly_black


def display_range(z: Array) -> tuple[float, float]:
    """The values to draw as black and white. What fits no usual scale is stretched."""
    low, high = float(z.min()), float(z.max())
    top = white(z)
    return (0, top) if fits(z, top) or low == high else (low, high)


def eight_bit(z: Array) -> tuple[Levels, str]:
    """Finite pixels as the levels 0 to 255, and a note if they had to be rescaled."""
    low, high = display_range(z)
    if (low, high) == (0, 255):
        return np.round(z).clip(0, 255).astype(np.uint8), ""
    scaled = (z.astype(float) - low) / (high - low) * 255
    note = f"Values {low:g} to {high:g} are scaled to 256 levels."
    return np.round(scaled).clip(0, 255).astype(np.uint8), note


def _white_of_values(z: Array) -> int:
    high = float(z.max())
    if z.dtype.kind in "fb" and high <= (1 if is_integer_valued(z) else _OVERSHOOT):
        return 1
    return 255 if high <= _OVERSHOOT * 255 else 65_535


def _telling(images: tuple[Array, ...]) -> list[Array]:
    """The images that tell something of the scale. An array of zeros is black on every scale."""
    return [z for z in images if z.dtype in _STATED or z.any()] or list(images)
