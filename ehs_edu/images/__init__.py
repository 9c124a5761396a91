"""Sample photographs, and reading and writing people's own files."""

from .loading import load_image
from .pictures import SHAPES as SHAPES
from .samples import SAMPLES, sample
from .saving import save_image
from .sources import UPLOAD_LIMIT as UPLOAD_LIMIT

__all__ = ["SAMPLES", "load_image", "sample", "save_image"]
