"""Each "because" of lessons 0 to 4, by the experiment that could have refuted it."""

import re

import nbformat
import numpy as np
import pytest
from scipy import ndimage

import ehs_edu as ehs
from ehs_edu.explore.inversion import why_reverse
from ehs_edu.explore.kit import Bars, Explorer
from ehs_edu.explore.start_here import first_look
from tools.catalog import lessons

CAMERA, CELL, GRAVEL = map(ehs.sample, ["camera", "cell", "gravel"])
SMALL = [name for name in ehs.images.SAMPLES if name not in ("retina", "hubble")]


def ways_back(z, ordering="raster"):
    """The result, the number of old levels in each pixel's group, and three reconstructions."""
    y = ehs.equalize(z, ordering=ordering)
    H = np.zeros((256, 256), int)
    np.add.at(H, (z, y), 1)
    mean = np.round(np.arange(256) @ H / H.sum(axis=0))
    inverse = ehs.invert(y, ehs.histogram(z), ordering=ordering).astype(int)
    return y, np.count_nonzero(H, axis=0)[y], H.argmax(axis=0)[y], mean[y], inverse


@pytest.mark.parametrize("number", ["01", "02", "03", "04"])
def test_each_exercise_ends_in_something_to_see(number, solved, capsys):
    names, cells = solved(number), nbformat.read(lessons(number)[0], as_version=4).cells
    text = "\n".join(cell.source for cell in cells)
    snippets = re.findall(r"\*\*See it\.\*\*.*?```python\n(.*?)\n```", text, re.DOTALL)
    assert len(snippets) == 2
    for snippet in snippets:
        capsys.readouterr()
        steps, _, last = snippet.rpartition("\n")
        exec(steps, names)
        shown = eval(last, names)
        if isinstance(shown, Explorer):
            assert "No result" not in [panel.title for panel in shown.shown.rows[0]]
        else:
            predicted, measured = re.findall(r"\d+", capsys.readouterr().out)
            assert predicted == measured


def test_the_cats_tallest_bar_stays_as_tall_as_it_was():
    tallest = [np.max(plot.marks[0].heights) for plot in first_look().shown.rows[1]]
    assert tallest == [1850, 1850, 850]


def test_the_nearest_share_gives_the_textbooks_map(solved):
    names, g = solved("01"), np.array([0, 0, 0, 15, 20, 30, 20, 15])
    f = names["matching_map"](np.array(names["h"]), g)
    assert f.tolist() == ehs.point.specification_map(names["h"], g).tolist()
    assert f.tolist() == [3, 4, 5, 6, 6, 7, 7, 7]


def test_the_gap_to_the_left_of_a_bar_grows_with_its_height():
    h = ehs.histogram(CAMERA)
    steps = np.diff(ehs.point.equalization_map(h).astype(int))
    assert np.abs(steps - 255 * h[1:] / h.sum()).max() < 1


def test_neighbors_know_the_fraction_that_rounding_removed():
    z, fraction = CAMERA // 4, CAMERA % 4
    leaning = ehs.orderings.local_means(z)[0] - 4 * z.astype(int)
    means = [fraction[np.sign(leaning) == side].mean() for side in (-1, 0, 1)]
    assert means[0] < means[1] < means[2]


def test_raster_keeps_a_terrace_and_local_means_tilts_it_uphill():
    box, coarse = np.s_[124:164, 153:193], CELL // 2
    z = coarse[box]
    raster, tilted = (ehs.equalize(coarse, ordering=o)[box] for o in ("raster", "local_means"))
    terrace = z == np.bincount(z.ravel()).argmax()
    uphill = ndimage.maximum_filter(z, 3) > z
    assert raster[terrace].std() < tilted[terrace].std() / 4
    assert tilted[terrace & uphill].mean() > tilted[terrace & ~uphill].mean() + 2


def test_a_halo_is_the_sky_within_two_pixels_of_something_darker():
    z = CAMERA // 32
    y, sky = ehs.equalize(z, ordering="local_means"), z == 6
    rim = sky & (ndimage.minimum_filter(z, 5) < z) & (ndimage.maximum_filter(z, 5) == z)
    inner = sky & (ndimage.minimum_filter(z, 5) == ndimage.maximum_filter(z, 5))
    assert y[rim].max() <= y[inner].min() and (np.diff(y[inner].astype(int)) >= 0).all()


