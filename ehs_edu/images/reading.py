"""Reading a picture file: upright, and with the values that it stores.

:func:`read_picture` is the whole path: open the source, tell its format, decode it, and keep the
first frame unless all were asked for.
"""

from __future__ import annotations

import io
import math
import os
import re
import warnings
import zlib
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np

from .._arrays.scale import white_of_type
from .._arrays.types import Array
from .formats import DECODERS
from .formats.netpbm import as_ascii
from .picture import DecodeError, Picture
from .samples import SAMPLES

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]
UPLOAD_LIMIT = 100 * 2**20  # bytes that may come through the browser

# What mapping programs keep beside a picture, after its name or in place of its ending
_SIDECARS = [".msk", ".aux.xml", ".aux", ".wld", ".prj", ".tab", ".rpb", "_rpc.txt"]
# Files that are not read, by how they begin, and what to do with each
_EXPORT, _LOAD = ", so export the picture as PNG or TIFF first", ", so bring its array with "
_OTHER_FILES = {
    rb".{128}DICM": f"a DICOM file{_LOAD}pydicom.dcmread(path).pixel_array",
    rb".{344}n[+i]1\0|....n[+i]2\0": f"a NIfTI file{_LOAD}nibabel.load(path).get_fdata()",
    rb"\x93NUMPY": f"a NumPy file{_LOAD}np.load(path)",
    rb"II\*\0....CR\x02|....ftypcrx |FUJIFILM|IIRO|IIU\0": f"a camera's raw file{_EXPORT}",
    rb"%PDF": f"a PDF{_EXPORT}",
    rb"\s*<": f"a web page or an SVG drawing{_EXPORT}",
    rb"....ftyp(qt  |isom|mp4.)": f"a video{_EXPORT}",
    rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51": f"a JPEG 2000 file{_EXPORT}",
    rb"\0\0\0\x0cJXL |\xff\x0a": f"a JPEG XL file{_EXPORT}",
    rb"v/1\x01": f"an OpenEXR file{_EXPORT}",
    rb"8BPS": f"a Photoshop file{_EXPORT}",
}


def load_image(source: Source, *, color: bool = False) -> Array:
    """Read a picture: upright, with transparency on white, and with the levels that it stores.

    JPEG, PNG, TIFF, HEIC, AVIF, WebP, GIF, BMP, PGM, PPM and PBM are read, up to 250
    megapixels. A stack or an animation gives its first frame, with a warning. A no-data value
    is returned like any other.

    Parameters
    ----------
    source
        A path, the bytes of a file, or a file opened with ``"rb"``.
    color
        Return (rows, columns, 3) for red, green and blue, in place of (rows, columns).

    Returns
    -------
    numpy.ndarray
        ``uint8``, or the file's own deeper type, such as ``uint16``, ``int16`` or ``float32``.

    See Also
    --------
    save_image : Write a picture.
    sample : A photograph that comes with the course.

    Raises
    ------
    OSError
        If the path leads to no file that can be opened.
    ValueError
        If the file is empty, truncated, too large or not a picture.

    Examples
    --------
    >>> load_image(b"P2 3 1 4095  0 7 4095")
    array([[   0,    7, 4095]], dtype=uint16)
    """
    picture = read_picture(source)
    if picture.loss:
        warnings.warn(f"{picture.name} {picture.loss}.", stacklevel=2)
    if picture.skipped_note:
        warnings.warn(picture.skipped_note, stacklevel=2)
    picture = picture.on_white()
    if not color:
        return np.require(picture.in_gray().pixels[..., 0], requirements=["C", "W"])
    pixels = picture.pixels if picture.rgb else picture.pixels.repeat(3, axis=2)
    return np.require(pixels, requirements=["C", "W"])


def read_picture(source: Source, name: str = "", *, stack: bool = False) -> Picture:
    """The first frame of a file, in RGB or in its first band; or the whole ``stack``."""
    name = f"'{name}'" if name else _name_of(source)
    with _open(source) as file:
        try:
            picture = _decode(file if file.seekable() else io.BytesIO(file.read()), stack)
        except DecodeError as error:
            raise ValueError(f"{name} {error}.") from error.__cause__
    notes = [f"{name} {picture.loss}."] if picture.loss else []
    if picture.white < 0.99 * white_of_type(picture.pixels.dtype):  # as with 12 bits in 16
        darker = "Results do not record that, so other programs show the same values darker."
        notes.append(f"{name} has its white at {picture.white:,}. {darker}")
    if isinstance(source, str | os.PathLike):
        notes += sidecar_notes(as_path(source))
    picture = replace(picture, name=name, notes=notes)
    return picture if stack else _first_frame(picture)


