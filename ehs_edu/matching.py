"""Make one array look like another: exact specification, with the reference's own values."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.checks import as_integer, as_numbers, taking_part
from ._arrays.masks import put_back, selected
from ._arrays.shapes import Shape, as_one_channel, likely_channel_axis, pair_readings, undecided
from ._arrays.types import Array, Mask, Ordering
from .exact import values_by_keys
from .histograms import scaled_counts, tally
from .orderings.keys import sort_keys


def match(
    image: ArrayLike,
    reference: ArrayLike,
    *,
    ordering: Ordering = "variational",
    mask: ArrayLike | None = None,
    reference_mask: ArrayLike | None = None,
    channel_axis: int | None = None,
    seed: int = 0,
) -> Array:
    """Give ``image`` exactly the values of ``reference``, in the image's own order.

    This is the exact counterpart of scikit-image's ``match_histograms``. Nothing is binned or
    interpolated. With equal sizes the result is a rearrangement of the reference; otherwise the
    count of each value is scaled, as for any target.

    Parameters
    ----------
    image, reference
        Series, images or volumes of real numbers. Their shapes and types need not agree.
    ordering, seed
        As in :func:`specify`.
    mask, reference_mask
        True where pixels take part, with or without the channel axis. Masked arrays work too.
    channel_axis
        The axis of both arrays that holds colors or bands. Each band is matched to its
        counterpart, which changes hues; :func:`ehs_edu.color.specify` keeps them.

    Returns
    -------
    numpy.ndarray
        In the image's shape and the reference's type; wider if masked pixels need it.

    Examples
    --------
    >>> match([3, 1, 2], [0.5, -7.25, 40]).tolist()
    [40.0, -7.25, 0.5]
    >>> match([[5, 5], [9, 5]], [-1000, 400], ordering="raster").tolist()
    [[-1000, -1000], [400, 400]]
    """
    z = as_numbers(image, "image", color=channel_axis is not None)
    x = as_numbers(reference, "reference", color=channel_axis is not None)
    axis = None if channel_axis is None else _shared_axis(channel_axis, z.shape, x.shape)
    for name, array in ("image", z), ("reference", x):
        if axis is None and likely_channel_axis(array.shape) is not None:
            raise undecided(name, array.shape, pair_readings(z, x, "reference"))
    inside = taking_part(image, z, mask, channel_axis=axis)
    counted = taking_part(reference, x, reference_mask, "reference", channel_axis=axis)
    if x.shape in ((256,), (65_536,)) and z.size != x.size and _adds_up_to(x, 1, z.size):
        warnings.warn(
            "The reference looks like a histogram, but its numbers are handed out as values. "
            "For weights or counts, use ehs.specify(image, target).",
            stacklevel=2,
        )

    def matched(z: Array, inside: Mask | None, samples: Array) -> Array:
        return handed_out(z, inside, *tally(samples), ordering, seed)

    if axis is None:
        return put_back(matched(z, inside, selected(x, counted)), image, z, inside)
    y = np.empty(z.shape, x.dtype)
    for band in range(z.shape[axis]):
        here, there = _band(inside, axis, band), _band(counted, axis, band)
        values = matched(_band(z, axis, band), here, selected(_band(x, axis, band), there))
        result = _band(y, axis, band)
        result[... if here is None else here] = values.reshape(result.shape if here is None else -1)
    return put_back(selected(y, inside), image, z, inside)


def handed_out(
    z: Array, inside: Mask | None, values: Array, weights: Array, ordering: Ordering, seed: int = 0
) -> Array:
    """The steps of :func:`specify`, with rising ``values`` in place of the levels 0, 1, 2, ..."""
    z = as_one_channel(z)
    keys = sort_keys(z, ordering, None if inside is None else inside.reshape(z.shape), seed)
    return values_by_keys(keys, scaled_counts(weights, keys[0].size), values)


def _adds_up_to(x: Array, *totals: int) -> bool:
    return bool(
        0 <= x.min() <= x.max() <= max(totals)
        and np.isclose(x.sum(dtype=float), totals, 1e-7).any()
    )


def _band(array: Any, axis: int, band: int) -> Any:
    return None if array is None else np.moveaxis(array, axis, 0)[band, ...]


def _shared_axis(axis: int, image: Shape, reference: Shape) -> int:
    """Refuse a channel axis that the two arrays do not share."""
    fewest = min(len(image), len(reference))
    if fewest < 2:
        raise ValueError(
            f"With channel_axis, both arrays need pixels and channels, but their shapes are "
            f"{image} and {reference}. Leave it out if either is gray."
        )
    axis = as_integer(axis, "channel_axis", -fewest, fewest - 1)
    if image[axis] != reference[axis]:
        raise ValueError(
            f"Along axis {axis}, the image has {image[axis]} channels and the reference "
            f"{reference[axis]}: their shapes are {image} and {reference}. Pass the same channels "
            "of both, on the same axis, or leave channel_axis out if either is gray."
        )
    return axis
