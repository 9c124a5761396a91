"""What the reversible method stores, and its cost: ``python -m benchmarks.reversible``.

Name ``storage``, ``targets`` or ``speed`` to get one table alone. The papers' images join
``targets`` if EHS_PAPER_IMAGES names their folder.
"""

import io
import sys
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import Image

import ehs_edu as ehs
from ehs_edu.images import SAMPLES
from ehs_edu.reversible import restore, specify

from .measure import best_times, mosaic, paper_images, peak_bytes, print_table


def targets_for(h: np.ndarray) -> dict[str, np.ndarray]:
    """Targets of every kind, for an 8-bit image with histogram h."""
    flat, tallest = ehs.targets.uniform(), int(h.argmax())
    moved = h.copy()
    moved[tallest] -= h[tallest] // 2
    moved[tallest + 1 if tallest < 255 else 254] += h[tallest] // 2
    return {
        "flat": flat,
        "bell, std 50": ehs.targets.gaussian(128, 50),
        "bell, std 20": ehs.targets.gaussian(128, 20),
        "bell, std 3": ehs.targets.gaussian(128, 3),
        "exponential, scale 60": ehs.targets.exponential(60),
        "flat, 64 levels": ehs.targets.uniform(64),
        "two levels": np.ones(2),
        "one level": np.ones(1),
        "its own histogram": h,
        "its own, 1% flatter": ehs.targets.blend(h, flat, 0.01),
        "its own, shifted by half a level": np.convolve(h, [1, 1]),
        "its own, rolled by 40 levels": np.roll(h, 40),
        "its own, mirrored": h[::-1],
        "half of the tallest bar moved": moved,
        "flat, 65,536 levels": ehs.targets.uniform(65_536),
    }


def note_and_floor(h: np.ndarray, target: np.ndarray) -> tuple[float, float]:
    """In bytes: the plain note log₂ s′, and the floor log₂(s′/s), or 0 where that is negative."""
    H = ehs.theory.coupling(h, target)
    note = H.T.log2_arrangements() / 8
    return note, max(note - H.log2_arrangements() / 8, 0)


def key_size(z: np.ndarray, target: np.ndarray) -> int:
    y, key = specify(z, target)
    if not np.array_equal(restore(y, key), z):
        raise AssertionError("The original did not come back.")
    return len(key)


def photographs() -> dict[str, np.ndarray]:
    gray = {name: ehs.sample(name) for name in SAMPLES}
    return paper_images() | gray


def png_size(image: np.ndarray) -> int:
    file = io.BytesIO()
    Image.fromarray(image).save(file, "PNG")
    return file.tell()


def side_file(z: np.ndarray, y: np.ndarray) -> bytes:
    """The old levels, listed by new level and then by position, and compressed."""
    line = np.argsort(y, axis=None, kind="stable")
    return zlib.compress(z.ravel()[line].tobytes(), 9)


def stored_sizes(z: np.ndarray) -> list[int]:
    """In bytes: the reversible PNG and its key; the raster-order PNG and its side file; z's PNG."""
    (y, key), raster = specify(z, ehs.targets.uniform()), ehs.equalize(z, ordering="raster")
    return [png_size(y), len(key), png_size(raster), len(side_file(z, raster)), png_size(z)]


def storage() -> None:
    rows = []
    for name in SAMPLES:
        png, key, raster, side, original = np.divide(stored_sizes(ehs.sample(name)), 1000)
        sums = [f"{a:.1f} + {b:.1f} = {a + b:.1f}" for a, b in [(png, key), (raster, side)]]
        rows.append([name, *sums, original])
    header = ["Image", "Reversible PNG + key", "Raster-order PNG + side file", "Original's PNG"]
    print_table(header, rows)


def targets() -> None:
    found: dict[str, list[tuple[int, float]]] = {}
    for z in photographs().values():
        h = ehs.histogram(z)
        for name, target in targets_for(h).items():
            size, (note, floor) = key_size(z, target), note_and_floor(h, target)
            found.setdefault(name, []).append((size, size / (1000 + floor + note / 3)))
    rows = []
    for name, results in found.items():
        sizes, shares = np.transpose(results)
        rows.append([name, f"{np.median(sizes):,.0f}", f"{sizes.max():,.0f}", shares.max()])
    print_table(["Target", "Median key", "Largest key", "Largest share of the bound"], rows, 2)


def cases() -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    for shape in [(1024, 1024), (3000, 4000)]:
        z, size = mosaic(*shape), f"{shape[0]} x {shape[1]}"
        noise = np.random.default_rng(0).integers(0, 256, shape, np.uint16)
        yield f"{size}, 8 bits, flat", z, ehs.targets.uniform()
        yield f"{size}, 16 bits, flat", z.astype(np.uint16) << 8 | noise, np.ones(65_536)
    z = mosaic(2048, 2048)
    yield "2048 x 2048, 8 bits, one level", z, np.ones(1)
    yield "2048 x 2048, 8 bits, flat on 65,536 levels", z, np.ones(65_536)


def cost(z: np.ndarray, target: np.ndarray) -> list[Any]:
    y, key = specify(z, target)
    jobs = (lambda: specify(z, target), lambda: restore(y, key))
    *times, unit = best_times(*jobs, lambda: ehs.equalize(z), repeats=2)
    return [
        f"{len(key):,}",
        " / ".join(f"{time / unit:.1f}" for time in times),
        " / ".join(f"{time / z.size * 1e9:.0f}" for time in times),
        " / ".join(f"{peak_bytes(job) / z.size:.0f}" for job in jobs),
    ]


def speed() -> None:
    header = ["Image", "Key, bytes", "Time over `equalize`", "ns a pixel", "Peak bytes a pixel"]
    print_table(header, ([name, *cost(z, target)] for name, z, target in cases()))


if __name__ == "__main__":
    tables = {"storage": storage, "targets": targets, "speed": speed}
    for name in sys.argv[1:] or tables:
        tables[name]()
