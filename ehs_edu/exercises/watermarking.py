"""The exercises of lesson 9."""

import numpy as np

from .. import histogram, sample, watermark
from .._arrays.types import Array, Counts
from .judging import Wrong, case, numbers, require, require_close

_TWO_BARS = np.repeat([1, 2], 10).reshape(4, 5)
_THREE_BARS = np.repeat([7, 3, 5], 10).reshape(3, 10)


def _sealed_photo() -> Array:
    return watermark.seal(sample("microaneurysms"))


def _marked_photo() -> Array:
    return watermark.embed(sample("text"), "01001101")


def _image(answer: object, y: Array) -> Array:
    new = numbers(answer, y.shape)
    require(np.isin(new, np.arange(256)).all(), "pixels must be whole numbers from 0 to 255.")
    return new


def _require_seal(image: Array) -> None:
    h = histogram(image)
    for level in 1 + np.flatnonzero(h[1:] % 10):
        raise Wrong(f"the seal is broken: the bar of level {level} has height {h[level]}.")


@case(_TWO_BARS)
@case(_THREE_BARS)
@case(_sealed_photo)
def forge(answer: object, y: Array) -> None:
    forged = _image(answer, y)
    require((forged != y).any(), "the image is unchanged.")
    _require_seal(forged)


@case(_TWO_BARS, 0, 1, 2)
@case(_TWO_BARS, 3, 0, 1)
@case(_THREE_BARS, 1, 8, 5)
@case(_sealed_photo, 40, 70, lambda: int(_sealed_photo().max()))
def hide_edit(answer: object, y: Array, row: int, column: int, level: int) -> None:
    new = _image(answer, y)
    require(new[row, column] == level, f"pixel [{row}, {column}] should have level {level}.")
    require(np.sum(new != y) <= 2, f"{np.sum(new != y)} pixels have changed, but only 2 may.")
    _require_seal(new)


@case([[16, 19, 20, 22], [25, 27, 28, 31]], 1)
@case([[35, 38, 41, 44], [48, 55, 57, 62]], 2)
@case(_marked_photo, 4)
@case(lambda: watermark.embed(sample("coffee")[::4, ::4], "11100101", width=8), 8)
def opposite_message(answer: object, y: Array, w: int) -> None:
    new = _image(answer, y)
    move = np.abs(new - y).max()
    require(move <= w, f"a pixel has moved by {move:g} levels, which is more than w.")
    before, after = (watermark.detect(histogram(image), width=w) for image in (y, new))
    wanted = before.message.translate(str.maketrans("01", "10"))
    require(after.message == wanted, f"the detector reads {after.message}, and not {wanted}.")
    require(after.found, f"the depth is only {after.depth:.2f}, so no mark is reported.")


@case([0, 6, 4, 0], 2, 1)
@case([0, 0, 5, 5, 10, 11, 0, 0], 2, 2)
@case([0, 2, 1, 8, 9, 1, 3, 0], 2, 1)
@case([0, 1, 9, 2, 9, 8, 1, 0], 1, 4)
@case(lambda: histogram(watermark.distort(_marked_photo(), noise=2)), 8, 4)
def read_bits(answer: object, h: Counts, bits: int, w: int) -> None:
    require(not isinstance(answer, str), "return an array of 0s and 1s, not a string.")
    right = [int(bit) for bit in watermark.detect(h, bits=bits, width=w).message]
    require_close(answer, right, otherwise=f"the bits should be {right}.")
