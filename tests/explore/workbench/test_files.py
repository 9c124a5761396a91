"""The workbench without a browser. Its controls are swept with every other explorer's."""

from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import tifffile
import traitlets
from PIL import Image

import ehs_edu as ehs
from ehs_edu.explore.workbench import comparison
from ehs_edu.explore.your_own_image import workbench
from ehs_edu.images.picture import Picture

RGB = ehs.sample("coffee", color=True)[:256:4, :512:8]
GRAY = ehs.sample("camera")[::8, ::16]


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ehs.save_image("gray.png", GRAY)
    explorer = workbench(RGB)
    yield explorer
    explorer.close()


def upload(row, name, content):
    facts = {"type": "", "size": len(content), "last_modified": datetime(2020, 1, 1)}
    row.upload.value = [{"name": name, "content": memoryview(content), **facts}]


def saved(bench, color=False):
    bench.save.click()
    return ehs.load_image(bench.saved.value.split(" as ")[1].removesuffix("</div>"), color=color)


def test_what_is_saved_is_what_the_library_gives_and_the_zoom_shows(bench):
    bench.controls["target"].widget.value = "bell"
    bench.controls["ordering"].widget.value = "wavelet"
    expected = ehs.color.specify(RGB, ehs.targets.gaussian(128, 45), ordering="wavelet")
    assert np.array_equal(saved(bench, color=True), expected)
    assert np.array_equal(bench.shown.rows[1][2].pixels, expected)
    assert f"PSNR {ehs.psnr(RGB, expected):.2f} dB" in bench.shown.readout


def test_the_classical_color_result_is_a_point_transform_of_the_intensity():
    target = ehs.targets.linear()
    y = comparison._classical(Picture.of(RGB), target).picture.pixels
    assert np.array_equal(y.mean(axis=2), ehs.point.specify(RGB.mean(axis=2).round(), target))


def test_a_second_picture_as_the_target(bench):
    bench.target_row.path.value = '"gray.png"'
    assert bench.controls["target"].setting == "like your image"
    bench.controls["in_color"].widget.value = False
    assert np.array_equal(ehs.histogram(saved(bench)), 2 * ehs.histogram(GRAY))


def test_a_bad_file_is_reported_as_text_and_changes_nothing(bench):
    before = bench.shown
    upload(bench.picture_row, "<img src=x>.png", b"not a picture")
    assert "alert" in bench.message.value and "&lt;img src=x&gt;.png" in bench.message.value
    bench.picture_row.path.value = "gone.png"
    assert "does not exist" in bench.message.value and bench.shown is before
    upload(bench.picture_row, '../<b>"a#.png', Path("gray.png").read_bytes())
    assert "<b>" not in bench.message.value and bench.shown.readout.startswith("32 × 64")
    bench.save.click()
    assert [path.name for path in Path("results").iterdir()] == ["b-a-uniform-variational.png"]


def test_an_upload_as_ipywidgets_7_reports_it(bench):
    class Upload(traitlets.HasTraits):
        value = traitlets.Dict(read_only=True)

    row, file = bench.picture_row, {"metadata": {}, "content": Path("gray.png").read_bytes()}
    row.upload = Upload()
    row.upload.observe(row._uploaded, "value")
    row.upload.set_trait("value", {"a.png": file})
    assert "a.png&#x27; has 32 × 64" in bench.message.value and row.upload.value == {}


def test_saving_never_replaces_a_file(bench):
    Path("results").mkdir()
    mine = Path("results/image-uniform-variational.png")
    mine.write_text("mine")
    bench.save.click()
    assert mine.read_text() == "mine" and "variational-2.png" in str(bench.link.outputs)


def test_a_failure_to_save_is_shown(bench):
    Path("results").write_text("a file, not a folder")
    bench.save.click()
    assert "alert" in bench.saved.value and not bench.link.outputs


@pytest.mark.parametrize("deep", [GRAY.astype(np.int16) - 100, np.float32(GRAY / 255)])
def test_signed_and_float_pictures(bench, deep):
    ehs.save_image("deep.tif", deep)
    bench.picture_row.path.value = "deep.tif"
    assert np.array_equal(saved(bench), ehs.equalize(deep, levels=65536))
    assert np.abs(bench.shown.rows[0][0].pixels.astype(int) - GRAY).max() <= 4
    bench.target_row.path.value = "deep.tif"
    assert bench.shown.readout.endswith("histogram error 0, PSNR inf dB.")


