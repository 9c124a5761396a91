"""Each "because" of lessons 11 and 13, by the experiment that could have refuted it."""

import zlib
from itertools import permutations
from math import factorial, prod

import numpy as np
import pytest

import ehs_edu as ehs
from benchmarks.reversible import key_size, note_and_floor, png_size, side_file, stored_sizes
from ehs_edu.images import SAMPLES
from ehs_edu.reversible import by_hand


def images_with(h):
    return factorial(sum(h)) // prod(map(factorial, h))


def test_position_allows_exactly_the_levels_of_the_originals_that_give_the_result(solved, capsys):
    lesson = solved("11")
    row, originals = lesson["row"], np.array(list(set(permutations(lesson["truth"].tolist()))))
    fits = [(ehs.specify([z], [2, 5, 2], ordering="raster") == row).all() for z in originals]
    possible = originals[fits]
    assert lesson["truth"].tolist() in possible.tolist()
    for i in lesson["group"]:
        assert lesson["allowed_levels"](row, i) == [k in possible[:, i] for k in (10, 11, 12)]
    assert lesson["second"][6] == pytest.approx(10.27, abs=0.005)
    printed = capsys.readouterr().out
    assert "MSE 0.26" in printed and "MSE 0.17" in printed


def test_position_helps_in_groups_of_few_levels_and_the_neighbors_in_groups_of_many():
    z = ehs.sample("cell")
    y, h = ehs.equalize(z, ordering="raster"), ehs.histogram(z)
    held = np.count_nonzero(ehs.theory.coupling(h, ehs.histogram(y)).dense(), axis=0)
    assert held.max() == 52 and np.median(held) <= 2
    prior, position, both = (
        (ehs.estimate.belief(y, h, ordering=ordering, rounds=rounds).mean - z) ** 2
        for ordering, rounds in [("random", 0), ("raster", 0), ("raster", 8)]
    )
    few, many = held[y] <= 3, held[y] >= 10
    assert position[few].sum() < 0.5 * prior[few].sum()
    assert position[many].sum() > 0.95 * prior[many].sum()
    assert both[many].sum() < 0.7 * prior[many].sum()


def test_the_groups_of_gravel():
    H = ehs.theory.coupling(ehs.histogram(ehs.sample("gravel")), np.ones(256)).dense()
    held = np.count_nonzero(H, axis=0)
    assert np.flatnonzero(H[:, 13]).tolist() == [53, 54, 55] and held[[12, 14]].min() > 1
    assert held[125] == 2 and np.mean(held <= 2) > 0.5


def test_the_moves_by_hand_are_optimal_and_tell_all_originals_apart():
    h, g = np.array([1, 2, 3]), np.array([2, 2, 2])
    moves, seen = by_hand.moves(h, g), set()
    for z in map(np.array, set(permutations(np.arange(3).repeat(h)))):
        line, N = z.argsort(kind="stable").tolist(), 0
        for move in moves:
            line, N = by_hand.apply_move(move, line, N)
        assert np.sum((ehs.assign(line, g) - z) ** 2) == ehs.theory.coupling(h, g).squared_error()
        seen.add((tuple(line), N))
        for move in by_hand.way_back(moves):
            line, N = by_hand.apply_move(move, line, N)
        assert N == 0 and np.array_equal(ehs.assign(line, h), z)
    assert len(seen) == images_with(h)


def test_the_printed_solutions_take_the_twelve_pixels_there_and_back(solved, capsys):
    solved("13")
    printed = capsys.readouterr().out
    assert "split at 9: B E H D J K F G L A C I   N = 0" in printed
    assert "split at 1: E B H D J A C F G I K L   N = 0" in printed


def test_merging_before_the_split_can_make_a_crossing():
    pixels, N = by_hand.merge(list("dj"), list("acfgikl"), 0)
    lower, upper, _ = by_hand.split(pixels, 6, N)
    assert {"d", "j"} & set(upper) and set(lower) - {"d", "j"}


def test_the_side_file_gives_every_pixel_back():
    z = ehs.sample("text")
    y, back = ehs.equalize(z, ordering="raster"), np.empty(z.size, np.uint8)
    back[y.argsort(axis=None, kind="stable")] = list(zlib.decompress(side_file(z, y)))
    assert np.array_equal(back, z.ravel())


def test_the_key_is_shorter_but_the_side_file_usually_stores_less():
    png, key, raster, side, original = np.transpose([stored_sizes(ehs.sample(n)) for n in SAMPLES])
    assert np.all(key < side) and np.all(png > raster) and np.all(original < raster)
    ratio = (raster + side) / (png + key)
    assert np.sum(ratio < 1) >= 6 and ratio.max() < 1.07


def test_it_is_the_grain_that_enlarges_the_file():
    z = ehs.sample("cell")
    y, _ = ehs.reversible.specify(z, ehs.targets.uniform())
    assert png_size(y) == pytest.approx(png_size(ehs.equalize(z, ordering="random")), rel=0.01)


def test_one_photograph_can_be_kept_in_less_than_the_floor():
    z = ehs.sample("cell")
    assert png_size(z) < note_and_floor(ehs.histogram(z), np.ones(4))[1]


def test_not_every_equalization_has_a_short_key():
    z, flat = ehs.sample("camera"), ehs.targets.uniform()
    deep = z.astype(np.uint16) * 16 + np.random.default_rng(0).integers(0, 16, z.shape, np.uint16)
    assert round(key_size(deep, flat), -3) == 112_000
    assert round(key_size(ehs.equalize(z)[:-12, :-12], flat), -2) == 3700
