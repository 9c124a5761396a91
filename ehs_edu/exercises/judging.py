"""What an exercise is made of: a judge that bears its name, under the cases to try.

@case([[0, 200]])
@case(lambda: sample("text"))
def negative(answer: object, z: Array) -> None:
    require_close(answer, 255 - z, {"the image is unchanged.": z})
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Judge = Callable[..., None]


class Wrong(Exception):
    """Raised by a judge, with the property that an answer lacks."""


@dataclass(frozen=True)
class Exercise:
    """``cases()`` gives tuples of arguments, and ``judge(answer, *arguments)`` may raise Wrong."""

    judge: Judge
    cases: Callable[[], list[tuple[Any, ...]]] = list


def case(*arguments: Any, arrays: bool = True) -> Callable[[Judge | Exercise], Exercise]:
    """Decorate a judge with one trial's arguments. The topmost is tried first: keep it tiny.

    A list becomes an array, unless ``arrays`` is False. A function stands for what it returns,
    so that no photograph is loaded before it is needed.
    """

    def made(value: Any) -> Any:
        if callable(value):
            return value()
        return np.array(value) if arrays and isinstance(value, list) else value

    return cases(lambda: [tuple(map(made, arguments))])


def cases(make: Callable[[], list[tuple[Any, ...]]]) -> Callable[[Judge | Exercise], Exercise]:
    """Decorate a judge with all the trials that ``make()`` lists, as in ``cases(other.cases)``."""

    def add(below: Judge | Exercise) -> Exercise:
        exercise = below if isinstance(below, Exercise) else Exercise(below)
        return Exercise(exercise.judge, lambda: make() + exercise.cases())

    return add


def require(condition: Any, complaint: str) -> None:
    """The answer is wrong unless ``condition`` holds."""
    if not condition:
        raise Wrong(complaint)


def numbers(answer: Any, shape: tuple[int, ...] = ()) -> np.ndarray:
    """The answer as finite floats of this shape; by default a single number."""
    wanted = f"an array of numbers of shape {shape}" if shape else "a single number"
    try:
        array = np.asarray(answer, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise Wrong(f"the answer should be {wanted}.") from None
    require(array.shape == shape, f"the answer should be {wanted}, but has shape {array.shape}.")
    require(np.isfinite(array).all(), "the answer holds NaN or infinity.")
    return array


def require_close(
    answer: object,
    right: ArrayLike,
    mistakes: Mapping[str, ArrayLike] | None = None,
    otherwise: str = "",
    *,
    atol: float = 1e-6,
    rtol: float = 0,
    first: bool = False,
) -> None:
    """The answer is wrong unless it is close to ``right``, in the sense of ``np.isclose``.

    ``mistakes`` maps a complaint to the answer that earns it. Any other wrong answer is told
    ``otherwise``, or else the right value of its worst entry (or its ``first``), and no cause.
    """
    wanted = np.asarray(right)
    found = numbers(answer, wanted.shape)
    is_wrong = ~np.isclose(found, wanted, rtol, atol)
    if not is_wrong.any():
        return
    for complaint, mistake in (mistakes or {}).items():
        require(not np.allclose(found, mistake, rtol, atol), complaint)
    blame = is_wrong if first else is_wrong * abs(found - wanted)
    at = np.unravel_index(blame.argmax(), wanted.shape)
    what = f"entry {list(map(int, at))}" if at else "the answer"
    entry = f"{what} should be {wanted[at]:z.10g}, but is {found[at]:z.10g}."
    in_full = f"\n  expected: {shown(wanted)}" if 1 < wanted.size <= 40 else ""
    raise Wrong(otherwise or entry + in_full)


def shown(value: Any) -> str:
    """A value as short text: a small array in full, and a large one by its type and shape."""
    if isinstance(value, np.ndarray | np.generic):
        if value.size > 40:
            return f"a {value.dtype} array of shape {value.shape}"
        return str((value.round(4) if value.dtype.kind == "f" else value).tolist())
    text = repr(value)
    return text if len(text) <= 200 else f"{text[:200]}…"
