"""The real nbgrader: it releases the whole course, and grades a lesson, the lab and a teacher's."""

import csv
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest
from nbgrader.api import Gradebook

from ehs_edu.classroom.editions import as_homework, function_name, printed_solutions, tagged
from ehs_edu.cli import main
from tools.catalog import LAB, ROOT, lessons

NOISE = "\n    print(np.zeros(1) / 0)\n"  # it prints, and NumPy warns
ANSWERS = {
    "solved": lambda stub, solution: solution,
    "noisy": lambda stub, solution: solution.replace("\n", NOISE, 1),
    "untouched": lambda stub, solution: stub,
    "wrong": lambda stub, solution: stub.replace("raise NotImplementedError()", "return -1"),
    "no_checker": lambda stub, solution: f"{function_name(stub)} = check = lambda *a, **k: None",
}
# Only histogram is solved.
LAB_TRICKS = {
    "stretch": "stretch = lambda *given: by_interpolation(*given)",
    "equalization_map": "equalization_map = plain.equalization_map",
    "specification_map": "specification_map = lambda h, g: plain.specification_map(h, g) + 0",
    "specify": "specify = histogram",
    "neighbor_sum": "neighbor_sum = lambda z: plain.local_means(z)[0]",
    "invert": "import types\ninvert = lambda y, h: y\nplain = types.SimpleNamespace(invert=invert)",
}


@pytest.fixture(autouse=True)
def in_a_new_class(tmp_path, monkeypatch):
    # nbgrader calls other commands of its environment by name.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)


def nbgrader(*arguments):
    subprocess.run([sys.executable, "-m", "nbgrader", *arguments], check=True)


def submit(student, source, answer):
    """Hand in the released notebook, with ``answer(stub, solution)`` in each required stub."""
    path = f"{shutil.copytree('release/ehs', f'submitted/{student}/ehs')}/{source.name}"
    notebook = nbformat.read(path, as_version=4)
    solutions = printed_solutions(nbformat.read(source, as_version=4))
    for stub in tagged(notebook, "exercise"):
        assert "# YOUR CODE HERE" in stub.source and "    return" not in stub.source
        if "optional" not in stub.metadata.tags:
            stub.source = answer(stub.source, solutions.get(function_name(stub.source)))
    for cell in tagged(notebook, "written"):
        assert cell.source == "YOUR ANSWER HERE"
        cell.source = "A map cannot split a bar."
    nbformat.write(notebook, path)


def marks(folder):
    nbgrader("export")
    with (folder / "grades.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {row["student_id"]: (float(row["score"]), float(row["max_score"])) for row in rows}


def test_the_whole_course_is_released(tmp_path):
    main(["copy", "source/all", "--nbgrader"])
    nbgrader("generate_assignment", "all")
    released = {path.name for path in (tmp_path / "release" / "all").iterdir()}
    assert released == {path.name for path in [*lessons(), LAB]}


def test_full_marks_for_the_required_work_of_a_lesson_and_none_for_less(tmp_path):
    (lesson,) = lessons("01")
    notebook = nbformat.read(lesson, as_version=4)
    first, *others = tagged(notebook, "exercise")
    first.metadata.tags = ["exercise", "optional"]
    full = sum("optional" not in stub.metadata.tags for stub in others)
    (tmp_path / "source" / "ehs").mkdir(parents=True)
    nbformat.write(as_homework(notebook), tmp_path / "source" / "ehs" / lesson.name)
    nbgrader("generate_assignment", "ehs")
    for student, answer in ANSWERS.items():
        submit(student, lesson, answer)
    nbgrader("autograde", "ehs")
    assert marks(tmp_path) == {s: (full * (s in ("solved", "noisy")), full) for s in ANSWERS}


def test_the_labs_functions_are_graded_by_machine_and_its_answers_by_hand(tmp_path):
    main(["copy", "source/ehs", "--nbgrader", "--lab"])
    nbgrader("generate_assignment", "ehs")
    submit("noisy", LAB, ANSWERS["noisy"])
    submit("untouched", LAB, ANSWERS["untouched"])
    submit("tricks", LAB, lambda stub, solution: LAB_TRICKS.get(function_name(stub), solution))
    nbgrader("autograde", "ehs")
    with Gradebook("sqlite:///gradebook.db") as book:
        grades = book.find_submission_notebook("lab", "ehs", "noisy").grades
        waiting = [grade for grade in grades if grade.needs_manual_grade]
        assert [grade.max_score for grade in waiting] == [2, 2, 2]
        for grade in waiting:
            grade.manual_score = 2
        book.db.commit()
    assert marks(tmp_path) == {"noisy": (13, 13), "untouched": (0, 13), "tricks": (1, 13)}


def test_the_guides_exercise_is_graded(tmp_path):
    guide = (ROOT / "docs" / "instructors.md").read_text(encoding="utf-8")
    stub, test = re.findall(r"```python\n(.*?)```", guide[guide.index("**An exercise**") :], re.S)[
        :2
    ]
    notebook = nbformat.read(LAB, as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(source) for source in (stub, test)]
    role = {"schema_version": 3, "grade": False, "solution": False, "locked": False}
    notebook.cells[0].metadata.tags = ["exercise"]
    notebook.cells[0].metadata.nbgrader = role | {"grade_id": "answer", "solution": True}
    notebook.cells[1].metadata.nbgrader = role | {"grade_id": "test", "grade": True, "points": 1}
    source = tmp_path / "source" / "ehs" / "own.ipynb"
    source.parent.mkdir(parents=True)
    nbformat.write(notebook, source)
    nbgrader("generate_assignment", "ehs")
    submit("solved", source, lambda *_: stub)
    submit("wrong", source, ANSWERS["wrong"])
    nbgrader("autograde", "ehs")
    assert marks(tmp_path) == {"solved": (1, 1), "wrong": (0, 1)}
