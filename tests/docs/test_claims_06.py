"""Each "because" of lesson 6, by the experiment that could have refuted it."""

import numpy as np
import pytest
from scipy import optimize

import ehs_edu as ehs
from ehs_edu.images import SAMPLES
from ehs_edu.orderings import NAMES, variational

PHOTOS = {name: ehs.sample(name) for name in ["camera", "gravel", "brick", "cell"]}


def cheapest(z, price):
    def cost(u):
        return price(u - z).sum() + 0.1 * price(np.diff(u)).sum()

    options = {"xatol": 1e-9, "fatol": 1e-14, "maxiter": 5000}
    return optimize.minimize(cost, np.add(z, 0.01), method="Nelder-Mead", options=options).x


def test_a_corner_sticks_and_the_rounded_price_does_not():
    assert cheapest([5, 5, 9], np.abs) == pytest.approx([5, 5, 9], abs=1e-6)
    rounded = cheapest([5, 5, 9], lambda t: abs(t) - 0.05 * np.log1p(abs(t) / 0.05))
    assert rounded == pytest.approx(variational([[5, 5, 9]], R=30)[0], abs=1e-6)
    assert rounded.round(4).tolist() == [5.0004, 5.005, 8.9945]


def test_the_table_of_charges_and_savings():
    def theta(t):
        return t - 0.05 * np.log1p(t / 0.05)

    parts = [theta(0.005), 0.1 * theta(0.005), 0.1 * (theta(3.995) - theta(4))]
    assert np.round([*parts, sum(parts)], 5).tolist() == [0.00023, 0.00002, -0.00049, -0.00024]


def test_the_pull_is_nearly_a_vote():
    z = PHOTOS["camera"].astype(int)
    p = np.pad(z, 1, mode="edge")
    votes = sum(np.sign(n - z) for n in (p[:-2, 1:-1], p[2:, 1:-1], p[1:-1, :-2], p[1:-1, 2:]))
    moves = variational(z, R=1) - z
    assert all(moves[votes == v].max() < moves[votes == v + 1].min() for v in range(-4, 4))


def test_news_goes_a_pixel_a_step_and_fades_to_about_a_tenth():
    z = np.array([[2] * 7 + [4] * 3])
    assert [np.sum(variational(z, R=R) == 2) for R in range(7)] == [7, 6, 5, 4, 3, 2, 1]
    moves = variational(z, R=60)[0, :7] - 2
    assert moves[1:] / moves[:-1] == pytest.approx(11.5, abs=1.6)


def test_five_steps_part_all_pixels_and_move_none_far():
    z = PHOTOS["camera"]
    u = variational(z)
    assert np.unique(u).size == z.size and np.abs(u - z).max() < 1 / 30


def test_a_halo_is_as_wide_as_the_ordering_reaches():
    z = np.full((40, 40), 200)
    z[:, 0] = 0
    for ordering, width in [("local_means", 2), ("variational", 5)]:
        y = ehs.equalize(z, ordering=ordering).astype(int)[20]
        assert np.flatnonzero(y < y[-1] - 20).tolist() == list(range(width + 1))


@pytest.mark.parametrize("name", SAMPLES)
def test_the_ranking_at_guessing_the_true_order(name):
    z = ehs.sample(name)
    dB = {o: ehs.psnr(z, ehs.specify(z // 16, ehs.histogram(z), ordering=o)) for o in NAMES}
    assert sorted(dB, key=dB.get)[2:] == ["wavelet", "local_means", "variational"]
    assert dB["variational"] - dB["local_means"] < 0.5
    assert name not in PHOTOS or round(dB["variational"] - dB["random"]) == 3


def test_the_vote_alone_falls_behind_only_inside_wide_terraces(solved):
    votes = solved("06")["votes"]
    for name, scores in [("camera", [35.5, 35.6]), ("cell", [35.4, 37.4])]:
        z = PHOTOS[name].astype(int)
        results = [
            ehs.specify(z // 16, ehs.histogram(z), ordering=o) for o in (votes, "variational")
        ]
        assert [round(ehs.psnr(z, y), 1) for y in results] == scores
    lost = (results[0] - z) ** 2 - (results[1] - z) ** 2
    assert lost[votes(z // 16) == 0].sum() > 0.8 * lost.sum()
