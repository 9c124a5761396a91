import json
import os
import re
from pathlib import Path

import pytest

from tools.lab import chromium
from tools.site import lite, python
from tools.site.__main__ import build
from tools.site.visit import served

collect_ignore = ["replay.py", "answers.py"]


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The site that EHS_SITE names, or else a new one."""
    if os.environ.get("EHS_SITE"):
        return Path(os.environ["EHS_SITE"]).resolve()
    folder = tmp_path_factory.mktemp("site")
    build(folder)
    return folder


@pytest.fixture(scope="session")
def in_pyodide(site):
    """Run cells in a new kernel, whose folder is ``job``. Gives the outputs of each."""

    def run(cells, job):
        (job / "cells.json").write_text(json.dumps(cells), encoding="utf-8")
        script = Path(__file__).with_name("replay.py")
        python.run(site / "live" / lite.PYODIDE_FOLDER, script, {"/job": job})
        return json.loads((job / "shown.json").read_text(encoding="utf-8"))

    return run


@pytest.fixture(scope="module")
def browser(needs_chromium):
    with chromium() as running:
        yield running


@pytest.fixture
def server(site):
    with served(site) as running:
        yield running


@pytest.fixture
def window():
    return {}


@pytest.fixture
def page(server, browser, window):
    """A first visit. Afterward, it must have asked for nothing that the site lacks."""
    asked = []
    with server.profile(browser, **window) as profile:
        profile.on("request", lambda request: asked.append(request.url))
        yield profile.new_page()
    assert [url for url in asked if not url.removeprefix("blob:").startswith(server.origin)] == []
    # The browser guesses at an icon, and JupyterLite looks for each folder that a learner makes.
    assert [url for url in server.missing if not re.search(r"\d/favicon|/contents/", url)] == []
