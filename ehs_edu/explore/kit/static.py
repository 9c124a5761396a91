"""Pictures and tables without controls, for the cells of a lesson."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import as_numbers
from ..._arrays.scale import eight_bit
from .explorer import Explorer
from .panels import Numbers, Panel, Picture, View
from .photo import reduced


def show(images: Mapping[str, ArrayLike], *, alt: str = "", levels: int | None = None) -> Explorer:
    """Images side by side under their titles. Tiny ones have their values written in.

    ``alt`` describes them for a reader who cannot see them. White is ``levels - 1``; by
    default 255, and an image that does not fit 8 bits is stretched from black to white.
    """
    if not isinstance(images, Mapping) or not images:
        raise TypeError('Give each image a title, as in show({"original": z, "result": y}).')
    panels = [
        _panel(str(title), as_numbers(image, "image"), levels) for title, image in images.items()
    ]
    view = View([panels], "")
    return Explorer(lambda: view, {}, alt=alt or ", ".join(map(str, images)), heights=[250])


def _panel(title: str, pixels: np.ndarray, levels: int | None) -> Panel:
    limits = (0, 255 if levels is None else max(levels - 1, 1))
    if pixels.ndim == 2 and max(pixels.shape) <= 8:
        return Numbers(title, pixels, limits=limits)
    pixels, _ = reduced(pixels, 1_000_000)
    return Picture(title, eight_bit(pixels)[0] if levels is None else pixels, limits=limits)


@dataclass(repr=False)
class Table:
    """Rows of text, which a notebook shows as a table."""

    rows: list[list[str]]

    def _repr_markdown_(self) -> str:
        header, *body = [
            [re.sub(r"([\\`*_<>\[\]|$&])", r"\\\1", cell) for cell in row] for row in self.rows
        ]
        rule = [":--"] + ["--:"] * (len(header) - 1)
        return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *body])

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in self.rows)


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], *, digits: int = 2) -> Table:
    """A table, with fractions rounded to ``digits`` decimals.

    >>> table(["image", "PSNR"], [["camera", 22.028]])
     image   PSNR
    camera  22.03
    """

    def text(value: Any) -> str:
        return f"{value:z.{digits}f}" if isinstance(value, float | np.floating) else str(value)

    return Table([[text(value) for value in row] for row in [header, *rows]])
