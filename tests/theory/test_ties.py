"""Coltuc et al.'s model, against enumeration, simulation and the two published tables."""

import math
from decimal import ROUND_DOWN, Context
from functools import partial
from itertools import product

import numpy as np
import pytest
from scipy import ndimage

import ehs_edu as ehs
from ehs_edu import theory
from ehs_edu.orderings.local_means import RINGS
from ehs_edu.theory.ties import model_image


def gaussian_bounds(sigma, K):
    return theory.tie_probability(partial(theory.equal_sums_gaussian, sigma), K)


@pytest.mark.parametrize("m", [1, 2, 3])
def test_equal_sums_against_every_outcome(m):
    p = np.array([0.5, 0, 0.2, 0.3])
    outcomes = np.array(list(product(range(4), repeat=2 * m)))
    equal = outcomes[:, :m].sum(axis=1) == outcomes[:, m:].sum(axis=1)
    assert theory.equal_sums([5, 0, 2, 3], m) == pytest.approx(p[outcomes[equal]].prod(1).sum())


@pytest.mark.parametrize(("sigma", "m"), list(product([1, 5, 30], [1, 2, 3, 4, 8])))
def test_the_gaussian_closed_form(sigma, m):
    convolved = theory.equal_sums(ehs.targets.gaussian(200, sigma, levels=400), m)
    assert theory.equal_sums_gaussian(sigma, m) == pytest.approx(convolved, rel=1e-3)


@pytest.mark.parametrize("q", [1, 12, 256])
def test_the_uniform_closed_form(q):
    for m, tolerance in {1: 1e-12, 2: 1e-12, 3: 0.03, 4: 0.02, 8: 0.01}.items():
        convolved = theory.equal_sums(np.ones(q), m)
        assert theory.equal_sums_uniform(q, m) == pytest.approx(convolved, rel=tolerance)


def test_the_uniform_forms_are_those_of_the_paper():
    printed = {3: 1, 4: math.sqrt(3) / 2, 8: math.sqrt(3 / 2) / 2}
    for m, constant in printed.items():
        assert theory.equal_sums_uniform(256, m) == pytest.approx(constant / math.pi**0.5 / 256)


def gaussian_tie_probability(offset, K):
    """For σ = 1, without assuming independent rings: the density at 0 of the keys' differences."""
    a, b = np.pad(RINGS, [(0, o) for o in offset]), np.pad(RINGS, [(o, 0) for o in offset])
    M = np.array([((a == k) * 1 - (b == k)).ravel() for k in range(1, K + 1)])
    return np.linalg.det(2 * np.pi * M @ M.T) ** -0.5


@pytest.mark.parametrize(("K", "excess"), list(enumerate([1, 1, 1, 1.22, 1.22, 1.31], start=1)))
def test_the_lower_bound_is_exact_and_the_upper_is_exceeded_from_four_keys(K, excess):
    lower, upper = gaussian_bounds(1, K)
    near = [gaussian_tie_probability(o, K) for o in product(range(6), repeat=2) if any(o)]
    assert min(near) == pytest.approx(lower) == gaussian_tie_probability((0, 5), K)
    assert max(near) == pytest.approx(gaussian_tie_probability((1, 1), K))
    assert round(max(near) / upper, 2) == excess


def test_diagonal_neighbors_exceed_the_upper_bound_in_simulation_too():
    z = model_image(ehs.targets.gaussian(128, 1), 1000, seed=0)
    keys = [z, *ehs.orderings.local_means(z, K=4)]
    tied = np.all([key[2:-3, 2:-3] == key[3:-2, 3:-2] for key in keys], axis=0)
    assert tied.mean() / gaussian_bounds(1, 4)[1] == pytest.approx(1.22, abs=0.08)


def test_table_1_to_its_three_truncated_digits():
    truncated = Context(prec=3, rounding=ROUND_DOWN).create_decimal
    rows = ehs.published.table("coltuc-table1")
    assert [row["K"] for row in rows] == [2, 3, 4, 5, 6]
    for row, sigma in product(rows, [1, 7]):
        constants = [p * sigma ** row["K"] for p in gaussian_bounds(sigma, row["K"])]
        assert [float(truncated(c)) for c in constants] == [row["lower"], row["upper"]]


def test_table_2_to_six_decimals_with_the_pairs_that_it_counted():
    rows = ehs.published.table("coltuc-table2")
    assert len(rows) == 20
    for row, K in product(rows, range(2, 7)):
        p = gaussian_bounds(row["sigma"], K)[row["bound"] == "lb"]
        assert round(theory.strict_probability(p, row["side"]), 6) == row[f"k{K}"]


def test_simulation_follows_equation_20_and_not_table_2():
    images, side, sigma = 400, 32, 2
    weights = ehs.targets.gaussian(128, sigma)
    ties = np.array([theory.tied_pairs(model_image(weights, side, i)) for i in range(images)])
    p = np.array([gaussian_bounds(sigma, K)[0] for K in range(1, 7)])
    assert ties.mean(axis=0)[:5] == pytest.approx(math.comb(side**2, 2) * p[:5], rel=0.15)
    strict = np.mean(ties[:, 4] == 0)
    assert strict == pytest.approx(theory.strict_probability(p[4], side**2), abs=0.07)
    assert theory.strict_probability(p[4], side) - strict > 0.5


def test_a_strict_order_gets_likelier_with_sigma():
    chances = [theory.strict_probability(gaussian_bounds(s, 6)[0], 256**2) for s in (5, 10, 20)]
    assert round(chances[0], 3) == 0.216 and chances == sorted(set(chances))


def test_tied_pairs_against_comparing_every_pair():
    z = np.random.default_rng(0).integers(0, 2, (12, 15))
    sums = [ndimage.correlate(z, (k >= RINGS) * 1, mode="nearest").ravel() for k in range(1, 7)]
    equal = np.logical_and.accumulate([s[:, None] == s for s in sums])
    assert theory.tied_pairs(z).tolist() == [np.triu(table, 1).sum() for table in equal]


def test_the_extremes():
    assert theory.tied_pairs([[3]]).tolist() == [0] * 6
    assert theory.tied_pairs(np.full((300, 300), 255, np.uint8))[5] == math.comb(90_000, 2)
    assert theory.equal_sums_gaussian(1e-3) == 1
    assert [theory.strict_probability(*a) for a in [(1, 1), (1, 2), (0, 9)]] == [1, 0, 1]
    assert theory.strict_probability(2e-20, 10**10) == pytest.approx(math.exp(-1))


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (theory.equal_sums, ([0, 0], 1), "all zero"),
        (theory.equal_sums, ([1, 1], 0), "m must be at least 1"),
        (theory.equal_sums_gaussian, (0,), "sigma must be positive"),
        (theory.equal_sums_uniform, (2.5,), "whole number"),
        (theory.tie_probability, (5,), "function of m"),
        (theory.tie_probability, (math.sqrt, 7), "from 1 to 6"),
        (theory.strict_probability, (1.5, 4), "from 0 to 1"),
        (theory.tied_pairs, ([1, 2],), "rows and columns"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        function(*arguments)
