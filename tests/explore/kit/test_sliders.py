"""A teacher's own explorer, and a teacher's own question."""

from html.parser import HTMLParser

import numpy as np
import pytest

from ehs_edu import plain, sample
from ehs_edu.explore import point_transforms, sliders
from ehs_edu.explore.kit.drawn_target import BLANK, EMPTY
from ehs_edu.explore.kit.predicting import SKIP, Question

Z = sample("cat")[::6, ::6]


def result(explorer):
    return explorer.shown.rows[0][1].pixels


def test_each_kind_of_control_reaches_the_function():
    seen = {}

    def record(z, count, gain=2.0, size=5, **others):
        seen.update(others, count=count, gain=gain, size=size)
        return z

    ranges = {"count": (0, np.uint8(10)), "gain": (0.5, 3.0), "size": [3, 5, 7], "flip": True}
    explorer = sliders(record, Z, **ranges, photo={"mean": np.mean, "max": np.max})
    assert seen == {"count": 5, "gain": 2.0, "size": 5, "flip": True, "photo": np.mean}
    explorer.set(count=7, gain=0.6, size="3", flip=False, photo="max")
    assert seen == {"count": 7, "gain": 0.6, "size": 3, "flip": False, "photo": np.max}
    assert type(seen["count"]) is int and len(explorer.controls["gain"].stops()) == 26


def test_the_readout_measures_the_result():
    explorer = sliders(lambda z: np.maximum(z, 4), [[0, 2, 4, 200]])
    assert result(explorer).tolist() == [[4, 4, 4, 200]]
    assert explorer.shown.readout == (
        "Levels: 4 before, 2 after. Pixels changed: 50.0%. Mean squared change: 5.00."
    )


@pytest.mark.parametrize(
    ("function", "pixels", "note"),
    [
        (lambda z: z * 2.0 - 10, [[0, 190, 255]], "clipped"),
        (lambda z: z / 200, [[0, 128, 255]], "0 to 1"),
        (lambda z: z > 50, [[0, 255, 255]], "0 to 1"),
        (lambda z: z.tolist(), [[0, 100, 200]], "changed: 0.0%"),
        (lambda z: z.T, [[0], [100], [200]], "shape has changed from (1, 3) to (3, 1)"),
        (lambda z: np.dstack([z, z, 0 * z])[:, 1:2], [[[100, 100, 0]]], "shape has changed"),
        (np.invert, [[255, 155, 55]], "changed: 100.0%"),
    ],
)
def test_every_form_of_image_is_shown(function, pixels, note):
    explorer = sliders(function, [[0, 100, 200]])
    assert result(explorer).tolist() == pixels and note in explorer.shown.readout


def blank(z):
    raise NotImplementedError


def overwrite(z):
    z[0] = 7
    return z


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (blank, "Waiting for blank."),
        (overwrite, "changed its input"),
        (lambda z: z[999], "IndexError in <lambda>: index 999"),
        (lambda z: None, "return statement missing"),
        (lambda z: "dark", f"should be an array of numbers of shape {Z.shape}"),
        (lambda z: z.ravel(), f"but has shape ({Z.size},)"),
        (lambda z: z[:0], "but has shape (0,"),
        (lambda z: z * np.nan, "NaN"),
    ],
)
@pytest.mark.parametrize("at_first", [True, False])
def test_a_fault_is_a_message_and_the_controls_go_on(faulty, message, at_first):
    explorer = sliders(lambda z, fail: faulty(z) if fail else 255 - z, Z, fail=at_first)
    explorer.set(fail=True)
    assert message in explorer.shown.readout and explorer.snapshot()
    explorer.set(fail=False)
    assert np.array_equal(result(explorer), 255 - Z)


def test_the_function_follows_the_pen():
    explorer = sliders(plain.specify, Z, g="bell")
    explorer.set(target=BLANK)
    assert explorer.shown.readout == EMPTY
    pad = explorer.shown.rows[1][1].pointing
    explorer.set(**pad.act([np.array([[51.0, 0.5], [58.0, 0.5]])]))
    assert np.bincount(result(explorer).ravel())[50:].tolist() == [Z.size // 10] * 10
    assert explorer.shown.readout.endswith("above the target: 0.")


def test_a_function_cannot_spoil_its_target():
    def spoil(z, g):
        g[:] = plain.histogram(z)
        return z

    assert "target: 3." in sliders(spoil, [[0, 0, 0]], g=np.arange(256) == 9).shown.readout


@pytest.mark.parametrize(
    ("ranges", "message"),
    [
        ({"a": 3}, "Give a a range"),
        ({"a": []}, "Give a a range"),
        ({"a": ("x", "y")}, "range of a"),
        ({"a": (5, 5)}, "must rise"),
        ({"a": (0, 5, 0)}, "must rise"),
        ({"a": (0, np.inf)}, "must rise"),
        ({"g": "bel"}, "Choose from 'uniform'"),
        ({"g": np.ones(8)}, "256 weights"),
        ({"g": -np.ones(256)}, "negative"),
        ({"g": "bell", "other": "bell"}, "one target"),
    ],
)
def test_a_bad_range_is_told_why(ranges, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sliders(lambda z, **_: z, Z, **ranges)


def test_a_result_in_place_of_the_function_is_told_why():
    with pytest.raises(TypeError, match="without calling it"):
        sliders(255 - Z)


@pytest.mark.parametrize(
    ("choices", "answer", "replies"),
    [
        ([1, 2], 2, ["The answer is: 2.", "Yes.", "The answer is: 2."]),
        (["Yes", "No"], "No", ["The answer is: No.", "Yes.", "The answer is: No."]),
        (["a", "b"], None, ["See for yourself."] * 3),
        ({"a": "Yesterday.", "b": "Yes!"}, None, ["Yesterday.", "Yes!", "The answer is: b."]),
        ({"a": "Oui.", "b": "Non."}, "a", ["Oui.", "Non.", "The answer is: a."]),
    ],
)
def test_each_button_has_its_reply(choices, answer, replies):
    question = Question.of("Which?", choices, answer)
    assert [question.reply(str(choice)) for choice in [*choices, SKIP]] == replies


@pytest.mark.parametrize(
    ("question", "choices", "answer", "message"),
    [
        (" ", ["a", "b"], "a", "question as text"),
        (["a", "b"], "Which?", "a", "question as text"),
        *(
            ("Which?", choices, "a", "two or more different")
            for choices in ("ab", None, ["a"], ["a", "a"], ["a", ""], ["a", SKIP])
        ),
        ("Which?", ["a", "b"], "A", "Unknown answer 'A'"),
        ("Which?", {"a": "Yes", "b": "No"}, 0, "Unknown answer"),
    ],
)
def test_a_bad_question_is_told_why(question, choices, answer, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sliders(np.flipud, Z).ask(question, choices, answer=answer)


def test_a_teachers_text_stays_text_without_a_kernel():
    text, pieces = "<i>$5 or $6</i> & more", []
    explorer = sliders(np.flipud, Z).ask(text, {text: text, "b": "Yes"})
    parser = HTMLParser()
    parser.handle_data = pieces.append
    parser.feed(explorer._repr_mimebundle_()[0]["text/html"])
    assert "".join(pieces).count(text) == 3
    assert max(piece.count("$") for piece in pieces) == 1, "Jupyter would typeset a pair"


def test_a_lessons_question_is_not_asked_about_ones_own_photograph():
    def is_covered(*image):
        explorer = point_transforms.equalized_photo(*image).predict("levels_in_use")
        return "text/html" in explorer._repr_mimebundle_()[0]

    assert is_covered() and not is_covered(Z) and not is_covered("cat")
