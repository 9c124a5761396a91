"""Sample photographs, and reading and writing people's own files."""

from .loading import load_image
from .samples import SAMPLES, sample
from .saving import save_image

__all__ = ["SAMPLES", "load_image", "sample", "save_image"]
