"""Each "because" of lesson 10, by the experiment that could have refuted it."""

from functools import cache

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

import ehs_edu as ehs
from ehs_edu.explore import beyond_mse as explore

CAMERA, TEXT, FLAT = ehs.sample("camera")[::2, ::2], ehs.sample("text"), np.ones(256)
ROW, SORTED, CROSSED = np.array([[[100, 102, 101, 103]], [[80, 120] * 2], [[80, 80, 120, 120]]])


def plain_map(z, y, window):
    """The usual formula, with every pixel of a window counting the same."""
    z, y = (sliding_window_view(a, window).reshape(-1, np.prod(window)) for a in (z, y))
    mz, my = z.mean(1), y.mean(1)
    b = (2 * mz * my + 2.55**2) / (mz**2 + my**2 + 2.55**2)
    return b * (2 * ((z * y).mean(1) - mz * my) + 7.65**2) / (z.var(1) + y.var(1) + 7.65**2)


@cache
def climbed():
    return ehs.specify(TEXT, FLAT).astype(float), ehs.refine_ssim(TEXT, FLAT).astype(float)


def test_the_examples_by_hand():
    assert [ehs.mse(ROW, y) for y in (SORTED, CROSSED)] == [363.5, 383.5]
    assert plain_map(ROW, SORTED, (1, 2)).round(2).tolist() == [0.21, 0.17, 0.21]
    assert plain_map(ROW, CROSSED, (1, 2)).round(2).tolist() == [0.96, 0.08, 0.97]
    assert [plain_map(ROW, y, (1, 4)).round(2) for y in (SORTED, CROSSED)] == [0.21, 0.17]


def test_one_window_gives_the_scores_that_earlier_copies_quote():
    explorer = explore.one_window()
    assert "SSIM of 0.986, and noise alone 0.786" in explorer.shown.readout
    explorer.set(shift=0, gain=2.0)
    assert "SSIM of 0.803" in explorer.shown.readout
    explorer.set(shift=20, gain=1.0, z="nearly flat")
    assert "noise alone 0.187" in explorer.shown.readout
    explorer.close()


def test_one_iteration_by_hand():
    before = plain_map(ROW, SORTED, (1, 2)).mean()
    nudged = np.array([plain_map(ROW, SORTED + e, (1, 2)).mean() for e in np.eye(4)])
    gradient = (nudged - before).round(4)
    assert [before, nudged[0]] == pytest.approx([0.1999, 0.2024], abs=1e-4)
    assert gradient.tolist() == [0.0025, -0.0044, 0.0046, -0.0023]
    stepped = SORTED + 5000 * gradient
    assert plain_map(ROW, stepped, (1, 2)).mean() > before
    assert np.array_equal(ehs.specify(stepped, np.bincount(SORTED[0])), CROSSED)


def test_the_learners_climb_reaches_the_promised_score(solved):
    scores = [ehs.ssim.index(TEXT, y) for y in solved("10")["images"].values()]
    assert np.round(scores, 2).tolist() == [0.46, 0.59]


def test_a_mixture_with_a_heavy_blur_beats_the_climb_on_the_page():
    mixed = ehs.equalize(0.8 * ndimage.gaussian_filter(1.0 * TEXT, 20) + 0.2 * TEXT)
    assert [round(ehs.ssim.index(TEXT, y), 2) for y in (mixed, climbed()[1])] == [0.77, 0.69]
    assert ehs.mse(TEXT, mixed) > ehs.mse(TEXT, climbed()[1])


def test_a_flat_area_shows_grain_but_hides_a_ramp():
    z = CAMERA // 32 * 32 + 16
    ramp, grain = (ehs.equalize(z, ordering=name) for name in ("raster", "random"))
    sky, grass = np.s_[5:40, 150:240], np.s_[200:240, 180:240]
    equal_grain = z + np.random.default_rng(0).normal(0, 15, z.shape)
    c_equal = ehs.ssim.factors(z, equal_grain, levels=256)[1]
    assert c_equal[grass].mean() > 3 * c_equal[sky].mean()
    c_ramp, c_grain = (ehs.ssim.factors(z, y)[1] for y in (ramp, grain))
    assert c_ramp[sky].mean() > 0.9 and c_grain[sky].mean() < 0.2 and c_grain[grass].mean() > 0.7


def test_in_the_dark_coat_a_shift_costs_more():
    z = CAMERA // 32 * 32 + 16
    coat = (ndimage.maximum_filter(z, 11) == 16)[5:-5, 5:-5]
    b, c = ehs.ssim.factors(z, ehs.equalize(z, ordering="raster"))
    assert b[coat].mean() < 0.8 and min(c[coat].mean(), b[5:40, 150:240].mean()) > 0.95


def test_the_climb_smooths_the_paper_and_does_little_for_the_strokes():
    ink = (ndimage.minimum_filter(TEXT, 5) < 90)[5:-5, 5:-5]
    start, end = climbed()
    gain = ehs.ssim.index_map(TEXT, end) - ehs.ssim.index_map(TEXT, start)
    assert gain[~ink].mean() > 4 * gain[ink].mean()
    before, after, original = (
        np.abs(y - ndimage.uniform_filter(y, 5))[5:-5, 5:-5] for y in (start, end, 1.0 * TEXT)
    )
    assert after[~ink].mean() < before[~ink].mean() / 2
    assert after[ink].mean() > 1.5 * original[ink].mean()


def test_the_climb_is_cheap_because_it_crosses_nearly_equal_pixels():
    start, end = climbed()
    assert [ehs.mse(TEXT, y) for y in (start, end)] == pytest.approx([3093, 3159], abs=1)
    # For each pixel, the old level to which sorting would have given its new value
    stands_for = ehs.specify(end, ehs.histogram(TEXT), ordering="raster").astype(int)
    typical = [np.std(stands_for - TEXT), np.std(end - start)]
    assert typical == pytest.approx([5, 17], abs=0.7)


def test_a_border_pixel_has_a_tiny_gradient():
    pull = np.abs(ehs.ssim.gradient(TEXT, climbed()[0]))
    assert pull[0].mean() < pull[10:-10].mean() / 100
