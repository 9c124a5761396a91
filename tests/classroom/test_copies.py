import re

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from ehs_edu._shipped import NOTEBOOKS
from ehs_edu.classroom import copies
from ehs_edu.classroom.editions import function_name, printed_solutions, tagged
from ehs_edu.cli import main

TEACHING = sorted(NOTEBOOKS.glob("teaching/*.ipynb"))
COURSE = sorted(NOTEBOOKS.glob("*.ipynb")) + [path for path in TEACHING if path.stem != "lecture"]


def copy(folder, *options):
    return main(["copy", str(folder), *options])


def read(path):
    return nbformat.read(path, as_version=4)


def unlinked(cells):
    """The cells, with only the text of each link to a notebook."""
    link = re.compile(r"\[([^\]]+)\]\([./\w]+\.ipynb[^)]*\)")
    return [{**cell, "source": link.sub(r"\1", cell.source)} for cell in cells]


def test_a_full_copy_is_the_course_and_its_links_lead_somewhere(tmp_path):
    folder = tmp_path / "new" / "folder"
    assert copy(folder) == 0
    assert sorted(path.name for path in folder.iterdir()) == [path.name for path in COURSE]
    for path in COURSE:
        cells = read(folder / path.name).cells
        assert unlinked(cells) == unlinked(read(path).cells)
        links = re.findall(r"\]\(([./\w]+\.ipynb)", "".join(cell.source for cell in cells))
        assert all((folder / link).exists() for link in links)


def test_a_learners_file_is_never_overwritten(tmp_path, capsys):
    mine = tmp_path / "01_point_transforms.ipynb"
    mine.write_text("my work")
    assert copy(tmp_path, "--lessons", "1", "2") == 0
    assert "left as they were: 01_point_transforms.ipynb" in capsys.readouterr().out
    assert copy(tmp_path, "--lessons", "1", "--no-solutions") == 1
    assert "may hold solutions" in capsys.readouterr().err
    assert mine.read_text() == "my work" and (tmp_path / "02_strict_ordering.ipynb").exists()


def test_a_student_copy_lacks_the_solutions_and_nothing_else(tmp_path):
    copy(tmp_path, "--no-solutions")
    for path in COURSE:
        full, student = read(path), read(tmp_path / path.name)
        kept = [cell for cell in full.cells if cell not in tagged(full, "solution")]
        assert unlinked(student.cells) == unlinked(kept)
        text = "\n".join(cell.source for cell in student.cells)
        assert "<summary>Solution" not in text
        assert not any(code in text for code in printed_solutions(full).values())


@pytest.mark.parametrize(
    ("options", "texts"),
    [
        ([], ["[a](lab.ipynb) b", "[c](01_one.ipynb#Proof)"]),
        (["--lab"], ["c"]),
        (["--lessons", "1"], ["a b"]),
        (["--lab", "--lecture"], ["c", "[d](lab.ipynb)"]),
        (["--lessons", "1", "--lecture"], ["a [b](lecture.ipynb)", "d"]),
    ],
)
def test_the_chosen_notebooks_link_only_to_each_other(tmp_path, monkeypatch, options, texts):
    course = {
        "01_one": "[a](teaching/lab.ipynb) [b](teaching/lecture.ipynb)",
        "teaching/lab": "[c](../01_one.ipynb#Proof)",
        "teaching/lecture": "[d](lab.ipynb)",
    }
    (tmp_path / "teaching").mkdir()
    for name, text in course.items():
        nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), tmp_path / f"{name}.ipynb")
    monkeypatch.setattr(copies, "NOTEBOOKS", tmp_path)
    assert copy(tmp_path / "copy", *options) == 0
    assert [read(path).cells[0].source for path in sorted(tmp_path.glob("copy/*"))] == texts


def test_homework_marks_each_solution_and_grades_its_check(tmp_path):
    copy(tmp_path, "--nbgrader", "--lessons", "1")
    notebook = read(tmp_path / COURSE[1].name)
    stub = tagged(notebook, "exercise")[0].source
    body = printed_solutions(read(COURSE[1]))[function_name(stub)].partition("\n")[2]
    assert stub.endswith(f"### BEGIN SOLUTION\n{body}    ### END SOLUTION")
    assert tagged(notebook, "check")[0].metadata.nbgrader.points == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["new", "--lessons", "99"], "no lesson 99"),
        (["file"], "is a file"),
        (["new", "--colab", ""], "is empty"),
    ],
)
def test_a_mistake_gets_one_sentence(tmp_path, monkeypatch, capsys, options, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    assert copy(*options) == 1
    assert cause in capsys.readouterr().err and not (tmp_path / "new").exists()


@pytest.mark.parametrize("edition", [[], ["--no-solutions"], ["--nbgrader"]])
@pytest.mark.parametrize("path", TEACHING, ids=lambda path: path.stem)
def test_the_lab_or_lecture_alone_is_copied_and_updated(tmp_path, monkeypatch, path, edition):
    assert copy(tmp_path / "class", f"--{path.stem}", *edition) == 0
    (copied,) = (tmp_path / "class").iterdir()
    shipped, before = read(path), read(copied)
    assert copied.name == path.name and shipped.metadata.items() < before.metadata.items()
    if edition:
        assert not tagged(before, "solution")
    else:
        assert unlinked(before.cells) == unlinked(shipped.cells)

    shipped.cells.append(new_markdown_cell("A correction."))
    (tmp_path / "teaching").mkdir()
    nbformat.write(shipped, tmp_path / "teaching" / path.name)
    monkeypatch.setattr(copies, "NOTEBOOKS", tmp_path)
    assert copy(tmp_path / "class", "--update") == 0
    assert list(copied.parent.iterdir()) == [copied]
    assert read(copied).cells == [*before.cells, shipped.cells[-1]]
