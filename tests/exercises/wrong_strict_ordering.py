import numpy as np
from scipy.ndimage import correlate

CROSS = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])


def remainder_at_the_end(weights, n):
    g = (n * weights / weights.sum()).astype(int)
    g[np.flatnonzero(weights)[-1]] += n - g.sum()
    return g


def earlier_first(z, count):
    return np.argsort(-z.ravel(), kind="stable").argsort().reshape(z.shape) < count


WRONG = [
    ("brightest_pixels", lambda z, count: z >= np.sort(z, None)[-count], "5 pixels, not 3"),
    ("brightest_pixels", lambda z, count: earlier_first(-z, count), "darker"),
    ("brightest_pixels", earlier_first, 'kind="stable"'),
    ("cut_and_assign", lambda order, g: np.arange(g.size).repeat(g)[order], "along the line"),
    ("cut_and_assign", lambda order, g: order, "not g"),
    ("neighbor_sum", lambda z: correlate(z.astype(int), CROSS, mode="wrap"), "border"),
    ("neighbor_sum", lambda z: correlate(z.astype(int), CROSS, mode="nearest") % 256, "overflow"),
    ("neighbor_sum", lambda z: correlate(z.astype(int), CROSS, mode="nearest") + z, "itself"),
    ("whole_counts", lambda w, n: np.round(n * w / w.sum()), "add up to 9"),
    ("whole_counts", lambda w, n: n * w / w.sum(), "whole numbers"),
    ("whole_counts", remainder_at_the_end, "more than 1 away"),
]
