"""What a TIFF says about its pixels, from its tags and back into them."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from ...reversible.key import MAGIC
from ..picture import Meta, Picture

_GEO = (33550, 33922, 34264, 34735, 34736, 34737, 50844)
_ORIENTATION, _PROFILE, _NO_DATA = 274, 34675, 42113
_KEY = 65301  # in the range that anyone may use, so its content must say that it is ours
# The tags that say only how the pixels are stored, or are read here. Any other is named.
_LAYOUT = {*range(254, 269), 270, *range(273, 285), 292, 293, 296, 297, 305, 317, 320, 330, 332}
_LAYOUT |= {*range(322, 326), *range(338, 342), 347, *range(512, 533), 32997, 32998, 50674}
_UNDERSTOOD = {*_LAYOUT, *_GEO, _PROFILE, _NO_DATA, _KEY, 50838, 50839}  # the last are ImageJ's
_ONLY_SHAPE = r'(\{"shape": \[[\d, ]*\](, "axes": "\w*")?\})?'  # tifffile's own description
_UNITS = {2: "inch", 3: "centimeter"}
# Those of ImageJ's settings that stay true when the values change, and those that give the shape
_GEOMETRY = {"unit", "yunit", "zunit", "spacing", "xorigin", "yorigin", "zorigin", "inverty"}
_TIMING_AND_LOOK = {"tunit", "finterval", "fps", "loop", "mode", "LUTs", "Labels"}
_SHAPE = {"ImageJ", "images", "channels", "slices", "frames", "hyperstack", "8bitcolor"}


def read_metadata(tiff: Any, page: Any, all_frames: bool) -> dict[str, Any]:
    """The metadata of a file of which the first ``page`` or ``all_frames`` one is read."""
    tags, imagej = page.tags, tiff.imagej_metadata or {}
    complete = (
        all_frames or imagej.get("images", 1) == 1
    )  # the rest describe all the frames together
    kept = {"Info", *_GEOMETRY, *(_TIMING_AND_LOOK if complete else ())}
    geo = [_copy_tag(tag) for tag in tags if tag.code in _GEO]
    metadata = {
        Meta.PROFILE: tags.valueof(_PROFILE),
        Meta.GEO_TAGS: geo,
        Meta.IMAGEJ: {name: value for name, value in imagej.items() if name in kept},
        Meta.INVERTED: imagej and page.photometric == 0,
        # No format takes over the rest.
        "orientation": geo and tags.valueof(_ORIENTATION, 1) != 1,
        "OME metadata": tiff.is_ome,
        "description": not (imagej or tiff.is_ome or re.fullmatch(_ONLY_SHAPE, page.description)),
        **{f"tag {tag.name}": True for tag in tags if tag.code not in _UNDERSTOOD},
        **{f"ImageJ's {name}": True for name in sorted(imagej.keys() - kept - _SHAPE)},
    }
    metadata = {name: value for name, value in metadata.items() if value}
    with suppress(ArithmeticError, TypeError, ValueError):  # a damaged tag spoils no pixels
        x, y = (top / bottom for top, bottom in (tags.valueof(282), tags.valueof(283)))
        if min(x, y) > 0 and page.resolutionunit in _UNITS:
            metadata[Meta.RESOLUTION] = x, y, _UNITS[page.resolutionunit]
        elif min(x, y) > 0 and (x, y) != (1, 1):
            metadata[Meta.PIXEL_SIZE] = x, y, "none"
    if isinstance(key := tags.valueof(_KEY), bytes) and key.startswith(MAGIC):
        metadata[Meta.KEY] = key
    with suppress(ValueError):
        metadata[Meta.NO_DATA] = _parse_no_data(str(tags.valueof(_NO_DATA, "")), page.dtype)
    if imagej and page.colormap is not None and not imagej.get("8bitcolor"):  # not indexed color
        metadata[Meta.LOOKUP_TABLE] = page.colormap[:, :256]
    return metadata


def _copy_tag(tag: Any) -> tuple[Any, ...]:
    """A tag as tifffile writes it. Text stays undecoded, as geo keys count its bytes."""
    return tag.astuple() if tag.dtype == 2 else (tag.code, tag.dtype, tag.count, tag.value, True)


def read_axes(tiff: Any, frames: int) -> tuple[str, tuple[int, ...]]:
    """How the file's frames are arranged, such as ``("TZ", (10, 5))``."""
    first, series = tiff.series[0], len(tiff.series)
    axes = first.axes.partition("Y")[0].removesuffix("S").replace("I", "Q")
    shape = first.shape[: len(axes)]
    if series > 1 and all((s.axes, s.shape) == (first.axes, first.shape) for s in tiff.series):
        axes, shape = f"Q{axes}", (series, *shape)  # such as the positions of a microscope's stage
    return (axes, shape) if math.prod(shape) == frames else ("Q", (frames,))


def _parse_no_data(text: str, dtype: np.dtype) -> float:
    """The no-data value, as the pixels' own type rounds it."""
    with suppress(ValueError):
        if dtype.kind != "f":
            return int(text)
    with np.errstate(over="ignore"):
        value = float(text.replace(",", "."))
        return float(dtype.type(value)) if dtype.kind == "f" else value


def write_options(picture: Picture) -> dict[str, Any]:
    """The picture's metadata, as options for tifffile."""
    metadata = picture.metadata
    options: dict[str, Any] = {
        "photometric": "rgb" if picture.rgb else "minisblack",
        "iccprofile": metadata.get(Meta.PROFILE),
        "extratags": list(metadata.get(Meta.GEO_TAGS, [])),
    }
    if resolution := metadata.get(Meta.RESOLUTION) or metadata.get(Meta.PIXEL_SIZE):
        options |= {"resolution": resolution[:2], "resolutionunit": resolution[2]}
    if Meta.NO_DATA in metadata:
        text = repr(metadata[Meta.NO_DATA]).removesuffix(".0")
        options["extratags"].append((_NO_DATA, "s", 0, text, True))
    if Meta.KEY in metadata:
        options["extratags"].append((_KEY, 7, len(metadata[Meta.KEY]), metadata[Meta.KEY], True))
    if Meta.INVERTED in metadata:
        options["photometric"] = "miniswhite"
    if Meta.LOOKUP_TABLE in metadata:
        options |= {"colormap": metadata[Meta.LOOKUP_TABLE], "photometric": "palette"}
    return options


def imagej_settings(picture: Picture) -> dict[str, Any]:
    r"""The settings in ASCII: ImageJ spells µ as \u00B5. Its Info and Labels may hold any text."""
    settings = dict(picture.metadata.get(Meta.IMAGEJ, {}))
    for name, text in settings.items():
        if isinstance(text, str) and name not in ("Info", "Labels"):
            settings[name] = "".join(c if c.isascii() else rf"\u{ord(c):04X}" for c in text)
    return settings


def suits_imagej(picture: Picture) -> bool:
    """Whether the picture has ImageJ's metadata, and a type and axes that its files can hold."""
    dtype, bands = picture.pixels.dtype, picture.pixels.shape[-1]
    gray = bands == 1 and dtype.name in ("uint8", "uint16", "int16", "float32")
    plain = picture.alpha is None and (gray or (picture.is_color and dtype == np.uint8))
    in_order = bool(re.fullmatch("T?Z?C?|Q", picture.axes))
    return (
        plain
        and in_order
        and bool({Meta.IMAGEJ, Meta.LOOKUP_TABLE, Meta.INVERTED} & picture.metadata.keys())
    )
