"""Balado's geometry, against enumeration and SciPy."""

import math

import numpy as np
import pytest
from scipy import optimize, spatial

import ehs_edu as ehs
from ehs_edu import theory
from ehs_edu.explore.geometry_and_bounds import _edges, _in_plane, _nearest, _rotate

VALUES = [(0, 3, 6), (1, 1, 6), (0, 1, 2, 3), (0, 1, 1, 3), (0, 0, 2, 2), (0, 0, 0, 3)]


@pytest.mark.parametrize("x", VALUES)
def test_rearrangements_are_all_there_and_average_to_the_center(x):
    Y, g = theory.rearrangements(x), np.bincount(x)
    assert len(Y) == len(np.unique(Y, axis=0))
    assert len(Y) == math.factorial(len(x)) // math.prod(map(math.factorial, g))
    assert (np.sort(Y) == x).all()
    assert Y.mean(axis=0) == pytest.approx(theory.covering_sphere(g)[0])


@pytest.mark.parametrize("x", VALUES)
def test_no_smaller_sphere_covers_them(x):
    Y, (c, rho) = theory.rearrangements(x), theory.covering_sphere(np.bincount(x))
    covers = {"type": "ineq", "fun": lambda v: v[0] - np.sum((Y - v[1:]) ** 2, axis=1)}
    found = optimize.minimize(lambda v: v[0], [100, *x], constraints=covers, tol=1e-10)
    assert found.x == pytest.approx([rho**2] + [c] * len(x), abs=1e-4)
    assert np.linalg.norm(_in_plane(Y), axis=1) == pytest.approx(rho)


@pytest.mark.parametrize("x", VALUES)
def test_edges_are_those_of_the_convex_hull(x):
    Y = theory.rearrangements(x)
    points = _in_plane(Y)
    faces = np.unique(spatial.ConvexHull(points).equations.round(9) + 0, axis=0)
    on_face = (np.abs(points @ faces[:, :-1].T + faces[:, -1]) < 1e-6).astype(int)
    # The two ends of an edge share one side of a polygon, or two faces of a solid.
    assert _edges(Y).tolist() == np.argwhere(np.triu(on_face @ on_face.T, 1) >= len(x) - 2).tolist()


def test_the_views_keep_distances():
    points = np.random.default_rng(0).normal(size=(6, 4))
    flat = points - points.mean(axis=1, keepdims=True)
    seen = _rotate(_in_plane(points), 40, -25)
    assert spatial.distance.pdist(seen) == pytest.approx(spatial.distance.pdist(flat))


@pytest.mark.parametrize("seed", range(12))
def test_the_average_optimum_and_its_right_angle(seed):
    z, x = np.random.default_rng(seed).integers(0, 4, (2, 6))
    Y, g = theory.rearrangements(x), np.bincount(x)
    optima, H = Y[_nearest(z, Y)], theory.coupling(np.bincount(z), g)
    assert len(optima) == H.arrangements()
    average = theory.average_optimum([z], g)[0]
    assert average == pytest.approx(optima.mean(axis=0))
    assert (optima - average) @ (average - z) == pytest.approx(0)
    assert np.sum((average - z) ** 2) == pytest.approx(H.shift())
    assert np.sum((optima - average) ** 2, axis=1) == pytest.approx(H.spread())


def test_the_average_optimum_takes_any_real_values():
    assert theory.average_optimum([[-1.5, 7e9], [-1.5, 0]], [2, 1, 1]).tolist() == [[0, 2], [0, 1]]


def test_the_optimum_minimizes_the_mean_ratio_and_does_not_maximize_it():
    z, x = np.array([3, 1, 7, 2, 5]), np.array([0, 1, 2, 4, 6])
    ratios = np.mean(theory.rearrangements(x) / z, axis=1)
    assert np.mean(ehs.specify([z], np.bincount(x)) / z) == pytest.approx(ratios.min())
    assert ratios.min() < ratios.max()


@pytest.mark.parametrize("values", [[], [[1, 2]], range(10), [1, np.nan]])
def test_rearrangements_refuses_what_it_cannot_list(values):
    with pytest.raises(ValueError, match="values"):
        theory.rearrangements(values)
