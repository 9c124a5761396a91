"""Wavelet ordering: equal pixels are compared by their Haar coefficients, finest scale first.

After Y. Wan and D. Shi, "Joint exact histogram specification and image enhancement through the
wavelet transform", IEEE Transactions on Image Processing 16(9), 2007. This is not their own
pairwise rule but a lexicographic form, which comes close to Nikolova and Steidl's figures.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_filter_input, as_integer
from .._arrays.types import Array
from .._speed.tiles import in_tiles
from .arithmetic import summable


def wavelet(image: ArrayLike, *, K: int = 9) -> list[Array]:
    """Two levels of the undecimated Haar transform: the approximation, then three details.

    Parameters
    ----------
    image
        A gray series, image or volume. A volume has seven details, so one level gives its keys.
    K
        The number of keys, from 1 to 9. The gray level is the first, and is not returned.

    Returns
    -------
    list of numpy.ndarray
        ``K - 1`` keys in the image's shape, with the weightiest first.

    See Also
    --------
    local_means : Keys from rings around the pixel.
    ehs_edu.plain.wavelet : The same for flat 8-bit images, in a few lines.

    Examples
    --------
    >>> [int(key[0, 0]) for key in wavelet([[1, 2], [3, 5]], K=5)]
    [11, -5, -3, 1]
    """
    K = as_integer(K, "K", 1, 9)
    z = summable(as_filter_input(image))
    return in_tiles(lambda tile: _two_levels(tile, K - 1), z, reach=3)


def _two_levels(z: Array, count: int) -> list[Array]:
    """The first ``count`` bands. The second level is the transform of the first one's sums."""
    bands = _haar(z, step=1)
    if len(bands) < count:
        bands += _haar(bands[0], step=2)
    return bands[:count]


def _haar(z: Array, step: int) -> list[Array]:
    """Sums and differences of each pixel with the one ``step`` further, along each axis in turn."""
    bands = [np.pad(z, (0, step), mode="edge")]
    # Along the rows, then down the columns. Scaling would not change the order, so none is done.
    for axis in reversed(range(z.ndim)):
        bands = [new for band in bands for new in _sum_and_difference(band, axis, step)]
    return bands


def _sum_and_difference(band: Array, axis: int, step: int) -> tuple[Array, Array]:
    rows = band.swapaxes(0, axis)
    near, far = rows[:-step].swapaxes(0, axis), rows[step:].swapaxes(0, axis)
    return near + far, near - far
