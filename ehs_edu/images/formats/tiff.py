"""TIFF. tifffile reads plain samples, since Pillow garbles deep ones; Pillow reads the rest."""

import logging
import os
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

import numpy as np
from PIL import UnidentifiedImageError

from ..._arrays.masks import holds
from ..._arrays.types import Array
from ..picture import DecodeError, Meta, Picture, require_size, stack_frames
from . import pillow, tiff_samples, tiff_tags

_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _PALETTE, _INKS, _YCBCR = 0, 1, 2, 3, 5, 6
_COLORS = {_WHITE_IS_ZERO: 1, _BLACK_IS_ZERO: 1, _PALETTE: 1, _RGB: 3, _INKS: 4}
_PREMULTIPLIED_ALPHA, _ALPHA = 1, 2
_PLANAR = 2
_MASK, _PREVIEW_OR_MASK = 0b100, 0b101
_JPEG, _FAX_AND_JPEG = 7, (2, 3, 4, 6, 7)
_ORIENTATION, _DNG_VERSION = 274, 50706
_RAW = "is a camera's raw file or a preview of one, so export it as TIFF or PNG first"


def read(file: IO[bytes], all_frames: bool) -> Picture:
    """The first page that is not a preview, or ``all_frames`` such page."""
    import tifffile

    # tifffile logs each oddity of a file, but a user should get a picture or one sentence.
    logger, silence = logging.getLogger("tifffile"), lambda _: False
    logger.addFilter(silence)
    try:
        with tifffile.TiffFile(file, name="picture") as tiff:
            return _read(file, tiff, all_frames)
    finally:
        logger.removeFilter(silence)


def _read(file: IO[bytes], tiff: Any, all_frames: bool) -> Picture:
    stored = list(tiff.pages)
    pages = _pages(tiff, stored, all_frames)
    # ImageJ lists only the first page of a very large stack.
    listed = max(len(pages), (tiff.imagej_metadata or {}).get("images", 1))
    count, first = listed if all_frames else 1, pages[0]
    for page in pages[:count]:
        _require_readable(file, page, count)
    metadata = tiff_tags.read_metadata(tiff, first, all_frames)
    if count > len(pages):
        volume = tiff.series[0].asarray().reshape(count, *first.shaped[2:])
        frames = [_interpret(samples, first, metadata) for samples in volume]
    else:
        frames = [frame for page in pages[:count] for frame in _read_page(file, page, metadata)]
    picture = stack_frames(frames)
    picture.metadata, picture.unread = metadata, (listed - count) * len(frames)
    if all_frames and len(frames) > 1:
        picture.axes, shape = tiff_tags.read_axes(tiff, len(frames))
        picture = picture.map(lambda array: array.reshape(shape + array.shape[1:]))
    elif len({(page.shaped[2:4], page.dtype) for page in pages}) > 1:
        picture.unread = 0
        picture.loss = f"holds {listed} pages of different sizes or types; only the first was read"
    _add_mask(picture, [page for page in stored if page.subfiletype == _MASK])
    _convert_no_data(metadata, first)
    # Geo tags place the pixels as they are stored.
    orientation = 1 if Meta.GEO_TAGS in metadata else first.tags.valueof(_ORIENTATION, 1)
    return picture.upright(orientation)


def _pages(tiff: Any, stored: list[Any], all_frames: bool) -> list[Any]:
    """The pages that are neither previews nor masks, in the order of the file's axes."""
    first = stored[0]
    pages = {page.index: page for page in stored if not page.subfiletype & _PREVIEW_OR_MASK}
    if (not pages and first.subifds) or _DNG_VERSION in first.tags:
        raise DecodeError(_RAW)
    if all_frames and tiff.is_ome:  # which may store its planes in any order
        order = [page.index for series in tiff.series for page in series.pages if page]
        if sorted(order) == list(pages):
            return [pages[index] for index in order]
    return list(pages.values()) or [first]


