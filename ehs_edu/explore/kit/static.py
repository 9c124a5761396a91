"""Pictures and tables without controls, for the cells of a lesson."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import as_array
from ..._arrays.masks import as_masked_array
from ..._arrays.scale import display_range
from .explorer import Explorer
from .panels import Numbers, Panel, Picture, View
from .photo import reduced

_NO_VALUE = (255, 0, 255)  # magenta, which no gray can be taken for


def show(images: Mapping[str, ArrayLike], *, alt: str = "", levels: int | None = None) -> Explorer:
    """Images side by side under their titles. Tiny ones have their values written in.

    Parameters
    ----------
    images
        A dictionary from titles to gray or RGB images. NaN and masked pixels are marked.
    alt
        Describes them for a reader who cannot see them.
    levels
        White is ``levels - 1``. By default it is as in :func:`ehs_edu.psnr`, and an image that
        fits no usual scale is stretched from black to white. True is always white.

    Returns
    -------
    Explorer
        Shown when it is the last line of a cell.

    See Also
    --------
    table : The same for numbers.
    sliders : An image under sliders.
    """
    if not isinstance(images, Mapping) or not images:
        raise TypeError('Give each image a title, as in show({"original": z, "result": y}).')
    view = View([[_panel(str(title), image, levels) for title, image in images.items()]], "")
    return Explorer(lambda: view, {}, alt=alt or ", ".join(map(str, images)), heights=[250])


def _panel(title: str, image: ArrayLike, levels: int | None) -> Panel:
    z = _drawable(title, image)
    known = np.isfinite(z)
    if (masked := as_masked_array(image)) is not None:
        known &= ~np.ma.getmaskarray(masked).reshape(z.shape)
    if levels is None or z.dtype == bool:
        black, white = display_range(z[known]) if known.any() else (0, 1)
    else:
        black, white = 0, max(levels - 1, 1)
    if z.ndim == 2 and max(z.shape) <= 8:
        return Numbers(title, np.where(known, z, np.nan), limits=(black, white))
    z, known = (reduced(each, 1_000_000)[0] for each in (z, known))
    shown = np.interp(z, (black, white), (0, 255))
    if not known.all():
        everywhere = np.atleast_3d(known).all(axis=-1, keepdims=True)
        shown = np.where(everywhere, np.atleast_3d(shown)[..., :3], _NO_VALUE)
        title += " (magenta: no value)"
    return Picture(title, shown.round().astype(np.uint8))


def _drawable(title: str, image: ArrayLike) -> np.ndarray:
    z = as_array(image, "image")
    if z.size == 0 or not (z.ndim == 2 or (z.ndim == 3 and z.shape[2] in (1, 3, 4))):
        raise ValueError(
            f"{title!r} has shape {z.shape}, but an image has rows and columns, and perhaps three "
            "colors. To show a flat array, reshape it first, as in y.reshape(z.shape)."
        )
    return z[..., 0] if z.shape[2:] == (1,) else z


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

    Parameters
    ----------
    header
        The title of each column.
    rows
        One sequence of values for each row.
    digits
        The number of decimals.

    Returns
    -------
    Table
        Shown when it is the last line of a cell.

    See Also
    --------
    show : The same for images.

    Examples
    --------
    >>> table(["image", "PSNR"], [["camera", 22.028]])
     image   PSNR
    camera  22.03
    """

    def text(value: Any) -> str:
        return f"{value:z.{digits}f}" if isinstance(value, float | np.floating) else str(value)

    return Table([[text(value) for value in row] for row in [header, *rows]])
