"""The way there and the way back, with the checks of their input."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .. import targets
from .._arrays.checks import MAX_LEVELS, as_numbers
from .._arrays.types import Array, Levels
from ..histograms import level_type
from . import layers
from .key import Header, digest, read_body, read_header, write
from .stack import Mismatch

MAX_PIXELS = 2**31 - 1  # a raster position must fit 31 bits
_DAMAGED = "The key is damaged: it names this picture, but does not lead back to the original."


def specify(image: ArrayLike, target: ArrayLike) -> tuple[Levels, bytes]:
    """Like :func:`ehs_edu.specify`, with the ties broken so that :func:`restore` can undo it.

    Parameters
    ----------
    image
        A 2-D array of type ``uint8``, ``int8``, ``uint16`` or ``int16``. It is not changed.
    target
        One weight or count for each output level.

    Returns
    -------
    y : numpy.ndarray
        Has exactly the target histogram, and the least squared error. It is ``uint8`` for up to
        256 levels, else ``uint16``. Store it without loss.
    key : bytes
        What :func:`restore` needs beside ``y``. It is usually a few hundred bytes after equalizing
        to as many levels, and much more for a narrower target or an image that is nearly flat.
        The rest is carried by grain in ``y``, which makes its file larger.

    See Also
    --------
    restore : The way back.
    ehs_edu.specify : Has no grain, but can be undone only roughly.

    Examples
    --------
    >>> y, key = specify(np.array([[9, 5], [9, 9]], np.uint8), [1, 1])
    >>> sorted(y.ravel().tolist()), restore(y, key).tolist()
    ([0, 0, 1, 1], [[9, 5], [9, 9]])
    """
    original = _as_original(image)
    limits, code = np.iinfo(original.dtype), original.dtype.str.encode()
    z = (original.astype(np.int32) - limits.min).astype(np.uint16).ravel()
    h, g = layers.count_levels(z, 2**limits.bits), targets.counts(target, z.size)
    y, stack, number = layers.specify(z, h, g)
    height, width = shape = original.shape
    used = int(np.count_nonzero(h))
    header = Header(code, height, width, used, number, digest(y, shape), digest(z, shape, code))
    return y.astype(level_type(g.size)).reshape(shape), write(header, h, stack)


def restore(y: ArrayLike, key: bytes | bytearray | memoryview) -> Array:
    """The image that :func:`specify` turned into ``y`` and ``key``, bit for bit, with its type.

    Parameters
    ----------
    y
        The result of :func:`specify`, in any integer type, with its values unchanged.
    key
        The key that came with it.

    Returns
    -------
    numpy.ndarray
        The original.

    Raises
    ------
    ValueError
        If the picture was changed, or the key is damaged or belongs to another picture.

    See Also
    --------
    ehs_edu.invert : An estimate that needs no key.
    """
    key = _as_key(key)
    header = read_header(key)
    shape, levels = (header.height, header.width), _as_result(y, header)
    try:
        h, stack = read_body(key, header)
        z = layers.backward(levels, h, header.layers, stack)
    except Mismatch:
        raise ValueError(_DAMAGED) from None
    if digest(z, shape, header.type_code) != header.original_digest:
        raise ValueError(_DAMAGED)
    dtype = np.dtype(header.type_code.decode())
    return (z.astype(np.int32) + np.iinfo(dtype).min).astype(dtype).reshape(shape)


def _as_gray(image: ArrayLike) -> Array:
    """A 2-D array of numbers, in the type and byte order that it came in."""
    if np.ma.isMaskedArray(image):
        raise TypeError(
            "A masked array cannot be restored, as the key holds no mask. Pass image.data, "
            "and keep the mask yourself."
        )
    shape = as_numbers(image, "image").shape
    if len(shape) != 2:
        raise ValueError(
            f"Only a gray image, with rows and columns, is reversible, but this has shape {shape}. "
            "Pass a color image or a stack one plane at a time."
        )
    if 0 in shape:
        raise ValueError(f"The image is empty: its shape is {shape}.")
    if shape[0] * shape[1] > MAX_PIXELS:
        raise ValueError(f"The image has shape {shape}; the most is {MAX_PIXELS:,} pixels.")
    return np.asarray(image)


def _as_original(image: ArrayLike) -> Array:
    z = _as_gray(image)
    if z.dtype.kind not in "iu" or z.dtype.itemsize > 2:
        raise TypeError(
            f"Only an 8- or 16-bit image of integers is reversible, but this is {z.dtype.name}. "
            "If its values fit, convert it first, as in np.array(image, np.uint8)."
        )
    return z


def _as_result(image: ArrayLike, header: Header) -> Array:
    """The levels, in raster order, of the very picture that the key was made with."""
    y = _as_gray(image)
    if y.dtype.kind not in "iub":
        raise TypeError(
            f"The picture must hold integers, as specify returned it, not {y.dtype.name}. "
            "Read its file with ehs.load_image(path), which does not rescale."
        )
    if y.shape != (header.height, header.width):
        raise ValueError(
            f"The key is for a picture of shape {(header.height, header.width)}, but this has "
            f"shape {y.shape}. It was cropped, resized or turned, or the key is another picture's."
        )
    levels = y.astype(np.uint16).ravel()
    in_range = int(y.min()) >= 0 and int(y.max()) < MAX_LEVELS
    if not in_range or digest(levels, y.shape) != header.result_digest:
        raise ValueError(
            "This is not the picture that the key was made with. It was edited, flipped or saved "
            "with loss, or the key is another picture's."
        )
    return levels


def _as_key(key: object) -> memoryview:
    if not isinstance(key, bytes | bytearray | memoryview):
        raise TypeError(
            f"The key must be bytes, as specify returned it, not {type(key).__name__}. "
            "To read it from a file, use Path(name).read_bytes()."
        )
    view = memoryview(key)
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())
