"""Working on part of an image. ``inside`` is true at the pixels to use, or ``None`` for all."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .types import Array, Levels, Mask


def as_masked_array(image: Any) -> np.ma.MaskedArray | None:
    """``image`` if it is a masked array, computed if it is a lazy one from dask; else ``None``."""
    if np.ma.isMaskedArray(getattr(image, "_meta", None)):  # dask's sample of what it will give
        return image.compute()
    return image if np.ma.isMaskedArray(image) else None


def selected(values: Array, inside: Mask | None) -> Array:
    """The values inside the mask, in raster order."""
    return values.ravel() if inside is None else values[inside]


def neutral_outside(z: Array, inside: Mask | None) -> Array:
    """A copy with the median outside the mask, so that NaN or no-data values reach no key."""
    if inside is None:
        return z.copy()
    values = z[inside]
    middle = values.size // 2
    return np.where(inside, z, np.partition(values, middle)[middle])


def put_back(levels: Levels, image: ArrayLike, z: Array, inside: Mask | None) -> Array:
    """An image with ``levels`` inside the mask and ``z`` outside, masked as ``image`` was."""
    if inside is None:
        return masked_like(levels.reshape(z.shape), image)
    result = np.empty(z.shape, wide_enough(levels, z[~inside]))
    result[inside], result[~inside] = levels, z[~inside]
    return masked_like(result, image)


def masked_like(result: Array, image: ArrayLike, hidden: Mask | None = None) -> Array:
    """``result``, with the mask and the chosen ``fill_value`` of ``image`` if it has them."""
    if (masked := as_masked_array(image)) is None:
        return result
    hidden = np.ma.getmaskarray(masked).copy() if hidden is None else hidden
    fill, usual = np.array([masked.fill_value]), np.ma.masked_array(np.empty(0, masked.dtype))
    # A view of an array has the usual fill value, 999999, wrapped around into its type.
    if result.dtype == bool or fill[0] in (usual.fill_value, usual.view().fill_value):
        return np.ma.masked_array(result, hidden)
    if not hidden.any() and not holds(result.dtype, fill):  # there is nothing to fill
        return np.ma.masked_array(result, hidden)
    wide = result.astype(wide_enough(result, fill), copy=False)
    return np.ma.masked_array(wide, hidden, fill_value=fill[0])


def wide_enough(new: Array, kept: Array) -> np.dtype:
    """The type of ``new`` if it holds the kept values, else a type that holds both."""
    if holds(new.dtype, kept):
        return new.dtype
    for dtype in np.promote_types(new.dtype, kept.dtype), kept.dtype:
        if holds(dtype, new) and holds(dtype, kept):
            return dtype
    raise ValueError(
        f"No type holds both the new {new.dtype} values and the {kept.dtype} ones that are "
        "masked. Set the masked pixels to 0 first."
    )


def holds(dtype: np.dtype, values: Array) -> bool:
    """Whether no value would change in ``dtype``. Comparing alone would round 64-bit integers."""
    with np.errstate(invalid="ignore", over="ignore"):
        cast = values.astype(dtype, copy=False)
        back = cast.astype(values.dtype, copy=False)
    return all(np.array_equal(each, values, equal_nan=True) for each in (cast, back))
