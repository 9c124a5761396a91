"""Random choices that are the same on every computer."""

import random
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ..._arrays.types import Counts

T = TypeVar("T")


class Random:
    """Uses only ``random.Random.random``, the one stream that Python promises never to change."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def choice(self, options: Sequence[T]) -> T:
        return options[int(self._random() * len(options))]

    def counts(self, n: int, q: int) -> Counts:
        """A histogram of n pixels in which each of q levels is used."""
        cuts = sorted(range(1, n), key=lambda _: self._random())[: q - 1]
        return np.diff([0, *sorted(cuts), n])
