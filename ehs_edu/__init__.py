"""Exact histogram specification: give an image exactly the histogram you ask for.

>>> import ehs_edu as ehs
>>> result = ehs.equalize(ehs.sample("camera"))
>>> set(ehs.histogram(result).tolist())
{1024}
"""

from . import orderings, point, published, targets, theory
from .exact import assign, equalize, specify, strict_order, tie_map, tie_rate
from .histograms import histogram
from .images import load_image, sample
from .inverse import invert
from .metrics import error_rate, histogram_error, mse, psnr
from .theory import predict

__all__ = [
    "assign",
    "equalize",
    "error_rate",
    "histogram",
    "histogram_error",
    "invert",
    "load_image",
    "mse",
    "orderings",
    "point",
    "predict",
    "psnr",
    "published",
    "sample",
    "specify",
    "strict_order",
    "targets",
    "theory",
    "tie_map",
    "tie_rate",
]
