"""The site in Chromium, under a sub-path of a plain file server that is the only way out."""

import re
from base64 import b64decode, b64encode
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import nbformat
import numpy as np
from PIL import Image
from playwright.sync_api import expect

import ehs_edu as ehs
from ehs_edu.classroom.copies import LECTURE
from ehs_edu.classroom.editions import function_name, printed_solutions, tagged
from ehs_edu.cli import main
from tools.book import pages
from tools.catalog import ROOT, lessons
from tools.lab import uncover
from tools.site.lite import PYODIDE_FOLDER, notebooks
from tools.site.visit import PATIENCE, changing, wait_until_run

ERROR = "[data-mime-type='application/vnd.jupyter.stderr']"
CELLS = "jupyterapp.shell.currentWidget.model.sharedModel.cells"


def shows(place, text):
    expect(place).to_contain_text(text, timeout=PATIENCE)


def test_the_front_page_leads_to_a_live_picture_within_40_megabytes(server, page):
    page.goto(f"{server.url}/", wait_until="networkidle")
    expect(page.locator(".ehs-front [role=status]")).to_contain_text("256 of the 256")
    assert not any("/live/" in path for path in server.sent)
    page.get_by_role("link", name="Take the lessons").click()
    shows(page.locator(".ehs-bar"), "Loading")
    wait_until_run(page)
    first, *others = (path.stat().st_size for path in notebooks())
    assert server.sent.total() - first + max(first, *others) <= 40e6
    (worker,) = page.workers
    assert f"/{PYODIDE_FOLDER}/" in worker.url, "the kernel did not take the early worker"

    explorer = page.locator(".ehs-explorer").filter(has=page.locator(".ehs-drawable")).first
    pad = explorer.locator(".ehs-drawable")
    with changing(explorer):
        pad.drag_to(pad, source_position={"x": 100, "y": 120}, target_position={"x": 300, "y": 60})


def test_the_lecture_is_shown_as_slides(server, page):
    cells = nbformat.read(LECTURE, as_version=4).cells
    kinds = [cell.metadata.slideshow.slide_type for cell in cells]
    stops = [place for place, kind in enumerate(kinds) if kind in ("slide", "fragment")]
    page.goto(f"{server.url}/")
    page.get_by_role("link", name="Give the lecture").click()
    wait_until_run(page)
    expect(page.locator(ERROR)).to_have_count(0)
    page.get_by_role("button", name="Present", exact=True).click()
    slide = page.locator(".jp-Cell.jp-deck-mod-visible")
    for place in stops[:4]:
        expect(slide.last).to_have_attribute("data-windowed-list-index", str(place), timeout=30_000)
        expect(slide.last).to_be_in_viewport()
        page.keyboard.press("ArrowRight")
    expect(page.locator(".ehs-bar")).to_be_hidden()


# Notebooks and pictures as the site of 56da5c0 left them in a browser.
STORE = """files => new Promise((done, fail) => {
    const opening = indexedDB.open("JupyterLite Storage - /some/course/live/", 4);
    opening.onupgradeneeded = () => ["files", "counters", "checkpoints"].forEach(
        name => opening.result.createObjectStore(name));
    opening.onerror = fail;
    opening.onsuccess = () => {
        const writing = opening.result.transaction("files", "readwrite");
        files.forEach(file => writing.objectStore("files").put(file, file.path));
        writing.oncomplete = () => done(opening.result.close());
    };
})"""


def stored_file(name, **fields):
    dates = dict.fromkeys(["created", "last_modified"], "2026-12-01T12:00:00.000Z")
    return {"name": name, "path": name, "size": 99, "writable": True, **dates, **fields}


def test_work_stored_by_the_last_release_opens_with_its_picture(server, page, tmp_path):
    name = "01_point_transforms.ipynb"
    code = "import ehs_edu as ehs\nehs.load_image('mine.png').tolist()"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    notebook.metadata.kernelspec = {"name": "python", "display_name": "Python (Pyodide)"}
    Image.fromarray(np.uint8([[7, 200]])).save(tmp_path / "mine.png")
    png = b64encode((tmp_path / "mine.png").read_bytes()).decode()
    files = [
        stored_file(
            name, content=notebook, format="json", type="notebook", mimetype="application/json"
        ),
        stored_file("mine.png", content=png, format="base64", type="file", mimetype="image/png"),
    ]
    page.goto(f"{server.url}/")
    page.evaluate(STORE, files)
    page.goto(server.live(name))
    shows(page.locator(".jp-OutputArea"), "[[7, 200]]")
    shows(page.locator(".ehs-bar"), "Safari")
    expect(page.get_by_role("button", name="Start afresh")).to_be_visible()


