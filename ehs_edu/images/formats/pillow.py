"""JPEG, GIF, BMP, WebP, AVIF and PBM, through Pillow; and HEIC, through pillow-heif."""

import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import IO, Any

import numpy as np
from PIL import ExifTags, Image, ImageFile, PngImagePlugin, features

from ..picture import MAX_PIXELS, TOO_LARGE, DecodeError, Meta, Picture, require_size, stack_frames

_FORMATS = ("JPEG", "PNG", "GIF", "BMP", "WEBP", "AVIF", "PPM", "TIFF")
_MAX_TEXT = 64 * 2**20  # bytes of a PNG's metadata
_SETTINGS = [
    (Image, "MAX_IMAGE_PIXELS", MAX_PIXELS // 2),  # Pillow refuses twice its figure
    (ImageFile, "LOAD_TRUNCATED_IMAGES", False),
    (PngImagePlugin, "MAX_TEXT_CHUNK", _MAX_TEXT),
    (PngImagePlugin, "MAX_TEXT_MEMORY", _MAX_TEXT),
]
_SETTINGS_LOCK = threading.RLock()
_QUALITY = {"JPEG": {"quality": 95}, "AVIF": {"quality": 90}, "WEBP": {"lossless": 1, "exact": 1}}
_NOT_CARRIED = ("exif", "xmp", "photoshop", "comment", "gamma", "chromaticity", "depth_images")
_NO_DECODER = "and this Python has no decoder for it{}, so export the picture as JPEG or PNG first"


@contextmanager
def open_image(file: IO[bytes]) -> Iterator[Any]:
    """Open ``file`` under our limits. Pillow's own are global, so they are put back afterward."""
    with _SETTINGS_LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="PIL")  # about size, or metadata that we skip
        before = [(module, name, getattr(module, name)) for module, name, _ in _SETTINGS]
        for setting in _SETTINGS:
            setattr(*setting)
        try:
            file.seek(0)
            with Image.open(file, formats=_FORMATS) as image:
                require_size(*image.size)
                yield image
        except Image.DecompressionBombError:
            raise DecodeError(TOO_LARGE) from None
        except ValueError as error:
            if "MAX_TEXT" in str(error):
                raise DecodeError("has over 64 MB of metadata, so strip that") from None
            raise
        finally:
            for setting in before:
                setattr(*setting)


def decode_frame(image: Image.Image) -> Picture:
    """Gray or RGB with any alpha, whether stored so, or as a palette, inks or single bits."""
    image.load()
    if image.mode.startswith("I;16"):  # 12-bit JPEG in a TIFF
        return Picture.of(np.array(image).astype(np.uint16))
    alpha = image.has_transparency_data
    mode = ("L" if image.mode in ("1", "L", "LA", "La") else "RGB") + ("A" if alpha else "")
    return Picture.of(np.array(image if image.mode == mode else image.convert(mode)), alpha=alpha)


def read(
    file: IO[bytes], all_frames: bool, decode: Callable[[Any], Picture] = decode_frame
) -> Picture:
    """The first frame or ``all_frames`` one, upright."""
    with open_image(file) as image:
        # The further frames of a JPEG are previews and gain maps of the one photograph.
        listed = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
        count = listed if all_frames else 1
        require_size(image.width, image.height, count)
        frames = [decode(image)]
        metadata, orientation = frames[0].metadata | _metadata(file, image.info), 1
        with suppress(Exception):  # damaged metadata does not spoil the pixels
            orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
        for index in range(1, count):
            image.seek(index)
            frames.append(decode(image))
            metadata["animation timing"] = True
    picture = replace(stack_frames(frames, "T"), metadata=metadata, unread=listed - count)
    return picture.upright(orientation)


def read_jpeg(file: IO[bytes], all_frames: bool) -> Picture:
    """A JPEG of 8 bits. A deeper one is not taken for a damaged one."""
    file.seek(2)
    while (segment := file.read(5))[:1] == b"\xff" and len(segment) == 5:
        if segment[1] in b"\xc0\xc1\xc2\xc3\xc9\xca\xcb" and segment[4] != 8:  # a frame's header
            advice = "bring its array with imagecodecs.imread(path)"
            raise DecodeError(f"is a {segment[4]}-bit JPEG, so {advice}")
        file.seek(int.from_bytes(segment[2:4]) - 3, 1)
    return read(file, all_frames)


