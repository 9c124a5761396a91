"""The course as a user installs it: outside the checkout, with the pins that Binder uses."""

import os
import shutil
import subprocess
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from tools.catalog import ROOT
from tools.lab import KERNEL_STARTED, jupyterlab, press_and_wait, run_all

VERSION = (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-")
BASE_IMAGE = ["jupyterlab==4.4.*", "notebook==7.4.*"]  # what repo2docker brings
# A learner's style must hold in a cell that runs while an explorer redraws its axes in its own.
STYLED = """import time, matplotlib
matplotlib.rcParams["font.size"], sizes, end = 17, set(), time.time() + 5
print("running", flush=True)
while time.time() < end:
    sizes.add(matplotlib.rcParams["font.size"])
    time.sleep(0.001)
print("font sizes", sizes)"""
RESCALED = """from ehs_edu.explore.kit import Axis, Bars, Explorer, Plot, Slider, View
def view(top):
    return View([[Plot("", [Bars([1])], Axis(-1, 1), Axis(0, top))]], f"top {top}")
Explorer(view, {"top": Slider("Top", 1, 9, 1)}, alt="A bar.")"""


def run(*command, **options):
    subprocess.run(command, check=True, **options)


def inside(scripts):
    return os.environ | {"HOME": str(scripts.parents[1]), "PATH": f"{scripts}:{os.environ['PATH']}"}


@pytest.fixture(scope="module")
def binder(tmp_path_factory):
    """The scripts folder of an environment that is built as repo2docker builds it."""
    python = os.environ.get("EHS_BINDER_PYTHON") or shutil.which(f"python{VERSION}")
    if not python:
        pytest.skip(f"no python{VERSION} on the PATH, and EHS_BINDER_PYTHON does not name one")
    home = tmp_path_factory.mktemp("binder")
    scripts = home / "venv" / "bin"
    run(python, "-m", "venv", home / "venv")
    pins = ROOT / "binder" / "requirements.txt"
    run(scripts / "pip", "install", "--quiet", *BASE_IMAGE, "-r", pins)
    run(ROOT / "binder" / "postBuild", cwd=ROOT, env=inside(scripts))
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


def test_the_upload_limit_is_raised(binder):
    command = [binder / "jupyter-server", "--show-config"]
    assert b"websocket_max_message_size" in subprocess.check_output(command, env=inside(binder))


def test_a_slider_that_is_moved_while_cells_run_waits_for_them(binder, needs_chromium):
    with (
        jupyterlab([str(binder / "ehs-edu")]) as lab,
        lab.open(lab.write([RESCALED, STYLED])) as page,
    ):
        run_cell = "void jupyterapp.commands.execute('notebook:run-cell-and-select-next')"
        page.evaluate(run_cell)
        explorer, handle = page.locator(".ehs-explorer"), page.locator(".noUi-handle")
        explorer.locator("img").wait_for()
        press_and_wait(explorer, handle, "ArrowRight")  # the first move never changes thread
        page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 1")
        page.evaluate(run_cell)
        printed = page.locator(".jp-OutputArea-output", has_text="running")
        printed.wait_for()
        press_and_wait(explorer, handle, "ArrowRight")
        expect(printed).to_contain_text("font sizes {17.0}", timeout=30_000)
        expect(explorer).to_contain_text("top 3")


def test_the_arrow_keys_move_a_slider_in_notebook_7(binder, needs_chromium):
    with jupyterlab([str(binder / "jupyter-notebook"), "--allow-root"]) as lab:
        cells = [new_code_cell(RESCALED), new_code_cell("print('next', 'cell')")]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        nbformat.write(new_notebook(cells=cells, metadata=kernel), lab.course.parent / "a.ipynb")
        page = lab.browser.new_page()
        page.goto(f"{lab.url}/notebooks/a.ipynb?token={lab.token}")
        page.wait_for_function(KERNEL_STARTED, timeout=90_000)
        run_all(page)
        page.locator(".noUi-handle").click()
        for key, top in [("ArrowRight", 2), ("ArrowUp", 3), ("ArrowDown", 2), ("ArrowLeft", 1)]:
            page.keyboard.press(key)
            expect(page.locator(".ehs-readout")).to_have_text(f"top {top}", timeout=30_000)
        page.keyboard.press("Shift+Enter")  # the notebook keeps its other keys
        expect(page.locator(".jp-InputPrompt").first).to_have_text("[3]:", timeout=30_000)
