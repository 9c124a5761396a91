import numpy as np


def center(patch):
    return patch[len(patch) // 2, len(patch) // 2]


def middle_of_the_flat_list(patch):
    flat, at = patch.ravel(), patch.size // 2
    return np.sum(flat[:at] <= center(patch)) + np.sum(flat[at:] < center(patch))


WRONG = [
    ("center_rank", middle_of_the_flat_list, "10 pixels come before"),
    ("center_rank", lambda patch: np.sum(patch < center(patch)), "earlier count too"),
    ("center_rank", lambda patch: np.sum(patch <= center(patch)), "Do not count it"),
    ("recolor", lambda c, I_new: c * I_new / c.mean(), "out of range"),
    ("recolor", lambda c, I_new: np.minimum(c * I_new / c.mean(), 255), "the intensity is"),
    ("recolor", lambda c, I_new: c + I_new - c.mean(), "should be I_new / I"),
    ("recolor", lambda c, I_new: c[::-1] * I_new / c.mean(), "hue"),
]
