"""What can be known about exact specification without carrying it out."""

from .bounds import Bounds, bounds, covering_sphere
from .convergence import convergence_factor, distance_bound
from .coupling import Coupling, coupling
from .geometry import average_optimum, rearrangements
from .prediction import Prediction, predict
from .ties import (
    equal_sums,
    equal_sums_gaussian,
    equal_sums_uniform,
    strict_probability,
    tie_probability,
    tied_pairs,
)

__all__ = [
    "Bounds",
    "Coupling",
    "Prediction",
    "average_optimum",
    "bounds",
    "convergence_factor",
    "coupling",
    "covering_sphere",
    "distance_bound",
    "equal_sums",
    "equal_sums_gaussian",
    "equal_sums_uniform",
    "predict",
    "rearrangements",
    "strict_probability",
    "tie_probability",
    "tied_pairs",
]
