"""Which histogram each plane of a picture gets: a shape, a reference's, or one that files share.

Planes are paired by what they are. Channels are never pooled with one another, and where the
names of the axes do not settle a pairing, it is refused.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from .. import targets
from .._arrays.scale import is_integer_valued, white_of_type
from .._arrays.types import Array, Floats, Levels
from ..histograms import histogram, scaled_counts, tally
from ..metrics import count_error
from .picture import Picture, Position, Sizes, positions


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


def as_levels(z: Array, among: Array | None = None) -> Levels:
    """``z`` in 8 or 16 bits, losing as little as may be. The values ``among`` set the scale.

    Integers that fit are kept. Fractions run from black at 0 to white at 1. Anything else is
    stretched from its least value to its greatest.
    """
    if are_levels(z):
        return z
    among = z if among is None else among
    low, high, white = float(among.min()), float(among.max()), white_of_type(np.dtype(np.uint16))
    if low >= 0 and high <= white and is_integer_valued(among):
        return z.astype(np.uint16 if z.dtype == np.int16 else np.min_scalar_type(int(high)))
    if low >= 0 and high <= 1:
        low, high = 0, 1
    scaled = np.subtract(z, low, dtype=np.float64)
    scaled *= white / ((high - low) or 1)
    return scaled.round(out=scaled).astype(np.uint16)


@dataclass(eq=False)
class Histogram:
    """Rising values of any type, and the weight of each. Of 8 or 16 bits, it lists every level."""

    values: Array
    weights: Array

    @classmethod
    def of_levels(cls, weights: Array) -> Self:
        return cls(np.arange(weights.size, dtype=np.min_scalar_type(weights.size - 1)), weights)

    @classmethod
    def of(cls, picture: Picture) -> Self:
        gray = picture.intensities()
        return cls.of_levels(histogram(gray)) if are_levels(gray) else cls(*tally(gray))

    @classmethod
    def summed(cls, values: Array, weights: Array) -> Self:
        """From values in any order. The weights of equal ones add up."""
        if are_levels(values):
            return cls.of_levels(np.bincount(values, weights, 256**values.itemsize))
        distinct, which = np.unique(values, return_inverse=True)
        return cls(distinct, np.bincount(which, weights))

    def span(self) -> str:
        """The least and the greatest value that has any weight, in words."""
        low, high = self.values[np.flatnonzero(self.weights)[[0, -1]]]
        style = "g" if self.values.dtype.kind == "f" else ","
        return f"from {low:{style}} to {high:{style}}"

    def in_levels(self, bits: int | None, among: Array | None = None) -> Self:
        """In 8 or 16 bits, as :func:`as_levels` has it. In 8 bits, 256 levels of 16 share one."""
        h = self.summed(as_levels(self.values, among), self.weights).weights
        if bits and 2**bits != h.size:
            h = h.reshape(256, 256).sum(axis=1) if bits == 8 else np.repeat(h, 256)
        return self.of_levels(h)

    def error(self, gray: Array) -> int:
        """``ehs.histogram_error`` for pixels that need not be levels. Exact means 0."""
        values, counts = tally(gray)
        bar = np.searchsorted(self.values, values).clip(max=self.values.size - 1)
        bar[self.values[bar] != values] = self.values.size  # one more bar, for values it lacks
        g = np.append(scaled_counts(self.weights, gray.size), 0)
        return count_error(np.bincount(bar, counts, g.size), g)


def average(histograms: list[Histogram]) -> Histogram:
    """The mean of histograms of one type. Each counts the same, whatever its size."""
    if are_levels(histograms[0].values):
        return Histogram.of_levels(targets.average(h.weights for h in histograms))
    shares = np.concatenate([h.weights / h.weights.sum() for h in histograms])
    return Histogram.summed(np.concatenate([h.values for h in histograms]), shares)


def midway(histograms: list[Histogram]) -> Histogram:
    """``ehs.targets.midway`` for values of any one type: the mean of the sorted values."""
    curves = [targets.cumulative_share(h.weights) for h in histograms]
    # Between two neighboring steps of any curve, each histogram stays at one value.
    ends, dtype = np.unique(np.concatenate(curves)), histograms[0].values.dtype
    total = np.zeros(ends.size)
    for h, curve in zip(histograms, curves, strict=True):
        total += h.values[np.searchsorted(curve, ends)]
    mean = total / len(histograms)
    values = (mean if dtype.kind == "f" else targets.half_up(mean)).astype(dtype)
    return Histogram.summed(values, np.diff(ends, prepend=0))


MEANS = {"average": average, "midway": midway}


@dataclass(eq=False)
class Target:
    """A histogram for each position along some axes. An axis that is not given is pooled."""

    name: str
    sizes: Sizes
    histogram_at: Callable[[Position], Histogram]

    @classmethod
    def of_weights(cls, weights: Array) -> Self:
        """The same weights of 256 or 65,536 levels for every plane."""
        return cls("", {}, lambda _: Histogram.of_levels(weights))

    @classmethod
    def like(cls, reference: Picture) -> Self:
        """The histograms of a picture."""

        def histogram_at(position: Position) -> Histogram:
            if (part := reference.part(position)).is_empty:
                raise ValueError(f"{reference.name} has no valid pixel at {position}.")
            return Histogram.of(part)

        return cls(reference.name, reference.split_axes(each=True), histogram_at)


def shared_target(
    mean: str, pictures: Iterable[Picture], files: int, each: bool, bits: int | None
) -> tuple[Target, list[str]]:
    """One of ``MEANS`` over the pictures, in which each counts the same; and notes on it.

    Files are pooled, and with ``each`` also times and unnamed pages. Channels are kept apart.
    So are depths, unless there is nothing else to pool: neither several ``files`` nor times.
    """
    histograms, first, pooled = defaultdict(list), None, {"file": files} if files > 1 else {}
    for picture in pictures:
        split = picture.split_axes(each=each)
        apart = picture.split_axes(each=False)
        if "depth" in split and (files > 1 or len(split) > len(apart) + 1):
            apart["depth"] = split["depth"]
        name, sizes = first = first or (picture.name, apart)
        if apart != sizes:
            raise _pairing_error(picture.name, apart, name, sizes)
        rest = {axis: size for axis, size in split.items() if axis not in apart}
        pooled |= rest
        for position in positions(apart):
            planes = (picture.part(position | at) for at in positions(rest))
            if found := [Histogram.of(plane) for plane in planes if not plane.is_empty]:
                histograms[frozenset(position.items())].append(MEANS[mean](found))
    notes = _to_one_type(list(histograms.values()), bits)
    means = {position: MEANS[mean](found) for position, found in histograms.items()}
    over = f"pools every {' and '.join(pooled)}" if pooled else "has nothing to pool"
    name = f"the {mean} histogram (which {over})"
    return Target(name, sizes, lambda position: means[frozenset(position.items())]), notes


def _to_one_type(groups: list[list[Histogram]], bits: int | None) -> list[str]:
    """Rescale histograms of different types to ``bits``, in place, and say so."""
    types = ", ".join(sorted({h.values.dtype.name for group in groups for h in group}))
    if "," not in types:
        return []
    if not bits:
        raise ValueError(
            f"The inputs have different types ({types}), so their values cannot be averaged. "
            "Add --bits 8 or --bits 16 to bring them to one scale."
        )
    for group in groups:
        group[:] = [h.in_levels(bits) for h in group]
    return [f"The inputs ({types}) are rescaled to {bits} bits to average."]


def pair_axes(picture: Picture, split: Sizes, target: Target) -> dict[str, str]:
    """For each axis of the target that is not pooled, its partner among the ``split`` axes."""
    ours, theirs = picture.split_axes(each=True), target.sizes
    partners = {axis: axis for axis in theirs}
    if len(ours) == len(theirs) == 1 and "page" in (*ours, *theirs):  # only one way to pair them
        partners = dict(zip(theirs, ours, strict=True))
    pairs = {axis: our for axis, our in partners.items() if split.get(our) == theirs[axis]}
    for axis in theirs.keys() - pairs.keys():
        # To pool an axis is safe if none of ours could be its partner, or if both are films.
        alike = axis in ours and (axis == "time" or axis not in split)
        if "channel" in axis or not (alike or len(pairs) == len(split)):
            raise _pairing_error(picture.name, ours, target.name, theirs)
    return pairs


def _pairing_error(name: str, ours: Sizes, other: str, theirs: Sizes) -> ValueError:
    def words(sizes: Sizes) -> str:
        return ", ".join(f"{size} {axis}s" for axis, size in sizes.items()) or "one channel"

    return ValueError(
        f"The planes of {name} ({words(ours)}) cannot be paired with those of {other} "
        f"({words(theirs)}). Save both with the same channels and named axes (in ImageJ, under "
        "Image > Properties), use --like with one plane, or --stack whole if only depths differ."
    )
