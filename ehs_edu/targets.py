"""Target histograms. Each shape is an array of weights, one a level, that add up to 1."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.checks import MAX_LEVELS, as_integer, as_level_count, as_real, as_weights
from ._arrays.types import Array, Counts, Floats
from .histograms import scaled_counts

__all__ = [
    "average",
    "blend",
    "counts",
    "exponential",
    "gaussian",
    "laplacian",
    "linear",
    "logarithmic",
    "midway",
    "mixture",
    "uniform",
]


def counts(target: ArrayLike, n: int) -> Counts:
    """Turn weights into integer counts g that add up to ``n``.

    Rounding the running sum, and not each weight, keeps the total exact, leaves every count
    within 1 of its ideal, and spreads the remainder over the levels.

    Parameters
    ----------
    target
        One weight for each level, on any scale.
    n
        The number of pixels.

    Returns
    -------
    numpy.ndarray
        The number of pixels for each level.

    See Also
    --------
    ehs_edu.assign : Takes these counts.

    Examples
    --------
    >>> counts([1, 1, 0, 1], 10).tolist()
    [3, 4, 0, 3]
    """
    return scaled_counts(rescaled(as_weights(target)), as_integer(n, "n", 0))


def uniform(levels: int = 256) -> Floats:
    """The same weight at every level: the target of equalization.

    Parameters
    ----------
    levels
        The number of levels, up to 65,536.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    ehs_edu.equalize : Specifies an image to this target.

    Examples
    --------
    >>> uniform(4).tolist()
    [0.25, 0.25, 0.25, 0.25]
    """
    return _normalized(np.ones_like(_axis(levels)))


def linear(levels: int = 256) -> Floats:
    """Weights that rise as ``l + 1``, which brightens. Reverse with ``[::-1]`` to darken.

    Parameters
    ----------
    levels
        The number of levels, up to 65,536.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    logarithmic : Brightens less.
    exponential : Darkens.

    Examples
    --------
    >>> linear(4).tolist()
    [0.1, 0.2, 0.3, 0.4]
    """
    return _normalized(_axis(levels) + 1)


def logarithmic(levels: int = 256) -> Floats:
    """Weights that rise as ``log(l + 2)``: a gentler brightening than :func:`linear`.

    Parameters
    ----------
    levels
        The number of levels, up to 65,536.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    linear : Brightens more.
    """
    return _normalized(np.log(_axis(levels) + 2))


def exponential(scale: float, levels: int = 256) -> Floats:
    """Weights that fall as ``exp(-l / scale)``, which darkens.

    Parameters
    ----------
    scale
        The number of levels over which the weight falls by the factor e.
    levels
        The number of levels, up to 65,536.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    laplacian : The same fall, to both sides of a peak.
    """
    return laplacian(0, scale, levels)


def gaussian(mean: float, std: float, levels: int = 256) -> Floats:
    """A bell around ``mean``, cut off at both ends of the range.

    Parameters
    ----------
    mean
        The level of the peak.
    std
        The standard deviation in levels, before the ends are cut off.
    levels
        The number of levels, up to 65,536.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    laplacian : A sharper peak.
    mixture : Adds several peaks.

    Examples
    --------
    >>> gaussian(1, 1, levels=3).round(2).tolist()
    [0.27, 0.45, 0.27]
    """
    distance = (_axis(levels) - as_real(mean, "mean")) / as_real(std, "std", positive=True)
    _warn_if_meant_deeper(mean, std, levels)
    return _decaying(distance**2 / 2)


def laplacian(mean: float, scale: float, levels: int = 256) -> Floats:
    """A sharp peak, ``exp(-|l - mean| / scale)``, cut off at both ends of the range.

    Parameters
    ----------
    mean
        The level of the peak.
    scale
        The number of levels over which the weight falls by the factor e.
    levels
        The number of levels, up to 65,536.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    gaussian : A rounder peak.
    """
    distance = np.abs(_axis(levels) - as_real(mean, "mean"))
    _warn_if_meant_deeper(mean, as_real(scale, "scale", positive=True), levels)
    return _decaying(distance / scale)


def mixture(targets: Iterable[ArrayLike], weights: ArrayLike | None = None) -> Floats:
    """Add up several targets, each holding its share of the pixels.

    Parameters
    ----------
    targets
        Weights or counts, all for the same levels.
    weights
        One number for each target. By default they are equal.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    blend : The same for two targets.
    midway : Slides the bars, where this fades them.

    Examples
    --------
    >>> mixture([[1, 0], [0, 50]], [3, 1]).tolist()
    [0.75, 0.25]
    """
    parts, shares = _parts_and_shares(targets, weights)
    return (shares[:, None] * [_normalized(part) for part in parts]).sum(axis=0)


def midway(histograms: Iterable[ArrayLike], weights: ArrayLike | None = None) -> Floats:
    """The histogram between several: its sorted values are the rounded mean of theirs.

    This slides the bars sideways, where :func:`mixture` fades them. With ``weights=[1 - t, t]``,
    it goes the share t of the way from an image's histogram to a target. J. Delon, "Midway image
    equalization", Journal of Mathematical Imaging and Vision 21(2), 2004.

    Parameters
    ----------
    histograms
        Counts or weights, all for the same levels.
    weights
        How much each histogram counts. By default they count the same.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    average : The mean of the heights, which keeps every hump.

    Examples
    --------
    >>> midway([[5, 0, 0], [0, 0, 1]]).tolist()
    [0.0, 1.0, 0.0]
    """
    parts, shares = _parts_and_shares(histograms, weights)
    curves = [cumulative_share(part) for part in parts]
    # Between two neighboring steps of any curve, each histogram stays at one level.
    ends = np.unique(curves)
    mean = sum(w * np.searchsorted(T, ends) for w, T in zip(shares, curves, strict=True))
    levels = half_up(mean).astype(np.intp)
    return _normalized(np.bincount(levels, np.diff(ends, prepend=0), parts[0].size).astype(float))


def blend(first: ArrayLike, second: ArrayLike, amount: float = 0.5) -> Floats:
    """Fade from ``first`` (``amount=0``) to ``second`` (``amount=1``), level by level.

    This is no half-way match: a dark and a bright histogram blend into one with two humps,
    which tears a picture in two. To go part of the way to a target, use :func:`midway`.

    Parameters
    ----------
    first, second
        Weights or counts for the same levels.
    amount
        The share of ``second``, from 0 to 1.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    mixture : The same for any number of targets.

    Examples
    --------
    >>> blend([4, 0], [1, 1]).tolist()
    [0.75, 0.25]
    """
    if not 0 <= as_real(amount, "amount") <= 1:
        raise ValueError(f"amount must be from 0 to 1, not {amount}.")
    return mixture([first, second], [1 - amount, amount])


def average(histograms: Iterable[ArrayLike]) -> Floats:
    """The mean histogram of a set of images. Each image counts the same, whatever its size.

    Parameters
    ----------
    histograms
        One for each image, all with the same levels.

    Returns
    -------
    numpy.ndarray
        One weight for each level. They add up to 1.

    See Also
    --------
    midway : Better for images that differ in brightness.

    Examples
    --------
    >>> average([[2, 0], [100, 100]]).tolist()
    [0.75, 0.25]
    """
    return mixture(histograms)


def _parts_and_shares(
    targets: Iterable[ArrayLike], weights: ArrayLike | None
) -> tuple[list[Floats], Floats]:
    parts = [as_weights(target) for target in targets]
    if not parts:
        raise ValueError("The list of targets is empty. Give at least one.")
    if len(sizes := {part.size for part in parts}) > 1:
        raise ValueError(f"The targets must have the same number of levels, not {sorted(sizes)}.")
    shares = np.ones(len(parts)) if weights is None else as_weights(weights, "list of weights")
    if shares.size != len(parts):
        raise ValueError(f"There are {len(parts)} targets but {shares.size} weights.")
    return parts, _normalized(shares)


def _axis(levels: int) -> Floats:
    return np.arange(as_level_count(levels), dtype=np.float64)


def _warn_if_meant_deeper(mean: float, width: float, levels: int) -> None:
    if levels == 256 and (500 <= mean < MAX_LEVELS or 1000 <= width < MAX_LEVELS):
        warnings.warn(
            f"A peak at {mean:g} of width {width:g} hardly shows in the levels 0 to 255. "
            "For 16 bits pass levels=65536, and for 12 bits levels=4096.",
            stacklevel=3,
        )


def _decaying(exponent: Floats) -> Floats:
    """``exp(-exponent)``, shifted so that a narrow or distant peak does not round to all zeros."""
    return _normalized(np.exp(exponent.min() - exponent))


def _normalized(w: Floats) -> Floats:
    w = rescaled(w)
    return w / w.sum()


def rescaled(w: Array) -> Floats:
    """The same weights, scaled so that sums cannot overflow. A power of two rounds nothing."""
    return np.ldexp(w, -np.frexp(w.max())[1], dtype=np.float64)


def cumulative_share(weights: Array) -> Floats:
    """The part of the whole that lies at or below each level."""
    running = np.cumsum(rescaled(weights))
    return running / running[-1]


def half_up(values: ArrayLike) -> Floats:
    """Round as by hand. The margin catches a half that floating point left just short."""
    return np.floor(np.add(values, 0.5 + 1e-10))
