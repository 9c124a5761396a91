import numpy as np


def sample_variances(z, y):
    (var_z, covariance), (_, var_y) = np.cov(z, y)
    b = (2 * z.mean() * y.mean() + 2.55**2) / (z.mean() ** 2 + y.mean() ** 2 + 2.55**2)
    return b * (2 * covariance + 7.65**2) / (var_z + var_y + 7.65**2)


def gathers(y, move):
    return np.sort(y, axis=None)[np.argsort(y + move, axis=None)].reshape(y.shape)


def whole_nudges(y):
    return [np.sum(np.diff(y) ** 2 - np.diff(y + nudge) ** 2) for nudge in np.eye(y.size)]


WRONG = [
    ("window_ssim", sample_variances, "number of pixels"),
    ("window_ssim", lambda z, y: 1, "should be"),
    ("step_and_restore", lambda y, move: np.round(y + move), "histogram"),
    ("step_and_restore", lambda y, move: y, "order of y + move"),
    ("step_and_restore", gathers, "result[order] = x"),
    ("row_map", lambda z, y, width: np.ones(z.size - width), "shape (3,)"),
    ("row_map", lambda z, y, width: np.ones(z.size - width + 1), "entry [1] should be 0.1"),
    ("smoothness_gradient", lambda y: -2 * np.diff(y, 2, prepend=y[0], append=y[-1]), "sign"),
    ("smoothness_gradient", lambda y: 2 * np.diff(y, 2, prepend=y[-1], append=y[0]), "should be"),
    ("smoothness_gradient", whole_nudges, "too large"),
]
