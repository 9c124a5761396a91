"""Specification for structural similarity (SSIM) in place of least squared error (lesson 10).

References
----------
Z. Wang, A. C. Bovik, H. R. Sheikh and E. P. Simoncelli, "Image quality assessment: from error
visibility to structural similarity", IEEE Transactions on Image Processing 13(4), 2004.

A. N. Avanaki, "Exact global histogram specification optimized for structural similarity",
Optical Review 16(6), 2009.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_array, as_image, as_integer, as_real, as_weights
from .._arrays.scale import white
from .._arrays.types import Array, Floats, Levels, Ordering
from ..exact import specify
from ..histograms import level_count
from ..metrics import peak
from ..orderings.arithmetic import as_floats
from .similarity import Comparison, Reference

__all__ = ["climb", "factors", "gradient", "index", "index_map"]

_FIRST_STEP = 67  # for 256 levels; the fixed step of the SHINE toolbox's optional SSIM climb
_LONGEST_STEP = 1e15  # where the gradient is 0, the step must not grow until it overflows
_MOMENTUM = 0.7
_TRIES = 8  # in one iteration; if none gains, the image stays as it is


def refine_ssim(
    image: ArrayLike,
    target: ArrayLike,
    *,
    iterations: int = 10,
    ordering: Ordering = "variational",
    seed: int = 0,
) -> Levels:
    """Give ``image`` exactly the histogram ``target``, trading some PSNR for a higher SSIM.

    It starts from :func:`specify` and climbs the gradient of SSIM. No iteration lowers the SSIM,
    but the result is a good image, not provably the best.

    Parameters
    ----------
    image
        Any 2-D array of real numbers, with no masked pixels. If its scale is not the target's
        (fractions in 0..1, or another bit depth), it is compared on the target's scale.
    target
        One weight or count for each output level.
    iterations
        The number of steps. With 0, the result is that of :func:`specify`.
    ordering
        How pixels of one gray level are told apart, by name or as a function: see
        :mod:`ehs_edu.orderings`. It is used for the starting image.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        In the image's shape: ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    specify : The least squared error.
    ehs_edu.ssim.climb : Every image on the way.

    Examples
    --------
    >>> import ehs_edu as ehs
    >>> z, flat = ehs.sample("microaneurysms"), ehs.targets.uniform()
    >>> index(z, refine_ssim(z, flat)) > index(z, specify(z, flat))
    True
    """
    path = climb(image, target, iterations=iterations, ordering=ordering, seed=seed)
    return deque(path, maxlen=1).pop()


def climb(
    image: ArrayLike,
    target: ArrayLike,
    *,
    iterations: int = 10,
    step: float | None = None,
    ordering: Ordering = "variational",
    seed: int = 0,
) -> Iterator[Levels]:
    """The images on the way to :func:`ehs_edu.refine_ssim`: the start, then one an iteration.

    Parameters
    ----------
    image
        A gray image, as in :func:`ehs_edu.refine_ssim`.
    target
        One weight or count for each output level.
    iterations
        The number of steps.
    step
        A number gives Avanaki's plain rule, ``y = specify(y + step * n * gradient)``, under which
        SSIM can fall. By default the step adapts.
    ordering
        How pixels of one gray level are told apart, by name or as a function: see
        :mod:`ehs_edu.orderings`. It is used for the starting image.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    iterator of numpy.ndarray
        ``iterations + 1`` images, each with exactly the target histogram.

    See Also
    --------
    gradient : The direction of each step.

    Examples
    --------
    >>> [y.tolist() for y in climb([[0, 1, 3]], [1, 0, 2], iterations=1)]
    [[[0, 2, 2]], [[0, 2, 2]]]
    """
    z, weights = as_image(image), as_weights(target)
    iterations = as_integer(iterations, "iterations", 0)
    y = specify(z, weights, ordering=ordering, seed=seed)
    top = max(weights.size - 1, 1)
    reference = Reference(_rescaled(z, top), top)
    if step is None:
        return _adaptive_steps(reference, y, weights, iterations)
    return _fixed_steps(reference, y, weights, iterations, as_real(step, "step", positive=True))


def index(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> float:
    """The SSIM of two gray images: 1 if they are equal, and near 0 if they are unrelated.

    Parameters
    ----------
    a, b
        Gray images of one shape, with no masked pixels.
    levels
        White is ``levels - 1``. By default the images decide, as in :func:`ehs_edu.psnr`.

    Returns
    -------
    float
        The mean of :func:`index_map`, from -1 to 1.

    See Also
    --------
    ehs_edu.psnr : A score of squared error.

    Examples
    --------
    >>> round(index([[10, 20, 30]], [[10, 30, 20]]), 2)
    0.64
    """
    return _compared(a, b, levels).index


def index_map(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> Floats:
    """The SSIM of every 11 x 11 window, with Gaussian weights of standard deviation 1.5.

    Windows lie wholly inside the image. If that is smaller than 11, they shrink to fit.

    Parameters
    ----------
    a, b
        Gray images of one shape, with no masked pixels.
    levels
        White is ``levels - 1``. By default the images decide, as in :func:`ehs_edu.psnr`.

    Returns
    -------
    numpy.ndarray
        One score for each window: 10 fewer than the pixels along each axis.

    See Also
    --------
    index : Their mean.
    factors : Their two parts.

    Examples
    --------
    >>> index_map(np.eye(12), np.eye(12)).round(2).tolist()
    [[1.0, 1.0], [1.0, 1.0]]
    """
    return _compared(a, b, levels).map


def factors(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> tuple[Floats, Floats]:
    """The two maps whose product is :func:`index_map`: brightness, and structure with contrast.

    Parameters
    ----------
    a, b
        Gray images of one shape, with no masked pixels.
    levels
        White is ``levels - 1``. By default the images decide, as in :func:`ehs_edu.psnr`.

    Returns
    -------
    brightness, structure : numpy.ndarray
        Each has one number for each window, which is 1 where the images agree.

    See Also
    --------
    index_map : Their product.

    Examples
    --------
    >>> [round(part.item(), 2) for part in factors([[10, 20, 30]], [[30, 40, 50]])]
    [0.8, 1.0]
    """
    comparison = _compared(a, b, levels)
    return comparison.brightness, comparison.structure


def gradient(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> Floats:
    """The derivative of ``index(a, b)`` with respect to each pixel of ``b``.

    Parameters
    ----------
    a, b
        Gray images of one shape, with no masked pixels.
    levels
        White is ``levels - 1``. By default the images decide, as in :func:`ehs_edu.psnr`.

    Returns
    -------
    numpy.ndarray
        Floats in the images' shape.

    See Also
    --------
    climb : Follows this gradient.

    Examples
    --------
    >>> np.sign(gradient([[10, 20, 30]], [[0, 20, 40]])[0, ::2]).tolist()
    [1.0, -1.0]
    """
    return _compared(a, b, levels).gradient()


def _fixed_steps(
    reference: Reference, y: Levels, target: Floats, iterations: int, mu: float
) -> Iterator[Levels]:
    yield y.copy()
    for _ in range(iterations):
        uphill = y.size * Comparison(reference, y).gradient()
        y = specify(y + mu * uphill, target, ordering="raster")
        yield y.copy()


def _adaptive_steps(
    reference: Reference, y: Levels, target: Floats, iterations: int
) -> Iterator[Levels]:
    """Lengthen a step that gains. Take back one that does not, and try half of it."""
    # On a scale c times as long, the gradient is c times smaller and the way c times longer.
    mu = _FIRST_STEP * (reference.white / 255) ** 2
    now, last_move = Comparison(reference, y), np.zeros(y.shape)
    # Few windows reach a border pixel. Unless that is made up for, a frame is left unrefined.
    coverage = reference.spread(np.ones(now.map.shape))
    yield y.copy()
    for _ in range(iterations):
        uphill = now.map.size * now.gradient() / coverage
        for _ in range(_TRIES):
            # Repeating part of the last move (momentum) gathers speed where the slope is gentle.
            trial = specify(y + mu * uphill + _MOMENTUM * last_move, target, ordering="raster")
            then = Comparison(reference, trial)
            if then.index > now.index:
                last_move = np.subtract(trial, y, dtype=np.float64)
                y, now, mu = trial, then, 1.5 * mu
                break
            if np.array_equal(trial, y):  # too short to reorder any pixels
                mu = min(3 * mu, _LONGEST_STEP)
            else:
                mu /= 2
            last_move.fill(0)
        yield y.copy()


def _rescaled(z: Array, top: int) -> Floats:
    """``z`` with its own black at 0 and its own white at ``top``."""
    values, q = as_floats(z), level_count(z)
    black, high, own = min(values.min(), 0), values.max(), min(white(z), q - 1)
    if own > 1 and high <= top < q:  # such as 12-bit data in a 16-bit type, with a 12-bit target
        own = top
    return (values - black) * (top / (max(own, high) - black))


def _compared(a: ArrayLike, b: ArrayLike, levels: int | None) -> Comparison:
    z, y = as_image(a), as_image(b)
    if z.shape != y.shape:
        raise ValueError(f"The images must have one shape, not {z.shape} and {y.shape}.")
    top = peak(as_array(a, "image"), as_array(b, "image"), levels)
    return Comparison(Reference(as_floats(z), top), y)
