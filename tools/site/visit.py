"""Visit the built site as a learner would: from a plain file server, with no other host."""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, BrowserContext, Locator, Page, expect

SUB_PATH = "/some/course"
PATIENCE = 240_000  # milliseconds


class Server(ThreadingHTTPServer):
    """Serves ``folder`` under a sub-path. As the browser's proxy, it refuses all other hosts."""

    request_queue_size = 128

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder, self.origin = folder, f"http://127.0.0.1:{self.server_port}"
        self.url = self.origin + SUB_PATH
        self.sent: Counter[str] = Counter()  # bytes, by file
        self.missing: list[str] = []
        self.replaced: dict[Path, Path] = {}  # the files of a newer version

    def profile(self, browser: Browser, **options: Any) -> BrowserContext:
        """A browser profile that has never been here, and can reach nothing else."""
        options = {"viewport": {"width": 1280, "height": 1000}} | options
        profile = browser.new_context(proxy={"server": self.origin}, **options)
        profile.set_default_timeout(PATIENCE)
        return profile

    def live(self, notebook: str) -> str:
        return f"{self.url}/live/lab/index.html?path={notebook}"


class _Handler(SimpleHTTPRequestHandler):
    server: Server

    def translate_path(self, path: str) -> str:
        self.directory, path = str(self.server.folder), path.removeprefix(self.server.origin)
        if not path.startswith(f"{SUB_PATH}/"):
            return ""
        file = super().translate_path(path.removeprefix(SUB_PATH))
        return str(self.server.replaced.get(Path(file), file))

    def send_header(self, keyword: str, value: str) -> None:
        if keyword == "Content-Length":
            self.server.sent[self.path.removeprefix(self.server.origin)] += int(value)
        if keyword == "Last-Modified":
            super().send_header("Cache-Control", "max-age=600")  # as file hosts commonly do
        super().send_header(keyword, value)

    def send_error(self, code: int, *args: Any, **kwargs: Any) -> None:
        if code == 404 and self.path.startswith(("/", self.server.origin)):
            self.server.missing.append(self.path)
        super().send_error(code)

    def handle(self) -> None:
        with suppress(ConnectionError):  # a page was closed
            super().handle()

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def served(folder: Path) -> Iterator[Server]:
    with Server(folder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def swipe(page: Page, *places: tuple[float, float]) -> None:
    """Move a finger through these places of the window. Playwright itself can only tap."""
    session = page.context.new_cdp_session(page)
    for index, (x, y) in enumerate(places):
        event = {"type": "touchMove" if index else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        session.send("Input.dispatchTouchEvent", event)
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()


@contextmanager
def changing(explorer: Locator) -> Iterator[None]:
    """Wait afterward until one of the explorer's pictures has changed."""
    pictures = "box => [...box.querySelectorAll('img')].map(img => img.src).join()"
    before = explorer.evaluate(pictures)
    yield
    changed = f"([box, before]) => ({pictures})(box) !== before"
    explorer.page.wait_for_function(
        changed, arg=[explorer.element_handle(), before], timeout=60_000
    )


def wait_until_run(page: Page) -> None:
    """Wait until the lesson on show has run itself."""
    status = page.locator(".ehs-bar:visible [role=status]")
    expect(status).to_contain_text("Ready", timeout=PATIENCE)
