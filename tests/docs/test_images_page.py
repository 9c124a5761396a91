"""The code and the commands in docs/images.md, run as they are printed."""

import re
from pathlib import Path

import nibabel
import numpy as np
import pydicom
import pytest
import tifffile

import ehs_edu as ehs
from ehs_edu.cli import main

PAGE = (Path(__file__).parents[2] / "docs/images.md").read_text(encoding="utf-8")
A, B = np.random.default_rng(0).integers(0, 3000, (2, 6, 7, 8), np.int16)


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_lines_with(word, **names):
    (code,) = (code for code in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL) if word in code)
    names |= {"ehs": ehs, "np": np}
    exec(code, names)
    return names


def assert_matched(y, z, reference):
    assert np.array_equal(y.ravel()[np.lexsort([y.ravel(), z.ravel()])], np.sort(reference, None))


@pytest.mark.parametrize("scale", [np.asarray, lambda counts: np.log(counts) - 4])
def test_quantile_normalization(scale):
    table = scale([[5, 300], [200, 8], [20, 30]])
    low, middle, high = scale([[5, 8], [20, 30], [200, 300]]).mean(axis=1)
    found = run_lines_with("np.sort(table", table=table)["normalized"]
    assert found.tolist() == [[low, high], [high, low], [middle, middle]]


def test_the_commands(capsys):
    rgb = ehs.sample("coffee", color=True)[::20, ::20]
    Path("faces").mkdir()
    for name in "photo.png", "bluish.png", "good.png", "faces/a.png", "faces/b.png":
        ehs.save_image(name, rgb // len(name))
    Path("photo.png").rename("photo.heic")  # the content decides the format
    for name in "oval.png", "scan.png":
        ehs.save_image(name, rgb[..., 2] // 200 if name == "oval.png" else rgb[..., 0])
    for name, z in {"film.tif": A, "scan.tif": A, "atlas.tif": B[:5]}.items():
        tifffile.imwrite(name, z)
    commands = re.findall(r"`(\S+ -o .*?)`", PAGE)
    assert [main(["specify", *command.split()]) for command in commands] == [0] * 6
    assert capsys.readouterr().out.count("histogram exact") == 7


def test_dicom():
    for name, stored in ("a.dcm", A[0]), ("b.dcm", B[0]):
        scan = pydicom.Dataset()
        scan.SOPClassUID, scan.RescaleSlope, scan.RescaleIntercept = (
            pydicom.uid.CTImageStorage,
            2,
            -1024,
        )
        scan.set_pixel_data(stored, "MONOCHROME2", 16)
        scan.save_as(name, enforce_file_format=True)
    with pytest.raises(ValueError, match="is a DICOM file"):
        ehs.load_image("a.dcm")
    run_lines_with("pydicom")
    assert_matched(ehs.load_image("matched.tif"), A[0], 2 * B[0] - 1024)


def test_nifti():
    place = np.diag([2, 2, 5, 1])
    nibabel.save(nibabel.Nifti1Image(A, place), "a.nii.gz")
    nibabel.save(nibabel.Nifti1Image(B / 7, np.eye(4)), "b.nii.gz")
    with pytest.raises(ValueError, match="is a NIfTI file"):
        ehs.load_image("a.nii.gz")
    run_lines_with("nibabel")
    matched = nibabel.load("matched.nii.gz")
    assert_matched(matched.get_fdata(), A, B / 7)
    assert np.array_equal(matched.affine, place)
