import re
from pathlib import Path

import numpy as np
import pytest
from skimage.metrics import peak_signal_noise_ratio

import ehs_edu as ehs
from ehs_edu.cli import main
from ehs_edu.images import SHAPES

RGB = ehs.sample("coffee", color=True)[:256:4, :512:8]
GRAY = ehs.sample("camera")[::8, ::8]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder that holds gray.png and color.png."""
    monkeypatch.chdir(tmp_path)
    ehs.save_image("gray.png", GRAY)
    ehs.save_image("color.png", RGB)
    return lambda line: (main(["specify", *line.split()]), *capsys.readouterr())


def test_one_file(run):
    status, out, err = run("gray.png -o flat.png")
    y = ehs.load_image("flat.png")
    assert status == 0 and set(np.bincount(y.ravel())) == {16} and "100%|" in err
    psnr = peak_signal_noise_ratio(GRAY, y)
    assert out == f"gray.png -> flat.png: PSNR {psnr:.2f} dB, histogram exact\n"


def test_the_options_give_what_the_library_gives(run):
    assert run("color.png -o a.tif --target bell --ordering wavelet --color")[0] == 0
    expected = ehs.color.specify(RGB, ehs.targets.gaussian(128, 45), ordering="wavelet")
    assert np.array_equal(ehs.load_image("a.tif", color=True), expected)
    assert run("color.png -o b.png --like gray.png")[0] == 0
    assert np.array_equal(np.sort(ehs.load_image("b.png"), None), np.sort(GRAY, None))
    assert run("gray.png -o c.png --like color.png --color")[0] == 0
    intensity = RGB.mean(axis=2).round()
    assert np.array_equal(np.sort(ehs.load_image("c.png"), None), np.sort(intensity, None))


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_is_the_same_in_8_and_16_bits(run, shape):
    assert run(f"gray.png -o 8.png --target {shape}")[0] == 0
    assert run(f"gray.png -o 16.png --target {shape} --bits 16")[0] == 0
    assert np.abs(ehs.load_image("16.png") / 257 - ehs.load_image("8.png")).max() < 5


@pytest.mark.parametrize(
    "deep",
    [RGB * np.uint16(16), RGB.astype(np.int16) - 100, np.float32(RGB / 255), RGB * 1e6 - 0.5],
    ids=["12-bit", "signed", "fractions", "huge"],
)
def test_deep_signed_and_float_pictures_on_either_side(run, deep):
    ehs.save_image("deep.tif", deep)
    for line, dtype in [
        ("deep.tif", "u2"),
        ("deep.tif --color", "u2"),
        ("deep.tif --bits 8", "u1"),
        ("deep.tif --like gray.png", "u1"),
        ("gray.png --like deep.tif", "u2"),
        ("color.png --like deep.tif --color --bits 8", "u1"),
    ]:
        status, out, _ = run(f"{line} -o out.png --force")
        assert status == 0 and "histogram exact" in out and ehs.load_image("out.png").dtype == dtype
    _, out, _ = run("deep.tif --like deep.tif -o same.png")
    assert float(re.findall(r"PSNR (\S+)", out)[0]) > 90


def test_many_files_with_bad_ones_among_them(run):
    Path("empty.png").touch()
    ehs.save_image("holes.tif", [[0.5, np.nan]])
    status, out, err = run("gray.png empty.png gone.png holes.tif color.png -o out --format tif")
    assert status == 1 and out.count("histogram exact") == 2
    assert sorted(path.name for path in Path("out").iterdir()) == ["color.tif", "gray.tif"]
    for said in ("'empty.png' is empty", "'gone.png' does not", "1 NaN", "3 of 5 files failed"):
        assert said in err


def test_a_folder_or_a_pattern_as_input(run):
    Path("notes.txt").touch()
    assert run(". -o a")[0] == run("*.png -o b.v2")[0] == 0
    assert len(list(Path("a").iterdir())) == len(list(Path("b.v2").iterdir())) == 2


@pytest.mark.parametrize(
    "line, cause",
    [
        ("gray.png -o color.png", "Add --force"),
        ("gray.png -o gray.png", "Add --force"),
        ("gray.png color.png -o .", "Add --force"),
        ("gray.png color.png -o one.png", "need a folder"),
        ("gray.png -o out.txt", "must end in"),
        ("gray.png -o out.png --format tif", "does not agree"),
        ("gray.png -o out.png --like gone.png", "does not exist"),
        ("gray.png -o out.jpg --bits 16", "--bits 8"),
    ],
)
def test_a_refusal_changes_nothing(run, line, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, _, err = run(line)
    assert status == 1 and cause in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_force_spares_other_inputs_and_this_runs_results(run):
    ehs.save_image("gray.tif", 255 - GRAY)
    status, _, err = run("gray.png gray.tif -o out --force")
    assert status == 1 and "is the result of 'gray.png'" in err
    assert np.array_equal(ehs.load_image("out/gray.png"), ehs.equalize(GRAY))
    status, _, err = run("gray.tif gray.png -o . --force")
    assert status == 1 and "'gray.png' is an input" in err
    assert np.array_equal(ehs.load_image("gray.png"), ehs.equalize(GRAY))


def test_a_lossy_result_is_not_called_exact(run):
    status, out, err = run("gray.png -o out.jpg")
    assert status == 0 and "NOT exact" in out and "JPEG is lossy" in err


def test_the_help_names_every_choice(run, capsys):
    with pytest.raises(SystemExit):
        run("--help")
    text = re.sub(r"-\n\s+", "-", capsys.readouterr().out)
    assert all(name in text for name in [*SHAPES, *ehs.orderings.NAMES, "examples"])
