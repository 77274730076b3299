import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.workbench.serving import Desk, Server

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Long enough for a busy machine, and for the first compilation of the valve's solver.
PATIENCE = 120_000


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "cases"
    path.mkdir()
    return path


@pytest.fixture
def server(folder):
    served = Server(folder)
    yield served
    served.stop()


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, server):
    """Opens the workbench in a fresh browser. No script may fail, and nothing may be asked of another address."""
    contexts = []
    faults = []

    def note_request(request):
        if not request.url.startswith((f"http://127.0.0.1:{server.port}/", "data:", "blob:")):
            faults.append(request.url)

    def visited(case=None, *, locale="en-GB", width=1400):
        context = browser.new_context(locale=locale, viewport={"width": width, "height": 850})
        contexts.append(context)
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda failure: faults.append(failure.error))
        context.on("request", note_request)
        return Desk.opened(context, server, case)

    yield visited
    for context in contexts:
        context.close()
    assert faults == []
