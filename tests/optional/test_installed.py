"""The course as a user installs it: outside the checkout, with the pins that Binder uses."""

import os
import shutil
import subprocess
import sys
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect

from tools.catalog import ROOT
from tools.lab import jupyterlab, press_and_wait, run_all

VERSION = (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-")


def run(*command, **options):
    subprocess.run(command, check=True, **options)


@pytest.fixture(scope="module")
def binder(tmp_path_factory):
    """The scripts folder of an environment that holds the pins, and the project as a wheel."""
    python = os.environ.get("EHS_BINDER_PYTHON") or shutil.which(f"python{VERSION}")
    if not python:
        pytest.skip(f"no python{VERSION} on the PATH, and EHS_BINDER_PYTHON does not name one")
    home = tmp_path_factory.mktemp("binder")
    scripts = home / "venv" / "bin"
    run(python, "-m", "venv", home / "venv")
    pins = ROOT / "binder" / "requirements.txt"
    run(scripts / "pip", "install", "--quiet", "notebook", "-r", pins)  # as in the base image
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", home, ROOT)
    run(scripts / "pip", "install", "--quiet", "--no-deps", *home.glob("*.whl"))
    return scripts


def test_the_pins_satisfy_the_project(binder):
    assert f" {VERSION}." in subprocess.check_output([binder / "python", "-V"], text=True)
    run(binder / "pip", "check")


def test_the_command_opens_the_course(binder, needs_chromium):
    with jupyterlab([str(binder / "ehs-edu")]) as lab:
        with pytest.raises(HTTPError, match="403"):  # without the token
            build_opener(ProxyHandler({})).open(f"{lab.url}/api/contents")
        page = lab.browser.new_page()
        page.goto(f"{lab.url}/?token={lab.token}")
        expect(page.get_by_role("heading", name="Start here")).to_be_visible(timeout=60_000)
        run_all(page)
        explorer = page.locator(".ehs-explorer").first
        press_and_wait(explorer, explorer.locator(".ehs-drawable"), "ArrowRight")
        assert len(list(lab.course.glob("*.ipynb"))) == 16  # lessons 0 to 13, the appendix, the lab


def test_post_build_installs_the_project_and_raises_the_upload_limit(binder, tmp_path):
    environment = os.environ | {"HOME": str(tmp_path), "PATH": f"{binder}:{os.environ['PATH']}"}
    run(ROOT / "binder" / "postBuild", cwd=ROOT, env=environment)
    command = [binder / "jupyter-server", "--show-config"]
    assert "websocket_max_message_size" in subprocess.check_output(
        command, env=environment, text=True
    )
