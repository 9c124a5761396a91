"""Photograph each explorer in JupyterLab: as it starts, then with all sliders at each end.

python -m tools.screenshots FOLDER [01 02 ...] [--dark] [--pages]
"""

import argparse
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page

from .catalog import lessons
from .lab import jupyterlab, run_all, uncover, wait_until_idle


def at_both_ends(page: Page, explorer: Locator) -> Image.Image:
    """Three screenshots side by side."""
    shots = []
    for key in (None, "Home", "End"):
        for handle in explorer.locator(".noUi-handle:visible").all() if key else []:
            handle.press(str(key))
            wait_until_idle(page)
        page.wait_for_timeout(400)
        shots.append(Image.open(BytesIO(explorer.screenshot())))
    sheet = Image.new("RGB", (sum(shot.width + 12 for shot in shots), shots[0].height), "gray")
    for index, shot in enumerate(shots):
        sheet.paste(shot, (index * (shot.width + 12), 0))
    return sheet


def save_pages(page: Page, stem: Path) -> None:
    """The whole lesson, a screen at a time, with the answers unfolded."""
    page.evaluate("document.querySelectorAll('.jp-Notebook details').forEach(d => d.open = true)")
    scroller = page.locator(".jp-WindowedPanel-outer").last
    total, screen = scroller.evaluate("box => [box.scrollHeight, box.clientHeight]")
    for index, top in enumerate(range(0, total, screen)):
        scroller.evaluate("(box, top) => box.scrollTop = top", top)
        page.wait_for_timeout(300)
        scroller.screenshot(path=f"{stem}-page{index + 1:02}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("lessons", nargs="*")
    parser.add_argument("--dark", action="store_true", help="use JupyterLab's dark theme")
    parser.add_argument("--pages", action="store_true", help="also photograph the whole lesson")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with jupyterlab() as lab:
        for lesson in lessons(*options.lessons):
            with lab.open(lesson.name, height=1700) as page:
                if options.dark:
                    theme = "'apputils:change-theme', {theme: 'JupyterLab Dark'}"
                    page.evaluate(f"jupyterapp.commands.execute({theme})")
                run_all(page)
                page.wait_for_timeout(1500)
                stem = options.folder / lesson.name[:2]
                if options.pages:
                    save_pages(page, stem)
                uncover(page)
                for index, explorer in enumerate(page.locator(".ehs-explorer").all()):
                    at_both_ends(page, explorer).save(f"{stem}-{index + 1}.png")


if __name__ == "__main__":
    main()
