import html
import json
import re
import shutil

import nbformat
import pytest

from ehs_edu.classroom.editions import printed_solutions, tagged
from tools.site import downloads, lite, python
from tools.site.__main__ import build

TEXT_FILES = {".html", ".ipynb", ".json", ".js", ".md", ".txt"}
UNPACK = """import json, pathlib, ehs_edu.exercises, ehs_edu.plain
home = pathlib.Path(ehs_edu.__file__).parent
files = [*home.rglob("*.py"), *home.rglob("*.ipynb")]
texts = {str(path.relative_to(home)): path.read_text() for path in files}
pathlib.Path("/job/sources.json").write_text(json.dumps(texts))"""


def test_a_release_is_used_only_if_its_wheels_are_the_official_ones(site, tmp_path):
    for wheel in downloads.pyodide_wheels():
        shutil.copy(wheel, tmp_path)
    assert sorted(downloads.pyodide_wheels(tmp_path)) == sorted(tmp_path.iterdir())

    numpy = next(tmp_path.glob("numpy-*"))
    numpy.write_bytes(numpy.read_bytes() + b" ")
    with pytest.raises(SystemExit, match="numpy-.* does not have the SHA-256 sum"):
        build(tmp_path / "site", tmp_path)
    numpy.unlink()
    with pytest.raises(SystemExit, match="numpy-.* is missing"):
        build(tmp_path / "site", tmp_path)
    assert not (tmp_path / "site").exists()


def letters(text):
    return re.sub(r"[\W_]+", "", text)


def text_of(path):
    text = path.read_text(encoding="utf-8", errors="replace")
    if path.suffix == ".html":
        return html.unescape(re.sub(r"<[^>]*>", "", text))
    return text.replace("\\n", "\n")  # as in JSON


def solutions_in(site, scratch):
    """The solutions that can be read in any file of the site, or in its archive of packages."""
    scratch.mkdir()
    (scratch / "unpack.py").write_text(UNPACK)
    folder = site / "live" / lite.PYODIDE_FOLDER
    python.run(folder, scratch / "unpack.py", {"/job": scratch})
    files = [*site.rglob("*"), *scratch.iterdir()]
    texts = [letters(text_of(path)) for path in files if path.suffix in TEXT_FILES]
    return {solution for solution in solutions() if any(solution in text for text in texts)}


def solutions():
    """Each printed function from its def line on, and the start of each model answer."""
    found = set()
    for path in lite.notebooks():
        notebook = nbformat.read(path, as_version=4)
        found |= set(map(letters, printed_solutions(notebook).values()))
        prose = [cell.source for cell in tagged(notebook, "solution") if "```" not in cell.source]
        found |= {letters(text.partition("</summary>")[2])[:60] for text in prose}
    return found


def test_a_site_for_a_class_holds_no_solution_even_where_a_full_one_was(site, tmp_path):
    assert solutions_in(site, tmp_path / "full") == solutions() != set()
    folder = shutil.copytree(site, tmp_path / "site")
    shutil.copy(next(folder.glob("01_*.html")), folder / "01_an_earlier_name.html")
    (folder / "CNAME").write_text("mine")
    build(folder, solutions=False)

    assert solutions_in(folder, tmp_path / "class") == set()
    sources = json.loads((tmp_path / "class" / "sources.json").read_text())
    assert "exact.py" in sources and "plain.py" not in sources
    assert not (folder / "_modules").exists() and (folder / "CNAME").read_text() == "mine"
    for path in lite.notebooks():
        full, bare = (nbformat.read(each, 4) for each in (path, folder / "live/files" / path.name))
        assert len(bare.cells) == len(full.cells) - len(tagged(full, "solution"))


def test_another_folder_is_not_built_over(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SystemExit, match="something other than this site"):
        build(tmp_path)
    assert (tmp_path / "index.html").read_text() == "mine"
