"""Writing a picture file: whole or not at all, and with every level as it is."""

import os
import secrets
import shutil
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import as_numbers, require_finite
from .._arrays.scale import is_integer_valued
from .._arrays.shapes import rgb_of
from .._arrays.types import Array
from ..histograms import level_type
from .contents import IMAGEJ, LOOKUP_TABLE, PROFILE, Contents
from .sources import as_path
from .tiff_facts import suits_imagej
from .writers import ALPHA, FORMATS, TIFF, Format

Check = Callable[[Path], None] | None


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
    for note in write_picture(as_path(path), image, overwrite=True):
        warnings.warn(note, stacklevel=2)


def write_picture(
    path: Path, image: Contents | ArrayLike, *, overwrite: bool, check: Check = None
) -> list[str]:
    """Write the file, and return a note on each thing that it does not hold.

    ``check`` sees the finished file before it takes its name, and may raise to discard it.
    """
    form = format_of(path)
    given = image if isinstance(image, Contents) else _as_contents(image, form)
    contents, notes = _held(_storable(given, form), form, path)
    try:
        with _whole_or_nothing(path, overwrite, check) as file:
            form.write(file, contents)
    except OSError as error:
        cause = error.strerror or error if path.parent.is_dir() else "its folder does not exist"
        raise type(error)(f"'{path}' cannot be written: {cause}.") from None
    if form.name in ("JPEG", "AVIF") or (form.name == "GIF" and contents.rgb):
        notes.append(
            f"{form.name} is lossy, so '{path}' loses an exact histogram. Use .png or .tif."
        )
    return notes


def format_of(path: Path) -> Format:
    """The format that a file's name asks for."""
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"'{path}' cannot be written: it must end in {', '.join(FORMATS)}.")
    return FORMATS[path.suffix.lower()]


def require_room(contents: Contents, form: Format) -> None:
    """Refuse a shape that the format does not hold."""
    frames, rows, columns, bands = contents.pixels.shape
    if form != TIFF and (frames > 1 or (bands > 1 and not contents.is_color)):
        raise ValueError(f"Frames and bands are written only as TIFF, not {form.name}. Use .tif.")
    if max(rows, columns) > form.longest_side:
        raise ValueError(
            f"{form.name} holds at most {form.longest_side:,} pixels a side. Use .png."
        )
    if form.name == "PGM" and contents.rgb:
        raise ValueError("PGM holds only gray. Use .ppm or .png for color.")


def _as_contents(image: ArrayLike, form: Format) -> Contents:
    pixels = as_numbers(image, "image", color=form.name != "PGM")
    if pixels.size and pixels.ndim >= 2 and pixels.shape[2:] in ((), (1,), (3,)):
        return Contents.of(np.ascontiguousarray(pixels))
    rgb = rgb_of("image", pixels) if pixels.ndim == 3 else None
    advice = f" For its colors alone, pass {rgb}." if rgb else ""
    if pixels.size and pixels.ndim > 2:
        advice += " To write all of it, use tifffile.imwrite(path, image), with a .tif path."
    raise ValueError(
        f"A picture has shape (rows, columns) or (rows, columns, 3), not {pixels.shape}.{advice}"
    )


def _storable(contents: Contents, form: Format) -> Contents:
    """The same values, in a shape and a type that the format holds."""
    require_room(contents, form)
    if form.name == "PPM" and not contents.rgb:
        contents = replace(contents, pixels=contents.pixels.repeat(3, axis=3), rgb=True)
    return contents.with_pixels(_in_storable_type(contents.pixels, form))


def _in_storable_type(pixels: Array, form: Format) -> Array:
    if pixels.dtype == np.uint8 or (pixels.dtype == np.uint16 and form.bits >= 16):
        return pixels
    # TIFF holds any type, but few programs read the 64-bit integers that a list turns into.
    if form == TIFF and pixels.dtype != np.int64:
        return pixels
    advice = "Use .tif, which keeps them as they are."
    require_finite(pixels, "image", f"{form.name} cannot hold those. {advice}")
    low, high, white = pixels.min().item(), pixels.max().item(), 2 ** min(form.bits, 16) - 1
    if low >= 0 and high <= white and is_integer_valued(pixels):
        return pixels.astype(level_type(int(high) + 1))
    if form == TIFF:
        return pixels
    raise ValueError(
        f"{form.name} holds whole levels from 0 to {white:,}, but these {pixels.dtype} pixels run "
        f"from {low:g} to {high:g}. {advice}"
    )


def _held(contents: Contents, form: Format, path: Path) -> tuple[Contents, list[str]]:
    """What the file will say about its pixels, and notes on the rest."""
    notes = []
    if contents.alpha is not None and ALPHA not in form.holds:
        if (contents.alpha < contents.white).any():
            notes.append(f"'{path}' is laid on white. For its {ALPHA}, use .png or .tif.")
        contents = contents.on_white()
    fitting = [name for name in contents.facts if name in TIFF.holds and _fits(name, contents)]
    if unfit := [name for name in contents.facts if name not in fitting]:
        notes.append(
            f"'{path}' leaves out what does not carry over to the new pixels: {', '.join(unfit)}."
        )
    if lost := [name for name in fitting if name not in form.holds]:
        notes.append(
            f"'{path}' leaves out what {form.name} cannot hold: {', '.join(lost)}. Use .tif."
        )
    facts = {name: contents.facts[name] for name in fitting if name in form.holds}
    return replace(contents, facts=facts), notes


def _fits(name: str, contents: Contents) -> bool:
    """Whether a fact of the input still describes these pixels."""
    if name == PROFILE:  # its header names the colors that it is for
        return contents.facts[name][16:20] == (b"RGB " if contents.rgb else b"GRAY")
    if name == LOOKUP_TABLE:
        return suits_imagej(contents) and contents.pixels.dtype == np.uint8
    return name != IMAGEJ or suits_imagej(contents)


@contextmanager
def _whole_or_nothing(path: Path, overwrite: bool, check: Check) -> Iterator[IO[bytes]]:
    """A file beside ``path`` that takes its name, in one step, once all of it is written."""
    if overwrite:
        path = path.resolve()  # write through a link, as open() does
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError("it is read-only")
    draft = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if check:
            check(draft)
        if not overwrite:
            path.touch(exist_ok=False)  # claims the name, or fails if it has been taken
        elif path.is_file():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
