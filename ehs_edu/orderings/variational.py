"""Variational ordering: smooth the image by far less than one level, and sort by the result.

M. Nikolova and G. Steidl, "Fast ordering algorithm for exact histogram specification",
IEEE Transactions on Image Processing 23(12), 2014. Their image f is z here.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_filter_input, as_integer, as_real, require_choice
from .._arrays.types import Array, Floats
from .._speed.differences import G, add_G_transposed
from .._speed.tiles import in_tiles
from .arithmetic import as_floats
from .theta import Theta, Theta1, Theta2


def variational(
    image: ArrayLike,
    *,
    theta: int = 2,
    R: int = 5,
    beta: float = 0.1,
    alpha: float | tuple[float, float] = 0.05,
    tolerance: float | None = None,
) -> Floats:
    """The smoothed image u after ``R`` fixed-point steps from ``u = z``.

    Parameters
    ----------
    image
        A gray series, image or volume.
    theta
        1 or 2: which smooth absolute value to use.
    R
        The number of steps; with ``tolerance``, the most that are taken.
    beta
        The weight of smoothness, between 0 and 1/4; for three axes 1/6, and for more 1/8.
    alpha
        How much the absolute value is rounded off: one number, or (α₁, α₂) for ψ and φ.
    tolerance
        Stop once no entry of the functional's gradient is larger. The paper uses ``1e-6``.

    Returns
    -------
    numpy.ndarray
        The one key u, as floats in the image's shape.

    See Also
    --------
    ehs_edu.theory.distance_bound : How far u can be from the image.
    ehs_edu.plain.variational : The same with the default options, in a few lines.

    Examples
    --------
    >>> variational([[5, 5, 9]]).round(4).tolist()
    [[5.0004, 5.005, 8.9945]]
    """
    J = Functional.of(theta, beta, alpha)
    R = as_integer(R, "R", 0)
    z = as_filter_input(image)
    J = J.for_axes(z.squeeze().ndim)
    if tolerance is not None:  # the stopping rule looks at the whole image at once
        return J.minimize(z, R, as_real(tolerance, "tolerance", positive=True))
    return in_tiles(lambda tile: [J.minimize(tile, R)], z, reach=R)[0]


@dataclass(frozen=True)
class Functional:
    """J(u) = Σ ψ(u - z) + β Σ φ(G u), where G takes forward differences (eq. 2 and 3)."""

    psi: Theta
    phi: Theta
    beta: float

    @classmethod
    def of(cls, theta: int, beta: float, alpha: float | tuple[float, float]) -> Functional:
        """Check the parameters of :func:`variational`, and build their functional."""
        require_choice(theta, "theta", (1, 2))
        if not 0 < as_real(beta, "beta") < 0.25:
            raise ValueError(f"beta must lie between 0 and 1/4, where ξ is defined, not {beta}.")
        pair = alpha if isinstance(alpha, tuple | list) and len(alpha) == 2 else (alpha, alpha)
        family = Theta1 if theta == 1 else Theta2
        psi, phi = (family(as_real(a, "alpha", positive=True)) for a in pair)
        return cls(psi, phi, float(beta))

    def for_axes(self, d: int) -> Functional:
        """ξ needs β times a pixel's 2d neighbors to stay below 1. Past four axes, β shrinks."""
        if self.beta * 2 * min(d, 4) >= 1:
            raise ValueError(f"With {d} axes, beta must be below 1/{2 * min(d, 4)}.")
        return self if d <= 4 else replace(self, beta=self.beta * 4 / d)

    def __call__(self, u: Floats, z: Floats) -> float:
        roughness = sum(self.phi(np.diff(u, axis=axis)).sum() for axis in range(u.ndim))
        return float(self.psi(u - z).sum() + self.beta * roughness)

    def gradient(self, u: Floats, z: Floats) -> Floats:
        """∇J = ψ′(u - z) + β Gᵀ φ′(G u)."""
        return self.psi.slope(u - z) + self.beta * self._roughness_gradient(u)

    def step(self, u: Floats, z: Floats) -> Floats:
        """Solve ∇J = 0 for the u in its first term: u = z - ξ(β Gᵀ φ′(G u)) (eq. 9)."""
        return z - self.psi.xi(self.beta * self._roughness_gradient(u))

    def iterates(self, image: Array, R: int) -> Iterator[Floats]:
        """u after 0, 1, ..., R steps from u = z."""
        u = z = as_floats(image)  # float32 would round most of u - z away
        yield u
        for _ in range(R):
            u = self.step(u, z)
            yield u

    def minimize(self, image: Array, R: int, tolerance: float | None = None) -> Floats:
        """The last of the iterates, or the first whose gradient is within ``tolerance``."""
        for u in self.iterates(image, R):
            if tolerance is not None and np.abs(self.gradient(u, image)).max() <= tolerance:
                break
        return u

    def _roughness_gradient(self, u: Floats) -> Floats:
        """Gᵀ φ′(G u), the gradient of the roughness: each darker neighbor adds up to 1."""
        total = np.zeros(u.shape)
        for axis in range(u.ndim):
            add_G_transposed(total, self.phi.slope(G(u, axis)), axis)
        return total
