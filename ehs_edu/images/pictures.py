"""Pixels of any depth, gray or color, and the histogram that they are to get."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import color, point, targets
from .._arrays.checks import MAX_LEVELS
from .._arrays.scale import is_integer_valued
from .._arrays.types import Array, Counts, Floats, Levels, Mask
from ..histograms import histogram, level_count, level_type, scaled_counts, tally
from ..matching import handed_out
from ..metrics import decibels, mse

_BLOCK = 2**18  # values compared at a time, so that a large photograph is never held as floats


def _bell(mean: float, std: float, q: int) -> Floats:
    return targets.gaussian(mean * q / 256, std * q / 256, q)


# Each shape for q levels. Places and widths are given for 256, and grow with q.
SHAPES: dict[str, Callable[[int], Floats]] = {
    "uniform": targets.uniform,
    "bell": lambda q: _bell(128, 45, q),
    "two-peaks": lambda q: targets.mixture([_bell(64, 22, q), _bell(192, 22, q)]),
    "linear": targets.linear,
    "logarithmic": lambda q: np.repeat(targets.logarithmic(), q // 256),
    "exponential": lambda q: targets.exponential(80 * q / 256, q),
    "laplacian": lambda q: targets.laplacian(128 * q / 256, 40 * q / 256, q),
}


def are_levels(z: Array) -> bool:
    """Whether the type is that of 8-bit or 16-bit levels, and not of measurements."""
    return z.dtype in (np.uint8, np.uint16)


def as_levels(z: Array, among: Array) -> Levels:
    """``z`` in 8 or 16 bits, for whatever needs a scale: a histogram, a PSNR, a screen.

    The values ``among`` decide. Whole numbers that fit are kept. Fractions run from black at 0
    to white at 1. Anything else is stretched from its least value to its greatest.
    """
    if are_levels(z):
        return z
    low, high = float(among.min()), float(among.max())
    z = z if z.size <= among.size else np.nan_to_num(z).clip(among.min(), among.max())
    if low >= 0 and high < MAX_LEVELS and is_integer_valued(among):
        return z.astype(level_type(level_count(among)))
    if low >= 0 and high <= 1:
        low, high = 0, 1
    scaled = np.subtract(z, low, dtype=np.float64)
    scaled *= (MAX_LEVELS - 1) / ((high - low) or 1)
    return scaled.round(out=scaled).astype(np.uint16)


@dataclass(eq=False)
class Goal:
    """A target: rising values, and the weight of each. Of 8 or 16 bits, it lists every level."""

    values: Array
    weights: Array

    @classmethod
    def of_levels(cls, weights: Array) -> "Goal":
        return cls(np.arange(weights.size, dtype=level_type(weights.size)), weights)

    @classmethod
    def like(cls, gray: Array) -> "Goal":
        return cls.of_levels(histogram(gray)) if are_levels(gray) else cls(*tally(gray))

    @classmethod
    def average(cls, goals: Iterable["Goal"]) -> "Goal":
        """The mean of goals of one type. Each counts the same, whatever its size."""
        goals = list(goals)
        if are_levels(goals[0].values):
            return cls.of_levels(targets.average(goal.weights for goal in goals))
        values, which = np.unique(np.concatenate([g.values for g in goals]), return_inverse=True)
        shares = np.concatenate([goal.weights / goal.weights.sum() for goal in goals])
        return cls(values, np.bincount(which, shares))

    def span(self) -> str:
        """The least and the greatest value that has any weight, in words."""
        low, high = self.values[np.flatnonzero(self.weights)[[0, -1]]]
        style = "g" if self.values.dtype.kind == "f" else ","
        return f"from {low:{style}} to {high:{style}}"

    def in_levels(self, bits: int | None = None) -> "Goal":
        """In 8 or 16 bits, as :func:`as_levels` has it. In 8 bits, 256 levels of 16 share one."""
        h = self.weights
        if not are_levels(self.values):
            levels = as_levels(self.values, self.values)
            h = np.bincount(levels, h, minlength=level_count(levels))
        if bits and 2**bits != h.size:
            h = h.reshape(256, 256).sum(axis=1) if bits == 8 else np.repeat(h, 256)
        return Goal.of_levels(h)

    def error(self, gray: Array) -> int:
        """``sum |h - g|`` for these pixels. Exact means 0."""
        g, (values, h) = scaled_counts(self.weights, gray.size), tally(gray)
        at = np.searchsorted(self.values, values).clip(max=g.size - 1)
        in_place = np.minimum(h, g[at] * (self.values[at] == values)).sum()
        return 2 * int(gray.size - in_place)


@dataclass(eq=False)
class Subject:
    """Stored values, gray or RGB. Color stands for its intensity, and a gray stack ends in 1."""

    pixels: Array
    inside: Mask | None = None  # where they take part

    @property
    def is_color(self) -> bool:
        return self.pixels.ndim > 2 and self.pixels.shape[-1] == 3

    def samples(self) -> Array:
        """The pixels that take part, as (n,) or (n, 3)."""
        if self.inside is not None:
            return self.pixels[self.inside]
        return self.pixels.reshape(-1, 3) if self.is_color else self.pixels.ravel()

    def with_samples(self, samples: Array) -> "Subject":
        """New values for the pixels that take part, and 0 for the others."""
        if self.inside is None:
            return Subject(samples.reshape(self.pixels.shape))
        pixels = np.zeros(self.pixels.shape, samples.dtype)
        pixels[self.inside] = samples
        return Subject(pixels, self.inside)

    def gray(self) -> Array:
        """The samples, or their intensities."""
        z = self.samples()
        if not self.is_color:
            return z
        return color.intensity(z[None])[0] if z.min() >= 0 else z.mean(axis=1).astype(z.dtype)

    @cached_property
    def levels(self) -> Levels:
        """The pixels, as :func:`as_levels` has them."""
        return self.pixels if are_levels(self.pixels) else as_levels(self.pixels, self.samples())

    @cached_property
    def histogram(self) -> Counts:
        return histogram(self.in_levels().gray())

    def exact(self, goal: Goal, ordering: str) -> "Subject":
        """Exact specification. It orders the stored values, which may be finer than the levels."""
        if not self.is_color:
            y = handed_out(self.pixels, self.inside, goal.values, goal.weights, ordering)
            return self.with_samples(y)
        rgb = self.pixels if self.samples().min() >= 0 else self.levels  # hue needs black at 0
        return self._recolored(rgb, goal.weights, ordering)

    def classical(self, weights: Array) -> "Subject":
        """The point transform of lesson 1. In color, it keeps hue just as :meth:`exact` does."""
        y = point.specify(self.in_levels().gray()[None], weights)[0]
        if not self.is_color:
            return self.with_samples(y)
        # The map never falls, so asking for its result's histogram gives that very intensity.
        return self._recolored(self.levels, histogram(y), "raster")

    def psnr(self, other: "Subject") -> float:
        """The PSNR between the levels. In 16 bits, the 8-bit level k is 257 k.

        Measurements of one type are compared as they are, with their whole range as the peak.
        """
        if self.pixels.dtype == other.pixels.dtype and not are_levels(self.pixels):
            a, b = self.samples().ravel(), other.samples().ravel()
            peak = float(max(a.max(), b.max())) - float(min(a.min(), b.min()))
        else:
            a, b = (each.in_levels().samples().ravel() for each in (self, other))
            peak = MAX_LEVELS - 1
        total = 0.0
        for start in range(0, a.size, _BLOCK):
            first, second = (_in_16_bits(z[start : start + _BLOCK]) for z in (a, b))
            total += mse(first, second) * first.size
        return decibels(total / a.size / peak**2, 2) if total else math.inf

    def in_levels(self) -> "Subject":
        """The same picture, with :attr:`levels` for pixels."""
        return replace(self, pixels=self.levels)

    def _recolored(self, rgb: Array, weights: Array, ordering: str) -> "Subject":
        y = Subject(color.specify(rgb, weights, ordering=ordering, mask=self.inside), self.inside)
        return self.with_samples(y.samples().astype(level_type(weights.size), copy=False))


def _in_16_bits(z: Array) -> Array:
    return z * np.uint16(257) if z.dtype == np.uint8 else z
