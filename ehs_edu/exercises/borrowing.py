"""Tell a function that does the work from one that only passes it on to this package.

An exercise may use the package for a step. So the test is narrow: one call got all the inputs as
they were, got no function of the learner's, and gave the answer or something that holds it.
A teacher's reference may not be used at all, whatever it is given.
"""

import copy
import sys
from collections.abc import Callable, Iterable, Iterator
from types import FrameType
from typing import Any

import numpy as np

_PACKAGE = __name__.partition(".")[0]


def is_borrowed(function: Callable[..., Any], case: tuple[Any, ...], reference: Any = None) -> bool:
    """Whether the package or ``reference``, and not ``function``, works out this case's answer."""
    answer, calls, ran = _watched(function, copy.deepcopy(case))
    if function is reference or id(getattr(reference, "__code__", None)) in ran:
        return True
    results: list[Any] = []
    for arguments, result in calls:
        has_inputs = all(any(_equal(given, each) for each in arguments) for given in case)
        goes_on = any(each is earlier for each in arguments[:1] for earlier in results)
        if (has_inputs or goes_on) and not any(map(_is_learners_function, arguments)):
            results.append(result)
    return any(_equal(answer, part) for part in _with_parts(results))


def _watched(
    function: Callable[..., Any], given: tuple[Any, ...]
) -> tuple[Any, list[tuple[list[Any], Any]], set[int]]:
    """The answer, each call into the package with its result, and the ids of all code that ran."""
    ran: set[int] = set()
    calls: list[tuple[list[Any], Any]] = []
    entered: list[tuple[FrameType, list[Any]]] = []

    def watch(frame: FrameType, event: str, result: Any) -> None:
        ran.add(id(frame.f_code))  # by identity, since equal code may be the learner's own
        if event == "call" and not entered and _is_ours(frame.f_globals.get("__name__")):
            entered.append((frame, list(_with_parts(frame.f_locals.values()))))
        elif event == "return" and entered and frame is entered[0][0]:
            calls.append((entered.pop()[1], result))

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        return function(*given), calls, ran
    finally:
        sys.setprofile(before)


def _with_parts(values: Iterable[Any]) -> Iterator[Any]:
    """Each value, and then its items or attributes."""
    for value in values:
        yield value
        if isinstance(value, tuple | list):
            yield from value
        elif isinstance(value, dict):
            yield from value.values()
        elif _is_ours(type(value).__module__):
            yield from getattr(value, "__dict__", {}).values()


def _equal(a: Any, b: Any) -> bool:
    try:
        return bool(np.shape(a) == np.shape(b) and np.allclose(a, b, rtol=1e-12, atol=0))
    except (TypeError, ValueError, OverflowError):  # not arrays of ordinary numbers
        return type(a) is type(b) and repr(a) == repr(b)


def _is_learners_function(value: Any) -> bool:
    return hasattr(value, "__code__") and not _is_ours(value.__module__)


def _is_ours(module: str | None) -> bool:
    return (module or "").partition(".")[0] == _PACKAGE
