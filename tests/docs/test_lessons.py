"""What every stored notebook must be like."""

import json
import re

import nbformat
import pytest

from ehs_edu.classroom.editions import function_name, tagged
from ehs_edu.explore.kit.predicting import questions
from tools.catalog import ROOT, explorers, lessons

every_lesson = pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


@every_lesson
def test_pictures_show_without_a_kernel_and_have_alt_text(path):
    notebook = read(path)
    outputs = [(cell, output) for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = [(cell, out) for cell, out in outputs if "image/png" in out.get("data", {})]
    folded = [out.data["text/html"] for _, out in outputs if "text/html" in out.get("data", {})]
    assert (pictures or folded) and "widgets" not in notebook.metadata
    for html in folded:
        assert re.search(r'<details>.*<img alt="[^"]{40,}" src="data:image/png.*</details>$', html)
    for cell, output in pictures:
        assert set(output.data) == {"image/png", "text/plain"}
        assert cell.metadata.mystnb.image.alt == output.metadata["image/png"].alt
        assert len(cell.metadata.mystnb.image.alt) > 40
    assert not [out for _, out in outputs if out.get("name") == "stderr" or "ename" in out]


@every_lesson
def test_exercises_are_checked_and_answers_folded(path):
    notebook = read(path)
    stubs = tagged(notebook, "exercise")
    assert len(stubs) >= 2 or path.name.startswith(("00", "14"))
    for stub in stubs:
        check, hint, solution = notebook.cells[notebook.cells.index(stub) + 1 :][:3]
        assert stub.source.endswith("\n    raise NotImplementedError")
        assert check.source == f"check({function_name(stub.source)})"
        assert [c.metadata.tags for c in (check, hint, solution)] == [
            ["check"],
            ["hint"],
            ["solution"],
        ]
    for cell in [
        *tagged(notebook, "hint"),
        *tagged(notebook, "solution"),
        *tagged(notebook, "answer"),
    ]:
        assert cell.source.startswith("<details>") and cell.source.endswith("</details>")


@every_lesson
def test_links_lead_somewhere(path):
    text = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")
    links = re.findall(r"\]\((\d\d_\w+\.ipynb)\)", text)
    assert links and all((path.parent / link).exists() for link in links)


def all_code():
    """Of today's lessons, and of the released ones, which learners' copies still run."""
    released = [json.loads(p.read_text("utf-8")) for p in (ROOT / "tests/released").glob("*.json")]
    cells = [cell for record in released for lesson in record.values() for cell in lesson]
    return "\n".join(cells + [cell.source for path in lessons() for cell in read(path).cells])


@every_lesson
def test_each_prediction_was_asked_over_its_photograph(path):
    for cell in read(path).cells:
        if cell.cell_type == "code" and ").predict(" in cell.source:
            assert "<b>Predict.</b>" in cell.outputs[-1].data["text/html"]


def test_every_explorer_is_in_a_lesson():
    code = all_code()
    assert [name for name in explorers() if f"explore.{name.split('.')[1]}(" not in code] == []


def test_every_question_is_asked_and_has_one_right_choice():
    assert set(re.findall(r'\)\.predict\(\s*"(\w+)"', all_code())) == set(questions())
    for name, question in questions().items():
        assert 2 <= len(question.choices) <= 4, name
        assert sum(reply.startswith("Yes") for reply in question.choices.values()) == 1, name