def test_a_target_adds_contrast_where_it_is_low():
    coat, sky = CAMERA < 40, CAMERA > 190
    linear, hyperbolic = (
        ehs.specify(CAMERA, g) for g in (np.arange(1, 257), 1 / np.arange(20, 276))
    )
    assert linear[coat].std() > 2 * hyperbolic[coat].std()
    assert hyperbolic[sky].std() > 2 * linear[sky].std()


def test_orderings_differ_by_no_more_than_the_tallest_bar_is_spread():
    for z, spread in [(CAMERA, 5), (CAMERA // 32, 73)]:
        raster, random = (ehs.equalize(z, ordering=o).astype(int) for o in ("raster", "random"))
        assert spread - 1 <= np.abs(raster - random).max() <= spread + 1


def test_a_group_holds_the_end_of_one_level_and_the_start_of_the_next():
    y = ehs.equalize(GRAVEL, ordering="raster")
    darker, brighter = (np.flatnonzero(level == GRAVEL) for level in (131, 132))
    assert np.flatnonzero(y == 125).tolist() == [*brighter[:472], *darker[-552:]]


@pytest.mark.parametrize("level", [0, 3, 124, 125, 255])
def test_the_picture_of_the_rule_colors_the_old_levels_of_the_group(level):
    plot = why_reverse(level=level, by_level=True).shown.rows[0][0]
    strips = [mark for mark in plot.marks if isinstance(mark, Bars) and mark.color != "gainsboro"]
    held = np.unique(GRAVEL[ehs.equalize(GRAVEL, ordering="raster") == level])
    assert [round(strip.bottom) for strip in strips] == held.tolist()


def test_reversing_helps_in_groups_of_two_and_the_mean_in_groups_of_many():
    y, levels, _, mean, inverse = ways_back(GRAVEL)
    assert round(np.mean(levels == 1), 2) == 0.43
    assert np.mean((inverse == GRAVEL)[levels == 2]) > 0.95
    gain = (mean - GRAVEL) ** 2 - (inverse - GRAVEL) ** 2
    assert gain[levels == 2].sum() > 0 > gain.sum()
    last = y == 255
    assert gain[~last].sum() > 0, "without this one group, the table would lose"
    assert (GRAVEL[last].min(), GRAVEL[last].max(), *set(mean[last])) == (206, 237, 214)
    assert np.abs(mean - GRAVEL)[last].max() < np.abs(inverse - GRAVEL)[last].max()


def test_the_inverse_fails_at_rare_levels_and_the_table_at_the_top_and_bottom():
    y, _, commonest, _, inverse = ways_back(GRAVEL)
    assert (ehs.histogram(GRAVEL)[GRAVEL[inverse != GRAVEL]] < 1024).mean() > 0.95
    assert np.unique(GRAVEL[y == 3]).tolist() == [27, 28, 29, 30, 31]
    wrong = commonest != GRAVEL
    assert wrong[128:384].sum() < wrong.sum() / 3


@pytest.mark.parametrize("name", SMALL)
def test_after_raster_order_each_call_is_best_at_what_it_is_advised_for(name):
    z = ehs.sample(name)
    y, _, commonest, mean, inverse = ways_back(z)
    assert np.mean(inverse != z) < np.mean(commonest != z)
    closest = ehs.estimate_original(y, ehs.histogram(z), ordering="raster")
    assert ehs.mse(z, closest) < min(ehs.mse(z, mean), ehs.mse(z, inverse))
    if name == "gravel":
        assert (round(ehs.error_rate(z, closest), 3), round(ehs.psnr(z, closest), 1)) == (
            0.069,
            54.6,
        )


@pytest.mark.parametrize("ordering", ["local_means", "variational"])
def test_after_asking_the_neighbors_a_table_usually_gets_more_right(ordering):
    losing = []
    for z in map(ehs.sample, SMALL):
        _, _, commonest, _, inverse = ways_back(z, ordering)
        losing.append(np.mean(inverse != z) > np.mean(commonest != z))
    assert np.mean(losing) > 0.75
    y, _, commonest, mean, inverse = ways_back(GRAVEL, ordering)
    assert [round(np.mean(back != GRAVEL), 2) for back in (inverse, commonest)] == [0.33, 0.19]
    closest = ehs.estimate_original(y, ehs.histogram(GRAVEL), ordering=ordering)
    assert ehs.mse(GRAVEL, closest) < ehs.mse(GRAVEL, mean)
