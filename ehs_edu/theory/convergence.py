"""What is proved about the steps of the variational ordering (see the appendix).

M. Nikolova and G. Steidl, "Fast ordering algorithm for exact histogram specification",
IEEE Transactions on Image Processing 23(12), 2014, sections II and III.
"""

from __future__ import annotations

import numpy as np

from ..orderings.variational import Functional


def distance_bound(
    *, theta: int = 2, beta: float = 0.1, alpha: float | tuple[float, float] = 0.05
) -> float:
    """ξ(4β): no pixel of u is ever farther than this from z (Theorem 2 and Corollary 1).

    Parameters
    ----------
    theta
        1 or 2: which smooth absolute value to use.
    beta
        The weight of smoothness, between 0 and 1/4.
    alpha
        How much the absolute value is rounded off: one number, or (α₁, α₂) for ψ and φ.

    Returns
    -------
    float
        A distance in gray levels.

    See Also
    --------
    ehs_edu.orderings.variational : The filter that has these options.

    Examples
    --------
    >>> round(distance_bound(), 4), round(distance_bound(theta=1), 4)
    (0.0333, 0.0976)
    """
    J = Functional.of(theta, beta, alpha)
    return float(J.psi.xi(np.array(4 * J.beta)))


def convergence_factor(
    *, theta: int = 2, beta: float = 0.1, alpha: float | tuple[float, float] = 0.05
) -> float:
    """8β ξ′(4β) φ″(0). Below 1, the steps converge on every image (Theorem 3, eq. 10).

    Above 1 nothing is promised: the defaults converge in practice, and ``beta=0.15`` does not.

    Parameters
    ----------
    theta
        1 or 2: which smooth absolute value to use.
    beta
        The weight of smoothness, between 0 and 1/4.
    alpha
        How much the absolute value is rounded off: one number, or (α₁, α₂) for ψ and φ.

    Returns
    -------
    float
        A bound on the factor by which each step changes the distance to the minimum.

    See Also
    --------
    ehs_edu.orderings.variational : The filter that has these options.

    Examples
    --------
    >>> round(convergence_factor(beta=0.05), 3), round(convergence_factor(), 3)
    (0.625, 2.222)
    """
    J = Functional.of(theta, beta, alpha)
    # A function and its inverse have reciprocal slopes (eq. 5), so φ″(0) = 1 / ξ′(0) at α₂.
    return float(8 * J.beta * J.psi.xi_slope(np.array(4 * J.beta)) / J.phi.xi_slope(np.array(0.0)))


iterates = Functional.iterates  # iterates(J, image, R): the sequence that the theorems are about
