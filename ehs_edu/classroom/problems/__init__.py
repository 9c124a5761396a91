"""A sheet of pencil-and-paper problems on lessons 1 to 4, and its worked answers."""

import hashlib
import os
from collections.abc import Collection
from pathlib import Path

from ..._files import replace_file
from . import classical, exact
from .page import page
from .seeded import Random

# By lesson. A function's name is part of its seed, so renaming it changes every sheet.
_PROBLEMS = {
    1: [classical.equalizing, classical.matching, classical.continuous],
    2: [exact.order_cut_assign],
    3: [exact.optima],
    4: [exact.inverse],
}


def pages(seed: int, lessons: Collection[int] | None = None) -> dict[str, str]:
    """The sheet and the answers, by file name. Only the answers tell the seed."""
    chosen = set(lessons or _PROBLEMS)
    if unknown := chosen - _PROBLEMS.keys():
        raise ValueError(f"There are no problems on lesson {min(unknown)}. Choose from 1 to 4.")
    makers = [make for lesson in sorted(chosen) for make in _PROBLEMS[lesson]]
    problems = [make(Random(f"{make.__name__} {seed}")) for make in makers]
    questions = [(problem.title, problem.question) for problem in problems]
    answers = [(problem.title, problem.answer) for problem in problems]
    code = hashlib.sha256(repr(questions).encode()).hexdigest()[:6].upper()
    rules = "Name: ______________________________ Show your work. You need no calculator."
    return {
        "problems.html": page(f"Problem sheet {code}", rules, questions, style="sheet"),
        "answers.html": page(f"Answers to sheet {code}", f"Seed {seed}.", answers, style="answers"),
    }


def write_problems(folder: Path, seed: int, lessons: Collection[int] | None = None) -> list[Path]:
    """Write both pages, or neither if one would replace a different file."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder to write the problems into.")
    files = {folder / name: text for name, text in pages(seed, lessons).items()}
    for path, text in files.items():
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == text.encode()):
            raise FileExistsError(f"{path} is already there, and differs. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        if not path.exists():
            with replace_file(path, overwrite=False) as draft:
                draft.write_bytes(text.encode())
    return list(files)
