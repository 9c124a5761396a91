"""Carry out the schedule on the line of pixels, forward and in reverse.

The line holds raster positions, and each of its segments stays in raster order.
"""

import numpy as np

from .._arrays.types import Array, Counts, Indices, Mask
from . import subsets
from .runs import count_up, spread
from .schedule import Step, schedule
from .stack import Stack


def forward(z: Array, h: Counts, g: Counts, stack: Stack) -> Indices:
    """An optimal order of the pixels ``z``, in which the stack has broken the ties."""
    line = np.argsort(z, kind="stable")
    for step in schedule(h, g):
        m, a = step.end - step.start, step.end - step.cut
        if step.splits:
            _split(line, step, subsets.pop_rank(stack, m, a, step.cut))
        else:
            subsets.push_gaps(stack, _merge(line, step), m, a)
    return line


def backward(y: Array, h: Counts, g: Counts, stack: Stack) -> Indices:
    """Undo :func:`forward`: the pixels ``y`` in the order of their original levels."""
    line = np.argsort(y, kind="stable")
    for step in reversed(list(schedule(h, g))):
        m, a = step.end - step.start, step.end - step.cut
        if step.splits:
            subsets.push_rank(stack, _merge(line, step), m, a, step.cut)
        else:
            _split(line, step, subsets.pop_gaps(stack, m, a))
    return line


def _split(line: Indices, step: Step, goes_up: Mask) -> None:
    """Move the pixels of ``goes_up`` above the cut, and the others below it."""
    pixels = line[count_up(step.end - step.start, step.start)]
    line[count_up(step.cut - step.start, step.start)] = np.compress(~goes_up, pixels)
    line[count_up(step.end - step.cut, step.cut)] = np.compress(goes_up, pixels)


def _merge(line: Indices, step: Step) -> Mask:
    """Undo :func:`_split`: restore raster order, and say which pixels came from above the cut."""
    m = step.end - step.start
    places = count_up(m, step.start)
    # One word holds the segment, the raster position and the side, so that one sort does it all.
    words = spread(step.start << 32, m)
    words |= line[places].astype(np.int64, copy=False) << 1
    words |= places >= spread(step.cut, m)
    words.sort(kind="stable")  # the kind that is quick to join sorted runs
    line[places] = words >> 1 & 0x7FFF_FFFF
    return (words & 1).astype(bool)
