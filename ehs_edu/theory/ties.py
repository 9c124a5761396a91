"""How often the local means ordering leaves ties, if pixels are independent (lesson 5).

D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, section IV-A.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from .. import targets
from .._arrays.checks import as_image, as_integer, as_level_count, as_real, as_weights
from .._arrays.types import Array, Counts, Floats, Mask
from ..orderings import local_means

# For each ring, the number m of pixels that are still free to differ between the two sums.
FAR_APART = (1, 4, 4, 4, 8, 4)
DIAGONAL_NEIGHBORS = (1, 2, 3, 4, 4, 4)  # their rings overlap, and shared pixels cancel


def equal_sums(weights: ArrayLike, m: int = 1) -> float:
    """P_m: the probability that two sums of ``m`` independent pixels are equal (eq. 13).

    Parameters
    ----------
    weights
        How common each level is. A histogram will do.
    m
        The number of pixels in each sum.

    Returns
    -------
    float
        A probability.

    See Also
    --------
    tie_probability : Multiplies these over the rings.

    Examples
    --------
    >>> equal_sums([1, 1]), equal_sums([1, 1], 2)
    (0.5, 0.375)
    """
    p_m = sum_distribution(as_weights(weights, "distribution"), as_integer(m, "m", 1))
    return float(np.sum(p_m**2))


def equal_sums_gaussian(sigma: float, m: int = 1) -> float:
    """P_m in closed form, for Gaussian pixels: 1 / (2 √(π m) σ) (eq. 19).

    It replaces a sum by an integral, which is good to 0.1% from ``sigma = 1`` up. Far below
    that it would exceed 1, and 1 is returned.

    Parameters
    ----------
    sigma
        The standard deviation of a pixel, in levels.
    m
        The number of pixels in each sum.

    Returns
    -------
    float
        A probability.

    See Also
    --------
    equal_sums : Exact, for any distribution.

    Examples
    --------
    >>> round(equal_sums_gaussian(5, 4), 4)
    0.0282
    """
    sigma_m = math.sqrt(as_integer(m, "m", 1)) * as_real(sigma, "sigma", positive=True)
    return min(1.0, 1 / (2 * math.sqrt(math.pi) * sigma_m))


def equal_sums_uniform(levels: int, m: int = 1) -> float:
    """P_m in closed form, for pixels that are spread evenly over ``levels`` levels.

    It is exact for ``m`` = 1 and 2. Longer sums are nearly Gaussian, and are treated as such.

    Parameters
    ----------
    levels
        The number of levels, all equally common.
    m
        The number of pixels in each sum.

    Returns
    -------
    float
        A probability.

    See Also
    --------
    equal_sums : Exact, for any distribution.

    Examples
    --------
    >>> equal_sums_uniform(2), equal_sums_uniform(2, 2)
    (0.5, 0.375)
    """
    q, m = as_level_count(levels), as_integer(m, "m", 1)
    if m == 1 or q == 1:
        return 1 / q
    if m == 2:
        return (2 * q**2 + 1) / (3 * q**3)
    return equal_sums_gaussian(q / math.sqrt(12), m)


def tie_probability(P: Callable[[int], float], K: int = 6) -> tuple[float, float]:
    """The lower and upper bound on P(K), the probability that two pixels tie on K keys (eq. 15).

    Parameters
    ----------
    P
        A function from m to P_m, such as ``lambda m: equal_sums(h, m)``.
    K
        The number of keys, from 1 to 6, the gray level included.

    Returns
    -------
    lower, upper : float
        The lower bound holds for pixels that are far apart, as nearly all pairs are. The upper is
        the paper's figure for diagonal neighbors. It treats their overlapping rings as independent,
        and from ``K = 4`` on they tie up to 31% more often.

    See Also
    --------
    strict_probability : From one pair to a whole image.

    Examples
    --------
    >>> [round(p, 4) for p in tie_probability(lambda m: equal_sums_gaussian(1, m), K=2)]
    [0.0398, 0.0563]
    """
    if not callable(P):
        raise TypeError("P must be a function of m, such as lambda m: equal_sums_gaussian(5, m).")
    K = as_integer(K, "K", 1, 6)
    return math.prod(map(P, FAR_APART[:K])), math.prod(map(P, DIAGONAL_NEIGHBORS[:K]))


def strict_probability(p: float, n: int) -> float:
    """The probability that no two of ``n`` pixels tie, if each pair does with ``p`` (eq. 20).

    The paper's Table II was computed with the side of the image in the place of ``n``.

    Parameters
    ----------
    p
        The probability that one pair ties.
    n
        The number of pixels.

    Returns
    -------
    float
        A probability.

    See Also
    --------
    tie_probability : Gives p.

    Examples
    --------
    >>> round(strict_probability(1 / 365, 23), 2)  # no shared birthday among 23 people
    0.5
    """
    if not 0 <= as_real(p, "p") <= 1:
        raise ValueError(f"p is a probability, so it must be from 0 to 1, not {p}.")
    pairs = math.comb(as_integer(n, "n", 1), 2)
    if p == 1:
        return float(pairs == 0)
    # (1 - p)^pairs. Written plainly, 1 - p would round a tiny p away.
    return math.exp(pairs * math.log1p(-p))


def tied_pairs(image: ArrayLike) -> Counts:
    """How many pairs of pixels tie under local means, for each of K = 1 to 6.

    Parameters
    ----------
    image
        A gray image of rows and columns.

    Returns
    -------
    numpy.ndarray
        Six counts, which never rise.

    See Also
    --------
    ehs_edu.tie_rate : Counts pixels, and for any ordering.

    Examples
    --------
    >>> tied_pairs([[5, 5, 5, 9]]).tolist()
    [3, 1, 1, 0, 0, 0]
    """
    z = as_image(image)
    keys = np.stack([key.ravel() for key in (z, *local_means(z))])
    in_order = keys[:, np.lexsort(keys[::-1])]
    # Row K - 1 is true where a pixel differs from the next in one of the first K keys.
    differs = np.logical_or.accumulate(in_order[:, 1:] != in_order[:, :-1])
    return np.array([_pairs_between(cuts) for cuts in differs])


def sum_distribution(weights: Array, m: int) -> Floats:
    """p_m = p_1 * ... * p_1, the distribution of a sum of m pixels (eq. 14)."""
    scaled = targets.rescaled(weights)
    return reduce(np.convolve, [scaled / scaled.sum()] * m)


def model_image(weights: Floats, side: int, seed: int) -> Array:
    """An image of the model: 8-bit pixels, each drawn on its own from ``weights``."""
    p_1 = sum_distribution(weights, 1)
    return np.random.default_rng(seed).choice(p_1.size, (side, side), p=p_1).astype(np.uint8)


def _pairs_between(cuts: Mask) -> int:
    """A run of r equal pixels holds r (r - 1) / 2 pairs."""
    r = np.diff(np.flatnonzero(cuts), prepend=-1, append=cuts.size).astype(np.int64)
    return int(np.sum(r * (r - 1) // 2))
