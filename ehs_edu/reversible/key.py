"""The key as bytes. docs/reversible.md gives the format, which every later release must read."""

import hashlib
import struct
import zlib
from typing import NamedTuple

import numpy as np

from .._arrays.types import Array, Counts, Mask
from . import subsets
from .layers import MOST_LAYERS
from .runs import cuts_of
from .stack import Stack

MAGIC = b"EHSK"
VERSION = 1
TYPES = (b"|u1", b"|i1", b"<u2", b">u2", b"<i2", b">i2")
_HEADER = struct.Struct("<4sB3sIIIB16s16s")
_CHECKSUM_SIZE = 4


class Header(NamedTuple):
    """What the key says about the two pictures."""

    type_code: bytes  # of the original, one of TYPES
    height: int
    width: int
    used: int  # how many levels the original uses
    layers: int
    result_digest: bytes
    original_digest: bytes

    @property
    def q(self) -> int:
        """How many levels the original's type has."""
        return 256 ** np.dtype(self.type_code.decode()).itemsize


def write(header: Header, h: Counts, stack: Stack) -> bytes:
    """The key. The histogram goes on the stack as two subsets: its cuts, and its levels in use."""
    is_cut = np.zeros(header.height * header.width + 1, bool)
    is_cut[cuts_of(h)] = True
    _push_subset(stack, is_cut[1:-1])
    _push_subset(stack, h > 0)
    content = _HEADER.pack(MAGIC, VERSION, *header) + bytes(stack)
    return content + _checksum(content)


def read_header(key: memoryview) -> Header:
    """The header of a key that is whole and claims nothing impossible. Nothing is allocated."""
    if key[: len(MAGIC)] != MAGIC[: len(key)]:
        raise ValueError("This is not a key from ehs.reversible.specify, or its start is damaged.")
    if len(key) > len(MAGIC) and key[len(MAGIC)] != VERSION:
        raise ValueError(
            f"This key has version {key[len(MAGIC)]}, and this ehs_edu reads version {VERSION}. "
            "The key is damaged, or it needs a newer ehs_edu."
        )
    if len(key) < _HEADER.size + _CHECKSUM_SIZE:
        raise ValueError(f"The key is cut short: it has only {len(key)} byte(s).")
    if key[-_CHECKSUM_SIZE:] != _checksum(key[:-_CHECKSUM_SIZE]):
        raise ValueError("The key is damaged or cut short: its checksum does not match.")
    header = Header(*_HEADER.unpack_from(key)[2:])
    n = header.height * header.width
    if header.type_code not in TYPES or not 1 <= header.layers <= MOST_LAYERS:
        raise ValueError("The key is damaged: its pixel type or number of layers is unknown.")
    if not 1 <= header.used <= min(header.q, n):
        raise ValueError(f"The key is damaged: its image cannot use {header.used:,} levels.")
    # A pixel costs at most a bit in each of 18 merges, 14 shares and the cuts; a level one bit.
    if len(key) > _HEADER.size + 5 * n + header.q // 8 + _CHECKSUM_SIZE:
        raise ValueError(f"The key is damaged: it is too long for an image of {n:,} pixel(s).")
    return header


def read_body(key: memoryview, header: Header) -> tuple[Counts, Stack]:
    """The histogram and the stack. Call this only once the picture has the header's size."""
    stack, n = Stack(bytes(key[_HEADER.size : -_CHECKSUM_SIZE])), header.height * header.width
    in_use = _pop_subset(stack, header.q, header.used)
    cuts = 1 + np.flatnonzero(_pop_subset(stack, n - 1, header.used - 1))
    h = np.zeros(header.q, np.int64)
    h[in_use] = np.diff(cuts, prepend=0, append=n)
    return h, stack


def digest(levels: Array, shape: tuple[int, ...], type_code: bytes = b"") -> bytes:
    """A picture's fingerprint, which does not depend on how its levels lie in memory."""
    sha = hashlib.sha256(type_code + struct.pack("<II", *shape))
    sha.update(np.ascontiguousarray(levels, "<u2").data)
    return sha.digest()[:16]


def _checksum(content: bytes | memoryview) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECKSUM_SIZE, "little")


def _push_subset(stack: Stack, subset: Mask) -> None:
    subsets.push_gaps(stack, subset, *np.array([[subset.size], [subset.sum()]], np.int64))


def _pop_subset(stack: Stack, m: int, a: int) -> Mask:
    return subsets.pop_gaps(stack, *np.array([[m], [a]], np.int64))
