"""Each test reads a problem off the printed sheet, and solves it with no help from the package."""

import hashlib
import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, product
from xml.etree import ElementTree

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from ehs_edu.classroom.problems import pages
from ehs_edu.cli import main

SEEDS = [*range(100), -1, 10**30]
SUM = re.compile(r"(?:[:=,]|is|by|error|holds|makes) ([-+*/(). \d]+) = (\d+(?:\.\d+)?)")


def text(element):
    return "".join(element.itertext())


@cache
def sections(seed):
    return [ElementTree.fromstring(page).findall("body/section") for page in pages(seed).values()]


def every(number):
    """For each seed, the question and the bold numbers of its answer."""
    for seed in SEEDS:
        question, answer = (page[number - 1] for page in sections(seed))
        yield question, [Fraction(bold.text) for bold in answer.iter("strong")]


def rows(question):
    """The rows of numbers in its tables."""
    found = [[text(cell) for cell in row.iter("td")] for row in question.iter("tr")]
    return [list(map(int, row)) for row in found if all(row)]


def listed(histogram):
    return [level for level, count in enumerate(histogram) for _ in range(count)]


def shares(histogram):
    return [Fraction(below, sum(histogram)) for below in accumulate(histogram)]


def equalized(histogram):
    scaled = [(len(histogram) - 1) * share for share in shares(histogram)]
    assert not any(value.denominator == 2 for value in scaled)
    return list(map(round, scaled))


def moved(h, f):
    return [sum(f[level] == l for level in listed(h)) for l in range(len(h))]


def nearest(value, others):
    distances = [abs(value - other) for other in others]
    assert distances.count(min(distances)) == 1
    return distances.index(min(distances))


def squared_error(z, y):
    return sum((a - b) ** 2 for a, b in zip(z, y, strict=True))


def coupling(z, y):
    pairs = Counter(zip(z, y, strict=True))
    return [pairs[k, l] for k in range(max(z) + 1) for l in range(max(y) + 1)]


def test_equalizing():
    for question, answer in every(1):
        _, h = rows(question)
        assert f"has {sum(h)} pixels" in text(question)
        assert answer == equalized(h) + moved(h, equalized(h))


def test_matching():
    for question, answer in every(2):
        _, h, g = rows(question)
        f = [nearest(value, equalized(g)) for value in equalized(h)]
        assert f == [nearest(share, shares(g)) for share in shares(h)]
        error = sum(abs(a - b) for a, b in zip(moved(h, f), g, strict=True))
        before = sum(abs(a - b) for a, b in zip(h, g, strict=True))
        assert answer == [*f, *moved(h, f), before, error, max(h), max(g)]
        assert 0 < error < before and max(h) > max(g)


def charts(section):
    """Each chart's heights, as shares of the room that it has."""
    return [
        [int(re.search(r"\d+", bar.get("style"))[0]) / 100 for bar in figure.iter("b")]
        for figure in section.iter("figure")
    ]


@pytest.mark.parametrize("number", [1, 2])
def test_the_charts_share_a_scale_and_leave_the_result_to_be_drawn(number):
    for seed in SEEDS:
        question, answer = (page[number - 1] for page in sections(seed))
        histograms, q = rows(question)[1:], len(rows(question)[0])
        histograms.append([int(bold.text) for bold in answer.iter("strong")][q : 2 * q])
        top = max(map(max, histograms))
        for drawn, counts in zip(charts(answer), histograms, strict=True):
            assert drawn == pytest.approx([count / top for count in counts], abs=0.006)
        assert charts(question) == [*charts(answer)[:-1], [0] * q]


def solve_density(words):
    a, b = map(float, re.search(r"=([\d.]+)([+-][\d.]+)r", words.replace(" ", "")).groups())
    r = float(re.search(r"send r = ([\d.]+)", words)[1])
    found = re.search(r"height ([\d.]+) from 0 to ([\d.]+), and the height ([\d.]+)", words)
    left, step, right = map(float, found.groups())

    def T(end):
        return quad(lambda x: a + b * x, 0, end)[0]

    def G(end):
        return left * min(end, step) + right * max(end - step, 0)

    assert [T(1), G(1)] == pytest.approx([1, 1]) and min(a, a + b, left, right) > 0
    return [a, abs(b) / 2, T(r), brentq(lambda y: G(y) - T(r), 0, 1)]


def test_a_continuous_density():
    for question, answer in every(3):
        assert answer == pytest.approx(solve_density(text(question).replace("−", "-")))
        assert all((1000 * value).denominator == 1 for value in answer)


def specified(keys, g):
    line = sorted(range(len(keys)), key=keys.__getitem__)
    return [listed(g)[line.index(pixel)] for pixel in range(len(keys))]


