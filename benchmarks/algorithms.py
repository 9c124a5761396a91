"""The time and memory of exact specification: ``python -m benchmarks.algorithms``.

Times are in sorts: the unit is one stable ``np.argsort`` of the same image's 8-bit pixels.
SHINIER is measured too if it is installed; it needs Python 3.12 or later.
"""

from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

import numpy as np
from skimage.exposure import match_histograms

import ehs_edu as ehs

from .measure import best_times, mosaic, peak_bytes, print_table

FLAT = ehs.targets.uniform()
Job = Callable[[], np.ndarray]


def in_sorts(z: np.ndarray, *jobs: Callable[[], Any], repeats: int = 5) -> list[float]:
    sort = partial(np.argsort, z.ravel(), kind="stable")
    unit, *times = best_times(sort, *jobs, repeats=repeats)
    return [time / unit for time in times]


def ours(z: np.ndarray) -> dict[str, Job]:
    return {name: partial(ehs.equalize, z, ordering=name) for name in ehs.orderings.NAMES}


def peers(z: np.ndarray) -> Iterator[tuple[str, Job]]:
    ramp = np.arange(256, dtype=np.uint8).reshape(16, 16)
    yield f"scikit-image {version('scikit-image')}", partial(match_histograms, z, ramp)
    if find_spec("shinier"):
        from shinier.utils import exact_histogram

        def shinier(ties: str) -> np.ndarray:
            return exact_histogram(z, FLAT[:, None], tie_strategy=ties, verbose=False)[0]

        for name, ties in [("raster", "none"), ("local means", "moving-average")]:
            yield f"SHINIER {version('shinier')}, {name}", partial(shinier, ties)


def beside_the_peers() -> None:
    z = mosaic(2048, 2048)
    jobs = ours(z) | dict(peers(z))
    rows = []
    for (name, job), time in zip(jobs.items(), in_sorts(z, *jobs.values()), strict=True):
        exact = ehs.histogram_error(ehs.histogram(job().round().reshape(z.shape)), FLAT) == 0
        rows.append([name, time, round(peak_bytes(job) / z.size), "yes" if exact else "no"])
    print_table(["2048 x 2048", "Time, in sorts", "Peak bytes a pixel", "Exact"], rows)


def other_images() -> None:
    """Per pixel, and relative to the 2048 x 2048 mosaic with the same ordering."""
    z = mosaic(2048, 2048)
    fine = np.random.default_rng(0).integers(0, 256, z.shape, np.uint16)
    images = {
        "512 x 512": mosaic(512, 512),
        "12 megapixels": mosaic(3000, 4000),
        "48 megapixels": mosaic(6000, 8000),
        "constant": np.full_like(z, 100),
        "16-bit, to 65,536 levels": z * np.uint16(256) + fine,
    }
    rows = []
    for name, image in images.items():
        cells = [name]
        for job, usual in zip(ours(image).values(), ours(z).values(), strict=True):
            time, unit = best_times(job, usual, repeats=3)
            per_pixel = time / image.size / (unit / z.size)
            cells.append(f"{per_pixel:.1f} ({peak_bytes(job) / image.size:.0f})")
        rows.append(cells)
    print_table(["Time a pixel (peak bytes a pixel)", *ehs.orderings.NAMES], rows)


def prediction() -> None:
    images = {"512 x 512": mosaic(512, 512), "48 megapixels": mosaic(6000, 8000)}
    jobs = [partial(ehs.predict, ehs.histogram(z), FLAT) for z in images.values()]
    small, large = best_times(*jobs, repeats=50)
    print(f"\npredict for 48 megapixels takes {large / small:.2f} times as long as for 512 x 512.")


if __name__ == "__main__":
    beside_the_peers()
    other_images()
    prediction()
