"""Exact histogram specification: order the pixels, cut the line, assign the levels (lesson 2).

Read ``plain.py`` first: it has the same method in five lines. This file adds checks, masks, any
depth and number of axes, and speed. The method itself is :func:`order_cut_assign`.

References
----------
D. Coltuc, P. Bolon and J.-M. Chassery, "Exact histogram specification",
IEEE Transactions on Image Processing 15(5), 2006.

F. Balado, "Optimum exact histogram specification", ICASSP 2018.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import targets
from ._arrays.checks import as_counts, as_gray, as_numbers, as_weights, warn_if_pixels
from ._arrays.masks import put_back, selected
from ._arrays.types import Array, Counts, Indices, Levels, Mask, Ordering
from ._speed.packed_sort import lexicographic
from ._speed.whole_bars import move_whole_bars
from .histograms import level_count, level_type, scaled_counts
from .orderings.keys import sort_keys


def order_cut_assign(
    z: Array, inside: Mask | None, values: Array, weights: Array, ordering: Ordering, seed: int = 0
) -> Array:
    """The new value of each pixel ``inside`` the mask, in raster order, for checked input.

    ``values`` rise. Each goes to a number of pixels in proportion to its entry in ``weights``.
    """
    keys = sort_keys(z, ordering, inside, seed)  # order: by gray level, then by tie-breaking keys
    g = scaled_counts(weights, keys[0].size)  # cut: group l gets g[l] pixels
    # For speed alone: pixels far from every cut get their values without being sorted.
    y, rest, g_rest = move_whole_bars(keys, g, values)
    order = lexicographic([key[rest] for key in keys])
    y[rest] = levels_along(order, g_rest, values)  # assign: group l gets values[l]
    return y


def specify(
    image: ArrayLike,
    target: ArrayLike,
    *,
    ordering: Ordering = "variational",
    mask: ArrayLike | None = None,
    seed: int = 0,
) -> Levels:
    """Give ``image`` exactly the histogram ``target``, with the least squared error.

    Parameters
    ----------
    image
        A series, image or volume of real numbers. It is not changed. A shape that may be color,
        such as (rows, columns, 3), is refused: pass ``image[..., None]`` if it is a gray volume.
    target
        One weight or count for each output level. For a picture, see :func:`match`.
    ordering
        How pixels of one gray level are told apart: ``"raster"``, ``"random"``,
        ``"local_means"``, ``"wavelet"``, ``"variational"``, or a function from an image to its
        tie-breaking keys. Gray level always comes first and raster position last.
    mask
        True at the pixels to use. The others keep their values, which influence nothing.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        ``uint8`` for up to 256 levels, else ``uint16``; wider if masked pixels need it.

    See Also
    --------
    equalize : The same with a flat target.
    match : The same with another picture's values as the target.
    invert : The way back.
    ehs_edu.color.specify : For color pictures.
    ehs_edu.plain.specify : The method in five lines.

    Examples
    --------
    >>> specify([[5, 5], [9, 5]], [1, 1, 2], ordering="raster").tolist()
    [[0, 1], [2, 2]]
    """
    z, inside = as_gray(image, mask)
    weights = targets.rescaled(as_weights(target))
    warn_if_pixels(target)
    y = order_cut_assign(z, inside, _levels(weights.size), weights, ordering, seed)
    return put_back(y, image, z, inside)


def equalize(
    image: ArrayLike,
    *,
    levels: int | None = None,
    ordering: Ordering = "variational",
    mask: ArrayLike | None = None,
    seed: int = 0,
) -> Levels:
    """Give ``image`` an exactly flat histogram, with the least squared error.

    Parameters
    ----------
    image
        A gray series, image or volume of real numbers. It is not changed.
    levels
        The number of output levels. By default 65,536 for 16-bit types and for integers above 255,
        else 256.
    ordering
        How pixels of one gray level are told apart: ``"raster"``, ``"random"``, ``"local_means"``,
        ``"wavelet"``, ``"variational"``, or a function from an image to its tie-breaking keys.
    mask
        True at the pixels to use. The others keep their values, which influence nothing.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        In the image's shape: ``uint8`` for up to 256 levels, else ``uint16``. No two levels' counts
        differ by more than 1.

    See Also
    --------
    specify : The same for any target.
    ehs_edu.point.equalize : The classical method, which leaves gaps.

    Examples
    --------
    >>> equalize([[7, 7], [7, 0]], levels=4, ordering="raster").tolist()
    [[1, 2], [3, 0]]
    """
    q = level_count(selected(*as_gray(image, mask)), levels)
    return specify(image, targets.uniform(q), ordering=ordering, mask=mask, seed=seed)


def strict_order(image: ArrayLike, ordering: Ordering = "variational", *, seed: int = 0) -> Indices:
    """The raster positions of the pixels, darkest first. One order serves every target.

    Parameters
    ----------
    image
        A gray series, image or volume of real numbers. It is not changed. Of a masked array, only
        the unmasked pixels are numbered.
    ordering
        How pixels of one gray level are told apart: ``"raster"``, ``"random"``, ``"local_means"``,
        ``"wavelet"``, ``"variational"``, or a function from an image to its tie-breaking keys.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        Indices into ``image.ravel()``, each once.

    See Also
    --------
    assign : Cuts this order, and assigns the levels.

    Examples
    --------
    >>> strict_order([[5, 5], [9, 2]], "raster").tolist()
    [3, 0, 1, 2]
    """
    z, inside = as_gray(image)
    return lexicographic(sort_keys(z, ordering, inside, seed))


def assign(order: ArrayLike, counts: ArrayLike) -> Levels:
    """Give the first ``counts[0]`` pixels of ``order`` level 0, the next ``counts[1]`` level 1, ...

    Parameters
    ----------
    order
        Each raster position once, darkest pixel first.
    counts
        How many pixels each level gets. They add up to the length of ``order``.

    Returns
    -------
    numpy.ndarray
        The level of each pixel, flat: reshape it to the image's shape.

    See Also
    --------
    strict_order : Gives the order.
    ehs_edu.targets.counts : Gives the counts.

    Examples
    --------
    >>> assign([2, 0, 1], [1, 2]).tolist()
    [1, 1, 0]
    """
    order = _as_order(order)
    g = as_counts(counts)
    if g.sum() != order.size:
        raise ValueError(
            f"The counts add up to {g.sum():,}, but the order has {order.size:,} pixels. "
            "Scale them with ehs.targets.counts(target, n)."
        )
    return levels_along(order, g)


def tie_rate(image: ArrayLike, ordering: Ordering) -> float:
    """``1 - distinct key tuples / n``: the share of pixels left to raster position ("Fail%").

    Parameters
    ----------
    image
        A gray series, image or volume of real numbers. It is not changed.
    ordering
        How pixels of one gray level are told apart: ``"raster"``, ``"random"``, ``"local_means"``,
        ``"wavelet"``, ``"variational"``, or a function from an image to its tie-breaking keys.

    Returns
    -------
    float
        From 0, where the keys tell all pixels apart, to nearly 1.

    See Also
    --------
    tie_map : Where the ties are.

    Examples
    --------
    >>> tie_rate([[5, 5], [9, 5]], "raster")
    0.5
    """
    _, repeats = _repeats(*as_gray(image), ordering)
    return float(repeats.sum() / (repeats.size + 1))


def tie_map(image: ArrayLike, ordering: Ordering) -> Array:
    """True at each pixel that shares its gray level and all its keys with another pixel.

    Parameters
    ----------
    image
        A gray series, image or volume of real numbers. It is not changed.
    ordering
        How pixels of one gray level are told apart: ``"raster"``, ``"random"``, ``"local_means"``,
        ``"wavelet"``, ``"variational"``, or a function from an image to its tie-breaking keys.

    Returns
    -------
    numpy.ndarray
        Booleans, in the image's shape.

    See Also
    --------
    tie_rate : The ties as one number.

    Examples
    --------
    >>> tie_map([[5, 5], [9, 2]], "raster").tolist()
    [[True, True], [False, False]]
    """
    z, inside = as_gray(image)
    order, repeats = _repeats(z, inside, ordering)
    tied = np.zeros(order.size, bool)
    tied[order[1:][repeats]] = tied[order[:-1][repeats]] = True
    return put_back(tied, image, np.zeros(z.shape, bool), inside)


def levels_along(order: Indices, g: Counts, values: Array | None = None) -> Levels:
    """:func:`assign`, for checked input. Group l gets ``values[l]``, by default l."""
    x = sorted_levels(g, values)
    # Undo the sort: pixel order[i] gets x[i].
    y = np.empty_like(x)
    y[order] = x
    return y


def sorted_levels(g: Counts, values: Array | None = None) -> Levels:
    """x, the sorted image with the target histogram (Balado, eq. 1).

    Group l gets ``values[l]``, which by default is the level l.
    """
    return np.repeat(_levels(g.size) if values is None else values, g.astype(np.intp, copy=False))


def _levels(q: int) -> Levels:
    return np.arange(q, dtype=level_type(q))


def _repeats(z: Array, inside: Mask | None, ordering: Ordering) -> tuple[Indices, Array]:
    """The order, and for each step along it whether all the keys stay the same."""
    keys = sort_keys(z, ordering, inside)
    order = lexicographic(keys)
    in_order = (key[order] for key in keys)
    return order, np.all([key[1:] == key[:-1] for key in in_order], axis=0)


def _as_order(order: ArrayLike) -> Indices:
    """Refuse anything but each position once, which would leave pixels without a level."""
    positions = as_numbers(order, "order")
    is_list = positions.ndim == 1 and positions.dtype.kind in "iu" and positions.size > 0
    in_range = is_list and positions.min() >= 0 and positions.max() < positions.size
    if not in_range or np.bincount(positions.astype(np.intp, copy=False)).max() > 1:
        raise ValueError("The order must list each position once, as ehs.strict_order does.")
    return positions
