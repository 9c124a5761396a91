import numpy as np

import ehs_edu as ehs


def legs(z, y):
    average = ehs.theory.average_optimum([z], np.bincount(y))[0]
    return np.array([np.sum((average - z) ** 2), np.sum((y - average) ** 2)])


def divides_by_empty_bars(h, g):
    H, l = ehs.theory.coupling(h, g).dense(), np.arange(g.size)
    with np.errstate(invalid="ignore"):
        return np.sum(H * (l - (H @ l / h)[:, None]) ** 2)


def swaps_the_closest_pixels(z, x):
    i = np.diff(np.sort(z)).argmin()
    return np.sum((np.sort(z) - x) ** 2) + 2 * np.diff(np.sort(z))[i] * np.diff(x)[i]


def forgets_to_sort(z, x):
    return np.sum((z - x) ** 2) + np.min(2 * np.diff(z) * np.diff(x))


WRONG = [
    ("part_way", lambda z, y, mse: z + mse / np.mean((y - z) ** 2) * (y - z), "a root"),
    ("part_way", lambda z, y, mse: z + np.sqrt(mse / np.sum((y - z) ** 2)) * (y - z), "not a sum"),
    ("part_way", lambda z, y, mse: y, "should be 3.5"),
    ("second_best", forgets_to_sort, "the answer should be"),
    ("splitting_error", divides_by_empty_bars, "empty bar"),
    ("splitting_error", lambda h, g: ehs.theory.coupling(h, g).spread() / h.sum(), "B / n"),
    ("splitting_error", lambda h, g: ehs.theory.coupling(h, g).squared_error(), "should be 2,"),
    ("second_best", lambda z, x: np.sum((np.sort(z) - x) ** 2), "next larger"),
    ("second_best", swaps_the_closest_pixels, "the answer should be"),
    ("squared_legs", lambda z, y: legs(z, y)[::-1], "A first"),
    ("squared_legs", lambda z, y: legs(z, y) / z.size, "do not average"),
    ("center_and_radius", lambda x: (x.mean(), x.std()), "do not average"),
    ("center_and_radius", lambda x: (x.mean(), x.size * x.var()), "squared radius"),
    ("center_and_radius", lambda x: (x.mean(), np.linalg.norm(x)), "entry [1]"),
    ("center_and_radius", lambda x: (np.median(x), np.sqrt(x.size * x.var())), "entry [0]"),
    ("squared_legs", lambda z, y: (np.sum((z - y) ** 2), 0), "should be"),
    ("squared_legs", lambda z, y: (np.sum((z - y.mean()) ** 2), y.size * y.var()), "should be"),
]
