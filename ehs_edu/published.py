"""The papers' tables, and the histograms of their test images.

``data/published/SOURCES.md`` gives the citations and explains the columns.
"""

from __future__ import annotations

import csv
from typing import Any

import numpy as np

from ._arrays.checks import require_choice
from ._arrays.types import Counts
from ._shipped import DATA

__all__ = ["histograms", "table"]

_TABLES = ("balado-fig1", "coltuc-table1", "coltuc-table2", "nikolova-steidl", "stored-orderings")


def table(name: str) -> list[dict[str, Any]]:
    """The rows of one of the papers' tables.

    Parameters
    ----------
    name
        ``"balado-fig1"``, ``"coltuc-table1"``, ``"coltuc-table2"`` or ``"nikolova-steidl"``.
        ``"stored-orderings"`` holds this package's figures for the last of these, measured
        beforehand on images that cannot be shipped.

    Returns
    -------
    list of dict
        Each row, from the names of the columns to its values.

    See Also
    --------
    histograms : The histograms of the tables' images.

    Examples
    --------
    >>> row = table("balado-fig1")[0]
    >>> row["image"], row["side"], row["psnr"]
    ('chemical', 256, 15.84)
    """
    require_choice(name, "table", _TABLES)
    return _rows(name)


def histograms() -> dict[str, Counts]:
    """The histograms of seven of the papers' images, which themselves cannot be shipped.

    Returns
    -------
    dict
        From each image's name to its 256 counts.

    See Also
    --------
    table : The figures published for these images.

    Examples
    --------
    >>> int(histograms()["boat"].sum())
    262144
    """
    rows = _rows("histograms")
    return {name: np.array([row[name] for row in rows]) for name in rows[0] if name != "level"}


def _rows(name: str) -> list[dict[str, Any]]:
    with (DATA / "published" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [{key: _value(text) for key, text in row.items()} for row in csv.DictReader(file)]


def _value(text: str) -> str | float:
    return text if text.isalpha() else int(text) if text.isdigit() else float(text)
