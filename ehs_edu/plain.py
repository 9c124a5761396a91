"""Exact histogram specification on one page, for 8-bit gray images.

This file needs NumPy alone, and works when copied into another project. It checks nothing and
has no speed tricks. The rest of ``ehs_edu`` adds those, and gives the same pixels.

    z  the image, of n pixels       h  its histogram: h[k] pixels have level k
    y  the result                   g  the target: g[l] pixels shall have level l, n in all

>>> z = np.array([[5, 5], [9, 5]], np.uint8)
>>> specify(z, [1, 1, 2]).tolist()  # one 0, one 1 and two 2s, from dark to bright
[[0, 1], [2, 2]]
>>> y = specify(z, [1, 1, 2], local_means(z))  # the neighbors decide which 5 is darkest
>>> histogram(y)[:3].tolist()
[1, 1, 2]
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

__all__ = [
    "coupling",
    "equalization_map",
    "histogram",
    "invert",
    "local_means",
    "specification_map",
    "specify",
    "variational",
    "wavelet",
]


def histogram(z: np.ndarray) -> np.ndarray:
    """h: how many pixels of ``z`` have each of the 256 levels."""
    return np.bincount(z.ravel(), minlength=256)


# 1. The classical maps. A map f gives all pixels of level k the level f[k], so that y = f[z].
#    So it moves each bar h[k] of the histogram whole, and usually only comes near a target.


def equalization_map(h: ArrayLike) -> np.ndarray:
    """The map f that spreads the histogram ``h`` over all its q levels.

    With T[k] the share of pixels at level k or below, f[k] = round((q - 1) T[k]).
    """
    return _equalized_levels(h, np.size(h)).astype(np.uint8)


def specification_map(h: ArrayLike, g: ArrayLike) -> np.ndarray:
    """The map f that brings the histogram ``h`` near the target ``g``.

    Equalize both. Old level k goes to the new level l whose equalized value is nearest to its
    own, and to the lowest such l if there are several.
    """
    q = np.size(g)
    distance = np.abs(np.subtract.outer(_equalized_levels(h, q), _equalized_levels(g, q)))
    return distance.argmin(axis=1).astype(np.uint8)  # for each row k, the best column l


def _equalized_levels(h: ArrayLike, q: int) -> np.ndarray:
    """round((q - 1) T), with halves rounded up as by hand: np.round would take 2.5 to 2."""
    cumulative = np.cumsum(h)
    return np.floor((q - 1) * cumulative / cumulative[-1] + 0.5)


# 2. Exact specification. To split a bar, put all the pixels in one line, and cut the line.


def specify(z: np.ndarray, g: ArrayLike, keys: Sequence[np.ndarray] = ()) -> np.ndarray:
    """Of all images with exactly the histogram ``g``, one with the least squared error from ``z``.

    Pixels of one level are told apart by ``keys``: arrays of the image's shape, with the
    most important first. Those that still tie stay in raster order, row by row.
    """
    # Order: by gray level, then by each key. np.lexsort wants the most important last.
    order = np.lexsort([key.ravel() for key in reversed([z, *keys])])
    # Cut: the first g[0] places in the line get level 0, the next g[1] level 1, and so on.
    levels = np.repeat(np.arange(np.size(g)), np.asarray(g))
    # Assign: each pixel takes the level of its place.
    y = np.empty(z.size, np.uint8)
    y[order] = levels
    return y.reshape(z.shape)


# 3. Three orderings. Each asks a pixel's neighbors, and returns a list of keys for specify.


def local_means(z: np.ndarray) -> list[np.ndarray]:
    """Five keys: the sums over ever wider rings around each pixel (Coltuc et al., 2006).

    Of two equal pixels, the innermost ring whose sums differ decides which counts as brighter.
    That is the order of the paper's means over discs, with no rounding.
    """
    rings = np.array(
        [
            [6, 5, 4, 5, 6],
            [5, 3, 2, 3, 5],
            [4, 2, 1, 2, 4],
            [5, 3, 2, 3, 5],
            [6, 5, 4, 5, 6],
        ]
    )
    padded = np.pad(z.astype(int), 2, mode="edge")
    windows = np.lib.stride_tricks.sliding_window_view(padded, (5, 5))  # one around each pixel
    return [windows[:, :, rings == k].sum(axis=-1) for k in range(2, 7)]


def wavelet(z: np.ndarray) -> list[np.ndarray]:
    """Eight keys: each pixel's Haar coefficients at two scales (after Wan and Shi, 2007)."""
    fine = _haar(z.astype(int), step=1)
    coarse = _haar(fine[0], step=2)
    return fine + coarse


def _haar(z: np.ndarray, step: int) -> list[np.ndarray]:
    """The sum and three differences of each block [[a, b], [c, d]] of pixels ``step`` apart."""
    padded = np.pad(z, (0, step), mode="edge")
    a, b = padded[:-step, :-step], padded[:-step, step:]
    c, d = padded[step:, :-step], padded[step:, step:]
    return [a + b + c + d, a + b - c - d, a - b + c - d, a - b - c + d]


def variational(z: np.ndarray) -> list[np.ndarray]:
    """One key: u, the image smoothed by far less than a level (Nikolova and Steidl, 2014).

    Each pixel is nudged toward its four neighbors, five times over. This nearly minimizes

        J(u) = Σ θ(u - z) + β Σ θ(G u)    the change, plus the roughness that is left.

    G takes the differences of neighbors, and θ is the absolute value with its corner rounded
    off by α. Setting ∇J to 0 gives the nudge, with ξ the inverse of θ′:

        u = z - ξ(β Gᵀ θ′(G u))
    """
    alpha, beta = 0.05, 0.1

    def slope(t: np.ndarray) -> np.ndarray:  # θ′, which runs from -1 to 1
        return t / (alpha + np.abs(t))

    def xi(t: np.ndarray) -> np.ndarray:
        return alpha * t / (1 - np.abs(t))

    u = z.astype(float)
    for _ in range(5):
        # θ′(G u): nearly 1 where the next pixel is brighter, and nearly -1 where it is darker
        down, right = slope(np.diff(u, axis=0)), slope(np.diff(u, axis=1))
        # Gᵀ: nearly the number of a pixel's darker neighbors, less that of its brighter ones
        excess = np.zeros(z.shape)
        excess[1:, :] += down
        excess[:-1, :] -= down
        excess[:, 1:] += right
        excess[:, :-1] -= right
        u = z - xi(beta * excess)
    return [u]


# 4. What moves where, and the way back (Balado, 2018).


def coupling(h: ArrayLike, g: ArrayLike) -> np.ndarray:
    """The matrix H: specify moves H[k, l] pixels from level k to level l, whatever the keys.

    Old level k fills one stretch of the line of pixels, and new level l another. H is the
    length of their overlap, and the squared error is Σ H[k, l] (k - l)².
    """
    old_end, new_end = np.cumsum(h, dtype=int), np.cumsum(g, dtype=int)
    old_start, new_start = old_end - np.asarray(h), new_end - np.asarray(g)
    overlap = np.minimum.outer(old_end, new_end) - np.maximum.outer(old_start, new_start)
    return np.maximum(overlap, 0)


def invert(y: np.ndarray, h: ArrayLike) -> np.ndarray:
    """An estimate of z with exactly its histogram ``h``, from ``y = specify(z, g)``.

    Without keys, a new level often gets the last pixels of one old level and the first of the
    next. So its early pixels came from the brighter old level, and ties are broken backward.
    """
    position = np.arange(y.size).reshape(y.shape)
    return specify(y, h, keys=[-position])
