"""A speed trick that every ordering shares: sort several keys at once, as one number.

Integer keys, written one after another in binary, compare as they do in a dictionary. With
the position written last, a plain ``np.sort`` gives the order, and that is many times faster
than a stable sort for each key. The keys that do not fit are needed only where ties remain.
Floats take part through their bits, which can be made to sort as integers do.
"""

import numpy as np

from .._arrays.types import Array, Indices, Mask
from .few_values import as_ranks
from .threads import sort_in_halves

_BLOCK = 32_768
_WORTH_IT = 256  # fewer tied pixels than this are simply sorted


def lexicographic(keys: list[Array]) -> Indices:
    """Exactly ``np.lexsort(keys[::-1])``: by the first key, then the second, ..., then position."""
    if ranked := as_ranks(keys[0]):  # ranks take fewer bits than floats
        keys = [ranked[1], *keys[1:]]
    n = keys[0].size
    bits = n.bit_length()
    # NumPy sorts keys of up to 16 bits by counting, which packing does not beat.
    if n == 0 or all(key.itemsize <= 2 for key in keys) or max(k.itemsize for k in keys) > 8:
        return np.lexsort(keys[::-1])
    packed, used = _packed(keys, 63 - bits)
    packed <<= bits
    packed |= np.arange(n, dtype=np.min_scalar_type(n))
    sort_in_halves(packed)
    same = (packed[1:] ^ packed[:-1]) < 2**bits  # they differ in position alone
    order = (
        np.bitwise_and(packed, 2**bits - 1, out=packed).view(np.int64).astype(np.intp, copy=False)
    )
    if later := keys[used:]:
        _break_ties(order, np.pad(same, 1), later)
    return order


def _break_ties(order: Indices, continues: Mask, keys: list[Array]) -> None:
    """Sort each run of tied pixels by ``keys``, a block of whole runs at a time to spare memory.

    ``continues[i]`` says that place i ties with the one before. It is false at both ends.
    """
    start = 0
    while start < order.size:
        stop = min(start + _BLOCK, order.size)
        stop += int(continues[stop:].argmin())
        tied = continues[start:stop] | continues[start + 1 : stop + 1]
        pixels, run = order[start:stop][tied], np.cumsum(~continues[start:stop][tied])
        order[start:stop][tied] = pixels[_within(run, [key[pixels] for key in keys])]
        start = stop


def _within(run: Array, keys: list[Array]) -> Indices:
    """Exactly ``lexicographic([run, *keys])``, for rising ``run``.

    Within a run, a key usually varies little. So its excess over the run's least fits in few bits.
    """
    if run.size < _WORTH_IT:
        return np.lexsort([*keys[::-1], run])
    first = np.flatnonzero(np.diff(run, prepend=0))
    digits = _as_unsigned(keys[0])
    excess = digits - np.minimum.reduceat(digits, first)[run - 1]
    return lexicographic([run, excess, *keys[1:]])


def _packed(keys: list[Array], room: int) -> tuple[Array, int]:
    """The first keys in ``room`` bits, and how many fit whole. The next gives its top bits."""
    packed = np.zeros(keys[0].size, np.uint64)
    for used, key in enumerate(keys):
        if room < 16 and key.dtype.kind == "f":  # a float's top bits alone decide little
            return packed, used
        digits = _as_unsigned(key)
        digits -= digits.min()
        width = int(digits.max()).bit_length()
        if width > room:
            digits >>= width - room
        packed <<= min(width, room)
        packed |= digits
        if (room := room - width) < 0:
            return packed, used
    return packed, len(keys)


def _as_unsigned(key: Array) -> Array:
    """New unsigned integers that compare as ``key`` does."""
    unsigned, top = f"u{key.itemsize}", 8 * key.itemsize - 1
    if key.dtype.kind in "ub":
        return key.astype(unsigned)
    if key.dtype.kind == "i":
        return key.view(unsigned) ^ (1 << top)
    # A float's bits rise with its size. So count up from the middle, or down if it is negative.
    signed = key.view(f"i{key.itemsize}")
    sign, digits = signed >> top, signed & ((1 << top) - 1)  # sign is -1 or 0
    digits ^= sign
    digits -= sign
    return np.bitwise_xor(digits, -1 << top, out=digits).view(unsigned)
