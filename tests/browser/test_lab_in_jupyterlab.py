"""The lab in real JupyterLab, as a student works it."""

import nbformat
from playwright.sync_api import expect

from ehs_edu.classroom.editions import function_name, printed_solutions, tagged
from tools.catalog import LAB
from tools.lab import press_and_wait, run_all, uncover, wait_until_idle

NOTEBOOK = nbformat.read(LAB, as_version=4)
SOLUTIONS = printed_solutions(NOTEBOOK)
PLACES = {function_name(c.source): NOTEBOOK.cells.index(c) for c in tagged(NOTEBOOK, "exercise")}
WRITE_AND_RUN = """([place, source]) => {
    const notebook = jupyterapp.shell.currentWidget.content;
    notebook.model.cells.get(place).sharedModel.setSource(source);
    notebook.activeCellIndex = place;
    notebook.deselectAll();
    return jupyterapp.commands.execute("notebook:run-cell");
}"""


def draw(pad, *points):
    pad.evaluate("pad => pad.scrollIntoView({block: 'center'})")
    box, mouse = pad.bounding_box(), pad.page.mouse
    places = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in points]
    mouse.move(*places[0])
    mouse.down()
    for place in places[1:]:
        mouse.move(*place, steps=5)
    mouse.up()
    wait_until_idle(pad.page)


def test_from_blank_through_a_mistake_to_the_pen(lab):
    with lab.open(LAB.name) as page:
        explorers = page.locator(".ehs-explorer")
        errors = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
        run_all(page)
        expect(explorers.filter(has_text="Waiting for")).to_have_count(8, timeout=60_000)
        expect(errors).to_have_count(0)
        expect(page.locator("mjx-merror")).to_have_count(0)

        first = explorers.first
        handle = first.locator(".noUi-handle")
        page.evaluate(WRITE_AND_RUN, [PLACES["histogram"], "def histogram(z):\n    int('<b>$x$')"])
        handle.press("ArrowRight")
        expect(first).to_contain_text("ValueError in histogram", timeout=30_000)
        expect(first).to_contain_text("'<b>$x$'")
        for name, place in PLACES.items():
            page.evaluate(WRITE_AND_RUN, [place, SOLUTIONS[name]])
        press_and_wait(first, handle, "ArrowRight")

        run_all(page)
        expect(explorers.filter(has_text="Levels:")).to_have_count(8, timeout=60_000)
        expect(page.locator(".jp-OutputArea").get_by_text("correct on all")).to_have_count(7)
        uncover(page)
        exact = explorers.nth(4)
        exact.locator("select").first.select_option("blank sheet")
        expect(exact).to_contain_text("The drawing is empty", timeout=30_000)
        draw(exact.locator(".ehs-drawable"), (0.2, 0.7), (0.35, 0.25), (0.5, 0.7), (0.9, 0.5))
        expect(exact).to_contain_text("Pixels above the target: 0.", timeout=30_000)
        expect(errors).to_have_count(0)
