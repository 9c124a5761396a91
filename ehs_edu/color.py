"""Color: specify the intensity exactly, and keep each pixel's hue (lesson 8).

References
----------
D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, section V-A.

M. Nikolova and G. Steidl, "Fast hue and range preserving histogram specification: theory and
new algorithms for color image enhancement",
IEEE Transactions on Image Processing 23(9), 2014.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import exact
from ._arrays.checks import as_numbers, as_weights, combined_mask, require_finite
from ._arrays.masks import as_masked_array, masked_like, put_back, selected
from ._arrays.scale import is_integer_valued, white
from ._arrays.shapes import RGB_LAST, as_one_channel
from ._arrays.types import Array, Floats, Levels, Mask, Ordering

__all__ = ["hue", "hue_shift", "intensity", "specify"]

_BLOCK = 16_384  # pixels recolored at a time, so that a large photograph is never held as floats


def specify(
    image: ArrayLike,
    target: ArrayLike,
    *,
    ordering: Ordering = "variational",
    mask: ArrayLike | None = None,
    seed: int = 0,
) -> Levels:
    """Give the :func:`intensity` of an RGB image exactly the histogram ``target``.

    Each pixel keeps its hue, apart from rounding. It keeps its saturation too, unless that would
    push a channel past white: then it is made just pale enough to fit.

    Parameters
    ----------
    image
        Shape (rows, columns, 3), or a stack of such, with 0 for black and any scale for white.
        It is not changed.
    target
        One weight or count for each output level. To match a picture, pass the histogram of
        its :func:`intensity`.
    ordering
        How pixels of one gray level are told apart, by name or as a function: see
        :mod:`ehs_edu.orderings`. It sees the gray image ``R + G + B``.
    mask
        True at the pixels to use. The others keep their values, which influence nothing.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        Channels from 0 to ``len(target) - 1``: ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    ehs_edu.match : Matches channel by channel, which changes hues.

    Examples
    --------
    >>> specify([[[30, 20, 10], [90, 60, 30]]], np.bincount([40, 200], minlength=256)).tolist()
    [[[60, 40, 20], [255, 200, 145]]]
    """
    rgb, inside = _as_color(image, mask)
    top = as_weights(target).size - 1
    # R + G + B orders the pixels as I does, but is not rounded, so fewer of them tie.
    total = as_one_channel(_channel_sum(rgb))
    new = exact.specify(total, target, ordering=ordering, mask=inside, seed=seed)
    colors = rgb.reshape(-1, 3) if inside is None else rgb[inside]
    levels = selected(new.reshape(rgb.shape[:-1]), inside)
    result = np.empty(colors.shape, np.min_scalar_type(top))
    for start in range(0, levels.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        c, I_new = colors[block].T.astype(np.float64, order="C"), levels[block].astype(np.float64)
        result[block] = _rounded(_recolored(c, I_new, top), I_new).T
    return put_back(result, image, rgb, inside)


def intensity(image: ArrayLike) -> Array:
    """The gray image ``I = (R + G + B) / 3``, whose histogram :func:`specify` makes exact.

    It keeps the image's type. It is rounded, unless the image holds fractions or has white at 1.

    Parameters
    ----------
    image
        Shape (rows, columns, 3), or a stack of such.

    Returns
    -------
    numpy.ndarray
        In the image's shape, without the last axis.

    See Also
    --------
    hue : What :func:`specify` keeps.

    Examples
    --------
    >>> intensity([[[255, 0, 0], [10, 20, 32]]]).tolist()
    [[85, 21]]
    """
    rgb, inside = _as_color(image)
    total = _channel_sum(rgb)
    if total.dtype.kind == "u":
        total += 1  # (sum + 1) // 3 rounds to the nearest level without any floats
        total //= 3
    else:
        values = selected(rgb, inside)
        are_levels = is_integer_valued(values) and white(values) > 1
        total = np.round(total / 3) if are_levels else total / 3
    gray = total.astype(rgb.dtype)
    return gray if inside is None else masked_like(gray, image, ~inside)


def hue(image: ArrayLike) -> Floats:
    """Each pixel's angle around the gray axis, in degrees: 0 is red, 120 green and 240 blue.

    A gray pixel has no hue, and gets NaN. So does a masked one.

    Parameters
    ----------
    image
        Shape (rows, columns, 3), or a stack of such.

    Returns
    -------
    numpy.ndarray
        Angles from 0 up to 360, in the image's shape without the last axis.

    See Also
    --------
    hue_shift : Compares the hues of two images.

    Examples
    --------
    >>> hue([[[9, 0, 0], [9, 9, 0], [5, 5, 7], [4, 4, 4]]]).round().tolist()
    [[0.0, 60.0, 240.0, nan]]
    """
    rgb, inside = _as_color(image)
    R, G, B = np.moveaxis(rgb, -1, 0).astype(np.float64)
    angle = np.degrees(np.arctan2(np.sqrt(3) * (G - B), 2 * R - G - B)) % 360
    angle[(R == G) & (G == B)] = np.nan
    return angle if inside is None else np.where(inside, angle, np.nan)


def hue_shift(a: ArrayLike, b: ArrayLike) -> float:
    """The mean angle in degrees between the hues of two images, where both have one; else 0.

    Parameters
    ----------
    a, b
        RGB images of one shape.

    Returns
    -------
    float
        From 0 to 180 degrees.

    See Also
    --------
    hue : The hue of each pixel.

    Examples
    --------
    >>> round(hue_shift([[[9, 0, 0], [1, 1, 1]]], [[[9, 0, 9], [0, 5, 0]]]))
    60
    """
    first, second = hue(a), hue(b)
    if first.shape != second.shape:
        raise ValueError(f"The images must have one size, not {first.shape} and {second.shape}.")
    turn = (second - first)[~np.isnan(first + second)]
    return float(np.abs((turn + 180) % 360 - 180).mean()) if turn.size else 0.0


def _recolored(c: Floats, I_new: Floats, top: int) -> Floats:
    """c′ = I′ + a (c - I), for colors c given as three rows. Any a > 0 keeps the hue."""
    I = c.mean(axis=0)
    above = c.max(axis=0) - I
    # a = I′ / I scales the color, and keeps it above black. A smaller a may be needed for white.
    a = np.minimum(_ratio(I_new, I), _ratio(top - I_new, above))
    return I_new + a * (c - I)


def _ratio(a: Floats, b: Floats) -> Floats:
    """a / b. Only a gray pixel has b = 0, and it stays gray whatever this returns."""
    return np.divide(a, b, out=np.zeros_like(a), where=b > 1e-300)


def _rounded(c: Floats, I_new: Floats) -> Floats:
    """Integer channels that still add up to 3 I′. None moves by more than 2/3 of a level."""
    rounded = np.round(c)
    excess = rounded.sum(axis=0) - 3 * I_new  # -1, 0 or 1
    # The channel that was rounded furthest in the direction of the excess gives it back.
    furthest = np.argmax(excess * (rounded - c), axis=0)
    rounded[furthest, np.arange(excess.size)] -= excess
    return rounded


def _channel_sum(rgb: Array) -> Array:
    """R + G + B, in the smallest type that cannot overflow."""
    small = rgb.dtype.kind in "iu" and (rgb.dtype.itemsize <= 4 or rgb.max() < 2**32)
    total = rgb[..., 0].astype(np.min_scalar_type(3 * abs(int(rgb.max())) + 1) if small else float)
    for channel in (1, 2):
        np.add(total, rgb[..., channel], out=total, casting="unsafe")
    return total


def _as_color(image: ArrayLike, mask: ArrayLike | None = None) -> tuple[Array, Mask | None]:
    """An RGB image, and its mask. One masked channel leaves a pixel out."""
    rgb = as_numbers(image, "image", color=True)
    if rgb.ndim < 3 or rgb.shape[-1] != 3:
        raise ValueError(
            f"A color image has shape (rows, columns, 3), but this has shape {rgb.shape}. "
            f"{RGB_LAST} Use ehs.specify for a gray image."
        )
    plane = np.zeros(rgb.shape[:-1], np.uint8)
    if (masked := as_masked_array(image)) is not None:
        plane = np.ma.masked_array(plane, np.ma.getmaskarray(masked).any(axis=-1))
    inside = combined_mask(plane, plane, mask)
    values = rgb if inside is None else rgb[inside]
    require_finite(values, "image", "Leave them out with mask=np.isfinite(image).all(axis=-1).")
    if values.min() < 0:
        raise ValueError(
            f"A channel is negative ({values.min():g}), but hue is measured from black at 0. "
            "Clip the image with np.maximum(image, 0), or shift it."
        )
    return rgb, inside
