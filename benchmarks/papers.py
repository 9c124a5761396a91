"""Recompute the papers' tables, and print each of our figures beside the published one.

The tables that need the papers' images are printed if EHS_PAPER_IMAGES names their folder.
"""

import argparse
import csv
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

import ehs_edu as ehs
from ehs_edu import theory
from ehs_edu._arrays.types import Array, Ordering
from ehs_edu._shipped import DATA
from ehs_edu.orderings.local_means import RINGS
from ehs_edu.theory.ties import model_image

from .measure import paper_images

STORED = DATA / "published" / "stored-orderings.csv"
# By the ending of their columns in the tables
ORDERINGS: dict[str, Ordering] = {
    "raster": "raster",
    "random": "random",
    "local_means": "local_means",
    "wavelet": "wavelet",
    "variational_5": "variational",
    "variational_35": partial(ehs.orderings.variational, R=35),
    "theta1_35": partial(ehs.orderings.variational, R=35, theta=1),
}
Images = dict[str, Array]


def fail_percent(z: Array, ordering: Ordering) -> float:
    return 100 * ehs.tie_rate(z, ordering)


def round_trip_fail_percent(z: Array, ordering: Ordering) -> float:
    y = ehs.equalize(z, ordering=ordering)
    return (fail_percent(z, ordering) + fail_percent(y, ordering)) / 2


def round_trip(z: Array, ordering: Ordering) -> Array:
    return ehs.invert(ehs.equalize(z, ordering=ordering), ehs.histogram(z), ordering=ordering)


def inverse_psnr(z: Array, ordering: Ordering) -> float:
    return ehs.psnr(z, round_trip(z, ordering))


def stored_row(name: str, z: Array) -> dict[str, Any]:
    """What the appendix shows of one image: the five orderings at their defaults."""
    return {"image": name} | {
        f"{measure.__name__}_{ending}": round(measure(z, ordering), 2)
        for measure in (fail_percent, inverse_psnr)
        for ending, ordering in ORDERINGS.items()
        if isinstance(ordering, str)
    }


def store(images: Images) -> None:
    rows = [stored_row(name, z) for name, z in images.items()]
    with STORED.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def markdown(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    rule = [":--"] + ["--:"] * (len(header) - 1)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, rule, *rows])


def beside(ours: float, printed: float, form: str = ".2f") -> str:
    """Our figure, and the paper's in parentheses if it reads differently."""
    a, b = format(ours, form), format(printed, form)
    return a if a == b else f"{a} ({b})"


def by_image(table: str) -> dict[str, dict[str, Any]]:
    return {row["image"]: row for row in ehs.published.table(table)}


def gaussian_bounds(sigma: float, K: int) -> tuple[float, float]:
    return theory.tie_probability(partial(theory.equal_sums_gaussian, sigma), K)


def coltuc_table_1() -> str:
    rows = []
    for row in ehs.published.table("coltuc-table1"):
        lower, upper = gaussian_bounds(1, row["K"])
        pairs = [(upper, row["upper"]), (lower, row["lower"])]
        rows.append([row["K"], *(f"{ours:.4e} ({printed:.2e})" for ours, printed in pairs)])
    return markdown(["K", "upper bound × σ^K", "lower bound × σ^K"], rows)


def coltuc_table_2() -> str:
    rows = []
    for row in ehs.published.table("coltuc-table2"):
        # The upper bound on a strict order comes from the lower bound on a tie.
        p = {K: gaussian_bounds(row["sigma"], K)[row["bound"] == "lb"] for K in range(2, 7)}
        side = row["side"]
        cells = [beside(theory.strict_probability(p[K], side), row[f"k{K}"], ".6f") for K in p]
        corrected = f"{theory.strict_probability(p[6], side**2):.6f}"
        rows.append([row["sigma"], side, row["bound"], *cells, corrected])
    return markdown(["σ", "N", "bound", *(f"K = {K}" for K in p), "K = 6, all pairs"], rows)


def coltuc_simulation(images: int = 4000) -> str:
    """Table II's first row, at K = 6."""
    weights, p, n = ehs.targets.gaussian(128, 5), gaussian_bounds(5, 6)[0], 256**2
    ties = np.array([theory.tied_pairs(model_image(weights, 256, i))[5] for i in range(images)])
    rows = [
        ["eq. 20", f"{theory.strict_probability(p, n):.3f}", f"{math.comb(n, 2) * p:.2f}"],
        [f"{images:,} simulated images", f"{np.mean(ties == 0):.3f}", f"{ties.mean():.2f}"],
    ]
    return markdown(["σ = 5, N = 256, K = 6", "strictly ordered", "mean tied pairs"], rows)


