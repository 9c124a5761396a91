"""The stored measurements are the picture, and what is not understood is named."""

import struct
import zlib
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import rasterio
import tifffile
from PIL import Image, PngImagePlugin
from rasterio.crs import CRS

import ehs_edu as ehs
from ehs_edu.cli import main

GRAY = ehs.sample("camera")[:384:8, ::8]
RGB = ehs.sample("coffee", color=True)[:384:8, :512:8]
INSIDE = np.pad(np.ones((32, 32), bool), [(8, 8), (16, 16)])
PLACE = rasterio.Affine(10, 0, 500_000, 0, -10, 4_000_000)
write, read = tifffile.imwrite, tifffile.imread


def by_gdal(name, z, mask=None, crs="EPSG:32610", **options):
    bands = np.moveaxis(np.atleast_3d(z), 2, 0)
    layout = dict(zip(["count", "height", "width"], bands.shape, strict=True))
    with rasterio.open(
        name, "w", dtype=z.dtype, crs=crs, transform=PLACE, **layout, **options
    ) as file:
        file.write(bands)
        if mask is not None:
            file.write_mask(mask)


def gdal_sees(name):
    with rasterio.open(name) as file:
        return file.read(), file.dataset_mask() > 0, (file.crs, file.transform, file.nodata)


@pytest.mark.parametrize("colors", ["", "--color", "--channels"])
@pytest.mark.parametrize(("dtype", "value"), [("u1", 0), ("u1", 255), ("u2", 0)])
def test_a_color_is_no_data_only_if_all_its_channels_are(run, colors, dtype, value):
    z = np.where(INSIDE[..., None], RGB.clip(1, 254), value).astype(dtype)
    z[10:20, 20:40, 0] = value
    z[25, 25] = value, value, abs(value - 1)  # its gray rounds to the no-data value
    by_gdal("z.tif", z, nodata=value, photometric="rgb")
    run(f"z.tif {colors} -o o.tif")
    y, valid, place = gdal_sees("o.tif")
    assert np.array_equal(valid, INSIDE) and np.array_equal(valid, gdal_sees("z.tif")[1])
    assert (y[:, INSIDE] != value).all() and place == gdal_sees("z.tif")[2]


@pytest.mark.parametrize("endianness", ["little", "big"])
def test_an_accented_coordinate_system_and_a_mask_are_carried_over(run, endianness):
    wkt = CRS.from_proj4("+proj=tmerc +lon_0=10.3 +ellps=bessel").to_wkt()
    crs = CRS.from_wkt(wkt.replace("unknown", "Gauß-Krüger", 1))
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True):
        by_gdal("z.tif", GRAY, INSIDE, crs, endianness=endianness)
    assert run("z.tif -o o.tif") == ""
    y, valid, place = gdal_sees("o.tif")
    assert place[0].to_wkt() == gdal_sees("z.tif")[2][0].to_wkt() and "Gauß-Krüger" in place[0].wkt
    assert np.array_equal(valid, INSIDE) and np.array_equal(y[0], ehs.equalize(GRAY, mask=INSIDE))


@pytest.mark.parametrize("palette", [False, True])
def test_a_map_is_not_turned(run, palette):
    tags = [(33550, "d", 3, (10, 10, 0)), (33922, "d", 6, (0, 0, 0, 5, 4, 0)), (274, "H", 1, 6)]
    grays = np.tile(np.arange(256, dtype=np.uint16) * 257, (3, 1))
    write("z.tif", GRAY, extratags=tags, colormap=grays if palette else None)
    assert "orientation" in run("z.tif --like gray.png -o o.tif")
    assert np.array_equal(gdal_sees("o.tif")[0][0], GRAY)
    assert gdal_sees("o.tif")[2] == gdal_sees("z.tif")[2]


@pytest.mark.parametrize("value", [-9999, np.nan, 0.5])
def test_a_no_data_value_that_the_result_cannot_hold_is_left_out(run, value):
    by_gdal("z.tif", np.float32(GRAY), nodata=value)
    assert "no-data value" in run("z.tif --bits 8 -o o.tif")
    _, valid, (_, _, no_data) = gdal_sees("o.tif")
    assert valid.all() and no_data is None


