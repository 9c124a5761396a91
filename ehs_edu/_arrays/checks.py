"""Check input once, at the public functions, so that the algorithms can read like the papers."""

import warnings
from collections.abc import Collection
from contextlib import suppress
from numbers import Integral, Real
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .masks import as_masked_array
from .shapes import require_gray, require_two_axes
from .types import Array, Counts, Floats, Mask

MAX_LEVELS = 65_536
_IF_SAMPLES = "If these are pixel values, not weights, use ehs.match(image, values)."


def as_numbers(values: ArrayLike, name: str, *, color: bool = False) -> Array:
    """:func:`as_array`, with false and true as 0 and 1."""
    array = as_array(values, name, color=color)
    return array.astype(np.uint8) if array.dtype == bool else array


def as_array(values: Any, name: str, *, color: bool = False) -> Array:
    """``values`` as real numbers or booleans in native byte order. It may share their memory.

    A Pillow palette image gives its grays, or with ``color`` its colors, and not its indices.
    """
    if name in ("image", "reference") and getattr(values, "palette", None) and "P" in values.mode:
        values = values.convert("RGBA").convert("RGB" if color else "L")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(_why_ragged(values, name)) from None
    if array.dtype == object and hasattr(values, "isna"):  # pandas, with its own kind of NaN
        with suppress(TypeError, ValueError):
            array = values.astype(float).to_numpy()
    if array.dtype.kind not in "biuf":
        raise TypeError(f"The {name} must be an array of real numbers, {_instead(values, array)}")
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _why_ragged(values: Any, name: str) -> str:
    sizes = [len(part) for part in values if isinstance(part, np.ndarray) and part.ndim == 1]
    if len(values) == len(sizes) == 2 and sizes[1] == sizes[0] + 1:
        return (
            f"The {name} is np.histogram's pair of counts and edges. To match the data that it "
            "counted, use ehs.match(image, data). The counts alone, pair[0], are a target for "
            f"the levels 0 to {sizes[0] - 1}."
        )
    return f"The rows of the {name} must all have the same length."


def _instead(values: Any, array: Array) -> str:
    """The end of a message, which names what was passed in place of numbers."""
    if array.size and isinstance(array.flat[0], str | bytes | PathLike):
        return (
            "not names or bytes. Read a file with ehs.load_image(path), or use "
            "np.stack([ehs.load_image(path) for path in paths])[..., None]. That makes one volume."
        )
    return f"not {array.dtype.name if array.ndim else type(values).__name__}."


def as_gray(image: ArrayLike, mask: ArrayLike | None = None) -> tuple[Array, Mask | None]:
    """A gray series, image or volume, and its mask: see :func:`combined_mask`."""
    z = as_numbers(image, "image")
    require_gray(z, "image")
    return z, combined_mask(image, z, mask)


def as_masked_image(image: ArrayLike, mask: ArrayLike | None = None) -> tuple[Array, Mask | None]:
    """:func:`as_gray`, for a function that needs rows and columns."""
    z = as_numbers(image, "image")
    require_two_axes(z)
    return z, combined_mask(image, z, mask)


def as_image(image: ArrayLike) -> Array:
    """A gray image of rows and columns, for a function that needs every pixel."""
    return _unmasked(*as_masked_image(image))


def as_filter_input(image: ArrayLike) -> Array:
    """A gray array of any shape, for an ordering, which needs every pixel."""
    return _unmasked(*as_gray(image))


def _unmasked(z: Array, inside: Mask | None) -> Array:
    if inside is not None:
        raise ValueError(
            "This function needs every pixel, but some are masked. Use image.filled(value) first."
        )
    return z


def combined_mask(
    image: ArrayLike,
    z: Array,
    mask: ArrayLike | None,
    name: str = "image",
    channel_axis: int | None = None,
) -> Mask | None:
    """True at the pixels to use, or ``None`` for all. The package calls this mask ``inside``.

    It combines ``mask`` (true is used) with a masked array's own (true is left out). ``z`` holds
    the numbers of ``image``. Those inside must be finite.
    """
    if z.ndim == 0 or z.size == 0:
        raise ValueError(f"The {name} is {'empty' if z.ndim else 'one number'}: shape {z.shape}.")
    option = "mask" if name == "image" else f"{name}_mask"
    masked = as_masked_array(image)
    inside = None if masked is None else ~np.ma.getmaskarray(masked)
    if mask is not None:
        given = _as_mask(mask, option, name, z.shape, channel_axis)
        inside = given if inside is None else inside & given
    if inside is not None:
        bands = inside[None] if channel_axis is None else np.moveaxis(inside, channel_axis, 0)
        if not all(band.any() for band in bands):
            raise ValueError(f"The {option} leaves no pixels. It must be true at those to use.")
        inside = None if inside.all() else inside
    if z.dtype.kind == "f":
        hint = f"Leave them out with {option}=np.isfinite({name}), or np.ma.masked_invalid({name})."
        require_finite(z if inside is None else z[inside], name, hint)
    return inside


