"""Whole pieces of work in Chromium. Set STDCALC_SCREENSHOTS to a folder to look at them."""

import json
import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from playwright.sync_api import expect

import stdcalc
from stdcalc.assurance import signing
from stdcalc.assurance.signatures.keys import KeyFile
from tests import pki
from tests.assurance.office import with_attachment_changed
from tests.support import pdf_pages
from tests.workbench.serving import TUBE

# Synthetic: the valves of the second batch last a third as long as those of the first.
FIRST_BATCH = (8200, 9100, 9900, 10400, 11000, 11700, 12300, 13100, 14000, 15200)
SECOND_BATCH = (2500, 2900, 3200, 3400, 3700, 3900, 4100, 4400, 4700, 5100)
REGISTER = "Зав. №\tПартія\tПоказ лічильника, год\tСтан\r\n" + "".join(
    f"{101 + number}\t{'А' if hours in FIRST_BATCH else 'Б'}\t{hours},5\t{'працює' if hours > 13000 else 'відмова'}\r\n"
    for number, hours in enumerate(FIRST_BATCH + SECOND_BATCH)
)
REASON = "Партію Б вилучено з експлуатації за актом № 7"


def look(desk, name):
    if folder := os.environ.get("STDCALC_SCREENSHOTS"):
        desk.page.wait_for_timeout(700)
        desk.page.screenshot(path=Path(folder) / f"{name}.png")


def test_from_a_pasted_register_to_a_framed_report(visit, folder, cli):
    desk = visit(locale="uk-UA")
    page = desk.page
    page.locator("[data-procedure=life-data]").click()
    desk.settle()

    desk.paste("inputs.records", REGISTER)
    expect(desk.row("inputs.records").locator(".problem")).to_contain_text("не розпізнано як «наробіток»")
    look(desk, "register-refused")
    page.get_by_label("Як читати стовпець Показ лічильника, год").select_option(label="наробіток")
    desk.settle()
    desk.press("Вилучити gamma_residual_life_lower")
    desk.settle()
    desk.row("require").locator(".footer select").select_option("mean_residual_life_lower")
    desk.row("require").get_by_role("button", name="+ Додати").click()
    expect(desk.field("require.mean_residual_life_lower")).to_be_focused()
    page.keyboard.type(">= 5000 год")
    expect(desk.verdict).to_contain_text("Не підтверджено")
    look(desk, "register-failed-check")

    desk.press("Розглянути…")
    expect(page.get_by_role("dialog")).to_contain_text("Партія")
    page.get_by_label("Обґрунтування").fill(REASON)
    look(desk, "register-waiving")
    desk.press("Прийняти відхилення")
    expect(desk.verdict).to_contain_text("З ПРИЙНЯТИМ ВІДХИЛЕННЯМ")

    desk.row("document").locator("> summary").click()
    desk.field("document.layout").select_option(label="рамка ЄСКД")
    desk.field("document.number").fill("АБВГ.494112.012 РР")
    report = desk.download("Завантажити PDF").path()
    look(desk, "register-done")

    first_page = pdf_pages(report)[0]
    assert "Розроб." in first_page
    assert "АБВГ.494112.012 РР" in first_page
    assert REASON in first_page
    on_the_command_line = json.loads(cli("run", folder / "life-data.yaml", "--json").out)
    assert stdcalc.read_trace(report).digest == on_the_command_line["digest"]


