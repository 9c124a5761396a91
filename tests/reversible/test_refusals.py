import struct
import tracemalloc
import zlib

import numpy as np
import pytest

import ehs_edu as ehs
from ehs_edu.reversible import restore, specify

Z = ehs.sample("camera")[100:132, 200:232] // 8
Y, KEY = specify(Z, np.ones(16))


def sealed(content):
    """With a checksum that fits, so that the checks behind it are reached."""
    return bytes(content) + struct.pack("<I", zlib.crc32(content))


def claiming(offset, new):
    return sealed(KEY[:offset] + new + KEY[offset + len(new) : -4])


@pytest.mark.parametrize(
    ("image", "error", "reason"),
    [
        *((Z.astype(t), TypeError, f"8- or 16-bit.*{t}") for t in ("float16", "uint32", "bool")),
        (Z.tolist(), TypeError, "convert it first"),
        (Z.astype(complex), TypeError, "real numbers"),
        ("photo.png", TypeError, "load_image"),
        (np.ma.masked_equal(Z, Z[0, 0]), TypeError, "mask"),
        (np.ma.array(Z), TypeError, "mask"),
        (np.dstack([Z] * 3), ValueError, "color"),
        (Z[0], ValueError, "rows and columns"),
        (Z[:0], ValueError, "empty"),
    ],
)
def test_other_images(image, error, reason):
    with pytest.raises(error, match=reason):
        specify(image, [1, 1])


@pytest.mark.skipif(np.intp(0).itemsize < 8, reason="32-bit NumPy has no such arrays")
def test_too_many_pixels():
    with pytest.raises(ValueError, match="the most is"):
        specify(np.broadcast_to(np.uint8(0), (2**16, 2**15)), [1, 1])


@pytest.mark.parametrize("target", [[], [0, 0], [1, -1], [1, np.nan], np.ones(65_537), Z])
def test_bad_targets(target):
    with pytest.raises(ValueError, match="The target"):
        specify(Z, target)


@pytest.mark.parametrize(
    ("picture", "error", "reason"),
    [
        (Y[1:], ValueError, "cropped"),
        (Y.reshape(16, 64), ValueError, "cropped"),
        (Y[::-1], ValueError, "flipped"),
        (Y[:, ::-1], ValueError, "flipped"),
        (Y.T, ValueError, "not the picture"),
        (Y + 1, ValueError, "edited"),
        (Y.astype(np.int32) + 65_536, ValueError, "edited"),
        (Y.astype(np.int32) - 65_536, ValueError, "edited"),
        (specify(Z.T, np.ones(16))[0], ValueError, "another picture"),
        (Y / 255, TypeError, "must hold integers"),
        (np.dstack([Y] * 3), ValueError, "color"),
        (np.ma.array(Y), TypeError, "mask"),
    ],
)
def test_other_pictures(picture, error, reason):
    with pytest.raises(error, match=reason):
        restore(picture, KEY)


def test_any_one_changed_pixel():
    for place in np.ndindex(Y.shape):
        changed = Y.copy()
        changed[place] ^= 1
        with pytest.raises(ValueError, match="edited"):
            restore(changed, KEY)


@pytest.mark.parametrize("key", [KEY.hex(), None, 5, list(KEY)])
def test_a_key_that_is_not_bytes(key):
    with pytest.raises(TypeError, match="must be bytes"):
        restore(Y, key)


def test_every_cut_and_every_flipped_bit():
    for length in range(len(KEY)):
        with pytest.raises(ValueError, match="cut short"):
            restore(Y, KEY[:length])
    for place, bit in np.ndindex(len(KEY), 8):
        with pytest.raises(ValueError, match="damaged"):
            restore(Y, KEY[:place] + bytes([KEY[place] ^ 1 << bit]) + KEY[place + 1 :])
    with pytest.raises(ValueError, match="damaged"):
        restore(Y, KEY + b"\n")


@pytest.mark.parametrize("target", [np.ones(16), [1], np.ones(256)])
def test_damage_behind_a_fitting_checksum(target):
    y, key = specify(Z, target)
    rng = np.random.default_rng(len(target))
    for _ in range(150):
        content = bytearray(key[:-4])
        place = rng.integers(len(content))
        match rng.integers(4):
            case 0:
                content[place] ^= 1 << rng.integers(8)
            case 1:
                del content[place:]
            case 2:
                content[place:] = rng.bytes(len(content) - place + 5)
            case 3:
                content[20] = rng.integers(2, 16)  # the number of layers
        with pytest.raises(ValueError, match="key"):
            restore(y, sealed(content))


@pytest.mark.parametrize(
    ("key", "reason"),
    [
        (b"\x89PNG" + KEY[4:], "not a key"),
        (claiming(4, b"\2"), "version 2.*newer"),
        (claiming(5, b"<f8"), "pixel type"),
        (claiming(5, b"|i1"), "does not lead back"),
        (claiming(8, b"\xff" * 8), "shape"),
        (claiming(8, struct.pack("<II", 20_000, 20_000)), "shape"),
        (claiming(8, bytes(4)), "cannot use"),
        (claiming(16, b"\xff" * 4), "cannot use"),
        (claiming(16, bytes(4)), "cannot use"),
        (claiming(20, b"\0"), "layers"),
        (claiming(20, b"\xff"), "layers"),
        (sealed(KEY[:-4] + b"\xff" * 2_000_000), "too long"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_false_claims_cost_no_memory(key, reason):
    restore(Y, KEY)  # builds the table of binomials
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=reason):
            restore(Y, key)
        assert tracemalloc.get_traced_memory()[1] < 500_000
    finally:
        tracemalloc.stop()
