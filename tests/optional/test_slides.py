"""The lecture in the real slide tool, on a projector of 1280 x 720 pixels."""

import nbformat
from playwright.sync_api import expect

from ehs_edu.classroom.copies import LECTURE, copy_course
from tools.lab import run_all, wait_until_idle

# Whatever is drawn beyond the screen, or cut off by a box that would have to be scrolled.
STICKING_OUT = """cells => cells.flatMap(cell => [cell, ...cell.querySelectorAll(
        '.jp-RenderedMarkdown, .jp-OutputArea-output, table, mjx-math, img, [role=status]')])
    .filter(part => {
        const {top, left, bottom, right} = part.getBoundingClientRect();
        const scrolls = getComputedStyle(part).overflowX !== 'visible'
            && part.scrollWidth > part.clientWidth + 2;
        return top < 0 || left < 0 || bottom > innerHeight || right > innerWidth || scrolls;
    }).map(part => part.className || part.tagName)"""
PICTURES = "box => [...box.querySelectorAll('img')].map(img => img.src).join()"
STILL = ".jp-RenderedImage"


def stops():
    """For each press of a clicker, the places of the cells that should then show."""
    shown = []
    for place, cell in enumerate(nbformat.read(LECTURE, as_version=4).cells):
        if (kind := cell.metadata.slideshow.slide_type) in ("slide", "fragment"):
            shown.append([*shown[-1], place] if kind == "fragment" else [place])
    return shown


def use(explorer):
    """Drag a slider's handle, or else the pen, and wait for a new picture."""
    expect(explorer.locator("img").last).to_be_visible(timeout=30_000)
    before, mouse = explorer.evaluate(PICTURES), explorer.page.mouse
    control = explorer.locator(".noUi-handle:visible, .ehs-drawable").first
    at_top = control.evaluate("c => c.ariaValueNow && c.ariaValueNow === c.ariaValueMax")
    box = control.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    mouse.move(x, y)
    mouse.down()
    mouse.move(x - 30 if at_top else x + 30, y, steps=2)
    mouse.up()
    changed = f"([box, before]) => ({PICTURES})(box) !== before"
    explorer.page.wait_for_function(
        changed, arg=[explorer.element_handle(), before], timeout=30_000
    )


def test_every_slide_fits_and_its_explorer_is_live(lab):
    copy_course(lab.course, lecture=True)
    next(lab.course.parent.glob("settings/*/notebook-extension/*")).unlink()  # as a teacher has it
    with lab.open(LECTURE.name, height=720) as page:
        run_all(page)
        wait_until_idle(page)
        page.evaluate("jupyterapp.shell.currentWidget.content.scrollToItem(2)")
        page.get_by_role("heading", name="Histograms, and how to choose one").click()
        page.evaluate("jupyterapp.commands.execute('deck:start')")
        slide = page.locator(".jp-Cell.jp-deck-mod-visible")
        for places in stops():
            last = page.locator(f".jp-Cell[data-windowed-list-index='{places[-1]}']")
            expect(last).to_contain_class("jp-deck-mod-visible", timeout=30_000)
            expect(slide).to_have_count(len(places))
            if slide.locator(".jp-OutputArea").count() and not slide.locator(STILL).count():
                use(slide.locator(".ehs-explorer"))
            expect(last).not_to_contain_text("$", use_inner_text=True, timeout=30_000)
            expect(slide.locator("mjx-merror")).to_have_count(0)
            assert slide.evaluate_all(STICKING_OUT) == [], places
            page.keyboard.press("PageDown")
        page.keyboard.press("PageUp")
        expect(last).not_to_contain_class("jp-deck-mod-visible")
        page.set_viewport_size({"width": 1280, "height": 200})
        assert slide.evaluate_all(STICKING_OUT), "the check should notice a slide that is too tall"
