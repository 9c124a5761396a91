"""The exercises of lesson 13."""

from functools import partial
from itertools import combinations
from typing import Any

from ..reversible import by_hand
from .judging import Wrong, case, numbers, require

_case = partial(case, arrays=False)  # this lesson works with lists


def _plain(answer: Any) -> Any:
    """Lists in place of tuples and arrays, so that only the contents are compared."""
    answer = answer.tolist() if hasattr(answer, "tolist") else answer
    return [_plain(part) for part in answer] if isinstance(answer, list | tuple) else answer


def _require_parts(answer: Any, right: tuple[Any, ...], names: list[str]) -> None:
    parts = _plain(answer)
    complete = isinstance(parts, list) and len(parts) == len(names)
    require(complete, f"return {len(names)} things: {', '.join(names)}.")
    for name, part, wanted in zip(names, parts, right, strict=True):
        require(part == wanted, f"{name} should be {wanted}.")


@_case(["E"], ["B", "H"], 0)
@_case(["D", "J"], ["K"], 5)
@_case(["B", "D", "E"], ["A", "C"], 123)
def merge(answer: Any, *given: Any) -> None:
    _require_parts(answer, by_hand.merge(*given), ["pixels", "N"])


@_case(["B", "E", "H"], 2, 1)
@_case(["D", "J", "K"], 1, 17)
@_case(["A", "B", "C", "D", "E"], 2, 1236)
def split(answer: Any, *given: Any) -> None:
    _require_parts(answer, by_hand.split(*given), ["lower", "upper", "N"])


# The rest are only in learners' earlier copies.


@_case([("merge", 0, 1, 3)])
@_case([("split", 1, 2, 4), ("merge", 0, 1, 2)])
@_case([("merge", 0, 1, 2), ("merge", 0, 2, 3), ("split", 3, 6, 9)])
def way_back(answer: Any, moves: list[by_hand.Move]) -> None:
    found, right = _plain(answer), by_hand.way_back(moves)
    if found != _plain(right):
        require(found != _plain(right[::-1]), "the stack gives the last number back first.")
        require(found != _plain(moves[::-1]), "a merge must be undone by a split, and vice versa.")
        raise Wrong(f"the way back is {right}.")


@_case([0, 2], 3)
@_case([3], 5)
@_case([1, 3, 4], 6)
@_case([2, 3, 7, 11], 12)
def subset_number(answer: Any, chosen: list[int], m: int) -> None:
    right = list(combinations(range(m), len(chosen))).index(tuple(chosen))
    require(numbers(answer) == right, f"{right} subsets come before this one.")
