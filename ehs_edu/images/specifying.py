"""From a picture to a written and checked result, for the command and the workbench alike.

:func:`select_pixels` decides which pixels count, and :func:`specify_file` does the rest. A new
option is a field of :class:`Options`, and a flag of the same name in ``cli/specify.py``.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from .. import color
from .._arrays.masks import holds, wide_enough
from .._arrays.types import Array, Mask
from ..exact import order_cut_assign
from ..metrics import psnr
from .formats import TIFF, Encoder
from .picture import Meta, Picture, Position, Sizes, positions
from .reading import read_picture, sidecar_notes
from .restoring import require_reversible, specify_reversibly, try_restore
from .targets import SHAPES, Histogram, Target, are_levels, as_levels, average, pair_axes
from .writing import encoder_for, require_room, write_picture

Plan = list[tuple[Position, Histogram]]  # the parts of a picture, and the target of each


@dataclass(frozen=True)
class Options:
    """How a picture is specified. ``ehs-edu specify --help`` explains each."""

    stack: str | None = None  # "whole", "each", or None for the first frame
    color: bool = False
    channels: bool = False
    ordering: str = "variational"
    reversible: bool = False
    bits: int | None = None
    force: bool = False


def specify_file(picture: Picture, target: str | Target, path: Path, options: Options) -> list[str]:
    """Write the result for a selected picture. Return notes on it, and last the verdict.

    ``target`` may be the name of one of ``SHAPES``.
    """
    encoder, notes = encoder_for(path), sidecar_notes(path)
    require_room(picture, encoder)
    if options.reversible:
        if Meta.KEY not in encoder.holds:
            raise ValueError(f"{encoder.name} cannot hold the key. Use .png or .tif.")
        require_reversible(picture)
    plan = plan_targets(picture, target, encoder, options, notes)
    if 8 * plan[0][1].values.itemsize > encoder.bits:
        raise ValueError(f"'{path}' cannot hold 16 bits. Use .png or .tif, or add --bits 8.")
    result = picture.with_pixels(_start_result(picture, plan[0][1].values, notes))
    if result.metadata.pop(Meta.KEY, None):
        notes.append(f"The key in {picture.name} does not fit the new pixels, so it is left out.")
    for position, histogram in plan:
        if options.reversible:
            values, key = specify_reversibly(picture.part(position), histogram)
            result.metadata[Meta.KEY] = result.metadata.get(Meta.KEY, b"") + key
        else:
            values = specify_values(picture.part(position), histogram, options.ordering)
        result.part(position).set_values(values)
    result.split_rgb = False
    path.parent.mkdir(parents=True, exist_ok=True)
    notes = list(dict.fromkeys(notes))  # each plane may have added the same
    check = partial(_verdict, picture, plan, options)
    return notes + write_picture(path, result, overwrite=options.force, check=check)


# Which pixels count


def select_pixels(picture: Picture, options: Options, mask: Picture | None = None) -> Picture:
    """The picture in gray, in color or in separate channels, with its valid pixels marked."""
    picture = replace(picture, valid=_valid(picture, mask), notes=list(picture.notes))
    name, bands = picture.name, picture.pixels.shape[-1]
    if picture.is_empty:
        raise ValueError(f"{name} has no pixel to take part: all are clear, no-data or masked.")
    if options.channels:
        picture.split_rgb = picture.is_color
    elif not picture.is_color:
        if options.color and bands > 1:
            picture.notes.append(f"{name} has {bands} bands, so hues are not kept.")
    elif not picture.has_hues():
        if options.color:
            picture.notes.append(f"{name} stores its grays as colors. They become one channel.")
        picture = picture.in_gray()
    elif not options.color:
        if options.stack:
            picture.notes.append(f"{name} becomes gray. To keep RGB, add --color or --channels.")
        picture = picture.in_gray()
    if picture.pixels.dtype.kind == "f" and (bad := np.sum(~np.isfinite(picture.values()))):
        raise ValueError(
            f"{name} has {bad:,} NaN or infinite value(s), and does not declare them as no-data. "
            "Leave them out with --mask, or in Python with np.ma.masked_invalid(image)."
        )
    return picture


def _valid(picture: Picture, mask: Picture | None) -> Mask | None:
    """The pixels that are neither no-data, nor clear, nor black in the mask. None for all."""
    if picture.alpha is None and Meta.NO_DATA not in picture.metadata and mask is None:
        return None
    valid = ~_no_data(picture)
    if picture.alpha is not None:
        valid &= picture.alpha > 0
    if mask is not None:
        valid &= _not_black(mask, picture)
    return None if valid.all() else valid


def _no_data(picture: Picture) -> Mask:
    """Where the no-data value stands. As in GDAL, a color needs it in all three channels."""
    z, value = picture.pixels, picture.metadata.get(Meta.NO_DATA)
    if value is None:
        return np.zeros(z.shape, bool)
    if z.dtype == np.float32 and 3.4e38 < abs(value) < 3.5e38:  # its end, in too few digits
        found = z * (1 if value > 0 else -1) > 3.4e38
    else:
        found = np.isnan(z) if math.isnan(value) else z == value
    if picture.is_color:  # but one NaN leaves no color
        found[:] = (np.any if math.isnan(value) else np.all)(found, axis=-1, keepdims=True)
    return found


def _not_black(mask: Picture, picture: Picture) -> Mask:
    """Where the mask lets pixels through, in a shape that broadcasts to theirs."""
    *frames, rows, columns, _ = mask.pixels.shape
    shape = picture.pixels.shape
    if (rows, columns) != shape[-3:-1]:
        raise ValueError(
            f"The mask {mask.name} has {columns} x {rows} pixels, "
            f"but {picture.name} has {shape[-2]} x {shape[-3]}."
        )
    through = (mask.pixels != 0) & (True if mask.valid is None else mask.valid)
    through = through.any(axis=-1, keepdims=True)
    if mask.axes != picture.axes and sorted(mask.axes) == sorted(set(picture.axes)):
        through = through.transpose(*map(mask.axes.index, picture.axes), -3, -2, -1)
    if frames and through.shape[:-3] != shape[:-3]:
        raise ValueError(
            f"The mask {mask.name} has {' x '.join(map(str, frames))} frames. It must have one, "
            f"or the same axes as {picture.name}."
        )
    return through


# Which histograms they get


def plan_targets(
    picture: Picture, target: str | Target, encoder: Encoder, options: Options, notes: list[str]
) -> Plan:
    """The target of each part, in values that the file can hold. This adds to ``notes``."""
    if isinstance(target, str):
        target = _shape(picture, target, options.bits, notes)
    split = picture.split_axes(each=options.stack == "each")
    pairs = pair_axes(picture, split, target)
    if split or target.sizes:
        notes.append(_describe_pairing(picture, split, target, pairs))
    # Parts that have the same counterpart share its histogram, which is made once.
    parts = [at for at in positions(split) if not picture.part(at).is_empty]
    counterparts = [tuple((theirs, at[ours]) for theirs, ours in pairs.items()) for at in parts]
    distinct = list(dict.fromkeys(counterparts))
    found = [target.histogram_at(dict(counterpart)) for counterpart in distinct]
    found = _storable(found, picture, encoder, options.bits, notes)
    spared = (_spare_no_data(histogram, picture, notes) for histogram in found)
    histograms = dict(zip(distinct, spared, strict=True))
    return [(at, histograms[other]) for at, other in zip(parts, counterparts, strict=True)]


def _describe_pairing(picture: Picture, split: Sizes, target: Target, pairs: dict[str, str]) -> str:
    each = f"Each {' and '.join(split)} of {picture.name} is specified on its own"
    sentence = each if split else f"{picture.name} is specified as a whole"
    if not target.name:
        return f"{sentence}."
    paired = [f"{ours} to {theirs}" for theirs, ours in pairs.items()]
    pooled = [f"pooling its {axis}s" for axis in target.sizes if axis not in pairs]
    return ", ".join([sentence, f"and matched to {target.name}", *paired, *pooled]) + "."


def _shape(picture: Picture, name: str, bits: int | None, notes: list[str]) -> Target:
    """A named shape, by default at the picture's own depth."""
    z = picture.pixels if are_levels(picture.pixels) else picture.values()
    q = 2 ** (bits or 8 * as_levels(z).itemsize)
    if not are_levels(z):
        notes.append(
            f"{picture.name} holds {z.dtype} values from {z.min():g} to {z.max():g}. "
            f"They are rescaled to the target's levels, from 0 to {q - 1:,}."
        )
    return Target.of_weights(SHAPES[name](q))


