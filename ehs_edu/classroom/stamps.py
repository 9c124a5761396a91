"""How a copied notebook tells what it is a copy of, and whether its cells have been changed.

Each copy carries a stamp in ``metadata.ehs_edu``, which Jupyter keeps when it saves. Copies in
learners' hands hold these stamps, so their fields and :func:`fingerprint` may not change.
The first release wrote none. Its lessons are known from ``unstamped.json``, which gives for each
the ids of its first and last cells, its links to other lessons, and its editions' fingerprints
with every link reduced to its text.
"""

import hashlib
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from .editions import EDITIONS, tagged

#: The record of each lesson that went out without a stamp, by its number.
FIRST_RELEASE = json.loads(Path(__file__).with_name("unstamped.json").read_bytes())
_LINK = re.compile(r"\[([^\]]+)\]\((\d\d)_\w+\.ipynb\)")


@dataclass(frozen=True)
class Stamp:
    """What a notebook was when it was copied."""

    edition: str
    #: The notebooks that were copied together, as in ["01", "lab"]; None for the whole course.
    chosen: list[str] | None
    #: The fingerprint of the cells as they were written.
    cells: str
    #: Where its first cell installs the package from, if it is for Colab. Older stamps lack this.
    colab: str | None = None


def stamp_of(notebook: NotebookNode) -> Stamp | None:
    """The notebook's stamp, if it has one that this version can read."""
    match notebook.metadata.get("ehs_edu"):
        case {"edition": edition, "chosen": None | list() as chosen, "cells": str(cells)}:
            colab = notebook.metadata.ehs_edu.get("colab")
            return Stamp(edition, chosen, cells, colab) if edition in EDITIONS else None
    return None


def fingerprint(notebook: NotebookNode, text: Callable[[str], str] = str) -> str:
    """A hash of what a person puts into cells, and of nothing that running and saving changes.

    That leaves out outputs, ids, most metadata, and the empty cell that Shift+Enter appends.
    """
    cells = [
        [
            cell.cell_type,
            text(cell.source),
            sorted(cell.metadata.get("tags", [])),
            cell.metadata.get("slideshow", {}).get("slide_type") or "",
            float(cell.metadata.get("nbgrader", {}).get("points", 0)),
        ]
        for cell in notebook.cells
        if cell.source.strip()
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:20]


def is_unedited(notebook: NotebookNode) -> bool:
    """Whether the cells are as some version of ``ehs-edu`` wrote them."""
    if stamp := stamp_of(notebook):
        return fingerprint(notebook) == stamp.cells
    record, found = FIRST_RELEASE.get(first_release_key(notebook), {}), _links(notebook)
    if fingerprint(notebook, lambda text: _LINK.sub(r"\1", text)) not in record.get("cells", []):
        return False
    return found == [link for link in record["links"] if link in found]


def edition_of(notebook: NotebookNode) -> str | None:
    """None if the notebook does not tell, as when it has neither stamp nor exercises."""
    if is_assignment(notebook):
        return "student"
    if stamp := stamp_of(notebook):
        return stamp.edition
    if not (first_release_key(notebook) and tagged(notebook, "exercise")):
        return None
    if any("nbgrader" in cell.metadata for cell in notebook.cells):
        return "homework"
    return "full" if tagged(notebook, "solution") else "student"


def is_assignment(notebook: NotebookNode) -> bool:
    """Whether nbgrader has handed it out. It must then stay the version that will be graded."""
    return any("checksum" in cell.metadata.get("nbgrader", {}) for cell in notebook.cells)


def first_release_key(notebook: NotebookNode) -> str:
    """Which lesson of the first release this began as, whatever its name is now; or ""."""
    ids = [cell.get("id") for cell in notebook.cells]
    records = FIRST_RELEASE.items()
    return next((key for key, record in records if any(id_ in ids for id_ in record["ids"])), "")


def kept_and_lost_links(notebook: NotebookNode) -> tuple[set[str], set[str]]:
    """The lessons to which a copy of the first release still links, and those that it does not."""
    released = set(FIRST_RELEASE[first_release_key(notebook)]["links"])
    kept = {_LINK.sub(r"\2", link) for link in released.intersection(_links(notebook))}
    return kept, {_LINK.sub(r"\2", link) for link in released} - kept


def _links(notebook: NotebookNode) -> list[str]:
    return [link[0] for cell in notebook.cells for link in _LINK.finditer(cell.source)]
