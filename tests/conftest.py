"""How the tests' processes are set up; and a real browser, for the tests of every kind of page."""

import gc
import os
import shutil

import pytest

from tests.browsing import FLAGS, Visit

os.environ.setdefault("ANTONOV_JOBS", "1")  # the tests keep every core busy themselves
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the command; numpy is not yet loaded
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each start of the command compiles it all
gc.set_threshold(100_000)  # as in the command


@pytest.fixture(scope="session")
def chromium():
    """The path of the browser."""
    found = (shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome"))
    path = os.environ.get("BROWSER_PATH") or next(filter(None, found), None)
    if not path:
        pytest.skip("no Chromium is on PATH or in BROWSER_PATH")
    return path


@pytest.fixture(scope="module")
def browser(chromium):
    """For one module only: while playwright runs, its event loop holds the thread."""
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with api.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def window(browser):
    """A blank tab keeps it open. Chromium takes much longer over a window than over a tab."""
    return browser.new_context().new_page().context


@pytest.fixture
def visit(window):
    """``visit(path, width=1100)`` opens a file and returns its playwright page, drawn.

    The test then fails if any page logged an error, opened a dialog or asked for anything.
    """
    visits = []

    def opened(path, width=1100):
        visits.append(Visit(window, path, width))
        return visits[-1].page

    yield opened
    for each in visits:
        each.page.close()
    assert [fault for each in visits for fault in each.faults] == []