def test_work_survives_a_reload_and_a_new_version(server, page, site, tmp_path):
    (lesson,) = lessons("01")
    notebook = nbformat.read(lesson, as_version=4)
    stub = tagged(notebook, "exercise")[0]
    solution = printed_solutions(notebook)[function_name(stub.source)]
    index = notebook.cells.index(stub)

    page.add_init_script("StorageManager.prototype.persist = async () => !(window.asked = true)")
    page.goto(f"{server.url}/{lesson.stem}.html")
    page.get_by_role("link", name="Run live").click()
    wait_until_run(page)
    afresh = page.get_by_role("button", name="Start afresh")
    expect(afresh).to_be_hidden()
    assert not page.evaluate("window.asked")
    page.locator(".jp-Cell").nth(index).locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(solution)
    expect(afresh).to_be_visible(timeout=PATIENCE)
    shows(page.locator(".ehs-bar"), "Safari may delete it after a week")
    assert page.evaluate("window.asked")

    notebook.cells[0].source += "\n\nA correction."
    nbformat.write(notebook, tmp_path / lesson.name)
    server.replaced[site / "live" / "files" / lesson.name] = tmp_path / lesson.name
    page.reload()
    wait_until_run(page)
    shows(page.locator(".jp-Cell").nth(index + 1), "correct on all")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert nbformat.read(download.value.path(), 4).cells[index].source == solution

    with page.expect_navigation():
        afresh.click()
    shows(page.locator(".jp-Cell").first, "A correction.")
    assert page.evaluate(f"{CELLS}[{index}].getSource()") == stub.source
    read = "name => jupyterapp.serviceManager.contents.get(name, {content: true})"
    mine = page.evaluate(read, f"{lesson.stem}-mine-1.ipynb")
    assert "".join(mine["content"]["cells"][index]["source"]) == solution


def upload(bench, path, reply):
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload a picture").click()
    chooser.value.set_files(path)
    shows(bench, re.compile(f"'{path.name}'[^']*{reply}"))


def fetched(bench, button, name):
    """Press a button of the workbench, and download the file that it writes."""
    bench.get_by_role("button", name=button).click()
    shows(bench, f"Download {name}")
    with bench.page.expect_download() as download:
        bench.get_by_role("link", name="Download").click()
    assert download.value.suggested_filename == name
    kept = "name => jupyterapp.serviceManager.contents.get(`results/${name}`, {content: true})"
    assert (
        b64decode(bench.page.evaluate(kept, name)["content"]) == download.value.path().read_bytes()
    )
    return download.value.path().read_bytes()


def test_the_workbench_exchanges_files_and_keys_with_the_desktop(server, page, tmp_path):
    z, mine, theirs = ehs.sample("camera")[:256, :256], tmp_path / "a.png", tmp_path / "b.png"
    ehs.save_image(mine, z)
    assert not main(["specify", str(mine), "-o", str(theirs), "--reversible"])
    Image.fromarray(z).save(tmp_path / "a.avif")
    (tmp_path / "a.heic").write_bytes(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(99))

    page.goto(server.live(lessons("12")[0].name))
    wait_until_run(page)
    uncover(page)
    bench = page.locator(".ehs-explorer").filter(has=page.locator(".ehs-upload")).first
    for name in ("a.heic", "a.avif"):
        upload(bench, tmp_path / name, "this Python has no decoder")
    upload(bench, theirs, "256 × 256 pixels")
    assert np.array_equal(ehs.load_image(fetched(bench, "Restore", "b-restored.png")), z)

    upload(bench, mine, "256 × 256 pixels")
    bench.get_by_label("Target", exact=True).select_option(label="uniform")
    y = ehs.load_image(fetched(bench, "Save at full size", "a-uniform-variational.png"))
    assert np.array_equal(y, ehs.equalize(z))
    bench.get_by_role("checkbox", name="Reversible").check()
    theirs.write_bytes(fetched(bench, "Save at full size", "a-uniform-reversible.png"))
    assert not main(["restore", str(theirs), "-o", str(tmp_path / "back.png")])
    assert np.array_equal(ehs.load_image(tmp_path / "back.png"), z)


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.found += [urlsplit(v) for k, v in attributes if k in ("href", "src") and v]


def test_no_link_leads_nowhere(site):
    for page in [*site.glob("*.html"), site / "licenses" / "index.html"]:
        for link in Links(page).found:
            assert link.scheme or (page.parent / unquote(link.path)).exists(), (page.name, link)
    for lesson in pages():
        links = [link.geturl() for link in Links(site / f"{lesson.stem}.html").found]
        assert f"live/lab/index.html?path={lesson.name}" in links
    for lesson in notebooks():
        cells = nbformat.read(site / "live" / "files" / lesson.name, 4).cells
        assert [cell.id for cell in cells] == [cell.id for cell in nbformat.read(lesson, 4).cells]
        text = "\n".join(cell.source for cell in cells)
        for name in re.findall(r"\]\(([\w./]+\.(?:ipynb|md))[#)]", text):
            assert (site / "live" / "files" / name).exists(), (lesson.name, name)


def test_the_site_holds_the_licenses_and_no_path_of_this_machine(site):
    names = " ".join(path.name for path in (site / "licenses").iterdir()).lower()
    assert all(name in names for name in ("pyodide", "numpy", "matplotlib", "pillow", "ehs_edu"))
    for path in [*site.rglob("*.html"), *site.rglob("*.json")]:
        assert str(ROOT) not in path.read_text(encoding="utf-8"), path
