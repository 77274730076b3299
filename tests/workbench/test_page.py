"""In Chromium: no work is lost, text stays text, and the page works by keyboard and in a narrow window."""

import pytest
from playwright.sync_api import expect

from tests.workbench.serving import TUBE, Desk

MARKUP = "<img src=x class=planted>"


def test_a_bad_value_is_explained_at_its_field_and_outlives_a_reload(visit, tube):
    desk = visit("tube.yaml")
    desk.fill("inputs.t", "2 mmm")
    expect(desk.row("inputs.t").locator("> .problems")).to_contain_text("mmm")
    expect(desk.verdict).not_to_contain_text("PASS")
    expect(desk.page.get_by_text("This report is from before your last change")).to_be_visible()
    desk.page.reload()
    expect(desk.field("inputs.t")).to_have_value("2 mmm")
    desk.press("Undo (Ctrl+Z)")
    expect(desk.verdict).to_contain_text("PASS")
    assert tube.read_text() == TUBE


def test_the_text_and_the_form_edit_the_same_case(visit, tube):
    desk = visit("tube.yaml")
    desk.fill("inputs.p", "12 MPa")
    desk.press("Text")
    text = desk.page.get_by_role("textbox", name="Text")
    expect(text).to_have_value(TUBE.replace("10 MPa", "12 MPa"))
    text.fill(TUBE.replace("t: 2 mm", "t: [2 mm"))
    expect(desk.verdict).to_contain_text("Line")
    text.fill(TUBE.replace("t: 2 mm", "t: 4 mm"))
    expect(desk.result("sigma")).to_have_text("50 MPa")
    desk.press("Form")
    expect(desk.field("inputs.t")).to_have_value("4 mm")


@pytest.mark.parametrize("tab_is_closed", [False, True])
def test_edits_made_while_the_server_is_stopped_are_saved_by_the_next(visit, server, tube, tab_is_closed):
    desk = visit("tube.yaml")
    context = desk.page.context
    server.stop()
    desk.field("inputs.p").fill("12 MPa")
    expect(desk.page.locator(".unsaved")).to_contain_text("The workbench has stopped")
    desk.field("inputs.t").fill("4 mm")
    expect(desk.verdict).not_to_contain_text("PASS")
    if tab_is_closed:
        desk.page.close()
    server.start()
    newer = Desk.opened(context.new_page(), server, "tube.yaml" if tab_is_closed else None)
    expect((newer if tab_is_closed else desk).result("sigma")).to_have_text("60 MPa")
    assert tube.read_text() == TUBE.replace("10 MPa", "12 MPa").replace("2 mm", "4 mm")


def test_a_second_tab_overwrites_nothing_and_loses_nothing(visit, server, folder, tube):
    first = visit("tube.yaml")
    second = Desk.opened(first.page.context.new_page(), server, "tube.yaml")
    first.fill("inputs.p", "12 MPa")
    second.fill("inputs.t", "4 mm")
    expect(second.page.locator(".unsaved")).to_contain_text("was not overwritten")
    second.page.reload()
    expect(second.field("inputs.t")).to_have_value("4 mm")
    second.press("Save mine as a copy")
    second.press("Save")
    expect(second.page.locator("#tools .name")).to_have_text("tube copy.yaml")
    assert tube.read_text() == TUBE.replace("10 MPa", "12 MPa")
    assert (folder / "tube copy.yaml").read_text() == TUBE.replace("2 mm", "4 mm")


def test_a_tab_takes_up_what_was_saved_elsewhere_when_the_user_comes_back(visit, tube):
    desk = visit("tube.yaml")
    tube.write_text(TUBE.replace("10 MPa", "14 MPa"))
    desk.page.evaluate("dispatchEvent(new Event('focus'))")
    expect(desk.field("inputs.p")).to_have_value("14 MPa")
    expect(desk.verdict).to_contain_text("FAIL")


def test_text_from_a_case_and_its_table_never_becomes_markup(visit, folder):
    name = "<img class=planted>.yaml"
    (folder / name).write_text(
        f"procedure: life-data\ntitle: {MARKUP}\ndocument: {{purpose: {MARKUP}}}\ninputs:\n  law: weibull\n"
        f"  records: |\n    time [h],{MARKUP}\n    5,{MARKUP}\n    7,a\n    9,b\n"
    )
    desk = visit()
    desk.page.get_by_role("link", name=MARKUP).click()
    expect(desk.report.locator("h1")).to_have_text(MARKUP)
    expect(desk.page.locator(".column").last).to_contain_text(MARKUP + MARKUP)
    desk.fill("inputs.gamma", MARKUP)
    expect(desk.verdict).to_contain_text(MARKUP)
    assert [frame.locator(".planted").count() for frame in desk.page.frames] == [0, 0]


def test_a_dropped_table_is_kept_beside_the_case_and_given_its_unit(visit, folder):
    (folder / "case.yaml").write_text("procedure: life-data\ninputs: {law: weibull}\n")
    desk = visit("case.yaml")
    desk.drop("log.csv", b"time,status\n5,failed\n7,failed\n9,failed\n", "[data-field='inputs.records']")
    desk.page.get_by_label("Unit of the column time").fill("h")
    desk.page.keyboard.press("Enter")
    expect(desk.report).to_contain_text("log.csv")
    assert (folder / "log.csv").exists()


def test_cells_pasted_into_a_value_are_never_joined_into_one_number(visit, tube):
    desk = visit("tube.yaml")
    desk.field("inputs.t").select_text()
    desk.paste("inputs.t", "1\r\n500\r\n")
    expect(desk.field("inputs.t")).to_have_value("1; 500")


def test_a_key_file_is_not_even_sent(visit):
    desk = visit()
    expect(desk.page.locator(".cards")).to_be_visible()
    sent = []
    desk.page.on("request", lambda request: sent.append(request.url))
    desk.drop("key.p12", b"secret")
    expect(desk.page.locator("#toast")).to_contain_text("never takes a private key")
    desk.drop("key.pem", b"-----BEGIN EC PRIVATE KEY-----")
    expect(desk.page.locator("#toast")).to_contain_text("was not sent")
    assert sent == []


def test_a_worksheet_grows_by_keyboard_alone(visit, tube):
    desk = visit("tube.yaml")
    keyboard = desk.page.keyboard
    desk.row("inputs").get_by_placeholder("new name").focus()
    keyboard.type("limit\n")
    expect(desk.field("inputs.limit")).to_be_focused()
    keyboard.type("249 MPa")
    keyboard.press("ArrowUp")
    desk.row("steps").get_by_role("button", name="+ Formula").press("Enter")
    expect(desk.field("steps.2.name")).to_be_focused()
    keyboard.type("reserve")
    keyboard.press("Tab")
    keyboard.type("limit/sigma")
    expect(desk.row("steps.2").locator(".outcome")).to_have_text("= 2.5")


def test_a_narrow_window_keeps_the_verdict_in_view(visit, tube):
    desk = visit("tube.yaml", width=380, locale="uk-UA")
    for tab in ("Форма", "Текст", "Звіт"):
        desk.press(tab)
        expect(desk.verdict).to_be_in_viewport(ratio=1)
        assert desk.page.evaluate("document.documentElement.scrollWidth") == 380
    expect(desk.report.locator("h1")).to_be_visible()
    desk.press("English")
    expect(desk.verdict).to_contain_text("PASS")
