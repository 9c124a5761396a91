"""Jobs whose sums and products pass 2³¹. The desktop and the browser both run this file."""

import dataclasses
import hashlib

import numpy as np

import ehs_edu as ehs
from ehs_edu import targets, theory


def summary(answer):
    """Whole numbers exactly, whatever their type, and others to nine digits."""
    if dataclasses.is_dataclass(answer):
        return summary(dataclasses.astuple(answer))
    if isinstance(answer, tuple | list):
        return [summary(part) for part in answer]
    if isinstance(answer, bytes):
        return hashlib.sha256(answer).hexdigest()
    array = np.asarray(answer)
    if array.dtype.kind == "f":
        return f"{np.abs(array).sum(dtype=float):.9g}"
    return array.tolist() if array.size < 9 else summary(array.astype("<i8").tobytes())


def photograph(rows, columns, color=False):
    """A sample, repeated. Its top third is a burnt-out sky, which makes one huge bar."""
    tile = ehs.sample("coffee", color=color)
    z = tile[np.arange(rows) % tile.shape[0]][:, np.arange(columns) % tile.shape[1]]
    z[: rows // 3] = 255
    return z


def deepened(z):
    noise = np.random.default_rng(0).integers(0, 256, z.shape, dtype=np.uint8)
    return z.astype(np.uint16) << 8 | noise


def from_histograms():
    """As of twelve megapixels, at 8 and 16 bits. Counts come in the platform's own integer."""
    for q in (256, 65536):
        h = np.zeros(q, np.intp)
        h[[0, 3, q // 2, q - 1]] = 7_000_000, 1, 1_000_000, 3_999_999
        for target in (targets.uniform(q), np.arange(q) == q - 1, np.arange(q) == 0, h[::-1]):
            g = targets.counts(target, 12_000_000)
            H = theory.coupling(h, target)
            yield g, np.repeat(np.arange(q), g)[::1000]
            yield H, H.squared_error(), ehs.predict(h, g), theory.bounds(h, g)
            yield ehs.histogram_error(h, g), ehs.point.error_floor(h, g), targets.midway([h, g])
            yield [ehs.point.specification_map(h, g, rule=r) for r in ("nearest", "group")]
        yield [ehs.point.equalization_map(h, form=f) for f in ("scaled", "shifted", "opencv")]
        yield ehs.watermark.sealed_counts(h), ehs.watermark.notched_counts(h, "0110")
    yield targets.counts([1, 2], 3 * 10**10), ehs.predict([10**10, 10**10], [1, 3])


def twelve_megapixels():
    z, flat = photograph(3000, 4000), targets.uniform()
    y = ehs.equalize(z)
    yield y, ehs.histogram(y), ehs.mse(z, y), ehs.psnr(z, y), ehs.error_rate(z, y)
    yield ehs.invert(y, ehs.histogram(z), ordering="raster"), ehs.point.equalize(z)
    yield ehs.local.clahe(z), ehs.equalize(deepened(z), ordering="raster")
    yield ehs.color.specify(photograph(3000, 4000, color=True), flat, ordering="raster")
    y, key = ehs.reversible.specify(z, flat)
    yield y, key, np.array_equal(ehs.reversible.restore(y, key), z)


def every_method():
    z, flat = photograph(500, 600), targets.uniform()
    deep, many = deepened(z), np.random.default_rng(1).random(z.shape)
    wide = [deep.astype(kind) + 2**31 - 60_000 for kind in (np.uint32, np.int64, np.uint64)]
    for image in (z, deep, many, *wide, np.full(z.shape, 2**31), deep.astype(np.int64) << 20):
        yield ehs.specify(image, flat, ordering="raster"), ehs.match(z, image, ordering="raster")
    for image in (z, deep):
        for ordering in ehs.orderings.NAMES:
            yield ehs.equalize(image, ordering=ordering), ehs.tie_rate(image, ordering)
        y, h = ehs.specify(image, flat), ehs.histogram(image)
        yield theory.tied_pairs(image), theory.average_optimum(image, flat)
        yield (
            ehs.local.specify(image, flat, window=4, mask=z < 200),
            ehs.ssim.index(image, y, levels=h.size),
        )
        yield ehs.reversible.specify(image, targets.gaussian(128, 20))
        # This one computes in single precision, where the platforms round differently.
        yield round(ehs.psnr(image, ehs.estimate_original(y, h)), 1)
    yield ehs.match(np.stack([z] * 5), deep), ehs.refine_ssim(z, flat, iterations=1)
    yield ehs.watermark.embed(z, "0110"), ehs.watermark.seal(z)


def answers(jobs):
    return [summary(answer) for answer in globals()[jobs]()]
