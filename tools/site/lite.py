"""JupyterLite, set up to run the lessons and to ask nothing of any other host."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import nbformat

from ehs_edu.classroom.copies import LECTURE

from .. import book
from .downloads import PYODIDE, pure_wheels
from .python import HERE

PYODIDE_FOLDER = f"pyodide-{PYODIDE}"  # so that no cache mixes two versions
_INSTALLED = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
_EXTENSIONS = (
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
    "jupyterlab_pygments",
)
_SLIDE_TOOL = {  # each wheel, and the extension in it
    "jupyterlab-slideshow==0.3.4": "jupyterlab-slideshow",
    "jupyterlab-fonts==3.0.0": "@deathbeds/jupyterlab-fonts",
}
# The loading screens' moons would take processor time from Python, which is starting meanwhile.
_STILL = "<style>.jupyterlite-moon, #jupyterlab-splash .moon { display: none }</style>"
_SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},  # live.js saves instead
    "@jupyterlab/notebook-extension:tracker": {"kernelShutdown": True},  # closing frees its memory
}


def notebooks() -> list[Path]:
    """The notebooks that run on the site."""
    return [*book.pages(), LECTURE]


def slide_tool() -> list[Path]:
    """The wheels whose extensions show the lecture as slides."""
    return pure_wheels(list(_SLIDE_TOOL))


def build(folder: Path, pyodide: Path, solutions: bool) -> None:
    """Write JupyterLite to ``folder``, with the lessons and the Python in ``pyodide``."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch)
        (source / "files").mkdir()
        for path in notebooks():
            nbformat.write(book.read(path, solutions), source / "files" / path.name)
        _write_json(source / "jupyter-lite.json", _page_config())
        _write_json(source / "overrides.json", _SETTINGS)
        _write_json(source / "jupyter_lite_config.json", _build_config(_extensions(source)))
        command = [sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={folder}"]
        own = {"JUPYTER_CONFIG_DIR": scratch}
        done = subprocess.run(
            command, cwd=source, env=os.environ | own, capture_output=True, text=True
        )
        if done.returncode:
            sys.exit(f"JupyterLite could not be built:\n{done.stdout}{done.stderr}")
    shutil.copytree(pyodide, folder / PYODIDE_FOLDER)
    for icon in folder.rglob("favicon.ico"):  # a third of a megabyte
        shutil.copyfile(book.ICON, icon)
    start_python_early(folder)


def start_python_early(folder: Path) -> None:
    """Let the page start the kernel's worker at once, and not when JupyterLab has loaded."""
    (worker,) = folder.glob("extensions/@jupyterlite/*/static/comlink.worker.*.js")
    (folder / PYODIDE_FOLDER / worker.name).write_text(
        f'import "../{worker.relative_to(folder).as_posix()}";\n'
        'import { loadPyodide } from "./boot.mjs";\n'
        'loadPyodide({ indexURL: new URL(".", import.meta.url).href });\n',
        encoding="utf-8",
    )
    script = (HERE / "early.js").read_text(encoding="utf-8")
    tag = f'<script data-worker="../{PYODIDE_FOLDER}/{worker.name}">{script}</script>{_STILL}'
    page = folder / "lab" / "index.html"
    page.write_text(page.read_text("utf-8").replace("</head>", f"{tag}</head>"), "utf-8")


def _extensions(scratch: Path) -> list[Path]:
    """Only these extensions, whatever else is installed: each is part of every visit."""
    installed = Path(sys.prefix, "share", "jupyter", "labextensions")
    extensions = [*(installed / name for name in _EXTENSIONS), HERE / "extension"]
    for wheel, name in zip(slide_tool(), _SLIDE_TOOL.values(), strict=True):
        with ZipFile(wheel) as archive:
            archive.extractall(scratch / "wheels")
        extensions += scratch.glob(f"wheels/*.data/data/share/jupyter/labextensions/{name}")
    return extensions


def _build_config(extensions: list[Path]) -> dict[str, Any]:
    return {
        "LiteBuildConfig": {
            "apps": ["lab"],
            "no_sourcemaps": True,
            "no_unused_shared_packages": True,
            "ignore_sys_prefix": ["federated_extensions"],
            "federated_extensions": [str(extension) for extension in extensions],
        }
    }


def _page_config() -> dict[str, Any]:
    kernel = {
        "pyodideUrl": f"./{PYODIDE_FOLDER}/boot.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": _INSTALLED},  # or the kernel would install them
    }
    return {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "appName": "Exact histogram specification",
            "exposeAppInBrowser": True,
            # Or each visit would reopen, and run, every lesson of the visit before.
            "enableMemoryStorage": True,
            "workspacesStorageDrivers": ["memoryStorageDriver"],
            "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
        },
    }


def _write_json(path: Path, content: dict[str, Any]) -> None:
    path.write_text(json.dumps(content), encoding="utf-8")
