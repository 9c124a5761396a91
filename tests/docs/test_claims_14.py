"""What the appendix states in prose, and the parts of the sources that no notebook has.

tests/theory checks the papers' theorems and tables themselves.
"""

from functools import partial

import nbformat
import numpy as np
import pytest
from scipy import ndimage, stats

import ehs_edu as ehs
from ehs_edu.explore import inversion, tie_probability, variational_ordering
from ehs_edu.orderings import variational
from tools.catalog import lessons

CAMERA = ehs.sample("camera")


def readout(explorer, **values):
    explorer.set(**values)
    text = explorer.shown.readout
    explorer.close()
    return text


def test_the_verdicts_fit_what_the_cells_print(capsys):
    names = {}
    for cell in nbformat.read(lessons("14")[0], as_version=4).cells:
        if cell.cell_type == "code" and "mystnb" not in cell.metadata:  # all but the explorers
            exec(cell.source, names)
    assert capsys.readouterr().out.splitlines() == [
        "shifted  [0 1 2 3 4 5 6 7]",
        "scaled   [1 2 3 4 4 5 6 7]",
        "the algorithm picks level 0",
        "np.interp picks level     2",
        "gravel: 0 tied pairs",
        "brick: 67,990 tied pairs",
        "camera: 24,478 tied pairs",
        "specify h: 10.3% wrong, 51.0 dB",
        "lookup table: 10.7% wrong, 50.8 dB",
        "[5, 9, 5] ties",
        "[5, 9, 5.000001] does not tie",
        "camera, in float64: 100% as many values as pixels",
        "camera, in float32: 51% as many values as pixels",
    ]


def test_wide_bins_look_flat():
    h = ehs.histogram(ehs.point.equalize(CAMERA, form="shifted"))
    wide = h.reshape(8, 32).sum(axis=1)
    assert np.abs(wide - wide.mean()).max() <= h.max() < wide.mean() / 6  # off by one bar at most
    assert h.min() == 0 and h.max() > 4 * h.mean()


@pytest.mark.parametrize("rule", ["nearest", "interpolate"])
def test_the_package_takes_the_smallest_match(rule):
    assert ehs.point.specification_map([1, 1], [1, 0, 0, 1], rule=rule)[0] == 0


def test_the_quoted_run_of_table_two():
    at_start = readout(tie_probability.table_two())
    assert "prints 0.999977" in at_start and "gives 0.216" in at_start
    assert "Of 40 simulated images, 5 are" in at_start
    assert stats.binomtest(5, 40, 0.216).pvalue > 0.05
    assert round(-np.log(0.216446), 1) == 1.5  # the mean number of tied pairs
    assert "gives 0.999977" in readout(tie_probability.table_two(), n=256)


@pytest.mark.parametrize(
    "bank",
    [
        partial(ndimage.gaussian_filter, sigma=1),
        partial(ndimage.median_filter, size=3),
        ndimage.laplace,
    ],
    ids=["Gaussian", "median", "Laplacian"],
)
def test_other_filters_can_supply_the_keys(bank):
    z = CAMERA[::4, ::4].astype(int)
    y = ehs.equalize(z, ordering=bank)
    assert set(ehs.histogram(y)) == {z.size // 256}
    line = np.lexsort([bank(z).ravel(), z.ravel()])
    assert np.array_equal(y.ravel()[line], np.sort(y.ravel()))


@pytest.mark.parametrize("name", ["camera", "brick"])
def test_a_flat_target_fixes_mean_energy_and_entropy(name):
    y = ehs.equalize(ehs.sample(name), ordering="raster")
    assert y.mean() == 127.5 and np.mean(y**2.0) == 255 * 511 / 6
    assert stats.entropy(np.bincount(y.ravel()), base=2) == pytest.approx(8)


@pytest.mark.parametrize(
    ("beta", "outcome"),
    [
        (0.06, "tolerance after 11 steps"),
        (0.1, "tolerance after 26 steps"),
        (0.12, "tolerance after 48 steps"),
        (0.15, "is still"),
    ],
)
def test_the_quoted_runs_of_the_convergence_explorer(beta, outcome):
    assert outcome in readout(variational_ordering.bound_and_convergence(), beta=beta)


def test_the_factor_at_the_default():
    assert round(ehs.theory.convergence_factor(), 1) == 2.2


def test_what_fails_to_settle_is_a_checkerboard_that_flips():
    z = np.full((40, 40), 100)
    z[0, 0] = 101
    before, u, after = (variational(z, beta=0.15, R=R)[10:30, 10:30] - 100 for R in (300, 301, 302))
    assert np.abs(u).min() > 1e-3 and (u * before < 0).all() and (u * after < 0).all()
    assert (u[1:] * u[:-1] < 0).all() and (u[:, 1:] * u[:, :-1] < 0).all()


def test_more_steps_change_few_pixels():
    changed = ehs.equalize(CAMERA) != ehs.equalize(CAMERA, ordering=partial(variational, R=35))
    assert round(changed.mean(), 3) == 0.002


def test_variational_inverts_best_of_the_three_and_raster_better_still():
    rows = ehs.published.table("stored-orderings")
    assert len(rows) == 7
    for row in rows:
        others = max(row["inverse_psnr_local_means"], row["inverse_psnr_wavelet"])
        assert others < row["inverse_psnr_variational_5"] < row["inverse_psnr_raster"]


@pytest.mark.parametrize(
    ("name", "z"), [("plane", [2, 5, 8]), ("sphere", [2, 3, 4]), ("norm", [0, 1, 2])]
)
def test_when_a_loose_bound_is_exact(name, z):
    """If the optimum is z shifted, stretched about the center, or scaled."""
    bounds = ehs.theory.bounds(np.bincount(z), np.bincount([0, 3, 6]))
    assert getattr(bounds, f"lower_{name}") == pytest.approx(np.sum(np.subtract(z, [0, 3, 6]) ** 2))


def test_the_six_pixels_by_brute_force():
    z, y = np.array([0, 1, 1, 2, 1, 3]), np.array([0, 0, 0, 3, 3, 3])
    assert np.array_equal(ehs.specify([z], [3, 0, 0, 3], ordering="raster")[0], y)
    candidates = ehs.theory.rearrangements(z)
    from_y = np.sum((candidates - y) ** 2, axis=1)
    misses = candidates[from_y == from_y.min()] - z
    errors = np.sum(misses**2, axis=1)
    assert (len(errors), errors.max(), errors.mean().round(2)) == (18, 10, 5.33)
    assert np.count_nonzero(misses, axis=1).mean().round(2) == 3.33
    assert "mean 5.33, and is at most 10" in readout(inversion.every_reconstruction())


@pytest.mark.parametrize("width", [8, 32, 128])
def test_one_random_try_is_near_the_prediction(width):
    h, target = ehs.histogram(CAMERA), ehs.targets.gaussian(128, width)
    back = ehs.specify(ehs.specify(CAMERA, target, ordering="raster"), h, ordering="random")
    expected = ehs.predict(h, target)
    assert ehs.psnr(CAMERA, back) == pytest.approx(expected.inverse_psnr_random, abs=0.3)
    assert ehs.error_rate(CAMERA, back) == pytest.approx(expected.inverse_error_rate, abs=0.01)
