"""Drive real JupyterLab in Chromium, started the way that a learner starts it."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

import nbformat
import psutil
from playwright.sync_api import Browser, BrowserContext, Locator, Page, expect, sync_playwright

CHROMIUM = os.environ.get("EHS_CHROMIUM") or shutil.which("chromium")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PHONE: dict[str, Any] = {
    "viewport": {"width": 390, "height": 844},
    "device_scale_factor": 3,
    "is_mobile": True,
    "has_touch": True,
}
_SETTINGS = {
    # Keep every cell in the page, and ask nothing of the network.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}
KERNEL_STARTED = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
_RUN_ALL = """async () => {
    const panel = jupyterapp.shell.currentWidget;
    await panel.sessionContext.ready;
    await panel.sessionContext.session.kernel.info;
    await jupyterapp.commands.execute("notebook:run-all-cells");
}"""


@dataclass
class Lab:
    """A running JupyterLab over a fresh copy of the course in ``course``."""

    url: str
    token: str
    course: Path
    browser: Browser
    server: psutil.Process

    @cached_property
    def _profile(self) -> BrowserContext:
        """Shared by all windows, so that JupyterLab's scripts are fetched and compiled once."""
        return self.browser.new_context()

    @contextmanager
    def open(self, notebook: str, *, height: int = 1000, phone: bool = False) -> Iterator[Page]:
        """A 1280-pixel window, or a phone, with the notebook in it. Its kernel ends with it."""
        page = self.browser.new_page(**PHONE) if phone else self._profile.new_page()
        if not phone:
            page.set_viewport_size({"width": 1280, "height": height})
        page.set_default_timeout(90_000)
        try:
            page.goto(f"{self.url}/lab/tree/{notebook}?token={self.token}&reset")
            shown = "name => window.jupyterapp?.shell.currentWidget?.context?.path === name"
            page.wait_for_function(f"{shown} && {KERNEL_STARTED}", arg=notebook)
            if phone:
                page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")
            yield page
            page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        finally:
            page.close()

    def write(self, cells: Sequence[str]) -> str:
        """Add a notebook of these code cells to the course, and return its name."""
        notebook = nbformat.read(self.course / "00_start_here.ipynb", as_version=4)
        notebook.cells = [nbformat.v4.new_code_cell(source) for source in cells]
        name = f"scratch-{secrets.token_hex(4)}.ipynb"
        nbformat.write(notebook, self.course / name)
        return name

    @contextmanager
    def running(self, cells: Sequence[str], pictures: int, **window: Any) -> Iterator[Page]:
        """A new notebook of these cells, once they have run and shown so many live pictures."""
        with self.open(self.write(cells), **window) as page:
            run_all(page)
            expect(page.locator(".ehs-explorer img")).to_have_count(pictures, timeout=60_000)
            yield page

    def kernel(self) -> psutil.Process:
        """The process of the notebook that was opened last."""
        kernels = [p for p in self.server.children() if "ipykernel_launcher" in p.cmdline()]
        return max(kernels, key=psutil.Process.create_time)


def run_all(page: Page) -> None:
    """Run every cell, and wait until they are done."""
    page.evaluate(_RUN_ALL)


def wait_until_idle(page: Page) -> None:
    """The kernel answers in turn, so this waits for all that the page has asked of it."""
    kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
    page.wait_for_timeout(50)
    page.evaluate(f"{kernel}.info.then(() => {kernel}.requestKernelInfo())")


def uncover(page: Page) -> None:
    """Skip every prediction."""
    for button in page.get_by_role("button", name="Just show me").all():
        button.dispatch_event("click")
    expect(page.locator(".ehs-covered")).to_have_count(0, timeout=30_000)


def press_and_wait(explorer: Locator, handle: Locator, key: str) -> None:
    """Press a key on a control, and wait until one of the explorer's pictures changes."""
    sources = "box => [...box.querySelectorAll('img.widget-image')].map(img => img.src).join()"
    expect(explorer.locator("img.widget-image").last).to_be_visible()
    before = explorer.evaluate(sources)
    handle.press(key)
    changed = f"([box, before]) => ({sources})(box) !== before"
    explorer.page.wait_for_function(
        changed, arg=[explorer.element_handle(), before], timeout=30_000
    )


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


@contextmanager
def jupyterlab(
    launcher: Sequence[str] = (sys.executable, "-m", "ehs_edu"),
    options: Sequence[str] = ("--expose-app-in-browser",),
) -> Iterator[Lab]:
    """Start the course in a scratch folder, apart from the user's own Jupyter settings."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home, token, port = Path(scratch), secrets.token_hex(16), free_port()
        command = [*launcher, "--no-browser", *options]
        with (home / "server.log").open("w") as log:
            server = psutil.Popen(
                [*command, f"--port={port}", "--ip=127.0.0.1"],
                cwd=home,
                env=_environment(home, token),
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        try:
            url = f"http://127.0.0.1:{port}"
            _wait_for(url, server, home / "server.log")
            with chromium() as browser:
                yield Lab(url, token, home / "ehs-course", browser, server)
        finally:
            with suppress(psutil.NoSuchProcess):
                for process in [*server.children(recursive=True), server]:
                    process.kill()
            server.wait()


def _environment(home: Path, token: str) -> dict[str, str]:
    for plugin, settings in _SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(settings))
    folders = ["JUPYTERLAB_WORKSPACES_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    own = {name: str(home / name.lower()) for name in folders}
    return {
        **os.environ,
        **own,
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTER_TOKEN": token,
    }


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _wait_for(url: str, server: psutil.Popen, log: Path) -> None:
    deadline = time.monotonic() + 90
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), build_opener(ProxyHandler({})).open(f"{url}/api", timeout=5):
            return
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
