"""Each "because" and each quoted number of lesson 9, by an experiment that could refute it."""

from functools import cache

import numpy as np
import pytest
from PIL import Image

import ehs_edu as ehs
from ehs_edu import watermark

CUP, MESSAGE = ehs.sample("coffee"), "01001101"


@cache
def marked(width=4):
    return watermark.embed(CUP, MESSAGE, width=width)


def read(y, width=4, **edit):
    return watermark.detect(ehs.histogram(watermark.distort(y, **edit)), width=width)


def test_the_seal_by_hand():
    z = np.repeat(np.arange(4), [14, 22, 15, 9])[None]
    y = watermark.seal(z)
    assert np.bincount(y[0]).tolist() == [10, 30, 10, 10] and np.sum(y != z) == 9
    assert (watermark.sealed_counts([14, 22, 15, 12]).cumsum() % 10 == 3).all()


def test_the_price_of_a_seal_depends_on_the_cuts_and_not_on_the_size():
    camera = ehs.sample("camera")
    changed = [
        np.sum(watermark.seal(z, ordering="raster") != z)
        for z in (camera, camera[::2, ::2], np.tile(camera, (1, 3)))
    ]
    assert changed[0] == 647 and changed == pytest.approx([255 * 2.5] * 3, rel=0.1)


def test_any_one_change_breaks_a_seal_and_no_rearrangement_does():
    y = np.repeat(np.arange(4), [3, 20, 0, 10])
    for pixel in range(y.size):
        for level in range(4):
            h = np.bincount(np.where(np.arange(y.size) == pixel, level, y))
            assert watermark.is_sealed(h) == (level == y[pixel])
    assert watermark.is_sealed(ehs.histogram(watermark.seal(CUP[::4, ::4])[:, ::-1]))
    assert watermark.is_sealed(ehs.histogram(np.full((10, 10), 77, np.uint8)))


def test_the_balances_by_hand():
    for h, balances in [
        ([0, 0, 8, 8, 10, 10, 0, 0], [1, -1]),
        ([1, 3, 6, 6, 8, 6, 4, 2], [0.5, -0.4]),
        ([3, 4, 4, 5, 6, 5, 5, 4], [0.125, -0.1]),
    ]:
        # Two empty slots on each side keep the example off the two levels that are ignored.
        assert watermark.detect(np.pad(h, 8), bits=2, width=2).balance == pytest.approx(balances)


@pytest.mark.parametrize("w", range(1, 13))
def test_the_cost_of_a_notch_among_equal_bars(w):
    z = np.arange(4 * w).repeat(w)[None]
    y = ehs.specify(z, watermark.notched_counts(np.full(4 * w, w), "01", width=w))
    assert ehs.metrics.mse(z, y) == pytest.approx(w**2 / 3 + 1 / 6)


def test_no_pixel_leaves_its_slot():
    assert np.array_equal(marked() // 8, CUP // 8)


def test_the_forgeries_pass(solved):
    lesson = solved("09")
    assert list(lesson["pictures"]) == ["marked: reads 01001101", "forged: reads 10110010"]
    bird = lesson["hide_edit"](lesson["sealed"], 16, 105, 26)
    assert bird[16, 105] == 26 and watermark.is_sealed(ehs.histogram(bird))


def test_it_is_the_averaging_and_not_the_turn_that_fills_the_notches():
    assert read(marked(), angle=90).depth == read(marked(), crop=0.9).depth == 1
    assert [round(read(marked(), angle=a).depth, 2) for a in (5, 10, 45)] == [0.28] * 3
    copied = Image.fromarray(marked()).rotate(10, Image.Resampling.NEAREST, expand=True)
    assert read(np.array(copied)).depth == 1


@pytest.mark.parametrize(
    ("edit", "mild", "harsh"), [("noise", 3, 3.5), ("blur", 0.75, 1), ("quality", 90, 75)]
)
def test_where_no_mark_is_reported_a_wider_one_survives(edit, mild, harsh):
    assert read(marked(), **{edit: mild}).found and not read(marked(), **{edit: harsh}).found
    wider = read(marked(8), 8, **{edit: harsh})
    assert wider.found and wider.message == MESSAGE


def test_the_bits_outlast_the_report():
    reading = read(marked(), noise=3.5)
    assert reading.message == MESSAGE and not reading.found


def test_brightening_by_a_slot_moves_each_bit_to_the_next():
    reading = read(np.minimum(marked(), 255 - 8) + 8)
    assert (reading.message, reading.depth) == (MESSAGE[-1] + MESSAGE[:-1], 1)
