"""What can be known about exact specification from the histograms alone."""

from .bounds import Bounds, bounds, covering_sphere
from .coupling import Coupling, coupling
from .prediction import Prediction, predict

__all__ = ["Bounds", "Coupling", "Prediction", "bounds", "coupling", "covering_sphere", "predict"]
