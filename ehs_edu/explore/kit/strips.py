"""The line of pixels as two strips, whose overlaps are the entries of H."""

import numpy as np

from ..._arrays.types import Array, Counts, Mask
from ...theory import Coupling
from .marks import Bars, Mark, Text
from .panels import Axis, Numbers, Plot
from .style import ACCENT, RESULT, SOURCE, TARGET


def strips(H: Coupling, marked: Mask, title: str = "The line of pixels") -> Plot:
    """Old levels above, new levels below, and between them the overlaps, pink where ``marked``."""
    n = int(H.h.sum())
    marks = [
        *_strip(H.h, np.arange(H.h.size), 2, SOURCE),
        *_strip(H.count, H.count, 1, "lightgray", marked),
        *_strip(H.g, np.arange(H.g.size), 0, RESULT),
    ]
    pieces = "; ".join(f"{c} from {k} to {l}" for k, l, c in zip(H.k, H.l, H.count, strict=True))
    alt = f"Two strips, of old and of new levels. Their overlaps hold these pixels: {pieces}."
    ticks = range(n + 1) if n <= 16 else None
    along = Axis(0, n * 1.002, "pixels along the line, darkest first", ticks)
    names = Axis(-0.05, 3, ticks={0.45: "new l", 1.45: "overlap", 2.45: "old k"})
    return Plot(title, marks, along, names, alt=alt)


def coupling_table(H: Coupling, marked: Mask) -> Numbers:
    """H with its row and column headings, and an outline around the ``marked`` entries."""
    cells = np.full((H.h.size + 1, H.g.size + 1), "", object)
    cells[1:, 0] = [f"k={k}" for k in range(H.h.size)]
    cells[0, 1:] = [f"l={l}" for l in range(H.g.size)]
    cells[1:, 1:] = H.dense()
    shades, outlined = np.full(cells.shape, 0.85), np.zeros(cells.shape, bool)
    shades[1:, 1:], outlined[H.k[marked] + 1, H.l[marked] + 1] = 1, True
    return Numbers("The table H", shades, limits=(0, 1), labels=cells, marked=outlined)


def _strip(
    lengths: Counts, labels: Array, bottom: int, color: str, marked: Mask | None = None
) -> list[Mark]:
    middles, ink = np.cumsum(lengths) - lengths / 2, "white" if color == SOURCE else TARGET
    pink = np.zeros(lengths.size, bool) if marked is None else marked
    marks: list[Mark] = [
        Bars(0.9 * ~pink, middles, bottom, lengths, color=color),
        Bars(0.9 * pink, middles, bottom, lengths, color=ACCENT),
    ]
    for x, length, label in zip(middles, lengths, map(str, labels), strict=True):
        if length / lengths.sum() > 0.0105 * len(label):
            marks.append(Text(x, bottom + 0.45, label, size=8, color=ink))
    return marks
