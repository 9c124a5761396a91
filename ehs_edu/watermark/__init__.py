"""Watermarks that live in the histogram (lesson 9).

Marking is exact specification, and detection is counting. This is a teaching scheme and no
security tool: it has no secret, so anyone can read, remove or forge its marks.

References
----------
D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006, section V-B. The paper gives the two ideas,
an exact pattern and emptied intervals. The patterns here are this course's own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_counts, as_integer, as_masked_image
from .._arrays.types import Counts, Floats, Levels, Ordering
from ..exact import specify
from ..histograms import histogram
from .distortions import distort

__all__ = [
    "Reading",
    "detect",
    "distort",
    "embed",
    "is_sealed",
    "notched_counts",
    "seal",
    "sealed_counts",
]

THRESHOLD = 0.15  # the depth from which a bit counts as clear


def seal(image: ArrayLike, *, unit: int = 10, ordering: Ordering = "variational") -> Levels:
    """The fragile mark: make the count of every level but 0 a multiple of ``unit``.

    Parameters
    ----------
    image
        A gray image that :func:`ehs_edu.histogram` can count.
    unit
        The number of pixels that each count is a multiple of: 2 or more.
    ordering
        How pixels of one gray level are told apart, by name or as a function: see
        :mod:`ehs_edu.orderings`.

    Returns
    -------
    numpy.ndarray
        The marked image. ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    is_sealed : Looks for this mark.
    embed : The robust mark.

    Examples
    --------
    >>> seal([[3, 3, 3, 4, 4, 4, 4, 4]], unit=4).tolist()
    [[3, 3, 3, 3, 4, 4, 4, 4]]
    """
    as_masked_image(image)
    return specify(image, sealed_counts(histogram(image), unit=unit), ordering=ordering)


def sealed_counts(histogram: ArrayLike, *, unit: int = 10) -> Counts:
    """The target of :func:`seal`. Level 0 takes the remainder, and other empty levels stay empty.

    Parameters
    ----------
    histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    unit
        The number of pixels that each count is a multiple of: 2 or more.

    Returns
    -------
    numpy.ndarray
        Counts with the same sum.

    See Also
    --------
    seal : Specifies an image to them.

    Examples
    --------
    >>> sealed_counts([0, 14, 0, 27, 12]).tolist()
    [3, 10, 0, 30, 10]
    """
    cuts, unit = np.cumsum(as_counts(histogram)), as_integer(unit, "unit", 2, 2**31)
    spare = cuts[-1] % unit
    # Move each cut to the nearest place that leaves whole units above it.
    units = np.maximum((cuts - spare + unit // 2) // unit, 0)
    return np.diff(spare + unit * units, prepend=0)


def is_sealed(histogram: ArrayLike, *, unit: int = 10) -> bool:
    """Whether the fragile mark is intact. Changing any one pixel breaks it.

    Parameters
    ----------
    histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    unit
        The number of pixels that each count is a multiple of: 2 or more.

    Returns
    -------
    bool
        True if the count of every level but 0 is a multiple of ``unit``.

    See Also
    --------
    seal : Makes this mark.

    Examples
    --------
    >>> is_sealed([3, 10, 30]), is_sealed([3, 11, 29])
    (True, False)
    """
    return not (as_counts(histogram)[1:] % as_integer(unit, "unit", 2, 2**31)).any()


def embed(
    image: ArrayLike, message: str, *, width: int = 4, ordering: Ordering = "variational"
) -> Levels:
    """The robust mark: write ``message`` into the histogram as notches.

    Parameters
    ----------
    image
        A gray image that :func:`ehs_edu.histogram` can count.
    message
        A string of 0s and 1s. It repeats every ``2 * width * len(message)`` levels, and the
        image must use about that many, or ValueError is raised.
    width
        The number of levels in a notch. Wider notches survive more, and show more.
    ordering
        How pixels of one gray level are told apart, by name or as a function: see
        :mod:`ehs_edu.orderings`.

    Returns
    -------
    numpy.ndarray
        The marked image. ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    detect : Reads this mark.
    seal : The fragile mark.

    Examples
    --------
    >>> embed([[4, 5, 6, 7, 8, 9, 10, 11]], "01", width=2).tolist()
    [[6, 6, 7, 7, 8, 8, 9, 9]]
    """
    as_masked_image(image)
    g = notched_counts(histogram(image), message, width=width)
    if missing := detect(g, bits=len(message), width=width).message.count("?"):
        raise ValueError(
            f"The image uses too few gray levels: {missing} of the {len(message)} bits would have "
            "no pixels to carry them. Use a shorter message or a smaller width."
        )
    return specify(image, g, ordering=ordering)


def notched_counts(histogram: ArrayLike, message: str, *, width: int = 4) -> Counts:
    """The target of :func:`embed`.

    The gray scale is cut into slots of ``2 * width`` levels, which take the bits in turn. A slot
    spreads its pixels evenly over its lower half for a 0, and over its upper half for a 1.

    Parameters
    ----------
    histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    message
        A string of 0s and 1s.
    width
        The number of levels in a notch.

    Returns
    -------
    numpy.ndarray
        Counts with the same sum.

    See Also
    --------
    embed : Specifies an image to them.

    Examples
    --------
    >>> notched_counts([1, 2, 3, 4, 5, 5, 5, 6], "10", width=2).tolist()
    [0, 0, 5, 5, 10, 11, 0, 0]
    """
    if not isinstance(message, str):
        raise TypeError(f'The message must be a string of bits, such as "0110", not {message!r}.')
    if not message or set(message) - {"0", "1"}:
        raise ValueError(f'The message must be made of 0s and 1s, like "0110", not {message!r}.')
    g = as_counts(histogram)
    slots = _slots(g, len(message), width)
    totals = slots.sum(axis=(1, 2))
    bit = np.resize([int(digit) for digit in message], totals.size)
    slots[:] = 0
    slots[np.arange(totals.size), bit] = (totals[:, None] + np.arange(width)) // width
    return g


@dataclass(frozen=True, eq=False)
class Reading:
    """What :func:`detect` sees in a histogram."""

    #: For each bit, (upper - lower) / (upper + lower): -1 is a clean 0, and +1 a clean 1.
    balance: Floats

    @property
    def message(self) -> str:
        """The likelier value of each bit, or ``?`` where the halves are equal."""
        return "".join("1" if b > 0 else "0" if b < 0 else "?" for b in self.balance)

    @property
    def depth(self) -> float:
        """The size of the weakest balance: 1 for a fresh mark, and near 0 for none."""
        return float(np.abs(self.balance).min())

    @property
    def found(self) -> bool:
        """Whether every bit is clear, with a depth of at least 0.15."""
        return self.depth >= THRESHOLD


def detect(histogram: ArrayLike, *, bits: int = 8, width: int = 4) -> Reading:
    """Look for a message of ``bits`` bits, in notches of ``width`` levels.

    It needs neither the original nor the message. Pure black and pure white are left out, since
    borders and clipping pile pixels there.

    Parameters
    ----------
    histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    bits
        The length of the message.
    width
        The number of levels in a notch, as it was embedded.

    Returns
    -------
    Reading
        The likeliest message, and how clear it is.

    See Also
    --------
    embed : Writes the message.

    Examples
    --------
    >>> reading = detect([0, 1, 5, 4, 9, 10, 1, 0], bits=2, width=2)
    >>> reading.message, reading.depth, reading.found
    ('10', 0.8, True)
    """
    h, bits = as_counts(histogram), as_integer(bits, "bits", 1)
    h[[0, -1]] = 0
    halves = _slots(h, bits, width).sum(axis=2)
    carries = np.arange(len(halves)) % bits
    lower, upper = (np.bincount(carries, half) for half in halves.T)
    return Reading((upper - lower) / np.maximum(upper + lower, 1))


def _slots(h: Counts, bits: int, width: int) -> Counts:
    """A view of ``h`` by slot, half and level. Levels past the last whole slot are left out."""
    span = 2 * as_integer(width, "width", 1)
    if bits * span > h.size:
        raise ValueError(
            f"{bits} bits in notches of width {width} need {bits * span} levels, but there are "
            f"{h.size}. Use a shorter message or a smaller width."
        )
    return h[: h.size - h.size % span].reshape(-1, 2, width)
