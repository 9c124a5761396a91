"""The photographs that come with the course. ``data/samples/CREDITS.md`` names their authors."""

from __future__ import annotations

import numpy as np
from PIL import Image

from .._arrays.checks import require_choice
from .._arrays.types import Levels
from .._shipped import DATA

SAMPLES = tuple(sorted(path.stem for path in (DATA / "samples").glob("*.png")))


def sample(name: str, *, color: bool = False) -> Levels:
    """A photograph that comes with the course.

    Parameters
    ----------
    name
        brick, camera, cat, cell, coffee, gravel, hubble, microaneurysms, retina or text.
    color
        Return red, green and blue. Only cat and coffee have color; the others give three equal
        channels.

    Returns
    -------
    numpy.ndarray
        ``uint8``, of shape (rows, columns), or (rows, columns, 3) in color.

    See Also
    --------
    load_image : Read a picture of your own.

    Examples
    --------
    >>> sample("camera").shape, sample("cat", color=True).shape
    ((512, 512), (300, 451, 3))
    """
    require_choice(name, "sample", SAMPLES)
    with Image.open(DATA / "samples" / f"{name}.png") as picture:
        return np.array(picture.convert("RGB" if color else "L"))
