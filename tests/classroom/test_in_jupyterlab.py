import json
from urllib.request import ProxyHandler, build_opener

import nbformat

from ehs_edu.classroom.stamps import is_unedited, stamp_of
from tools.lab import run_all, wait_until_idle

SAVE = "jupyterapp.shell.currentWidget.context.save()"


def test_running_and_saving_is_no_edit_but_typing_is(lab):
    path = lab.course / "01_point_transforms.ipynb"
    copied = nbformat.read(path, as_version=4)
    with lab.open(path.name) as page:
        run_all(page)
        page.evaluate("jupyterapp.shell.activateById('jp-property-inspector')")
        page.locator(".jp-Notebook .jp-Cell .jp-InputPrompt").last.click()
        page.keyboard.press("Shift+Enter")
        wait_until_idle(page)
        page.evaluate(SAVE)
        saved = nbformat.read(path, as_version=4)
        assert len(saved.cells) > len(copied.cells) and stamp_of(saved) == stamp_of(copied)
        assert is_unedited(saved)

        page.locator(".jp-Notebook .jp-CodeCell .cm-content").last.fill("# mine")
        page.evaluate(SAVE)
        assert not is_unedited(nbformat.read(path, as_version=4))


def test_jupyter_does_not_ask_about_its_news(lab):
    plugin = "@jupyterlab/apputils-extension:notification"
    url = f"{lab.url}/lab/api/settings/{plugin}?token={lab.token}"
    with build_opener(ProxyHandler({})).open(url) as response:
        assert json.load(response)["schema"]["properties"]["fetchNews"]["default"] == "false"
