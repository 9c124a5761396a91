"""The five ways to tell equal pixels apart.

An ordering is a function from an image to its tie-breaking keys: one array of the image's shape,
or a list of them with the weightiest first. Pass one to set parameters, or to try your own:

>>> from functools import partial
>>> import ehs_edu as ehs
>>> z = ehs.sample("camera")
>>> y = ehs.equalize(z, ordering=partial(ehs.orderings.local_means, K=3))
>>> y = ehs.equalize(z, ordering=lambda image: image[::-1, ::-1])
"""

from .keys import NAMES
from .local_means import local_means
from .random import random
from .raster import raster
from .variational import variational
from .wavelet import wavelet

__all__ = ["NAMES", "local_means", "random", "raster", "variational", "wavelet"]
