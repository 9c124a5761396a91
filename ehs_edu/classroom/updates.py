"""Bring a copy of the course up to date, and leave alone whatever a learner has changed."""

import os
import re
import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import nbformat
from nbformat import NotebookNode

from . import stamps
from .copies import copy_of, sources, write
from .editions import EDITIONS

REPORTS = {
    "added": "Added: {}",
    "updated": "Updated, as you had not edited them: {}",
    "edited": "Out of date, but edited, so left as they are: {}",
    "skipped": "Left as they are, being unreadable, read-only or links: {}",
}


class NotebookFile(NamedTuple):
    """A notebook, and the bytes that it was read from."""

    notebook: NotebookNode
    content: bytes


def update_course(folder: Path, again: str, *, begin: bool = False) -> str:
    """Replace what is outdated and unedited, add what is missing, and return a report.

    ``again`` tells the reader how to repeat the update. With ``begin``, a folder in which no
    lesson was chosen gets the whole course. Without, one that holds no copy is refused.
    """
    files = {path.name: file for path in folder.glob("*.ipynb") if (file := _read(path))}
    copies = {
        name: file.notebook
        for name, file in files.items()
        if stamps.stamp_of(file.notebook) or stamps.first_release_key(file.notebook)
    }
    if not (copies or begin):
        raise ValueError(f"{folder} holds no readable copy. To make one, leave out --update.")
    outcomes: dict[str, list[str]] = {}
    changes = []
    for name, new in _current_versions(copies, begin):
        if outcome := _update(folder / name, files.get(name), new):
            outcomes.setdefault(outcome, []).append(name)
        if outcome == "updated" and (change := _exercise_changes(files[name].notebook, new)):
            changes.append(f"Exercises in {name}: {change}")
    lines = [line.format(", ".join(outcomes[k])) for k, line in REPORTS.items() if k in outcomes]
    if left := outcomes.get("edited", []) + outcomes.get("skipped", []):
        lines.append(
            f"To get the new version beside yours, rename yours (say to my_{left[0]}) and {again}."
        )
    return "\n".join(lines + changes) or "The copy is up to date."


def _update(path: Path, old: NotebookFile | None, new: NotebookNode) -> str | None:
    """Write ``new`` unless work would be lost. Returns a key of ``REPORTS``, or None if current."""
    if not os.path.lexists(path):
        write(path, new)
        return "added"
    if old is None:
        return "skipped"
    stamp, now = stamps.stamp_of(old.notebook), stamps.fingerprint(new)
    is_current = now in (stamps.fingerprint(old.notebook), stamp and stamp.cells)
    if is_current or stamps.is_assignment(old.notebook):
        return None
    if not stamps.is_unedited(old.notebook):
        return "edited"
    if path.is_symlink() or not os.access(path, os.W_OK):
        return "skipped"
    write(path, new, replacing=old.content)
    return "updated"


def _exercise_changes(old: NotebookNode, new: NotebookNode) -> str:
    """As in "added stretch; removed negative, gamma", or "" if the exercises are the same."""
    before, after = dict(_exercises(old)), dict(_exercises(new))
    changes = {
        "added": [name for name in after if name not in before],
        "changed": [name for name in after if before.get(name, after[name]) != after[name]],
        "removed": [name for name in before if name not in after],
    }
    return "; ".join(f"{verb} {', '.join(names)}" for verb, names in changes.items() if names)


def _exercises(notebook: NotebookNode) -> Iterator[tuple[str, str]]:
    """Each exercise's function, or its heading if it is on paper, with the text that sets it."""
    for previous, cell in pairwise(notebook.cells):
        tags, statement = cell.metadata.get("tags", []), previous.source.rpartition("## ")[2]
        if "exercise" in tags and (function := re.search(r"^def (\w+)", cell.source, re.M)):
            yield function[1], statement + cell.source
        elif statement.startswith("Exercise"):
            yield '"{}"'.format(statement.partition("\n")[0]), statement


def _current_versions(
    copies: dict[str, NotebookNode], begin: bool
) -> Iterator[tuple[str, NotebookNode]]:
    """Each notebook that belongs beside these copies, by name, as it would be copied today."""
    stamped = {name: stamp for name in sorted(copies) if (stamp := stamps.stamp_of(copies[name]))}
    unstamped = _unstamped_choice(copies)
    choices = {n: stamped[n].chosen if n in stamped else unstamped for n in sorted(copies)}
    wanted = {path: chosen for chosen in choices.values() for path in sources(chosen).values()}
    if begin and not any(path.name[0].isdigit() for path in wanted):
        wanted |= dict.fromkeys(sources().values())
    editions = {name: stamps.edition_of(notebook) for name, notebook in copies.items()}
    # Where a notebook cannot tell its own edition, it gets the one that gives least away.
    fallback = "full" if unstamped is None else "student"
    usual_edition = next((each for each in EDITIONS if each in editions.values()), fallback)
    usual_colab = next((stamp.colab for stamp in stamped.values() if stamp.colab), None)
    for path, chosen in sorted(wanted.items()):
        name = path.name
        edition = editions.get(name) or usual_edition
        colab = stamped[name].colab if name in stamped else usual_colab
        yield name, copy_of(path, edition, choices.get(name, chosen), colab)


def _unstamped_choice(copies: dict[str, NotebookNode]) -> list[str] | None:
    """The first release recorded no choice, but made plain text of links to lessons left out.

    Stamps count too, so that an update that was cut short goes on with the same choice.
    """
    released = set(stamps.FIRST_RELEASE)
    chosen: set[str] = set()
    left_out: set[str] = set()
    for notebook in copies.values():
        if stamp := stamps.stamp_of(notebook):
            named = released if stamp.chosen is None else released.intersection(stamp.chosen)
            chosen |= named
            left_out |= released - named if named else set()
        else:
            kept, lost = stamps.kept_and_lost_links(notebook)
            chosen |= {stamps.first_release_key(notebook), *kept}
            left_out |= lost
    return sorted(chosen & released) if left_out - chosen else None


def _read(path: Path) -> NotebookFile | None:
    try:
        content = path.read_bytes()
        with warnings.catch_warnings(action="ignore"):  # about cell ids that it repairs
            notebook = nbformat.reads(content.decode("utf-8-sig"), as_version=4)
        stamps.fingerprint(notebook)
    except Exception:  # nbformat answers a damaged file with errors of many kinds
        return None
    return NotebookFile(notebook, content)
