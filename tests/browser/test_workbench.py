import numpy as np
from playwright.sync_api import expect

import ehs_edu as ehs
from ehs_edu.images import UPLOAD_LIMIT
from tools.lab import run_all


def upload(bench, button, path):
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name=button).click()
    chooser.value.set_files(path)


def shows(bench, text):
    expect(bench).to_contain_text(text, timeout=60_000)


def test_uploading_matching_saving_and_downloading(lab, tmp_path):
    large, bad, huge = (tmp_path / name for name in ("été #1.bmp", "&lt;b&gt;.png", "huge.tif"))
    ehs.save_image(large, np.tile(ehs.sample("coffee", color=True), (5, 3, 1)))
    assert large.stat().st_size > 10 * 2**20
    bad.write_text("not a picture")
    with huge.open("wb") as file:
        file.truncate(UPLOAD_LIMIT + 2**22)
    reference = ehs.sample("camera")[:500, :500]
    ehs.save_image(tmp_path / "reference.png", reference)

    with lab.open("12_your_own_image.ipynb", height=1400) as page:
        run_all(page)
        bench = page.locator(".ehs-explorer").first
        upload(bench, "Upload a picture", huge)
        shows(bench, "'huge.tif' is above the upload limit of 100 MB")
        upload(bench, "Upload a picture", bad)
        shows(bench, "'&lt;b&gt;.png' is not a picture")

        path = bench.get_by_role("textbox").last
        path.fill(f'"{tmp_path / "reference.png"}"')
        path.press("Enter")
        shows(bench, "reference.png' has 500 × 500 pixels")
        upload(bench, "Upload a picture", large)
        shows(bench, "1800 × 2000 pixels in color")

        bench.get_by_role("button", name="Save at full size").click()
        link = bench.get_by_role("link", name="Download")
        page.wait_for_function("a => a.href.includes('/files/')", arg=link.element_handle())
        with page.expect_download() as download:
            link.click()
        name = download.value.suggested_filename
        content = download.value.path().read_bytes()

    assert name == "été-1-like-reference-variational.png"
    assert content == (lab.course / "results" / name).read_bytes()
    y = ehs.load_image(content, color=True)
    wanted = ehs.targets.counts(ehs.histogram(reference), 1800 * 2000)
    assert y.shape == (2000, 1800, 3)
    assert np.array_equal(np.bincount(y.sum(axis=2, dtype=int).ravel() // 3), wanted)


def test_saving_reversibly_and_restoring(lab, tmp_path):
    z = ehs.sample("text")
    ehs.save_image(tmp_path / "scan.png", z)
    with lab.open("12_your_own_image.ipynb", height=1400) as page:
        run_all(page)
        bench = page.locator(".ehs-explorer").first
        upload(bench, "Upload a picture", tmp_path / "scan.png")
        shows(bench, "'scan.png' has")
        bench.get_by_role("button", name="Restore").click()
        shows(bench, "'scan.png' holds no key")
        bench.get_by_role("checkbox", name="Reversible").check()
        bench.get_by_role("button", name="Save at full size").click()
        shows(bench, "Download scan-uniform-reversible.png")
        upload(bench, "Upload a picture", lab.course / "results/scan-uniform-reversible.png")
        shows(bench, "It holds a key")
        bench.get_by_role("button", name="Restore").click()
        shows(bench, "Download scan-uniform-reversible-restored.png")
    back = ehs.load_image(lab.course / "results/scan-uniform-reversible-restored.png")
    assert np.array_equal(back, z)
