"""The browser's Python, with its 32-bit NumPy, against the outputs that the desktop stored."""

import nbformat
import pytest

from ehs_edu.classroom.editions import printed_solutions
from tools.catalog import LAB, lessons
from tools.refresh import solved

TEXTS = ("stdout", "stderr", "text/plain", "text/markdown")


def texts(outputs):
    return {kind: "".join(output.get(kind, "") for output in outputs) for kind in TEXTS}


def stored(cell):
    return [{o.name: o.text} if o.output_type == "stream" else o.data for o in cell.outputs]


def pictures(outputs):
    return sum("image/png" in o or "image/png" in o.get("text/html", "") for o in outputs)


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_the_lesson_shows_what_is_stored_and_its_solutions_pass(in_pyodide, path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    solutions = [
        f"{source}\nfrom ehs_edu.exercises import check\ncheck({name}, strict=True)"
        for name, source in printed_solutions(notebook).items()
    ]
    shown = in_pyodide([cell.source for cell in cells] + solutions, tmp_path)

    assert [texts(each) for each in shown[: len(cells)]] == [texts(stored(c)) for c in cells]
    assert [pictures(each) for each in shown[: len(cells)]] == [pictures(stored(c)) for c in cells]
    for solution, outputs in zip(solutions, shown[len(cells) :], strict=True):
        assert texts(outputs)["stderr"] == "", solution
        assert "correct on all" in "".join(texts(outputs).values())


def test_the_solved_lab_passes_its_checks_and_shows_the_stored_numbers(in_pyodide, tmp_path):
    notebook = solved(nbformat.read(LAB, as_version=4))
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    shown = in_pyodide([cell.source for cell in cells], tmp_path)
    for cell, outputs in zip(cells, shown, strict=True):
        if "check" in cell.metadata.get("tags", []):
            assert "correct on all" in "".join(texts(outputs).values()), cell.source
        else:
            assert texts(outputs) == texts(stored(cell)), cell.source
