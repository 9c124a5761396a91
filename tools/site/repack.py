"""Runs inside Pyodide, and writes its library and packages to /repacked so that it starts sooner.

A browser would otherwise compile a thousand modules at each start. Here each module that a
lesson imports is replaced by its bytecode. The course's own source stays, to be read, unless
its path begins with one of this script's arguments.
"""

import importlib
import marshal
import pkgutil
import site
import sys
import tarfile
from collections.abc import Iterable, Iterator
from importlib.util import MAGIC_NUMBER, cache_from_source
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

_ONLY_IF_IMPORTED = "pygments/lexers/"  # hundreds of languages
_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # PEP 552: do not compare with the source


def imported_by_lessons() -> set[str]:
    """The files of the modules that are loaded once every lesson has begun."""
    from pyodide_kernel import ipython_shell

    from ehs_edu import exercises, explore

    for package in (explore, exercises):
        for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    importlib.import_module("ehs_edu.plain")
    first = "from ehs_edu.explore import start_here\nstart_here.draw_a_target()"
    ipython_shell.run_cell(first).raise_error()
    return {getattr(module, "__file__", "") for module in list(sys.modules.values())}


def repacked(files: dict[str, bytes], home: str, imported: set[str]) -> Iterator[tuple[str, bytes]]:
    """The names and contents to keep, of files whose modules are imported from ``home``."""
    for name, content in files.items():
        path = str(Path(home, name).resolve())
        if name.endswith(".py") and path in imported:
            code = compile(content, path, "exec", dont_inherit=True)
            bytecode = MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)
            if name.startswith("ehs_edu/") and not name.startswith(tuple(sys.argv[1:])):
                yield from [(name, content), (cache_from_source(name), bytecode)]
            else:
                yield f"{name}c", bytecode
        elif not name.startswith(_ONLY_IF_IMPORTED):
            yield name, content


def repack_library(imported: set[str]) -> None:
    home = next(path for path in sys.path if path.endswith(".zip"))
    with ZipFile(home) as source, ZipFile("/repacked/python_stdlib.zip", "w") as target:
        files = {name: source.read(name) for name in source.namelist()}
        for name, content in repacked(files, home, imported):
            target.writestr(ZipInfo(name), content, ZIP_DEFLATED)


def repack_packages(imported: set[str]) -> None:
    """One archive for all is a quarter smaller than their wheels, and quicker to unpack."""
    home = site.getsitepackages()[0]
    paths = [path for path in sorted(Path(home).rglob("*")) if "__pycache__" not in path.parts]
    files = {str(path.relative_to(home)): path.read_bytes() for path in paths if path.is_file()}
    write_tar(
        Path("/repacked/packages.tar.zst"), "w:zst", repacked(files, home, imported), level=19
    )


def write_tar(path: Path, mode: Any, files: Iterable[tuple[str, bytes]], **options: Any) -> None:
    """An archive in the plainest of tar's formats, which is the one that boot.mjs reads."""
    with tarfile.open(path, mode, format=tarfile.USTAR_FORMAT, **options) as target:
        for name, content in files:
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            target.addfile(entry, BytesIO(content))


if __name__ == "__main__":
    modules = imported_by_lessons()
    repack_library(modules)
    repack_packages(modules)
