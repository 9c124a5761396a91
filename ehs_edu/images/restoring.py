"""A result that holds its own key, and the way back. docs/reversible.md gives the format."""

from contextlib import suppress
from pathlib import Path

import numpy as np

from .. import reversible
from .._arrays.types import Array
from .formats import ENCODERS, TIFF
from .picture import Meta, Picture, positions
from .targets import Histogram

_TYPES = (np.uint8, np.int8, np.uint16, np.int16)
_SHARED_START = 16  # bytes of a key that give its version and its picture's type and size


def require_reversible(picture: Picture) -> None:
    """Refuse a picture of which something would not come back."""
    if picture.is_color or picture.split_rgb:
        why = "it is in color, and only gray can be restored"
    elif picture.loss:
        why = f"it {picture.loss}"
    elif picture.pixels.dtype not in _TYPES:
        why = f"it holds {picture.pixels.dtype} values, not integers of 8 or 16 bits"
    elif picture.alpha is not None and (picture.alpha < picture.white).any():
        why = "it has transparency, which the key does not cover"
    elif picture.valid is not None:
        why = "it has no-data pixels, and the key cannot leave pixels out"
    elif picture.skipped_note:
        why = "only its first frame or band would come back. Take them all, with --stack whole"
    elif try_restore(picture):
        why = "it already holds a key, which would be lost. Restore it, and specify the original"
    else:
        return
    raise ValueError(f"{picture.name} cannot be specified reversibly: {why}.")


def specify_reversibly(picture: Picture, target: Histogram) -> tuple[Array, bytes]:
    """The new values of a gray picture or stack, and its key."""
    dtype = target.values.dtype
    if dtype not in _TYPES:
        raise ValueError(
            f"A reversible result has 8 or 16 bits, but the target's values are {dtype}. "
            "Write a .png, or add --bits 16, to rescale them."
        )
    weights = np.bincount(_from_least(target.values), target.weights)
    y, key = reversible.specify(_as_sheet(picture.pixels), weights)
    return (y.astype(np.int32) + np.iinfo(dtype).min).astype(dtype), key


def restore_picture(picture: Picture) -> Picture:
    """The original of a picture that was read with all its frames."""
    if not (stored := picture.metadata.get(Meta.KEY)):
        raise ValueError(
            f"{picture.name} holds no key. It was not saved as reversible, or it lost its key when "
            "another program saved it again. Restore the file as ehs-edu wrote it."
        )
    # A file has one key for all its planes, or one for each channel. Those all begin alike.
    start = stored[:_SHARED_START]
    keys = [start + rest for rest in stored.split(start)[1:]]
    y = picture if picture.has_hues() else picture.in_gray()
    channels = positions(y.split_axes(each=False) if len(keys) > 1 else {})
    try:
        if y.is_color or y.pixels.dtype not in _TYPES or len(channels) != len(keys):
            raise ValueError("Its colors, channels or type were changed after it got its key.")
        sheets = [_from_least(_as_sheet(y.part(at).pixels)) for at in channels]
        originals = list(map(reversible.restore, sheets, keys))
    except ValueError as error:
        raise ValueError(f"{picture.name} cannot be restored. {error}") from None
    z = y.with_pixels(np.empty(y.pixels.shape, originals[0].dtype.newbyteorder("=")))
    for at, original in zip(channels, originals, strict=True):
        z.part(at).pixels[...] = original.reshape(z.part(at).pixels.shape)
    del z.metadata[Meta.KEY]
    return z


def try_restore(picture: Picture) -> Picture | None:
    """The original, or None if the picture has no key that fits its pixels."""
    with suppress(ValueError):
        return restore_picture(picture)
    return None


def holds_exactly(path: Path, picture: Picture) -> bool:
    """Whether a gray picture would be read back as it is from a file of this name."""
    encoder, z = ENCODERS.get(path.suffix.lower()), picture.pixels
    if encoder is None or encoder.name not in ("PNG", "PGM", "BMP"):
        return encoder == TIFF
    return z.shape[2:] == (1,) and z.dtype.kind == "u" and 8 * z.itemsize <= encoder.bits


def _as_sheet(pixels: Array) -> Array:
    """Frames one below another, and each pixel's bands side by side."""
    return pixels.reshape(-1, pixels.shape[-2] * pixels.shape[-1])


def _from_least(values: Array) -> Array:
    """Counted from the least value of the type, so that a result may be signed."""
    return (values.astype(np.int32) - np.iinfo(values.dtype).min).astype(np.uint16)
