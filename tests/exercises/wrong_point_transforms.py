import numpy as np


def loses_collisions(h, f):
    out = np.zeros_like(h)
    out[f] += h
    return out


WRONG = [
    ("apply_map", lambda z, f: z, "should become"),
    ("apply_map", lambda z, f: f[z.ravel()], "shape"),
    ("moved_histogram", loses_collisions, "add up"),
    ("moved_histogram", lambda h, f: np.bincount(f, h), "shape"),
    ("moved_histogram", lambda h, f: h, "should receive"),
    ("error_floor", lambda h, g: np.maximum(h - g.max(), 0).sum(), "twice"),
    ("error_floor", lambda h, g: 2 * np.maximum(h - g, 0).sum(), "tallest"),
]
