import errno
import os

import numpy as np
import pytest
import tifffile
from PIL import Image

import ehs_edu as ehs
from ehs_edu.images.picture import Picture
from ehs_edu.images.writing import write_picture

pytestmark = pytest.mark.filterwarnings("error")

DEEP = np.random.default_rng(0).integers(0, 65536, (19, 3, 3), dtype=np.uint16)
RGB = DEEP.astype(np.uint8)
GRAY = RGB[..., 0]
EXACT = [
    *((ending, GRAY) for ending in "png tif TIFF pgm ppm bmp webp gif".split()),  # noqa: SIM905
    *((ending, RGB) for ending in ("png", "tif", "ppm", "bmp", "webp")),
    *((ending, DEEP[..., 0]) for ending in ("png", "tif", "pgm")),
    *((ending, DEEP) for ending in ("png", "tif", "ppm")),
    ("png", GRAY.astype(np.uint16)),
    ("tif", DEEP[..., 0].view(np.int16)),
    ("tif", np.float32(DEEP / 7)),
]


@pytest.mark.parametrize("ending, pixels", EXACT)
def test_round_trip(ending, pixels, tmp_path):
    path = tmp_path / f"résultat.{ending}"
    ehs.save_image(str(path), pixels)
    np.testing.assert_array_equal(ehs.load_image(path, color=pixels.ndim == 3), pixels, strict=True)
    assert list(tmp_path.iterdir()) == [path]


def test_other_programs_read_the_same(tmp_path):
    for name, pixels, expected in [
        ("color.png", DEEP, DEEP >> 8),  # Pillow keeps the high bytes
        ("gray.png", DEEP[::-1, :, 0].astype(">u2"), DEEP[::-1, :, 0]),
        ("gray.pgm", DEEP[..., 0], DEEP[..., 0]),
        ("color.ppm", RGB, RGB),
    ]:
        ehs.save_image(tmp_path / name, pixels)
        with Image.open(tmp_path / name) as image:
            np.testing.assert_array_equal(image, expected)
    ehs.save_image(tmp_path / "list.tif", GRAY.tolist())
    np.testing.assert_array_equal(tifffile.imread(tmp_path / "list.tif"), GRAY, strict=True)


@pytest.mark.parametrize("ending", ["jpg", "jpeg", "avif", "gif"])
def test_a_lossy_format_warns(ending, tmp_path):
    with pytest.warns(UserWarning, match="lossy.*exact histogram"):
        ehs.save_image(tmp_path / f"a.{ending}", RGB)
    assert ehs.load_image(tmp_path / f"a.{ending}").shape == GRAY.shape


@pytest.mark.parametrize(
    "name, pixels, cause",
    [
        ("a.jpg", DEEP, "0 to 255"),
        ("a.png", [[0.5]], "Use .tif"),
        ("a.png", [[-1]], "Use .tif"),
        ("a.png", [[np.nan]], "1 NaN.*Use .tif"),
        ("a.pgm", RGB, "only gray"),
        ("a.webp", np.zeros((1, 16_384)), "16,383 pixels a side"),
        ("a.png", [1, 2], "has shape"),
        ("a.png", np.zeros((2, 2, 4)), "has shape"),
        ("a.heic", GRAY, "must end in .png"),
        ("a", GRAY, "must end in .png"),
        ("nowhere/a.png", GRAY, "folder does not exist"),
    ],
)
def test_what_cannot_be_kept_is_refused(name, pixels, cause, tmp_path):
    with pytest.raises((ValueError, OSError), match=cause):
        ehs.save_image(tmp_path / name, pixels)
    assert not list(tmp_path.iterdir())


def test_swapped_arguments():
    with pytest.raises(TypeError, match=r"save_image\(path, image\)"):
        ehs.save_image(GRAY, "a.png")


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def fail_halfway(_image, file, **_options):
        file.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "old.png"
    path.write_bytes(b"old")
    monkeypatch.setattr(Image.Image, "save", fail_halfway)
    for name in ("old.png", "new.png"):
        with pytest.raises(OSError, match=f"{name}' cannot be written: No space"):
            ehs.save_image(tmp_path / name, GRAY)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


def test_replacing_a_file(tmp_path):
    path = tmp_path / "a.png"
    path.write_bytes(b"old")
    path.chmod(0o600)
    with pytest.raises(FileExistsError):
        write_picture(path, Picture.of(GRAY), overwrite=False)
    assert path.read_bytes() == b"old"
    ehs.save_image(path, GRAY)
    assert np.array_equal(ehs.load_image(path), GRAY)
    assert os.name == "nt" or path.stat().st_mode & 0o777 == 0o600
