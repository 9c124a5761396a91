import numpy as np


def move(u, beta, alpha):
    d = np.diff(u)
    t = beta * np.diff(d / (alpha + abs(d)), prepend=0, append=0)
    return alpha * t / (1 - abs(t))


WRONG = [
    ("row_step", lambda u, z, beta, alpha: z - move(u, beta, alpha), "sign"),
    ("row_step", lambda u, z, beta, alpha: u + move(u, beta, alpha), "starts from z"),
    ("row_step", lambda u, z, beta, alpha: z + move(z, beta, alpha), "should become"),
    ("largest_beta", lambda distance, alpha: distance / (alpha + distance), "4 * beta"),
    ("largest_beta", lambda distance, alpha: 0.1, "the bound is"),
]