def balado_predicted() -> str:
    columns = {
        "psnr": "PSNR",
        "psnr_lower": "lower bound",
        "psnr_upper": "upper bound",
        "inverse_psnr_random": "random inverse",
        "inverse_psnr_worst": "worst inverse",
        "inverse_error_rate": "error rate",
    }
    paper, rows = by_image("balado-fig1"), []
    for name, h in ehs.published.histograms().items():
        ours = ehs.predict(h, ehs.targets.uniform())
        rows.append([name, *(beside(getattr(ours, c), paper[name][c]) for c in columns)])
    return markdown(["image", *columns.values()], rows)


def balado_measured(images: Images) -> str:
    paper, rows = by_image("balado-fig1"), []
    for name, z in images.items():
        row = [name]
        for ending, ordering in (("stable", "raster"), ("random_measured", "random")):
            back = round_trip(z, ordering)
            row.append(beside(ehs.psnr(z, back), paper[name][f"inverse_psnr_{ending}"]))
            row.append(beside(ehs.error_rate(z, back), paper[name][f"inverse_error_rate_{ending}"]))
        rows.append(row)
    return markdown(["image", "stable PSNR", "error rate", "random PSNR", "error rate"], rows)


def nikolova_steidl(images: Images, measure: Callable[[Array, Ordering], float]) -> str:
    paper = by_image("nikolova-steidl")
    columns = {ending: f"{measure.__name__}_{ending}" for ending in ORDERINGS}
    columns = {ending: column for ending, column in columns.items() if column in paper["boat"]}
    rows = [
        [name, *(beside(measure(z, ORDERINGS[e]), paper[name][c]) for e, c in columns.items())]
        for name, z in images.items()
    ]
    return markdown(["image", *columns], rows)


def rounded_means(z: Array) -> list[Array]:
    """Local means as a filter computes them: each pixel is weighted first, and then added."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(z, 2, mode="edge"), (5, 5))
    neighborhoods = [np.argwhere(k >= RINGS) for k in range(2, 7)]
    return [np.sum([windows[..., i, j] * (1 / len(W)) for i, j in W], 0) for W in neighborhoods]


def local_means_ties(images: Images) -> str:
    paper, rows = by_image("nikolova-steidl"), []
    for name, z in images.items():
        exact, rounded = fail_percent(z, "local_means"), fail_percent(z, rounded_means)
        percents = [exact, rounded, paper[name]["fail_percent_local_means"]]
        rows.append([name, f"{theory.tied_pairs(z)[5]:,}", *(f"{x:.2f}" for x in percents)])
    return markdown(["image", "tied pairs", "Fail%, exact", "floating point", "printed"], rows)


def tables(images: Images) -> Iterator[tuple[str, str]]:
    yield "Coltuc et al., Table I", coltuc_table_1()
    yield "Coltuc et al., Table II", coltuc_table_2()
    yield "Coltuc et al., eq. 20 against simulation", coltuc_simulation()
    yield "Balado, Fig. 1, from the histograms", balado_predicted()
    if images:
        yield "Balado, Fig. 1, from the images", balado_measured(images)
        yield "Nikolova and Steidl, Table II, Fail%", nikolova_steidl(images, fail_percent)
        yield "Nikolova and Steidl, Table III, PSNR", nikolova_steidl(images, inverse_psnr)
        fails = nikolova_steidl(images, round_trip_fail_percent)
        yield "Nikolova and Steidl, Table III, Fail%", fails
        yield "Ties of local means", local_means_ties(images)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", action="store_true", help=f"rewrite {STORED.name} instead")
    storing, images = parser.parse_args().store, paper_images()
    if storing and not images:
        parser.error("--store needs the papers' images: set EHS_PAPER_IMAGES to their folder.")
    if storing:
        store(images)
        return
    for title, table in tables(images):
        print(f"### {title}\n\n{table}\n")
    if not images:
        print("The other tables need the papers' images: set EHS_PAPER_IMAGES to their folder.")


if __name__ == "__main__":
    main()
