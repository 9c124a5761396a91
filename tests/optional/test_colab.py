"""The course with Google Colab's versions, in Notebook 6. Colab's own front end cannot be run."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

import ehs_edu as ehs
from ehs_edu.classroom.editions import function_name, printed_solutions, tagged
from ehs_edu.cli import main
from tools.catalog import ROOT, lessons
from tools.lab import jupyterlab, press_and_wait, uncover

COLAB = [
    "ipywidgets==7.7.1",
    "anywidget==0.9.21",
    "ipython==7.34.0",
    "ipykernel==6.17.1",
    "traitlets==5.7.1",
    "numpy==2.1.3",
    "matplotlib==3.10.0",
    "pillow==11.3.0",
    "notebook==6.5.7",
    "tifffile",
    "tqdm",
]  # it has neither JupyterLab nor pillow-heif
IDLE = "new Promise(done => Jupyter.notebook.kernel.kernel_info(() => done()))"
ALL_SHOWN = """document.querySelectorAll(".ehs-board").length === Jupyter.notebook.get_cells()
    .flatMap(cell => cell.output_area?.outputs ?? [])
    .filter(output => output.data?.["application/vnd.jupyter.widget-view+json"]).length"""


def run(*command, **options):
    subprocess.run(command, check=True, **options)


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """A folder with that environment in ``venv``, and a solved copy for Colab in ``course``.

    The package is not installed: that is the job of each notebook's first cell.
    """
    home = tmp_path_factory.mktemp("colab")
    run(sys.executable, "-m", "venv", home / "venv")
    run(home / "venv/bin/pip", "install", "--quiet", *COLAB)
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", home, ROOT)
    (wheel,) = home.glob("*.whl")
    assert not main(["copy", str(home / "course"), "--colab", str(wheel)])
    for path in (home / "course").glob("*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        for stub in tagged(notebook, "exercise"):
            stub.source = printed_solutions(notebook).get(function_name(stub.source), stub.source)
        nbformat.write(notebook, path)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        patch.setenv("PATH", f"{home / 'venv/bin'}:{os.environ['PATH']}")
        yield home


@pytest.fixture(scope="module")
def server(colab, needs_chromium):
    options = ["--allow-root", f"--notebook-dir={colab / 'course'}"]
    with jupyterlab([str(colab / "venv/bin/jupyter-notebook")], options) as running:
        yield running


@contextmanager
def after_run_all(server, name):
    with server.browser.new_page(viewport={"width": 1280, "height": 1400}) as page:
        page.set_default_timeout(90_000)
        page.goto(f"{server.url}/notebooks/{name}?token={server.token}")
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.widget_manager")
        page.wait_for_function("Jupyter.notebook.kernel.info_reply.status")
        page.evaluate(IDLE)  # the widget manager first asks the kernel for its widgets
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        page.evaluate(IDLE)
        assert page.locator(".output_error").all_inner_texts() == []
        page.wait_for_function(ALL_SHOWN)
        yield page
        page.evaluate("Jupyter.notebook.session.delete()")


def test_the_first_lesson_installs_the_package_and_can_be_drawn_on(server):
    with after_run_all(server, "00_start_here.ipynb") as page:
        explorer = page.locator(".ehs-explorer", has=page.locator(".ehs-drawable")).first
        pad = explorer.locator(".ehs-drawable")
        press_and_wait(explorer, pad, "ArrowRight")
        pad.click(position={"x": 200, "y": 40})
        expect(explorer.locator("select").first).to_have_value("your drawing")
        expect(explorer).to_contain_text("256 of the 256 bars")


def test_the_lab_asks_and_its_sliders_move(server):
    with after_run_all(server, "lab.ipynb") as page:
        assert page.locator(".ehs-covered").count()
        uncover(page)
        slider = page.locator(".ui-slider-handle:visible")
        explorer = page.locator(".ehs-explorer", has=slider).first
        handle = explorer.locator(slider).first
        at_end = "left: 100%" in handle.get_attribute("style")
        press_and_wait(explorer, handle, "Home" if at_end else "End")


def test_the_workbench_takes_an_upload_and_saves_it(server, colab, tmp_path):
    z = ehs.sample("text")
    ehs.save_image(tmp_path / "scan.png", z)
    with after_run_all(server, "12_your_own_image.ipynb") as page:
        bench = page.locator(".ehs-explorer", has_text="Upload a picture").first
        for name in ("scan.png", "again.png"):
            with page.expect_file_chooser() as chooser:
                bench.get_by_role("button", name="Upload a picture").click()
            content = (tmp_path / "scan.png").read_bytes()
            chooser.value.set_files({"name": name, "mimeType": "image/png", "buffer": content})
            expect(bench).to_contain_text(f"'{name}' has", timeout=60_000)
        bench.get_by_role("button", name="Save at full size").click()
        expect(bench).to_contain_text(re.compile(r"again-\S+\.png"), timeout=60_000)
    (saved,) = (colab / "course/results").glob("again-*.png")
    assert np.array_equal(ehs.load_image(saved), ehs.equalize(z))


def test_every_lesson_runs(colab):
    """In one process, since starting a kernel for each would take most of the time."""
    names = sorted(path.name for path in lessons())
    cells = []
    for name in names:
        cells += nbformat.read(colab / "course" / name, as_version=4).cells
        cells.append(nbformat.v4.new_code_cell("%reset -f"))
    code = [nbformat.v4.new_code_cell(cell.source) for cell in cells if cell.cell_type == "code"]
    nbformat.write(nbformat.v4.new_notebook(cells=code), colab / "course/all.ipynb")
    options = ["--to=notebook", "--execute", "--stdout", colab / "course/all.ipynb"]
    ran = subprocess.check_output([colab / "venv/bin/jupyter-nbconvert", *options], text=True)
    assert ran.count("application/vnd.jupyter.widget-view+json") >= len(names)
    assert '"name": "stderr"' not in ran
