"""A slider in real JupyterLab, against the baseline: ``python -m benchmarks.sliders``.

It compares a stroke of the pen with a move, and watches for flicker, for a change of height,
and for growth of the kernel's memory.
"""

import os
import subprocess
import time
from base64 import b64decode
from collections.abc import Callable
from io import BytesIO
from typing import Any

import numpy as np
import psutil
from PIL import Image
from playwright.sync_api import Locator, Page

from tools.catalog import ROOT
from tools.lab import CHROMIUM, QUIET, Lab, free_port, jupyterlab, run_all, wait_until_idle

from .measure import print_table

CELLS = [
    f"import sys\nsys.path.append({str(ROOT)!r})\nfrom benchmarks import baseline\n"
    "from ehs_edu.explore import start_here, strict_ordering as explore",
    "baseline.interactive()",
    "explore.any_target()",
    "start_here.draw_a_target('camera')",
]

# One key press: the milliseconds until every picture is new and has loaded.
_MOVE = """(box, key) => new Promise(finish => {
    let waiting = box.querySelectorAll("img").length;
    const began = performance.now();
    const loaded = () => {
        if (--waiting) return;
        box.removeEventListener("load", loaded, true);
        finish(performance.now() - began);
    };
    box.addEventListener("load", loaded, true);
    box.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", {key}));
})"""


# The two take turns, starting a moment later, when nothing is watching the page any more.
_TAKE_TURNS = f"""() => void setTimeout(async () => {{
    const delays = [];
    for (let turn = 0; turn < 60; turn++) {{
        const box = document.querySelector(turn % 2 ? ".ehs-explorer" : ".widget-interact");
        delays.push(await ({_MOVE})(box, "ArrowRight"));
        await new Promise(resume => setTimeout(resume, 200));
    }}
    window.delays = delays;
}}, 1000)"""


def move(box: Locator, count: int) -> None:
    for index in range(count):
        box.evaluate(_MOVE, "ArrowRight" if index % 10 < 5 else "ArrowLeft")


def draw(pad: Locator, count: int) -> None:
    """Touch one bar at two heights by turns, so that every touch changes the picture."""
    for index in range(count):
        pad.click(position={"x": 200, "y": 50 + 80 * (index % 2)})
        pad.page.wait_for_timeout(150)


def kernel_times(page: Page, kernel: psutil.Process) -> np.ndarray:
    """The mean CPU milliseconds of the baseline's move, the explorer's, and a touch of the pen."""
    turns = [(move, ".widget-interact"), (move, ".ehs-explorer"), (draw, ".ehs-drawable")]
    clock = []
    for act, name in turns * 4:
        act(page.locator(name).first, 10)
        clock.append(sum(kernel.cpu_times()[:2]))
    return np.diff(clock[2:]).reshape(-1, 3).mean(axis=0) * 1000 / 10  # the first round warms up


# Real pointer events come no faster than the browser's frames, so the fast hand is simulated:
# 500 positions, 2 ms apart, with the real button down. Gives the updates, and the lag at the end.
_SCRIBBLE = """async pad => {
    const [at, loads] = [pad.getBoundingClientRect(), []];
    pad.addEventListener("load", () => loads.push(performance.now()), true);
    for (let i = 0; i < 500; i++) {
        const where = {clientX: at.x + 60 + i % 340, clientY: at.y + 30 + i / 4, pointerId: 1};
        pad.dispatchEvent(new PointerEvent("pointermove", where));
        await new Promise(resume => setTimeout(resume, 2));
    }
    const ended = performance.now();
    await new Promise(resume => setTimeout(resume, 3000));
    return [loads.length, loads.at(-1) - ended];
}"""


def scribble(page: Page) -> None:
    pad = page.locator(".ehs-drawable")
    pad.hover()
    page.mouse.down()
    updates, lag = pad.evaluate(_SCRIBBLE)
    page.mouse.up()
    print(f"\n500 fast positions made {updates} updates, the last {lag:.0f} ms after the hand.")


