"""The archives beside this file hold copies that each release made, with their outputs cleared.

``first_release`` is commit 3aab9d9, which wrote no stamps, and ``second_release`` is 56da5c0.
"""

import os
import shutil
import tarfile
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from ehs_edu.classroom import copies
from ehs_edu.classroom.editions import tagged
from ehs_edu.cli import main

ONE, TWO = "01_point_transforms.ipynb", "02_strict_ordering.ipynb"
OPTIONS = {
    "full": [],
    "student": ["--no-solutions"],
    "homework": ["--nbgrader"],
    "student-0-1-2": ["--no-solutions", "--lessons", "0", "1", "2"],
    "full-1-3": ["--lessons", "1", "3"],
    "homework-2": ["--nbgrader", "--lessons", "2"],
    "student-12": ["--no-solutions", "--lessons", "12"],
}


def read(path):
    return nbformat.read(path, as_version=4)


def cells(folder):
    return {
        path.name: [(cell.source, cell.metadata.get("nbgrader")) for cell in read(path).cells]
        for path in folder.glob("*.ipynb")
    }


def stored(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def change(path, how):
    notebook = read(path)
    how(notebook)
    nbformat.write(notebook, path)


def solve(notebook):
    tagged(notebook, "exercise")[0].source += "\n    return 1"


def run_and_save(notebook):
    notebook.metadata.language_info.version = "3.13.1"
    notebook.metadata.widgets = {"state": {}}
    for cell in notebook.cells:
        cell.metadata.update(editable=True, slideshow={"slide_type": ""}, scrolled=True)
        cell.metadata.setdefault("tags", [])
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [new_output("stream", text="ran")], 99
    notebook.cells.append(new_code_cell(""))


def update(folder):
    return main(["copy", str(folder), "--update"])


@pytest.fixture
def fresh(tmp_path):
    def make(kind):
        main(["copy", str(tmp_path / "fresh"), *OPTIONS[kind]])
        return cells(tmp_path / "fresh")

    return make


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    """Two short courses. The later has a correction in every lesson, one lesson more and a lab."""
    earlier, later = tmp_path_factory.mktemp("earlier"), tmp_path_factory.mktemp("later")
    for lesson in copies.NOTEBOOKS.glob("*.ipynb"):
        notebook = read(lesson)
        tags = [cell.metadata.get("tags", []) for cell in notebook.cells]
        stub = next((i for i, names in enumerate(tags) if "exercise" in names), len(tags))
        end = next((i + 1 for i in range(stub, len(tags)) if "solution" in tags[i]), 3)
        notebook.cells = notebook.cells[:end]
        for cell in notebook.cells:
            cell.get("outputs", []).clear()
        nbformat.write(notebook, earlier / lesson.name)
        notebook.cells[0].source += "\n\nA correction."
        nbformat.write(notebook, later / lesson.name)
    (later / "teaching").mkdir()
    for name in ("99_new.ipynb", "teaching/lab.ipynb", "teaching/lecture.ipynb"):
        shutil.copy(later / ONE, later / name)
    return earlier, later


@pytest.fixture(params=["first_release", "second_release", "today"])
def old(request, releases, tmp_path, monkeypatch):
    """Makes a copy, and then installs the later course."""
    folder = tmp_path / "ehs-course"

    def make(kind):
        if request.param == "today":
            monkeypatch.setattr(copies, "NOTEBOOKS", releases[0])
            main(["copy", str(folder), *OPTIONS[kind]])
        else:
            folder.mkdir()
            with tarfile.open(Path(__file__).with_name(f"{request.param}.tar.xz")) as archive:
                for file in archive:
                    if file.name.startswith(f"{kind}/"):
                        (folder / Path(file.name).name).write_bytes(
                            archive.extractfile(file).read()
                        )
        monkeypatch.setattr(copies, "NOTEBOOKS", releases[1])
        return folder

    return make


@pytest.mark.parametrize("kind", OPTIONS)
def test_a_copy_that_was_only_run_becomes_a_fresh_one_of_its_kind(old, fresh, kind, capsys):
    folder = old(kind)
    for path in folder.iterdir():
        change(path, run_and_save)
    assert update(folder) == 0 and cells(folder) == fresh(kind)
    for name in ("99_new.ipynb", "lab.ipynb"):
        assert (folder / name).exists() == ("--lessons" not in OPTIONS[kind])

    change(min(folder.iterdir()), run_and_save)
    before, _ = stored(folder), capsys.readouterr()
    assert update(folder) == 0 and stored(folder) == before
    assert capsys.readouterr().out == "The copy is up to date.\n"


EDITS = {
    "answer": solve,
    "new cell": lambda notebook: notebook.cells.append(new_code_cell("# a note")),
    "deleted cell": lambda notebook: notebook.cells.pop(4),
    "moved cell": lambda notebook: notebook.cells.insert(2, notebook.cells.pop(3)),
    "tag": lambda notebook: notebook.cells[0].metadata.update(tags=["mine"]),
    "slide": lambda notebook: notebook.cells[0].metadata.update(slideshow={"slide_type": "slide"}),
    "points": lambda notebook: tagged(notebook, "check")[0].metadata.nbgrader.update(points=5),
    "link": lambda notebook: notebook.cells[0].update(
        source=notebook.cells[0].source.replace("Strict", "[Strict](03_optimality.ipynb)")
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_lesson_stays_and_the_advice_works(old, fresh, edit, capsys):
    folder = old("homework-2")
    original = read(folder / TWO)
    change(folder / TWO, EDITS[edit])
    mine = (folder / TWO).read_bytes()
    assert read(folder / TWO) != original
    assert update(folder) == 0 and stored(folder) == {TWO: mine}
    said = capsys.readouterr().out
    assert f"edited, so left as they are: {TWO}" in said and f"my_{TWO}" in said

    (folder / TWO).rename(folder / f"my_{TWO}")
    update(folder)
    assert (folder / f"my_{TWO}").read_bytes() == mine
    (folder / f"my_{TWO}").unlink()
    assert cells(folder) == fresh("homework-2")


def test_an_edited_lesson_that_is_not_outdated_goes_unmentioned(tmp_path, capsys):
    main(["copy", str(tmp_path), "--lessons", "1"])
    change(tmp_path / ONE, solve)
    assert update(tmp_path) == 0 and ONE not in capsys.readouterr().out


def test_deleted_lessons_come_back(old, fresh):
    folder = old("student")
    for path in folder.iterdir():
        if path.name != TWO:
            path.unlink()
    assert update(folder) == 0 and cells(folder) == fresh("student")


@pytest.mark.parametrize("step", range(6))
def test_an_interrupted_update_loses_nothing_and_can_be_finished(old, fresh, monkeypatch, step):
    folder = old("student-0-1-2")
    before, after, calls = cells(folder), fresh("student-0-1-2"), iter(range(6))

    def interrupting(function):
        def call(*arguments):
            if next(calls) == step:
                raise KeyboardInterrupt
            return function(*arguments)

        return call

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", interrupting(os.fsync))
        patch.setattr(Path, "replace", interrupting(Path.replace))
        assert update(folder) == 130
    assert set(stored(folder)) == set(before)
    assert all(now in (before[name], after[name]) for name, now in cells(folder).items())
    assert update(folder) == 0 and cells(folder) == after


def test_a_save_during_the_update_wins(old, monkeypatch, capsys):
    folder = old("homework-2")
    monkeypatch.setattr(os, "fsync", lambda _: (folder / TWO).write_text("just saved"))
    assert update(folder) == 1 and stored(folder) == {TWO: b"just saved"}
    assert "another program" in capsys.readouterr().err


@pytest.mark.parametrize("content", [b"", b'{"cells": [', b"[]", b"\xff\xfe", b'{"nbformat": 4}'])
def test_a_damaged_lesson_is_named_and_the_others_are_updated(old, content, capsys):
    folder = old("student-0-1-2")
    (folder / ONE).write_bytes(content)
    assert update(folder) == 0 and (folder / ONE).read_bytes() == content
    assert f"unreadable, read-only or links: {ONE}" in capsys.readouterr().out
    assert "A correction." in read(folder / TWO).cells[0].source


def test_a_linked_lesson_stays_a_link(old, tmp_path, capsys):
    folder = old("homework-2")
    (folder / TWO).symlink_to((folder / TWO).rename(tmp_path / "shared.ipynb"))
    assert update(folder) == 0 and (folder / TWO).is_symlink()
    assert f"links: {TWO}" in capsys.readouterr().out


def test_the_start_updates_and_opens_the_first_lesson_of_the_copy(old, fresh, monkeypatch):
    folder, started = old("full-1-3"), []
    monkeypatch.chdir(folder.parent)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", started.extend)
    assert main([]) == 0 and cells(folder) == fresh("full-1-3")
    assert f"--LabApp.default_url=/lab/tree/{ONE}" in started


def test_a_failed_update_does_not_stop_the_start(old, monkeypatch, capsys):
    def full_disk(_):
        raise OSError("No space left on device")

    folder, started = old("full-1-3"), []
    before = stored(folder)
    monkeypatch.chdir(folder)
    monkeypatch.setattr(os, "fsync", full_disk)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", started.extend)
    assert main([]) == 0 and started and stored(folder) == before
    assert "No space left" in capsys.readouterr().err


def test_plain_copy_updates_nothing(old):
    folder = old("full-1-3")
    before = stored(folder)
    assert main(["copy", str(folder), *OPTIONS["full-1-3"]]) == 0 and stored(folder) == before


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ([], "no readable copy"),
        (["--lessons", "1"], "alone"),
        (["--lab"], "alone"),
        (["--colab", "x"], "alone"),
    ],
)
def test_a_mistake_writes_nothing(tmp_path, capsys, more, cause):
    assert main(["copy", str(tmp_path / "typo"), "--update", *more]) == 1
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_assignment_stays_the_version_that_will_be_graded(old):
    def hand_out(notebook):
        tagged(notebook, "check")[0].metadata.nbgrader.checksum = "as nbgrader adds it"

    folder = old("homework-2")
    change(folder / TWO, hand_out)
    before = stored(folder)
    assert update(folder) == 0 and stored(folder) == before


@pytest.mark.parametrize("alone", ["--lecture", "--lab"])
def test_the_start_adds_the_course_to_a_folder_without_lessons(
    releases, fresh, tmp_path, monkeypatch, alone
):
    monkeypatch.setattr(copies, "NOTEBOOKS", releases[1])
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", lambda _: None)
    monkeypatch.chdir(tmp_path)
    main(["copy", "ehs-course", alone, "--no-solutions"])
    before = cells(tmp_path / "ehs-course")
    assert main([]) == 0 and cells(tmp_path / "ehs-course") == fresh("student") | before


def test_a_colab_copy_stays_one(releases, tmp_path, monkeypatch):
    options = ["--no-solutions", "--colab", "ehs.whl"]
    monkeypatch.setattr(copies, "NOTEBOOKS", releases[0])
    main(["copy", str(tmp_path / "old"), *options])
    monkeypatch.setattr(copies, "NOTEBOOKS", releases[1])
    main(["copy", str(tmp_path / "new"), *options])
    assert update(tmp_path / "old") == 0 and cells(tmp_path / "old") == cells(tmp_path / "new")
    assert "'ehs.whl'" in read(tmp_path / "old" / "lab.ipynb").cells[0].source


def test_an_update_names_the_exercises_that_it_changed(tmp_path, monkeypatch, capsys):
    def publish(prose, paper, **exercises):
        cells = [new_markdown_cell(f"### Exercise (on paper)\n\n{paper}")]
        for name, (statement, arguments) in exercises.items():
            cells.append(new_markdown_cell(f"{prose}\n\n### Exercise\n\n{statement}"))
            cells.append(new_code_cell(f"def {name}({arguments}): ...", metadata=stub))
        nbformat.write(new_notebook(cells=cells), tmp_path / ONE)

    stub, usual = {"tags": ["exercise"]}, ("Do it.", "z")
    monkeypatch.setattr(copies, "NOTEBOOKS", tmp_path)
    publish("Old", "1 + 1", same=usual, reworded=usual, longer=usual, gone=usual)
    main(["copy", str(tmp_path / "copy")])
    later = {"same": usual, "reworded": ("Undo it.", "z"), "longer": ("Do it.", "z, g")}
    publish("New", "1 + 2", **later, new=usual)
    assert update(tmp_path / "copy") == 0
    assert capsys.readouterr().out.splitlines()[-1] == (
        f'Exercises in {ONE}: added new; changed "Exercise (on paper)", reworded, longer; '
        "removed gone"
    )
    publish("Newer", "1 + 2", **later, new=usual)
    assert update(tmp_path / "copy") == 0
    assert capsys.readouterr().out == f"Updated, as you had not edited them: {ONE}\n"


@pytest.mark.skipif(not copies.is_root(), reason="only root can give files away")
def test_after_an_update_by_root_the_student_owns_every_file(old):
    folder = old("student")
    for path in [folder, *folder.iterdir()]:
        os.chown(path, 1234, 5678)
    assert update(folder) == 0 and (folder / "lab.ipynb").exists()
    assert "A correction." in read(folder / TWO).cells[0].source
    assert {(path.stat().st_uid, path.stat().st_gid) for path in folder.iterdir()} == {(1234, 5678)}
