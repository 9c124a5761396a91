"""Color: specify the intensity exactly, and keep each pixel's hue (lesson 8).

References
----------
D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, section V-A.

M. Nikolova and G. Steidl, "Fast hue and range preserving histogram specification: theory and
new algorithms for color image enhancement",
IEEE Transactions on Image Processing 23(9), 2014.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import exact
from ._arrays.checks import as_numbers, as_weights, check_target, require_finite, taking_part
from ._arrays.masks import masked_like, put_back, selected
from ._arrays.scale import is_integer_valued
from ._arrays.shapes import as_one_channel, rgb_of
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
    ordering, mask, seed
        As in :func:`ehs_edu.specify`. The ordering sees the gray image ``R + G + B``.

    Returns
    -------
    numpy.ndarray
        Channels from 0 to ``len(target) - 1``: ``uint8`` for up to 256 levels, else ``uint16``.

    Examples
    --------
    >>> specify([[[30, 20, 10], [90, 60, 30]]], np.bincount([40, 200], minlength=256)).tolist()
    [[[60, 40, 20], [255, 200, 145]]]
    """
    check_target(image, target)
    rgb, inside = _as_color(image, mask)
    white = as_weights(target).size - 1
    # R + G + B orders the pixels as I does, but is not rounded, so fewer of them tie.
    total = as_one_channel(_channel_sum(rgb))
    new = exact.specify(total, target, ordering=ordering, mask=inside, seed=seed)
    colors = rgb.reshape(-1, 3) if inside is None else rgb[inside]
    levels = selected(new.reshape(rgb.shape[:-1]), inside)
    result = np.empty(colors.shape, np.min_scalar_type(white))
    for start in range(0, levels.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        c, I_new = colors[block].T.astype(np.float64, order="C"), levels[block].astype(np.float64)
        result[block] = _rounded(_recolored(c, I_new, white), I_new).T
    return put_back(result, image, rgb, inside)


def intensity(image: ArrayLike) -> Array:
    """The gray image ``I = (R + G + B) / 3``, whose histogram :func:`specify` makes exact.

    It is rounded to whole levels, unless the image itself holds fractions, and keeps its type.

    >>> intensity([[[255, 0, 0], [10, 20, 32]]]).tolist()
    [[85, 21]]
    """
    rgb, inside = _as_color(image)
    total = _channel_sum(rgb)
    if total.dtype.kind == "u":
        total += 1  # (sum + 1) // 3 rounds to the nearest level without any floats
        total //= 3
    else:
        total = np.round(total / 3) if is_integer_valued(selected(rgb, inside)) else total / 3
    gray = total.astype(rgb.dtype)
    return gray if inside is None else masked_like(gray, image, ~inside)


def hue(image: ArrayLike) -> Floats:
    """Each pixel's angle around the gray axis, in degrees: 0 is red, 120 green and 240 blue.

    A gray pixel has no hue, and gets NaN. So does a masked one.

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

    >>> round(hue_shift([[[9, 0, 0], [1, 1, 1]]], [[[9, 0, 9], [0, 5, 0]]]))
    60
    """
    first, second = hue(a), hue(b)
    if first.shape != second.shape:
        raise ValueError(f"The images must have one size, not {first.shape} and {second.shape}.")
    turn = (second - first)[~np.isnan(first + second)]
    return float(np.abs((turn + 180) % 360 - 180).mean()) if turn.size else 0.0


def _recolored(c: Floats, I_new: Floats, white: int) -> Floats:
    """c′ = I′ + a (c - I), for colors c given as three rows. Any a > 0 keeps the hue."""
    I = c.mean(axis=0)
    above = c.max(axis=0) - I
    # a = I′ / I scales the color, and keeps it above black. A smaller a may be needed for white.
    a = np.minimum(_ratio(I_new, I), _ratio(white - I_new, above))
    return I_new + a * (c - I)


def _ratio(a: Floats, b: Floats) -> Floats:
    """a / b. Only a gray pixel has b = 0, and it stays gray whatever this returns."""
    return np.divide(a, b, out=np.zeros_like(a), where=b > 1e-300)


def _rounded(c: Floats, I_new: Floats) -> Floats:
    """Whole channels that still add up to 3 I′. None moves by more than 2/3 of a level."""
    whole = np.round(c)
    excess = whole.sum(axis=0) - 3 * I_new  # -1, 0 or 1
    # The channel that was rounded furthest in the direction of the excess gives it back.
    furthest = np.argmax(excess * (whole - c), axis=0)
    whole[furthest, np.arange(excess.size)] -= excess
    return whole


def _channel_sum(rgb: Array) -> Array:
    """R + G + B, in the smallest type that cannot overflow."""
    small = rgb.dtype.kind in "iu" and (rgb.dtype.itemsize <= 4 or rgb.max() < 2**32)
    total = rgb[..., 0].astype(np.min_scalar_type(3 * abs(int(rgb.max())) + 1) if small else float)
    for channel in (1, 2):
        np.add(total, rgb[..., channel], out=total, casting="unsafe")
    return total


def _as_color(image: ArrayLike, mask: ArrayLike | None = None) -> tuple[Array, Mask | None]:
    """An RGB image, and where its pixels take part. One masked channel leaves a pixel out."""
    rgb = as_numbers(image, "image", color=True)
    if rgb.ndim < 3 or rgb.shape[-1] != 3:
        colors = rgb_of("image", rgb)
        alpha = ", which leaves out alpha or a fourth band" * (":3" in (colors or ""))
        advice = f"Pass {colors}{alpha}." if colors else "Use ehs.specify for a gray image."
        raise ValueError(
            f"A color image has shape (rows, columns, 3), but this has shape {rgb.shape}. {advice}"
        )
    plane = np.zeros(rgb.shape[:-1], np.uint8)
    if np.ma.isMaskedArray(image):
        plane = np.ma.masked_array(plane, np.ma.getmaskarray(image).any(axis=-1))
    inside = taking_part(plane, plane, mask)
    values = rgb if inside is None else rgb[inside]
    require_finite(values, "image", "Leave them out with mask=np.isfinite(image).all(axis=-1).")
    if values.min() < 0:
        raise ValueError(
            f"A channel is negative ({values.min():g}), but hue is measured from black at 0. "
            "Clip the image with np.maximum(image, 0), or shift it."
        )
    return rgb, inside