def test_a_spring_is_changed_and_a_long_simulation_stopped(visit, folder):
    desk = visit()
    page = desk.page
    page.locator(".card", has=page.locator("[data-procedure=response-time]")).locator("summary").click()
    page.locator("[data-example=pilot-valve-response]").click()
    # The example expects 53.823 ms, and a time is rounded up.
    expect(desk.result("opening_time")).to_have_text("53.83 ms")

    desk.fill("inputs.bodies.armature.preload", "55 N")
    changed = stdcalc.calculate(folder / "pilot-valve-response.yaml")
    expect(page.locator(".desk")).to_have_attribute("data-digest", changed.digest)
    expect(desk.verdict).to_contain_text("was 53.83 ms")
    expect(desk.report).to_contain_text(f"opens in {desk.result('opening_time').inner_text()}")
    assert changed["opening_time"].m_as("ms") > 54
    look(desk, "valve-changed")

    desk.row("inputs.bodies.armature.preload").get_by_label("Scatter and source").click()
    desk.field("inputs.bodies.armature.preload.scatter").select_option("normal")
    desk.row("simulation").locator("> summary").click()
    desk.field("simulation.trials").fill("100000000")
    desk.field("inputs.bodies.armature.preload.sd").fill("3 %")
    expect(desk.verdict).to_contain_text(re.compile(r"Calculating… \d+ %"))
    look(desk, "valve-running")
    desk.press("Stop")
    expect(desk.verdict).to_contain_text("Stopped")
    expect(page.get_by_role("button", name="Download PDF")).to_be_disabled()
    look(desk, "valve-stopped")

    # Only one calculation runs at a time, so a result shows that the long one has ended.
    desk.press("Calculate")
    expect(desk.verdict).to_contain_text("Calculating…")
    desk.fill("simulation.trials", "20")
    expect(desk.report).to_contain_text("Trials")
    expect(desk.result("opening_time")).to_be_visible()


@pytest.fixture
def signed(folder, tmp_path):
    """A signed report of the case in the folder, with the root and the revocation list of its signer's authority."""
    case = folder / "tube.yaml"
    case.write_text(TUBE + "document: {signoff: [{role: prepared, name: A. Author}]}\n")
    report = tmp_path / "tube.pdf"
    stdcalc.write_report(stdcalc.calculate(case), report)
    root = pki.identity("Test root")
    key = KeyFile(pki.identity("A. Author", root).save(tmp_path / "key.p12"), pki.PASSPHRASE)
    # Playwright's event loop runs in this thread, and signing starts one of its own.
    with ThreadPoolExecutor() as pool:
        pool.submit(signing.sign, report, "prepared", key, signing.Options()).result()
    return report.read_bytes(), root.save_certificate(tmp_path / "root.pem").read_bytes(), pki.revocation_list(root)


def test_a_signed_report_and_an_altered_one_are_dropped(visit, folder, signed):
    report, root, revocation_list = signed
    (folder / "tube.yaml").write_text((folder / "tube.yaml").read_text().replace("t: 2 mm", "t: 2.5 mm"))
    desk = visit()
    page = desk.page
    expect(page.locator(".cases")).to_be_visible()
    desk.drop("root.pem", root)
    expect(page.get_by_text("revocation lists: root.pem")).to_be_visible()
    desk.drop("root.crl", revocation_list)
    expect(page.get_by_text("root.pem, root.crl")).to_be_visible()
    desk.drop("tube.pdf", report)
    expect(desk.verdict).to_have_attribute("data-status", "verified")
    expect(page.locator(".findings")).to_contain_text("A. Author")
    expect(page.locator(".findings")).to_contain_text("Revocation: ok")

    page.get_by_label("Follow a value to its inputs").select_option("sigma")
    expect(page.locator(".follow")).to_contain_text("inputs.t = 2 mm")
    page.get_by_label("Compare with a case in the folder").select_option("tube.yaml")
    expect(page.locator(".compare tr", has_text="sigma").first).to_contain_text("100 MPa80 MPa")
    look(desk, "audit-signed")

    altered = with_attachment_changed(report, "case.yaml", b"p: 10 MPa", b"p: 19 MPa")
    desk.drop("altered.pdf", altered)
    expect(desk.verdict).to_have_attribute("data-status", "altered")
    expect(desk.verdict).to_have_attribute("data-tone", "fail")
    look(desk, "audit-altered")
