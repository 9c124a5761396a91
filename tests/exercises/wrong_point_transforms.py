import numpy as np


def loses_collisions(h, f):
    out = np.zeros_like(h)
    out[f] += h
    return out


def shares(z):
    return np.bincount(z.ravel()).cumsum() / z.size


def first_that_reaches(h, g):
    return np.searchsorted(g.cumsum(), h.cumsum())


WRONG = [
    ("equalize_classically", lambda z: 255 * shares(z)[z], "must be rounded"),
    ("equalize_classically", lambda z: (255 * shares(z)).astype(int)[z], "T(0) = 63.75"),
    ("equalize_classically", lambda z: np.round(255 * shares(z)), "shape"),
    ("matching_map", first_that_reaches, "where G is nearest"),
    ("matching_map", lambda h, g: np.arange(h.size), "f[0] must be 2"),
    ("median_level", lambda h: np.argmax(2 * h.cumsum() > h.sum()), "it is 0, with 2 of the 4"),
    ("merged_pixels", lambda h, f: h[np.bincount(f)[f] > 1].sum(), "empty bar"),
    ("merged_pixels", lambda h, f: h.sum(), "0 pixels share"),
    ("closest_split", lambda h, white: np.abs(h.cumsum() - white).min(), "misses by 0"),
    ("error_floor", lambda h, g: 2 * np.max(h - g.max(), 0), "the floor is"),
    ("apply_map", lambda z, f: z, "should become"),
    ("apply_map", lambda z, f: f[z.ravel()], "shape"),
    ("moved_histogram", loses_collisions, "add up"),
    ("moved_histogram", lambda h, f: np.bincount(f, h), "shape"),
    ("moved_histogram", lambda h, f: h, "should receive"),
    ("error_floor", lambda h, g: np.maximum(h - g.max(), 0).sum(), "twice"),
    ("error_floor", lambda h, g: 2 * np.maximum(h - g, 0).sum(), "tallest"),
]
