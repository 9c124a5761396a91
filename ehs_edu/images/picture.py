"""A picture: its pixels, and what its file says about them.

To carry one more item from file to file, name it in ``Meta``, have a decoder put it in
``metadata``, and list it in ``formats/__init__.py`` for each format whose encoder writes it.
Whatever else a decoder puts in ``metadata`` is named as left out when the picture is written.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import product
from typing import Any, Self, TypeAlias

import numpy as np
from PIL import Image

from .. import color
from .._arrays.scale import white_of_type
from .._arrays.types import Array, Mask

MAX_PIXELS = 250_000_000
TOO_LARGE = f"is larger than the limit of {MAX_PIXELS // 10**6} megapixels"
_AXIS_NAMES = {"T": "time", "Z": "depth", "C": "channel", "E": "channel"}  # E is wavelength

Sizes: TypeAlias = dict[str, int]  # the axes of a stack, such as {"time": 6, "channel": 2}
Position: TypeAlias = dict[str, int]  # a part of a stack, such as {"time": 3, "channel": 0}


class Meta(StrEnum):
    """The metadata that some format can write, by the names that messages use."""

    PROFILE = "color profile"  # an ICC profile's bytes
    RESOLUTION = "resolution"  # pixels across and down a unit; and "inch" or "centimeter"
    PIXEL_SIZE = "pixel size"  # the same in another unit, such as ImageJ's micron
    NO_DATA = "no-data value"  # a number, or NaN
    GEO_TAGS = "geo tags"  # as tifffile's extratags
    IMAGEJ = "ImageJ settings"  # as tifffile's metadata
    LOOKUP_TABLE = "lookup table"  # the colors in which ImageJ shows 256 levels
    INVERTED = "inverting lookup table"  # true if ImageJ shows 0 as white
    KEY = "key"  # the bytes with which ehs.reversible restores the original


class DecodeError(Exception):
    """Why a file cannot be read, in words that follow its name: ``"is empty"``."""


@dataclass(eq=False)
class Picture:
    """One frame or a stack, upright, with the values that its file stores."""

    pixels: Array  # (..., rows, columns, bands)
    axes: str = ""  # tifffile's letter for each axis before the rows; Q if the file names none
    rgb: bool = False  # whether the first three bands are red, green and blue
    alpha: Array | None = None  # (..., rows, columns, 1), from 0 for clear to ``white``
    white: float = 255
    metadata: dict[str, Any] = field(default_factory=dict)
    planar: bool = False  # whether a TIFF keeps its bands one after another
    mask_page: bool = False  # whether a TIFF keeps alpha as a page of single bits, as GDAL does
    unread: int = 0  # further frames in the file
    loss: str = ""  # what decoding lost, in words that follow the name
    # Set by read_picture:
    name: str = "The image"  # as messages call it
    skipped_note: str = ""  # a sentence on the frames and bands that were not taken
    notes: list[str] = field(default_factory=list)  # sentences for the user
    # Set by select_pixels:
    valid: Mask | None = None  # in the shape of the pixels; None if all are valid
    split_rgb: bool = False  # whether red, green and blue count as three gray channels

    @classmethod
    def of(cls, samples: Array, *, alpha: bool = False, white: float | None = None) -> Self:
        """One gray or RGB frame. With ``alpha``, that is the last channel."""
        frame = np.atleast_3d(samples)
        pixels, opacity = (frame[..., :-1], frame[..., -1:]) if alpha else (frame, None)
        white = white or white_of_type(samples.dtype)
        return cls(pixels, rgb=pixels.shape[2] == 3, alpha=opacity, white=white)

    @property
    def is_color(self) -> bool:
        """Whether the bands are just red, green and blue, and make one color."""
        return self.rgb and self.pixels.shape[-1] == 3 and not self.split_rgb

    # The parts of a stack

    @property
    def sizes(self) -> Sizes:
        """The length of each axis but the rows and columns. A second "page" is "page'"."""
        kinds = [_AXIS_NAMES.get(axis, "page") for axis in self.axes] + ["channel"]
        names = [kind + "'" * kinds[:i].count(kind) for i, kind in enumerate(kinds)]
        *frames, _, _, bands = self.pixels.shape
        return dict(zip(names, [*frames, 1 if self.is_color else bands], strict=True))

    def split_axes(self, *, each: bool) -> Sizes:
        """The axes whose planes get histograms of their own: channels always, and ``each`` all."""
        return {a: n for a, n in self.sizes.items() if n > 1 and (each or "channel" in a)}

    def part(self, position: Position) -> Self:
        """A view of some planes, with all the axes kept."""
        slices = {axis: slice(i, i + 1) for axis, i in position.items()}
        *frames, bands = (slices.get(axis, slice(None)) for axis in self.sizes)
        return replace(self, alpha=None).map(lambda array: array[*frames, :, :, bands])

    def map(self, move: Callable[[Array], Array]) -> Self:
        """Crop, turn or reshape the pixels, their alpha and their mask alike."""
        alpha, valid = (None if a is None else move(a) for a in (self.alpha, self.valid))
        return replace(self, pixels=move(self.pixels), alpha=alpha, valid=valid)

    # The valid pixels

    @property
    def is_empty(self) -> bool:
        """Whether no pixel is valid."""
        return self.valid is not None and not self.valid.any()

    def values(self) -> Array:
        """The valid pixels, as (n,), or as (n, 3) in color."""
        values = self.pixels if self.valid is None else self.pixels[self.valid]
        return values.reshape(-1, 3) if self.is_color else values.ravel()

    def set_values(self, values: Array) -> None:
        """Overwrite the valid pixels."""
        if self.valid is None:
            self.pixels[...] = values.reshape(self.pixels.shape)
        else:
            self.pixels[self.valid] = values.ravel()

    def with_values(self, values: Array) -> Self:
        """New values for the valid pixels, and 0 for the others."""
        picture = replace(self, pixels=np.zeros(self.pixels.shape, values.dtype), alpha=None)
        picture.set_values(values)
        return picture

    def intensities(self) -> Array:
        """What a histogram counts: the valid pixels, and of a color (R + G + B) / 3."""
        z = self.values()
        if not self.is_color:
            return z
        return color.intensity(z[None])[0] if z.min() >= 0 else z.mean(axis=1).astype(z.dtype)

    # Conversions

    def with_alpha(self) -> Array:
        """The bands, and then alpha if there is any."""
        return self.pixels if self.alpha is None else np.concatenate([self.pixels, self.alpha], -1)

    def with_pixels(self, pixels: Array) -> Self:
        """Other pixels, with alpha in their type. What could be seen stays above 0."""
        alpha, white = self.alpha, white_of_type(pixels.dtype)
        if alpha is not None and (alpha.dtype, self.white) != (pixels.dtype, white):
            scaled = (alpha / np.float64(self.white)).clip(0, 1) * white
            if pixels.dtype.kind != "f":
                scaled = np.maximum(scaled.round(), alpha > 0).clip(max=np.nextafter(white + 1, 0))
            alpha = scaled.astype(pixels.dtype)
        return replace(self, pixels=pixels, alpha=alpha, white=white, metadata=dict(self.metadata))

    def has_hues(self) -> bool:
        """Whether it is in color, and not just gray that is stored three times."""
        red = np.broadcast_to(self.pixels[..., :1], self.pixels.shape)
        return self.is_color and not np.array_equal(self.pixels, red, equal_nan=True)

    def in_gray(self) -> Self:
        """Color as 0.299 R + 0.587 G + 0.114 B. Anything else is returned as it is."""
        if not self.is_color:
            return self
        return replace(self.map(lambda array: array[..., :1]), pixels=_luma(self.pixels), rgb=False)

    def on_white(self) -> Self:
        """The picture laid on a white page."""
        if self.alpha is None:
            return self
        pixels, white, partly = self.pixels.copy(), self.white, self.alpha[..., 0] < self.white
        opacity = self.alpha[partly, 0] / np.result_type(self.alpha, np.float32).type(white)
        for band in np.moveaxis(pixels, -1, 0):  # one at a time, to spare memory
            mixed = band[partly] * opacity + white * (1 - opacity)
            band[partly] = mixed if pixels.dtype.kind == "f" else mixed.round().clip(max=white)
        return replace(self, pixels=pixels, alpha=None)

    def unpremultiplied(self) -> Self:
        """The true colors, from ones that were stored multiplied by their opacity."""
        assert self.alpha is not None
        true = self.pixels / np.where(self.alpha > 0, self.alpha / np.float64(self.white), 1)
        true = true if self.pixels.dtype.kind == "f" else true.round().clip(max=self.white)
        return replace(self, pixels=true.astype(self.pixels.dtype))

    def upright(self, orientation: int) -> Self:
        """Undo one of the eight EXIF orientations. Any other value means upright."""
        picture, metadata = self, dict(self.metadata)
        if orientation in (5, 6, 7, 8):
            picture = self.map(lambda array: array.swapaxes(-3, -2))
            for name in {Meta.RESOLUTION, Meta.PIXEL_SIZE} & metadata.keys():
                across, down, unit = metadata[name]
                metadata[name] = down, across, unit
        flips = {2: (-2,), 3: (-3, -2), 4: (-3,), 6: (-2,), 7: (-3, -2), 8: (-3,)}
        picture = picture.map(lambda array: np.flip(array, flips.get(orientation, ())))
        return replace(picture, metadata=metadata)


def positions(sizes: Sizes) -> list[Position]:
    """Every position along these axes. With no axes there is one, the whole.

    >>> positions({"time": 2}), positions({})
    ([{'time': 0}, {'time': 1}], [{}])
    """
    return [dict(zip(sizes, index, strict=True)) for index in product(*map(range, sizes.values()))]


def stack_frames(frames: list[Picture], axis: str = "Q") -> Picture:
    """Several frames as one stack. An animation's may differ in having color or alpha."""
    first = frames[0]
    if len(frames) == 1:
        return first
    rgb = any(frame.rgb for frame in frames)
    kinds = {(*frame.pixels.shape[:2], frame.pixels.dtype) for frame in frames}
    bands = {frame.pixels.shape[2] for frame in frames}
    if len(kinds) > 1 or len(bands - {1} if rgb else bands) > 1:
        raise DecodeError("has frames of different sizes or types, so save each as its own file")
    pixels = np.stack(np.broadcast_arrays(*(frame.pixels for frame in frames)))
    stack = replace(first, pixels=pixels, axes=axis, rgb=rgb)
    if any(frame.alpha is not None for frame in frames):
        opaque = np.full_like(first.pixels[..., :1], first.white)
        stack.alpha = np.stack([opaque if f.alpha is None else f.alpha for f in frames])
    return stack


def require_size(width: int, height: int, planes: int = 1) -> None:
    """Refuse a picture by the size in its header, before any memory is spent on it.

    Each frame and each band is a plane. Red, green, blue and alpha together are one.
    """
    if width * height * planes > MAX_PIXELS:
        many = f" in each of {planes:,} frames or bands" if planes > 1 else ""
        raise DecodeError(f"{TOO_LARGE}: it has {width:,} x {height:,} pixels{many}")
    if width * height == 0:
        raise DecodeError("has no pixels")


def _luma(rgb: Array) -> Array:
    """One band, in the type of ``rgb``. Equal channels stay as they are."""
    if rgb.dtype == np.uint8:
        rows = Image.fromarray(rgb.reshape(-1, *rgb.shape[-2:]))
        return np.array(rows.convert("L")).reshape(*rgb.shape[:-1], 1)
    red, green, blue = np.split(rgb, 3, axis=-1)
    gray = green.astype(np.float64)
    with np.errstate(invalid="ignore"):  # an infinite pixel may become NaN
        gray += 0.299 * (red - gray) + 0.114 * (blue - gray)
    return (gray if rgb.dtype.kind == "f" else gray.round()).astype(rgb.dtype)
