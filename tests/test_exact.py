from functools import partial

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import ehs_edu as ehs

every_ordering = pytest.mark.parametrize("ordering", ehs.orderings.NAMES)


@every_ordering
@pytest.mark.parametrize("seed", range(8))
def test_the_histogram_is_exact_and_no_assignment_is_cheaper(ordering, seed):
    rng = np.random.default_rng(seed)
    z = rng.integers(0, rng.choice([3, 16, 256]), rng.integers(1, 13, 2))
    g = rng.multinomial(z.size, rng.dirichlet(np.ones(rng.integers(1, 257))))
    y = ehs.specify(z, g, ordering=ordering)
    cost = np.subtract.outer(z.ravel(), np.repeat(np.arange(g.size), g)) ** 2
    assert np.array_equal(np.bincount(y.ravel(), minlength=g.size), g)
    assert np.sum((z - y) ** 2) == cost[linear_sum_assignment(cost)].sum()


def test_gray_level_comes_first_then_the_keys_then_position():
    z, first, second = np.random.default_rng(0).integers(0, 3, (3, 9, 11))
    expected = sorted(range(z.size), key=lambda i: (z.flat[i], first.flat[i], second.flat[i], i))
    assert ehs.strict_order(z, lambda _: [first, second]).tolist() == expected
    assert ehs.strict_order(z, lambda _: np.array([first, second])).tolist() == expected


def test_an_ordering_that_scribbles_on_its_input_spoils_nothing():
    def scribble(image):
        image[:] = 0
        return image

    z = np.array([[3, 1], [2, 0]])
    assert ehs.equalize(z, levels=4, ordering=scribble).tolist() == z.tolist() == [[3, 1], [2, 0]]


def test_a_black_image_becomes_a_ramp_in_raster_order():
    y = ehs.equalize(np.zeros((16, 16), np.uint8), ordering="raster")
    assert y.ravel().tolist() == list(range(256))


def test_the_seed_picks_the_draw():
    draw = partial(ehs.equalize, np.zeros((8, 8)), ordering="random")
    assert np.array_equal(draw(seed=1), draw(seed=1))
    assert not np.array_equal(draw(seed=1), draw(seed=2))
    assert np.array_equal(draw(seed=2), draw(ordering=ehs.orderings.random, seed=2))


def test_the_seed_reaches_a_partial_unless_it_has_its_own():
    draw = partial(ehs.equalize, np.zeros((8, 8)))
    expected = draw(ordering="random", seed=2)
    assert np.array_equal(draw(ordering=partial(ehs.orderings.random), seed=2), expected)
    with pytest.warns(UserWarning, match="its own seed, 2, so seed=3 is unused"):
        y = draw(ordering=partial(ehs.orderings.random, seed=2), seed=3)
    assert np.array_equal(y, expected)


def test_ties_agree_with_counting_the_key_tuples():
    z = np.random.default_rng(0).integers(0, 2, (12, 13))
    keys = [z, *ehs.orderings.local_means(z, K=4)]
    tuples = list(zip(*(key.flat for key in keys), strict=True))
    ordering = partial(ehs.orderings.local_means, K=4)
    assert ehs.tie_rate(z, ordering) == pytest.approx(1 - len(set(tuples)) / z.size)
    assert ehs.tie_map(z, ordering).ravel().tolist() == [tuples.count(t) > 1 for t in tuples]


@pytest.mark.parametrize(
    ("ordering", "cause"),
    [
        (lambda z: None, "returned None"),
        (lambda z: z.ravel(), "shape"),
        (lambda z: z * np.nan, "4 NaN"),
        (lambda z: z.astype(str), "real numbers"),
    ],
)
def test_a_faulty_ordering_is_told_why(ordering, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        ehs.equalize(np.ones((2, 2)), ordering=ordering)


@pytest.mark.parametrize("order", [[0, 0, 1], [0, 1, 3], [-1, 0, 1], [[0, 1, 2]], [0.0, 1, 2]])
def test_assign_refuses_what_is_not_an_order(order):
    with pytest.raises(ValueError, match="each position once"):
        ehs.assign(order, [1, 2])


def test_assign_refuses_counts_that_do_not_fit():
    with pytest.raises(ValueError, match="add up to 4"):
        ehs.assign([0, 1, 2], [2, 2])
