"""Each "because" of lesson 5, by the experiment that could have refuted it."""

from functools import partial

import numpy as np
import pytest
from scipy import ndimage

import ehs_edu as ehs
from ehs_edu.explore.tie_probability import _patches, _shuffled_pairs
from ehs_edu.theory.ties import model_image

CAMERA = ehs.sample("camera")


def test_a_sum_of_four_ties_as_often_as_one_pixel_twice_as_wide():
    rng = np.random.default_rng(0)
    for sigma, m in [(3, 4), (6, 1)]:
        a, b = rng.normal(0, sigma, (2, 200_000, m)).round().sum(axis=2)
        assert np.mean(a == b) == pytest.approx(0.047, rel=0.04)


def test_the_table_of_products():
    P = partial(ehs.theory.equal_sums_gaussian, 5)
    once_in = [1 / ehs.theory.tie_probability(P, K)[0] for K in range(1, 7)]
    assert once_in == pytest.approx([17.7, 630, 22_000, 790_000, 40e6, 1.4e9], rel=0.013)


def test_a_fifth_of_the_spread_ties_five_times_as_often_on_each_key():
    wide, narrow = (
        ehs.theory.tied_pairs(model_image(ehs.targets.gaussian(128, sigma), 256, 0))
        for sigma in (5, 1)
    )
    assert wide[3] == 2753 and wide[5] <= 2 and narrow[5] > 20_000
    assert narrow[:4] / wide[:4] == pytest.approx(5.0 ** np.arange(1, 5), rel=0.1)


def test_a_pixel_of_the_sky_has_neighbors_within_one_level():
    sky = CAMERA[:100].astype(int)
    assert np.mean(np.abs(np.diff(sky))[sky[:, :-1] == 200] <= 1) > 0.9


def test_the_ties_come_from_the_places_and_not_from_the_histogram():
    real, shuffled = ehs.theory.tied_pairs(CAMERA), _shuffled_pairs(CAMERA)
    assert real[0] == shuffled[0] and real[1] > 20 * shuffled[1]
    assert (real[5], shuffled[5]) == (24_478, 0)


def test_ties_lie_in_smooth_patches_and_a_little_noise_removes_them():
    roughness, percent = _patches(CAMERA, 6)
    assert percent[roughness < 1].mean() > 20 * percent[roughness > 3].mean()
    noisy = CAMERA + np.random.default_rng(0).integers(0, 12, CAMERA.shape)
    assert noisy.std() == pytest.approx(CAMERA.std(), rel=0.01)
    assert ehs.theory.tied_pairs(noisy)[5] < 24_478 / 1000


def test_turning_changes_only_tied_groups_that_hold_a_cut():
    y = ehs.equalize(CAMERA, ordering="local_means")
    changed = y != ehs.equalize(CAMERA[::-1, ::-1], ordering="local_means")[::-1, ::-1]
    keys = np.dstack([CAMERA, *ehs.orderings.local_means(CAMERA)])
    assert changed.sum() == 36
    for key in keys[changed][::6]:
        assert np.ptp(y[(keys == key).all(axis=2)]) > 0


def test_key_2_ties_more_often_in_the_sky_than_in_the_grass(solved, capsys):
    solved("05")
    printed = capsys.readouterr().out
    assert "sky, key 2 ties once in 8 " in printed and "grass, key 2 ties once in 122 " in printed
    assert np.mean(np.nonzero(CAMERA == 200)[0] < 200) > 0.7
    assert np.mean(np.nonzero(CAMERA == 140)[0] > 260) > 0.7
    assert round(1 / ehs.theory.equal_sums(ehs.histogram(CAMERA), 4)) == 525
    assert np.diff(CAMERA[:50].astype(float)).std() / 2**0.5 < 1 and round(CAMERA.std()) == 74


def test_the_retinas_ramp_is_raster_order_and_a_mask_removes_it():
    z = ehs.sample("retina")[::3, ::3]

    def corners(image, **options):
        y = ehs.equalize(image, ordering="local_means", **options).astype(int)
        return y[:20, :20].mean(), y[-20:, :20].mean()

    for top, bottom in (corners(z), corners(z[::-1])):
        assert bottom > 2 * top
    assert max(corners(z, mask=z > 10)) < 3


def test_the_retinas_blotches_lie_around_darker_specks():
    z = ehs.sample("retina")[::3, ::3]
    surround = np.bincount(z.ravel()).argmax()
    blotches = ((z == surround) & (ehs.equalize(z, ordering="local_means") < 10))[300:]
    assert blotches.sum() > 500
    assert (ndimage.minimum_filter(z, 5) < surround)[300:][blotches].all()
    assert ehs.tie_map(z, "local_means")[z <= surround].mean() > 0.7
