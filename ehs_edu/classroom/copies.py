"""Copies of the course, all made from the one set of notebooks."""

import os
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import nbformat

from .._files import replace_file
from .._shipped import NOTEBOOKS
from .colab import install_cell
from .editions import as_homework, without_solutions
from .stamps import Stamp, fingerprint

LECTURE = NOTEBOOKS / "teaching" / "lecture.ipynb"
_LINK = re.compile(r"\[([^\]]+)\]\((?:\.\./|teaching/)?(\w+\.ipynb)(#[^)]*)?\)")


def copy_course(
    folder: Path,
    numbers: Collection[int] | None = None,
    edition: str = "full",
    *,
    lecture: bool = False,
    lab: bool = False,
    colab: str | None = None,
) -> tuple[list[str], list[str]]:
    """Write the notebooks named, or else every lesson and the lab, and overwrite nothing.

    ``colab`` is where pip finds the package, if the notebooks are to install it.
    Returns the names written, and those that were there.
    """
    extras = [key for key, wanted in (("lab", lab), ("lecture", lecture)) if wanted]
    chosen = _lesson_keys(numbers or ()) + extras or None
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder to copy the course into.")
    folder.mkdir(parents=True, exist_ok=True)
    written, kept = [], []
    for source in sources(chosen).values():
        if os.path.lexists(folder / source.name):
            kept.append(source.name)
        else:
            write(folder / source.name, copy_of(source, edition, chosen, colab))
            written.append(source.name)
    return written, kept


def sources(chosen: Collection[str] | None = None) -> dict[str, Path]:
    """The shipped notebooks among ``chosen``, by two digits, "lab" or "lecture".

    None is the whole course: every lesson, and the lab.
    """
    paths = {path.name[:2]: path for path in sorted(NOTEBOOKS.glob("[0-9][0-9]_*.ipynb"))}
    paths |= {path.stem: path for path in sorted(NOTEBOOKS.glob("teaching/*.ipynb"))}
    keys = paths.keys() - {"lecture"} if chosen is None else chosen
    return {key: path for key, path in paths.items() if key in keys}


def copy_of(
    source: Path, edition: str, chosen: list[str] | None, colab: str | None = None
) -> nbformat.NotebookNode:
    """A shipped notebook in this edition, stamped."""
    notebook = nbformat.read(source, as_version=4)
    _relink(notebook, {path.name for path in sources(chosen).values()})
    if edition != "full":
        notebook = as_homework(notebook) if edition == "homework" else without_solutions(notebook)
    if colab:
        notebook.cells.insert(0, install_cell(colab))
    notebook.metadata.ehs_edu = asdict(Stamp(edition, chosen, fingerprint(notebook), colab))
    return notebook


def write(path: Path, notebook: nbformat.NotebookNode, replacing: bytes | None = None) -> None:
    """Save a new notebook, or replace one whose file still holds the bytes ``replacing``."""
    with replace_file(path, overwrite=replacing is not None, expected=replacing) as draft:
        draft.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
        if replacing is None and is_root():  # or the folder's owner could not save it
            folder = path.parent.stat()
            with suppress(OSError):  # some file systems have no owners
                os.lchown(draft, folder.st_uid, folder.st_gid)


def is_root() -> bool:
    """Whether this process runs as the superuser. Windows has none."""
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _relink(notebook: nbformat.NotebookNode, names: set[str]) -> None:
    """Point links to these notebooks into the same folder, and make plain text of the others."""

    def replacement(link: re.Match[str]) -> str:
        text, name, anchor = link.groups("")
        return f"[{text}]({name}{anchor})" if name in names else text

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _LINK.sub(replacement, cell.source)


def _lesson_keys(numbers: Collection[int]) -> list[str]:
    known = [int(key) for key in sources() if key.isdigit()]
    if unknown := set(numbers) - set(known):
        raise ValueError(f"There is no lesson {min(unknown)}. Choose from 0 to {max(known)}.")
    return [f"{number:02}" for number in known if number in numbers]
