import numpy as np


def move(u, beta, alpha):
    d = np.diff(u)
    t = beta * np.diff(d / (alpha + abs(d)), prepend=0, append=0)
    return alpha * t / (1 - abs(t))


def pair_move(u, pairs, second=-1, add=np.add.at):
    i, j = pairs.T
    slope, pull = (u[j] - u[i]) / (0.05 + abs(u[j] - u[i])), np.zeros(len(u))
    add(pull, i, slope)
    add(pull, j, second * slope)
    return 0.005 * pull / (1 - abs(0.1 * pull))


def add_once(pull, places, slope):
    pull[places] += slope


def vote(z, mode="edge", count=np.sign):
    p = np.pad(z, 1, mode=mode)
    return sum(count(n - z) for n in (p[:-2, 1:-1], p[2:, 1:-1], p[1:-1, :-2], p[1:-1, 2:]))


WRONG = [
    ("votes", lambda z: -vote(z), "must count +1"),
    ("votes", lambda z: vote(z, count=np.positive), "however far off"),
    ("votes", lambda z: vote(z, mode="constant"), "edge"),
    ("votes", lambda z: vote(z, count=lambda t: t > 0), "entry [0, 2] should be -1"),
    ("step_on_pairs", lambda u, z, pairs: z - pair_move(u, pairs), "sign"),
    ("step_on_pairs", lambda u, z, pairs: u + pair_move(u, pairs), "added to z"),
    ("step_on_pairs", lambda u, z, pairs: z + pair_move(u, pairs, second=0), "both pull"),
    ("step_on_pairs", lambda u, z, pairs: z + pair_move(u, pairs, add=add_once), "added up"),
    ("step_on_pairs", lambda u, z, pairs: z + pair_move(z, pairs), "should be"),
    ("safe_beta", lambda neighbors, alpha: 0.5 / (alpha + 0.5) / 4, "for 4 neighbors"),
    ("safe_beta", lambda neighbors, alpha: 1 / (alpha + 1) / neighbors, "approach each other"),
    ("safe_beta", lambda neighbors, alpha: 1 / neighbors, "should be 0.1515"),
    ("safe_beta", lambda neighbors, alpha: 0.1, "should be 0.1515"),
    ("largest_beta", lambda distance, alpha: -1, "should be 0.227"),
    ("row_step", lambda u, z, beta, alpha: z - move(u, beta, alpha), "sign"),
    ("row_step", lambda u, z, beta, alpha: u + move(u, beta, alpha), "added to z"),
    ("row_step", lambda u, z, beta, alpha: z + move(z, beta, alpha), "should be"),
    ("largest_beta", lambda distance, alpha: distance / (alpha + distance), "4 * beta"),
    ("largest_beta", lambda distance, alpha: 0.1, "should be 0.227"),
]
