"""The built website against local JupyterLab: ``python -m benchmarks.website [FOLDER]``."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from tools.catalog import ROOT, lessons
from tools.lab import Lab, jupyterlab, run_all, uncover
from tools.site.visit import PATIENCE, Server, served, wait_until_run

from .measure import print_table
from .sliders import unwatched

# For the first slider of each explorer: the milliseconds from a key press to the last new picture.
_MOVE_EACH = """() => void setTimeout(async () => {
    const [delays, pause] = [[], ms => new Promise(resume => setTimeout(resume, ms))];
    for (const box of document.querySelectorAll(".ehs-explorer")) {
        const handle = [...box.querySelectorAll(".noUi-handle")].find(each => each.offsetWidth);
        const times = [];
        if (!handle) continue;
        const keys = ["ArrowLeft", "ArrowRight"];
        if (handle.ariaValueNow === handle.ariaValueMin) keys.reverse();
        let loaded;
        box.addEventListener("load", () => loaded = performance.now(), true);
        box.scrollIntoView();
        await pause(1500);
        for (let turn = 0; turn < 10; turn++) {
            const began = performance.now();
            handle.dispatchEvent(new KeyboardEvent("keydown", {key: keys[turn % 2]}));
            do await pause(300); while (!(loaded > began) && performance.now() < began + 9000);
            times.push(loaded - began);
        }
        delays.push([handle.closest(".widget-slider").querySelector("label").textContent, times]);
    }
    window.delays = delays;
}, 1000)"""
_IS_DRAWN = "document.querySelector('.ehs-front [role=status]')?.textContent.includes('bars')"


def seconds_to_picture(page: Page, began: float) -> float:
    page.wait_for_function("document.querySelector('.ehs-explorer img')?.naturalWidth")
    return time.perf_counter() - began


def first_visit(lab: Lab, server: Server) -> None:
    """From the front page to lesson 0, in new profiles."""
    times = []
    for turn in range(3):
        server.sent.clear()
        with server.profile(lab.browser) as profile:
            page, began = profile.new_page(), time.perf_counter()
            page.goto(f"{server.url}/", wait_until="commit")
            page.wait_for_function(_IS_DRAWN)
            times.append(time.perf_counter() - began)
            if turn == 2:
                page.wait_for_load_state("networkidle")
                front = server.sent.total()
                page.get_by_role("link", name="Take the lessons").click()
                wait_until_run(page)
    print(f"The front page works after {np.median(times):.2f} s, and takes {front / 1e6:.1f} MB.")
    print(
        f"With lesson 0 that is {server.sent.total() / 1e6:.1f} MB in {len(server.sent)} files.\n"
    )


def first_picture(lab: Lab, server: Server) -> None:
    """The two take turns. The local server is already running, and each profile is new."""
    name, times = lessons()[0].name, []
    for _ in range(3):
        with lab.browser.new_context() as profile:
            page, began = profile.new_page(), time.perf_counter()
            page.goto(f"{lab.url}/lab/tree/{name}?token={lab.token}&reset")
            page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext")
            run_all(page)
            local = seconds_to_picture(page, began)
            page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        with server.profile(lab.browser) as profile:
            page, began = profile.new_page(), time.perf_counter()
            page.goto(server.live(name))
            times.append([local, seconds_to_picture(page, began)])
    local, site = np.median(times, axis=0)
    row = ["First live picture (s)", local, site, site / local]
    print_table(["", "Local", "Site", "Ratio"], [row])


def delays(lab: Lab, address: str, run: Callable[[Page], None]) -> list[tuple[str, float]]:
    def start(page: Page) -> None:
        page.set_default_timeout(PATIENCE)
        run(page)
        page.wait_for_timeout(2000)
        uncover(page)
        page.evaluate(_MOVE_EACH)

    return [(label, np.median(times)) for label, times in unwatched(lab, address, start, 18)]


def sliders(lab: Lab, server: Server) -> None:
    name = lessons("02")[0].name
    local = delays(lab, f"{lab.url}/lab/tree/{name}?token={lab.token}&reset", run_all)
    live = delays(lab, server.live(name), wait_until_run)
    rows = [
        [label, old, new, new / old] for (label, old), (_, new) in zip(local, live, strict=True)
    ]
    print_table(["Key press to picture, lesson 2 (ms)", "Local", "Site", "Ratio"], rows)


def main() -> None:
    site = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "build" / "site"
    if not site.exists():
        sys.exit("Build the site first: python -m tools.site")
    with jupyterlab() as lab, served(site) as server:
        for measure in (first_visit, first_picture, sliders):
            measure(lab, server)


if __name__ == "__main__":
    main()
