"""PNG. Pillow does most of the work, but has no type for 16-bit color or alpha."""

import struct
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import IO, Any

import numpy as np

from ..._arrays.types import Array
from ..picture import DecodeError, Meta, Picture
from . import pillow

_KEY_CHUNK = b"ehSk"  # the capitals say: ancillary, private, and safe to copy
_AFTER_HEADER = 33  # bytes
_GRAY, _RGB, _GRAY_ALPHA, _RGB_ALPHA = 0, 2, 4, 6  # PNG's color types


def read(file: IO[bytes], all_frames: bool) -> Picture:
    """The first frame or ``all_frames`` one, at its full depth."""
    bits, kind = file.read(26)[24:]

    def decode(image: Any) -> Picture:
        clear = image.info.get("transparency")  # without a palette, the one color that is clear
        if bits == 16 and kind != _GRAY and image.tell() > 0:
            raise DecodeError("is a 16-bit animation with color or alpha, so save it as a TIFF")
        if bits in (2, 4) and kind == _GRAY and clear is not None:
            # Pillow stretches these levels over 0..255, but not the clear one.
            image.info["transparency"] = clear % 2**bits * 255 // (2**bits - 1)
        frame = _deep_frame(file, image, kind, clear) if bits == 16 else pillow.decode_frame(image)
        if any(isinstance(value, str) for value in image.info.values()):
            frame.metadata["text"] = True
        for name, body, *_ in image.private_chunks:
            if name == _KEY_CHUNK:
                frame.metadata[Meta.KEY] = body
        return frame

    return pillow.read(file, all_frames, decode)


def _deep_frame(file: IO[bytes], image: Any, kind: int, clear: Any) -> Picture:
    """A frame of 16-bit samples.

    Of each color sample, Pillow keeps only the high byte. Told that the bytes come in the other
    order, it keeps the low one, so two passes give the whole.
    """
    if kind == _GRAY_ALPHA:  # four bytes, as 8-bit RGBA has
        return Picture.of(_unpack_as(image, "RGBA").view(">u2").astype(np.uint16), alpha=True)
    samples = np.atleast_3d(np.array(image, np.uint16))
    if kind != _GRAY:
        samples <<= 8
        with pillow.open_image(file) as again:
            samples |= _unpack_as(again, f"{again.mode};16L")
    if clear is not None and kind != _RGB_ALPHA:
        samples = np.dstack([samples, (samples != clear).any(axis=2) * np.uint16(65535)])
    return Picture.of(samples, alpha=samples.shape[2] in (2, 4))


def _unpack_as(image: Any, raw_mode: str) -> Array:
    image.tile = [tile._replace(args=raw_mode) for tile in image.tile]
    return np.array(image)


def write(file: IO[bytes], picture: Picture) -> None:
    """One frame of 8 or 16 bits, with the metadata after the header."""
    plain = BytesIO()
    if picture.pixels.dtype == np.uint16 and (picture.rgb or picture.alpha is not None):
        plain.writelines(_deep_png(picture.with_alpha()))
    else:
        pillow.as_image(picture).save(plain, format="PNG", compress_level=3)
    data = plain.getbuffer()
    file.writelines([data[:_AFTER_HEADER], *_metadata_chunks(picture), data[_AFTER_HEADER:]])


def _deep_png(samples: Array) -> Iterator[bytes]:
    height, width, channels = samples.shape
    # Each row is a 0, for "not filtered", and then its samples.
    rows = samples.astype(">u2", order="C").reshape(height, -1).view(np.uint8)
    kind = {2: _GRAY_ALPHA, 3: _RGB, 4: _RGB_ALPHA}[channels]
    yield b"\x89PNG\r\n\x1a\n"
    yield _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 16, kind, 0, 0, 0))
    yield _chunk(b"IDAT", zlib.compress(np.pad(rows, ((0, 0), (1, 0))).data, 3))
    yield _chunk(b"IEND", b"")


def _metadata_chunks(picture: Picture) -> Iterator[bytes]:
    if Meta.PROFILE in picture.metadata:
        yield _chunk(b"iCCP", b"ICC profile\0\0" + zlib.compress(picture.metadata[Meta.PROFILE]))
    if Meta.RESOLUTION in picture.metadata:
        a_meter = (min(round(n / 0.0254), 2**31 - 1) for n in pillow.dots_an_inch(picture))
        yield _chunk(b"pHYs", struct.pack(">IIB", *a_meter, 1))
    if Meta.KEY in picture.metadata:
        yield _chunk(_KEY_CHUNK, picture.metadata[Meta.KEY])


def _chunk(kind: bytes, body: bytes) -> bytes:
    check = zlib.crc32(body, zlib.crc32(kind))
    return b"".join([struct.pack(">I", len(body)), kind, body, struct.pack(">I", check)])
