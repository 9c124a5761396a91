from functools import reduce

import numpy as np


def ordered_pairs(key):
    r = np.bincount(key.ravel())
    return np.sum(r * (r - 1))


WRONG = [
    ("equal_sum_probability", lambda p, m: sum(reduce(np.convolve, [p] * m, p) ** 2), "m - 1"),
    ("equal_sum_probability", lambda p, m: np.sum(p**2) ** m, "more ways"),
    ("equal_sum_probability", lambda p, m: np.sum(p**2), "the probability is"),
    ("count_tied_pairs", ordered_pairs, "twice"),
    ("count_tied_pairs", lambda key: key.size - np.unique(key).size, "r (r - 1) / 2"),
    ("chance_of_no_tie", lambda p, N: (1 - p) ** (N * (N - 1) // 2), "as Table II does"),
    ("chance_of_no_tie", lambda p, N: (1 - p) ** (N * N), "pairs must differ"),
]
