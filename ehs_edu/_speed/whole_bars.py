"""A speed trick that every ordering shares: sort only the pixels that lie near a cut.

The order matters only where the line of pixels is cut. So slice each bar of the histogram into
thin bars, by the first tie-breaking key. A thin bar that no cut crosses moves whole, as in a
point transform, which takes a count and a table but no sort. What remains is a much smaller
problem of the same kind.
"""

import numpy as np

from .._arrays.types import Array, Counts, Indices
from .few_values import as_ranks

_WORTH_IT = 4096  # fewer pixels than this are simply sorted
_SLICES = 1024  # enough to give each sum of four 8-bit pixels a slice of its own
_BLOCK = 32_768  # this many floats stay in the cache


def move_whole_bars(
    keys: list[Array], g: Counts, values: Array
) -> tuple[Array, Indices | slice, Counts]:
    """The levels that need no sort, the pixels that are still open, and the counts left for them.

    ``keys`` are flat, with the gray level first. Level l is written as ``values[l]``.
    """
    bar = _thin_bars(keys) if g.size <= keys[0].size / 2 else None  # or cuts are everywhere
    if bar is not None:
        heights = np.bincount(bar)
        ends, cuts = np.cumsum(heights), np.cumsum(g)
        # The levels of each bar's first and last pixel. They differ where a cut crosses the bar.
        first = np.searchsorted(cuts, ends - heights, side="right")
        crossed = first < np.searchsorted(cuts, ends - 1, side="right")
        if heights[crossed].sum() <= bar.size / 2:
            moved = np.bincount(first, heights * ~crossed, minlength=g.size).astype(np.int64)
            y = values.take(first, mode="clip").take(bar)
            return y, np.flatnonzero(crossed.take(bar)), g - moved
    return np.empty(keys[0].size, values.dtype), slice(None), g


def _thin_bars(keys: list[Array]) -> Indices | None:
    """The number of each pixel's thin bar, darkest first; ``None`` if slicing will not pay."""
    z = keys[0]
    level = ranked[1] if (ranked := as_ranks(z)) else z
    if z.size < _WORTH_IT or level.dtype.kind == "f":
        return None
    low, high = int(level.min()), int(level.max())
    # A key that is the same everywhere decides nothing. Position is always the last key.
    key = next((key for key in keys[1:] if key.min() < key.max()), None)
    # Slices by position are evenly filled, so few will do. The table must stay small.
    slices = min(128 if key is None else _SLICES, z.size // 8 // (high - low + 1))
    if slices == 0 or max(-low, high) >= 2**31:
        return None
    bar = np.subtract(level, low, dtype=np.intp)
    bar *= slices
    bar += _position_slices(z.size, slices) if key is None else _key_slices(key, z, slices)
    return bar


def _position_slices(n: int, slices: int) -> Array:
    return np.repeat(np.arange(slices, dtype=np.uint16), n // slices + 1)[:n]


def _key_slices(key: Array, z: Array, slices: int) -> Array:
    """Which of ``slices`` equal parts of its range each key lies in.

    Rounding here, or a range misjudged from the sample, is harmless: it can put more keys in
    one slice, but never reverse two.
    """
    sliced = np.empty(key.size, np.uint16)
    with np.errstate(all="ignore"):  # keys near the largest floats end up in the outer slices
        sample = key[::97].astype(np.float64)
        # A key that follows the gray level, as u does, is sliced by its distance from it.
        if follows := np.ptp(sample - z[::97]) < np.ptp(sample) / 4:
            sample -= z[::97]
        low, span = sample.min(), np.ptp(sample)
        scale = (slices - 1) / span if 1e-300 < span < np.inf else 1
        for start in range(0, key.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            t = np.subtract(key[block], z[block] if follows else 0, dtype=np.float64)
            sliced[block] = ((t - low) * scale).clip(0, slices - 1)
    return sliced
