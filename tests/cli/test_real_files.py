"""Files keep what they hold. Inputs are written, and results read, with tifffile and Pillow."""

from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

import ehs_edu as ehs

RNG = np.random.default_rng(0)
GRAY = ehs.sample("camera")[:384:8, ::8]
RGB = ehs.sample("coffee", color=True)[:384:8, :512:8]
CT = GRAY.astype(np.int16) * 8 - 1000
REFLECTANCE = np.float32(GRAY / 300 + RNG.normal(0, 0.01, GRAY.shape))
STACK = np.uint16([GRAY * (16 - 2.0 * t) for t in range(6)])
INSIDE = np.pad(np.ones((32, 32), bool), [(8, 8), (16, 16)])
GEO = [(33550, "d", 3, (10.0, 10.0, 0.0)), (34735, "H", 4, (1, 1, 0, 0)), (34737, "s", 0, "WGS|")]
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
write, read = tifffile.imwrite, tifffile.imread


def same(a, b):
    np.testing.assert_array_equal(a, b, strict=True)


def tags(path):
    with tifffile.TiffFile(path) as tiff:
        return {tag.code: tag.value for tag in tiff.pages.first.tags}


def no_data(value):
    return [*GEO, (42113, "s", 0, str(value))]


@pytest.mark.parametrize("z", [CT, REFLECTANCE, np.float64(CT), CT.astype(np.int64) << 50])
def test_like_gives_the_references_units(run, z):
    write("z.tif", z)
    assert run("z.tif --like z.tif -o o.tif") == ""
    same(read("o.tif"), z)
    run("gray.png --like z.tif -o o.tif")
    same(read("o.tif"), ehs.match(GRAY, z))
    assert "rescaled" in run("z.tif -o o.tif")
    said = run("z.tif --like z.tif -o o.png")
    assert "rescaled" in said and ".tif" in said


def test_twelve_bits_in_eight_are_said_to_be_black(run):
    write("z.tif", GRAY * np.uint16(16))
    assert "nearly black" in run("gray.png --like z.tif --bits 8 -o o.png")
    assert "nearly black" in run("z.tif --target average --bits 8 -o o.png")


@pytest.mark.parametrize("ending", ["png", "tif", "webp"])
@pytest.mark.parametrize("pixels", [GRAY, RGB], ids=["gray", "color"])
def test_clear_pixels_take_no_part_and_alpha_is_kept(run, pixels, ending):
    alpha = INSIDE * np.maximum(GRAY, 1)
    Image.fromarray(np.dstack([pixels, alpha])).save("cut.png")
    assert run(f"cut.png --color -o o.{ending}") == ""
    specify = ehs.specify if pixels.ndim == 2 else ehs.color.specify
    expected = np.dstack([specify(pixels, np.ones(256), mask=INSIDE), alpha])
    with Image.open(f"o.{ending}") as result:
        same(np.array(result.convert("LA" if pixels.ndim == 2 else "RGBA")), expected)


@pytest.mark.parametrize("channels", [1, 3])
def test_alpha_in_16_bits_and_between_depths(run, channels):
    z = np.dstack([RGB[..., :channels] * np.uint16(250), INSIDE * np.uint16(9)])
    kind = "rgb" if channels == 3 else "minisblack"
    write("z.tif", z, photometric=kind, extrasamples=["unassalpha"])
    run("z.tif --color -o o.png")
    run("o.png --color --like o.png -o o.tif")
    same(read("o.tif")[~INSIDE], z[~INSIDE])
    same(read("o.tif")[..., -1], z[..., -1])
    assert "clear pixels" in run("z.tif --color --bits 8 -o o.tif")
    same(read("o.tif")[..., -1], INSIDE.astype(np.uint8))


@pytest.mark.parametrize("name", ["z.png", "z.gif"])
def test_one_clear_color_on_either_side(run, name):
    image = Image.fromarray(np.maximum(GRAY, 1) * INSIDE)
    image.convert("P").save(name, transparency=0)
    run(f"gray.png --like {name} -o o.tif")
    same(read("o.tif"), ehs.match(GRAY, np.maximum(GRAY, 1)[INSIDE]))
    run(f"{name} -o o.tif")
    same(read("o.tif")[..., 1] > 0, INSIDE)
    assert "laid on white" in run(f"{name} -o o.pgm")


