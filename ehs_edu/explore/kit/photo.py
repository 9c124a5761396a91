"""The photograph of an explorer: a sample or the reader's own, with its costly results kept."""

import math
from collections.abc import Callable, Hashable
from os import PathLike
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from ... import targets
from ..._arrays.checks import as_image, as_numbers, require_choice
from ..._arrays.scale import eight_bit
from ..._arrays.types import Array, Indices, Levels, Ordering
from ...exact import equalize, levels_along, strict_order
from ...histograms import histogram
from ...images import SAMPLES, load_image, sample
from .controls import Choice

PhotoSource: TypeAlias = str | PathLike[str] | ArrayLike  # a sample's name, a path or an array
OWN = "your image"
_KEPT = 12  # results for each photograph; an order of 512 x 512 pixels takes 2 MB

T = TypeVar("T")


class Photo:
    """An 8-bit image that remembers what was computed from it, so that sliders need not sort."""

    def __init__(self, pixels: Levels, name: str = "") -> None:
        self.pixels, self.name = pixels, name
        self._kept: dict[Hashable, Any] = {}

    def kept(self, function: Callable[..., T], *args: Hashable) -> T:
        """``function(pixels, *args)``, computed once. Pass a named function, not a lambda."""
        key = (function, args)
        self._kept[key] = self._kept.pop(key) if key in self._kept else function(self.pixels, *args)
        if len(self._kept) > _KEPT:
            del self._kept[next(iter(self._kept))]  # the one that was used longest ago
        return self._kept[key]

    @property
    def histogram(self) -> Array:
        return self.kept(histogram)

    def order(self, ordering: Ordering = "variational") -> Indices:
        return self.kept(strict_order, ordering)

    def specify(self, target: ArrayLike, ordering: Ordering = "variational") -> Levels:
        """What ``ehs.specify`` gives, without sorting again."""
        g = targets.counts(target, self.pixels.size)
        return levels_along(self.order(ordering), g).reshape(self.pixels.shape)

    def equalized(self, ordering: Ordering = "variational") -> Levels:
        return self.kept(_equalized, ordering)

    def coarse(self, levels: int) -> "Photo":
        """The photograph with only ``levels`` grays, which makes ties easy to see."""
        if levels >= 256:
            return self
        # Only the latest is kept, as each has orders of its own.
        if getattr(self, "_coarse_levels", None) != levels:
            band = np.arange(256) * levels // 256
            middles = ((band + 0.5) * 256 / levels).astype(np.uint8)
            self._coarse, self._coarse_levels = Photo(middles[self.pixels], self.name), levels
        return self._coarse


class PhotoChoice(Choice):
    """A menu of the samples, and of the reader's own image if one was passed.

    Its value is a :class:`Photo`, reduced to at most ``most`` pixels to keep the sliders quick.
    """

    def __init__(self, image: PhotoSource, *, color: bool = False, most: int = 370_000) -> None:
        self._color, self._most = color, most
        names = ["coffee", "cat"] if color else list(SAMPLES)
        if name := sample_name(image):
            super().__init__("Photograph", dict.fromkeys([*names, name]).keys(), name)
        else:
            self._own = self._prepared(read_pixels(image, color), OWN)
            super().__init__("Photograph", [OWN, *names])
        self._photo, self.note = self._chosen()

    @property
    def value(self) -> Photo:
        if self._photo.name != self.widget.value:
            self._photo, self.note = self._chosen()
        return self._photo

    def _chosen(self) -> tuple[Photo, str]:
        name = self.widget.value
        return self._own if name == OWN else self._prepared(read_pixels(name, self._color), name)

    def _prepared(self, pixels: Array, name: str) -> tuple[Photo, str]:
        small, note = reduced(pixels if pixels.ndim == 2 else pixels[..., :3], self._most)
        shown, stretched = eight_bit(small)
        if shown.ndim == 3 and not self._color:
            shown = np.array(Image.fromarray(shown).convert("L"))
        elif shown.ndim == 2 and self._color:
            shown = np.dstack([shown] * 3)
        return Photo(shown, name), f"{note} {stretched}".strip()


def reduced(pixels: Array, most: int) -> tuple[Array, str]:
    """At most ``most`` of the pixels, and a note if some were dropped.

    Averaging would invent levels and smooth the histogram, so pixels are skipped instead.
    """
    height, width = pixels.shape[:2]
    step = max(1, math.isqrt(height * width // most))
    while math.ceil(height / step) * math.ceil(width / step) > most:
        step += 1
    small = pixels[::step, ::step].copy()
    sizes = f"from {width} × {height} to {small.shape[1]} × {small.shape[0]} pixels"
    return small, f"Reduced {sizes} for the sliders." if step > 1 else ""


def _equalized(z: Levels, ordering: Ordering) -> Levels:
    return equalize(z, ordering=ordering)


def sample_name(image: PhotoSource) -> str | None:
    """The sample that an argument names, if it is a word and not a path or an array."""
    if not (isinstance(image, str) and image.isalpha()):
        return None
    require_choice(image, "sample", SAMPLES)
    return image


def read_pixels(image: PhotoSource, color: bool) -> Array:
    """A sample or a file, in ``color`` or gray; or a copy of a gray, RGB or RGBA array."""
    if name := sample_name(image):
        return sample(name, color=color)
    if isinstance(image, str | PathLike | bytes):
        image = load_image(image, color=color)
    pixels = as_numbers(image, "image")
    if pixels.shape[2:] in ((3,), (4,)):
        return np.dstack([as_image(channel) for channel in np.moveaxis(pixels, 2, 0)])
    return as_image(image).copy()
