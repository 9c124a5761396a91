"""Each kind of file is written here from known pixels, without the package's own writers."""

import csv
import io
import os
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageFile, ImageOps

import ehs_edu as ehs

pytestmark = pytest.mark.filterwarnings("error")

FILES = Path(__file__).parent / "files"
RNG = np.random.default_rng(0)
GRAY = RNG.integers(0, 256, (21, 34), dtype=np.uint8)
RGB = RNG.integers(0, 256, (21, 34, 3), dtype=np.uint8)
DEEP = RNG.integers(0, 65536, (21, 34, 4), dtype=np.uint16)
RAMP = np.tile(np.arange(0, 256, 4, dtype=np.uint8), (32, 1))


def by_pillow(image, form, **options):
    file = io.BytesIO()
    (image if isinstance(image, Image.Image) else Image.fromarray(image)).save(
        file, form, **options
    )
    return file.getvalue()


def by_tifffile(pixels, **options):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels, **options)
    return file.getvalue()


def png(width, height, bits, kind, rows, **chunks):
    header = struct.pack(">IIBBBBB", width, height, bits, kind, 0, 0, 0)
    data = zlib.compress(b"".join(b"\0" + row for row in rows))
    parts = {"IHDR": header, **chunks, "IDAT": data, "IEND": b""}
    named = [name.encode() + body for name, body in parts.items()]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in named)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def deep_png(samples, kind, **chunks):
    rows = [row.astype(">u2").tobytes() for row in samples]
    return png(samples.shape[1], len(samples), 16, kind, rows, **chunks)


def retagged(data, **tags):
    file = io.BytesIO(data)
    with tifffile.TiffFile(file, mode="r+b") as tiff:
        for name, value in tags.items():
            tiff.pages.first.tags[name].overwrite(value)
    return file.getvalue()


def lzw(data):
    """LZW of single bytes, whose table is cleared before its codes outgrow 9 bits."""
    codes = [code for i in range(0, len(data), 200) for code in (256, *data[i : i + 200])] + [257]
    return np.packbits(np.array(codes)[:, None] >> np.arange(9)[::-1] & 1).tobytes()


def as_lzw(data):
    """A ZIP-compressed TIFF, with each strip or tile compressed anew."""
    with tifffile.TiffFile(io.BytesIO(data)) as tiff:
        page = tiff.pages.first
    pieces = zip(page.dataoffsets, page.databytecounts, strict=True)
    packed = [lzw(zlib.decompress(data[start : start + count])) for start, count in pieces]
    counts = [len(piece) for piece in packed]
    offsets = (len(data) + np.cumsum([0, *counts[:-1]])).tolist()
    unit = "Tile" if page.is_tiled else "Strip"
    places = {f"{unit}Offsets": offsets, f"{unit}ByteCounts": counts}
    return retagged(data + b"".join(packed), Compression=5, **places)


def assert_loads(source, expected):
    loaded = ehs.load_image(source, color=expected.ndim == 3)
    np.testing.assert_array_equal(loaded, expected, strict=True)
    assert loaded.flags.writeable and loaded.flags.c_contiguous