@pytest.mark.parametrize(
    "name", ["z.tif.msk", "z.tfw", "z.TFW", "z.tifw", "z.wld", "z.tif.aux.xml"]
)
def test_a_file_beside_the_picture_is_named(run, name):
    write("z.tif", GRAY)
    Path(name).touch()
    for line in "z.tif -o o.tif", "gray.png --like z.tif -o o.tif", "gray.png -o z.tif":
        assert run(line).lower().count(f"'{name}' may mask or place".lower()) == 1


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
def test_imagejs_inverting_table_changes_no_value(run, dtype):
    z = (GRAY // 2 + 7).astype(dtype)
    write("z.tif", z, imagej=True, photometric="miniswhite")
    np.testing.assert_array_equal(ehs.load_image("z.tif"), z, strict=True)
    assert run("z.tif --like z.tif -o same.tif") == ""
    if dtype != "f4":
        run("z.tif --reversible -o y.tif")
        assert main(["restore", "y.tif", "-o", "same.tif", "--force"]) == 0
    with tifffile.TiffFile("same.tif") as tiff:
        assert tiff.is_imagej and tiff.pages.first.photometric == 0
        np.testing.assert_array_equal(tiff.asarray(), z, strict=True)
    assert "inverting lookup table" in run("z.tif -o o.png")


def test_imagejs_settings_are_carried_over_or_named(run):
    settings = {"unit": "um", "inverty": True, "min": 3.0, "Info": "10 µl"}
    write("z.tif", GRAY, imagej=True, metadata=settings)
    tifffile.tiffcomment("z.tif", tifffile.tiffcomment("z.tif").replace("=um", "=µm").encode())
    assert "ImageJ's min" in run("z.tif -o o.tif")
    with tifffile.TiffFile("o.tif") as tiff:
        kept = {"unit": r"\u00B5m", "inverty": True, "Info": "10 µl"}
        assert tiff.imagej_metadata.items() >= kept.items()


def test_a_files_own_white_is_given(run):
    write("z.tif", GRAY * np.uint16(16), bitspersample=12)
    assert "white at 4,095" in run("z.tif --reversible -o y.tif")
    Path("z.pgm").write_bytes(b"P5 64 48 4095\n" + (GRAY * np.uint16(16)).astype(">u2").tobytes())
    for line in "z.pgm --reversible -o y.png", "gray.png --like z.pgm -o o.pgm":
        assert "white at 4,095" in run(line)


def test_whatever_is_dropped_is_named(run):
    write("z.tif", GRAY, description="day 3", extratags=[(315, "s", 0, "me"), (65000, "H", 1, 1)])
    assert "description, tag Artist, tag 65000" in run("z.tif -o o.tif")
    exif, text = Image.Exif(), PngImagePlugin.PngInfo()
    exif[271] = "maker"
    Image.fromarray(GRAY).save("z.jpg", exif=exif, comment="day 3", xmp=b"<x/>")
    assert "EXIF, XMP, COMMENT" in run("z.jpg -o o.tif")
    text.add_text("Title", "day 3")
    text.add(b"gAMA", struct.pack(">I", 100_000))
    Image.fromarray(GRAY).save("z.png", pnginfo=text)
    assert "text, GAMMA" in run("z.png -o o.png")
    with tifffile.TiffWriter("z.tif") as tiff:
        for _ in range(2):
            tiff.write(GRAY, metadata=None)
            tiff.write(INSIDE, subfiletype=4, photometric="mask", metadata=None)
    assert "mask pages, which were not applied" in run("z.tif --stack each -o o.tif")


@pytest.mark.parametrize(("primaries", "named"), [(1, False), (9, True), (12, True)])
def test_colors_that_are_given_by_codes_are_named(run, primaries, named):
    codes = {"color_primaries": primaries, "transfer_characteristics": 13}
    pillow_heif.from_pillow(Image.fromarray(RGB)).save("z.heic", save_nclx_profile=True, **codes)
    Image.fromarray(RGB).save("z.png")
    data, chunk = Path("z.png").read_bytes(), b"cICP" + bytes([primaries, 13, 0, 1])
    chunk = struct.pack(">I", 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    Path("z.png").write_bytes(data[:33] + chunk + data[33:])
    for name in "z.heic", "z.png":
        assert ("nclx" in run(f"{name} --color -o o.png")) == named


def test_a_gray_profile_goes_only_where_gray_is_stored(run):
    profile = bytes(16) + b"GRAY" + bytes(108)
    Image.fromarray(GRAY).save("z.png", icc_profile=profile)
    assert run("z.png -o o.png") == "" and Image.open("o.png").info["icc_profile"] == profile
    assert "color profile" in run("z.png -o o.webp")
    assert not Image.open("o.webp").info.get("icc_profile")


def test_what_a_folder_holds_besides_pictures_is_named(run):
    Path("in/day 2.png").mkdir(parents=True)
    Path("in/scene.jp2").touch()
    write("in/a.tif", GRAY)
    said = run("in -o out_v1.2")
    assert "day 2.png' is passed over: it is a subfolder" in said and "scene.jp2' is passed" in said
    assert [path.name for path in Path("out_v1.2").iterdir()] == ["a.png"]
    run("in/*.tif -o out_v1.3")
    run("in -o one.png")
    assert Path("out_v1.3/a.png").is_file() and Path("one.png").is_file()
