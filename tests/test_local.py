from functools import cache
from itertools import product

import cv2
import numpy as np
import pytest

import ehs_edu as ehs

CROP = ehs.sample("text")[60:73, 100:117] // 8  # coarse, so that there are many ties
BELL = ehs.targets.gaussian(100, 40)


def window_loop(z, target, window, keys=(), mask=None):
    """The paper's definition: sort each window, assign its levels, and keep one pixel."""
    y = z.astype(int)
    x = cache(lambda n: np.repeat(np.arange(len(target)), ehs.targets.counts(target, n)))
    inside = np.ones(z.shape, bool) if mask is None else mask
    height, width = (min(window, side) for side in z.shape)
    for i, j in np.argwhere(inside):
        top = min(max(i - window // 2, 0), z.shape[0] - height)
        left = min(max(j - window // 2, 0), z.shape[1] - width)
        places = [(top + a, left + b) for a, b in np.ndindex(height, width)]
        line = sorted((z[p], *(key[p] for key in keys), p) for p in places if inside[p])
        y[i, j] = x(len(line))[[entry[-1] for entry in line].index((i, j))]
    return y


@pytest.mark.parametrize("window", [1, 2, 3, 8, 16, 40])
@pytest.mark.parametrize("target", [BELL, [0, 1, 0, 3]], ids=["bell", "gaps"])
def test_equals_a_window_loop(window, target):
    expected = window_loop(CROP, target, window, [ehs.orderings.variational(CROP)])
    y = ehs.local.specify(CROP, target, window=window)
    assert y.dtype == np.uint8 and np.array_equal(y, expected)


@pytest.mark.parametrize("ordering", ["raster", "local_means", "wavelet"])
def test_other_orderings_in_several_bands(ordering, monkeypatch):
    monkeypatch.setattr(ehs.local, "_BAND", 1)
    expected = window_loop(CROP, BELL, 5, getattr(ehs.orderings, ordering)(CROP))
    assert np.array_equal(ehs.local.specify(CROP, BELL, window=5, ordering=ordering), expected)


@pytest.mark.parametrize("window", [4, 99])
def test_masked_pixels_are_kept_and_not_counted(window):
    mask = np.random.default_rng(0).random(CROP.shape) < 0.7
    expected = window_loop(CROP, BELL, window, mask=mask)
    options = {"window": window, "ordering": "raster"}
    assert np.array_equal(ehs.local.specify(CROP, BELL, mask=mask, **options), expected)
    y = ehs.local.specify(np.ma.masked_invalid(np.where(mask, CROP, np.nan)), BELL, **options)
    assert np.array_equal(y.mask, ~mask) and np.array_equal(y[mask], expected[mask])


@pytest.mark.parametrize(
    "image",
    [
        [[7]],
        [[-1, 127, 3, 3, -128]],
        np.full((16, 16), 3),
        CROP / 31,
        CROP.astype(">u2") * 2000,
        CROP.T[::-1],
        CROP > 15,
    ],
)
def test_any_array_and_a_16_bit_target(image):
    z, target = np.array(image), np.ones(65_536)
    y = ehs.local.specify(image, target, window=3, ordering="raster")
    assert y.dtype == np.uint16 and np.array_equal(y, window_loop(z, target, 3))
    assert np.array_equal(image, z)


@pytest.mark.parametrize("ordering", ehs.orderings.NAMES)
def test_a_window_as_large_as_the_image_is_global_specification(ordering):
    options = {"ordering": ordering, "seed": 3}
    y = ehs.local.specify(CROP, BELL, window=17, **options)
    assert np.array_equal(y, ehs.specify(CROP, BELL, **options))


@pytest.mark.parametrize(
    ("image", "target", "window", "words"),
    [
        (CROP, BELL, 0, "at least 1"),
        (CROP, BELL, 2.5, "whole number"),
        (CROP, CROP, 4, "pass its histogram"),
        (np.zeros((4, 4, 3)), BELL, 4, "ehs.color"),
        ([[1, np.nan]], BELL, 4, "1 NaN"),
    ],
)
def test_bad_input_is_named(image, target, window, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ehs.local.specify(image, target, window=window)


def levels_from_opencv(z, tiles, clip_limit):
    grid = tiles if isinstance(tiles, tuple) else (tiles, tiles)
    expected = cv2.createCLAHE(clip_limit, grid).apply(np.ascontiguousarray(z))
    y = ehs.local.clahe(z, tiles=tiles, clip_limit=clip_limit)
    assert y.dtype == np.uint8 and y.shape == z.shape
    return np.abs(y.astype(int) - expected)


@pytest.mark.parametrize("clip_limit", [0, 0.01, 1, 2, 3.7, 40, 255, 1000])
@pytest.mark.parametrize("tiles", [1, 2, 3, 8, 13])
def test_clahe_is_within_one_level_of_opencv_at_any_size(tiles, clip_limit):
    # Each side is smaller than the grid, a multiple of it, or neither.
    sides = sorted({1, 2, 5, tiles, tiles + 1, 24 * tiles, 101})
    photo = ehs.sample("camera")[100:, 150:]
    noise = np.random.default_rng(0).integers(0, 256, photo.shape, np.uint8)
    for rows, columns in product(sides, sides):
        for z in (photo[:rows, :columns], noise[:rows, :columns]):
            assert levels_from_opencv(z, tiles, clip_limit).max() <= 1, z.shape


@pytest.mark.parametrize("name", ehs.images.SAMPLES)
def test_clahe_differs_from_opencv_only_in_rare_roundings(name):
    difference = levels_from_opencv(ehs.sample(name), 8, 2.0)
    assert difference.max() <= 1 and difference.mean() < 0.01


@pytest.mark.parametrize("tiles", [(8, 8), (8, 4), (1, 5), (7, 3)])
@pytest.mark.parametrize("shape", [(120, 168), (121, 168), (120, 101), (2, 3)])
def test_clahe_takes_opencvs_grid_across_then_down(tiles, shape):
    z = ehs.sample("camera")[100 : 100 + shape[0], 150 : 150 + shape[1]]
    assert levels_from_opencv(z, tiles, 2.0).max() <= 1


@pytest.mark.parametrize("level", [0, 77, 255])
def test_clahe_of_a_blank_image(level):
    for clip_limit in (0, 2):
        assert levels_from_opencv(np.full((90, 64), level, np.uint8), 4, clip_limit).max() <= 1


def test_clahe_takes_whole_numbers_of_any_type_and_has_opencvs_usual_grid():
    expected = ehs.local.clahe(CROP, tiles=8, clip_limit=2.0)
    for image in (CROP.tolist(), CROP.astype(float), CROP.astype(">u2"), np.asfortranarray(CROP)):
        assert np.array_equal(ehs.local.clahe(image), expected)
        assert np.array_equal(image, CROP)


@pytest.mark.parametrize(
    ("image", "options", "words"),
    [
        (CROP / 31, {}, "8-bit"),
        ([[0, 256]], {}, "from 0 to 256"),
        ([[-1, 5]], {}, "8-bit"),
        ([[1, np.nan]], {}, "NaN"),
        (np.zeros((4, 4, 3)), {}, "shape"),
        (np.ma.masked_equal([[1, 2]], 2), {}, "mask"),
        (CROP, {"tiles": 0}, "tiles"),
        (CROP, {"tiles": (8, 8, 8)}, "tiles"),
        (CROP, {"clip_limit": -1}, "clip_limit"),
        (CROP, {"clip_limit": np.nan}, "clip_limit"),
    ],
)
def test_clahe_names_bad_input(image, options, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ehs.local.clahe(image, **options)
