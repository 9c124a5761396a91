"""Try a learner's function on several inputs, tiny ones first, and say what went wrong."""

from __future__ import annotations

import copy
import importlib
import inspect
import pkgutil
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from io import StringIO
from pathlib import Path
from traceback import extract_tb
from typing import Any

import numpy as np

from .borrowing import is_borrowed
from .judging import Exercise, Wrong, require, require_close, shown

_BLANK = "not attempted yet. Write your code in the cell above, run it, then run this one."


def check(
    function: Callable[..., Any],
    *,
    like: Callable[..., Any] | None = None,
    inputs: Iterable[tuple[Any, ...]] | None = None,
    strict: bool = False,
    exercise: str = "",
) -> None:
    """Try ``function`` on several inputs, and print whether it is right, or where it fails.

    Parameters
    ----------
    function
        Without ``like``, it must solve the course's exercise of the same name.
    like
        A reference, for an exercise of your own. Integers must equal the reference's, and
        floats agree to six digits. Passing the work on to the reference does not count.
    inputs
        With ``like``: a tuple of arguments for each trial. Put a tiny one first.
    strict
        For graded homework: anything but a right answer raises AssertionError.
    exercise
        For graded homework: the exercise's name. The function's own name then counts for
        nothing, and neither does an answer that one of the package's functions worked out.

    See Also
    --------
    ehs_edu.explore.sliders : Watch the function work on a photograph.

    Examples
    --------
    >>> def apply_map(z, f):
    ...     raise NotImplementedError
    >>> check(apply_map)
    apply_map: not attempted yet. Write your code in the cell above, run it, then run this one.
    >>> def negative(z):
    ...     return -z
    >>> check(negative, like=lambda z: 255 - z, inputs=[(np.uint8([[0, 200]]),)])
    negative: not right yet.
      z = [[0, 200]]
      returned: [[0, 56]]
      problem: entry [0, 0] should be 255, but is 0.
      expected: [[255, 55]]
    """
    name = exercise or getattr(function, "__name__", "")
    if not callable(function):
        raise TypeError("Pass the function itself, without calling it: check(my_function).")
    # nbgrader gives no mark to a cell that writes to stderr, as a warning does.
    with redirect_stderr(sys.stdout):
        task = _named(name) if like is None and inputs is None else _like(like, inputs)
        passed, message = verdict(task, function)
    if passed and (exercise or like):
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()):  # it has all been said
            passed = not all(is_borrowed(function, case, like) for case in task.cases())
        if not passed:
            lender = "reference or the package" if like else "package"
            message = f"right, but the {lender} did the work. Write the steps yourself."
    if strict and not passed:
        raise AssertionError(f"{name}: {message}")
    print(f"{name}: {message}")


def verdict(exercise: Exercise, function: Callable[..., Any]) -> tuple[bool, str]:
    """Whether the function passes, and what to tell the learner."""
    cases = exercise.cases()
    for case in cases:
        given = tuple(map(_as_given, case))
        try:
            answer = function(*given)
        except NotImplementedError as error:
            called = extract_tb(error.__traceback__)[2:]  # past this function and the learner's
            return False, f"it needs {called[-1].name}, which is not written." if called else _BLANK
        except Exception as error:
            return False, _report(function, case, f"it raised {type(error).__name__}: {error}")
        try:
            require(answer is not None, "it returned nothing. Is the return statement missing?")
            require(not any(map(_changed, case, given)), "it changed its input. Work on a copy.")
            exercise.judge(answer, *case)
        except Wrong as wrong:
            return False, _report(function, case, str(wrong), f"returned: {shown(answer)}")
    return True, f"correct on all {len(cases)} inputs." if cases[1:] else "correct on its input."


def _named(name: str) -> Exercise:
    if name not in exercises():
        raise ValueError(
            f"No exercise is called {name!r}. Keep the name that the lesson gave it. For an "
            "exercise of your own, add like=reference and inputs=[(z,), ...]."
        )
    return exercises()[name]


def _like(reference: Any, inputs: Iterable[tuple[Any, ...]] | None) -> Exercise:
    """The exercise of giving what ``reference`` gives."""
    cases = [] if inputs is None else list(inputs)
    if not (callable(reference) and cases and all(isinstance(case, tuple) for case in cases)):
        raise TypeError(
            "Give a function as like=, and a list of tuples of arguments as inputs=. A tuple of "
            "one needs its comma: check(mine, like=reference, inputs=[(tiny,), (photo,)])."
        )
    for case in cases:  # inputs that do not suit the reference are not the learner's mistake
        reference(*map(_as_given, case))

    def judge(answer: Any, *case: Any) -> None:
        _require_equal(answer, reference(*map(_as_given, case)))

    return Exercise(judge, lambda: cases)


def _require_equal(answer: Any, expected: Any) -> None:
    """Compare numbers, arrays, tuples of them, or anything else that has ``==``."""
    if isinstance(expected, tuple):
        is_alike = np.iterable(answer) and len(answer := list(answer)) == len(expected)
        require(is_alike, f"the answer should be a tuple of {len(expected)} values.")
        for part, right in zip(answer, expected, strict=True):
            _require_equal(part, right)
    elif (kind := np.asarray(expected).dtype.kind) in "biuf":
        rtol = 1e-6 if kind == "f" else 0
        require_close(answer, expected, rtol=rtol, atol=rtol / 1000, first=True)
    else:
        require(np.array_equal(answer, expected), f"the answer should be {shown(expected)}.")


@cache
def exercises() -> dict[str, Exercise]:
    """Every lesson's exercises, by name."""
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    modules = [importlib.import_module(f"{__package__}.{name}") for name in names]
    members = [member for module in modules for member in vars(module).items()]
    return {name: each for name, each in members if isinstance(each, Exercise)}


def _as_given(value: Any) -> Any:
    """A copy. Whole numbers get NumPy's usual type, as in a browser np.repeat refuses int64."""
    is_wide = isinstance(value, np.ndarray) and value.dtype == np.int64
    return value.astype(int) if is_wide else copy.deepcopy(value)


def _changed(before: Any, after: Any) -> bool:
    return isinstance(before, np.ndarray) and not np.array_equal(before, after)


def _report(function: Callable[..., Any], case: tuple[Any, ...], problem: str, *more: str) -> str:
    try:
        names = list(inspect.signature(function).parameters)
    except ValueError:  # some built-in functions do not tell
        names = []
    names += ["argument"] * len(case)
    lines = [f"{name} = {shown(value)}" for name, value in zip(names, case, strict=False)]
    return "\n  ".join(["not right yet.", *lines, *more, f"problem: {problem}"])
