"""The stored lab. nbval runs it blank; tests/browser and tests/optional work and grade it."""

import re
from itertools import permutations

import nbformat
import numpy as np
import pytest

from ehs_edu import plain, sample
from ehs_edu.classroom.editions import (
    as_homework,
    function_name,
    printed_solutions,
    tagged,
    without_solutions,
)
from ehs_edu.images import SAMPLES
from tools.catalog import LAB


def read():
    return nbformat.read(LAB, as_version=4)


NOTEBOOK = read()
SOLUTIONS = printed_solutions(NOTEBOOK)
STUBS = {function_name(cell.source): cell.source for cell in tagged(NOTEBOOK, "exercise")}
CHECKS = dict(zip(STUBS, [cell.source for cell in tagged(NOTEBOOK, "check")], strict=True))
TEXT = "\n".join(cell.source for cell in NOTEBOOK.cells if cell.cell_type == "markdown")
SKIPS = {name: line for line, name in re.findall(r"To skip this step.*?`((\w+) = .*?)`", TEXT)}


def worked(**instead):
    """The lab's names, with the solutions in place, but for the functions given."""
    names = {}
    first = next(cell.source for cell in NOTEBOOK.cells if cell.cell_type == "code")
    for source in [first, *(SOLUTIONS | instead).values()]:
        exec(source, names)
    return names


def verdicts(names, capsys):
    for source in CHECKS.values():
        exec(source, names)
    reports = re.split(r"^(?=\S)", capsys.readouterr().out, flags=re.M)[1:]
    return dict(zip(CHECKS, reports, strict=True))


def test_the_solutions_pass_and_are_as_short_as_promised(capsys):
    assert all("correct on all" in said for said in verdicts(worked(), capsys).values())
    for name, solution in SOLUTIONS.items():
        first, *body = solution.splitlines()
        assert first == STUBS[name].splitlines()[0] and len(body) <= 5


@pytest.mark.parametrize("name", SKIPS)
def test_a_skipped_step_costs_its_own_point_and_no_other(name, capsys):
    said = verdicts(worked(**{name: SKIPS[name]}), capsys)
    assert "did the work" in said.pop(name)
    assert all("correct on all" in report for report in said.values())
    assert set(STUBS) - set(SKIPS) == {"stretch"}


@pytest.mark.parametrize(
    ("name", "right", "wrong", "complaint"),
    [
        ("histogram", ", minlength=256", "", "shape (256,), but has shape (4,)"),
        ("histogram", "np.bincount(z.ravel(), minlength=256)", "plain.histogram(z.T)", "the work"),
        ("stretch", "z.astype(float)", "z", "should be 170, but is 85"),
        ("stretch", "np.round(y)", "y", "should be"),
        ("stretch", "np.clip(np.round(y), 0, 255)", "np.round(y)", "should be 0, but is -255"),
        ("equalization_map", "(len(h) - 1)", "255", "expected: [1, 4, 6, 7, 7, 7, 7, 7]"),
        ("equalization_map", "np.round", "", "entry [0] should be 1, but is 0"),
        ("specification_map", "b - a[k]", "a - b[k]", "expected: [2, 4, 5, 6, 6, 6, 6, 6]"),
        ("specification_map", "astype(int)", "astype(np.uint8)", "h = [0, 0, 1, 2,"),
        ("specify", "y[order] = np.repeat", "y[np.argsort(order)] = np.repeat", "should be"),
        ("specify", ', kind="stable"', "", "should be"),
        ("specify", "z.ravel()", "z.astype(int).ravel()", "z = [[0.25,"),
        ("neighbor_sum", ".astype(int)", "", "should be"),
        ("neighbor_sum", ', mode="edge"', "", "entry [0, 0] should be 3, but is 1"),
        ("invert", "[::-1, ::-1]", "", "expected: [[1, 0, 1, 2, 3], [1, 1, 3, 2, 1]]"),
        ("invert", "[::-1, ::-1]", "[::-1]", "expected: [[1, 0, 1, 2, 3, 1, 1, 3, 2, 1]]"),
        ("invert", "h)[::-1, ::-1]", "h)", "should be"),
    ],
)
def test_a_usual_mistake_is_caught(name, right, wrong, complaint, capsys):
    exec(CHECKS[name], worked(**{name: SOLUTIONS[name].replace(right, wrong)}))
    assert complaint in capsys.readouterr().out