def test_order_cut_assign():
    for question, answer in every(4):
        _, g, *image = rows(question)
        z, keys = sum(image, []), []
        for i, j in product(range(3), range(4)):
            around = [
                (max(i - 1, 0), j),
                (min(i + 1, 2), j),
                (i, max(j - 1, 0)),
                (i, min(j + 1, 3)),
            ]
            keys.append((image[i][j], sum(image[m][n] for m, n in around)))
        raster, by_sums = specified(z, g), specified(keys, g)
        assert by_sums == specified(keys[::-1], g)[::-1]  # no tie is left to position
        assert answer == [*raster, *by_sums, squared_error(z, raster)]
        assert raster != by_sums and squared_error(z, by_sums) == answer[-1]


@cache
def least_and_ways(z, g):
    """Over all images with the histogram g: the least error from z, and how many reach it."""
    if not z:
        return 0, 1
    ways = Counter()
    for l in (l for l, count in enumerate(g) if count):
        error, count = least_and_ways(z[1:], (*g[:l], g[l] - 1, *g[l + 1 :]))
        ways[error + (z[0] - l) ** 2] += count
    return min(ways.items())


def test_the_optima():
    for question, answer in every(5):
        _, h, g = rows(question)
        best = least_and_ways(tuple(listed(h)), tuple(g))
        assert answer == [*coupling(listed(h), listed(g)), *best]


def test_the_way_back():
    for question, answer in every(6):
        z, y = rows(question)
        h, g = ([row.count(level) for level in range(max(row) + 1)] for row in (z, y))
        assert y == specified(z, g)

        def wrong(guess, z=z):
            return sum(a != b for a, b in zip(z, guess, strict=True))

        lookup = min(wrong([f[l] for l in y]) for f in product(range(len(h)), repeat=len(g)))
        raster, backward = specified(y, h), specified(y[::-1], h)[::-1]
        assert answer == [
            *coupling(z, y),
            lookup,
            *raster,
            *backward,
            wrong(raster),
            wrong(backward),
        ]
        assert wrong(backward) < wrong(raster)


def test_every_sum_in_the_worked_steps_is_right():
    checked = 0
    for seed, number in product(SEEDS, range(6)):
        for step in sections(seed)[1][number].iter("p"):
            words = text(step).translate(str.maketrans("−·[]", "-*()")).replace("²", "**2")
            for left, right in SUM.findall(words):
                assert eval(left) == pytest.approx(float(right)), words
                checked += 1
    assert checked >= 8 * len(SEEDS)


@pytest.mark.parametrize("number", range(1, 7))
def test_seeds_give_different_problems(number):
    assert len({text(question) for question, _ in every(number)}) > 0.7 * len(SEEDS)


def test_a_seed_gives_the_same_problems_on_every_computer():
    sheet = "".join(
        " ".join(map(str, answer)) for number in range(1, 7) for _, answer in every(number)
    )
    assert hashlib.sha256(sheet.encode()).hexdigest()[:12] == "27c85c18d038"


def run(folder, *options):
    return main(["problems", str(folder), *options])


def stored(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()}


def test_the_sheet_gives_away_neither_the_answers_nor_its_seed(tmp_path, capsys):
    assert run(tmp_path / "a") == 0
    seed = re.search(r"seed (\d+)", capsys.readouterr().out)[1]
    files = stored(tmp_path / "a")
    assert seed not in files["problems.html"] and "<strong>" not in files["problems.html"]
    assert seed in files["answers.html"]
    assert run(tmp_path / "b", "--seed", seed) == 0 and stored(tmp_path / "b") == files


def test_lessons_pick_their_problems_and_change_no_numbers(tmp_path, capsys):
    assert run(tmp_path / "a", "--seed", "7", "--lessons", "4", "2", "2") == 0
    for name, whole in zip(["problems.html", "answers.html"], sections(7), strict=True):
        picked = ElementTree.fromstring(stored(tmp_path / "a")[name]).findall("body/section")
        assert [text(each).strip() for each in picked] == [
            f"{place}{text(whole[index]).strip()[1:]}" for place, index in [(1, 3), (2, 5)]
        ]
    assert run(tmp_path / "b", "--lessons", "1", "5") == 1 and not (tmp_path / "b").exists()
    assert "no problems on lesson 5" in capsys.readouterr().err


def test_no_file_is_overwritten(tmp_path, capsys):
    assert run(tmp_path, "--seed", "1") == 0 and run(tmp_path, "--seed", "1") == 0
    (tmp_path / "problems.html").unlink()
    before = stored(tmp_path)
    assert run(tmp_path, "--seed", "2") == 1 and stored(tmp_path) == before
    assert run(tmp_path / "answers.html") == 1 and stored(tmp_path) == before
    said = capsys.readouterr().err
    assert "answers.html is already there" in said and "is a file" in said
