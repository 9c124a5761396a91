"""Local means: of two equal pixels, the one with brighter surroundings is the brighter.

D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, sections III and IV.
"""

from functools import cache, reduce

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_filter_input, as_integer
from .._arrays.types import Array
from .arithmetic import summable
from .tiles import in_tiles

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
    So ring sums give the same order, and in whole numbers, which rounding cannot disturb.

    Parameters
    ----------
    image
        A gray series, image or volume. In a volume the rings are shells.
    K
        The number of keys, from 1 to 6. The gray level is the first, and is not returned.

    Examples
    --------
    >>> [key.tolist() for key in local_means([[5, 5, 9]], K=3)]
    [[[20, 24, 32]], [[20, 28, 28]]]
    """
    K = as_integer(K, "K", 1, 6)
    z = summable(as_filter_input(image, "local_means"))
    return in_tiles(lambda tile: _ring_sums(tile, K), z, reach=2)


def _ring_sums(z: Array, K: int) -> list[Array]:
    padded = np.pad(z, 2, mode="edge")
    return [_ring_sum(padded, k) for k in range(2, K + 1)]


def _ring_sum(padded: Array, k: int) -> Array:
    """ψ_k: add up the image shifted to each place in ring k."""
    places = np.argwhere(_rings(padded.ndim) == k)
    return reduce(np.add, (padded[tuple(slice(i, i - 4 or None) for i in at)] for at in places))


@cache
def _rings(axes: int) -> Array:
    """``RINGS`` for any number of axes: a ring is all the places at one distance."""
    squared_distance = np.sum((np.indices((5,) * axes) - 2) ** 2, axis=0)
    return 1 + np.searchsorted(np.unique(squared_distance), squared_distance)
