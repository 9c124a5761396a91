"""The construction as lesson 13 teaches it: one integer as the stack, and lists of subsets.

It lists every subset, so it is for a dozen pixels. The rest of this package is the fast form.
"""

from itertools import combinations
from typing import Any

from .._arrays.types import Counts
from .schedule import schedule

Move = tuple[str, int, int, int]  # "split" or "merge", then the start, the wall and the end


def split(pixels: list[Any], a: int, N: int) -> tuple[list[Any], list[Any], int]:
    """Take a number off the stack, and send up the ``a`` pixels of the subset with that number."""
    subsets = list(combinations(pixels, a))
    N, r = divmod(N, len(subsets))
    return [p for p in pixels if p not in subsets[r]], list(subsets[r]), N


def merge(lower: list[Any], upper: list[Any], N: int) -> tuple[list[Any], int]:
    """Join two segments, and put the number of the upper one on the stack."""
    pixels = sorted(lower + upper)
    subsets = list(combinations(pixels, len(upper)))
    return pixels, N * len(subsets) + subsets.index(tuple(upper))


def moves(h: Counts, g: Counts) -> list[Move]:
    """The package's schedule, one move at a time."""
    return [
        ("split" if step.splits else "merge", int(start), int(wall), int(end))
        for step in schedule(h, g)
        for start, wall, end in zip(step.start, step.cut, step.end, strict=True)
    ]


def way_back(forward: list[Move]) -> list[Move]:
    """The last move is undone first, by the opposite kind of move at the same wall."""
    opposite = {"split": "merge", "merge": "split"}
    return [(opposite[kind], start, wall, end) for kind, start, wall, end in reversed(forward)]


def apply_move(move: Move, line: list[Any], N: int) -> tuple[list[Any], int]:
    """The line and the stack after one move."""
    kind, start, wall, end = move
    if kind == "split":
        lower, upper, N = split(line[start:end], end - wall, N)
        return line[:start] + lower + upper + line[end:], N
    pixels, N = merge(line[start:wall], line[wall:end], N)
    return line[:start] + pixels + line[end:], N
