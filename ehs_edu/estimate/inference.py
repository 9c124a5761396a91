"""Give each pixel a probability for each level it may have had, and take the mean."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import orderings
from .._arrays.checks import MAX_LEVELS, as_counts, as_integer, as_masked_image
from .._arrays.masks import put_back, selected
from .._arrays.types import Array, Levels, Mask, Ordering
from ..histograms import level_type
from ..orderings.keys import name_of
from ..theory import coupling
from . import neighbors, position
from .candidates import Candidates


@dataclass(frozen=True, eq=False)
class Belief:
    """What :func:`belief` makes of each pixel of the original."""

    #: The expected level, not rounded.
    mean: Array
    #: The standard deviation around it: 0 where the level is certain.
    std: Array


def estimate_original(
    image: ArrayLike, histogram: ArrayLike, *, ordering: Ordering = "variational"
) -> Levels:
    """Estimate the original of a specified image, more closely than :func:`~ehs_edu.invert`.

    The result is the rounded mean of :func:`belief`, so its histogram is only near ``histogram``.

    Parameters
    ----------
    image
        The result y of :func:`~ehs_edu.specify` or :func:`~ehs_edu.equalize`.
    histogram
        The counts h of the original.
    ordering
        The ordering that the **forward** step used.

    Returns
    -------
    numpy.ndarray
        The estimate, in the shape of ``image``.

    See Also
    --------
    invert : An estimate with exactly the histogram.
    ehs_edu.estimate.belief : The estimate before rounding, with its uncertainty.

    Examples
    --------
    >>> import ehs_edu as ehs
    >>> z = ehs.sample("text")
    >>> y, h = ehs.equalize(z), ehs.histogram(z)
    >>> round(ehs.psnr(z, ehs.invert(y, h))), round(ehs.psnr(z, estimate_original(y, h)))
    (51, 54)
    """
    y, inside = as_masked_image(image)
    mean = selected(np.asarray(belief(image, histogram, ordering=ordering).mean), inside)
    return put_back(np.round(mean).astype(level_type(np.size(histogram))), image, y, inside)


def belief(
    image: ArrayLike, histogram: ArrayLike, *, ordering: Ordering = "variational", rounds: int = 8
) -> Belief:
    """The mean and the uncertainty of each pixel's original level.

    It starts from the pixel's column of H, weighs in its place in the forward order, and then
    consults the neighbors.

    Parameters
    ----------
    image
        The result y of :func:`~ehs_edu.specify` or :func:`~ehs_edu.equalize`.
    histogram
        The counts h of the original.
    ordering
        The ordering that the **forward** step used. ``"random"`` and your own orderings give no
        evidence.
    rounds
        How many times the neighbors are consulted.

    Returns
    -------
    Belief
        ``.mean`` and ``.std``, each in the shape of ``image``.

    See Also
    --------
    estimate_original : The rounded mean.

    Examples
    --------
    >>> found = belief([[0, 0, 1]], [1, 1, 1], ordering="random", rounds=0)
    >>> found.mean.tolist(), found.std.tolist()
    ([[0.5, 0.5, 2.0]], [[0.5, 0.5, 0.0]])
    """
    y, inside = as_masked_image(image)
    values, name = selected(y, inside), name_of(ordering)
    g = np.unique(values, return_counts=True)[1]
    if g.size > MAX_LEVELS:
        raise ValueError(f"The image has {g.size:,} levels, so it is not a specified image.")
    H, line = coupling(as_counts(histogram, values.size), g), np.argsort(values, kind="stable")
    pairs = Candidates(H, line)

    def picture(per_pixel: Array) -> Array:
        return _as_picture(per_pixel, y.shape, inside)

    p = pairs.spread(pairs.count / pairs.size)  # the column alone: H[k, l] / g_l
    if name not in (None, "random"):
        t = _forward_order(name, picture(pairs.sum_by_pixel(p * pairs.level)))
        p *= position.chances(pairs, H, line, selected(t, inside), known=name == "raster")
    mean, variance, prior = _balanced(pairs, p, np.float32(1))
    around = neighbors.Neighbors(picture(mean))
    for _ in range(as_integer(rounds, "rounds", 0)):
        suggested = around.suggestion(picture(mean), picture(variance))
        predicted, spread = (selected(each, inside)[pairs.pixel] for each in suggested)
        fit = neighbors.likelihood(pairs.level - predicted, spread)
        mean, variance, prior = _balanced(pairs, prior, fit)
    blank = np.zeros(y.shape, np.float32)
    return Belief(*(put_back(each, image, blank, inside) for each in (mean, np.sqrt(variance))))


def _balanced(
    pairs: Candidates, prior: Array, fit: Array | np.float32
) -> tuple[Array, Array, Array]:
    """Each pixel's mean and variance under p ∝ prior × fit, and the prior, rescaled toward H.

    A pixel's probabilities must add up to 1, and an entry's to H[k, l]. Scaling for each in turn
    (Sinkhorn's method) approaches both. One turn is taken here, and the next round goes on.
    """
    p = _adding_up_to_one(pairs, prior * fit)
    scale = pairs.spread((pairs.count / (pairs.sum_by_group(p) + 1e-9)).clip(1e-2, 1e2))
    prior, p = (prior * scale).clip(1e-15, 1e15), _adding_up_to_one(pairs, p * scale)
    mean = pairs.sum_by_pixel(p * pairs.level).astype(np.float32)
    return mean, pairs.sum_by_pixel(p * (pairs.level - mean[pairs.pixel]) ** 2), prior


def _adding_up_to_one(pairs: Candidates, p: Array) -> Array:
    return p / pairs.sum_by_pixel(p).astype(np.float32)[pairs.pixel]


def _forward_order(name: str | None, rough: Array) -> Array:
    """What put equal pixels in order: exactly for raster, else judged from a rough estimate."""
    if name == "raster":
        return np.arange(rough.size).reshape(rough.shape)
    if name == "wavelet":  # its first key, without the pixel itself
        return orderings.wavelet(rough, K=2)[0] - rough
    return orderings.local_means(rough, K=2)[0]  # the variational key follows this one too


def _as_picture(per_pixel: Array, shape: tuple[int, ...], inside: Mask | None) -> Array:
    if inside is None:
        return per_pixel.astype(np.float32).reshape(shape)
    picture = np.full(shape, per_pixel.mean(), np.float32)
    picture[inside] = per_pixel
    return picture
