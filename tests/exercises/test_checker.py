import sys

import numpy as np
import pytest

import ehs_edu as ehs
from ehs_edu import plain
from ehs_edu.exercises import check


def checked(function, capsys):
    function.__name__ = "apply_map"
    check(function)
    return capsys.readouterr().out


def overwrite(z, f):
    z[...] = f[z]
    return z


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda z, f: np.take(f, z).tolist(), "correct on all"),
        (lambda z, f: 1 / 0, "it raised ZeroDivisionError"),
        (lambda z: z, "it raised TypeError"),
        (lambda z, f: None, "return statement missing"),
        (overwrite, "changed its input"),
    ],
)
def test_each_outcome_has_its_message(function, message, capsys):
    assert message in checked(function, capsys)


def test_a_wrong_answer_is_shown_a_tiny_input_in_full(capsys):
    lines = checked(lambda z, f: z, capsys).splitlines()
    assert [line.split()[0] for line in lines] == ["apply_map:", "z", "f", "returned:", "problem:"]
    assert "[[" in lines[1]


def test_strict_checking_fails_an_untouched_stub():
    def apply_map(z, f):
        raise NotImplementedError

    with pytest.raises(AssertionError, match="not attempted"):
        check(apply_map, strict=True)


def test_misuse_is_told_why():
    with pytest.raises(ValueError, match="Keep the name"):
        check(checked)
    with pytest.raises(TypeError, match="without calling it"):
        check([1, 2])


def test_homework_goes_by_the_exercise_and_not_by_the_functions_name():
    def apply_map(z, f):
        return f[z]

    check(apply_map, strict=True, exercise="apply_map")
    for other in (apply_map, max):
        with pytest.raises(AssertionError, match="merged_pixels: not right yet"):
            check(other, strict=True, exercise="merged_pixels")


@pytest.mark.parametrize(
    ("exercise", "function"),
    [
        ("whole_counts", ehs.targets.counts),
        ("whole_counts", lambda w, n: ehs.targets.counts(list(w), n).tolist()),
        ("error_floor", lambda h, g: float(ehs.point.error_floor(h, g))),
        ("coupling_table", lambda h, g: ehs.theory.coupling(h, g).dense().copy()),
        ("neighbor_sum", lambda z: ehs.orderings.local_means(z)[0]),
        ("stable_inverse", lambda y, h: ehs.invert(y, h, ordering="raster")),
        ("stable_inverse", plain.invert),
        ("coupling_table", lambda h, g: plain.coupling(h, g)),
    ],
)
def test_the_packages_own_function_earns_nothing(exercise, function):
    with pytest.raises(AssertionError, match="the package did the work"):
        check(function, strict=True, exercise=exercise)


def backward(image):
    return -np.arange(image.size).reshape(image.shape)


def distance_from_the_table(h, g):
    H = ehs.theory.coupling(h, g).dense()
    return np.sum(H * np.abs(np.subtract(*np.indices(H.shape))))


def inverse_with_assign(y, h):
    order = np.lexsort([backward(y).ravel(), y.ravel()])
    return ehs.assign(order, h).reshape(y.shape)


@pytest.mark.parametrize(
    ("exercise", "function"),
    [
        ("least_distance", distance_from_the_table),
        ("stable_inverse", inverse_with_assign),
        ("stable_inverse", lambda y, h: ehs.specify(y, h, ordering=backward)),
    ],
)
def test_the_package_may_be_used_for_a_step(exercise, function, capsys):
    check(function, strict=True, exercise=exercise)
    assert "correct on all" in capsys.readouterr().out


TINY = np.array([[0, 5], [5, 9]], np.uint8)


def reference(z):
    return 255 - z


def told(function, capsys, like=reference):
    check(function, like=like, inputs=[(TINY,), (ehs.sample("text"),)])
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda z: 255 - z, "correct on all 2 inputs"),
        (lambda z: (255.0 - z).tolist(), "correct on all 2 inputs"),
        (lambda z: 255 - z + 1e-5, "entry [0, 0] should be 255"),
        (lambda z: 255 - z.T[::-1], "expected: [[255, 250], [250, 246]]"),
        (lambda z: 255 - np.minimum(z, 9), "but is 246"),
        (lambda z: z.ravel(), "shape (2, 2), but has shape (4,)"),
        (lambda z: np.invert(z, out=z), "changed its input"),
        (reference, "did the work"),
        (lambda z: reference(z.T).T, "did the work"),
    ],
)
def test_an_exercise_of_ones_own(function, message, capsys):
    assert message in told(function, capsys)
    assert TINY.tolist() == [[0, 5], [5, 9]]


@pytest.mark.parametrize(
    ("like", "right", "wrong"),
    [
        (np.mean, lambda z: z.sum() / z.size + 1e-9, lambda z: z.mean().round()),
        (lambda z: (z.min(), z[0]), lambda z: [z.min(), z[0]], lambda z: (z.min(), z[1])),
        (lambda z: (1, 2), lambda z: np.array([1, 2]), lambda z: (1, 2, 3)),
        (lambda z: "dark", lambda z: "dark", lambda z: [[1], [1, 2]]),
        (lambda z: {"n": z.size}, lambda z: {"n": len(z.flat)}, lambda z: {"n": 4}),
    ],
)
def test_a_reference_may_return_other_things_than_images(like, right, wrong, capsys):
    assert "correct on all" in told(right, capsys, like)
    assert "not right yet" in told(wrong, capsys, like)


@pytest.mark.parametrize(
    "options",
    [
        {"like": reference},
        {"inputs": [(TINY,)]},
        {"like": reference, "inputs": []},
        {"like": reference, "inputs": [TINY]},
        {"like": reference(TINY), "inputs": [(TINY,)]},
    ],
)
def test_a_reference_needs_tuples_of_arguments(options):
    with pytest.raises(TypeError, match="list of tuples"):
        check(np.invert, **options)


def test_a_blank_helper_is_named(capsys):
    def helper(z):
        raise NotImplementedError

    assert "it needs helper, which is not written" in told(lambda z: helper(z), capsys)


def test_a_right_answer_writes_nothing_to_stderr(capsys):
    def noisy(z):
        print("careful", file=sys.stderr)
        return 255 - z

    check(noisy, like=reference, inputs=[(TINY,)], strict=True)
    assert capsys.readouterr() == ("careful\nnoisy: correct on its input.\n", "")


def test_inputs_that_do_not_suit_the_reference_are_not_blamed_on_the_learner():
    with pytest.raises(TypeError, match=r"reference\(\) takes 1"):
        check(lambda z: 255 - z, like=reference, inputs=[(TINY, 3)])