def _storable(
    found: list[Histogram], picture: Picture, encoder: Encoder, bits: int | None, notes: list[str]
) -> list[Histogram]:
    """The histograms in their own units if the result can have those, else in levels."""
    if bits:
        why = f"--bits {bits} was given. Leave it out to keep them"
    elif picture.is_color:
        why = "hues are kept in levels only. Use --channels to keep the units"
    elif encoder != TIFF:
        why = f"{encoder.name} cannot hold them. Write a .tif to keep them"
    else:
        return found
    together = average(found) if len(found) > 1 else found[0]  # they share one scale
    levels = together.in_levels(bits)
    if not np.array_equal(together.values[together.weights > 0], np.flatnonzero(levels.weights)):
        dark = "" if levels.weights[levels.weights.size // 4 :].any() else ", which is nearly black"
        notes.append(
            f"The target's {together.values.dtype} values, {together.span()}, are rescaled to "
            f"levels {levels.span()}{dark}, since {why}."
        )
    return [histogram.in_levels(bits, among=together.values) for histogram in found]


def _spare_no_data(target: Histogram, picture: Picture, notes: list[str]) -> Histogram:
    """No valid pixel may get the no-data value, or it would vanish."""
    value = picture.metadata.get(Meta.NO_DATA, np.nan)
    with np.errstate(over="ignore"):
        taken = target.values == value
    if not target.weights[taken].any():
        return target
    if not target.weights[~taken].any():
        raise ValueError(f"The target has only {value:g}, the no-data value of {picture.name}.")
    notes.append(f"The target's value {value:g} is left out: in {picture.name} it means no data.")
    return replace(target, weights=target.weights * ~taken)


# The new pixels


def specify_values(picture: Picture, target: Histogram, ordering: str) -> Array:
    """New values for the valid pixels. In color, hues are kept, and the target must be levels."""
    if not picture.is_color:
        z, valid = picture.pixels, picture.valid
        return order_cut_assign(z, valid, target.values, target.weights, ordering)
    rgb = picture if picture.values().min() >= 0 else in_levels(picture)  # hue needs black at 0
    mask = None if rgb.valid is None else rgb.valid[..., 0]
    y = color.specify(rgb.pixels, target.weights, ordering=ordering, mask=mask)
    colors = replace(rgb, pixels=y).values().astype(target.values.dtype, copy=False)
    if Meta.NO_DATA in picture.metadata:
        _avoid_no_data(colors, picture.metadata[Meta.NO_DATA])
    return colors


def in_levels(picture: Picture) -> Picture:
    """The picture in 8 or 16 bits. Invalid pixels set no scale."""
    if are_levels(picture.pixels):
        return picture
    return picture.with_values(as_levels(picture.values()))


def _avoid_no_data(rgb: Array, value: float) -> None:
    """Move each channel that has the no-data value by one level, and another one back.

    Many programs look at one band at a time, and would show such a color as a hole.
    """
    where = (rgb == value).any(axis=1)
    colors = rgb[where].astype(np.int32)
    for _ in range(3):
        rows = np.flatnonzero((colors == value).any(axis=1))
        hit = colors[rows]
        # Toward the intensity, which is not that value. The channel furthest beyond it gives way.
        step = np.sign(hit.sum(axis=1) - 3 * value).astype(np.int32)
        colors[rows, (hit == value).argmax(axis=1)] += step
        colors[rows, (hit * step[:, None]).argmax(axis=1)] -= step
    rgb[where] = colors


def _start_result(picture: Picture, new_values: Array, notes: list[str]) -> Array:
    """An array for the result, which so far holds only the invalid pixels, unchanged."""
    z, dtype = picture.pixels, new_values.dtype
    if picture.valid is None:
        return np.empty(z.shape, dtype)
    if picture.alpha is not None:  # what nobody sees is no reason for a wider type
        clear = (picture.alpha == 0) & ~_no_data(picture)
        if dtype.kind != "f" and not holds(dtype, z[clear]):
            notes.append(f"The clear pixels of {picture.name} do not fit {dtype}, so are 0.")
            z = np.where(clear, 0, z)
    pixels = np.empty(z.shape, wide_enough(new_values, z[~picture.valid]))
    pixels[~picture.valid] = z[~picture.valid]
    if pixels.dtype != dtype:
        notes.append(
            f"The result is {pixels.dtype}, not {dtype}, so that the pixels of {picture.name} "
            "that take no part keep their values."
        )
    return pixels


# The check


def _verdict(picture: Picture, plan: Plan, options: Options, file: Path) -> str:
    """Judge the result as it is on disk. Refuse a reversible one that does not restore."""
    written, key = read_picture(file, stack=True), ""
    if options.reversible:
        back = try_restore(written)
        if back is None or not np.array_equal(back.pixels, picture.pixels):
            raise ValueError(f"The result did not restore to {picture.name}, so it was not kept.")
        key = f", reversible (key of {len(written.metadata[Meta.KEY]):,} bytes)"
    # Some formats store gray as color, and a palette of grays is read as gray.
    pixels = (written if picture.rgb else written.in_gray()).pixels
    y = replace(picture, pixels=np.broadcast_to(pixels, picture.pixels.shape))
    error = sum(target.error(y.part(position).intensities()) for position, target in plan)
    exact = f"NOT exact (error {error:,})" if error else "exact"
    values = y.values().astype(plan[0][1].values.dtype, copy=False)
    return f"PSNR {scaled_psnr(picture.values(), values):.2f} dB, histogram {exact}{key}"


def scaled_psnr(a: Array, b: Array) -> float:
    """The PSNR between values of any types, once they are on one scale.

    Measurements of one type keep their units, and their whole range is the peak. Anything else
    is compared as levels, where 8-bit k is 16-bit 257 k.
    """
    if a.dtype == b.dtype and not are_levels(a):
        peak = float(max(a.max(), b.max())) - float(min(a.min(), b.min()))
        return psnr(a, b, levels=2) + 20 * math.log10(peak or 1)
    a, b = as_levels(a), as_levels(b)
    if a.dtype != b.dtype:
        a, b = (z * np.uint16(257) if z.dtype == np.uint8 else z for z in (a, b))
    return psnr(a, b)
