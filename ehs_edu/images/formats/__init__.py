"""The table of formats: how each is recognized, read and written, and what it holds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from ..picture import Meta, Picture
from . import netpbm, pillow, png, tiff

ALPHA = "transparency"


@dataclass(frozen=True)
class Encoder:
    """How a format is written, and what fits in it."""

    name: str
    write: Callable[[IO[bytes], Picture], None]
    holds: tuple[str, ...] = ()  # alpha, and the names of metadata
    bits: int = 8  # of the deepest samples
    longest_side: int = 2**31 - 1


# A format is known by how its files begin, since names often lie. The first match counts.
# A decoder takes the file, and whether to read every frame.
DECODERS: dict[str, tuple[bytes, Callable[[IO[bytes], bool], Picture]]] = {
    "JPEG": (rb"\xff\xd8\xff", pillow.read_jpeg),
    "PNG": (rb"\x89PNG", png.read),
    "TIFF": (rb"II[*+]\0(?!....CR\x02)|MM\0[*+]", tiff.read),  # but not Canon's raw file
    "AVIF": (rb"....ftyp(....){0,8}avi[fs]", pillow.read_avif),
    "HEIC": (rb"....ftyp(he[iv].|m[is]f1)", pillow.read_heic),
    "WebP": (rb"RIFF....WEBP", pillow.read),
    "GIF": (rb"GIF8[79]a", pillow.read),
    "BMP": (rb"BM.{12}.\0\0\0", pillow.read),
    "PGM": (rb"\s*P[25][\s#]", netpbm.read),
    "PPM": (rb"\s*P[36][\s#]", netpbm.read),
    "PBM": (rb"P[14][\s#]", pillow.read),
}

# A format is written by the ending of the file's name.
TIFF = Encoder("TIFF", tiff.write, (ALPHA, *Meta), bits=64)
_JPEG = Encoder("JPEG", pillow.writer("JPEG"), (Meta.PROFILE, Meta.RESOLUTION), longest_side=65_500)
ENCODERS = {
    ".png": Encoder("PNG", png.write, (ALPHA, Meta.PROFILE, Meta.RESOLUTION, Meta.KEY), bits=16),
    ".tif": TIFF,
    ".tiff": TIFF,
    ".pgm": Encoder("PGM", netpbm.write, bits=16),
    ".ppm": Encoder("PPM", netpbm.write, bits=16),
    ".bmp": Encoder("BMP", pillow.writer("BMP"), (Meta.RESOLUTION,)),
    ".webp": Encoder("WebP", pillow.writer("WEBP"), (ALPHA, Meta.PROFILE), longest_side=16_383),
    ".gif": Encoder("GIF", pillow.writer("GIF"), longest_side=65_535),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".avif": Encoder("AVIF", pillow.writer("AVIF"), (ALPHA, Meta.PROFILE), longest_side=32_768),
}
