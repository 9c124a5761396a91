import numpy as np
import pytest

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
