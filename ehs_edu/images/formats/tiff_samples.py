"""The numbers in a TIFF page, whatever its compression.

Neither library reads some pages alone, such as 16-bit color with LZW.
tifffile understands their layout but needs a large extra package to decompress them. Pillow
decompresses them but garbles deep samples. So each strip or tile goes to Pillow disguised as
an 8-bit gray picture, and its bytes are read as samples here.
"""

import struct
from importlib.util import find_spec
from io import BytesIO
from itertools import product
from typing import IO, Any

import numpy as np

from ..._arrays.types import Array
from ..picture import DecodeError
from .pillow import open_image

BYTE_CODECS = (1, 5, 8, 32773, 32946, 34925, 50000)  # none, LZW, ZIP, PackBits, ZIP, LZMA, Zstd
_NONE_OR_ZIP = (1, 8, 32946)  # the compressions that tifffile undoes with no help


def read_samples(file: IO[bytes], page: Any) -> Array:
    """All the page's numbers, as (slices, rows, columns, channels)."""
    unpacked = page.bitspersample == 8 * page.dtype.itemsize
    if page.compression in _NONE_OR_ZIP and page.predictor in (1, 2) and unpacked:
        stored = page.asarray(squeeze=False)
    elif page.compression in BYTE_CODECS:
        stored = _from_strips(file, page)
    else:
        stored = _from_imagecodecs(page)
    # Channels are stored either in planes, the first axis, or side by side, the last.
    return np.moveaxis(stored, 0, -1).reshape(*stored.shape[1:4], -1)


def _from_imagecodecs(page: Any) -> Array:
    codec = f"uses the TIFF compression {getattr(page.compression, 'name', page.compression)}"
    advice = "save it with LZW, ZIP or none"
    if not find_spec("imagecodecs"):
        raise DecodeError(f"{codec}, so run pip install imagecodecs, or {advice}")
    try:
        return page.asarray(squeeze=False)
    except (RuntimeError, ValueError) as error:
        raise DecodeError(f"{codec}, and is damaged or a rare variant, so {advice}") from error


def _from_strips(file: IO[bytes], page: Any) -> Array:
    """The samples, as (planes, slices, rows, columns, channels)."""
    planes, slices, height, width, channels = page.shaped
    tall, wide = (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, width)
    row_bytes = (wide * channels * page.bitspersample + 7) // 8
    samples = np.full(page.shaped, page.nodata, page.dtype)
    corners = product(range(planes), range(slices), range(0, height, tall), range(0, width, wide))
    pieces = zip(corners, page.dataoffsets, page.databytecounts, strict=True)
    for (plane, depth, top, left), offset, count in pieces:
        if count == 0:  # a sparse file leaves out its empty tiles
            continue
        place = samples[plane, depth, top : top + tall, left : left + wide]
        file.seek(offset)
        rows = _decompressed(file.read(count), len(place), row_bytes, page)
        place[:] = _numbers(rows, wide, channels, page)[:, : place.shape[1]]
    return samples


def _decompressed(data: bytes, height: int, width: int, page: Any) -> Array:
    """``height`` rows of ``width`` bytes."""
    # width, height, bits, compression, black is zero, bit order, and the one strip's place and size
    tags = {256: width, 257: height, 258: 8, 259: page.compression, 262: 1, 266: page.fillorder}
    tags |= {273: 8, 278: height, 279: len(data)}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    header = struct.pack("<2sHI", b"II", 42, 8 + len(data))
    disguised = header + data + struct.pack("<H", len(tags)) + entries + bytes(4)
    with open_image(BytesIO(disguised)) as image:
        return np.array(image)


def _numbers(rows: Array, width: int, channels: int, page: Any) -> Array:
    """Rows of bytes as (rows, columns, channels), with the predictor's differences added up."""
    dtype, bits, shape = page.dtype, page.bitspersample, (len(rows), width, channels)
    if page.predictor == 3:
        # Differences of single bytes, with the high bytes of all a row's floats first.
        summed = rows.reshape(len(rows), -1, channels).cumsum(axis=1, dtype=np.uint8)
        in_place = summed.reshape(len(rows), dtype.itemsize, -1).swapaxes(1, 2).copy()
        return in_place.view(dtype.newbyteorder(">")).reshape(shape)
    if page.predictor not in (1, 2) or (bits != 8 * dtype.itemsize and dtype.kind != "u"):
        raise NotImplementedError("an unknown predictor or sample type")
    unsigned = np.dtype(f"u{dtype.itemsize}")
    if bits == 8 * dtype.itemsize:
        values = rows.view(unsigned.newbyteorder(page.parent.byteorder)).reshape(shape)
    else:  # packed, as cameras store 10, 12 or 14 bits
        digits = np.unpackbits(rows, axis=1, count=width * channels * bits).reshape(*shape, bits)
        values = digits @ 2 ** np.arange(bits, dtype=unsigned)[::-1]
    if page.predictor == 2:
        values = values.cumsum(axis=1, dtype=unsigned)
    return values.astype(unsigned).view(dtype)
