import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.workbench.serving import TUBE, Desk, Server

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


@pytest.fixture
def tube(folder):
    path = folder / "tube.yaml"
    path.write_text(TUBE)
    return path


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        context = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_context()
        context.set_default_timeout(PATIENCE)
        yield context


@pytest.fixture
def visit(browser, server):
    """Opens the workbench. No script may fail, and nothing may be asked of another address.

    The tests share a tab, since a new one is slow to start. Each has its own port, and so its own storage.
    """
    faults = []

    def note_error(failure):
        faults.append(failure.error)

    def note_request(request):
        if not request.url.startswith((f"http://127.0.0.1:{server.port}/", "data:", "blob:")):
            faults.append(request.url)

    def visited(case=None, *, locale="en-GB", width=1400):
        page = browser.pages[0] if browser.pages else browser.new_page()
        page.set_extra_http_headers({"Accept-Language": locale})
        page.set_viewport_size({"width": width, "height": 850})
        return Desk.opened(page, server, case)

    browser.on("weberror", note_error)
    browser.on("request", note_request)
    yield visited
    for page in browser.pages[1:]:
        page.close()
    browser.pages[0].goto("about:blank")
    browser.remove_listener("weberror", note_error)
    browser.remove_listener("request", note_request)
    assert faults == []
