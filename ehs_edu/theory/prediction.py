"""The error of specification and of its inverse, before any pixel is touched (Balado, 2 and 3)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..metrics import decibels
from .bounds import bounds
from .coupling import Coupling, coupling


@dataclass(frozen=True)
class Prediction:
    """What :func:`predict` finds.

    The peak of the forward PSNRs is the top level of the longer histogram. That of the inverse
    PSNRs is the top level of the source histogram.
    """

    #: The mean squared error of the result, whichever ordering is used (eq. 4).
    mse: float
    #: The same in decibels.
    psnr: float
    #: A lower bound on ``psnr``, from the upper bound on the error (eq. 10).
    psnr_lower: float
    #: An upper bound on ``psnr``, from the lower bound on the error (eq. 8).
    psnr_upper: float
    #: log₂ s, where s is the number of optimal results (eq. 5).
    log2_optima: float
    #: The expected mean squared error of an inverse that breaks ties at random (eq. 13).
    inverse_mse_random: float
    #: The same in decibels.
    inverse_psnr_random: float
    #: The mean squared error of the worst reconstruction (eq. 12).
    inverse_mse_worst: float
    #: The same in decibels.
    inverse_psnr_worst: float
    #: The expected share of wrong pixels after an inverse that breaks ties at random.
    inverse_error_rate: float
    #: log₂ s′, where s′ is the number of reconstructions: the bits that were lost.
    log2_reconstructions: float


def predict(source_histogram: ArrayLike, target: ArrayLike) -> Prediction:
    """Predict the outcome of :func:`~ehs_edu.specify` and :func:`~ehs_edu.invert`.

    It needs the histograms alone, so its cost does not depend on the size of the image.

    Parameters
    ----------
    source_histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    target
        One weight or count for each output level.

    Returns
    -------
    Prediction
        The errors there and back, and the numbers of optima and of reconstructions.

    See Also
    --------
    ehs_edu.theory.coupling : The matrix H, from which all this follows.

    Examples
    --------
    >>> p = predict([3, 1], [1, 1])
    >>> p.mse, p.inverse_error_rate, round(p.log2_reconstructions, 6)
    (0.25, 0.25, 1.0)
    """
    H, error = coupling(source_histogram, target), bounds(source_histogram, target)
    n, q = int(H.h.sum()), max(H.h.size, H.g.size)
    # Truth and guess are two draws from one column, so they differ by twice its variance.
    random, worst = 2 * H.T.spread() / n, _worst_squared_error(H) / n
    return Prediction(
        mse=error.exact / n,
        psnr=decibels(error.exact / n, q),
        psnr_lower=decibels(error.upper / n, q),
        psnr_upper=decibels(error.lower / n, q),
        log2_optima=H.log2_arrangements(),
        inverse_mse_random=random,
        inverse_psnr_random=decibels(random, H.h.size),
        inverse_mse_worst=worst,
        inverse_psnr_worst=decibels(worst, H.h.size),
        # A pixel of entry [k, l] is guessed right with probability H[k, l] / g_l.
        inverse_error_rate=float(np.sum(H.count * (1 - H.count / H.g[H.l])) / n),
        log2_reconstructions=H.T.log2_arrangements(),
    )


def _worst_squared_error(H: Coupling) -> float:
    """Pair the sorted levels of each column with their reverse (eq. 12)."""
    ends = np.cumsum(H.count)
    # Reversing a column sends place p of the sorted line to mirror - p.
    mirror = (2 * np.cumsum(H.g) - H.g)[H.l]
    # Between two neighboring cuts, both a place's level and its mirror image's stay the same.
    cuts = np.unique(np.concatenate([[0], ends, mirror - ends]))
    entry = np.searchsorted(ends, cuts[:-1], side="right")
    opposite = np.searchsorted(ends, mirror[entry] - cuts[1:], side="right")
    return float(np.sum(np.diff(cuts) * (H.k[entry] - H.k[opposite]).astype(float) ** 2))
