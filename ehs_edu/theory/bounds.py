"""Bounds on the least squared error D, from the geometry of rearrangements (Balado, 2.3)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_counts
from .._arrays.types import Counts
from .coupling import coupling


@dataclass(frozen=True)
class Bounds:
    """D and the bounds on it, all as squared errors summed over the image."""

    #: (‖z‖ - ‖x‖)²: every candidate lies on the permutation sphere around the origin.
    lower_norm: float
    #: (‖z - c‖ - R)²: every candidate lies on the covering sphere.
    lower_sphere: float
    #: (Σz - Σx)² / n: every candidate lies in the permutation plane.
    lower_plane: float
    #: A: the distance to the average optimum (eq. 8).
    lower: float
    #: D itself, which equals A + B.
    exact: float
    #: (√A + √B)², by the triangle inequality (eq. 10).
    upper: float
    #: The mean over all rearrangements, which the best cannot exceed.
    upper_mean: float


def bounds(source_histogram: ArrayLike, target: ArrayLike) -> Bounds:
    """Every bound on the least squared error.

    Parameters
    ----------
    source_histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    target
        One weight or count for each output level.

    Returns
    -------
    Bounds
        The least squared error D, four bounds below it and two above.

    See Also
    --------
    predict : The closest two, in decibels.

    Examples
    --------
    >>> b = bounds([3, 1, 0], [1, 1, 2])
    >>> round(b.lower, 2), b.exact, round(b.upper, 2)
    (4.0, 6.0, 11.66)
    """
    H = coupling(source_histogram, target)
    n = int(H.h.sum())
    (mean_z, radius_z), (c, R) = covering_sphere(H.h), covering_sphere(H.g)
    plane = n * (mean_z - c) ** 2
    return Bounds(
        lower_norm=(_distance(H.h, 0) - _distance(H.g, 0)) ** 2,
        lower_sphere=(_distance(H.h, c) - R) ** 2,
        lower_plane=plane,
        lower=H.shift(),
        exact=H.squared_error(),
        upper=(math.sqrt(H.shift()) + math.sqrt(H.spread())) ** 2,
        # ‖z‖² + ‖x‖² - 2 Σz Σx / n, arranged so that nothing large cancels
        upper_mean=radius_z**2 + R**2 + plane,
    )


def covering_sphere(counts: ArrayLike) -> tuple[float, float]:
    """The smallest sphere around all images with these counts (Theorem 1).

    Parameters
    ----------
    counts
        The number of pixels at each level.

    Returns
    -------
    center, radius : float
        The center has this one value in every coordinate.

    See Also
    --------
    bounds : Uses this sphere.

    Examples
    --------
    >>> covering_sphere([2, 0, 2])
    (1.0, 2.0)
    """
    g = as_counts(counts)
    center = float(np.average(np.arange(g.size, dtype=float), weights=g))
    return center, _distance(g, center)


def _distance(counts: Counts, gray: float) -> float:
    """From any image with these counts to the image that is ``gray`` everywhere."""
    return math.sqrt(np.sum(counts * (np.arange(counts.size, dtype=float) - gray) ** 2))
