"""Build the lessons, the manual and the API reference into a static site.

python -m tools.book [FOLDER]

The lessons are not run: the book shows their stored outputs. Only the first build needs the
network, to fetch MathJax with npm.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import nbformat

from ehs_edu.classroom.editions import tagged

from .catalog import ROOT, lessons

_NPM_FOLDER = ROOT / "build" / "mathjax"
_MATHJAX = _NPM_FOLDER / "node_modules" / "mathjax"


def fetch_mathjax() -> None:
    if (_MATHJAX / "es5" / "tex-chtml-full.js").exists():
        return
    npm = shutil.which("npm") or sys.exit("The book gets MathJax with npm, so install Node.js.")
    _NPM_FOLDER.mkdir(parents=True, exist_ok=True)
    options = ["--prefix", str(_NPM_FOLDER), "--no-save", "--no-audit", "--no-fund"]
    if subprocess.call([npm, "install", *options, "mathjax@3"]):
        sys.exit("npm could not fetch MathJax; its message is above.")


def gather(source: Path) -> None:
    """Put all pages in one folder, where the links between them work as they are written."""
    shutil.copytree(ROOT / "docs" / "book", source)
    for page in (ROOT / "docs").glob("*.md"):
        shutil.copy(page, source)
    for lesson in lessons():
        notebook = nbformat.read(lesson, as_version=4)
        for check in tagged(notebook, "check"):
            check.outputs = []  # "not attempted yet" means nothing in a book
        nbformat.write(notebook, source / lesson.name)
    mathjax, fonts = source / "_static" / "mathjax", "output/chtml/fonts/woff-v2"
    shutil.copytree(_MATHJAX / "es5" / fonts, mathjax / fonts)
    for file in ("es5/tex-chtml-full.js", "LICENSE"):
        shutil.copy(_MATHJAX / file, mathjax)


def build(folder: Path) -> int:
    """Write the book to ``folder``, and return Sphinx's exit status. A warning is an error."""
    if not all(map(find_spec, ["sphinx", "myst_nb", "sphinx_book_theme"])):
        sys.exit('The book needs its extra: pip install -e ".[book]"')
    fetch_mathjax()
    with tempfile.TemporaryDirectory() as scratch:
        source, site = Path(scratch, "source"), Path(scratch, "site")
        gather(source)
        options = ["-W", "--keep-going", "-q", "-d", str(Path(scratch, "doctrees"))]
        status = subprocess.call([sys.executable, "-m", "sphinx", *options, source, site])
        if status == 0:
            shutil.copytree(site, folder, dirs_exist_ok=True)
            print(f"Open {folder / 'index.html'}")
    return status


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "build" / "book")
    sys.exit(build(parser.parse_args().folder))
