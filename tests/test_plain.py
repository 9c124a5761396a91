"""The package gives the pixels of plain.py, the version that learners read."""

import shutil
import subprocess
import sys

import numpy as np
import pytest

import ehs_edu as ehs
from ehs_edu import plain

FILTERS = ["local_means", "wavelet", "variational"]
RNG = np.random.default_rng(0)
IMAGES = {name: ehs.sample(name)[:300, :290] for name in ("camera", "retina", "text")} | {
    "constant": np.full((70, 90), 255, np.uint8),
    "few levels": RNG.choice(np.uint8([0, 1, 255]), (33, 20)),
    "one row": RNG.integers(0, 9, (1, 40), np.uint8),
    "one pixel": np.uint8([[7]]),
}
TARGETS = [ehs.targets.uniform(), ehs.targets.gaussian(90, 20), RNG.integers(0, 2, 256)]
every_image = pytest.mark.parametrize("z", IMAGES.values(), ids=IMAGES)


def targets_for(z):
    return [ehs.targets.counts(target, z.size) for target in TARGETS]


@every_image
@pytest.mark.parametrize("ordering", ["raster", *FILTERS])
def test_specify(z, ordering):
    keys = getattr(plain, ordering)(z) if ordering in FILTERS else ()
    assert np.array_equal(np.ravel(keys), np.ravel(getattr(ehs.orderings, ordering)(z)))
    for g in targets_for(z):
        y = plain.specify(z, g, keys)
        assert y.dtype == np.uint8 and np.array_equal(plain.histogram(y), g)
        assert np.array_equal(y, ehs.specify(z, g, ordering=ordering))


@every_image
def test_the_classical_maps(z):
    h = plain.histogram(z)
    assert np.array_equal(h, np.histogram(z, np.arange(257))[0])
    assert np.array_equal(plain.equalization_map(h)[z], ehs.point.equalize(z))
    for g in targets_for(z):
        assert np.array_equal(plain.specification_map(h, g)[z], ehs.point.specify(z, g))


@pytest.mark.parametrize("seed", range(60))
def test_the_classical_maps_round_halves_alike(seed):
    rng = np.random.default_rng(seed)
    q, q_out = rng.integers(2, 12, 2)
    h, g = rng.multinomial(20, np.ones(q) / q), rng.multinomial(20, np.ones(q_out) / q_out)
    assert np.array_equal(plain.equalization_map(h), ehs.point.equalization_map(h))
    assert np.array_equal(plain.specification_map(h, g), ehs.point.specification_map(h, g))


@every_image
def test_the_coupling_counts_the_moves_and_the_inverse_is_the_stable_one(z):
    h = plain.histogram(z)
    for g in targets_for(z):
        y = plain.specify(z, g)
        moves = np.histogram2d(z.ravel(), y.ravel(), np.arange(257))[0]
        assert np.array_equal(plain.coupling(h, g), moves)
        assert np.array_equal(plain.invert(y, h), ehs.invert(y, h, ordering="raster"))


def test_the_file_works_alone(tmp_path):
    shutil.copy(plain.__file__, tmp_path)
    code = (
        "import sys; sys.modules['ehs_edu'] = None; import doctest, plain; "
        "print(tuple(doctest.testmod(plain)))"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout == "(0, 4)\n"  # no failure among four examples
