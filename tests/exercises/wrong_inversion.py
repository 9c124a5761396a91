import numpy as np

import ehs_edu as ehs


def right_by_column(H):
    return ((H / np.maximum(H.sum(axis=0), 1)) ** 2).sum(axis=0)


WRONG = [
    ("certain_pixels", lambda y, h: y >= 0, "holds the old level(s) [0, 1]"),
    ("expected_error_rate", lambda H: 1 / 3 if H.sum(0).all() else np.nan, "empty column"),
    ("expected_error_rate", lambda H: right_by_column(H) @ H.sum(axis=0) / H.sum(), "are right"),
    ("expected_error_rate", lambda H: 1 - right_by_column(H).mean(), "Weight each column"),
    ("stable_inverse", lambda y, h: ehs.specify(y, h, ordering="raster"), "must reverse"),
    ("stable_inverse", lambda y, h: ehs.specify(-y.astype(int), h, ordering="raster"), "darker"),
    ("stable_inverse", lambda y, h: y, "histogram must be h"),
]
