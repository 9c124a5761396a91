"""For exercises with one right answer: compare with it, and then with the usual mistakes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checker import Wrong, numbers, require


def require_close(
    answer: Any,
    right: ArrayLike,
    mistakes: Mapping[str, ArrayLike] | None = None,
    *,
    tolerance: float = 1e-6,
) -> None:
    """Raise Wrong unless every number of ``answer`` is within ``tolerance`` of ``right``.

    ``mistakes`` maps a complaint to the answer that earns it. Any other wrong answer is told
    the right value of its worst entry, and no cause.
    """
    wanted = np.asarray(right, float)
    found = numbers(answer, wanted.shape)
    if np.allclose(found, wanted, 1e-12, tolerance):
        return
    for complaint, mistake in (mistakes or {}).items():
        require(not np.allclose(found, mistake, 1e-12, tolerance), complaint)
    worst = np.unravel_index(np.abs(found - wanted).argmax(), wanted.shape)
    what = f"entry {list(map(int, worst))}" if worst else "the answer"
    raise Wrong(f"{what} should be {wanted[worst]:z.10g}, not {found[worst]:z.10g}.")
