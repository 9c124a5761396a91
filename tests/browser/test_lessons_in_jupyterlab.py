import nbformat
import pytest
from playwright.sync_api import expect

from tools.catalog import explorers, lessons
from tools.lab import press_and_wait, run_all, uncover

CUT_OFF = """box => [...box.querySelectorAll('.widget-label, .ehs-title, .widget-readout')]
    .filter(label => label.scrollWidth > label.clientWidth + 1).map(label => label.textContent)"""


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_the_lesson_runs_and_a_key_press_changes_its_picture(lab, path):
    cells = nbformat.read(path, as_version=4).cells
    stored = sum("mystnb" in cell.metadata for cell in cells)
    last_lines = [cell.source.splitlines()[-1] for cell in cells if cell.cell_type == "code"]
    calls = ("explore.", *explorers())  # the appendix names each explorer's module
    live = sum(line.startswith(calls) or ").predict(" in line for line in last_lines)
    with lab.open(path.name) as page:
        expect(page.locator(".jp-RenderedImage img")).to_have_count(stored, timeout=30_000)
        folded = page.locator(".jp-OutputArea details img")
        expect(folded).to_have_count(path.read_text(encoding="utf-8").count("data:image/png"))
        assert folded.evaluate_all("all => all.every(i => i.src && !i.checkVisibility())")
        run_all(page)
        shown = page.locator(".ehs-explorer")
        expect(shown).to_have_count(live, timeout=30_000)
        expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
        expect(page.locator("mjx-merror")).to_have_count(0)
        uncover(page)
        for explorer in shown.all():
            assert explorer.evaluate(CUT_OFF) == []

        explorer = shown.filter(has=page.locator(".noUi-handle:visible")).first
        handle = explorer.locator(".noUi-handle:visible").first
        handle.focus()
        height = explorer.bounding_box()["height"]
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        press_and_wait(explorer, handle, "ArrowLeft" if at_top else "ArrowRight")
        assert explorer.bounding_box()["height"] == height
        expect(handle).to_be_focused()
