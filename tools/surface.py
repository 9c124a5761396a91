"""What a release promises. Record it with ``python -m tools.surface tests/released/NAME.txt``.

Each line is a name, and for a function or a command, its parameters or options. NAME.json gets
the code of the notebooks, with the printed solutions in place of the stubs.
"""

import argparse
import inspect
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import nbformat

import ehs_edu
from ehs_edu import cli, exercises, explore
from ehs_edu.classroom.editions import function_name, printed_solutions, tagged

from .catalog import ROOT, explorers


def parameters(function: Any) -> list[str]:
    """Each parameter with its default; ``*`` marks one that is keyword-only."""
    return [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + f"={p.default!r}" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
    ]


def surface() -> dict[str, list[str]]:
    found = dict(_commands("ehs-edu", cli._parser()))
    roots = {module.__name__: module for module in (ehs_edu, exercises, explore, ehs_edu.images)}
    makers = {f"ehs_edu.explore.{name}": make for name, make in explorers().items()}
    for name, thing in (roots | makers).items():
        found.update(_names(name, thing))
    return found


def _names(path: str, thing: Any) -> Iterator[tuple[str, list[str]]]:
    yield path, parameters(thing) if callable(thing) else []
    members: list[str] = []
    if isinstance(thing, ModuleType):
        own = [k for k, v in vars(thing).items() if getattr(v, "__module__", "") == thing.__name__]
        members = getattr(thing, "__all__", own)
    elif isinstance(thing, type):
        members = [*vars(thing), *inspect.get_annotations(thing)]
    for name in members:
        if not name.startswith("_"):
            yield from _names(f"{path}.{name}", getattr(thing, name, None))


def _commands(path: str, parser: argparse.ArgumentParser) -> Iterator[tuple[str, list[str]]]:
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                yield from _commands(f"{path} {name}", command)
            continue
        for option in action.option_strings or [action.dest]:
            yield f"{path} {option}", [f"default={action.default!r}", f"takes={action.nargs}"]
            yield from ((f"{path} {option} {choice}", []) for choice in action.choices or ())


def solved_code(path: Path) -> list[str]:
    """The code cells of a notebook, as a learner who has solved every exercise has them."""
    notebook = nbformat.read(path, as_version=4)
    solutions = printed_solutions(notebook)
    for stub in tagged(notebook, "exercise"):
        stub.source = solutions[function_name(stub.source)]
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


if __name__ == "__main__":
    notebooks = sorted(ROOT.glob("notebooks/**/[!.]*.ipynb"))
    code = {p.stem.split("_")[0]: solved_code(p) for p in notebooks if "checkpoint" not in p.name}
    Path(sys.argv[1]).with_suffix(".json").write_text(json.dumps(code, indent=0) + "\n", "utf-8")
    lines = ["\t".join([name, *details]) + "\n" for name, details in sorted(surface().items())]
    Path(sys.argv[1]).write_text("".join(lines), encoding="utf-8")
