"""Make one array look like another: exact specification, with the reference's own values."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.checks import as_integer, as_numbers, combined_mask
from ._arrays.masks import put_back, selected
from ._arrays.shapes import require_gray
from ._arrays.types import Array, Mask, Ordering
from .exact import order_cut_assign
from .histograms import tally


def match_channel(
    z: Array, inside: Mask | None, samples: Array, ordering: Ordering, seed: int
) -> Array:
    """The new value of each pixel ``inside`` the mask, flat, taken from ``samples``.

    Matching is specification, with the reference's distinct values in place of the levels.
    """
    values, counts = tally(samples)
    return order_cut_assign(z, inside, values, counts, ordering, seed)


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
    ordering
        How pixels of one gray level are told apart: ``"raster"``, ``"random"``, ``"local_means"``,
        ``"wavelet"``, ``"variational"``, or a function from an image to its tie-breaking keys.
    mask, reference_mask
        True at the pixels to use, with or without the channel axis. Masked arrays work too.
    channel_axis
        The axis of both arrays that holds colors or bands. Each band is matched to its
        counterpart, which changes hues; :func:`ehs_edu.color.specify` keeps them.
    seed
        Picks the draw of the ``"random"`` ordering.

    Returns
    -------
    numpy.ndarray
        In the image's shape and the reference's type; wider if masked pixels need it.

    See Also
    --------
    specify : For a target that is a histogram.
    ehs_edu.point.specify : Classical matching, which is not exact.

    Examples
    --------
    >>> match([3, 1, 2], [0.5, -7.25, 40]).tolist()
    [40.0, -7.25, 0.5]
    >>> match([[5, 5], [9, 5]], [-1000, 400], ordering="raster").tolist()
    [[-1000, -1000], [400, 400]]
    """
    # As in the papers, z is the image and x holds the values that it is to get.
    z = as_numbers(image, "image", color=channel_axis is not None)
    x = as_numbers(reference, "reference", color=channel_axis is not None)
    axis = _checked_axis(channel_axis, z, x)
    z_inside = combined_mask(image, z, mask, channel_axis=axis)
    x_inside = combined_mask(reference, x, reference_mask, "reference", channel_axis=axis)
    _warn_if_histogram(x, z.size)
    if axis is None:
        y = match_channel(z, z_inside, selected(x, x_inside), ordering, seed)
        return put_back(y, image, z, z_inside)

    y = np.empty(z.shape, x.dtype)
    pairs = zip(_channels(z, z_inside, axis), _channels(x, x_inside, axis), strict=True)
    for result, ((channel, inside), x_channel) in zip(np.moveaxis(y, axis, 0), pairs, strict=True):
        values = match_channel(channel, inside, selected(*x_channel), ordering, seed)
        if inside is None:
            result[:] = values.reshape(result.shape)
        else:
            result[inside] = values
    return put_back(selected(y, z_inside), image, z, z_inside)


def _channels(z: Array, inside: Mask | None, axis: int) -> list[tuple[Array, Mask | None]]:
    """Each channel of ``z`` along ``axis``, with its own part of the mask."""
    masks = [None] * z.shape[axis] if inside is None else np.moveaxis(inside, axis, 0)
    return list(zip(np.moveaxis(z, axis, 0), masks, strict=True))


def _warn_if_histogram(x: Array, n: int) -> None:
    """Warn if the reference ``x`` looks like weights, or like the counts of ``n`` pixels."""
    if x.shape not in ((256,), (65_536,)) or x.size == n or not 0 <= x.min() <= x.max() <= n:
        return
    if np.isclose(x.sum(dtype=float), [1, n], 1e-7).any():
        warnings.warn(
            "The reference looks like a histogram, but its numbers are used as pixel values. "
            "For weights or counts, use ehs.specify(image, target).",
            stacklevel=3,
        )


def _checked_axis(axis: int | None, z: Array, x: Array) -> int | None:
    """The channel axis, which the two arrays must share. Without one, both must be gray."""
    if axis is None:
        require_gray(z, "image")
        require_gray(x, "reference")
        return None
    image, reference = z.shape, x.shape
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
