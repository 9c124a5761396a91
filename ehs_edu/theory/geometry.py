"""The images that share a histogram, and the average of the optimal ones (lesson 7).

F. Balado, "Optimum exact histogram specification", ICASSP 2018, sections 2.2 and 2.3.
"""

from __future__ import annotations

from itertools import permutations

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_image, as_numbers, require_finite
from .._arrays.types import Array, Floats
from .coupling import coupling

_MOST_VALUES = 9  # 362,880 permutations


def rearrangements(values: ArrayLike) -> Array:
    """List every different order of a few values: all the tiny images with one histogram.

    Parameters
    ----------
    values
        A flat list of one to nine numbers, which may repeat.

    Returns
    -------
    numpy.ndarray
        One order a row, in lexicographic order, so the sorted one comes first.

    See Also
    --------
    covering_sphere : The smallest sphere around them, for any number of pixels.

    Examples
    --------
    >>> rearrangements([1, 0, 1]).tolist()
    [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    """
    x = as_numbers(values, "list of values")
    if x.ndim != 1 or not 1 <= x.size <= _MOST_VALUES:
        raise ValueError(
            f"Give a flat list of 1 to {_MOST_VALUES} values, not one of shape {x.shape}. "
            "Longer lists have too many rearrangements to write out."
        )
    require_finite(x, "list of values", "Use ordinary numbers.")
    return np.array(sorted(set(permutations(x.tolist()))))


def average_optimum(image: ArrayLike, target: ArrayLike) -> Floats:
    """Average all the optimal results of a specification, pixel by pixel (eq. 7).

    Each pixel goes to the mean of the new levels that its old level is shared out among.

    Parameters
    ----------
    image
        A gray image of any real numbers.
    target
        One weight or count for each output level.

    Returns
    -------
    numpy.ndarray
        Floats in the shape of ``image``. No bar is split, so the histogram is seldom ``target``.

    See Also
    --------
    coupling : Its ``shift`` is the squared distance from ``image`` to this average, and its
        ``spread`` the squared distance from there to any optimum.
    ehs_edu.specify : One of the optima.

    Examples
    --------
    >>> average_optimum([[5, 5, 9]], [1, 1, 1]).tolist()
    [[0.5, 0.5, 2.0]]
    """
    z = as_image(image)
    # Only the order of the levels matters, so number those in use 0, 1, 2, ...
    _, k, h = np.unique(z, return_inverse=True, return_counts=True)
    return coupling(h, target).row_means()[k].reshape(z.shape)
