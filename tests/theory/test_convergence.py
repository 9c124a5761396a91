"""Nikolova and Steidl's theorems, against their functional written anew and SciPy's minimizers."""

from itertools import product

import numpy as np
import pytest
from scipy import optimize

import ehs_edu as ehs
from ehs_edu import theory
from ehs_edu.orderings import variational
from ehs_edu.orderings.variational import Functional
from ehs_edu.theory.convergence import iterates

CROP = ehs.sample("camera")[70:76, 182:190].astype(float)  # sky and hair: ties and a strong edge
SETTINGS = [
    {"theta": theta, "beta": beta, "alpha": alpha}
    for theta, (beta, alpha) in product([1, 2], [(0.1, (0.05, 0.05)), (0.18, (0.03, 0.4))])
]


def differences(N, M):
    """The paper's G, for an N x M image read column by column."""
    D = {size: np.diff(np.eye(size), axis=0) for size in (N, M)}
    return np.vstack([np.kron(np.eye(M), D[N]), np.kron(D[M], np.eye(N))])


def functional(z, theta, beta, alpha):
    """J of the move u - z (eq. 2 and 3). Its gradient is numerical: no slope is written down."""
    G, f = differences(*z.shape), z.ravel(order="F")

    def cost(t, a):
        size = t * np.sign(t.real)  # |t|, in a form that a complex step can differentiate
        return np.sqrt(t**2 + a) if theta == 1 else size - a * np.log(1 + size / a)

    def J(move):
        return cost(move, alpha[0]).sum(-1) + beta * cost((f + move) @ G.T, alpha[1]).sum(-1)

    return J, lambda move: J(move + 1e-30j * np.eye(f.size)).imag * 1e30


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_the_minimizer_is_scipys_and_obeys_its_bound(settings):
    J, gradient = functional(CROP, **settings)
    # "CG" is Polak-Ribière, the method that the fixed point replaced.
    start = np.zeros(CROP.size)
    found = optimize.minimize(J, start, jac=gradient, method="CG", options={"gtol": 1e-8})
    u = variational(CROP, R=500, tolerance=1e-10, **settings)
    move = (u - CROP).ravel(order="F")
    assert np.abs(move - found.x).max() < 1e-6 < 0.01 < np.abs(move).max()
    assert np.abs(gradient(move)).max() < 1e-9
    assert Functional.of(**settings)(u, CROP) == pytest.approx(found.fun, rel=1e-12)
    assert max(np.abs(move).max(), np.abs(found.x).max()) <= theory.distance_bound(**settings)


@pytest.mark.parametrize(("theta", "beta"), list(product([1, 2], [0.02, 0.1, 0.15, 0.24])))
def test_every_step_obeys_the_bound_whether_or_not_they_converge(theta, beta):
    z = np.random.default_rng(0).choice([0, 1, 255], (30, 30))
    bound = theory.distance_bound(theta=theta, beta=beta)
    for u in iterates(Functional.of(theta, beta, 0.05), z, 40):
        assert np.abs(u - z).max() <= bound


def test_the_bound_is_approached_as_alpha_2_shrinks():
    z = np.pad([[2]], 1)
    moves = [2 - variational(z, alpha=(0.05, a), R=1)[1, 1] for a in (1, 0.05, 1e-6)]
    assert moves == sorted(moves) and moves[-1] == pytest.approx(theory.distance_bound(), rel=1e-5)


@pytest.mark.parametrize(("theta", "bound", "limit"), [(1, 0.0976, 0.0976), (2, 0.0333, 0.0670)])
def test_the_figures_that_the_paper_quotes(theta, bound, limit):
    assert round(theory.distance_bound(theta=theta), 4) == bound
    beta = optimize.brentq(lambda b: theory.convergence_factor(theta=theta, beta=b) - 1, 0.01, 0.2)
    assert beta == pytest.approx(limit, abs=1e-4)


def test_the_factor_is_the_papers_closed_form():
    beta, (a1, a2) = 0.07, (0.03, 0.4)
    first = (a1 / a2) ** 0.5 * 8 * beta / (1 - (4 * beta) ** 2) ** 1.5
    second = a1 / a2 * 8 * beta / (1 - 4 * beta) ** 2
    ours = [theory.convergence_factor(theta=t, beta=beta, alpha=(a1, a2)) for t in (1, 2)]
    assert ours == pytest.approx([first, second])


@pytest.mark.parametrize("theta", [1, 2])
def test_a_step_shrinks_distances_by_the_factor(theta):
    J, z = Functional.of(theta, 0.06, 0.05), np.zeros((16, 16))
    factor = theory.convergence_factor(theta=theta, beta=0.06)
    checkerboard = (-1.0) ** np.indices(z.shape).sum(axis=0)
    for size, pattern in product([1e-4, 0.02, 1], [checkerboard, np.eye(16)]):
        u, v = size * pattern, 0.9 * size * pattern
        assert np.linalg.norm(J.step(u, z) - J.step(v, z)) < factor * np.linalg.norm(u - v)


def test_the_default_converges_within_35_steps_and_beta_015_does_not():
    z = ehs.sample("camera")[:96, :96].astype(float)
    left = {
        beta: np.abs(Functional.of(2, beta, 0.05).gradient(variational(z, beta=beta, R=R), z)).max()
        for beta, R in [(0.1, 35), (0.15, 200)]
    }
    assert left[0.1] < 1e-6 and left[0.15] > 0.1


def test_real_images_are_ordered_strictly_but_symmetric_ones_are_not():
    z = CROP + 1e-3 * np.random.default_rng(0).random(CROP.shape)
    u = variational(z, R=60)
    assert np.unique(u).size == z.size and (u != z).all()
    assert ehs.tie_rate([[5, 9, 5]], "variational") == pytest.approx(1 / 3)


def test_iterates_are_the_orderings_steps():
    for R, u in enumerate(iterates(Functional.of(2, 0.1, 0.05), CROP, 3)):
        assert np.array_equal(u, variational(CROP, R=R))


@pytest.mark.parametrize("function", [theory.distance_bound, theory.convergence_factor])
def test_beta_must_be_below_a_quarter(function):
    with pytest.raises(ValueError, match="between 0 and 1/4"):
        function(beta=0.25)
