import os
from pathlib import Path

import pytest


def folder_from(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} is not set; these images cannot be shipped (see CONTRIBUTING.md)")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def paper_images():
    return folder_from("EHS_PAPER_IMAGES")


@pytest.fixture(scope="session")
def image_forms():
    return folder_from("EHS_IMAGE_FORMS")


@pytest.fixture(scope="session")
def needs_chromium():
    from tools.lab import CHROMIUM

    if CHROMIUM is None:
        pytest.skip("no chromium on the PATH, and EHS_CHROMIUM does not name a browser")


@pytest.fixture(scope="module")
def lab(needs_chromium):
    from tools.lab import jupyterlab

    with jupyterlab() as running:
        yield running


def pytest_sessionfinish(session):
    """With EHS_NO_SKIPS set, as in CI, a skipped test fails the run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("EHS_NO_SKIPS") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
