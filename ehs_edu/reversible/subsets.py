"""From subsets to bits and back, for many segments at once.

Segment i has ``m[i]`` pixels, of which ``a[i]`` are in its subset. The subsets come as one mask
over the segments laid end to end. Numbering all C(m, a) of them would take long arithmetic, so
there are two codes that stay within a machine word, and each loses a few percent:

- A merge must take any subset. It writes down the gaps between the members (a Rice code).
- A split must take any bits. It deals the members evenly to short blocks, and numbers the subsets
  of each block (the combinatorial number system).

Both describe the subset or its complement, whichever is smaller.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from .._arrays.types import Counts, Mask
from .runs import count_up, spread, starts, totals
from .stack import Mismatch, Stack, bit_length

WORD = 2**62  # a block has fewer subsets than this,
MOST_MEMBERS = 32  # at most so many members,
LONGEST_BLOCK = 4096  # and at most so many pixels


def push_gaps(stack: Stack, subset: Mask, m: Counts, a: Counts) -> None:
    """Push the bits that say which subset this is: a little over log₂ C(m, a) of them."""
    c, width = _rice(m, a)
    members = _members(subset, m, a)
    gaps = np.diff(members, prepend=-1) - 1
    first = starts(c)[c > 0]
    gaps[first] = members[first] - starts(m)[c > 0]
    widths = spread(width, c)
    stack.push_numbers(gaps, widths)
    stack.push_unary(gaps >> widths)


def pop_gaps(stack: Stack, m: Counts, a: Counts) -> Mask:
    """Undo :func:`push_gaps`."""
    c, width = _rice(m, a)
    widths = spread(width, c)
    high = stack.pop_unary(widths.size, most_bits=int(np.sum(c + ((m - c) >> width))))
    steps = (high << widths) + stack.pop_numbers(widths) + 1
    reach = totals(steps, c)
    if (reach > m).any():
        raise Mismatch
    return _subset(np.cumsum(steps) + spread(starts(m) - starts(reach) - 1, c), m, a)


def pop_rank(stack: Stack, m: Counts, a: Counts, salt: Counts) -> Mask:
    """Pop a little under log₂ C(m, a) bits, and let them choose the subset."""
    blocks = _blocks(m, a, salt)
    rank = (stack.pop_numbers(blocks.width) + blocks.offset) % blocks.choices
    # rank = Σ C(p_i, i) over the members' places p_1 < p_2 < ..., so the last is found first.
    places = np.empty((blocks.members.max(), rank.size), np.int64)
    for i in range(len(places), 0, -1):
        binomials = _binomials()[i]
        places[i - 1] = np.searchsorted(binomials, rank, side="right") - 1
        rank -= binomials[places[i - 1]] * (blocks.members >= i)
    in_use = np.arange(len(places)) < blocks.members[:, None]
    return _subset((places + blocks.start).T[in_use], m, a)


def push_rank(stack: Stack, subset: Mask, m: Counts, a: Counts, salt: Counts) -> None:
    """Undo :func:`pop_rank`: push the bits that chose this subset."""
    blocks = _blocks(m, a, salt)
    members = _members(subset, m, a)
    if not np.array_equal(np.searchsorted(members, blocks.start), starts(blocks.members)):
        raise Mismatch
    places = members - spread(blocks.start, blocks.members)
    rank = totals(_binomials()[count_up(blocks.members, 1), places], blocks.members)
    numbers = (rank - blocks.offset) % blocks.choices
    if (numbers >> blocks.width).any():
        raise Mismatch
    stack.push_numbers(numbers, blocks.width)


def _members(subset: Mask, m: Counts, a: Counts) -> Counts:
    """The places of each subset's members, or of its complement's if they are fewer."""
    return np.flatnonzero(subset ^ spread(a > m - a, m)).astype(np.int64)


def _subset(members: Counts, m: Counts, a: Counts) -> Mask:
    """Undo :func:`_members`."""
    marked = np.zeros(m.sum(), bool)
    marked[members] = True
    return marked ^ spread(a > m - a, m)


def _rice(m: Counts, a: Counts) -> tuple[Counts, Counts]:
    """The number of gaps, and how many low bits of each go in binary: log₂ of the mean gap."""
    c = np.minimum(a, m - a)
    return c, bit_length((m - c) // np.maximum(c, 1) // 2)


class _Blocks(NamedTuple):
    start: Counts  # where the block begins in the mask
    members: Counts  # how many it is dealt
    choices: Counts  # C(length, members)
    width: Counts  # the full bits that so many choices hold
    offset: Counts  # added to the bits, so that an empty stack gives grain and not stripes


def _blocks(m: Counts, a: Counts, salt: Counts) -> _Blocks:
    """Divide each segment evenly into the fewest blocks whose subsets fit a word."""
    c = np.minimum(a, m - a)
    k = np.arange(1, MOST_MEMBERS + 1, dtype=np.int64)
    number = np.maximum(-(-c[:, None] // k), -(-m[:, None] // _longest())).min(axis=1)
    j = count_up(number)
    start, m, c, salt, number = (spread(each, number) for each in (starts(m), m, c, salt, number))
    begin, end = j * m // number, (j + 1) * m // number
    members = (j + 1) * c // number - j * c // number
    choices = _binomials()[members, end - begin]
    offset = _scrambled((salt << 32) + begin) % choices
    return _Blocks(start + begin, members, choices, bit_length(choices) - 1, offset)


@cache
def _binomials() -> Counts:
    """C(length, k) at ``[k, length]``, or WORD where it is larger."""
    table = np.zeros((MOST_MEMBERS + 1, LONGEST_BLOCK + 1), object)
    table[0] = 1
    for k in range(1, MOST_MEMBERS + 1):
        table[k, 1:] = np.minimum(np.cumsum(table[k - 1, :-1]), np.array(WORD, object))
    return table.astype(np.int64)


@cache
def _longest() -> Counts:
    """The longest block that may have 1, 2, ... members."""
    return (_binomials()[1:] < WORD).sum(axis=1).astype(np.int64) - 1


def _scrambled(numbers: Counts) -> Counts:
    """63 bits that look random, by SplitMix64's mixer. NumPy's own streams may change."""
    x = numbers.astype(np.uint64)
    x = (x ^ x >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return ((x ^ x >> np.uint64(31)) >> np.uint64(1)).astype(np.int64)
