"""The book, built with warnings as errors and read from disk in a window as narrow as a phone."""

import re
from urllib.parse import unquote

import numpy as np
import pytest
from playwright.sync_api import expect

import ehs_edu as ehs
from tools.book import build, pages
from tools.catalog import ROOT, lessons
from tools.lab import chromium
from tools.site.visit import swipe


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    assert build(folder) == 0
    return folder


@pytest.fixture(scope="module")
def phone(needs_chromium):
    with chromium() as browser:
        yield browser.new_context(
            viewport={"width": 375, "height": 700}, has_touch=True, offline=True
        )


@pytest.mark.parametrize("path", pages(), ids=lambda path: path.stem)
def test_a_lesson_reads_offline(book, phone, path):
    page, failed = phone.new_page(), []
    page.on("requestfailed", lambda request: failed.append(request.url))
    page.goto((book / f"{path.stem}.html").as_uri())
    page.evaluate("window.MathJax?.startup.promise")
    stored = path.read_text(encoding="utf-8")
    assert page.locator("article details").count() == stored.count("<details")
    assert page.locator("details[open] p").count() == 0
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")

    assert page.locator("mjx-container").count() == page.locator("article .math").count()
    assert page.locator("mjx-merror").count() == 0 and failed == []
    assert "$" not in page.locator("article.bd-article").inner_text()
    pictures = page.locator("article img").evaluate_all("x => x.map(i => [i.alt, i.naturalWidth])")
    assert len(pictures) == stored.count('"mystnb"') + stored.count("data:image/png")
    assert all(" " in alt and width == 840 for alt, width in pictures)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.close()


def test_the_lessons_are_listed_in_order(book):
    text = (book / "index.html").read_text(encoding="utf-8").partition("<article")[2]
    listed = re.findall(r'toctree-l1"><a [^>]*href="(\d\d\w+)', text)
    assert listed == [path.stem for path in lessons()]


@pytest.fixture
def front(book, phone):
    page = phone.new_page()
    page.goto((book / "index.html").as_uri())
    yield page
    page.close()


def assert_cat_has(page, target):
    read = """canvas => [...canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
        .data.filter((_, i) => i % 4 === 0)].join()"""
    shown = np.array(page.locator(".ehs-photo").evaluate(read).split(","), int)
    assert np.array_equal(shown, ehs.specify(ehs.sample("cat"), target).ravel())


def test_the_front_pages_shapes_give_the_packages_pixels(front):
    shapes = front.evaluate("EHS_PHOTO.shapes")
    assert_cat_has(front, shapes["castle"])
    for name in ("flat", "towers"):  # the flat one has halves to round
        front.locator(f"button[value={name}]").tap()
        assert_cat_has(front, shapes[name])
        expect(front.locator(".ehs-front [role=status]")).to_contain_text("256 of the 256")
    for name in ("original", "blank"):
        front.locator(f"button[value={name}]").tap()
        assert_cat_has(front, ehs.histogram(ehs.sample("cat")))


@pytest.mark.parametrize("hand", ["mouse", "finger", "keyboard"])
def test_a_line_drawn_on_the_front_page_gives_the_packages_pixels(front, hand):
    pad = front.locator(".ehs-drawable")
    box, photo = pad.bounding_box(), front.locator(".ehs-photo").bounding_box()
    assert photo["y"] >= 0 and box["y"] + box["height"] <= 700
    front.get_by_role("button", name="Blank").dispatch_event("click")
    start, end = [
        (box["x"] + (level + 0.5) / 256 * box["width"], box["y"] + box["height"] / 2)
        for level in (40, 80)
    ]
    if hand == "mouse":
        front.mouse.move(*start)
        front.mouse.down()
        front.mouse.move(*end)
        front.mouse.up()
        front.mouse.move(end[0] + 50, end[1])
    elif hand == "finger":
        swipe(front, start, end)
    else:
        for key in ["Shift+ArrowRight"] * 5 + ["ArrowRight"] * 5:
            pad.press(key)
    assert_cat_has(front, np.isin(np.arange(256), range(39, 82)).astype(float))


def test_every_link_leads_to_a_page_of_the_book(book):
    for page in book.glob("*.html"):
        text = page.read_text(encoding="utf-8")
        for link in re.findall(r'<a [^>]*href="([^"#:]+)(?:#[^"]*)?"', text):
            assert link.endswith(".html") and (book / unquote(link)).exists(), (page.name, link)
        assert str(ROOT) not in text


def test_there_is_one_search_box(book, phone):
    page = phone.new_page()
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((book / "index.html").as_uri())
    expect(page.locator(".search-button-field:visible")).to_have_count(1)


def test_search_finds_lessons_and_functions(book, phone):
    page = phone.new_page()
    for word, found in [("watermark", "9. "), ("tie_map", "ehs_edu.tie_map")]:
        page.goto(f"{(book / 'search.html').as_uri()}?q={word}")
        expect(page.locator("#search-results")).to_contain_text(found)
