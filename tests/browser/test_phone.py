"""The core lessons and the lab on a phone: 390 x 844 pixels, and a finger."""

import pytest
from playwright.sync_api import expect

from tools.catalog import lessons
from tools.lab import run_all, uncover, wait_until_idle

NOTEBOOKS = [path.name for path in lessons("00", "01", "02", "03", "04")] + ["lab.ipynb"]
CLIPPED = """box => [...box.querySelectorAll(
    ".widget-label, .widget-readout, .jupyter-button, select, .ehs-board div")]
    .filter(part => part.checkVisibility() && (part.scrollWidth > part.clientWidth + 1
        || part.matches(".ehs-board *") && part.scrollHeight > part.clientHeight + 2
        || part.getBoundingClientRect().right > box.getBoundingClientRect().right + 1))
    .map(part => part.textContent)"""
# From the first slider to the foot of the first row of panels, or over all that takes a finger.
REACH = """box => {
    const parts = box.querySelectorAll(
        ".widget-slider, .ehs-row:first-child img, .ehs-drawable, .ehs-pointable");
    const at = [...parts].filter(p => p.checkVisibility()).map(p => p.getBoundingClientRect());
    return Math.max(...at.map(p => p.bottom)) - Math.min(...at.map(p => p.top));
}"""


def swipe(part, start, end):
    """Move a finger across the middle of ``part``, between two fractions of its width."""
    box, screen = part.bounding_box(), part.page.context.new_cdp_session(part.page)
    for kind, at in [("Start", start), ("Move", (start + end) / 2), ("Move", end)]:
        finger = {"x": box["x"] + at * box["width"], "y": box["y"] + box["height"] / 2}
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [finger]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_nothing_is_clipped_and_what_is_touched_shares_a_screen_with_its_pictures(lab, name):
    with lab.open(name, phone=True) as page:
        run_all(page)
        page.locator(".ehs-board").first.wait_for(state="attached")
        uncover(page)
        room = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()["height"]
        for explorer in page.locator(".ehs-explorer").all():
            explorer.locator(".ehs-board").scroll_into_view_if_needed()
            assert explorer.evaluate(CLIPPED) == []
            assert explorer.evaluate(REACH) <= room, explorer.inner_text()


def test_a_finger_draws_under_the_photograph_and_moves_a_slider(lab):
    cells = [
        "import numpy as np\nfrom ehs_edu.explore import start_here",
        "start_here.draw_a_target(np.random.default_rng(0).integers(0, 99, (900, 1200), np.uint8))",
        "start_here.first_look()",
    ]
    with lab.running(cells, pictures=10, phone=True) as page:
        drawing, sliding = page.locator(".ehs-explorer").all()
        expect(drawing.locator(".ehs-note")).to_contain_text("Reduced from")
        assert drawing.evaluate(CLIPPED) == []
        pad, result = drawing.locator(".ehs-drawable"), drawing.locator("img").nth(1)
        pad.evaluate("pad => pad.scrollIntoView({block: 'center'})")
        sharp = "img => img.naturalWidth === 3 * img.width"
        page.wait_for_function(sharp, arg=pad.locator("img").element_handle())
        before = result.evaluate_handle("img => img.src")
        swipe(pad, 0.3, 0.9)
        expect(drawing.locator("select").first).to_have_value("your drawing")
        wait_until_idle(page)
        assert result.evaluate("(img, before) => img.src !== before", before)
        expect(result).to_be_in_viewport(ratio=0.99)

        track = sliding.locator(".noUi-base")
        track.evaluate("track => track.scrollIntoView({block: 'center'})")
        assert track.bounding_box()["width"] > 70
        swipe(track, 1, -0.1)
        expect(sliding.locator(".widget-readout")).to_have_text("0.00")
        expect(sliding.locator("img").nth(2)).to_be_in_viewport(ratio=0.99)