def _require_readable(file: IO[bytes], page: Any, frames: int) -> None:
    colors = _COLORS.get(page.photometric, 3)
    bands = max(1, page.samplesperpixel - colors + 1 - (_alpha_band(page) is not None))
    require_size(page.imagewidth, page.imagelength, frames * page.imagedepth * bands)
    if page.is_tiled:
        require_size(page.tilewidth, page.tilelength, page.tiledepth * bands)
    end = max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=True)))
    if end > file.seek(0, os.SEEK_END):
        raise EOFError("the pixels end after the file does")
    if page.dtype is None or page.dtype.kind == "c":
        raise DecodeError("holds pixels that are not ordinary real numbers")


def _read_page(file: IO[bytes], page: Any, metadata: dict[str, Any]) -> list[Picture]:
    """The frames of a page, which are several only in a tiled volume. They are not yet upright."""
    no_data = metadata.get(Meta.NO_DATA)
    if _photometric(page, metadata) == page.photometric and _suits_pillow(page):
        # It fails on a layout that it has no mode for.
        with suppress(UnidentifiedImageError, SyntaxError), pillow.open_image(file) as image:
            image.seek(page.index)
            if page.photometric == _PALETTE and no_data in range(256):
                image.info["transparency"] = no_data
            # Pillow turns a TIFF upright by itself. Only 6 and 8 are not their own inverse.
            turned = page.tags.valueof(_ORIENTATION, 1)
            return [pillow.decode_frame(image).upright({6: 8, 8: 6}.get(turned, turned))]
    from_jpeg = page.photometric == _YCBCR and page.compression == _JPEG  # decoded to RGB
    if not (page.photometric in _COLORS or from_jpeg) or isinstance(page.bitspersample, tuple):
        kind = getattr(page.photometric, "name", page.photometric)
        raise DecodeError(f"holds {page.bitspersample}-bit {kind} colors, so save it as RGB")
    if no_data is not None and holds(page.dtype, np.array([no_data], float)):
        page.nodata = no_data  # what a sparse file's missing tiles hold
    slices = tiff_samples.read_samples(file, page)
    return [_interpret(samples, page, metadata) for samples in slices]


def _photometric(page: Any, metadata: dict[str, Any]) -> int:
    """What the samples mean. ImageJ's are measurements, in whatever colors it shows them."""
    shown = Meta.LOOKUP_TABLE in metadata or Meta.INVERTED in metadata
    return _BLACK_IS_ZERO if shown and page.samplesperpixel == 1 else page.photometric


def _suits_pillow(page: Any) -> bool:
    """A palette, inks, single bits or JPEG, with no depth and no band that Pillow would drop."""
    plain = page.photometric in (_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB)
    bits, codecs = np.max(page.bitspersample), tiff_samples.BYTE_CODECS
    if page.compression not in (*codecs, *_FAX_AND_JPEG) or 0 in page.extrasamples:
        return False
    if page.compression == _JPEG and (bits, page.photometric) == (12, _BLACK_IS_ZERO):
        return not tiff_samples.find_spec("imagecodecs") and page.samplesperpixel == 1
    return bits < 8 or (bits == 8 and not (plain and page.compression in codecs))


def _interpret(samples: Array, page: Any, metadata: dict[str, Any]) -> Picture:
    """A frame's stored samples as gray or RGB, any further bands, and alpha."""
    kind, white, at = _photometric(page, metadata), _white(page), _alpha_band(page)
    samples = samples.view(np.uint8) if samples.dtype == bool else samples
    if kind == _WHITE_IS_ZERO:
        gray = samples[..., 0]
        gray[:] = ~gray if samples.dtype.kind == "i" else white - gray
    frame = Picture(samples, rgb=kind in (_RGB, _YCBCR, _INKS), white=white)
    frame.planar = page.planarconfig == _PLANAR
    if at is not None:
        frame.pixels, frame.alpha = np.delete(samples, at, axis=2), samples[..., [at]]
        if page.extrasamples[at - page.samplesperpixel] == _PREMULTIPLIED_ALPHA:
            if not frame.rgb and frame.planar:  # programs disagree on what that means
                raise DecodeError("keeps gray and premultiplied alpha in separate planes")
            frame = frame.unpremultiplied()
    if kind == _INKS:
        frame.pixels = _without_inks(frame.pixels, white)
    if kind == _PALETTE:
        if Meta.NO_DATA in metadata and frame.alpha is None:
            frame.alpha = (samples[..., :1] != metadata[Meta.NO_DATA]) * samples.dtype.type(white)
        return replace(frame.with_pixels(page.colormap.T[frame.pixels[..., 0]]), rgb=True)
    return frame