def delays(lab: Lab) -> np.ndarray:
    """The median milliseconds from key press to picture, for the baseline and the explorer."""

    def start(page: Page) -> None:
        run_all(page)
        page.wait_for_timeout(2000)
        page.evaluate(_TAKE_TURNS)

    address = f"{lab.url}/lab/tree/{lab.write(CELLS)}?token={lab.token}&reset"
    return np.median(np.reshape(unwatched(lab, address, start, 32), (-1, 2)), axis=0)


def unwatched(lab: Lab, address: str, start: Callable[[Page], None], seconds: int) -> Any:
    """What a script that ``start`` sets going has put in ``window.delays``, some seconds later.

    While Playwright is connected, the browser copies every message to it, which a learner's
    does not. So this runs in a browser that Playwright can leave and come back to.
    """
    port, connect = free_port(), lab.browser.browser_type.connect_over_cdp
    options = [
        f"--remote-debugging-port={port}",
        f"--user-data-dir={lab.course.parent / f'browser-{port}'}",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    options += ["--no-sandbox"] * (os.geteuid() == 0)
    command = [str(CHROMIUM), "--headless", "--window-size=1280,1500", *QUIET, *options, address]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            time.sleep(15)
            with connect(f"http://127.0.0.1:{port}") as browser:
                start(browser.contexts[0].pages[0])
            time.sleep(seconds)
            with connect(f"http://127.0.0.1:{port}") as browser:
                return browser.contexts[0].pages[0].wait_for_function("window.delays").json_value()
        finally:
            process.terminate()


def flicker(page: Page) -> None:
    """Film the window during 100 moves, and look for a frame in which a panel is blank."""
    box, frames = page.locator(".ehs-explorer").first, []
    camera = page.context.new_cdp_session(page)

    def keep(frame: dict[str, Any]) -> None:
        frames.append(b64decode(frame["data"]))
        camera.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

    places = box.locator("img").evaluate_all("all => all.map(img => img.getBoundingClientRect())")
    corners = [(at["left"], at["top"], at["right"], at["bottom"]) for at in places]
    box.evaluate("b => new ResizeObserver(() => b.resizes = (b.resizes ?? -1) + 1).observe(b)")
    camera.on("Page.screencastFrame", keep)
    camera.send("Page.startScreencast", {"format": "jpeg", "quality": 30})
    move(box, 100)
    camera.send("Page.stopScreencast")
    films = (Image.open(BytesIO(frame)).convert("L") for frame in frames)
    blank = sum(any(np.std(np.array(film.crop(at))) < 5 for at in corners) for film in films)
    resizes = box.evaluate("b => b.resizes")
    print(f"\n{blank} of {len(frames)} frames had a blank panel. The size changed {resizes} times.")


def rerun(page: Page, times: int) -> None:
    for _ in range(times):
        page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 2")
        page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")
        wait_until_idle(page)


def growth(page: Page, kernel: psutil.Process) -> None:
    sizes = [kernel.memory_info().rss]
    move(page.locator(".ehs-explorer").first, 200)
    sizes.append(kernel.memory_info().rss)
    for times in (5, 20):
        rerun(page, times)
        sizes.append(kernel.memory_info().rss)
    header = ["Kernel's MB", "At the start", "After 200 moves", "After 5 reruns", "After 20 more"]
    print_table(header, [["", *(size / 1e6 for size in sizes)]])


def main() -> None:
    with jupyterlab() as lab:
        with lab.running(CELLS, pictures=8, height=2200) as page:
            *moves, stroke = kernel_times(page, lab.kernel())
            print(f"A stroke costs the kernel {stroke / moves[1]:.2f} of a move.")
            scribble(page)
            flicker(page)
            growth(page, lab.kernel())
        times = {"Kernel time (ms)": moves, "Key press to picture (ms)": list(delays(lab))}
    rows = [[name, old, new, old / new] for name, (old, new) in times.items()]
    print_table(["One move", "Baseline", "Explorer", "Ratio"], rows)


if __name__ == "__main__":
    main()
