import tracemalloc

import numpy as np
import pytest
from skimage.color import rgb2hsv

import ehs_edu as ehs

COFFEE = ehs.sample("coffee", color=True)[::3, ::3]
NOISE = np.random.default_rng(0).integers(0, 256, (40, 50, 3), dtype=np.uint8)
FLAT = ehs.targets.uniform()


def assert_exact(y, target):
    sums = y.sum(axis=-1, dtype=int).ravel()
    assert not (sums % 3).any() and y.max() < len(target)
    counts = np.bincount(sums // 3, minlength=len(target))
    assert np.array_equal(counts, ehs.targets.counts(target, sums.size))


@pytest.mark.parametrize("levels", [1, 2, 8, 256, 257, 4096, 65_536])
@pytest.mark.parametrize(
    "image",
    [
        COFFEE,
        NOISE.astype(">u2") * 257,
        NOISE.astype(np.int64) << 54,
        NOISE / 255,
        NOISE > 99,
        np.zeros((3, 4, 3)),
        np.full((5, 5, 3), 255, np.uint8),
        [[[9, 0, 0]]],
    ],
    ids=["8-bit", "16-bit", "huge", "floats", "bool", "black", "white", "one pixel"],
)
def test_the_intensity_histogram_is_exact(image, levels):
    before, target = np.array(image), ehs.targets.linear(levels)
    y = ehs.color.specify(image, target)
    assert y.shape == before.shape and y.dtype == (np.uint8 if levels <= 256 else np.uint16)
    assert_exact(y, target)
    assert np.array_equal(ehs.color.intensity(y), y.mean(axis=2))
    assert np.array_equal(image, before)


@pytest.mark.parametrize("ordering", ehs.orderings.NAMES)
def test_every_ordering_keeps_the_order_of_intensities(ordering):
    y = ehs.color.specify(COFFEE, FLAT, ordering=ordering, seed=2)
    assert_exact(y, FLAT)
    old, new = COFFEE.sum(axis=2).ravel(), y.sum(axis=2, dtype=int).ravel()
    assert (np.diff(new[np.lexsort([new, old])]) >= 0).all()


@pytest.mark.parametrize("image", [COFFEE, NOISE], ids=["coffee", "noise"])
@pytest.mark.parametrize("levels", [256, 65_536])
def test_hue_moves_only_by_rounding(image, levels):
    y = ehs.color.specify(image, ehs.targets.uniform(levels)).astype(float)
    old, new = (c - c.mean(axis=2, keepdims=True) for c in (image.astype(float), y))
    # Rounding moves a color by at most (2/3, -1/3, -1/3), and so no further from its hue's ray.
    a = np.maximum((old * new).sum(axis=2), 0) / np.maximum((old * old).sum(axis=2), 1e-9)
    assert np.linalg.norm(new - a[..., None] * old, axis=2).max() <= np.sqrt(2 / 3) + 1e-6
    # scikit-image's hue is 1/6 of a turn times a ratio of differences, each off by at most 1.
    chroma = np.ptp(y, axis=2)
    turn = np.abs((rgb2hsv(y)[..., 0] - rgb2hsv(image)[..., 0] + 0.5) % 1 - 0.5)
    assert (turn[chroma > 2] <= 1 / 6 / (chroma[chroma > 2] - 1) + 1e-9).all()


def test_saturation_is_kept_unless_a_channel_reaches_white():
    y = ehs.color.specify(COFFEE, FLAT)
    gain = y.sum(axis=2, keepdims=True) / np.maximum(COFFEE.sum(axis=2, keepdims=True), 1)
    fits = (gain * COFFEE).max(axis=2) <= 255
    assert np.abs(y - gain * COFFEE)[fits].max() <= 2 / 3 + 1e-9
    assert (~fits).any() and (y[~fits].max(axis=1) == 255).all()


def test_a_gray_picture_stays_gray():
    gray = COFFEE[..., 1]
    y = ehs.color.specify(np.dstack([gray] * 3), FLAT, ordering="local_means")
    assert np.array_equal(y, np.dstack([ehs.specify(gray, FLAT, ordering="local_means")] * 3))


def test_masked_pixels_are_left_alone():
    mask = NOISE[..., 0] > 80
    y = ehs.color.specify(NOISE, FLAT, mask=mask)
    assert_exact(y[mask], FLAT)
    assert np.array_equal(y[~mask], NOISE[~mask])
    holes = NOISE.astype(float)
    holes[~mask, 1] = np.nan
    masked = ehs.color.specify(np.ma.masked_invalid(holes), FLAT)
    assert np.array_equal(masked[mask], y[mask])
    assert ehs.histogram_error(ehs.histogram(ehs.color.intensity(masked)), FLAT) == 0


@pytest.mark.parametrize("image", [NOISE, NOISE.astype(np.uint16) * 257, NOISE * 1.0, NOISE // 3])
def test_intensity_is_the_rounded_mean(image):
    gray = ehs.color.intensity(image)
    assert gray.dtype == image.dtype and np.array_equal(gray, image.mean(axis=2).round())


def test_hue_agrees_with_scikit_image():
    # Its hexagon and our circle differ by at most 1.12 degrees.
    assert np.abs(ehs.color.hue(NOISE) - 360 * rgb2hsv(NOISE)[..., 0]).max() < 1.12
    assert ehs.color.hue_shift(NOISE, np.roll(NOISE, 1, axis=2)) == pytest.approx(120)


def test_a_photograph_is_never_held_as_floats():
    image = np.tile(COFFEE, (8, 5, 1))
    tracemalloc.start()
    ehs.color.specify(image, FLAT)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 28 * image[..., 0].size


@pytest.mark.parametrize(
    ("image", "target", "words"),
    [
        (NOISE[..., 0], FLAT, "ehs.specify for a gray image"),
        (np.zeros((2, 2, 4)), FLAT, "alpha"),
        (np.zeros((0, 2, 3)), FLAT, "empty"),
        ([[[1, -2, 3]]], FLAT, "negative"),
        ([[[1, np.nan, 3]]], FLAT, "1 NaN.*mask"),
        (NOISE, NOISE, "histogram"),
        ("photo.jpg", FLAT, "load_image"),
    ],
)
def test_bad_input_is_named(image, target, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ehs.color.specify(image, target)
