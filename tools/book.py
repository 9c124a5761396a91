"""Build the lessons, the manual and the API reference into a static site.

python -m tools.book [FOLDER]

The lessons are not run: the book shows their stored outputs. Only the first build needs the
network, to fetch MathJax with npm.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from base64 import b64encode
from importlib.util import find_spec
from pathlib import Path

import nbformat
import numpy as np

import ehs_edu as ehs
from ehs_edu.classroom.copies import copy_of
from ehs_edu.classroom.editions import tagged

from .catalog import LAB, ROOT, lessons

ICON = ROOT / "docs" / "book" / "favicon.ico"
_RUN_LIVE = (
    '<p class="ehs-live"><a href="live/lab/index.html?path={}">Run live</a> '
    "Move the controls and have your exercises checked, in this browser.</p>"
)


def npm_package(name: str, version: str) -> Path:
    """The folder of a package from npm, which is fetched once and kept."""
    prefix = ROOT / "build" / "downloads" / f"{name}@{version}"
    if not (prefix / "node_modules" / ".package-lock.json").exists():  # npm writes this last
        npm = shutil.which("npm") or sys.exit(f"The build gets {name} with npm: install Node.js.")
        prefix.mkdir(parents=True, exist_ok=True)
        options = ["--no-save", "--no-audit", "--no-fund", "--ignore-scripts"]
        if subprocess.call([npm, "install", "--prefix", str(prefix), *options, prefix.name]):
            sys.exit(f"npm could not fetch {name}; its message is above.")
    return prefix / "node_modules" / name


def pages() -> list[Path]:
    """The notebooks that are pages of the book."""
    return [*lessons(), LAB]


def read(path: Path, solutions: bool) -> nbformat.NotebookNode:
    """A notebook with or without its worked solutions, whose links lead into its own folder."""
    notebook = copy_of(path, "full" if solutions else "student", None)
    del notebook.metadata["ehs_edu"]  # the stamp would say that the whole course came with it
    return notebook


def photo_script() -> str:
    """What the front page's drawing needs: the cat's order, and some targets to start from.

    It is a script because a page that is opened from disk may load no other kind of data.
    """
    z, l = ehs.sample("cat"), np.arange(256)
    order = ehs.strict_order(z).astype("<u4").view(np.uint8).reshape(-1, 4)[:, :3]
    h = ehs.histogram(z)
    walls = np.repeat([0.6, 0.3, 0.3, 0.8, 0.8, 0.3, 0.3, 0.6], 32)
    shapes = {
        "castle": walls + 0.1 * (l // 8 % 2 == l // 128),
        "flat": np.full(256, 0.5),
        "towers": 0.9 * (abs(l - 127.5) > 104),
        "original": 0.9 * h / h.max(),
        "blank": np.zeros(256),
    }
    photo = {
        "height": z.shape[0],
        "width": z.shape[1],
        "shapes": {name: heights.tolist() for name, heights in shapes.items()},
        "order": b64encode(order.tobytes()).decode(),
    }
    return f"const EHS_PHOTO = {json.dumps(photo)};\n"


def gather(source: Path, live: bool, solutions: bool) -> None:
    """Put all pages in one folder, where the links between them work as they are written."""
    shutil.copytree(ROOT / "docs" / "book", source)
    for page in (ROOT / "docs").glob("*.md"):
        text = re.sub(r"\]\(\.\./notebooks/(teaching/)?", "](", page.read_text(encoding="utf-8"))
        (source / page.name).write_text(text, encoding="utf-8")
    (source / "_static" / "photo.js").write_text(photo_script(), encoding="utf-8")
    for lesson in pages():
        notebook = read(lesson, solutions)
        for check in tagged(notebook, "check"):
            check.outputs = []  # "not attempted yet" means nothing in a book
        if live:
            title, _, rest = notebook.cells[0].source.partition("\n")
            notebook.cells[0].source = f"{title}\n\n{_RUN_LIVE.format(lesson.name)}\n\n{rest}"
        nbformat.write(notebook, source / lesson.name)
    package = npm_package("mathjax", "3")
    mathjax, fonts = source / "_static" / "mathjax", "output/chtml/fonts/woff-v2"
    shutil.copytree(package / "es5" / fonts, mathjax / fonts)
    for file in ("es5/tex-chtml-full.js", "LICENSE"):
        shutil.copy(package / file, mathjax)


def drop_unused_icons(book: Path) -> None:
    """The theme's 2,000 icons would be half of the front page's download."""
    script = book / "_static" / "scripts" / "fontawesome.js"
    users = [*book.glob("*.html"), *book.glob("_static/scripts/*-theme.js")]
    used = {name for file in users for name in re.findall(r"fa-([\w-]+)", file.read_text("utf-8"))}

    def without_outline(icon: re.Match[str]) -> str:
        return icon[0] if used.intersection(re.findall(r"[\w-]+", icon[1])) else f'{icon[1]}""]'

    # name: [width, height, [other names], "code point", "outline"]
    pattern = r'((?<=[{,])"?[\w-]+"?:\[\d+,\d+,\[[^\]]*\],"\w+",)"[^"]+"\]'
    script.write_text(re.sub(pattern, without_outline, script.read_text("utf-8")), "utf-8")


def build(folder: Path, *, live: bool = False, solutions: bool = True) -> int:
    """Write the book to ``folder``, and return Sphinx's exit status. A warning is an error.

    With ``live``, it links to the running lessons that ``tools.site`` puts beside it.
    """
    if not all(map(find_spec, ["sphinx", "myst_nb", "sphinx_book_theme"])):
        sys.exit('The book needs its extra: pip install -e ".[book]"')
    with tempfile.TemporaryDirectory() as scratch:
        source, site = Path(scratch, "source"), Path(scratch, "site")
        gather(source, live, solutions)
        options = ["-W", "--keep-going", "-q", "-d", str(Path(scratch, "doctrees"))]
        options += ["--tag=live"] * live + ["--tag=solutions"] * solutions
        status = subprocess.call([sys.executable, "-m", "sphinx", *options, source, site])
        if status == 0:
            drop_unused_icons(site)
            shutil.copytree(site, folder, dirs_exist_ok=True)
    return status


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "build" / "book")
    book = parser.parse_args().folder
    if failed := build(book):
        sys.exit(failed)
    print(f"Open {book / 'index.html'}")
