"""The browser's Python: Pyodide, with every package that the course needs."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from zipfile import ZipFile

from ..catalog import ROOT
from . import downloads
from .repack import write_tar

HERE = Path(__file__).parent
_RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
_ANSWER_KEYS = ("ehs_edu/plain.py", "ehs_edu/exercises/")  # the checks compare with these
_UNUSED = re.compile(
    r"""
    .*/$ | .*\.ipynb$                                   # the notebooks are served one at a time
    | [^/]+\.data/ | anywidget/(lab|nb)extension/       # JavaScript, which the page has already
    | matplotlib/mpl-data/(sample_data/|images/|fonts/ttf/DejaVu(Serif|SansMono-))
    | matplotlib/mpl-data/fonts/(afm|pdfcorefonts)/     # for PostScript and PDF
    | IPython/terminal/(embed.py|shortcuts/)            # there is no terminal
    | numpy/(f2py/|.*\.(a|h|c|pxd)$)                    # for a compiler
    | (numpy|matplotlib)/.*\.pyi$ | .*/RECORD$          # for a type checker, and for pip
    """,
    re.VERBOSE,
)


def gather_wheels(scratch: Path, release: Path | None) -> list[Path]:
    """Pyodide's wheels, the pure ones, the kernel's, and the course's own."""
    from hatchling.builders.wheel import WheelBuilder

    shipped = Path(sys.prefix, "share/jupyter/labextensions/@jupyterlite/pyodide-kernel-extension")
    kernel = [
        next(shipped.glob(f"static/pypi/{name}-*.whl"))
        for name in ("ipykernel", "piplite", "pyodide_kernel")
    ]
    built = downloads.pyodide_wheels(release)
    pure = downloads.pure_wheels(downloads.requirements())
    course = Path(next(WheelBuilder(str(ROOT)).build(directory=str(scratch))))
    return [*built, *pure, *kernel, course]


def assemble(folder: Path, wheels: list[Path], solutions: bool) -> None:
    """Write a Pyodide that starts quickly, by letting a plain one repack itself."""
    lock = {"info": downloads.official_lock()["info"], "packages": {}}  # boot.mjs installs them
    with tempfile.TemporaryDirectory() as scratch:
        plain = Path(scratch)
        for target in (plain, folder):
            target.mkdir(parents=True, exist_ok=True)
            for file in [HERE / "boot.mjs", *(downloads.runtime() / name for name in _RUNTIME)]:
                shutil.copyfile(file, target / file.name)
            (target / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")
        _pack(wheels, plain / "packages.tar.zst")
        run(plain, HERE / "repack.py", {"/repacked": folder}, *() if solutions else _ANSWER_KEYS)


def run(folder: Path, script: Path, mounts: Mapping[str, Path], *arguments: str) -> None:
    """Run a script under Node.js in the Pyodide of ``folder``, which sees only ``mounts``."""
    job = {"folder": folder, "script": script, "mounts": mounts, "arguments": arguments}
    command = ["node", str(HERE / "node.mjs"), json.dumps(job, default=lambda p: str(p.resolve()))]
    subprocess.run(command, check=True, timeout=1800)


def _pack(wheels: list[Path], path: Path) -> None:
    """All the wheels' files in one archive. It is compressed later, whatever its name says."""
    # IPython imports this, and with it 150 modules for a terminal.
    files = {"IPython/terminal/embed.py": b"embed = None\n"}
    for wheel in wheels:
        with ZipFile(wheel) as source:
            names = [name for name in source.namelist() if not _UNUSED.match(name)]
            files |= {name: source.read(name) for name in names}
    write_tar(path, "w", files.items())
