"""Classical point transforms: every pixel of one level gets the same new level.

They move the bars of the histogram whole, so they only approximate a target (lesson 1).

References
----------
R. C. Gonzalez and R. E. Woods, *Digital Image Processing*, 4th ed., section 3.3.

Y. J. Zhang, "Improving the accuracy of direct histogram specification",
Electronics Letters 28(3), 1992.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import targets
from ._arrays.checks import as_counts, as_level_count, as_masked_image, as_weights, require_choice
from ._arrays.masks import put_back, selected
from ._arrays.types import Array, Counts, Floats, Indices, Levels
from .histograms import level_count, level_type
from .targets import cumulative_share, half_up

__all__ = ["equalization_map", "equalize", "error_floor", "specification_map", "specify"]


def equalize(image: ArrayLike, *, levels: int | None = None, form: str = "scaled") -> Levels:
    """Equalize by sending every pixel through :func:`equalization_map`.

    Parameters
    ----------
    image
        A gray image of rows and columns. Masked pixels keep their values.
    levels
        The number of output levels, as in :func:`ehs_edu.equalize`.
    form
        ``"scaled"``, ``"shifted"`` or ``"opencv"``: see :func:`equalization_map`.

    Returns
    -------
    numpy.ndarray
        Its histogram is spread out, but has gaps. ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    ehs_edu.equalize : Exact equalization.

    Examples
    --------
    >>> equalize([[0, 0, 1, 2]], levels=4).tolist()
    [[2, 2, 2, 3]]
    """
    z, inside = as_masked_image(image)
    pixels = selected(z, inside)
    old, bar, h = _bars(pixels)
    f = _equalizing(h, old, level_count(pixels, levels), form)
    return put_back(f[bar], image, z, inside)


def specify(image: ArrayLike, target: ArrayLike, *, rule: str = "nearest") -> Levels:
    """Approximate ``target`` by sending every pixel through :func:`specification_map`.

    Parameters
    ----------
    image
        A gray image of rows and columns. Masked pixels keep their values.
    target
        One weight or count for each output level.
    rule
        ``"nearest"``, ``"interpolate"`` or ``"group"``: see :func:`specification_map`.

    Returns
    -------
    numpy.ndarray
        Its histogram is only near the target. ``uint8`` for up to 256 levels, else ``uint16``.

    See Also
    --------
    ehs_edu.specify : Exact specification.

    Examples
    --------
    >>> specify([[0, 0, 1, 2]], [0, 1, 0, 1], rule="group").tolist()
    [[1, 1, 3, 3]]
    """
    z, inside = as_masked_image(image)
    _, bar, h = _bars(selected(z, inside))
    f = _specifying(cumulative_share(h), cumulative_share(as_weights(target)), rule)
    return put_back(f[bar], image, z, inside)


def equalization_map(
    histogram: ArrayLike, *, levels: int | None = None, form: str = "scaled"
) -> Levels:
    """The new level of each old one, for a flat target.

    Parameters
    ----------
    histogram
        The image's counts, h.
    levels
        The number of output levels q; by default as many as ``histogram`` has.
    form
        With T the cumulative share, ``"scaled"`` rounds ``(q - 1) T``, and ``"shifted"``
        rounds ``q T - 1`` and clips it at 0. Both round halves up, as by hand. ``"opencv"``
        leaves the darkest bar out of T, so that it goes to 0, and equals ``cv2.equalizeHist``.

    Returns
    -------
    numpy.ndarray
        The lookup table f. Apply it as ``f[image]``.

    See Also
    --------
    equalize : Makes and applies this map.
    specification_map : For any other target.

    Examples
    --------
    >>> equalization_map([790, 1023, 850, 656, 329, 245, 122, 81]).tolist()
    [1, 3, 5, 6, 6, 7, 7, 7]
    """
    h = as_weights(histogram, "histogram")
    q = h.size if levels is None else as_level_count(levels)
    return _equalizing(h, np.arange(h.size), q, form)


def specification_map(histogram: ArrayLike, target: ArrayLike, *, rule: str = "nearest") -> Levels:
    """The new level of each old one: a discrete stand-in for ``G⁻¹(T(k))``.

    Parameters
    ----------
    histogram
        The image's counts, whose cumulative share is T.
    target
        Weights, whose cumulative share is G.
    rule
        ``"nearest"`` is the textbook's search in the rounded G, ``"interpolate"`` inverts G
        along straight lines, and ``"group"`` is Zhang's group mapping. Only the last never
        uses a level whose weight is zero.

    Returns
    -------
    numpy.ndarray
        The lookup table f. Apply it as ``f[image]``.

    See Also
    --------
    specify : Makes and applies this map.
    equalization_map : For a flat target.

    Examples
    --------
    >>> h = [790, 1023, 850, 656, 329, 245, 122, 81]
    >>> specification_map(h, [0, 0, 0, 0.15, 0.2, 0.3, 0.2, 0.15]).tolist()
    [3, 4, 5, 6, 6, 7, 7, 7]
    """
    T = cumulative_share(as_weights(histogram, "histogram"))
    return _specifying(T, cumulative_share(as_weights(target)), rule)


def error_floor(histogram: ArrayLike, target: ArrayLike) -> int:
    """No point transform leaves a histogram error ``sum |h_out - g|`` below this.

    A bar taller than the target's tallest overflows wherever it lands, and the pixels of the
    overflow are missing somewhere else, so they count twice.

    Parameters
    ----------
    histogram
        The image's counts h, as :func:`ehs_edu.histogram` gives them.
    target
        One weight or count for each output level.

    Returns
    -------
    int
        A number of pixels. The best map may miss by more.

    See Also
    --------
    ehs_edu.histogram_error : The error that a result has.

    Examples
    --------
    >>> error_floor([7, 1, 0, 0], [1, 1, 1, 1])
    10
    """
    h = as_counts(histogram)
    g = targets.counts(target, int(h.sum()))
    return int(2 * np.maximum(h - g.max(), 0).sum())


def _equalizing(h: Array, old: Array, q: int, form: str) -> Levels:
    """The map for bars of heights ``h``, which stand at the levels ``old``."""
    require_choice(form, "form", ("scaled", "shifted", "opencv"))
    T = cumulative_share(h)
    if form == "opencv":
        f = _as_opencv(targets.rescaled(h), q) if np.count_nonzero(h) > 1 else old.astype(float)
    else:
        f = half_up((q - 1) * T if form == "scaled" else q * T - 1)
    return f.clip(0, q - 1).astype(level_type(q))


def _as_opencv(h: Floats, q: int) -> Array:
    """Count from above the darkest bar. OpenCV works in float32, and rounds halves to even."""
    above = np.cumsum(np.where(np.arange(h.size) > np.flatnonzero(h)[0], h, 0))
    above = targets.rescaled(above).astype(np.float32)
    return np.round(above * (np.float32(q - 1) / above[-1]))


def _specifying(T: Floats, G: Floats, rule: str) -> Levels:
    require_choice(rule, "rule", _RULES)
    return _RULES[rule](T, G).astype(level_type(G.size))


def _nearest_rule(T: Floats, G: Floats) -> Array:
    """Each source level picks the target level whose rounded G is nearest to its rounded T."""
    top = G.size - 1
    return _nearest(half_up(top * G), half_up(top * T))


def _interpolation_rule(T: Floats, G: Floats) -> Array:
    """Join the points of G with straight lines, and read that curve backward."""
    above = np.searchsorted(G, T)  # the first level where G reaches T
    below = np.maximum(above - 1, 0)
    rise = G[above] - G[below]
    fraction = np.divide(T - G[below], rise, out=np.zeros_like(T), where=rise > 0)
    return half_up(below + fraction)


def _group_rule(T: Floats, G: Floats) -> Array:
    """Each target level in use picks the source level at which its group ends."""
    used = np.flatnonzero(np.diff(G, prepend=0))
    group_ends = _nearest(T, G[used[:-1]])  # the last group takes whatever is left
    return used[np.searchsorted(group_ends, np.arange(T.size))]


_RULES = {"nearest": _nearest_rule, "interpolate": _interpolation_rule, "group": _group_rule}


def _nearest(table: Floats, values: Floats) -> Indices:
    """Where a rising table comes nearest to each value; the first such place on a tie."""
    after = np.searchsorted(table, values)
    above, below = table[after], table[np.maximum(after - 1, 0)]
    return np.searchsorted(table, np.where(values - below <= above - values, below, above))


def _bars(pixels: Array) -> tuple[Array, Array, Counts]:
    """The bars' levels, each pixel's bar, and the bars' heights. Any distinct value makes a bar."""
    if pixels.dtype.kind == "u" and pixels.dtype.itemsize <= 2:
        h = np.bincount(pixels)
        return np.arange(h.size), pixels, h
    return np.unique(pixels, return_inverse=True, return_counts=True)
