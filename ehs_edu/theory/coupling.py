"""The coupling H: how many pixels go from each level to each other (Balado, sections 2.2, 3.1)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import targets
from .._arrays.checks import as_counts
from .._arrays.types import Array, Counts, Floats, Indices


@dataclass(frozen=True, eq=False)
class Coupling:
    """The non-zero entries of H, darkest first: ``count[i]`` pixels go from ``k[i]`` to ``l[i]``.

    There are fewer than ``h.size + g.size`` of them, so 16-bit images fit. Make one with
    :func:`coupling`. Whatever is said of rows here holds for columns through ``H.T``.

    >>> H = coupling([3, 1], [2, 2])
    >>> H.dense().tolist(), H.squared_error(), H.arrangements(), H.T.arrangements()
    ([[2, 1], [0, 1]], 1.0, 3, 2)
    """

    h: Counts
    g: Counts
    k: Indices
    l: Indices
    count: Counts

    @property
    def T(self) -> Coupling:
        """The transpose, which is the coupling of the inverse problem."""
        return Coupling(self.g, self.h, self.l, self.k, self.count)

    def dense(self) -> Counts:
        """H as a table, for looking at. Refused above 4,096 x 4,096 entries."""
        if self.h.size * self.g.size > 4096**2:
            raise ValueError(
                f"A table of {self.h.size:,} x {self.g.size:,} is too large. "
                "Use the non-zero entries: H.k, H.l and H.count."
            )
        table = np.zeros((self.h.size, self.g.size), np.int64)
        table[self.k, self.l] = self.count
        return table

    def squared_error(self) -> float:
        """D = Σ H[k, l] (k - l)², the least that any image with histogram g can have (eq. 4)."""
        return self._total(np.square(self.k - self.l, dtype=float))

    def row_means(self) -> Floats:
        """m_k, the mean output level of the pixels of level k (eq. 7); 0 where there are none."""
        sums = np.bincount(self.k, self.count * self.l.astype(float), minlength=self.h.size)
        return sums / np.maximum(self.h, 1)

    def shift(self) -> float:
        """A = Σ h_k (k - m_k)², the squared distance from z to the average optimum (eq. 8)."""
        return self._total((self.k - self.row_means()[self.k]) ** 2)

    def spread(self) -> float:
        """B = Σ H[k, l] (l - m_k)², the squared distance of each optimum from it (eq. 9)."""
        return self._total((self.l - self.row_means()[self.k]) ** 2)

    def arrangements(self) -> int:
        """The product of the rows' multinomials: the number s of optima (eq. 5).

        ``H.T.arrangements()`` is the number s′ of reconstructions. For a photograph these have
        too many digits to be of use: take :meth:`log2_arrangements`.
        """
        if self.log2_arrangements() > 1e7:
            raise ValueError("This number has millions of digits. Use log2_arrangements().")
        # Each entry chooses its pixels from those that its row has not yet given away.
        left = np.cumsum(self.h)[self.k] - np.cumsum(self.count) + self.count
        return math.prod(map(math.comb, left.tolist(), self.count.tolist()))

    def log2_arrangements(self) -> float:
        """log₂ of :meth:`arrangements`: the bits needed to say which one is meant."""
        return (_log_factorials(self.h) - _log_factorials(self.count)) / math.log(2)

    def _total(self, per_pixel: Array) -> float:
        return float(np.sum(self.count * per_pixel.astype(float)))


def coupling(source_histogram: ArrayLike, target: ArrayLike) -> Coupling:
    """H, from the overlaps of the two histograms' intervals along the sorted line of pixels.

    Parameters
    ----------
    source_histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    target
        One weight or count for each output level.

    Returns
    -------
    Coupling
        The entries that are not zero. ``.dense()`` gives the whole matrix.

    See Also
    --------
    predict : The errors that follow from H.
    ehs_edu.plain.coupling : The whole matrix, in a few lines.

    Examples
    --------
    >>> H = coupling([3, 1], [1, 1])
    >>> H.k.tolist(), H.l.tolist(), H.count.tolist()
    ([0, 0, 1], [0, 1, 1], [2, 1, 1])
    """
    h = as_counts(source_histogram)
    g = targets.counts(target, int(h.sum())).astype(np.int64)
    source_cuts, target_cuts = np.cumsum(h), np.cumsum(g)
    # Between two neighboring cuts, of either kind, both k and l stay the same.
    cuts = np.unique(np.concatenate([[0], source_cuts, target_cuts]))
    k = np.searchsorted(source_cuts, cuts[:-1], side="right")
    l = np.searchsorted(target_cuts, cuts[:-1], side="right")
    return Coupling(h, g, k, l, np.diff(cuts))


def _log_factorials(counts: Counts) -> float:
    return math.fsum(math.lgamma(count + 1) for count in counts[counts > 1].tolist())