def test_a_huge_picture_is_reduced_for_the_view_but_saved_whole(bench, monkeypatch):
    monkeypatch.setattr(comparison, "FULL_SIZE", 1000)
    bench.picture_row.path.value = "gray.png"
    assert bench._notes()[0].startswith("Reduced from 32 × 64")
    assert np.array_equal(saved(bench), ehs.equalize(GRAY))


def test_a_drawn_target_is_met_and_an_empty_one_gets_a_hint(bench):
    bench.set(target="blank sheet", in_color=False)
    bench.save.click()
    assert "drawing is empty" in bench.shown.readout and "drawing is empty" in bench.saved.value
    bench._rows[2][2].point([(101, 0.5), (130, 0.5)])
    assert bench.controls["target"].setting == "your drawing"
    assert ehs.histogram(saved(bench)).tolist() == [0] * 100 + [128] * 32 + [0] * 124


def saved_tiff(bench):
    bench.ending.value = ".tif"
    bench.save.click()
    return tifffile.imread(bench.saved.value.split(" as ")[-1].removesuffix("</div>"))


def test_clear_pixels_take_no_part_and_stay(bench):
    inside = GRAY > 99
    Image.fromarray(np.dstack([GRAY, inside * np.uint8(200)])).save("cut.png")
    bench.picture_row.path.value = "cut.png"
    assert "take no part" in bench.message.value and "error 0," in bench.shown.readout
    assert (bench.shown.rows[0][2].pixels[~inside] == 255).all()
    expected = np.dstack([ehs.equalize(GRAY, mask=inside), inside * 200])
    assert np.array_equal(saved_tiff(bench), expected)


def test_units_and_no_data_are_kept_or_the_loss_is_said(bench):
    z = np.where(GRAY > 30, GRAY / 7 - 3, np.nan).astype(np.float32)
    tifffile.imwrite("z.tif", z, extratags=[(42113, "s", 0, "nan")])
    bench.target_row.path.value = "z.tif"
    bench.save.click()
    assert "rescaled" in bench.saved.value
    bench.picture_row.path.value = "z.tif"
    bench.save.click()
    assert "Use .tif" in bench.saved.value and not bench.link.outputs
    np.testing.assert_array_equal(saved_tiff(bench), z, strict=True)


def test_a_stack_can_be_saved_with_all_its_frames(bench):
    z = np.array([GRAY // k for k in range(1, 6)])
    tifffile.imwrite("z.tif", z)
    assert bench.stack.layout.display == "none"
    upload(bench.picture_row, "z.tif", Path("z.tif").read_bytes())
    assert bench.stack.layout.display is None
    assert np.array_equal(saved_tiff(bench), ehs.equalize(GRAY))
    assert "5 frames" in bench.saved.value
    bench.stack.value = "whole"
    assert np.array_equal(saved_tiff(bench), ehs.equalize(z))
    bench.stack.value = "each"
    assert np.array_equal(saved_tiff(bench), [ehs.equalize(frame) for frame in z])


@pytest.mark.parametrize("z", [GRAY, GRAY.astype(np.int16) - 99, np.array([GRAY, GRAY // 2])])
def test_saving_reversibly_and_restoring(bench, z):
    bench.reversible.value = True
    bench.save.click()
    assert "in color" in bench.saved.value
    bench.restore.click()
    assert "holds no key" in bench.saved.value and not bench.link.outputs
    tifffile.imwrite("z.tif", z)
    bench.picture_row.path.value = "z.tif"
    if z.ndim == 3:
        bench.save.click()
        assert "Whole stack" in bench.saved.value
        bench.stack.value = "whole"
    assert np.array_equal(ehs.histogram(saved_tiff(bench)), ehs.histogram(ehs.equalize(z)))
    upload(bench.picture_row, "y.tif", Path("results/z-uniform-reversible.tif").read_bytes())
    assert "holds a key" in bench.message.value
    bench.ending.value = ".png"
    bench.restore.click()
    (path,) = Path("results").glob("y-restored.*")
    back = ehs.load_image(path) if z is GRAY else tifffile.imread(path)
    np.testing.assert_array_equal(back, z, strict=True)
