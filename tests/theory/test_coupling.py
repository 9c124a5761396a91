"""H, the counts, the bounds and the predictions, against enumeration and published figures."""

import math
from itertools import permutations

import numpy as np
import pytest
from pytest import approx

import ehs_edu as ehs


def rearrangements(counts):
    return np.unique(list(permutations(np.repeat(np.arange(len(counts)), counts))), axis=0)


def nearest(point, candidates):
    errors = np.sum((candidates - point) ** 2, axis=1)
    return candidates[errors == errors.min()], errors


@pytest.fixture(params=range(15))
def tiny(request):
    """Two histograms of seven pixels, and an image for each."""
    h, g = np.random.default_rng(request.param).multinomial(7, np.ones(5) / 5, size=2)
    return h, g, np.repeat(np.arange(5), h), np.repeat(np.arange(5), g)


def test_the_optima(tiny):
    h, g, z, _ = tiny
    optima, errors = nearest(z, rearrangements(g))
    H = ehs.theory.coupling(h, g)
    assert (H.squared_error(), H.arrangements()) == (errors.min(), len(optima))
    assert H.log2_arrangements() == approx(math.log2(len(optima)))
    for y in optima:
        assert np.array_equal(np.bincount(5 * z + y, minlength=25).reshape(5, 5), H.dense())


def test_the_bounds(tiny):
    h, g, z, x = tiny
    optima, errors = nearest(z, rearrangements(g))
    b, norm, average = ehs.theory.bounds(h, g), np.linalg.norm, optima.mean(axis=0)
    assert b.lower == approx(norm(z - average) ** 2)
    assert b.upper == approx((norm(z - average) + norm(optima[0] - average)) ** 2)
    assert b.upper_mean == approx(errors.mean())
    assert b.lower_norm == approx((norm(z) - norm(x)) ** 2)
    assert b.lower_sphere == approx((norm(z - x.mean()) - norm(x - x.mean())) ** 2)
    assert b.lower_plane == approx((z.sum() - x.sum()) ** 2 / 7)
    assert max(b.lower, b.lower_norm, b.lower_sphere, b.lower_plane) <= errors.min() + 1e-9
    assert min(b.upper, b.upper_mean) >= errors.min() - 1e-9


def test_the_reconstructions(tiny):
    h, g, z, y = tiny
    guesses, _ = nearest(y, rearrangements(h))
    mses, p = np.mean((guesses - z) ** 2, axis=1), ehs.predict(h, g)
    assert ehs.theory.coupling(h, g).T.arrangements() == len(guesses)
    assert p.log2_reconstructions == approx(math.log2(len(guesses)))
    assert (p.inverse_mse_random, p.inverse_mse_worst) == approx((mses.mean(), mses.max()))
    assert p.inverse_error_rate == approx(np.mean(guesses != z))


def test_H_is_the_optimal_transport_plan():
    ot = pytest.importorskip("ot", reason="POT has no wheel for Python 3.15")
    h, g = (ehs.histogram(ehs.sample(name)) for name in ("camera", "gravel"))
    cost = np.subtract.outer(np.arange(256.0), np.arange(256.0)) ** 2
    plan = ot.emd(h.astype(float), g.astype(float), cost)
    assert np.allclose(ehs.theory.coupling(h, g).dense(), plan, atol=1e-6)


@pytest.mark.parametrize("name", ehs.published.histograms())
def test_balados_predictions(name):
    paper = next(row for row in ehs.published.table("balado-fig1") if row["image"] == name)
    ours = vars(ehs.predict(ehs.published.histograms()[name], ehs.targets.uniform()))
    shared = ours.keys() & paper.keys()
    assert len(shared) == 6
    assert {c: ours[c] for c in shared} == approx({c: paper[c] for c in shared}, abs=0.01)


def test_a_trillion_pixels_are_predicted_like_a_few():
    h, g = np.array([5, 1, 0, 2]), np.array([1, 1, 3, 3])
    few, many = ehs.predict(h, g), ehs.predict(h * 10**12, g)
    assert (many.mse, many.inverse_mse_worst) == approx((few.mse, few.inverse_mse_worst))


def test_a_huge_table_is_refused():
    with pytest.raises(ValueError, match="too large"):
        ehs.theory.coupling(np.ones(65_536), np.ones(65_536)).dense()