def read_avif(file: IO[bytes], all_frames: bool) -> Picture:
    """Pillow reduces a deep AVIF to 8 bits, so say so."""
    if not features.check_module("avif"):
        raise DecodeError(f"is an AVIF file {_NO_DECODER.format('')}")
    coding = re.search(rb"av1C\x81.(.)", file.read(2**16), re.DOTALL)
    picture = read(file, all_frames)
    if coding and coding[1][0] & 0x40:
        picture.loss = "has more than 8 bits, but was read in 8"
    return picture


def read_heic(file: IO[bytes], all_frames: bool) -> Picture:
    """The main picture, or ``all_frames`` one. The decoder turns each upright."""
    try:
        import pillow_heif  # used directly: registering it would change Pillow for everyone
    except ImportError:
        raise DecodeError(f"is a HEIC file {_NO_DECODER.format(' (pillow-heif)')}") from None
    container = pillow_heif.open_heif(file.read(), convert_hdr_to_8bit=False)
    images = list(container) if all_frames else [container[container.primary_index]]
    frames = []
    for image in images:
        require_size(*image.size, len(images))
        bits = image.info["bit_depth"]
        white = (2**bits - 1) << (-bits % 8)  # 10 or 12 bits are spread over 16
        frame = Picture.of(np.array(image), alpha=image.has_alpha, white=white)
        premultiplied = image.has_alpha and image.premultiplied_alpha
        frames.append(frame.unpremultiplied() if premultiplied else frame)
    metadata = _metadata(file, images[0].info)
    return replace(stack_frames(frames), metadata=metadata, unread=len(container) - len(images))


def _metadata(file: IO[bytes], info: dict[str, Any]) -> dict[str, Any]:
    metadata: dict[str, Any] = {name.upper(): True for name in _NOT_CARRIED if info.get(name)}
    if info.get("icc_profile"):
        metadata[Meta.PROFILE] = info["icc_profile"]
    if all(0 < dots < 2**16 for dots in info.get("dpi", [0])):
        metadata[Meta.RESOLUTION] = (*map(float, info["dpi"]), "inch")
    # HEIC, AVIF and PNG may give their primaries and transfer curve as two codes of ITU-T H.273.
    file.seek(0)
    for codes in re.findall(rb"(?s)(?:colrnclx|\0\0\0\x04cICP)\0?(.)\0?(.)", file.read(2**16)):
        if codes[0] not in b"\1\2" or codes[1] not in b"\1\2\6\x0d":  # neither sRGB nor unstated
            metadata["color space (nclx)"] = True
    return metadata


def writer(name: str) -> Callable[[IO[bytes], Picture], None]:
    """A function that writes one frame of 8 bits, in the format that Pillow calls ``name``."""

    def write(file: IO[bytes], picture: Picture) -> None:
        if name == "AVIF" and not features.check_module("avif"):
            raise ValueError("This Python cannot write AVIF. Use .png or .tif.")
        options: dict[str, Any] = {"icc_profile": picture.metadata.get(Meta.PROFILE, b"")}
        if Meta.RESOLUTION in picture.metadata:
            options["dpi"] = dots_an_inch(picture)
        as_image(picture).save(file, name, **options, **_QUALITY.get(name, {}))

    return write


def as_image(picture: Picture) -> Image.Image:
    """One frame, as Pillow's type."""
    samples = picture.with_alpha()
    return Image.fromarray(samples[..., 0] if samples.shape[2] == 1 else samples)


def dots_an_inch(picture: Picture) -> tuple[float, float]:
    """The resolution across and down."""
    x, y, unit = picture.metadata[Meta.RESOLUTION]
    return (x, y) if unit == "inch" else (2.54 * x, 2.54 * y)
