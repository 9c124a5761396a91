"""Run the lessons and store their outputs: ``python -m tools.refresh [01 02 ... lecture lab]``.

A stored explorer is its snapshot and its readout, without the widget. That is the one form that
shows a picture in JupyterLab before the cell is run, in nbconvert and in the book. One that a
question covers is stored as HTML, with the snapshot in a fold. An unchanged lesson gives an
unchanged file. The lab stores the pictures that its solutions give, under blank stubs.
"""

import hashlib
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from ehs_edu.classroom.copies import LECTURE
from ehs_edu.classroom.editions import function_name, printed_solutions, tagged

from .catalog import LAB, lessons

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_KEPT = ("tags", "slideshow", "@deathbeds/jupyterlab-fonts")  # the last holds the slides' style


def _kept(metadata: nbformat.NotebookNode) -> nbformat.NotebookNode:
    return nbformat.from_dict({key: value for key, value in metadata.items() if key in _KEPT})


def solved(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """The notebook with its printed solutions in place of its stubs."""
    solutions = printed_solutions(notebook)
    for stub in tagged(notebook, "exercise"):
        stub.source = solutions[function_name(stub.source)]
    return notebook


def _run(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    return NotebookClient(notebook, kernel_name="python3", coalesce_streams=True).execute()


def refreshed(path: Path) -> nbformat.NotebookNode:
    """The lesson, run from top to bottom, with nothing that differs from run to run."""
    notebook = _run(nbformat.read(path, as_version=4))
    if path == LAB:
        finished = _run(solved(nbformat.read(path, as_version=4)))
        for cell, done in zip(notebook.cells, finished.cells, strict=True):
            if "nbval-ignore-output" in cell.metadata.get("tags", []):
                cell.outputs = done.outputs
    notebook.metadata = nbformat.from_dict(_kept(notebook.metadata) | _METADATA)
    sources: list[str] = []
    for cell in notebook.cells:
        identity = f"{sources.count(cell.source)}{cell.source}"
        cell.id = hashlib.sha256(identity.encode()).hexdigest()[:10]
        sources.append(cell.source)
        cell.metadata = _kept(cell.metadata)
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                cell.metadata["mystnb"] = {"image": {"alt": alt}}  # where the book looks for it
    return notebook


if __name__ == "__main__":
    starts = tuple(sys.argv[1:])
    teaching = [path for path in (LECTURE, LAB) if path.name.startswith(starts or "")]
    for lesson in lessons(*starts) + teaching:
        nbformat.write(refreshed(lesson), lesson)
        print(f"refreshed {lesson.name}")
