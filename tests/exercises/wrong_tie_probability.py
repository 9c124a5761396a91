from functools import reduce

import numpy as np
from scipy import ndimage


def ordered_pairs(key):
    r = np.bincount(key.ravel())
    return np.sum(r * (r - 1))


def bank(z, mode="nearest", middle=ndimage.median_filter, kind=int):
    z = z.astype(kind)
    gaussian = ndimage.correlate(z, np.outer([1, 2, 1], [1, 2, 1]), mode=mode)
    return [gaussian, middle(z, 3, mode=mode), ndimage.laplace(z, mode=mode)]


def convolves_with_itself(p, m):
    for _ in range(m - 1):
        p = np.convolve(p, p)
    return np.sum(p**2)


WRONG = [
    ("equal_sum_probability", convolves_with_itself, "with itself"),
    ("filter_bank", lambda z: bank(z, mode="constant"), "repeat the border"),
    ("filter_bank", lambda z: bank(z, middle=ndimage.uniform_filter), "entry [1, "),
    ("filter_bank", lambda z: bank(z, kind=z.dtype), "uint8 wraps"),
    ("count_tied_pairs", lambda key: np.sum(np.bincount(key.ravel())[key] > 1), "should be 7,"),
    ("chance_of_no_tie", lambda p, N: 1 - p, "should be 0.299"),
    ("equal_sum_probability", lambda p, m: sum(reduce(np.convolve, [p] * m, p) ** 2), "m - 1"),
    ("equal_sum_probability", lambda p, m: np.sum(p**2) ** m, "more ways"),
    ("equal_sum_probability", lambda p, m: np.sum(p**2), "the answer should be"),
    ("count_tied_pairs", ordered_pairs, "counted once"),
    ("count_tied_pairs", lambda key: key.size - np.unique(key).size, "should be 7,"),
    ("chance_of_no_tie", lambda p, N: (1 - p) ** (N * (N - 1) // 2), "as Table II does"),
    ("chance_of_no_tie", lambda p, N: (1 - p) ** (N * N), "should be 0.299"),
]
