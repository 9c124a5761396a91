"""Sample photographs, and reading and writing people's own files."""

from .loading import load_image
from .samples import SAMPLES, sample

__all__ = ["SAMPLES", "load_image", "sample"]
