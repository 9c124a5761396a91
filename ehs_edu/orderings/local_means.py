"""Local means: of two equal pixels, the one with brighter surroundings is the brighter.

D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, sections III and IV.
"""

from __future__ import annotations

from functools import cache, reduce

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_filter_input, as_integer
from .._arrays.types import Array
from .._speed.tiles import in_tiles
from .arithmetic import summable

# Neighborhood W_k holds the pixels marked k or less. Ring V_k = W_k - W_(k-1) is those marked k.
RINGS = np.array(
    [
        [6, 5, 4, 5, 6],
        [5, 3, 2, 3, 5],
        [4, 2, 1, 2, 4],
        [5, 3, 2, 3, 5],
        [6, 5, 4, 5, 6],
    ]
)


def local_means(image: ArrayLike, *, K: int = 6) -> list[Array]:
    """The sums over rings 2 to ``K`` around each pixel, with the borders replicated.

    The paper compares means over nested neighborhoods of 5, 9, 13, 21 and 25 pixels. Once two
    pixels tie on one neighborhood, only the added ring can separate them on the next (eq. 9).
    So ring sums give the same order, and in integers, which rounding cannot disturb.

    Parameters
    ----------
    image
        A gray series, image or volume. In a volume the rings are shells.
    K
        The number of keys, from 1 to 6. The gray level is the first, and is not returned.

    Returns
    -------
    list of numpy.ndarray
        ``K - 1`` keys in the image's shape, with the weightiest first.

    See Also
    --------
    variational : One key, which leaves fewer ties.
    ehs_edu.plain.local_means : The same for flat 8-bit images, in a few lines.

    Examples
    --------
    >>> [key.tolist() for key in local_means([[5, 5, 9]], K=3)]
    [[[20, 24, 32]], [[20, 28, 28]]]
    """
    K = as_integer(K, "K", 1, 6)
    z = summable(as_filter_input(image))
    return in_tiles(lambda tile: _ring_sums(tile, K), z, reach=2)


def _ring_sums(z: Array, K: int) -> list[Array]:
    """ψ_k for k = 2 to K: add up the image shifted to each place in ring k."""
    rings = RINGS if z.ndim == 2 else _shells(z.ndim)
    padded = np.pad(z, 2, mode="edge")
    return [
        reduce(np.add, (_shifted(padded, offset, z.shape) for offset in np.argwhere(rings == k)))
        for k in range(2, K + 1)
    ]


def _shifted(padded: Array, offset: Array, shape: tuple[int, ...]) -> Array:
    """The part of ``padded`` that starts at ``offset`` and has ``shape``."""
    return padded[tuple(map(slice, offset, offset + shape))]


@cache
def _shells(axes: int) -> Array:
    """``RINGS`` for a volume: a shell is all the places at one distance from the center."""
    squared_distance = np.sum((np.indices((5,) * axes) - 2) ** 2, axis=0)
    return 1 + np.searchsorted(np.unique(squared_distance), squared_distance)