@pytest.mark.parametrize(
    ("z", "value"),
    [
        (GRAY + np.uint16(1), 0),
        (GRAY // 2, 255),
        (CT, -9999),
        (REFLECTANCE, np.nan),
        (REFLECTANCE, -3.4028235e38),
    ],
)
def test_no_data_takes_no_part_and_keeps_its_value_and_tags(run, z, value):
    z = np.where(INSIDE, z, z.dtype.type(value))
    write("z.tif", z, extratags=no_data(value))
    for options in "", "--like gray.png", "--bits 8 --target exponential":
        run(f"z.tif -o o.tif {options}")
        y = read("o.tif")
        np.testing.assert_array_equal(y[~INSIDE], z[~INSIDE])
        assert np.isfinite(y[INSIDE]).all() and (y[INSIDE] != value).all()
        assert all(tags("o.tif")[code] == tags("z.tif")[code] for code, *_ in GEO)
        np.testing.assert_array_equal(float(tags("o.tif")[42113]), z[0, 0])
    run("gray.png --like z.tif -o o.tif")
    same(read("o.tif"), ehs.match(GRAY, z[INSIDE]))
    assert ".tif" in run("z.tif -o o.png", status=int(z.dtype.kind != "u"))


def test_the_least_float_as_no_data_in_too_few_digits(run):
    z = np.where(INSIDE, REFLECTANCE, np.finfo(np.float32).min)
    write("z.tif", z, extratags=no_data("-3.40282e+38"))
    run("z.tif -o o.tif")
    same(read("o.tif") < 0, ~INSIDE)


@pytest.mark.parametrize("value", [0, 255, 100])
def test_no_channel_of_a_valid_color_gets_the_no_data_value(run, value):
    z = np.where(INSIDE[..., None], np.where(value == RGB, 7, RGB), np.uint8(value))
    write("z.tif", z, extratags=no_data(value))
    run("z.tif --color -o o.tif")
    same(read("o.tif") == value, z == value)


@pytest.mark.parametrize("z", [GRAY, CT, REFLECTANCE])
def test_gdals_mask_page_stays_one(run, z):
    """GDAL heeds alpha only in unsigned 8 or 16 bits."""
    with tifffile.TiffWriter("z.tif") as tiff:
        tiff.write(z, metadata=None)
        tiff.write(INSIDE, subfiletype=4, photometric="mask", metadata=None)
    write("reference.tif", z // 2)
    run("z.tif --like reference.tif -o o.tif")
    with tifffile.TiffFile("o.tif") as tiff:
        same(tiff.pages[0].asarray(), ehs.match(z, z // 2, mask=INSIDE))
        same(tiff.pages[1].asarray(), INSIDE)
        assert tiff.pages[1].subfiletype == 4


@pytest.mark.parametrize("compression", [None, "lzw", "zlib", "zstd", "lerc"])
@pytest.mark.parametrize(("z", "value"), [(CT, -9999), (REFLECTANCE, np.nan), (GRAY, 255)])
def test_the_missing_tiles_of_a_sparse_file_are_no_data(run, z, value, compression):
    tiles = (z[i : i + 16] if i < 32 else None for i in (0, 16, 32))
    layout = {"shape": z.shape, "dtype": z.dtype, "tile": (16, 64), "compression": compression}
    write("z.tif", tiles, extratags=no_data(value), **layout)
    run("z.tif --like z.tif -o o.tif")
    same(read("o.tif"), np.vstack([z[:32], np.full((16, 64), value, z.dtype)]))


@pytest.mark.parametrize("bits", [4, 8, 16])
def test_no_data_where_white_is_zero(run, bits):
    z = (INSIDE * (GRAY // 20 + 1)).astype(np.uint16 if bits == 16 else np.uint8)
    stored = z[:, ::2] << 4 | z[:, 1::2] if bits == 4 else z
    write("z.tif", stored, photometric="miniswhite", extratags=no_data(0), metadata=None)
    with tifffile.TiffFile("z.tif", mode="r+") as tiff:
        tiff.pages.first.tags["BitsPerSample"].overwrite(bits)
        tiff.pages.first.tags["ImageWidth"].overwrite(64)
    run("z.tif -o o.tif")
    same(read("o.tif") == int(tags("o.tif")[42113]), ~INSIDE)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_a_palettes_no_data_is_an_index(run, dtype):
    colors = RNG.integers(0, 256, (3, np.iinfo(dtype).max + 1), np.uint16) * 257
    write("z.tif", dtype(INSIDE * (GRAY | 1)), colormap=colors, extratags=no_data(0))
    run("z.tif --color -o o.tif")
    same(read("o.tif")[..., 3] > 0, INSIDE)
    assert 42113 not in tags("o.tif")


def test_advice_that_fits_the_case(run):
    with tifffile.TiffWriter("z.tif") as tiff:
        tiff.write(RGB)
        tiff.write(RGB[::2])
    said = run("z.tif -o out")
    assert "different sizes" in said and "--stack" not in said and "--format tif" in said
    write("z.tif", RGB)
    assert "--color" in run("z.tif --stack each -o out")
    Path("empty").mkdir()
    assert "no picture in it" in run("empty -o out", status=1)


def test_the_profile_and_the_resolution_are_kept_or_said_to_be_lost(run):
    Image.fromarray(RGB).save("z.jpg", icc_profile=SRGB, dpi=(300, 150))
    for output in "o.png", "o.tif", "deep.png --bits 16":
        assert run(f"z.jpg --color -o {output}") == ""
        with Image.open(output.split()[0]) as result:
            assert result.info["icc_profile"] == SRGB
            assert np.allclose(np.float64(result.info["dpi"]), (300, 150), atol=0.02)
    assert "color profile, resolution" in run("z.jpg --color -o o.ppm")
    assert "color profile" in run("z.jpg -o o.png")  # one for RGB would not suit gray


def test_a_stack_is_done_whole_or_frame_by_frame(run):
    z = STACK.reshape(3, 2, *GRAY.shape)
    settings = {"axes": "TZYX", "unit": "um", "spacing": 0.5, "finterval": 2.0}
    write("z.tif", z, imagej=True, metadata=settings, resolution=(4, 4))
    said = run("z.tif -o o.tif")
    assert "6 frames" in said and "--stack each" in said and "--stack whole" in said
    assert run("z.tif --stack whole -o out") == ""
    same(read("out/z.tif"), ehs.equalize(z[..., None])[..., 0])
    with tifffile.TiffFile("out/z.tif") as tiff:
        assert {"axes": tiff.series[0].axes, **tiff.imagej_metadata}.items() >= settings.items()
        assert tiff.pages.first.resolution == (4, 4)
    run("z.tif --stack each --mask mask.png --like gray.png -o o.tif")
    expected = [ehs.match(frame, GRAY, mask=INSIDE) for frame in STACK]
    same(read("o.tif"), np.reshape(expected, z.shape))
    assert "its own" in run("z.tif --stack each --like z.tif -o o.tif")
    same(read("o.tif"), z)
    assert "Use .tif" in run("z.tif --stack each -o o.png", status=1)


@pytest.mark.parametrize(
    ("shape", "layout"),
    [
        ((48, 64, 4), {"photometric": "rgb", "extrasamples": ["unspecified"]}),
        ((48, 64, 3), {"photometric": "minisblack", "planarconfig": "contig"}),
        ((5, 48, 64), {"photometric": "minisblack", "planarconfig": "separate"}),
        ((2, 3, 48, 64), {"photometric": "minisblack"}),
        ((3, 48, 64), {"imagej": True, "truncate": True}),
    ],
)
def test_no_band_is_lost(run, shape, layout):
    z = RNG.integers(0, 200, shape, dtype=np.uint8)
    write("z.tif", z, **layout)
    assert "--stack" in run("z.tif --color -o o.tif")
    for stack in "each", "whole":
        run(f"z.tif --stack {stack} --like z.tif -o o.tif")
        same(read("o.tif"), z)
    run("z.tif --stack each -o o.tif")
    y = read("o.tif")
    planes = np.moveaxis(y, -1, 0) if shape[0] == 48 else y.reshape(-1, 48, 64)
    assert all(set(ehs.histogram(plane)) == {12} for plane in planes)


@pytest.mark.parametrize("name", ["z.gif", "z.png", "z.webp", "z.tif"])
def test_an_animation_in_color(run, name):
    first, *others = (Image.fromarray(RGB // 64 * 64 // k) for k in (1, 2, 3))
    first.save(name, save_all=True, append_images=others, lossless=True)
    run(f"{name} --stack whole --color -o o.tif")
    same(read("o.tif")[..., :3], ehs.color.specify(np.array([first, *others]), np.ones(256)))


def test_an_imagej_lookup_table_only_shows_the_levels(run):
    blue = np.uint16([[0], [0], [257]]) * np.arange(256, dtype=np.uint16)
    write("z.tif", GRAY, imagej=True, colormap=blue)
    same(ehs.load_image("z.tif"), GRAY)
    assert run("z.tif -o o.tif") == ""
    same(read("o.tif"), ehs.equalize(GRAY))
    same(tags("o.tif")[320], blue)
    indexed = RNG.integers(0, 256, (3, 256), np.uint16) * 257
    write("z.tif", GRAY, imagej=True, colormap=indexed)
    same(ehs.load_image("z.tif"), GRAY)
    write("z.tif", GRAY, imagej=True, colormap=indexed, metadata={"8bitcolor": True})
    same(ehs.load_image("z.tif", color=True), np.uint8(indexed.T[GRAY] >> 8))


def test_masks(run):
    assert run("gray.png --mask mask.png -o o.tif") == ""
    same(read("o.tif"), ehs.equalize(GRAY, mask=INSIDE))
    write("holes.tif", np.where(INSIDE, REFLECTANCE, np.nan))
    assert "--mask" in run("holes.tif -o o.tif", status=1)
    run("holes.tif --mask mask.png -o o.tif")
    same(np.isfinite(read("o.tif")), INSIDE)
    Image.fromarray(INSIDE.T).save("turned.png")
    assert "48 x 64 pixels" in run("gray.png --mask turned.png -o o.tif", status=1)
    Image.fromarray(0 * GRAY).save("black.png")
    assert "no pixel" in run("gray.png --mask black.png -o o.tif", status=1)
    assert "pure black" in run("gray.png --mask gray.png -o o.tif")
    write("z.tif", STACK[:2])
    write("masks.tif", np.uint8([INSIDE, 0 * INSIDE]))
    run("z.tif --mask masks.tif --stack each -o o.tif")
    same(read("o.tif"), np.array([ehs.equalize(STACK[0], mask=INSIDE), STACK[1]]))
    assert "2 frames" in run("gray.png --mask masks.tif --stack each -o o.tif", status=1)


def test_the_average_gives_a_set_one_histogram(run):
    Path("in").mkdir()
    images = [GRAY, GRAY // 2, RGB[..., 0]]
    for i, z in enumerate(images):
        write(f"in/{i}.tif", z)
    Path("in/bad.png").touch()
    assert "1 of 4" in run("in --target average --mask mask.png -o out", status=1)
    mean = ehs.targets.average(ehs.histogram(z, mask=INSIDE) for z in images)
    for i, z in enumerate(images):
        same(ehs.load_image(f"out/{i}.png"), ehs.specify(z, mean, mask=INSIDE))
    write("a.tif", CT)
    write("b.tif", CT + 500)
    run("a.tif b.tif --target average --format tif -o out")
    same(np.sort(read("out/a.tif"), None), np.sort(read("out/b.tif"), None))
    assert read("out/a.tif").mean() == pytest.approx(CT.mean() + 250, abs=1)
    assert "--bits" in run("a.tif gray.png --target average -o out", status=1)
    assert "rescaled" in run("a.tif gray.png --target average -o out --bits 16")
