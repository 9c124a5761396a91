"""The exercises of lesson 11."""

import numpy as np

from .._arrays.types import Array, Counts, Floats
from ..theory import coupling
from .judging import case, cases, numbers, require, require_close

_ROWS = np.array([[1, 1, 2, 2, 0, 0, 1, 1, 1], [0, 1, 0, 1, 1, 2, 1, 2, 2]])


@cases(lambda: [(y, int(i)) for y in _ROWS for i in np.flatnonzero(y == 1)])
def allowed_levels(answer: object, y: Array, position: int) -> None:
    ten, eleven, twelve = numbers(answer, (3,))
    require(ten == (0 not in y[position:]), "10 should get 1 after the last 0 in y, and else 0.")
    require(eleven == 1, "11 should get 1 everywhere, as no cut divides its bar.")
    require(twelve == (2 not in y[:position]), "12 should get 1 before y's first 2, and else 0.")


@case([10, 11, 12], [0.4, 0.4, 0.2], [0.0, 1.0, 1.0])
@case([3, 4, 6, 9], [0.1, 0.2, 0.3, 0.4], [0.9, 0.5, 0.2, 0.1])
def bayes_estimate(answer: object, levels: Array, prior: Floats, likelihood: Floats) -> None:
    right = np.average(levels, weights=prior * likelihood)
    unscaled = {"the products should be scaled to add up to 1.": levels @ (prior * likelihood)}
    require_close(answer, right, unscaled, f"it should be {right:.4g}, unrounded.", rtol=1e-5)


# The rest are only in learners' earlier copies.


@case([[0, 1, 0, 1]], [[1, 0], [1, 1], [0, 1]])
@case([[0, 0, 0], [3, 3, 3]], lambda: coupling([1, 3, 1, 1], [3, 0, 0, 3]).dense())
@case([[2, 0, 1, 2, 2]], lambda: coupling([2, 0, 1, 2], [1, 1, 3]).dense())
@case(np.zeros((1, 5), int), [[3], [0], [2]])
def fewest_wrong(answer: object, y: Array, H: Counts) -> None:
    table_only = isinstance(answer, np.ndarray) and answer.shape == H.shape[1:]
    require(not table_only, "each pixel of y should get its column's guess: return guesses[y].")
    for guess, l in zip(numbers(answer, y.shape).flat, y.flat, strict=True):
        right, most = H[np.arange(len(H)) == guess, l].sum(), H[:, l].max()
        require(right == most, f"column {l}'s guess should fit {most} pixel(s), not {right}.")


@case([[0.9, 0.1], [0.6, 0.4]], [1, 1])
@case([[1.0, 1.0], [1.0, 2.0], [1.0, 4.0]], [2, 1])
@case(lambda: np.random.default_rng(0).random((12, 3)) + 0.1, [2, 7, 3])
def balance(answer: object, p: Floats, counts: Counts) -> None:
    found = numbers(answer, p.shape)
    require(np.allclose(found.sum(axis=1), 1, atol=1e-3), "each pixel's row should add up to 1.")
    balanced = np.allclose(found.sum(axis=0), counts, atol=1e-3)
    require(balanced, "each level's probabilities should add up to its count. Repeat more often?")
    scale = found / p  # a factor for the row times a factor for the level
    kept = np.allclose(scale * scale[0, 0], np.outer(scale[:, 0], scale[0]))
    require(kept, "the evidence in p should be kept: only multiply whole rows and whole columns.")


@cases(fewest_wrong.cases)
def column_mean_image(answer: object, y: Array, H: Counts) -> None:
    means = coupling(H.sum(axis=1), H.sum(axis=0)).T.row_means()
    mistakes = {
        "do not round the means.": means[y].round(),
        "that is the mean of the counts. Average the old levels they count.": H.mean(axis=0)[y],
    }
    each = ", ".join(f"column {l} has the mean {means[l]:.4g}" for l in np.unique(y))
    require_close(answer, means[y], mistakes, f"{each}.", rtol=1e-5)
