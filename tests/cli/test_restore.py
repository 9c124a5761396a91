"""``specify --reversible`` and ``restore``, on files that other libraries write and read."""

import shlex
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, PngImagePlugin

import ehs_edu as ehs
from ehs_edu.cli import main

GRAY = ehs.sample("camera")[:384:8, ::8]
RGB = ehs.sample("coffee", color=True)[:384:8, :512:8]
DEEP = GRAY * np.uint16(256) + RGB[..., 0]
CT = GRAY.astype(np.int16) * 8 - 1000
STORED = Path(__file__).parent / "keyed-files"  # every release must restore these: replace none
NAMES = ["8-bit.png", "16-bit.png", "8-bit.tif", "signed.tif", "stack.tif", "bands.tif"]
write = tifffile.imwrite


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command, checks its status, and returns all that it said."""
    monkeypatch.chdir(tmp_path)
    Image.fromarray(GRAY).save("gray.png")

    def command(line, status=0):
        found, said = main(shlex.split(line)), "".join(capsys.readouterr())
        assert found == status, said
        return said

    return command


def read(path):
    return tifffile.imread(path) if str(path).endswith(".tif") else np.array(Image.open(path))


def same(a, b):
    np.testing.assert_array_equal(a, b, strict=True)


def refused(run, line):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    said = run(line, status=1)
    assert sorted(Path().iterdir()) == sorted(before)
    assert all(path.read_bytes() == content for path, content in before.items())
    return said


def key_of(path):
    if Path(path).suffix == ".tif":
        with tifffile.TiffFile(path) as tiff:
            return tiff.pages.first.tags[65301].value
    before, after = Path(path).read_bytes().split(b"ehSk", 1)
    return after[: int.from_bytes(before[-4:])]


def save_with_key(path, pixels, key):
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"ehSk", key, after_idat=True)
    Image.fromarray(pixels).save(path, pnginfo=chunks)


@pytest.mark.parametrize("name", NAMES)
def test_stored_files_are_restored_by_the_command_and_by_the_manual(run, name):
    with np.load(STORED / "originals.npz") as originals:
        z = originals[name]
    run(f"restore {shlex.quote(str(STORED / name))} -o back")
    same(read(f"back/{name}"), z)
    y = read(STORED / name)
    levels = y.astype(int).reshape(48 if name == "stack.tif" else 24, -1) - np.iinfo(y.dtype).min
    same(ehs.reversible.restore(levels, key_of(STORED / name)).reshape(z.shape), z)


@pytest.mark.parametrize("ending", ["png", "tif"])
@pytest.mark.parametrize("options", ["", "--target bell --bits 8", "--bits 16", "--like ct.tif"])
@pytest.mark.parametrize("z", [GRAY, DEEP, CT, GRAY.view(np.int8), GRAY[:1, :1]])
def test_as_exact_and_as_close_as_ever_and_every_pixel_comes_back(run, z, options, ending):
    write("z.tif", z, byteorder=">")
    write("ct.tif", CT // 2)
    said = run(f"specify z.tif -o y.{ending} --reversible {options}")
    assert "histogram exact, reversible" in said
    run(f"specify z.tif -o plain.{ending} {options}")
    pairs = [np.array([z.ravel(), read(f"{name}.{ending}").ravel()]) for name in ("y", "plain")]
    same(*(pair[:, np.lexsort(pair)] for pair in pairs))  # the same coupling, so the same error
    run(f"restore y.{ending} -o back.tif")
    same(read("back.tif"), z)
    assert "holds no key" in refused(run, "restore back.tif -o again.tif")


def test_folders_with_a_bad_file_and_with_signed_values(run):
    Path("in").mkdir()
    for name, z in {"a": GRAY, "b": RGB, "c": CT, "d": DEEP}.items():
        write(f"in/{name}.tif", z)
    assert "1 of 4" in run("specify in -o out --reversible", status=1)
    Image.fromarray(GRAY).save("out/b.png")
    assert "b.png' holds no key" in run("restore out -o back", status=1)
    assert sorted(path.name for path in Path("back").iterdir()) == ["a.png", "c.tif", "d.png"]
    for path in Path("back").iterdir():
        same(read(path), read(f"in/{path.stem}.tif"))
    assert "--force" in run("restore out/a.png -o back", status=1)


def test_a_stack_keeps_its_axes_and_a_map_its_tags(run):
    z = np.array([DEEP // k for k in range(1, 7)]).reshape(3, 2, *DEEP.shape)
    write("z.tif", z, imagej=True, metadata={"axes": "TZYX", "unit": "um"}, resolution=(4, 4))
    assert "--stack whole" in refused(run, "specify z.tif -o y.tif --reversible")
    run("specify z.tif -o y.tif --reversible --stack whole")
    run("restore y.tif -o back.tif")
    same(read("back.tif"), z)
    with tifffile.TiffFile("back.tif") as tiff:
        assert (tiff.series[0].axes, tiff.imagej_metadata["unit"]) == ("TZYX", "um")
    write("map.tif", GRAY // 2, extratags=[(33550, "d", 3, (9, 9, 0)), (42113, "s", 0, "255")])
    run("specify map.tif -o y.tif --reversible --force")
    assert read("y.tif").max() == 254
    run("restore y.tif -o back.tif --force")
    with tifffile.TiffFile("back.tif") as tiff:
        assert [tiff.pages.first.tags[code].value for code in (33550, 42113)] == [(9, 9, 0), "255"]


@pytest.mark.parametrize("mode", ["P", "RGB", "LA"])
def test_grays_in_another_form(run, mode):
    Image.fromarray(GRAY).convert(mode).save("z.png")
    assert ("one channel" in run("specify z.png -o y.png --reversible")) == (mode != "LA")
    run("restore y.png -o back.png")
    same(read("back.png"), read("z.png") if mode == "LA" else GRAY)


def test_a_turned_picture_comes_back_upright(run):
    write("z.tif", DEEP, extratags=[(274, "H", 1, 6)])
    run("specify z.tif -o y.tif --reversible")
    run("restore y.tif -o back.tif")
    same(read("back.tif"), np.rot90(DEEP, -1))


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("color.png -o new/y.png", "in color"),
        ("color.png -o new/y.png --color", "in color"),
        ("float.tif -o new", "float32"),
        ("clear.png -o new", "transparency"),
        ("no-data.tif -o new/y.tif", "no-data"),
        ("deep.avif -o new", "more than 8 bits"),
        ("gray.png -o new --mask gray.png", "--mask"),
        ("gray.png -o new --stack each", "--stack whole"),
        ("gray.png -o new/y.tif --like float.tif", "--bits 16"),
        ("gray.png -o new --format bmp", "cannot hold the key"),
        *[(f"gray.png -o y.{end}", "cannot hold the key") for end in ("jpg", "pgm", "webp", "gif")],
    ],
)
def test_what_would_not_come_back_is_refused(run, line, reason):
    Image.fromarray(RGB).save("color.png")
    Image.fromarray(np.dstack([GRAY, GRAY | 1])).save("clear.png")
    write("float.tif", np.float32(GRAY / 9))
    write("no-data.tif", GRAY, extratags=[(42113, "s", 0, str(GRAY[0, 0]))])
    if "avif" in line:
        Path("deep.avif").write_bytes(imagecodecs.avif_encode(DEEP >> 6, bitspersample=10))
    assert reason in refused(run, f"specify {line} --reversible")


def test_a_key_is_neither_buried_nor_left_stale(run):
    run("specify gray.png -o y.png --reversible")
    assert "already holds a key" in refused(run, "specify y.png -o y.png --reversible --force")
    assert "key in 'y.png'" in run("specify y.png -o bell.png --target bell")
    assert "holds no key" in refused(run, "restore bell.png -o back.png")


def test_a_key_that_does_not_fit_its_pixels_blocks_nothing(run):
    run("specify gray.png -o y.png --reversible")
    cropped = read("y.png")[3:]
    save_with_key("cropped.png", cropped, key_of("y.png"))
    assert "does not fit" in run("specify cropped.png -o again.png --reversible --target bell")
    run("restore again.png -o back.png")
    same(read("back.png"), cropped)


def test_channels_are_not_pooled_and_all_come_back(run):
    z = np.array([[DEEP // k, DEEP // (40 * k)] for k in (1, 2, 3)])
    write("z.tif", z, imagej=True, metadata={"axes": "TCYX"})
    run("specify z.tif -o y.tif --reversible --stack whole --bits 8")
    assert all(set(np.bincount(read("y.tif")[:, c].ravel())) == {36} for c in (0, 1))
    run("restore y.tif -o back.tif")
    same(read("back.tif"), z)
    key = key_of("y.tif")
    write("flat.tif", read("y.tif").reshape(6, 48, 64), extratags=[(65301, 7, len(key), key)])
    assert "channels" in refused(run, "restore flat.tif -o flat-back.tif")


def test_each_file_of_a_folder_is_decoded_once(run, monkeypatch):
    run("specify gray.png -o keyed/y.png --reversible")
    opened, original = [], Image.open
    monkeypatch.setattr(Image, "open", lambda *a, **k: opened.append(a) or original(*a, **k))
    run("restore keyed -o back")
    assert len(opened) == 1


@pytest.mark.parametrize("name", ["inverted.tif", "no-data.tif", "channels.tif"])
def test_files_of_the_second_release_come_back_as_that_release_restored_them(run, name):
    run(f"restore {shlex.quote(str(STORED / name))} -o back.tif")
    with (
        tifffile.TiffFile("back.tif") as ours,
        tifffile.TiffFile(STORED / f"restored-{name}") as theirs,
    ):
        same(ours.asarray(), theirs.asarray())
        assert ours.imagej_metadata == theirs.imagej_metadata
        for code in 262, 33550, 42113:
            assert ours.pages.first.tags.valueof(code) == theirs.pages.first.tags.valueof(code)


def test_an_original_is_not_replaced_by_a_result_that_does_not_restore(run, monkeypatch):
    monkeypatch.setattr(ehs.reversible, "restore", lambda y, key: GRAY ^ 1)
    assert "not kept" in refused(run, "specify gray.png -o gray.png --reversible --force")


def test_a_file_that_another_program_has_saved(run):
    run("specify gray.png -o y.png --reversible")
    y, key = read("y.png"), key_of("y.png")
    for name in "z.png", "z.tif", "z.jpg":
        Image.open("y.png").save(name)
        assert "lost its key" in refused(run, f"restore {name} -o new/back.png")
    changes = [
        (y[::-1], key, "flipped"),
        (y[1:], key, "cropped"),
        (RGB, key, "color"),
        (y, key[:-9], "cut short"),
    ]
    for pixels, kept, reason in changes:
        save_with_key("z.png", pixels, kept)
        assert reason in refused(run, "restore z.png -o new/back.png")
    save_with_key("z.png", y, key)
    run("restore z.png -o back.pgm")
    same(read("back.pgm"), GRAY)


@pytest.mark.parametrize(("z", "ending"), [(GRAY, "jpg"), (DEEP >> 8, "bmp"), (CT + 1000, "png")])
def test_the_original_goes_only_into_a_format_that_holds_it(run, z, ending):
    write("z.tif", z)
    run("specify z.tif -o y.png --reversible")
    assert "Use .tif" in refused(run, f"restore y.png -o back.{ending}")