def test_other_projects_files(image_forms):
    with (image_forms / "expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    for row in rows:
        try:
            z = ehs.load_image(image_forms / row["file"])
        except ValueError as error:
            assert row["must"] == "load or refuse" and "rare variant" not in str(error), error
            continue
        assert z.shape == (int(row["height"]), int(row["width"])), row
        assert not row["distinct_levels"] or np.unique(z).size == int(row["distinct_levels"]), row
        with Image.open(image_forms / row["seen"]) as seen:
            small = Image.fromarray(z.astype(np.float32)).resize(seen.size, Image.Resampling.BOX)
            assert np.corrcoef(np.ravel(small), np.ravel(seen.convert("L")))[0, 1] >= 0.98, row


@pytest.mark.parametrize("form", ["PNG", "TIFF", "BMP", "PPM", "WEBP"])
def test_lossless_formats_in_gray_and_color(form):
    gray, color = (by_pillow(pixels, form, lossless=True) for pixels in (GRAY, RGB))
    assert_loads(gray, GRAY)
    assert_loads(gray, np.dstack([GRAY] * 3))
    assert_loads(color, RGB)
    assert np.abs(ehs.load_image(color) - RGB @ [0.299, 0.587, 0.114]).max() < 0.51


@pytest.mark.parametrize("form", ["PNG", "TIFF", "GIF", "BMP"])
def test_a_palette_gives_its_colors(form):
    image = Image.fromarray(GRAY)
    image.putpalette(RGB.ravel()[:768].tobytes())
    assert_loads(by_pillow(image, form), RGB.reshape(-1, 3)[GRAY])


@pytest.mark.parametrize("form", ["PNG", "TIFF", "BMP", "PPM"])
def test_single_bits_are_black_and_white(form):
    assert_loads(by_pillow(GRAY > 99, form), (GRAY > 99) * np.uint8(255))


@pytest.mark.parametrize(
    "form, mode, options",
    [
        ("JPEG", "L", {"progressive": True}),
        ("JPEG", "CMYK", {}),
        ("AVIF", "RGB", {"speed": 10}),
        ("WEBP", "RGB", {}),
        ("PNG", "RGB", {}),
        ("TIFF", "L", {}),
        ("TIFF", "CMYK", {}),
        ("TIFF", "P", {}),
        ("TIFF", "RGB", {"compression": "jpeg"}),
        ("TIFF", "RGB", {"compression": "tiff_lzw"}),
    ],
)
def test_every_orientation_comes_out_upright(form, mode, options, tmp_path):
    stored = Image.fromarray(RAMP // 2 + RAMP.T[:32, :1] // 2 * 2).convert(mode)
    for orientation in range(1, 9):
        exif = stored.getexif()
        exif[274] = orientation
        (tmp_path / "turned").write_bytes(by_pillow(stored, form, exif=exif.tobytes(), **options))
        expected = np.array(ImageOps.exif_transpose(stored).convert("L"), int)
        assert np.abs(ehs.load_image(tmp_path / "turned") - expected).mean() < 2


def test_damaged_exif_does_not_spoil_a_photograph():
    for form in ("JPEG", "PNG", "WEBP"):
        assert ehs.load_image(by_pillow(RAMP, form, exif=b"Exif\0\0nonsense")).shape == RAMP.shape


@pytest.mark.parametrize("form", ["PNG", "TIFF", "WEBP"])
def test_transparency_is_laid_on_white(form):
    alpha = GRAY[..., None] / 255
    expected = np.round(RGB * alpha + 255 * (1 - alpha)).astype(np.uint8)
    assert_loads(by_pillow(np.dstack([RGB, GRAY]), form, lossless=True), expected)
    assert_loads(by_pillow(np.dstack([0 * GRAY, GRAY]), form, lossless=True), 255 - GRAY)


def test_other_kinds_of_transparency():
    for form in ("PNG", "GIF"):
        assert_loads(by_pillow(RAMP, form, transparency=8), np.where(RAMP == 8, 255, RAMP))
    assert ehs.load_image(png(2, 1, 4, 0, [b"\x12"], tRNS=b"\0\2")).tolist() == [[17, 255]]
    keyed = deep_png(np.array([[300, 301]]), 0, tRNS=struct.pack(">H", 300))
    assert ehs.load_image(keyed).tolist() == [[65535, 301]]
    premultiplied = np.uint8([[[10, 20, 30, 100]]])
    data = by_tifffile(premultiplied, photometric="rgb", extrasamples=["assocalpha"])
    assert ehs.load_image(data, color=True).tolist() == [[[165, 175, 185]]]


def test_every_kind_of_16_bit_png():
    assert_loads(deep_png(DEEP[..., 0], 0), DEEP[..., 0])
    assert_loads(deep_png(DEEP[..., :3], 2), DEEP[..., :3])
    alpha = DEEP[..., 3:] / 65535
    expected = DEEP[..., :3] * alpha + 65535 * (1 - alpha)
    assert np.abs(ehs.load_image(deep_png(DEEP, 6), color=True) - expected).max() < 0.51
    assert np.abs(ehs.load_image(deep_png(DEEP[..., ::3], 4)) - expected[..., 0]).max() < 0.51
    gray = ehs.load_image(deep_png(DEEP[..., :3], 2))
    assert np.abs(gray - DEEP[..., :3] @ [0.299, 0.587, 0.114]).max() < 0.51


@pytest.mark.parametrize("dtype", ["u1", "u2", "i2", "i4", "f4", "f8"])
@pytest.mark.parametrize("byteorder", "<>")
def test_tiff_keeps_its_type_in_every_layout(dtype, byteorder):
    color = (DEEP[..., :3] / 65535 if "f" in dtype else DEEP[..., :3].view("i2")).astype(dtype)
    layouts = [
        (color[..., 0], color[..., 0], {"rowsperstrip": 8}),
        (color, color, {"photometric": "rgb", "tile": (16, 16)}),
        (np.moveaxis(color, 2, 0), color, {"photometric": "rgb", "planarconfig": "separate"}),
    ]
    for stored, expected, layout in layouts:
        options = {"byteorder": byteorder, **layout}
        assert_loads(by_tifffile(stored, bigtiff=True, **options), expected)
        zipped = by_tifffile(stored, compression="zlib", predictor="f" not in dtype, **options)
        assert_loads(zipped, expected)
        assert_loads(as_lzw(zipped), expected)


@pytest.mark.parametrize("compression", ["tiff_lzw", "tiff_adobe_deflate", "packbits"])
def test_deep_tiff_as_libtiff_compresses_it(compression):
    for pixels, predictor in (DEEP[..., 0], 2), (np.float32(DEEP[..., 0] / 7), 3):
        tags = {} if compression == "packbits" else {317: predictor}
        assert_loads(by_pillow(pixels, "TIFF", compression=compression, tiffinfo=tags), pixels)


def test_packed_12_bit_tiff():
    data = by_tifffile(np.uint8([[0xAB, 0xC1, 0x23]]))
    assert_loads(retagged(data, ImageWidth=2, BitsPerSample=12), np.uint16([[0xABC, 0x123]]))


def test_white_is_zero_tiff():
    assert_loads(by_tifffile(GRAY, photometric="miniswhite"), 255 - GRAY)
    deep = DEEP[..., 0]
    assert_loads(by_tifffile(deep, photometric="miniswhite", byteorder=">"), 65535 - deep)


def test_without_its_decoder_heic_gets_one_sentence(monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(ValueError, match=r"turned.heic' is a HEIC file .*pillow-heif.* first.$"):
        ehs.load_image(FILES / "turned.heic")


def test_heic():
    assert_loads(FILES / "turned.heic", np.rot90(RAMP, -1))
    assert_loads(FILES / "ten_bits.heic", RAMP * np.uint16(256) + 64)
    with pytest.warns(UserWarning, match="holds 2 frames"):
        assert_loads(FILES / "clear_pair.heic", RAMP)


@pytest.mark.parametrize(
    "data",
    [
        b"P5 3 1 4095\n\0\x0a\0\x20\x0f\xff",
        b"P5\r\n# from a scanner\r\n3 1\r\n4095\r\n\0\x0a\0\x20\x0f\xff",
        b"P2\n3 1 # size\n4095\n10 32 # a comment\n4095",
        "P2\r\n3 1\r\n4095\r\n010\t32 4095\r\n".encode("utf-8-sig"),
        "P2\r\n# été\r\n3 1\r\n4095\r\n10 32 4095\r\n".encode("utf-16"),
        b"P3 3 1 4095  10 10 10  32 32 32  4095 4095 4095",
    ],
)
def test_pgm_and_ppm_keep_their_stored_levels(data):
    assert_loads(data, np.uint16([[10, 32, 4095]]))


def test_a_stack_gives_its_first_frame_and_says_so():
    frames = [RAMP, 255 - RAMP, RAMP // 2]
    more = {"save_all": True, "append_images": [Image.fromarray(z) for z in frames[1:]]}
    files = [
        by_pillow(RAMP, form, lossless=True, **more) for form in ("GIF", "PNG", "WEBP", "TIFF")
    ]
    files += [
        by_tifffile(np.array(frames), imagej=True, truncate=True),
        by_tifffile(np.dstack(frames), photometric="minisblack", planarconfig="contig"),
        b"".join(by_pillow(z, "PPM") for z in frames),
    ]
    for data in files:
        with pytest.warns(UserWarning, match="holds 3 frames or channels; only the first") as said:
            assert_loads(data, RAMP)
        assert said[0].filename == __file__


def test_previews_and_gain_maps_are_not_frames():
    photo = by_pillow(RAMP, "MPO", save_all=True, append_images=[Image.fromarray(GRAY)])
    assert ehs.load_image(photo).shape == RAMP.shape
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as tiff:
        tiff.write(RAMP[::4, ::4], subfiletype=1)
        tiff.write(RAMP)
    assert_loads(file, RAMP)


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "is empty"),
        (b"BMW parts, a list of them", "is not a picture in a known format"),
        (b"%PDF-1.7", "is a PDF"),
        (b"<!DOCTYPE html>", "is a web page"),
        (by_tifffile(GRAY, extratags=[(50706, "B", 4, (1, 4, 0, 0))]), "is a camera's raw file"),
        (b"II*\0\x10\0\0\0CR\x02\0", "is a camera's raw file"),
        (by_tifffile(GRAY * 1j), "not ordinary real numbers"),
        (retagged(by_tifffile(GRAY), Compression=34712), "compression JPEG2000"),
        (by_tifffile(DEEP[..., :3], photometric="cielab"), "16-bit CIELAB"),
        (b"II*\0\x54\x18\x08".ljust(128, b"\0") + b"DICM", "is a DICOM file.*pydicom"),
        (zlib.compress(bytes(344) + b"n+1\0", wbits=31), "is a NIfTI file.*nibabel"),
        (b"P2 2 1 7  1 8", "above its stated maximum"),
        (b"P2 2 1 7  1 2.5", "must be whole numbers"),
        (b"P2 2 1 7  1", "promises 2 values, not 1"),
        (b"P2 1 1 7  \n", "promises 1 values, not 0"),
        (b"P5 0 0 255 ", "has no pixels"),
        (png(20_000, 12_501, 8, 0, []), "limit of 250 megapixels"),
        (b"P5 20000 12501 255 ", "limit of 250 megapixels"),
        (b"GIF89a\xff\xff\xff\xff\0\0\0,\0\0\0\0\1\0\1\0\0\2", "limit of 250 megapixels"),
        (retagged(by_tifffile(GRAY), ImageWidth=20_000_000), "limit of 250 megapixels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_sentence_with_its_name_and_the_cause(content, cause, tmp_path):
    path = tmp_path / "bad"
    path.write_bytes(content)
    with pytest.raises(ValueError, match=cause) as raised:
        ehs.load_image(path)
    assert str(raised.value).startswith(f"'{path}' ") and ". " not in str(raised.value)


def test_a_truncated_file_of_any_format_is_refused(monkeypatch, capfd, caplog):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # as other libraries set it
    forms = ["JPEG", "PNG", "TIFF", "AVIF", "WEBP", "GIF", "BMP", "PPM"]
    files = [by_pillow(RGB, form) for form in forms]
    files += [
        by_pillow(RGB, "TIFF", compression="tiff_lzw"),
        by_tifffile(DEEP, compression="zlib"),
        deep_png(DEEP, 6),
        (FILES / "turned.heic").read_bytes(),
    ]
    for data in files:
        for length in (20, len(data) // 2, len(data) * 9 // 10):
            with pytest.raises(ValueError, match="^The file is (a )?truncated"):
                ehs.load_image(data[:length])
    assert capfd.readouterr().err == caplog.text == ""


def test_pillows_own_limit_is_neither_obeyed_nor_changed(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    assert_loads(by_pillow(GRAY, "PNG"), GRAY)
    ehs.load_image(FILES / "turned.heic")
    with pytest.raises(ValueError, match="truncated"):  # so it has passed the test of its size
        ehs.load_image(png(20_000, 12_500, 1, 0, [])[:-22])
    assert Image.MAX_IMAGE_PIXELS == 10 and ImageFile.LOAD_TRUNCATED_IMAGES
    assert "HEIF" not in Image.OPEN


def test_paths_as_people_paste_them(tmp_path, monkeypatch):
    path = tmp_path / "été 写真 (1).jpg"  # the ending lies, too
    path.write_bytes(by_pillow(GRAY, "PNG"))
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    spellings = [path, f'"{path}"', f" '{path}' \n", f"~/{path.name}", path.as_uri()]
    if os.sep == "/":
        spellings.append(rf"{tmp_path}/été\ 写真\ \(1\).jpg")
    for spelling in spellings:
        assert_loads(spelling, GRAY)


def test_bytes_open_files_and_pipes(tmp_path):
    data = by_tifffile(GRAY)
    (tmp_path / "a.tif").write_bytes(data)
    with (tmp_path / "a.tif").open("rb") as file:
        for source in (bytearray(data), memoryview(data), file, file):
            assert_loads(source, GRAY)
    reading, writing = os.pipe()
    os.write(writing, data)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        assert_loads(pipe, GRAY)


def test_sources_that_are_no_picture_file(tmp_path):
    for source, error, cause in [
        (tmp_path / "gone.png", FileNotFoundError, "gone.png' does not exist"),
        ("camera", FileNotFoundError, r"ehs.sample\('camera'\)"),
        ("", FileNotFoundError, "empty"),
        ("https://example.org/a.png", FileNotFoundError, "web address"),
        (tmp_path, IsADirectoryError, "is a folder"),
        (GRAY, TypeError, "not ndarray"),
    ]:
        with pytest.raises(error, match=cause):
            ehs.load_image(source)
    with Path(__file__).open() as text, pytest.raises(TypeError, match='"rb"'):
        ehs.load_image(text)
    with pytest.raises(ValueError, match="has been closed"):
        ehs.load_image(text)


def test_the_decoders_are_imported_only_when_needed():
    code = "import sys, ehs_edu.cli; print({'tifffile', 'pillow_heif', 'tqdm'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.fixture
def no_imagecodecs(monkeypatch):
    monkeypatch.setattr("ehs_edu.images.formats.tiff_samples.find_spec", lambda _: None)


@pytest.mark.parametrize("codec", ["jpeg2000", "jpegxl", "lerc", "webp"])
def test_other_compressions_are_read_with_imagecodecs_or_name_it(codec, request):
    lossless = {"lossless": True} if codec in ("jpegxl", "webp") else {}
    data = by_tifffile(RGB, compression=codec, compressionargs=lossless)
    assert_loads(data, RGB)
    request.getfixturevalue("no_imagecodecs")
    with pytest.raises(ValueError, match=f"{codec.upper()}.*pip install imagecodecs"):
        ehs.load_image(data)


def test_12_bit_jpeg_in_a_tiff(request):
    gray, color = (
        by_tifffile(z * np.uint16(16), compression="jpeg", bitspersample=12)
        for z in (RAMP, np.dstack([RAMP] * 3))
    )
    for data in gray, color:
        assert np.abs(ehs.load_image(data) - 16.0 * RAMP).max() < 16
    request.getfixturevalue("no_imagecodecs")
    assert np.abs(ehs.load_image(gray) - 16.0 * RAMP).max() < 16
    with pytest.raises(ValueError, match="imagecodecs"):
        ehs.load_image(color)


def test_deep_inks_and_palettes_keep_16_bits():
    inks = by_tifffile(DEEP, photometric="separated")
    expected = (65535 - DEEP[..., :3]) / 65535 * (65535 - DEEP[..., 3:])
    assert np.abs(ehs.load_image(inks, color=True) - expected).max() < 0.51
    colors = RNG.integers(0, 65536, (3, 65536), dtype=np.uint16)
    assert_loads(by_tifffile(DEEP[..., 0], colormap=colors), colors.T[DEEP[..., 0]])


def test_a_fourth_band_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="holds 4 bands; only the first three"):
        assert_loads(by_tifffile(DEEP, photometric="rgb", extrasamples=[0]), DEEP[..., :3])


def test_a_png_with_much_metadata():
    def with_xmp(size):
        xmp = b"XML:com.adobe.xmp\0\1\0\0\0" + zlib.compress(b" " * size, 1)
        return png(1, 1, 8, 0, [b"\7"], iTXt=xmp)

    assert ehs.load_image(with_xmp(3 * 2**20)).tolist() == [[7]]
    with pytest.raises(ValueError, match="64 MB of metadata"):
        ehs.load_image(with_xmp(65 * 2**20))


def test_deep_jpeg_and_avif_are_not_misread(tmp_path):
    import imagecodecs

    path = tmp_path / "deep.jpg"
    path.write_bytes(imagecodecs.jpeg8_encode(RAMP * np.uint16(16), bitspersample=12))
    with pytest.raises(ValueError, match=r"12-bit JPEG.*imagecodecs.imread\(path\)"):
        ehs.load_image(path)
    assert imagecodecs.imread(path).max() > 4000
    with pytest.warns(UserWarning, match="more than 8 bits"):
        ehs.load_image(imagecodecs.avif_encode(DEEP[..., :3] >> 6, bitspersample=10, speed=10))


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the address space, as Linux can")
def test_size_limits_hold_under_a_memory_cap(tmp_path):
    """The files are sparse: they take no room, but reading one would break the cap."""
    with (tmp_path / "wide.pgm").open("wb") as file:
        file.write(b"P5 40000 40000 65535\n")
        file.truncate(3_200_000_021)
    with (tmp_path / "frames.pgm").open("wb") as file:
        for _ in range(300):
            file.write(b"P5 2000 2000 255\n")
            file.seek(4_000_000, 1)
        file.truncate()
    gray = {"dtype": "u2", "photometric": "minisblack"}
    tifffile.imwrite(tmp_path / "bands.tif", shape=(1500, 1500, 224), planarconfig=1, **gray)
    tifffile.imwrite(tmp_path / "planes.tif", shape=(224, 1500, 1500), planarconfig=2, **gray)
    tifffile.imwrite(tmp_path / "pages.tif", shape=(224, 1500, 1500), **gray)
    frames = struct.pack(">II", 9000, 0)
    (tmp_path / "movie.png").write_bytes(png(2000, 2000, 8, 0, [], acTL=frames))
    code = (
        "import resource, sys; from ehs_edu.cli import main; import tifffile, tqdm, psutil;"
        "cap = psutil.Process().memory_info().vms + 2**28;"
        "resource.setrlimit(resource.RLIMIT_AS, (cap, cap)); main(sys.argv[1:])"
    )
    command = [
        sys.executable,
        "-c",
        code,
        "specify",
        tmp_path,
        "--stack=each",
        "-o",
        tmp_path / "o",
    ]
    said = subprocess.run(command, capture_output=True, text=True).stderr
    assert said.count("limit of 250 megapixels") == 6, said
