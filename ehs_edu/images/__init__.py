"""Sample photographs, and three jobs on people's own files: read, write and specify.

All three pass around one type, the ``Picture`` of ``picture.py``.

- ``reading.py`` opens a file, tells its format from its first bytes, and calls that decoder.
- ``writing.py`` fits a picture to a format, names what is left out, and calls the encoder.
- ``specifying.py`` takes a picture to a written and checked result, for the command and the
  workbench alike. ``targets.py`` says which histogram each plane gets, and ``restoring.py``
  adds the way back.

``formats/`` has the decoders and encoders, and one table of what each format holds.
"""

from .reading import UPLOAD_LIMIT as UPLOAD_LIMIT
from .reading import load_image
from .samples import SAMPLES, sample
from .targets import SHAPES as SHAPES
from .writing import save_image

__all__ = ["SAMPLES", "load_image", "sample", "save_image"]
