"""PGM and PPM, binary or plain text. Pillow would rescale their levels, and so the histogram."""

import codecs
import os
import re
from dataclasses import replace
from typing import IO

import numpy as np

from ..._arrays.types import Array
from ..picture import DecodeError, Picture, require_size, stack_frames

_COMMENT = rb"#[^\r\n]*+"
_NUMBER = rb"(?:\s|" + _COMMENT + rb")++(\d+)"
_HEADER = re.compile(rb"\s*P([2356])" + 3 * _NUMBER + rb"(?:" + _COMMENT + rb")?\s")
_LONGEST_HEADER = 2**20  # bytes, with its comments


class _Header:
    """What stands before the pixels of one of a file's ``frames``."""

    def __init__(self, data: bytes, start: int = 0, frames: int = 1) -> None:
        if not (found := _HEADER.match(data, start)):
            raise DecodeError("lacks the width, height and maximum that follow P2, P3, P5 or P6")
        self.kind, self.width, self.height, self.white = map(int, found.groups())
        require_size(self.width, self.height, frames)
        if not 0 < self.white < 65536:
            raise DecodeError(f"states a maximum of {self.white}, which must be from 1 to 65,535")
        self.dtype = np.dtype(np.uint8 if self.white < 256 else np.uint16)
        self.count = self.width * self.height * (1 if self.kind in (2, 5) else 3)
        self.end, self.frame_end = found.end(), found.end() + self.count * self.dtype.itemsize

    def frame(self, values: Array) -> Picture:
        if values.max() > self.white:
            raise DecodeError(f"holds {values.max():.0f}, above its stated maximum of {self.white}")
        samples = values.astype(self.dtype).reshape(self.height, self.width, -1)
        return Picture.of(samples, white=self.white)


def as_ascii(data: bytes) -> bytes:
    """Text as a Windows editor may have saved it, without its byte-order mark or UTF-16."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def read(file: IO[bytes], all_frames: bool) -> Picture:
    """The stored levels: ``uint8`` if the header's maximum is at most 255, else ``uint16``."""
    header = _Header(as_ascii(file.read(_LONGEST_HEADER)))
    listed = file.seek(0, os.SEEK_END) // header.frame_end  # if the frames are binary and alike
    file.seek(0)
    if header.kind in (2, 3):
        _, *texts = re.split(rb"(?=P[23]\s)", re.sub(_COMMENT, b"", as_ascii(file.read())))
        count = len(texts) if all_frames else 1
        frames = [_plain(text.rstrip(b"\x1a"), count) for text in texts[:count]]
        return replace(stack_frames(frames), unread=len(texts) - count)
    data = as_ascii(file.read(header.frame_end + _LONGEST_HEADER))
    frames = [_binary(data, header)]
    if not _HEADER.match(data, header.frame_end):
        return frames[0]
    if not all_frames:
        return replace(frames[0], unread=max(1, listed - 1))
    require_size(header.width, header.height, listed)
    data += file.read()
    while _HEADER.match(data, header.frame_end):
        header = _Header(data, header.frame_end, len(frames) + 1)
        frames.append(_binary(data, header))
    return stack_frames(frames)


def _plain(text: bytes, frames: int) -> Picture:
    header = _Header(text, frames=frames)
    body, count = text[header.end :], header.count
    if stray := re.search(rb"[^\d\s]", body):
        shown = repr(stray[0])[1:]
        raise DecodeError(f"holds {shown} among its pixels, which must be whole numbers")
    values = np.fromstring(body.strip(), sep=" ")
    if values.size != count:
        fault = "truncated" if values.size < count else "damaged"
        raise DecodeError(f"is {fault}: its header promises {count:,} values, not {values.size:,}")
    return header.frame(values)


def _binary(data: bytes, header: _Header) -> Picture:
    start = header.end
    if data[start - 1 : start + 1] == b"\r\n" and len(data) == header.frame_end + 1:
        start += 1  # the header was written with Windows line ends
    return header.frame(np.frombuffer(data, header.dtype.newbyteorder(">"), header.count, start))


def write(file: IO[bytes], picture: Picture) -> None:
    """Binary PGM or PPM, in 8 or 16 bits."""
    height, width, _ = picture.pixels.shape
    file.write(f"P{6 if picture.rgb else 5}\n{width} {height}\n{picture.white}\n".encode())
    file.write(picture.pixels.astype(picture.pixels.dtype.newbyteorder(">")).tobytes())
