"""``estimate_original`` against the published inverses: ``python -m benchmarks.inversion``.

The table of the papers' images needs their folder in EHS_PAPER_IMAGES.
"""

import numpy as np

import ehs_edu as ehs
from ehs_edu.images import SAMPLES

from .measure import best_times, paper_images, print_table

TARGETS = {
    "flat": ehs.targets.uniform(),
    "bell, std 20": ehs.targets.gaussian(128, 20),
    "exponential, scale 60": ehs.targets.exponential(60),
}


def scores(z: np.ndarray, target: np.ndarray, ordering: str) -> np.ndarray:
    """The PSNR of invert, of the estimate, and of the estimate with the histogram imposed."""
    y, h = ehs.specify(z, target, ordering=ordering), ehs.histogram(z)
    mean = ehs.estimate.belief(y, h, ordering=ordering).mean
    results = (
        ehs.invert(y, h, ordering=ordering),
        mean.round(),
        ehs.specify(mean, h, ordering="raster"),
    )
    return np.array([_finite_psnr(z, result) for result in results])


def _finite_psnr(z: np.ndarray, guess: np.ndarray) -> float:
    """A perfect guess counts as one pixel off by one, so that means stay finite."""
    return float(10 * np.log10(255**2 / max(ehs.mse(z, guess), 1 / z.size)))


def against_the_papers(images: dict[str, np.ndarray]) -> None:
    names, rows = [], []
    for row in ehs.published.table("balado-fig1"):
        if row["image"] in images:
            best = max(row["inverse_psnr_stable"], row["inverse_psnr_nikolova"])
            _, ours, imposed = scores(images[row["image"]], TARGETS["flat"], "raster")
            _, default, _ = scores(images[row["image"]], TARGETS["flat"], "variational")
            names.append(row["image"])
            rows.append([best, ours, imposed, default])
    header = ["Image", "Best published", "After raster order", "Imposed", "After the default"]
    labeled = zip([*names, "mean"], [*rows, np.mean(rows, axis=0)], strict=True)
    print_table(header, ([name, *row] for name, row in labeled), 2)


def gain_over_invert(target: np.ndarray, ordering: str) -> str:
    found = np.array([scores(ehs.sample(name), target, ordering) for name in SAMPLES])
    gains = found[:, 1:] - found[:, :1]
    return f"{gains[:, 0].mean():+.1f} ({gains[:, 1].mean():+.1f}), {np.sum(gains[:, 0] > 0)}"


def cost(target: np.ndarray, ordering: str) -> float:
    z = ehs.sample("camera")
    y, h = ehs.specify(z, target, ordering=ordering), ehs.histogram(z)
    ours, unit = best_times(
        lambda: ehs.estimate_original(y, h, ordering=ordering), lambda: ehs.equalize(z)
    )
    return ours / unit


if __name__ == "__main__":
    if images := paper_images():
        against_the_papers(images)
    for title, measure in [
        ("Cost in variational passes", cost),
        ("Gain (imposed), wins", gain_over_invert),
    ]:
        print_table(
            [title, *TARGETS],
            (
                [name, *(measure(target, name) for target in TARGETS.values())]
                for name in ehs.orderings.NAMES
            ),
        )