def test_the_worked_examples_come_out():
    lab = worked()
    z, h, g = lab["tiny"], lab["tiny_h"], lab["tiny_g"]
    y, order = plain.specify(z, g), np.argsort(z.ravel(), kind="stable")
    numbers = " " + " ".join(re.findall(r"\d+", TEXT)) + " "
    maps = [plain.equalization_map(h), plain.equalization_map(g), plain.specification_map(h, g)]
    beside = [
        np.hstack([z, np.arange(10).reshape(2, 5), y]),
        np.hstack([z, plain.local_means(z)[0]]),
    ]
    line = [order, z.flat[order], y.flat[order]]
    for rows in [*maps, *beside, line]:
        assert f" {' '.join(map(str, np.ravel(rows)))} " in numbers
    assert np.array_equal(h, plain.histogram(z)[:8]) and np.array_equal(plain.invert(y, h), z)
    assert plain.specify(y, h).flat[[3, 5, 6, 9]].tolist() == [1, 1, 1, 2]


def test_the_best_arrangements_differ_only_among_equal_pixels():
    lab = worked()
    z, y = lab["tiny"].ravel(), plain.specify(lab["tiny"], lab["tiny_g"]).ravel()
    shares = np.prod([len(set(permutations(y[z == k]))) for k in range(4)])
    printed = "".join(out.get("text", "") for c in NOTEBOOK.cells for out in c.get("outputs", []))
    assert f"\n{shares} of them share the least" in printed and f"The {shares} best" in TEXT
    assert f"changes from {np.sum((y - z) ** 2)} to" in printed


@pytest.mark.parametrize("name", SAMPLES)
def test_what_is_said_of_any_photograph(name):
    lab, z = worked(), sample(name)[::2, ::2]

    def equalize(z):
        return lab["equalization_map"](lab["histogram"](z))[z]

    assert np.array_equal(equalize(equalize(z)), equalize(z))
    h, g = plain.histogram(z), lab["targets"].counts(np.ones(256), z.size)
    y = lab["specify"](z, g)
    assert np.sum(lab["invert"](y, h) != z) < np.sum(lab["specify"](y, h) != z)
    smooth = lab["specify"](z + lab["neighbor_sum"](z) / 1024, g)
    assert np.array_equal(smooth, plain.specify(z, g, plain.local_means(z)[:1]))


def test_with_few_levels_neither_direction_guesses_well():
    lab = worked()
    z, h = lab["cat"], lab["cat_h"]
    y = plain.specify(z, lab["targets"].counts(np.ones(4), z.size))
    assert min(np.mean(back(y, h) != z) for back in (lab["invert"], lab["specify"])) > 0.9


def test_the_stored_pictures_are_those_of_finished_code():
    pictures = [cell for cell in NOTEBOOK.cells if "sliders(" in cell.source]
    assert len(pictures) == 9
    for (output,) in (cell.outputs for cell in pictures):
        ((form, about),) = output.metadata.items()
        assert form in output.data and len(about.alt) > 40
        assert re.match("Levels: |<IPython", output.data["text/plain"])


def test_no_edition_for_students_holds_an_answer():
    text = "\n".join(cell.source for cell in without_solutions(read()).cells)
    assert "A model" not in text and "```python" not in text and text.count("Hint") == 7


def test_homework_is_worth_what_the_rubric_says():
    roles = [cell.metadata.get("nbgrader", {}) for cell in as_homework(read()).cells]
    rubric = [int(points) for points in re.findall(r"^\| [A-Z].* \| (\d) \| [A-Z]", TEXT, re.M)]
    assert sum(role.get("points", 0) for role in roles) == sum(rubric) == 13
