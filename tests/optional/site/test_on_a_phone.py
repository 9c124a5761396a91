"""The live site at 390 x 844, by touch."""

import nbformat
import pytest
from playwright.sync_api import expect

from ehs_edu.classroom.editions import function_name, printed_solutions, tagged
from tools.catalog import LAB, lessons
from tools.lab import PHONE
from tools.site.visit import PATIENCE, changing, swipe, wait_until_run

FRAME = "#jp-top-panel, #jp-bottom-panel, .jp-SideBar, .lm-DockPanel-tabBar, .jp-FileBrowser"
CUT_OFF = """parts => parts.filter(part => {
    const {left, right} = part.getBoundingClientRect();
    return left < 0 || right > innerWidth || part.scrollHeight > part.clientHeight + 1
        || part.scrollWidth > part.clientWidth + 1;
}).map(part => part.textContent.slice(0, 80))"""


@pytest.fixture
def window():
    return PHONE | {"device_scale_factor": 1}


def assert_alone(page):
    expect(page.locator(FRAME).filter(visible=True)).to_have_count(0)
    assert page.locator(".jp-Cell").first.bounding_box()["width"] >= 375
    assert page.locator(".ehs-bar, .ehs-explorer").evaluate_all(CUT_OFF) == []


def touch(explorer):
    """Answer its question, and drag its first slider, or else across its picture."""
    explorer.evaluate("box => box.scrollIntoView()")
    explorer.page.wait_for_timeout(1000)  # a tap during a swipe's momentum only stops it
    if explorer.locator(".ehs-covered").count():
        explorer.locator(".ehs-question button").first.tap()
        expect(explorer.locator(".ehs-covered")).to_have_count(0, timeout=PATIENCE)
    sliders = explorer.locator(".noUi-handle:visible")
    part = sliders.or_(explorer.locator(".ehs-drawable")).first
    if not part.count():
        return 0
    part.evaluate("part => part.scrollIntoView({block: 'center'})")
    explorer.page.wait_for_timeout(1000)  # plots are drawn anew for the room that they have
    box = part.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    at_start = part.evaluate("part => part.ariaValueNow === part.ariaValueMin")
    with changing(explorer):
        swipe(explorer.page, *[(x + step * (1 if at_start else -1), y) for step in (0, 30, 100)])
    return 1


@pytest.mark.parametrize("path", lessons()[:5], ids=lambda path: path.stem)
def test_the_core_stands_alone_and_takes_a_finger(server, page, path):
    page.goto(server.live(path.name))
    wait_until_run(page)
    assert sum(map(touch, page.locator(".ehs-explorer").all())) > 0
    assert_alone(page)


def test_the_lab_is_worked_downloaded_and_found_again(server, page):
    notebook = nbformat.read(LAB, as_version=4)
    solutions, stubs = printed_solutions(notebook), tagged(notebook, "exercise")
    cells, bar = page.locator(".jp-Cell"), page.locator(".ehs-bar")
    page.goto(f"{server.url}/")
    page.get_by_role("link", name="Do the lab").tap()
    wait_until_run(page)
    for stub in stubs:
        place = notebook.cells.index(stub)
        cells.nth(place).locator(".cm-line").first.tap()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(solutions[function_name(stub.source)])
        for _ in ("the function", "its check"):
            bar.get_by_role("button", name="Run", exact=True).tap()
        expect(cells.nth(place + 1)).to_contain_text("correct on all", timeout=PATIENCE)
    bar.get_by_role("button", name="Run all").tap()
    wait_until_run(page)
    assert sum(map(touch, page.locator(".ehs-explorer").all())) > 0
    expect(bar).to_contain_text("Safari")
    assert_alone(page)

    with page.expect_download() as download:
        bar.get_by_role("button", name="Download").tap()
    downloaded = nbformat.read(download.value.path(), 4)
    assert all("correct on all" in str(cell.outputs) for cell in tagged(downloaded, "check"))
    handed_in = tagged(downloaded, "exercise")
    assert [cell.source for cell in handed_in] == list(solutions.values())

    with page.expect_navigation():
        bar.get_by_role("button", name="Start afresh").tap()
    first = cells.nth(notebook.cells.index(stubs[0]))
    expect(first).to_contain_text("NotImplementedError", timeout=PATIENCE)
    bar.get_by_label("Notebook").select_option("lab-mine-1.ipynb")
    expect(first).to_contain_text(handed_in[0].source.splitlines()[-1], timeout=PATIENCE)
    assert_alone(page)

    page.set_viewport_size({"width": 1280, "height": 800})
    expect(page.locator("#jp-top-panel")).to_be_visible()
    bar.get_by_role("link", name="Book").tap()
    expect(page.locator(".ehs-drawable")).to_be_visible(timeout=PATIENCE)


def test_a_link_to_another_lesson_leaves_one_python_and_a_way_back(server, page):
    first = lessons()[0].name
    page.goto(server.live(first))
    wait_until_run(page)
    page.locator(".jp-RenderedMarkdown a[href*='01_']").first.tap()
    page.wait_for_url("**?path=01_*")
    wait_until_run(page)
    assert len(page.workers) == 1
    assert_alone(page)
    page.go_back()
    expect(page.get_by_label("Notebook", exact=True)).to_have_value(first, timeout=PATIENCE)
