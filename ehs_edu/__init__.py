"""Exact histogram specification: give an image exactly the histogram you ask for.

>>> import ehs_edu as ehs
>>> result = ehs.equalize(ehs.sample("camera"))
>>> set(ehs.histogram(result).tolist())
{1024}

To learn how it works, read ``plain.py``: the whole subject on one page.
"""

from . import (
    color,
    estimate,
    local,
    orderings,
    plain,
    point,
    published,
    reversible,
    ssim,
    targets,
    theory,
    watermark,
)
from .estimate import estimate_original
from .exact import assign, equalize, specify, strict_order, tie_map, tie_rate
from .histograms import histogram
from .images import load_image, sample, save_image
from .inverse import invert
from .matching import match
from .metrics import error_rate, histogram_error, mse, psnr
from .ssim import refine_ssim
from .theory import predict

__all__ = [
    "assign",
    "color",
    "equalize",
    "error_rate",
    "estimate",
    "estimate_original",
    "histogram",
    "histogram_error",
    "invert",
    "load_image",
    "local",
    "match",
    "mse",
    "orderings",
    "plain",
    "point",
    "predict",
    "psnr",
    "published",
    "refine_ssim",
    "reversible",
    "sample",
    "save_image",
    "specify",
    "ssim",
    "strict_order",
    "targets",
    "theory",
    "tie_map",
    "tie_rate",
    "watermark",
]
