import shutil

import pytest
from playwright.sync_api import sync_playwright

import stdcalc
from tests.support import calculate, shipped_trace

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
DEAD_LINKS = """[...document.querySelectorAll('a[href^="#"]')]
    .map(link => link.hash).filter(hash => !document.querySelector(hash))"""


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def open_report(browser, tmp_path):
    def opened(trace, width=1100):
        stdcalc.write_report(trace, tmp_path / "report.html")
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        return page

    return opened


def test_a_symbol_leads_to_its_step_and_a_step_to_its_users(open_report):
    page = open_report(shipped_trace("valve-residual-life"))
    page.locator("math a[title='Correction factor for the bound']").click()
    assert page.locator(":target .name").inner_text() == "K1"
    page.locator(":target .used a").click()
    assert page.locator(":target .name").inner_text() == "scale"


def test_it_works_by_keyboard(open_report):
    page = open_report(shipped_trace("valve-residual-life"))
    page.locator(".step").nth(1).focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator(":target .name").inner_text() == "P_lower"


@pytest.mark.parametrize("name", ["valve-residual-life-uk", "pump-parametric-reliability", "direct-valve-response"])
def test_it_fits_a_narrow_screen_and_no_link_is_dead(name, open_report):
    page = open_report(shipped_trace(name), width=360)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate(DEAD_LINKS) == []


def test_the_users_text_stays_text(open_report):
    text = '"><script>document.title = 1</script><b id="made">'
    steps = [{"name": "y", "formula": "x", "title": text}, {"name": "z", "formula": "2*y"}]
    page = open_report(calculate("worksheet", {"x": 1}, title=text, steps=steps))
    assert page.title() == text
    assert page.locator("#made, script").count() == 0
