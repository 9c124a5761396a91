"""Local methods: specification in a sliding window, and CLAHE (lesson 8).

References
----------
D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, section V-A.

K. Zuiderveld, "Contrast limited adaptive histogram equalization", Graphics Gems IV, 1994.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import targets
from ._arrays.checks import as_image, as_integer, as_masked_image, as_real, as_weights
from ._arrays.masks import put_back, selected
from ._arrays.scale import is_integer_valued
from ._arrays.types import Array, Floats, Indices, Levels, Ordering
from .exact import sorted_levels, strict_order
from .histograms import level_type

__all__ = ["clahe", "specify"]

_BAND = 65_536  # this many pixels stay in the cache while every shift of the window visits them


def specify(
    image: ArrayLike,
    target: ArrayLike,
    *,
    window: int = 16,
    ordering: Ordering = "variational",
    mask: ArrayLike | None = None,
    seed: int = 0,
) -> Levels:
    """Give each pixel the level it would get if only its window were specified to ``target``.

    Every pixel has a window of its own, so the histogram of the whole result is not exact.

    Parameters
    ----------
    image
        Any 2-D array or nested list of real numbers. It is not changed.
    target
        One weight or count for each output level.
    window
        The side of the square, which starts ``window // 2`` pixels above and left of its pixel.
        At a border it stops sliding, and stays inside the image. The time grows with its area.
    ordering
        How pixels of one gray level are told apart, by name or as a function: see
        :mod:`ehs_edu.orderings`. The keys are computed once, on the whole image.
    mask
        True at the pixels to use. The others keep their values, which influence nothing.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        In the image's shape: ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    clahe : A quicker local method, with a limit on contrast.

    Examples
    --------
    A peak in the dark and a peak in the light both become white:

    >>> specify([[1, 5, 2, 80, 90, 81]], [1, 1, 1], window=3).tolist()
    [[0, 2, 0, 1, 2, 1]]
    """
    z, inside = as_masked_image(image, mask)
    weights, window = as_weights(target), as_integer(window, "window", 1)
    masked = z if inside is None else np.ma.masked_array(z, ~inside)
    order = strict_order(masked, ordering, seed=seed)
    # One number stands for all of a pixel's keys. Masked pixels come last, so they never count.
    n = order.size
    place = np.full(z.shape, n, np.min_scalar_type(n))
    place.ravel()[order if inside is None else np.flatnonzero(inside)[order]] = np.arange(n)
    # No window needs sorting: its center's rank is the number of pixels that come before it.
    rank = selected(_count_below(place, place, window), inside)
    if inside is None:
        y = _window_levels(weights, min(window, z.shape[0]) * min(window, z.shape[1]))[rank]
    else:
        sizes = _count_below(place, np.full_like(place, n), window)[inside]
        y = _levels_in_uneven_windows(weights, rank, sizes)
    return put_back(y, image, z, inside)


def _window_levels(weights: Floats, n: int) -> Levels:
    """x: the n levels that a window is to hold, darkest first."""
    return sorted_levels(targets.counts(weights, n))


def _levels_in_uneven_windows(weights: Floats, rank: Array, sizes: Array) -> Levels:
    """Beside a mask the windows hold different numbers of pixels, and each number has its own x."""
    y = np.empty(rank.size, level_type(weights.size))
    for n in np.unique(sizes):
        y[sizes == n] = _window_levels(weights, int(n))[rank[sizes == n]]
    return y


def _count_below(values: Array, limits: Array, window: int) -> Array:
    """For each pixel, how many ``values`` in its window are below its own entry of ``limits``.

    The loops run over the positions in a window. Each step serves a whole band of pixels.
    """
    if window >= max(values.shape):  # all pixels share one window
        return np.searchsorted(np.sort(values, axis=None), limits)
    height, width = (min(window, side) for side in values.shape)
    tops, lefts = _starts(values.shape[0], height), _starts(values.shape[1], width)
    count = np.zeros(values.shape, np.min_scalar_type(height * width))
    rows = max(height, _BAND // values.shape[1])
    for start in range(0, values.shape[0], rows):
        band = slice(start, start + rows)
        top = tops[band]
        rows_in_reach = values[top[0] : top[-1] + height]
        for j in range(width):
            shifted = rows_in_reach.take(lefts + j, axis=1)
            for i in range(height):
                count[band] += shifted[top - top[0] + i] < limits[band]
    return count


def _starts(length: int, side: int) -> Indices:
    """Where each pixel's window begins along one axis."""
    return np.clip(np.arange(length) - side // 2, 0, length - side)


def clahe(image: ArrayLike, *, tiles: int | tuple[int, int] = 8, clip_limit: float = 2.0) -> Levels:
    """Contrast-limited adaptive histogram equalization, within one level of OpenCV's.

    Each tile gets the classical equalization map of its clipped histogram, and each pixel a blend
    of the maps of the four nearest tiles. No histogram is met exactly.

    Parameters
    ----------
    image
        A 2-D array of integers from 0 to 255, with no masked pixels. It is not changed.
    tiles
        The number of tiles along each side, from 1 to 256; or a pair (across, down), as in OpenCV.
    clip_limit
        The height at which a tile's bars are clipped, as a multiple of their mean height.
        A lower limit adds less contrast and less noise. As in OpenCV, 0 turns clipping off.

    Returns
    -------
    numpy.ndarray
        ``uint8``, in the image's shape.

    See Also
    --------
    specify : A sliding window, with any target.

    Examples
    --------
    Without a limit, two neighboring levels are torn far apart:

    >>> z = np.tile([100, 101], (32, 16))
    >>> [np.unique(clahe(z, tiles=1, clip_limit=c)).tolist() for c in (0, 2)]
    [[128, 255], [103, 106]]
    """
    z = as_image(image)
    pair = tiles if isinstance(tiles, tuple | list) and len(tiles) == 2 else (tiles, tiles)
    columns, rows = (as_integer(count, "tiles", 1, 256) for count in pair)
    if not is_integer_valued(z) or z.min() < 0 or z.max() > 255:
        raise ValueError(
            "CLAHE needs an 8-bit image of whole numbers from 0 to 255, but this one runs from "
            f"{z.min():g} to {z.max():g}. Scale and round it first."
        )
    if as_real(clip_limit, "clip_limit") < 0:
        raise ValueError(f"clip_limit must be 0 (no clipping) or more, not {clip_limit}.")
    z = z.astype(np.uint8)
    h, (height, width) = _tile_histograms(z, rows, columns)
    # f = round(255 T): the equalization map of lesson 1, for each tile's clipped histogram
    T = _clipped(h, float(clip_limit)).cumsum(axis=-1) / (height * width)
    f = np.round(255 * T).astype(np.uint8)
    y = np.zeros(z.shape, np.float32)
    for i, down in _nearest_tiles(z.shape[0], height, rows):
        for j, across in _nearest_tiles(z.shape[1], width, columns):
            y += np.outer(down, across) * f[i[:, None], j, z]
    return y.round().astype(np.uint8)


def _tile_histograms(z: Levels, rows: int, columns: int) -> tuple[Indices, tuple[int, int]]:
    """h[i, j] is the histogram of the tile in row i and column j. Also a tile's two sides."""
    extra_down, extra_across = z.shape[0] % rows, z.shape[1] % columns
    if extra_down or extra_across:
        # OpenCV then mirrors the image along both axes, even one that the tiles do divide.
        z = np.pad(z, [(0, rows - extra_down), (0, columns - extra_across)], mode="reflect")
    height, width = z.shape[0] // rows, z.shape[1] // columns
    tile = np.arange(z.shape[0])[:, None] // height * columns + np.arange(z.shape[1]) // width
    # Each tile counts into 256 bins of its own.
    h = np.bincount((256 * tile + z).ravel(), minlength=256 * rows * columns)
    return h.reshape(rows, columns, 256), (height, width)


def _clipped(h: Indices, clip_limit: float) -> Indices:
    """Clip the tall bars, and share what was clipped off among all 256 levels."""
    if not 0 < clip_limit < 256:  # no bar can be taller than 256 times the mean
        return h
    limit = max(int(clip_limit * h.mean()), 1)
    excess = np.maximum(h - limit, 0).sum(axis=-1, keepdims=True)
    share, rest = np.divmod(excess, 256)
    # The rest goes one pixel at a time to evenly spaced levels, starting from 0.
    k, step = np.arange(256), 256 // np.maximum(rest, 1)
    return np.minimum(h, limit) + share + ((k % step == 0) & (k // step < rest))


def _nearest_tiles(length: int, side: int, tiles: int) -> list[tuple[Indices, Array]]:
    """Along one axis: the tile whose center is before each pixel, and the next, with weights."""
    before, t = np.divmod(np.arange(length) / side - 0.5, 1)
    i, t = before.astype(np.intp), t.astype(np.float32)
    return [(np.maximum(i, 0), 1 - t), (np.minimum(i + 1, tiles - 1), t)]
