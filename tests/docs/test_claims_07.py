"""Each "because" of lesson 7, by the experiment that could have refuted it."""

from itertools import product

import numpy as np
import pytest

import ehs_edu as ehs
from ehs_edu.explore import geometry_and_bounds as explore
from ehs_edu.explore.kit import PhotoChoice
from ehs_edu.explore.kit.marks import Segments

CAMERA, FLAT = ehs.sample("camera"), np.ones(256)


def optima(z, x):
    candidates = ehs.theory.rearrangements(x)
    errors = np.sum((candidates - z) ** 2, axis=1)
    return candidates[errors == errors.min()], errors.min()


def test_move_and_split_add_up():
    for z, x in np.random.default_rng(0).integers(0, 6, (100, 2, 5)):
        best, D = optima(z, x)
        moved = np.array([best[0][z == k].mean() for k in z])
        assert np.allclose(moved, best.mean(axis=0))
        assert np.allclose(np.sum((moved - z) ** 2) + np.sum((best - moved) ** 2, axis=1), D)


@pytest.mark.parametrize("levels", [4, 16, 256])
def test_the_heights_of_the_bars_decide_the_cost_of_splitting(levels):
    h = ehs.histogram(CAMERA // (256 // levels))
    shares = h / h.sum()
    evenly_spread = np.sum(shares * (256 * shares) ** 2 / 12)
    B = ehs.theory.coupling(h, FLAT).spread() / h.sum()
    assert abs(B - evenly_spread) < 0.1


def test_on_the_samples_splitting_is_cheap():
    for name in ehs.images.SAMPLES:
        H = ehs.theory.coupling(ehs.histogram(ehs.sample(name)), FLAT)
        assert H.spread() < 0.02 * H.squared_error()


def test_bars_thirty_times_lower_cost_a_nine_hundredth_to_split():
    tall, low = ehs.histogram(CAMERA // 64), ehs.histogram(CAMERA)
    heights = [np.sqrt(np.average(h**2.0, weights=h)) for h in (tall, low)]
    costs = [ehs.theory.coupling(h, FLAT).spread() / CAMERA.size for h in (tall, low)]
    assert np.divide(heights, CAMERA.size) == pytest.approx([0.3, 0.01], rel=0.03)
    assert costs == pytest.approx([510, 0.63], rel=0.01)


def test_half_the_way_is_a_target_with_a_quarter_of_the_error():
    z = ehs.sample("brick")
    y = ehs.equalize(z)
    target = ehs.histogram(np.round(z / 2 + y / 2).astype(np.uint8))
    assert ehs.mse(z, ehs.specify(z, target)) == pytest.approx(ehs.mse(z, y) / 4, rel=0.01)


def test_skipping_the_split_saves_next_to_nothing():
    moved = ehs.theory.average_optimum(CAMERA, FLAT)
    assert [round(ehs.mse(CAMERA, y), 1) for y in (moved, ehs.equalize(CAMERA))] == [402.9, 403.5]


@pytest.mark.parametrize(("x", "parts"), [([2, 6], [18, 8, 26]), ([2, 3, 7], [27, 14, 41])])
def test_the_examples_by_hand(x, parts):
    H = ehs.theory.coupling([0, len(x)], np.bincount(x))
    assert [H.shift(), H.spread(), H.squared_error()] == pytest.approx(parts)


def test_ties_make_a_corner_an_edge_or_a_face_optimal():
    images = [(0, 1, 2, 4), (0, 0, 2, 3), (0, 0, 3, 3), (0, 0, 0, 3), (2, 2, 2, 2)]
    assert [len(optima(z, [0, 1, 2, 3])[0]) for z in images] == [1, 2, 4, 6, 24]


@pytest.mark.parametrize(
    ("name", "best"), [("camera", "sphere"), ("gravel", "norm"), ("retina", "plane")]
)
def test_each_loose_bound_wins_somewhere_and_is_drawn_to_scale(name, best):
    explorer = explore.seven_figures(name)
    b = ehs.theory.bounds(PhotoChoice(name).value.histogram, ehs.targets.gaussian(160, 60))
    loose = {"plane": b.lower_plane, "sphere": b.lower_sphere, "norm": b.lower_norm}
    assert max(loose, key=loose.get) == best
    ends = np.array([m.ends for m in explorer.shown.rows[0][0].marks if isinstance(m, Segments)])
    scales = np.sum((ends[:, :2] - ends[:, 2:]) ** 2, axis=1) / list(loose.values())
    assert scales / scales[0] == pytest.approx(1, rel=0.01)
    explorer.close()


def test_the_wedge_decides_the_corner_for_any_target():
    for z, x in product(product(range(4), repeat=3), ([0, 3, 6], [0, 1, 6])):
        best, _ = optima(z, x)
        assert len(best) == {3: 1, 2: 2, 1: 6}[len(set(z))]
        assert np.sort(x)[np.argsort(np.argsort(z))].tolist() in best.tolist()


def test_dragging_z_around_the_hexagon_keeps_its_brightness():
    explorer = explore.hexagon()
    explorer.set(z1=3, z2=4, z3=5)
    for wanted in [*ehs.theory.rearrangements([2, 4, 6]), np.array([4, 4, 4])]:
        explorer._rows[0][0].point([explore._in_plane(wanted)])
        assert [explorer.controls[f"z{i}"].value for i in (1, 2, 3)] == wanted.tolist()
    explorer.close()


def test_a_press_holds_the_solid_and_a_drag_turns_it():
    explorer = explore.permutohedron()
    screen, turn, tilt = explorer._rows[0][0], explorer.controls["turn"], explorer.controls["tilt"]
    screen.point([(2, 1)])
    assert (turn.value, tilt.value) == (145, -10)
    screen.point([(2, 1), (1, 0)])
    assert (turn.value, tilt.value) == (100, 35)
    screen.point([(1, 0), (4, -9)])
    assert (turn.value, tilt.value) == (-125, 90)
    explorer.close()


def test_from_the_side_z_changes_its_mean_and_spread_but_not_its_order():
    explorer = explore.hexagon()
    for wanted in [[1, 4, 3], [0, 6, 3], [3, 5, 4]]:
        explorer._rows[0][1].point([(np.std(wanted), np.mean(wanted))])
        assert [explorer.controls[f"z{i}"].value for i in (1, 2, 3)] == wanted
    explorer.close()
