"""Axes that many plots share. Each is a set of keyword arguments for a Plot."""

from collections.abc import Mapping
from typing import Any


def integer_x(label: str, first: int, last: int) -> dict[str, Any]:
    """A horizontal axis with a tick at every integer from ``first`` to ``last``."""
    ticks = {float(i): str(i) for i in range(first, last + 1)}
    return {"xlabel": label, "xlim": (first - 0.5, last + 0.5), "xticks": ticks}


def log_y(label: str, ticks: Mapping[float, str]) -> dict[str, Any]:
    """A logarithmic vertical axis that reaches a little beyond its outermost ticks."""
    margin = (max(ticks) / min(ticks)) ** 0.06
    limits = min(ticks) / margin, max(ticks) * margin
    return {"ylabel": label, "ylim": limits, "yticks": dict(ticks), "log": "y"}
