"""The exercises of lesson 13."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from ..reversible import by_hand
from .checker import Exercise, numbers, require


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


def _merges() -> Iterator[tuple[list[str], list[str], int]]:
    yield ["E"], ["B", "H"], 0
    yield ["D", "J"], ["K"], 5
    yield ["B", "D", "E"], ["A", "C"], 123


def _judge_merge(answer: Any, *given: Any) -> None:
    _require_parts(answer, by_hand.merge(*given), ["pixels", "N"])


def _splits() -> Iterator[tuple[list[str], int, int]]:
    yield ["B", "E", "H"], 2, 1
    yield ["D", "J", "K"], 1, 17
    yield ["A", "B", "C", "D", "E"], 2, 1236


def _judge_split(answer: Any, *given: Any) -> None:
    _require_parts(answer, by_hand.split(*given), ["lower", "upper", "N"])


def _schedules() -> Iterator[tuple[list[by_hand.Move]]]:
    yield ([("merge", 0, 1, 3)],)
    yield ([("split", 1, 2, 4), ("merge", 0, 1, 2)],)
    yield ([("merge", 0, 1, 2), ("merge", 0, 2, 3), ("split", 3, 6, 9)],)


def _judge_way_back(answer: Any, moves: list[by_hand.Move]) -> None:
    found, right = _plain(answer), by_hand.way_back(moves)
    if found != _plain(right):
        require(found != _plain(right[::-1]), "the stack gives the last number back first.")
        require(
            found != _plain(moves[::-1]),
            "a merge should be undone by a split, and a split by a merge.",
        )
        require(False, f"the way back is {right}.")


def _subsets() -> Iterator[tuple[list[int], int]]:
    yield [0, 2], 3
    yield [3], 5
    yield [1, 3, 4], 6
    yield [2, 3, 7, 11], 12


def _judge_subset_number(answer: Any, chosen: list[int], m: int) -> None:
    right = list(combinations(range(m), len(chosen))).index(tuple(chosen))
    require(numbers(answer) == right, f"{right} subsets come before this one.")


EXERCISES = [
    Exercise("merge", _merges, _judge_merge),
    Exercise("split", _splits, _judge_split),
    # Only in learners' earlier copies
    Exercise("way_back", _schedules, _judge_way_back),
    Exercise("subset_number", _subsets, _judge_subset_number),
]