def _white(page: Any) -> int:
    """White, for samples that may have fewer bits than their type."""
    return 1 if page.dtype.kind == "f" else 2 ** (page.bitspersample - (page.sampleformat == 2)) - 1


def _alpha_band(page: Any) -> int | None:
    """Which of the samples is alpha. The extra ones come last."""
    extra = enumerate(page.extrasamples, page.samplesperpixel - len(page.extrasamples))
    return next((i for i, kind in extra if i > 0 and kind in (_ALPHA, _PREMULTIPLIED_ALPHA)), None)


def _without_inks(cmyk: Array, white: float) -> Array:
    """Red is what cyan and black leave of white, and so on. Pillow does the same in 8 bits."""
    rgb = (white - cmyk[..., :3]) * (1 - cmyk[..., 3:4] / white)
    rgb = rgb if cmyk.dtype.kind == "f" else rgb.round()
    return np.concatenate([rgb.astype(cmyk.dtype), cmyk[..., 4:]], axis=2)


def _convert_no_data(metadata: dict[str, Any], page: Any) -> None:
    """The no-data value is a stored number, so change it as the pixels changed in being read."""
    value, kind = metadata.pop(Meta.NO_DATA, None), _photometric(page, metadata)
    if value is None or kind == _PALETTE:  # a palette's index was made clear instead
        return
    if kind == _WHITE_IS_ZERO:
        value = (-1 if page.dtype.kind == "i" else _white(page)) - value
    stretched = np.max(page.bitspersample) < 8 and _suits_pillow(page)
    metadata[Meta.NO_DATA] = value * 255 // _white(page) if stretched else value


def _add_mask(picture: Picture, masks: list[Any]) -> None:
    """Take as alpha a page of single bits that says which pixels are valid, as GDAL writes."""
    for page in masks:
        if page.shape == picture.pixels.shape[:-1] and picture.alpha is None and not picture.unread:
            opaque = picture.pixels.dtype.type(picture.white)
            picture.alpha, picture.mask_page = (page.asarray()[..., None] > 0) * opaque, True
        else:
            picture.metadata["mask pages, which were not applied"] = True


def write(file: IO[bytes], picture: Picture) -> None:
    """Every frame and band, in any type."""
    import tifffile

    imagej, mask = tiff_tags.suits_imagej(picture), picture.alpha if picture.mask_page else None
    samples = picture.with_alpha() if mask is None else picture.pixels
    options, axes = tiff_tags.write_options(picture), "YXS"
    if samples.shape[-1] == 1:
        samples, axes = samples[..., 0], "YX"
    else:
        further = picture.pixels.shape[-1] - (3 if picture.rgb else 1)
        alphas = samples.shape[-1] - picture.pixels.shape[-1]
        options["extrasamples"] = ["unspecified"] * further + ["unassalpha"] * alphas or None
        options["planarconfig"] = "contig"
        if picture.planar and further:
            samples, axes, options["planarconfig"] = np.moveaxis(samples, -1, -3), "SYX", "separate"
    metadata = tiff_tags.imagej_settings(picture)
    if imagej or picture.axes:  # ImageJ has no unnamed axis, and takes plain pages for depths
        metadata["axes"] = picture.axes.replace("Q", "Z" if imagej else "Q") + axes
    big = samples.nbytes > 0.85 * 2**32 and not imagej  # a plain TIFF ends at 4 GB
    with tifffile.TiffWriter(file, imagej=imagej, bigtiff=big) as tiff:
        tiff.write(samples, metadata=metadata or None, **options)
        if mask is not None:
            tiff.write(mask[..., 0] > 0, photometric="mask", subfiletype=_MASK, metadata=None)
