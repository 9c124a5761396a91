"""The stored figures and docs/papers.md must say what the package computes today."""

import re
from functools import reduce

import pytest

import ehs_edu as ehs
from benchmarks import measure, papers
from tools.catalog import ROOT, lessons

PAGE = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def images(paper_images):
    return measure.paper_images()


@pytest.mark.parametrize("name", ehs.published.histograms())
def test_the_stored_figures_of_the_appendix(images, name):
    assert papers.stored_row(name, images[name]) == papers.by_image("stored-orderings")[name]


def test_the_stored_figures_agree_with_the_paper_as_the_appendix_says():
    paper = papers.by_image("nikolova-steidl")
    for name, ours in papers.by_image("stored-orderings").items():
        tolerances = {
            "fail_percent_variational_5": 0,
            "inverse_psnr_variational_5": 0,
            "inverse_psnr_local_means": 0.31 if name == "aerial" else 0.02,
            "inverse_psnr_wavelet": 0.2,
        }
        for column, tolerance in tolerances.items():
            assert round(abs(ours[column] - paper[name][column]), 2) <= tolerance, (name, column)


def test_the_page_has_table_2():
    assert papers.coltuc_table_2() in PAGE


@pytest.mark.parametrize("table", [papers.coltuc_table_1, papers.balado_predicted])
def test_the_appendix_shows_the_tables_that_the_page_leaves_to_it(table):
    appendix = lessons("14")[0].read_text(encoding="utf-8")
    figures = re.findall(r"\d+\.\d+", table())
    assert len(figures) >= 20 and [figure for figure in figures if figure not in appendix] == []


def test_the_page_has_the_rows_of_one_image(images):
    clock = {"clock": images["clock"]}
    measures = [papers.fail_percent, papers.inverse_psnr, papers.round_trip_fail_percent]
    tables = [papers.nikolova_steidl(clock, measure) for measure in measures]
    for table in [*tables, papers.balado_measured(clock), papers.local_means_ties(clock)]:
        assert table.splitlines()[-1] in PAGE


def test_every_function_on_the_page_exists():
    names = re.findall(r"`ehs\.([\w.]+)", PAGE)
    assert len(names) > 40
    for name in names:
        reduce(getattr, name.split("."), ehs)


def test_every_test_on_the_page_exists():
    code = "".join(path.read_text("utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    names = re.findall(r"`(test_\w+)`", PAGE)
    assert names and [name for name in names if f"def {name}(" not in code] == []