def _as_mask(
    mask: Any, option: str, name: str, shape: tuple[int, ...], channel_axis: int | None
) -> Mask:
    """A mask in the image's shape. It may come without the channel axis."""
    if (masked := as_masked_array(mask)) is not None:
        mask = masked.filled(0)
    elif hasattr(mask, "isna"):  # pandas: np.isfinite of a missing value is missing too
        mask = mask.fillna(False)
    given = as_numbers(mask, option)
    require_finite(given, option, "It must be True at the pixels to use, and False elsewhere.")
    axis = -1 if channel_axis is None and shape[-1] == 1 else channel_axis
    if axis is not None and given.shape == tuple(np.delete(shape, axis)):
        return np.broadcast_to(np.expand_dims(given != 0, axis), shape)
    if given.shape != shape:
        raise ValueError(f"The {option} has shape {given.shape}, but the {name} has shape {shape}.")
    return given != 0


def require_finite(values: Array, name: str, hint: str) -> None:
    """Refuse NaN and infinity, and say how many there are."""
    if values.dtype.kind != "f" or np.isfinite(values).all():
        return
    found = {"NaN": np.isnan(values).sum(), "infinite": np.isinf(values).sum()}
    listed = " and ".join(f"{count} {kind}" for kind, count in found.items() if count)
    raise ValueError(f"The {name} has {listed} value(s). {hint}")


def warn_if_pixels(target: ArrayLike) -> None:
    """Catch some pixels of a picture, such as ``z[mask]``, in the place of a target."""
    x = np.asarray(target)
    odd_length = 256 < x.size < MAX_LEVELS and x.size.bit_count() > 1  # not a power of two
    if odd_length and x.dtype in (np.uint8, np.uint16, np.int16):
        warnings.warn(
            f"The target's {x.size:,} {x.dtype} numbers are taken as the weights of as many "
            f"levels. {_IF_SAMPLES}",
            stacklevel=3,
        )


def as_weights(target: ArrayLike, name: str = "target") -> Floats:
    """One weight a level: finite, not negative and not all zero."""
    if isinstance(target, str | PathLike) or callable(target):
        raise TypeError(
            f"The {name} must be an array of weights, such as ehs.targets.uniform(), or a file's "
            "ehs.histogram(ehs.load_image(path))."
        )
    w = as_numbers(target, name).astype(np.float64)
    if w.ndim != 1:
        raise ValueError(
            f"The {name} must be 1-D, with one weight for each level, but it has shape {w.shape}. "
            "For a picture, pass its histogram, ehs.histogram(picture), or use "
            "ehs.match(image, picture)."
        )
    hint = _IF_SAMPLES if name == "target" else "Give one weight of 0 or more for each level."
    if w.size == 0:
        raise ValueError(f"The {name} is empty. Give one weight for each level.")
    if w.size > MAX_LEVELS:
        raise ValueError(f"The {name} has {w.size:,} levels; the most is {MAX_LEVELS:,}. {hint}")
    if (masked := as_masked_array(target)) is not None:
        w[np.ma.getmaskarray(masked)] = 0
    require_finite(w, name, "Give unwanted levels the weight 0; to leave pixels out, use mask=.")
    if (w < 0).any():
        raise ValueError(f"The {name} has {(w < 0).sum()} negative weight(s). {hint}")
    if not w.any():
        raise ValueError(f"The {name} is all zero. At least one level needs a positive weight.")
    return w


def as_counts(histogram: ArrayLike, n: int | None = None) -> Counts:
    """A histogram of integer counts, which add up to ``n`` if that is given."""
    h = as_weights(histogram, "histogram")
    if (h != np.round(h)).any() or h.max() > 2**46:
        raise ValueError("The histogram must hold whole pixel counts, as ehs.histogram gives.")
    if n is not None and h.sum() != n:
        raise ValueError(
            f"The histogram counts {int(h.sum()):,} pixels, but the image has {n:,}. "
            "Pass the histogram of the original image."
        )
    return h.astype(np.int64)


def as_integer(value: Any, name: str, low: int, high: int | None = None) -> int:
    """An integer from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    if int(value) < low or (high is not None and int(value) > high):
        allowed = f"at least {low}" if high is None else f"from {low} to {high:,}"
        raise ValueError(f"{name} must be {allowed}, not {value}.")
    return int(value)


def as_level_count(levels: Any) -> int:
    """The number of levels, q."""
    return as_integer(levels, "levels", 1, MAX_LEVELS)


def as_real(value: Any, name: str, *, positive: bool = False) -> float:
    """A finite number."""
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    if not np.isfinite(float(value)) or (positive and float(value) <= 0):
        required = "positive and finite" if positive else "finite"
        raise ValueError(f"{name} must be {required}, not {value}.")
    return float(value)


def require_choice(value: Any, name: str, choices: Collection[Any]) -> None:
    """Refuse anything but one of ``choices``, and list them."""
    if not isinstance(value, str | Integral) or value not in choices:
        raise ValueError(f"Unknown {name} {value!r}. Choose from {', '.join(map(repr, choices))}.")