def _decode(file: IO[bytes], all_frames: bool) -> Picture:
    """Call the decoder whose mark the file begins with. If that fails, say what the file is."""
    file.seek(0)
    start = file.read(1024)
    file.seek(0)
    cause, why = None, f"is not a picture in a known format ({', '.join(DECODERS)})"
    for kind, (mark, decode) in DECODERS.items():
        if re.match(mark, as_ascii(start), re.DOTALL):
            try:
                return decode(file, all_frames)
            except (MemoryError, ImportError):
                raise
            except DecodeError as error:
                cause, why = error.__cause__, str(error)
            except Exception as error:  # each decoder has errors of its own, of a dozen types
                cause, why = error, f"is a truncated or damaged {kind} file, or a rare variant"
            break
    with suppress(zlib.error):  # .nii.gz
        start = zlib.decompressobj(wbits=31).decompress(start, 512) or start
    for mark, what in _OTHER_FILES.items():
        if re.match(mark, as_ascii(start), re.DOTALL):
            raise DecodeError(f"is {what}")
    raise DecodeError(why if start else "is empty") from cause


def _first_frame(picture: Picture) -> Picture:
    """The first frame, in RGB or else in its first band, with a sentence on the rest."""
    *stack, _, _, bands = picture.pixels.shape
    frames, kept = math.prod(stack) + picture.unread, 3 if picture.rgb else 1
    first = replace(picture.map(lambda array: array[(0,) * len(stack)][..., :kept]), axes="")
    if picture.rgb and bands > 3:
        each = f" in each of {frames} frames" if frames > 1 else ""
        first.skipped_note = (
            f"{first.name} holds {bands} bands{each}; only the first three were read."
        )
    elif (planes := frames * bands // kept) > 1:
        first.skipped_note = (
            f"{first.name} holds {planes} frames or channels; only the first was read."
        )
    return first


def sidecar_notes(path: Path) -> list[str]:
    """A sentence on each file beside ``path`` that may mask the picture or place it on a map."""
    world = [f"{path.suffix}w", f"{path.suffix[:2]}{path.suffix[-1:]}w"]  # .tifw and .tfw
    endings = [case(ending) for ending in _SIDECARS + world for case in (str.upper, str.lower)]
    beside = [path.parent / f"{start}{end}" for start in (path.name, path.stem) for end in endings]
    found = {file.name.lower(): file for file in beside if os.path.isfile(file)}  # noqa: PTH113
    return [f"'{file}' may mask or place '{path}', but is not used." for file in found.values()]


def as_path(given: str | os.PathLike[str]) -> Path:
    """A path as it was typed or pasted: with ``~``, quotes, ``file://`` or escaped spaces.

    A file that really has such a name comes first.
    """
    text = os.fsdecode(given)
    if os.path.lexists(text):
        return Path(text)
    text = text.strip().strip("\u202a\u202c")  # Windows' Properties box adds these unseen marks
    if len(text) > 1 and text[0] + text[-1] in ('""', "''", "“”", "‘’"):
        text = text[1:-1]
    if text.startswith("file://"):
        from urllib.request import url2pathname  # slow to import

        text = url2pathname(text.removeprefix("file://").removeprefix("localhost"))
    elif os.sep == "/":
        text = re.sub(r"\\([ ()\[\]&'])", r"\1", text)
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path.expanduser fails on "~draft.png")


def _name_of(source: Any) -> str:
    """What a message calls ``source``."""
    if isinstance(source, str | os.PathLike):
        return f"'{as_path(source)}'"
    name = getattr(source, "name", None)
    return f"'{name}'" if isinstance(name, str) else "The file"


def _open(source: Any) -> AbstractContextManager[IO[bytes]]:
    """A binary file. One that the caller opened is left open."""
    if isinstance(source, bytes | bytearray | memoryview):
        return io.BytesIO(source)
    if isinstance(source, str | os.PathLike):
        return _open_path(source)
    if not hasattr(source, "read"):
        kind = type(source).__name__
        raise TypeError(f"One picture is read from a path, bytes or an open file, not {kind}.")
    if getattr(source, "closed", False):
        raise ValueError(f"{_name_of(source)} has been closed, so pass its path instead.")
    if isinstance(source, io.TextIOBase) or not getattr(source, "readable", lambda: True)():
        raise TypeError(f'{_name_of(source)} is not open for reading bytes: use open(path, "rb").')
    return nullcontext(source) if hasattr(source, "seekable") else io.BytesIO(source.read())


def _open_path(given: str | os.PathLike[str]) -> IO[bytes]:
    if not str(given).strip():
        raise FileNotFoundError("The path is empty.")
    if re.match(r"\W*https?:/", str(given)):
        raise FileNotFoundError(f"'{given}' is a web address, so download the picture first.")
    path = as_path(given)
    try:
        if not path.is_dir():
            return path.open("rb")
    except FileNotFoundError:
        where = "" if path.is_absolute() else f" in {Path.cwd()}"
        hint = f"; for the sample, use ehs.sample('{path}')" if str(path) in SAMPLES else ""
        raise FileNotFoundError(f"'{path}' does not exist{where}{hint}.") from None
    except OSError as error:
        raise type(error)(f"'{path}' cannot be opened: {error.strerror}.") from None
    raise IsADirectoryError(f"'{path}' is a folder, not a picture.")
