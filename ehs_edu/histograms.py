"""Counting the pixels of each level."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.checks import MAX_LEVELS, as_gray, as_level_count
from ._arrays.masks import selected
from ._arrays.scale import is_integer_valued
from ._arrays.types import Array, Counts
from ._speed.few_values import as_ranks
from ._speed.threads import sort_in_halves


def histogram(
    image: ArrayLike, *, levels: int | None = None, mask: ArrayLike | None = None
) -> Counts:
    """Count the pixels at each level.

    Parameters
    ----------
    image
        A series, image or volume. Integers are counted as they are, in any type, and must lie from
        0 to ``levels - 1``. Fractions must lie in 0..1, which is stretched over the levels.
    levels
        By default 65,536 for 16-bit types and for integers above 255, else 256.
    mask
        True where pixels are counted.

    Returns
    -------
    numpy.ndarray
        ``h[k]`` is the number of pixels at level k.

    See Also
    --------
    histogram_error : How far a histogram is from its target.

    Examples
    --------
    >>> histogram([[0, 1, 1], [1, 3, 3]], levels=4).tolist()
    [1, 3, 0, 2]
    """
    pixels = selected(*as_gray(image, mask))
    q = level_count(pixels, levels)
    return np.bincount(_bar_indices(pixels, q), minlength=q)


def tally(samples: Array) -> tuple[Array, Counts]:
    """As ``np.unique_counts``, but quicker: the distinct values, rising, and the count of each.

    >>> [each.tolist() for each in tally(np.array([0.5, -3, 0.5]))]
    [[-3.0, 0.5], [1, 2]]
    """
    if samples.dtype in (np.uint8, np.uint16):  # counting is quicker than sorting
        h = np.bincount(samples)
        return np.flatnonzero(h).astype(samples.dtype), h[h > 0]
    if ranked := as_ranks(samples):
        return ranked[0], np.bincount(ranked[1])
    x = samples.copy()
    sort_in_halves(x)
    first = np.flatnonzero(np.concatenate([[True], x[1:] != x[:-1], [True]]))
    return x[first[:-1]], np.diff(first)


def scaled_counts(weights: Array, n: int) -> Counts:
    """Integer counts that add up to ``n``, by rounding the running sum of checked weights."""
    if weights.dtype.kind == "i" and weights.sum() == n:
        return weights
    running = np.cumsum(weights, dtype=np.float64)
    # In a browser intp has 32 bits, and np.repeat takes nothing wider.
    integer = np.intp if n <= np.iinfo(np.intp).max else np.int64
    return np.diff(np.round(n * running / running[-1]), prepend=0).astype(integer)


def level_count(z: Array, levels: int | None = None) -> int:
    """The number of bars, q: ``levels`` if given, else enough for the type and each integer."""
    if levels is not None:
        return as_level_count(levels)
    sixteen_bit = z.dtype.kind in "iu" and z.dtype.itemsize == 2
    return MAX_LEVELS if sixteen_bit or (z.max() > 255 and is_integer_valued(z)) else 256


def level_type(q: int) -> type[np.unsignedinteger]:
    """The smallest type that holds q levels."""
    return np.uint8 if q <= 256 else np.uint16


def _bar_indices(pixels: Array, q: int) -> Array:
    """The bar of the histogram that each pixel belongs to."""
    low, high = pixels.min().item(), pixels.max().item()
    if is_integer_valued(pixels):
        if low >= 0 and high < q:
            return pixels.astype(level_type(q), copy=False)
    elif low >= 0 and high <= 1:
        return np.round(pixels.astype(np.float64) * (q - 1)).astype(level_type(q))
    raise ValueError(
        f"A histogram counts the integers 0 to {q - 1}, or fractions from 0 to 1, but these "
        f"pixels run from {low:g} to {high:g}. To give them to another image as they are, use "
        "ehs.match(other, image). To count them, pass levels=, round or shift them, or use "
        "np.histogram(np.float64(image), 256)[0]."
    )
