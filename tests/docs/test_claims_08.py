"""Each "because" and each quoted number of lesson 8, by an experiment that could refute it."""

import numpy as np
import pytest
from scipy.ndimage import uniform_filter
from scipy.stats import spearmanr

import ehs_edu as ehs
from ehs_edu.explore import local_and_color as explore

PAGE = ehs.sample("text")
SHADED = explore._shaded(PAGE, 0.7)
INK_ON_PAPER = explore._INK_ON_PAPER
BLANK = np.s_[140:, 362:394]
BROWN = (150, 90, 30)


def titles(explorer, **values):
    explorer.set(**values)
    return " | ".join(panel.title for row in explorer.shown.rows for panel in row)


def shadow(z):
    third = z.shape[1] // 3
    return z[:, -third:].mean() - z[:, :third].mean()


def recolored(c, level):
    return ehs.color.specify([[c]], np.bincount([level], minlength=256))[0, 0].tolist()


def test_the_row_by_hand():
    y = ehs.local.specify([[30, 10, 40, 50, 60, 70, 45, 90]], [1, 2], window=3)
    assert y.tolist() == [[1, 0, 1, 1, 1, 1, 0, 1]]


def test_the_numbers_of_the_page_in_shadow():
    shown = titles(explore.sliding_window(target="ink on paper"))
    assert "Input: right − left = 80, std in the box = 4" in shown
    assert "Local: right − left = 1, std in the box = 41" in shown


def test_one_line_loses_writing_and_windows_invent_specks():
    ink = ehs.specify(PAGE / uniform_filter(PAGE / 1, 32), INK_ON_PAPER) < 160
    whole = ehs.specify(SHADED, INK_ON_PAPER) < 160
    windows = ehs.local.specify(SHADED, INK_ON_PAPER, window=32) < 160
    on_the_right = ink & (np.arange(448) >= 300)
    assert whole[on_the_right].mean() < 0.5 < windows[on_the_right].mean()
    assert round(windows[BLANK].mean(), 2) == 0.07


def test_dividing_the_shadow_out_leaves_blank_paper_clean():
    y = ehs.specify(SHADED / uniform_filter(SHADED / 1, 32), INK_ON_PAPER)
    assert abs(shadow(y)) < 10 and y[BLANK].min() > 160


def test_the_exercises_end_in_the_ranks_and_in_the_old_hues(solved):
    lesson = solved("08")
    ranks = ehs.local.specify(lesson["page"][::2, ::2], np.ones(256), window=16, ordering="raster")
    assert np.array_equal(lesson["ranks"], ranks[8:-7, 8:-7])
    y = lesson["pictures"]["your result"]
    assert np.array_equal(y.mean(axis=2).round(), lesson["new_intensities"])
    assert ehs.color.hue_shift(lesson["cat"], y) < 2


def test_a_shadow_upsets_the_global_line_but_not_a_windows():
    assert np.mean(ehs.equalize(SHADED)[:, :149] < 128) > 0.99
    windows = [np.s_[i : i + 32, j : j + 32] for i in range(0, 140, 32) for j in range(0, 416, 32)]
    agreement = [spearmanr(PAGE[box].ravel(), SHADED[box].ravel())[0] for box in windows]
    assert np.median(agreement) > 0.9 and spearmanr(PAGE.ravel(), SHADED.ravel())[0] < 0.5


@pytest.mark.parametrize("limit", [1, 2, 4, 8])
def test_a_step_is_at_most_the_limit_plus_one(limit):
    for name in ehs.images.SAMPLES:
        z = ehs.sample(name)
        levels, first = np.unique(z, return_index=True)
        f = ehs.local.clahe(z, tiles=1, clip_limit=limit).flat[first].astype(int)
        assert (np.diff(f) <= (limit + 1) * np.diff(levels.astype(int))).all(), name


def test_a_pixel_between_two_tiles_gets_a_weighted_average():
    z = SHADED[:160, :160]
    # Pixel [40, 60] is level with the upper tiles' centers, a quarter of the way between them.
    maps = [ehs.point.equalization_map(ehs.histogram(z[:80, j : j + 80])) for j in (0, 80)]
    left, right = (int(f[z[40, 60]]) for f in maps)
    free = ehs.local.clahe(z, tiles=2, clip_limit=0)
    assert abs(left - right) > 40 and abs(free[40, 60] - (0.75 * left + 0.25 * right)) <= 1


def test_the_limit_trades_noise_for_shadow_since_most_pixels_are_shared():
    explorer = explore.contrast_limit()
    assert "Input: right − left = 80, std in the box = 6" in titles(explorer)
    assert "CLAHE: right − left = 65, std in the box = 13" in titles(explorer)
    assert "CLAHE: right − left = 42" in titles(explorer, limit=8)
    assert "CLAHE: right − left = 9, std in the box = 60" in titles(explorer, limit="none")
    left = [shadow(ehs.local.clahe(SHADED, clip_limit=c)) for c in (1, 2, 4, 8, 16, 0)]
    assert left == sorted(left, reverse=True)
    for column in range(0, 448, 56):
        h = ehs.histogram(SHADED[:22, column : column + 56])
        assert np.maximum(h - 2 * h.mean(), 0).sum() > h.sum() / 2


def test_the_hue_depends_only_on_the_proportions_of_the_tint():
    colors = [[(255, 0, 0), (0, 255, 0), (0, 0, 255), BROWN, (120, 90, 60), (255, 225, 195)]]
    assert ehs.color.hue(colors)[0] == pytest.approx([0, 120, 240, 30, 30, 30])


def test_three_flat_channels_turn_the_wood_blue():
    cup = ehs.sample("coffee", color=True)[::2, ::2]
    y = np.dstack([ehs.equalize(z) for z in np.moveaxis(cup, 2, 0)])
    assert np.ptp(y.mean(axis=(0, 1))) == 0
    assert np.mean(cup[..., 2] > cup[..., 0]) < 0.01 and np.mean(y[..., 2] > y[..., 0]) > 0.4
    shown = titles(explore.color_cast(channels=True))
    assert "channel: hues turn 92.0° | By intensity: hues turn 0.5°" in shown
    assert all(c in shown for c in ["(159, 86, 51)", "(128, 128, 128)", "(191, 113, 79)"])


def test_only_rounding_turns_the_hue():
    cup = ehs.sample("coffee", color=True)[::4, ::4]
    coarse, fine = (ehs.color.specify(cup, np.ones(levels)) for levels in (256, 4096))
    assert ehs.color.hue_shift(cup, fine) < ehs.color.hue_shift(cup, coarse) / 8


def test_the_colors_by_hand():
    assert recolored(BROWN, 135) == [225, 135, 45]
    assert recolored(BROWN, 225) == [255, 225, 195]
    assert ehs.color.hue([[(255, 225, 75)]]).item() > 50
