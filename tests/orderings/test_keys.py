"""Each ordering's keys, against the same filter written another way."""

import numpy as np
import pytest
from scipy import ndimage

import ehs_edu as ehs

Z = np.random.default_rng(0).integers(0, 4, (14, 17)) * 85


@pytest.mark.parametrize("K", range(1, 7))
def test_ring_sums_order_the_pixels_as_the_papers_nested_means_do(K):
    squared_distance = np.sum((np.indices((5, 5)) - 2) ** 2, axis=0)
    neighborhoods = [squared_distance <= d for d in (0, 1, 2, 4, 5, 8)]
    assert [W.sum() for W in neighborhoods] == [1, 5, 9, 13, 21, 25]
    means = [ndimage.correlate(Z, 1 * W, mode="nearest") / W.sum() for W in neighborhoods[:K]]
    ours = ehs.strict_order(Z.astype(np.uint8), lambda z: ehs.orderings.local_means(z, K=K))
    assert np.array_equal(ours, np.lexsort([mean.ravel() for mean in means[::-1]]))


def test_the_wavelet_keys_are_haar_filters():
    def level(image, low, high):
        filters = [np.outer(down, across) for across in (low, high) for down in (low, high)]
        return [ndimage.correlate(image, each, mode="nearest") for each in filters]

    fine = level(Z, [0, 1, 1], [0, 1, -1])
    coarse = level(fine[0], [0, 0, 1, 0, 1], [0, 0, 1, 0, -1])
    assert np.array_equal(ehs.orderings.wavelet(Z.astype(np.uint8)), fine + coarse)


@pytest.mark.parametrize(
    ("theta", "slope", "xi"),
    [
        (1, lambda t, a: t / np.sqrt(t**2 + a), lambda t, a: t * np.sqrt(a / (1 - t**2))),
        (2, lambda t, a: t / (a + abs(t)), lambda t, a: a * t / (1 - abs(t))),
    ],
)
def test_the_variational_key_is_the_papers_matrix_iteration(theta, slope, xi):
    down, across = (np.diff(np.eye(side), axis=0) for side in Z.shape)
    G = np.vstack([np.kron(down, np.eye(17)), np.kron(np.eye(14), across)])
    u = f = Z.ravel()
    for _ in range(4):
        u = f - xi(0.08 * G.T @ slope(G @ u, 0.2), 0.03)
    ours = ehs.orderings.variational(Z, theta=theta, R=4, beta=0.08, alpha=(0.03, 0.2))
    assert np.allclose(ours.ravel(), u, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("ordering", "options", "cause"),
    [
        (ehs.orderings.local_means, {"K": 7}, "K must be from 1 to 6"),
        (ehs.orderings.wavelet, {"K": 0}, "K must be from 1 to 9"),
        (ehs.orderings.variational, {"beta": 0.25}, "between 0 and 1/4"),
        (ehs.orderings.variational, {"alpha": 0}, "alpha must be positive"),
        (ehs.orderings.variational, {"theta": 3}, "Choose from 1, 2"),
    ],
)
def test_bad_parameters_are_told_why(ordering, options, cause):
    with pytest.raises(ValueError, match=cause):
        ordering(Z, **options)
