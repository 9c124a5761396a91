"""Problems on lesson 1. Each draws numbers until they are friendly and leave nothing open."""

from fractions import Fraction

import numpy as np

from ... import point
from ..._arrays.types import Counts
from .page import Problem, bar_charts, bold, is_short, number, sum_text, table
from .seeded import Random


def equalizing(rng: Random) -> Problem:
    n, q = rng.choice([50, 100]), 8
    while True:
        h = _without_halves(rng, n, q)
        f = point.equalization_map(h)
        if h.max() <= 0.4 * n and len(set(f)) < q - 1:
            break
    T, moved = h.cumsum() / n, np.bincount(f, h, minlength=q)
    top, before = int(moved.max()), {"Before: pixels at each level": h}
    given = {"level $k$": range(q), "pixels $h_k$": h}
    question = [
        f"An image has {n} pixels and {q} levels. Equalize it with the map "
        "$f(k) = round(7 T(k))$, where $T(k)$ is the share of the pixels at or below level $k$.",
        table(given | {"new level $f(k)$": [""] * q}),
        bar_charts(before | {"After": [0] * q}, top),
        "(a) Fill in the map. (b) Draw the histogram of the result. (c) Why is it not flat?",
    ]
    steps = {"pixels at or below": h.cumsum(), "$T(k)$": T, "$7 T(k)$": 7 * T}
    answer = [
        f"(a) Add up the bars from the left, divide by {n}, multiply by 7, and round.",
        table(given | steps | {"new level $f(k)$": f}, bold_last=1),
        "(b) Each bar lands whole on its new level, and bars that land together add up.",
        table({"level $l$": range(q), "pixels of the result": moved}, bold_last=1),
        bar_charts(before | {"After": moved}, top),
        f"(c) A map treats equal pixels equally, so no bar can split. The {h.max()} pixels of "
        f"level {h.argmax()} stay together, where a flat histogram has {number(n / q)} a level.",
    ]
    return Problem("Equalize a histogram", question, answer)


def matching(rng: Random) -> Problem:
    n, q = 20, 6
    while True:
        h, g = _without_halves(rng, n, q), _without_halves(rng, n, q)
        f = point.specification_map(h, g)
        moved = np.bincount(f, h, minlength=q)
        before, after = abs(h - g), abs(moved - g)
        is_telling = after.sum() < before.sum() and len(set(f)) > 2 and (f != range(q)).sum() > 2
        if is_telling and h.max() > g.max() and _is_unambiguous(h, g, f):
            break
    top, given = int(moved.max()), {"The image, $h$": h, "The target, $g$": g}
    question = [
        f"Match the histogram $h$ to the target $g$. Each counts {n} pixels. Let $T(k)$ be the "
        "share of $h$ at or below level $k$, and $G(l)$ the same for $g$. Send each old level $k$ "
        "to the new level $l$ whose $G(l)$ is nearest to $T(k)$.",
        table({"level": range(q), "$h$": h, "$g$": g, "new level $f(k)$": [""] * q}),
        bar_charts(given | {"The result": [0] * q}, top),
        "(a) Fill in the map. (b) Draw the histogram of the result. A histogram's error is the sum "
        "of its bars' distances from the target's: find it before and after. (c) Could another map "
        "of old levels to new ones give exactly $g$? Look at the tallest bars.",
    ]
    steps = {"level": range(q), "$T$": h.cumsum() / n, "$G$": g.cumsum() / n}
    answer = [
        "(a) For each $T$, look for the nearest number in the row of $G$, and read off its level.",
        table(steps | {"new level $f(k)$": f}, bold_last=1),
        "(b) Move each bar whole, and compare with the target.",
        table({"level $l$": range(q), "$g$": g, "pixels of the result": moved}, bold_last=1),
        bar_charts(given | {"The result": moved}, top),
        f"Before, the error is {sum_text(before)} = {bold(before.sum())}. "
        f"After, it is {sum_text(after)} = {bold(after.sum())}.",
        f"(c) No. Any map sends the {bold(h.max())} pixels of level {h.argmax()} to one new level, "
        f"and no bar of $g$ is taller than {bold(g.max())}. To be exact, we must split that bar.",
    ]
    return Problem("Match a histogram", question, answer)


def continuous(rng: Random) -> Problem:
    while True:
        a = Fraction(rng.choice([1, 2, 3, 4, 6, 7, 8, 9]), 5)  # p(0)
        r, step, below = (Fraction(rng.choice(range(1, 10)), 10) for _ in range(3))
        left, right = below / step, (1 - below) / (1 - step)  # the target's two heights
        T = a * r + (1 - a) * r**2
        y = T / left if below > T else step + (T - below) / right
        if is_short(left, 2) and is_short(right, 2) and is_short(y, 3) and step != below != T:
            break
    sign, b, R, S, M = "+" if a < 1 else "−", abs(1 - a), number(r), number(T), number(step)
    question = [
        "An ideal image has real levels $r$ from 0 to 1, with the density "
        f"$p(r) = {number(a)} {sign} {number(2 * b)} r$.",
        "(a) The map $T(r)$ that equalizes it is the area under $p$ from 0 to $r$. Find it.",
        f"(b) To which level does that map send $r = {R}$?",
        f"(c) A target density has the height {number(left)} from 0 to {M}, and the height "
        f"{number(right)} from there to 1. Matching sends $r$ to the level $l$ at which the "
        f"target's area $G(l)$ equals $T(r)$. Where does it send $r = {R}$?",
    ]
    reaching = (
        f"more than {S}. So the level $l$ lies in that step: ${number(left)} l = {S}$"
        if below > T
        else f"less than {S}. So the level $l$ lies in the second step: "
        f"${number(below)} + {number(right)} (l − {M}) = {S}$"
    )
    answer = [
        "(a) The area is a trapezoid of width $r$ and mean height $(p(0) + p(r)) / 2$.",
        f"So $T(r)$ = {bold(a)} $r$ {sign} {bold(b)} $r²$. As a check, $T(1) = 1$.",
        f"(b) $T({R}) = {number(a * r)} {sign} {number(b * r**2)}$ = {bold(T)}.",
        f"(c) The target's area must reach the same share: $G(l) = {S}$. Its first step holds "
        f"{number(left)} · {M} = {number(below)}, which is {reaching}, and $l$ = {bold(y)}.",
    ]
    return Problem("A continuous density", question, answer)


def _without_halves(rng: Random, n: int, q: int) -> Counts:
    """A histogram for which no (q - 1) T(k) ends in .5, which people round in different ways."""
    while True:
        h = rng.counts(n, q)
        if n not in 2 * (q - 1) * h.cumsum() % (2 * n):
            return h


def _is_unambiguous(h: Counts, g: Counts, f: Counts) -> bool:
    """Whether f(k) alone is nearest, both for those who round first and for those who do not."""
    rounded = [point.equalization_map(counts).astype(int) for counts in (h, g)]
    for T, G in (rounded, [h.cumsum(), g.cumsum()]):
        distances = abs(T[:, None] - G)
        if np.count_nonzero(distances <= distances[np.arange(h.size), f, None]) > h.size:
            return False
    return True
