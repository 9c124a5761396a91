"""How far apart two images, or two histograms, are."""

from __future__ import annotations

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import targets
from ._arrays.checks import as_array, as_counts, as_level_count, require_finite
from ._arrays.masks import as_masked_array
from ._arrays.scale import scale_in_doubt, white
from ._arrays.types import Array, Counts

_BLOCK = 2**18  # values compared at a time, so that a large photograph is never held as floats


def mse(a: ArrayLike, b: ArrayLike) -> float:
    """The mean squared error between two images.

    Parameters
    ----------
    a, b
        Images of one shape, gray or color. Pixels that either has masked are left out.

    Returns
    -------
    float
        The mean of (a - b)², in the images' own units.

    See Also
    --------
    psnr : The same in decibels.

    Examples
    --------
    >>> mse([[0, 0]], [[1, 3]])
    5.0
    """
    return _mean_square(*_paired(a, b))


def psnr(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> float:
    """The peak signal-to-noise ratio in decibels: higher is closer.

    Parameters
    ----------
    a, b
        Images of one shape, gray or color. Pixels that either has masked are left out.
    levels
        White is ``levels - 1``. By default it is 255 for ``uint8``, 65,535 for ``uint16`` and 1 for
        ``bool``. For other types the values decide among these three, so floats from 0 to 1 have
        white 1, and noise past white changes nothing. A warning says when that is in doubt.

    Returns
    -------
    float
        10 log10(white² / MSE). Equal images give ``inf``.

    See Also
    --------
    mse : The error itself.
    ehs_edu.ssim.index : A score of structure.

    Examples
    --------
    >>> round(psnr([[10, 20]], [[11, 19]]), 2)
    48.13
    """
    first, second = _paired(a, b)
    return decibels(_mean_square(first, second), peak(first, second, levels) + 1)


def error_rate(a: ArrayLike, b: ArrayLike) -> float:
    """The share of pixel values that differ.

    Parameters
    ----------
    a, b
        Images of one shape, gray or color. Pixels that either has masked are left out.

    Returns
    -------
    float
        From 0 to 1, however large the differences are.

    See Also
    --------
    mse : Weighs each difference by its size.

    Examples
    --------
    >>> error_rate([[1, 2, 3, 4]], [[1, 2, 3, 9]])
    0.25
    """
    first, second = _paired(a, b)
    return float(np.mean(first != second))


def histogram_error(histogram: ArrayLike, target: ArrayLike) -> int:
    """``sum |h - g|``, with the target scaled to the same number of pixels. Exact means 0.

    Parameters
    ----------
    histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    target
        One weight or count for each of the same levels.

    Returns
    -------
    int
        Twice the number of pixels that stand at a wrong level.

    See Also
    --------
    ehs_edu.point.error_floor : What no point transform can get below.

    Examples
    --------
    >>> histogram_error([4, 0], [1, 1])
    4
    """
    h = as_counts(histogram)
    g = targets.counts(target, int(h.sum()))
    if h.size != g.size:
        raise ValueError(
            f"The histogram has {h.size} levels and the target {g.size}. "
            f"Count with ehs.histogram(image, levels={g.size})."
        )
    return count_error(h, g)


def count_error(h: Counts, g: Counts) -> int:
    """:func:`histogram_error`, for checked counts of any number of bars."""
    return int(np.abs(h - g).sum())


def peak(a: Array, b: Array, levels: int | None) -> int:
    """The white that two images are scored against, with a warning if it is only a guess."""
    if levels is not None:
        return max(as_level_count(levels) - 1, 1)
    if scale_in_doubt(a, b):
        first, second = (f"{z.dtype} from {z.min():g} to {z.max():g}" for z in (a, b))
        warnings.warn(
            f"It is not clear which value is white in {first} and {second}, so {white(a, b):,} is "
            "used. Put both images on one scale, and pass levels=, which is white + 1.",
            stacklevel=3,
        )
    return white(a, b)


def decibels(mean_squared_error: float, q: int) -> float:
    """PSNR = 10 log10((q - 1)² / MSE)."""
    if mean_squared_error == 0:
        return math.inf
    return 20 * math.log10(max(q - 1, 1)) - 10 * math.log10(mean_squared_error)


def _mean_square(a: Array, b: Array) -> float:
    total = 0.0
    for start in range(0, a.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        difference = np.subtract(a[block], b[block], dtype=float)  # unsigned types would wrap
        total += float(np.square(difference).sum())
    return total / a.size


def _paired(a: ArrayLike, b: ArrayLike) -> tuple[Array, Array]:
    """The values of two images of one shape, without those that either has masked."""
    first, second = as_array(a, "image"), as_array(b, "image")
    if first.shape != second.shape:
        raise ValueError(f"The images must have one shape, not {first.shape} and {second.shape}.")
    masks = [np.ma.getmaskarray(z) for z in map(as_masked_array, (a, b)) if z is not None]
    if masks:
        in_both = ~np.any(masks, axis=0)
        first, second = first[in_both], second[in_both]
    if first.size == 0:
        raise ValueError("There are no pixels to compare: the images are empty or fully masked.")
    for values in (first, second):
        require_finite(values, "image", "Mask them with np.ma.masked_invalid(image).")
    return first.ravel(), second.ravel()
