import numpy as np


def means(H):
    return np.arange(len(H)) @ H / np.maximum(H.sum(axis=0), 1)


def one_turn(p, counts):
    p = p * counts / p.sum(axis=0)
    return p / p.sum(axis=1, keepdims=True)


WRONG = [
    ("fewest_wrong", lambda y, H: means(H)[y].round(), "guess should fit"),
    ("fewest_wrong", lambda y, H: H.argmax(axis=0), "each pixel of y"),
    ("allowed_levels", lambda y, i: [2 not in y[:i], 1, 0 not in y[i:]], "10 should get 1 after"),
    ("allowed_levels", lambda y, i: [0 in y[:i], 1, 2 not in y[:i]], "after the last 0"),
    ("allowed_levels", lambda y, i: [0 not in y[i:], 1, 2 in y[i:]], "first 2"),
    ("bayes_estimate", lambda k, prior, fit: np.sum(k * prior * fit), "add up to 1"),
    ("bayes_estimate", lambda k, prior, fit: np.average(k, weights=fit), "should be 11.33"),
    ("column_mean_image", lambda y, H: H.mean(0)[y], "mean of the counts"),
    ("column_mean_image", lambda y, H: means(H)[y].round(), "do not round"),
    ("column_mean_image", lambda y, H: means(H.T)[y], "has the mean"),
    ("balance", lambda p, counts: p * counts / p.sum(axis=0), "add up to 1"),
    ("balance", one_turn, "Repeat"),
    ("balance", lambda p, counts: np.ones_like(p) * counts / len(p), "evidence"),
]
