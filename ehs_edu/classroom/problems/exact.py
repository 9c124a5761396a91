"""Problems on lessons 2 to 4. Each draws numbers until they are friendly and leave nothing open."""

import math

import numpy as np

from ...plain import invert, local_means, specify
from ...theory import Coupling, coupling
from .page import Problem, bold, grids, strips, sum_text, table
from .seeded import Random

_TABLE = "the table $H$, where $H[k, l]$ counts the pixels of old level $k$ and new level $l$."


def order_cut_assign(rng: Random) -> Problem:
    while True:
        z = np.array([[rng.choice(range(5)) for _ in range(4)] for _ in range(3)])
        g, sums = rng.counts(12, 4), local_means(z)[0]
        raster, by_sums = specify(z, g), specify(z, g, [sums])
        split = np.isin(z, [k for k in range(5) if len(set(raster[z == k])) > 1])
        no_ties = len(set(zip(z[split], sums[split], strict=True))) == split.sum()
        if no_ties and split.sum() <= 8 and (raster != by_sums).any():
            break
    blank, places = np.full(z.shape, ""), specify(z, [1] * z.size) + 1
    question = [
        "Give the image $z$ exactly the histogram $g$: order its pixels from dark to bright, cut "
        "the line into groups of the sizes in $g$, and assign the new levels to them in turn.",
        table({"new level $l$": range(4), "$g$": g}),
        grids({"$z$": z, "(a)": blank, "(b)": blank}),
        "(a) Line equal pixels up in raster order: row by row, from the top left.",
        "(b) Line them up by the sum of the neighbors above, below, left and right, smallest "
        "first. Beyond the edge of the image, the border pixels are repeated.",
        "(c) For each result, add up the pixels' squared differences from $z$. What do you notice, "
        "and why?",
    ]
    line = {"old level": np.sort(z, None), "new level": np.sort(raster, None)}
    errors = (z - raster.astype(int)) ** 2
    answer = [
        "(a) Order the pixels by level, and equal ones by position. Cut the line after the places "
        "{}, {} and {}, and assign 0, 1, 2 and 3 to the groups.".format(*g.cumsum()),
        table({"place": range(1, 13)} | line),
        grids({"$z$": z, "place in the line": places, "result (a)": raster}, bold_last=1),
        "(b) The order matters only in a bar that is cut, so only those pixels need their sums. "
        "In each such bar, hand out the same new levels as before, from the smallest sum up.",
        grids({"sum": np.where(split, sums.astype(str), ""), "result (b)": by_sums}, bold_last=1),
        f"(c) Row by row, result (a) has the error {sum_text(errors.sum(axis=1))} = "
        f"{bold(errors.sum())}. So has result (b): the two differ only in how equal pixels "
        "share out the same new levels, which changes the order of the terms and not their sum.",
    ]
    return Problem("Order, cut, assign", question, answer)


def optima(rng: Random) -> Problem:
    while True:
        n = rng.choice([10, 11, 12])
        H = coupling(rng.counts(n, 4), rng.counts(n, 4))
        split = [row[row > 0].tolist() for row in H.dense() if np.count_nonzero(row) > 1]
        if len(split) > 1 and H.arrangements() <= 1000 and abs(H.k - H.l).max() > 1:
            break
    question = [
        "An image with the histogram $h$ is given exactly the histogram $g$, with the least "
        "squared error: the sum over all pixels of (old level − new level)².",
        table({"level": range(4), "$h$": H.h, "$g$": H.g}),
        f"(a) Write down {_TABLE}",
        "(b) Find the least squared error $D$.",
        "(c) Equal pixels can trade new levels at no cost. Find $s$, the number of different "
        "images that have the histogram $g$ and the error $D$.",
    ]
    terms = [f"{c} · ({k} − {l})²" for k, l, c in zip(H.k, H.l, H.count, strict=True) if k != l]
    answer = [
        "(a) Divide the line of pixels by $h$, and again by $g$. Each overlap is an entry of $H$.",
        *_strips_and_table(H),
        f"(b) Each pixel that moves costs $(k − l)²$, so $D$ = {sum_text(terms)} = "
        f"{bold(H.squared_error())}.",
        "(c) Each row that is split chooses which of its pixels go where, whatever the other rows "
        f"choose. So $s$ = {_multinomials(split)} = {bold(H.arrangements())}.",
    ]
    return Problem("The least error, and how many images reach it", question, answer)


def inverse(rng: Random) -> Problem:
    while True:
        z, g = np.array([rng.choice(range(4)) for _ in range(10)]), rng.counts(10, 3)
        h, y = np.bincount(z, minlength=4), specify(z, g)
        H = coupling(h, g)
        raster, backward = specify(y, h), invert(y, h)
        if h.all() and (backward != z).sum() < (raster != z).sum():
            break
    missed, blank = g - H.dense().max(axis=0), [""] * z.size
    question = [
        "The row of pixels $z$ became $y$ by order, cut, assign, with equal pixels lined up from "
        "left to right. We try to get $z$ back from $y$.",
        table({"$z$": z, "$y$": y, "(c)": blank, "(d)": blank}),
        f"(a) Write down {_TABLE}",
        "(b) A lookup table sends each new level back to a single old level. How few pixels can it "
        "get wrong?",
        "(c) Give $y$ exactly the histogram of $z$ instead, with equal pixels lined up from left "
        "to right. How many pixels are wrong?",
        "(d) Do it again from right to left. How many are wrong now, and why does it help?",
    ]
    answer = [
        "(a) Count the pairs of an old level and a new one.",
        *_strips_and_table(H),
        "(b) Send each new level to the commonest old level of its column. The rest of the column "
        f"is then wrong, which makes {sum_text(missed)} = {bold(missed.sum())}.",
        f"(c, d) Order $y$, and cut the line into groups of {', '.join(map(str, h))} pixels.",
        table({"$z$": z, "$y$": y, "(c)": raster, "(d)": backward}, bold_last=2),
        f"Wrong pixels: {bold((raster != z).sum())} in (c), and {bold((backward != z).sum())} in "
        "(d). A cut sent the left pixels of a bar down, and its right ones up. So among pixels of "
        "one new level, those further right tend to have been darker, and should come first.",
    ]
    return Problem("The way back", question, answer)


def _strips_and_table(H: Coupling) -> list[str]:
    rows = {f"$k = {k}$": row for k, row in enumerate(H.dense())}
    header = {"$H$": [f"$l = {l}$" for l in range(H.g.size)]}
    return [strips(H.h, H.count, H.g), table(header | rows, bold_last=len(rows))]


def _multinomials(counts: list[list[int]]) -> str:
    """As in "3! / (1! 2!) · 2! / (1! 1!) = 3 · 2"."""
    written = [f"{sum(c)}! / ({' '.join(f'{each}!' for each in c)})" for c in counts]
    values = [math.factorial(sum(c)) // math.prod(map(math.factorial, c)) for c in counts]
    return f"{' · '.join(written)} = {' · '.join(map(str, values))}"
