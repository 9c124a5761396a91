import numpy as np


def center(patch):
    return patch[len(patch) // 2, len(patch) // 2]


def middle_of_the_flat_list(patch):
    flat, at = patch.ravel(), patch.size // 2
    return np.sum(flat[:at] <= center(patch)) + np.sum(flat[at:] < center(patch))


def stretched(c, a):
    return c.mean() + a * (c - c.mean())


def midway(data):
    return np.sort(data, axis=0).mean(axis=1)


WRONG = [
    ("most_vivid", lambda c: stretched(c, (255 - c.mean()) / (c.max() - c.mean())), "0 to 255"),
    ("most_vivid", lambda c: stretched(c, c.mean() / (c.mean() - c.min())), "0 to 255"),
    ("most_vivid", lambda c: c * 255 / c.max(), "intensity must"),
    ("most_vivid", lambda c: c[::-1], "hue"),
    ("most_vivid", lambda c: c, "could be longer"),
    ("quantile_normalize", lambda data: midway(data)[data.argsort(axis=0)], "genes' order"),
    ("quantile_normalize", lambda data: 0 * data + midway(data)[:, None], "genes' order"),
    ("quantile_normalize", lambda data: 0 * data + data.mean(axis=1)[:, None], "sorted values"),
    ("center_rank", middle_of_the_flat_list, "10 pixels come before"),
    ("center_rank", lambda patch: np.sum(patch < center(patch)), "must be counted too"),
    ("center_rank", lambda patch: np.sum(patch <= center(patch)), "must not be counted"),
    ("recolor", lambda c, I_new: c * I_new / c.mean(), "0 to 255"),
    ("recolor", lambda c, I_new: np.minimum(c * I_new / c.mean(), 255), "intensity must"),
    ("recolor", lambda c, I_new: c + I_new - c.mean(), "a must be"),
    ("recolor", lambda c, I_new: c[::-1] * I_new / c.mean(), "hue"),
]
