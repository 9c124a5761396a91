"""Writing a picture file: complete or not at all, and with every value as it is."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_numbers, require_finite
from .._arrays.masks import holds
from .._arrays.scale import is_integer_valued
from .._arrays.types import Array
from .._files import replace_file
from .formats import ALPHA, ENCODERS, TIFF, Encoder
from .formats.tiff_tags import suits_imagej
from .picture import Meta, Picture
from .reading import as_path


def save_image(path: str | os.PathLike[str], image: ArrayLike) -> None:
    """Write a gray or RGB image, so that :func:`load_image` gives back the same values.

    A file that is already there is replaced, but only once the new one is complete.

    Parameters
    ----------
    path
        Its ending picks the format. ``.png``, ``.tif``, ``.pgm`` and ``.ppm`` hold 8 or 16 bits
        exactly, and ``.bmp`` and ``.webp`` hold 8. ``.jpg``, ``.avif`` and a ``.gif`` in color
        are lossy, which destroys an exact histogram, so they give a warning.
    image
        Of shape (rows, columns) or (rows, columns, 3). It is never rescaled, so fractions and
        negative values need ``.tif``.

    See Also
    --------
    load_image : Read a picture.

    Examples
    --------
    >>> import tempfile
    >>> import ehs_edu as ehs
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ehs.save_image(f"{folder}/tiny.png", [[0, 300, 65535]])
    ...     ehs.load_image(f"{folder}/tiny.png").tolist()
    [[0, 300, 65535]]
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"Write save_image(path, image): the path cannot be {type(path).__name__}.")
    pixels = as_numbers(image, "image", color=encoder_for(as_path(path)).name != "PGM")
    if pixels.size == 0 or pixels.ndim < 2 or pixels.shape[2:] not in ((), (1,), (3,)):
        raise ValueError(
            f"A picture has shape (rows, columns) or (rows, columns, 3), not {pixels.shape}. "
            "To leave out alpha, pass image[..., :3]. To write a stack or more bands, use "
            "tifffile.imwrite(path, image), with a .tif path."
        )
    for note in write_picture(as_path(path), Picture.of(pixels), overwrite=True):
        warnings.warn(note, stacklevel=2)


def write_picture(
    path: Path, picture: Picture, *, overwrite: bool, check: Callable[[Path], str] | None = None
) -> list[str]:
    """Write the file, and return a sentence on each thing that it does not hold.

    ``check`` sees the finished file before it takes its name, and may raise to discard it.
    What it returns is the last sentence.
    """
    encoder = encoder_for(path)
    require_room(picture, encoder)
    if encoder.name == "PPM" and not picture.rgb:
        picture = replace(picture, pixels=picture.pixels.repeat(3, axis=2), rgb=True)
    picture = picture.with_pixels(_in_storable_type(picture.pixels, encoder))
    picture, losses = _fit_metadata(picture, encoder)
    notes = [f"'{path}' {loss}" for loss in losses]
    if encoder.name in ("JPEG", "AVIF") or (encoder.name == "GIF" and picture.rgb):
        notes.append(f"{encoder.name} is lossy, so '{path}' loses an exact histogram. Use .png.")
    try:
        with replace_file(path, overwrite=overwrite) as draft:
            with draft.open("wb") as file:
                encoder.write(file, picture)
            return [*notes, check(draft)] if check else notes
    except OSError as error:
        cause = error.strerror or error if path.parent.is_dir() else "its folder does not exist"
        raise type(error)(f"'{path}' cannot be written: {cause}.") from None


def encoder_for(path: Path) -> Encoder:
    """The format that a file's name asks for."""
    if path.suffix.lower() not in ENCODERS:
        raise ValueError(f"'{path}' cannot be written: it must end in {', '.join(ENCODERS)}.")
    return ENCODERS[path.suffix.lower()]


def require_room(picture: Picture, encoder: Encoder) -> None:
    """Refuse a shape that the format does not hold."""
    name, side = encoder.name, encoder.longest_side
    if encoder != TIFF and (picture.axes or picture.pixels.shape[-1] > (3 if picture.rgb else 1)):
        raise ValueError(f"Frames and bands are written only as TIFF, not {name}. Use .tif.")
    if max(picture.pixels.shape) > side:
        raise ValueError(f"{name} holds at most {side:,} pixels a side. Use .png.")
    if name == "PGM" and picture.rgb:
        raise ValueError("PGM holds only gray. Use .ppm or .png for color.")


def _in_storable_type(pixels: Array, encoder: Encoder) -> Array:
    """The same values, in a type that the format holds."""
    if pixels.dtype == np.uint8 or (pixels.dtype == np.uint16 and encoder.bits >= 16):
        return pixels
    # TIFF holds any type, but few programs read the 64-bit integers that a list turns into.
    if encoder == TIFF and pixels.dtype != np.int64:
        return pixels
    advice = "Use .tif, which keeps them as they are."
    require_finite(pixels, "image", f"{encoder.name} cannot hold those. {advice}")
    low, high, white = pixels.min().item(), pixels.max().item(), 2 ** min(encoder.bits, 16) - 1
    if low >= 0 and high <= white and is_integer_valued(pixels):
        return pixels.astype(np.min_scalar_type(int(high)))
    if encoder == TIFF:
        return pixels
    raise ValueError(
        f"{encoder.name} holds whole levels from 0 to {white:,}, but these {pixels.dtype} pixels "
        f"run from {low:g} to {high:g}. {advice}"
    )


def _fit_metadata(picture: Picture, encoder: Encoder) -> tuple[Picture, list[str]]:
    """Keep what the format holds and is still true, and put the losses in words."""
    losses = []
    if picture.alpha is not None and ALPHA not in encoder.holds:
        if (picture.alpha < picture.white).any():
            losses.append(f"is laid on white. For its {ALPHA}, use .png or .tif.")
        picture = picture.on_white()
    true = [name for name in picture.metadata if _describes(name, picture, encoder)]
    if stale := [name for name in picture.metadata if name not in true]:
        losses.append(f"leaves out what does not carry over to the new pixels: {', '.join(stale)}.")
    if lost := [name for name in true if name not in encoder.holds]:
        losses.append(f"leaves out what {encoder.name} cannot hold: {', '.join(lost)}. Use .tif.")
    metadata = {name: picture.metadata[name] for name in true if name in encoder.holds}
    return replace(picture, metadata=metadata), losses


def _describes(name: str, picture: Picture, encoder: Encoder) -> bool:
    """Whether an item of the input's metadata can be written, and is true of these pixels."""
    value, dtype = picture.metadata[name], picture.pixels.dtype
    if name == Meta.PROFILE:  # its header names the colors that it is for
        if picture.rgb:
            return value[16:20] == b"RGB "
        return value[16:20] == b"GRAY" and encoder.name not in ("WebP", "AVIF")  # they store color
    if name == Meta.NO_DATA:
        return holds(dtype, np.array([value]))
    if name in (Meta.IMAGEJ, Meta.INVERTED, Meta.LOOKUP_TABLE):
        return suits_imagej(picture) and (name != Meta.LOOKUP_TABLE or dtype == np.uint8)
    return name in TIFF.holds
