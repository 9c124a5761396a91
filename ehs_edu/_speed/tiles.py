"""A speed trick that every filter shares: work on pieces that fit in the processor's cache."""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from .._arrays.types import Array
from .threads import share_out

SIDE = 256  # of a flat tile; one of any other shape has about as many pixels

Tile = tuple[slice, ...]


def in_tiles(keys_of: Callable[[Array], list[Array]], image: Array, reach: int) -> list[Array]:
    """Exactly ``keys_of(image)``, for a filter that looks at most ``reach`` pixels away.

    A NumPy expression makes a pass over memory for each operation, and on a large image it
    mostly waits. A tile's temporaries stay in the cache, and take next to no memory. Each tile
    gets a halo of ``reach`` pixels, which absorbs its false borders and is then thrown away.
    """
    z = _squeezed(image)
    first, *others = _tiles(z.shape, reach)
    if not others:
        return [key.reshape(image.shape) for key in keys_of(z)]

    def keys_in(tile: Tile) -> list[Array]:
        halo = tuple(slice(max(s.start - reach, 0), s.stop + reach) for s in tile)
        lead = [min(s.start, reach) for s in tile]
        inner = tuple(slice(i, i + s.stop - s.start) for i, s in zip(lead, tile, strict=True))
        return [piece[inner] for piece in keys_of(z[halo])]

    def store(tile: Tile, found: list[Array]) -> None:
        for key, piece in zip(keys, found, strict=True):
            key[tile] = piece

    found = keys_in(first)
    keys = [np.empty(z.shape, piece.dtype) for piece in found]
    store(first, found)
    share_out(lambda tile: store(tile, keys_in(tile)), others)
    return [key.reshape(image.shape) for key in keys]


def _squeezed(z: Array) -> Array:
    """A series is filtered as a single row, and (rows, columns, 1) as the image that it is."""
    while z.ndim > 2 and 1 in z.shape:
        z = z.squeeze(z.ndim - 1 - z.shape[::-1].index(1))
    return np.atleast_2d(z)


def _tiles(shape: tuple[int, ...], reach: int) -> Iterator[Tile]:
    """Where the tiles lie. What a short axis does not use goes to the longer ones."""
    sides, room = list(shape), float(SIDE**2)
    for done, axis in enumerate(np.argsort(shape)):
        even = round(room ** (1 / (len(shape) - done)))
        sides[axis] = min(shape[axis], max(even, 8 * reach, 1))  # or it would be mostly halo
        room /= sides[axis]
    along = zip(shape, sides, strict=True)
    return product(*([slice(i, i + side) for i in range(0, n, side)] for n, side in along))
