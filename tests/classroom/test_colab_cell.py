import subprocess
import sys
import zipfile

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager

from ehs_edu.classroom.colab import install_cell
from ehs_edu.cli import main


@pytest.mark.parametrize("edition", [[], ["--no-solutions"], ["--nbgrader"]])
def test_a_colab_copy_is_the_usual_one_after_its_first_cell(tmp_path, edition):
    options = ["--lessons", "1", "--lab", "--lecture", *edition]
    assert main(["copy", str(tmp_path / "usual"), *options]) == 0
    assert main(["copy", str(tmp_path / "colab"), *options, "--colab", "ehs.whl"]) == 0
    for path in (tmp_path / "usual").iterdir():
        notebook = nbformat.read(tmp_path / "colab" / path.name, as_version=4)
        nbformat.validate(notebook)
        assert notebook.cells == [install_cell("ehs.whl"), *nbformat.read(path, as_version=4).cells]


@pytest.mark.parametrize(
    "source",
    [
        "git+https://example.org/a.git@v1#egg=a",
        "--upgrade",
        "a'; b\" {c} $d `e`?\n!f\n%g \\",
        "Łódź",
    ],
)
def test_the_source_reaches_pip_as_it_was_given(monkeypatch, source):
    def run(command, **options):
        calls.append((command[1:], options.get("shell")))
        return subprocess.CompletedProcess(command, 0)

    calls = []
    monkeypatch.setattr("subprocess.run", run)
    monkeypatch.setattr("importlib.metadata.distributions", lambda name: [])
    exec(TransformerManager().transform_cell(install_cell(source).source), {})
    assert calls == [(["-m", "pip", "install", "--no-deps", "--", source], None)]


def test_the_cell_installs_once_with_no_dependencies_and_shows_pips_error(tmp_path):
    def run(source):
        code = f"{install_cell(str(source)).source}\nimport stand_in"
        return subprocess.run([python, "-I", "-c", code], capture_output=True, text=True)

    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    wheel, info = tmp_path / "ehs_edu-1-py3-none-any.whl", "ehs_edu-1.dist-info"
    failed = run(wheel)
    assert failed.returncode and "could not be installed" in failed.stderr
    assert wheel.name in failed.stderr

    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("stand_in.py", "")
        needs = f"Requires-Dist: absent @ {(tmp_path / 'absent.zip').as_uri()}"
        fields = ["Metadata-Version: 2.1", "Name: ehs_edu", "Version: 1", needs]
        archive.writestr(f"{info}/METADATA", "\n".join(fields))
        archive.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        archive.writestr(f"{info}/RECORD", "")
    assert run(wheel).returncode == 0
    wheel.unlink()
    assert run(wheel).returncode == 0


def test_the_notebooks_import_neither_of_the_dependencies_that_colab_lacks():
    code = """
import importlib, pkgutil, sys
sys.modules.update(jupyterlab=None, pillow_heif=None)  # importing either now fails
import ehs_edu
for module in pkgutil.walk_packages(ehs_edu.__path__, "ehs_edu."):
    importlib.import_module(module.name)
"""
    subprocess.run([sys.executable, "-c", code], check=True)
