"""The stored lecture. nbval runs it, and tests/optional/test_slides.py presents it."""

import re

import nbformat
import numpy as np

import ehs_edu as ehs
from ehs_edu.classroom.copies import LECTURE

CELLS = nbformat.read(LECTURE, as_version=4).cells
STARTS = [i for i, cell in enumerate(CELLS) if cell.metadata.slideshow.slide_type == "slide"]
SLIDES = [CELLS[start:end] for start, end in zip(STARTS, [*STARTS[1:], None], strict=True)]
END = [slide[0].source.splitlines()[0] for slide in SLIDES].index("# Extras")


def test_each_slide_has_notes_and_their_minutes_fit_the_hour():
    assert all(slide[-1].metadata.slideshow.slide_type == "notes" for slide in SLIDES)
    minutes = [int(re.match(r"\*\*Minute (\d+)", slide[-1].source)[1]) for slide in SLIDES[:END]]
    assert all(slide[-1].source.startswith("**Extra.**") for slide in SLIDES[END:])
    assert minutes == sorted(set(minutes)) and minutes[-1] < 50


def test_each_vote_has_its_answer_in_the_notes_and_an_explorer_next():
    votes = [i for i, slide in enumerate(SLIDES) if slide[0].source.startswith("## Vote")]
    assert sum(vote < END for vote in votes) == 5
    for (vote, notes), following in ((SLIDES[i], SLIDES[i + 1][0]) for i in votes):
        choices = re.findall(r"^\d\. (.*)", vote.source, re.M)
        assert re.search(r"Answer: (.*?)\. ", notes.source)[1] in choices
        assert following.cell_type == "code"


def test_each_explorer_has_a_stored_picture_with_alt_text():
    for cell in (slide[0] for slide in SLIDES if slide[0].cell_type == "code"):
        _, picture = cell.outputs
        assert "image/png" in picture.data and len(picture.metadata["image/png"].alt) > 40


def test_the_tables_of_equalization_and_matching():
    def row(label):
        line = re.search(
            rf"^\| {re.escape(label)} \|(.*)", "\n".join(c.source for c in CELLS), re.M
        )
        return np.array(re.findall(r"[\d.]+", line[1]), float)

    h, g = np.array([790, 1023, 850, 656, 329, 245, 122, 81]), row("the target $g$")
    T, G = h.cumsum() / h.sum(), g.cumsum() / 100
    assert row("share $T(k)$").tolist() == row("the image's $T$").tolist() == T.round(2).tolist()
    assert np.allclose(row("the target's $G$"), G)
    assert row("new level $f$").tolist() == np.abs(G - T[:, None]).argmin(axis=1).tolist()
    assert row("new level $f$").tolist() == ehs.point.specification_map(h, g).tolist()
