"""From an ordering, named or the learner's own, to the keys that the pixels are sorted by."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from .._arrays.checks import as_integer, as_numbers, require_choice, require_finite
from .._arrays.masks import neutral_outside, selected
from .._arrays.shapes import as_one_channel
from .._arrays.types import Array, Keys, Mask, Ordering
from .local_means import local_means
from .random import random
from .raster import raster
from .variational import variational
from .wavelet import wavelet

_BUILT_IN: dict[str, Callable[..., Keys]] = {
    "raster": raster,
    "random": random,
    "local_means": local_means,
    "wavelet": wavelet,
    "variational": variational,
}
NAMES = tuple(_BUILT_IN)


def sort_keys(z: Array, ordering: Ordering, inside: Mask | None, seed: int = 0) -> list[Array]:
    """Gray level, then the ordering's keys: flat, and only for the pixels inside the mask."""
    z = as_one_channel(z)
    inside = None if inside is None else inside.reshape(z.shape)
    keys = _seeded(_function(ordering), seed)(neutral_outside(z, inside))
    flat = [selected(key, inside) for key in (z, *_as_list(keys, z.shape))]
    for key in flat[1:]:
        require_finite(key, "ordering's key", "Keys must be ordinary numbers.")
    return flat


def name_of(ordering: Ordering) -> str | None:
    """The name of a built-in ordering, however it was passed; ``None`` for a learner's own."""
    function = _function(ordering)
    while isinstance(function, partial):
        function = function.func
    return next((name for name, known in _BUILT_IN.items() if known is function), None)


def _function(ordering: Ordering) -> Callable[..., Keys]:
    if callable(ordering):
        return ordering
    require_choice(ordering, "ordering", NAMES)
    return _BUILT_IN[ordering]


def _seeded(function: Callable[..., Keys], seed: int) -> Callable[..., Keys]:
    """Give ``seed`` to the random ordering, unless ``partial`` has given it one already."""
    seed = as_integer(seed, "seed", 0)
    if name_of(function) != "random":
        return function
    own = getattr(function, "keywords", {}).get("seed", seed)
    if seed not in (0, own):
        warnings.warn(f"The ordering has its own seed, {own}, so {seed=} is unused.", stacklevel=5)
    return partial(function, seed=own)


def _as_list(keys: Keys, shape: tuple[int, ...]) -> list[Array]:
    """Accept one key or several, each with the image's shape."""
    if keys is None:
        raise TypeError("The ordering returned None. It must return its keys.")
    several = isinstance(keys, list | tuple) and all(np.ndim(key) == len(shape) for key in keys)
    arrays = list(keys) if several or np.ndim(keys) == len(shape) + 1 else [keys]
    checked = [as_numbers(key, "ordering's key") for key in arrays]
    for key in checked:
        if key.shape != shape:
            raise ValueError(
                f"The ordering returned a key of shape {key.shape}. It must return one array of "
                f"the image's shape {shape}, or a list of such arrays."
            )
    return checked
