import numpy as np
import pytest

import ehs_edu as ehs
from benchmarks.measure import peak_bytes
from ehs_edu.estimate import belief

every_ordering = pytest.mark.parametrize("ordering", ehs.orderings.NAMES)
FLAT = ehs.targets.uniform()


def psnrs(z, target, ordering):
    """Of the published inverse, and of the estimate."""
    y, h = ehs.specify(z, target, ordering=ordering), ehs.histogram(z)
    inverses = ehs.invert, ehs.estimate_original
    return [ehs.psnr(z, inverse(y, h, ordering=ordering)) for inverse in inverses]


def test_it_beats_the_best_published_figure_on_every_image_by_2_db_on_average(paper_images):
    gains = [
        psnrs(ehs.load_image(paper_images / f"{row['image']}.png"), FLAT, "raster")[1]
        - max(row["inverse_psnr_stable"], row["inverse_psnr_nikolova"])
        for row in ehs.published.table("balado-fig1")
        if row["image"] in ehs.published.histograms()
    ]
    assert len(gains) == 7 and min(gains) > 0 and np.mean(gains) >= 2


@every_ordering
@pytest.mark.parametrize("target", [FLAT, ehs.targets.gaussian(128, 20)], ids=["flat", "bell"])
def test_it_beats_invert_on_average(ordering, target):
    photos = [ehs.sample(name)[100:260, 150:310] for name in ("camera", "cat", "gravel", "coffee")]
    published, ours = np.mean([psnrs(z, target, ordering) for z in photos], axis=0)
    assert ours > published + 1


def test_the_column_mean_halves_the_random_error_and_knows_it():
    z = ehs.sample("text")
    y, h = ehs.equalize(z, ordering="random"), ehs.histogram(z)
    found = belief(y, h, ordering="random", rounds=0)
    measured_means = np.bincount(y.ravel(), z.ravel()) / np.bincount(y.ravel())
    half = ehs.predict(h, FLAT).inverse_mse_random / 2
    assert np.allclose(found.mean, measured_means[y], atol=1e-3)
    assert [ehs.mse(z, found.mean), np.mean(found.std**2)] == pytest.approx([half] * 2, rel=0.01)


def test_a_cut_that_can_be_seen_is_used_exactly():
    # Every mixed column lies between two pure ones, which show both of its cuts.
    z = np.random.default_rng(0).integers(0, 3, (30, 30))
    y = ehs.equalize(z, levels=17, ordering="raster")
    found = belief(y, ehs.histogram(z), ordering="raster", rounds=0)
    assert np.allclose(found.mean, z, atol=1e-3)


def test_on_pure_noise_the_neighbors_earn_nothing_and_cost_little():
    z = np.random.default_rng(0).integers(0, 256, (100, 100))
    y, h = ehs.equalize(z, levels=32, ordering="random"), ehs.histogram(z)
    alone, asked = (ehs.psnr(z, belief(y, h, ordering="random", rounds=r).mean) for r in (0, 8))
    assert asked == pytest.approx(alone, abs=0.1)


@every_ordering
@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (2, 2), (9, 1), (13, 6)])
@pytest.mark.parametrize("levels", [1, 3, 256])
def test_each_pixel_stays_within_its_column(ordering, shape, levels):
    z = np.random.default_rng(0).integers(0, 256, shape)
    y = ehs.equalize(z, levels=levels, ordering=ordering)
    guess = ehs.estimate_original(y, ehs.histogram(z), ordering=ordering)
    assert (guess.shape, guess.dtype) == (shape, np.uint8)
    for l in np.unique(y):
        assert z[y == l].min() <= guess[y == l].min() <= guess[y == l].max() <= z[y == l].max()


def test_masked_pixels_are_left_alone():
    z = np.ma.masked_less(ehs.sample("text"), 60)
    y = ehs.equalize(z, ordering="raster")
    guess = ehs.estimate_original(y, ehs.histogram(z), ordering="raster")
    assert np.array_equal(guess.mask, z.mask) and np.array_equal(guess.data[z.mask], z.data[z.mask])
    assert ehs.psnr(z, guess) > ehs.psnr(z, ehs.invert(y, ehs.histogram(z), ordering="raster"))


def test_columns_of_thousands_of_levels_take_little_memory():
    z = np.random.default_rng(0).integers(0, 65_536, (100, 100), np.uint16)
    y, h = ehs.equalize(z, levels=2), ehs.histogram(z)
    assert peak_bytes(lambda: ehs.estimate_original(y, h)) < 20e6
