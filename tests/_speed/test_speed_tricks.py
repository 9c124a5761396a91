"""The fast paths give the pixels of plain.py, on more than the 8-bit images that it is for."""

import threading

import numpy as np
import pytest

import ehs_edu as ehs
from ehs_edu import plain
from ehs_edu._speed import packed_sort, threads, tiles
from ehs_edu._speed.few_values import as_ranks
from ehs_edu._speed.whole_bars import move_whole_bars

CAMERA = ehs.sample("camera")[:300, 100:390]
RNG = np.random.default_rng(0)
IMAGES = {
    "photograph": CAMERA,
    "constant": np.full((100, 90), 7, np.uint8),
    "two levels": CAMERA > 100,
    "signed": (CAMERA - 128).astype(np.int8),
    "12 bits": CAMERA * np.uint16(16) + RNG.integers(0, 16, CAMERA.shape, np.uint16),
    "large values": CAMERA.astype(np.int64) + 2**31 - 300,
    "levels as floats": np.float32(CAMERA / 255 - 0.5),
    "floats": np.float32(CAMERA + RNG.random(CAMERA.shape).round(2)),
    "doubles": CAMERA * RNG.choice([-1e-9, 1e9], CAMERA.shape),
    "volume": CAMERA.reshape(60, 50, 29),
    "one row": CAMERA.reshape(1, -1),
}
TARGETS = [np.ones(256), [1, 0, 0, 3], ehs.targets.gaussian(300, 90, 1000)]


def by_one_sort(z, target, keys):
    """plain.specify gives 8 bits, so the levels of a deeper target are specified as two bytes."""
    g = ehs.targets.counts(target, z.size)
    if g.size <= 256:
        return plain.specify(z, g, keys)
    high = plain.specify(z, np.add.reduceat(g, np.arange(0, g.size, 256)), keys)
    return 256 * high.astype(int) + plain.specify(z, g, keys)  # which wraps around


@pytest.mark.parametrize("ordering", ehs.orderings.NAMES)
@pytest.mark.parametrize("name", IMAGES)
def test_specify_is_one_whole_filter_and_one_whole_sort(monkeypatch, name, ordering):
    z = IMAGES[name]
    fast = [ehs.specify(z, target, ordering=ordering) for target in TARGETS]
    monkeypatch.setattr(tiles, "SIDE", 10**6)
    keys = np.reshape(getattr(ehs.orderings, ordering)(z), (-1, *z.shape))
    for y, target in zip(fast, TARGETS, strict=True):
        assert np.array_equal(y, by_one_sort(z, target, keys))


@pytest.mark.parametrize(
    "key",
    [
        RNG.uniform(-1, 1, CAMERA.shape) * 1.7e308,
        RNG.standard_cauchy(CAMERA.shape),
        RNG.random(CAMERA.shape) * 1e-320,
        RNG.integers(2**62, 2**62 + 5000, CAMERA.shape),
        CAMERA + RNG.random(CAMERA.shape).astype(np.float32),
        np.arange(CAMERA.size).reshape(CAMERA.shape) == 5,
    ],
)
def test_a_learners_extreme_keys(key):
    y = ehs.specify(CAMERA, TARGETS[1], ordering=lambda _: key)
    assert np.array_equal(y, by_one_sort(CAMERA, TARGETS[1], [key]))


@pytest.mark.parametrize(
    "z", [CAMERA[:70, :61], CAMERA[:200].reshape(-1, 50, 58), CAMERA[:9].ravel()]
)
@pytest.mark.parametrize("ordering", ["local_means", "wavelet", "variational"])
def test_tiles_change_no_bit_of_a_key(monkeypatch, ordering, z):
    monkeypatch.setattr(tiles, "SIDE", 10**6)
    whole = getattr(ehs.orderings, ordering)(z)
    monkeypatch.setattr(tiles, "SIDE", 20)
    assert np.array_equal(getattr(ehs.orderings, ordering)(z), whole)


@pytest.mark.parametrize("seed", range(40))
def test_the_packed_sort_is_lexsort(monkeypatch, seed):
    monkeypatch.setattr(packed_sort, "_BLOCK", 16)
    monkeypatch.setattr(packed_sort, "_WORTH_IT", 4)
    rng = np.random.default_rng(seed)
    palettes = [
        np.array([-128, 0, 127], np.int8),
        np.array([0, 1, 2**32 - 1], np.uint32),
        np.array([2**63 - 3, 2**63 - 1], np.int64),
        np.array([-(2**63), -(2**63) + 2**20], np.int64),
        np.array([2**64 - 2, 2**64 - 1], np.uint64),
        np.array([-0.5, 0.25]),
        np.array([7], np.uint8),
        np.array([-1e308, -5e-324, -0.0, 0.0, 1, 1 + 2**-52]),
        np.array([-3e38, -0.0, 0.0, 1e-45, 2], np.float32),
        np.array([-1, -0.0, 0.0, 6e4], np.float16),
    ]
    keys = [rng.choice(palettes[i], 300) for i in rng.integers(0, 10, 6)]
    assert np.array_equal(packed_sort.lexicographic(keys), np.lexsort(keys[::-1]))


def test_most_of_a_photograph_is_spared_the_sort():
    z = ehs.sample("camera")
    keys = [z.ravel(), ehs.orderings.variational(z).ravel()]
    _, rest, _ = move_whole_bars(keys, np.full(256, 1024), np.arange(256))
    assert len(rest) < z.size / 4


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_ranks_are_those_of_a_sort_or_are_declined(dtype):
    z = (CAMERA.ravel() / 255 - 0.3).astype(dtype)
    for ours, theirs in zip(as_ranks(z), np.unique(z, return_inverse=True), strict=True):
        assert np.array_equal(ours, theirs)
    z[1:3] = 0, 1e-7  # two values in one cell, which the sample misses
    assert as_ranks(z) is None


@pytest.mark.parametrize("ordering", ["raster", "variational"])
def test_floats_of_few_values_are_sorted_by_their_ranks(ordering):
    z = np.float32(ehs.sample("camera")[:256, :300] / 255 - 0.3)
    assert as_ranks(z.ravel()) is not None
    keys = np.reshape(getattr(ehs.orderings, ordering)(z), (-1, z.size))
    assert np.array_equal(ehs.strict_order(z, ordering), np.lexsort([*keys, z.ravel()]))


def test_threads_change_nothing_and_are_not_needed(monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    z, reference = RNG.integers(0, 10**6, (2, 300, 300)).astype(np.float32)
    order = np.lexsort([ehs.orderings.variational(z).ravel(), z.ravel()])
    expected = np.sort(reference, None)[order.argsort()].reshape(z.shape)
    monkeypatch.setattr(threads, "_WORTH_IT", 100)
    assert np.array_equal(ehs.match(z, reference), expected)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert np.array_equal(ehs.match(z, reference), expected)
