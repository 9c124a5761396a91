"""Problems as one HTML page that prints, with no script and nothing fetched."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple


class Problem(NamedTuple):
    """Each part is a paragraph, or HTML from this module. Mathematics stands between $ signs."""

    title: str
    question: list[str]
    answer: list[str]


def page(title: str, note: str, sections: Iterable[tuple[str, list[str]]], *, style: str) -> str:
    css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8"/>',
        f"<title>{title}</title>\n<style>\n{css}</style>\n</head>",
        f'<body class="{style}">\n<h1>{title}</h1>\n<p>{note}</p>',
    ]
    for place, (heading, parts) in enumerate(sections, 1):
        blocks = [
            part if part.startswith(("<table", "<div")) else f"<p>{part}</p>" for part in parts
        ]
        typeset = [re.sub(r"\$(.+?)\$", _typeset, block) for block in blocks]
        lines += [f"<section>\n<h2>{place}. {heading}</h2>", *typeset, "</section>"]
    return "\n".join([*lines, "</body>\n</html>\n"])


def number(value: Any) -> str:
    """An integer or a short decimal, without needless zeros."""
    return f"{float(value):g}"


def is_short(value: Fraction, decimals: int) -> bool:
    """Whether that many decimals write it exactly."""
    return 10**decimals % value.denominator == 0


def bold(value: Any) -> str:
    """A number in bold type, which marks an answer."""
    return f"<strong>{number(value)}</strong>"


def sum_text(terms: Iterable[Any]) -> str:
    """As in "3 + 4 + 5"."""
    return " + ".join(term if isinstance(term, str) else number(term) for term in terms)


def table(rows: Mapping[str, Iterable[Any]], *, bold_last: int = 0) -> str:
    """Labeled rows, of which the last ``bold_last`` are bold."""
    lines = [
        f"<tr><th>{label}</th>{_cells(values, is_bold=place >= len(rows) - bold_last)}</tr>"
        for place, (label, values) in enumerate(rows.items())
    ]
    return f"<table>{''.join(lines)}</table>"


def grids(images: Mapping[str, Iterable[Iterable[Any]]], *, bold_last: int = 0) -> str:
    """Small images side by side, of which the last ``bold_last`` are bold."""
    tables = []
    for place, (caption, image) in enumerate(images.items()):
        is_bold = place >= len(images) - bold_last
        rows = "".join(f"<tr>{_cells(row, is_bold=is_bold)}</tr>" for row in image)
        tables.append(f"<table><caption>{caption}</caption>{rows}</table>")
    return f'<div class="grids">{"".join(tables)}</div>'


def bar_charts(histograms: Mapping[str, Iterable[int]], top: int) -> str:
    """Histograms side by side, on one scale from 0 to ``top``, each bar under its count."""
    figures = []
    for caption, counts in histograms.items():
        bars = "".join(
            f'<span data-level="{k}">{count or ""}<b style="height: {count / top:.0%}"></b></span>'
            for k, count in enumerate(map(int, counts))
        )
        figures.append(f"<figure><div>{bars}</div><figcaption>{caption}</figcaption></figure>")
    return f'<div class="charts">{"".join(figures)}</div>'


def strips(h: Iterable[int], overlaps: Iterable[int], g: Iterable[int]) -> str:
    """Two histograms as strips, with the lengths of the overlaps between them."""

    def strip(label: str, pieces: Iterable[tuple[int, int]]) -> str:
        spans = "".join(
            f'<span style="flex: {size}">{text}</span>' for text, size in pieces if size
        )
        return f"<div><small>{label}</small>{spans}</div>"

    middle = strip("overlap", [(size, size) for size in overlaps])
    both = strip("old level", enumerate(h)), strip("new level", enumerate(g))
    return f'<div class="strips">{middle.join(both)}</div>'


def _cells(values: Iterable[Any], *, is_bold: bool) -> str:
    texts = [v if isinstance(v, str) else bold(v) if is_bold else number(v) for v in values]
    return "".join(f"<td>{text}</td>" for text in texts)


def _typeset(found: re.Match[str]) -> str:
    """Single letters in italics, and _k as a subscript."""
    text = re.sub(r"(?<![A-Za-z])[A-Za-z](?![A-Za-z])", r"<i>\g<0></i>", found[1])
    text = re.sub(r"_(<i>.</i>|[a-z]+)", r"<sub>\1</sub>", text)
    return f'<span class="math">{text}</span>'
