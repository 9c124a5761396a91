"""Build the website: the book, with the lessons running live inside it.

It needs pip and npm, and the network for the first build only.
"""

import argparse
import shutil
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from .. import book
from ..catalog import ROOT
from . import licenses, lite, python


def build(folder: Path, release: Path | None = None, *, solutions: bool = True) -> None:
    """Write the site to ``folder``. An earlier site there is replaced once the new one is whole."""
    if not all(map(find_spec, ["sphinx", "hatchling", "jupyterlite_pyodide_kernel"])):
        sys.exit('The site needs its extra: pip install -e ".[site]"')
    is_free = not folder.exists() or folder.is_dir() and not any(folder.iterdir())
    if not is_free and not any(folder.glob("live/pyodide-*/boot.mjs")):
        sys.exit(f"{folder} holds something other than this site. Name a new or empty folder.")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        site, wheels = scratch / "site", python.gather_wheels(scratch, release)
        if book.build(site, live=True, solutions=solutions):
            sys.exit("Sphinx could not build the book; its message is above.")
        python.assemble(scratch / "pyodide", wheels, solutions)
        lite.build(site / "live", scratch / "pyodide", solutions)
        licenses.ship(site, [*wheels, *lite.slide_tool()])
        (site / ".nojekyll").touch()  # or GitHub Pages would hide the folder _static
        _remove_site(folder)
        shutil.copytree(site, folder, dirs_exist_ok=True)


def _remove_site(folder: Path) -> None:
    """Leave no page of another edition behind. The owner's files, such as CNAME, stay."""
    for name in ("live", "licenses", "_images", "_modules"):
        shutil.rmtree(folder / name, ignore_errors=True)
    for page in folder.glob("[0-9][0-9]_*.html"):
        page.unlink()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tools.site", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "build" / "site")
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help=f"take Pyodide's wheels from its unpacked release {python.downloads.PYODIDE}",
    )
    parser.add_argument(
        "--no-solutions", action="store_true", help="leave out the exercises' worked solutions"
    )
    options = parser.parse_args()
    build(options.folder, options.pyodide, solutions=not options.no_solutions)
    print(f'To see it: python -m http.server --bind 127.0.0.1 --directory "{options.folder}"')
