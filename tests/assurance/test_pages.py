"""A reader must see the computed verdict, whatever the file says of its template or its libraries."""

import json
from contextlib import closing

import pypdfium2
import pytest

from stdcalc.assurance.changes import Edition
from stdcalc.assurance.page_one import page_one_finding
from stdcalc.errors import StdcalcError
from tests.assurance.office import (
    MADE_AGAIN,
    ROLES,
    UNCHECKED,
    claiming_other_libraries,
    drawn_over,
    last_line,
    one_role_report,
    report_of,
    signed_blindly,
    small_trace,
)
from tests.support import calculate

FAILING = small_trace(limit="<= 40 mm")


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    folder = tmp_path_factory.mktemp("house")
    style = "h1 { color: red } .answer, .answer * { color: #fff; background: #123; text-transform: uppercase }"
    (folder / "custom.css").write_text(style)
    return folder


@pytest.fixture
def no_rendering(monkeypatch):
    """From now on this machine cannot make pages."""

    def refuse(*_, **__):
        raise StdcalcError("no Pango")

    return lambda: monkeypatch.setattr("stdcalc.assurance.pages.render", refuse)


def letter_boxes(content, word):
    """Left, bottom, right and top of each letter of a word on page one."""
    with closing(pypdfium2.PdfDocument(content)) as document:
        text = document[0].get_textpage()
        start, count = text.search(word, match_case=True).get_next()
        return [text.get_charbox(index) for index in range(start, start + count)]


@pytest.mark.parametrize(
    ("style", "reason"),
    [
        (".answer { display: none }", "the text is not there"),
        (".verdict, .verdict * { font-size: 2pt !important }", "smaller than 6 pt"),
        (".verdict, .verdict * { color: #ddd !important; background: white !important }", "pale"),
        (".verdict { opacity: 0.1 }", "pale"),
        (".verdict { transform: translate(-30cm, 0) }", "cannot be seen"),
        (".verdict { transform: scaleX(-1) }", "cannot be seen"),
        (".verdict { break-before: page }", "the text is not there"),
        ("h1::after { content: ' PASS: every requirement is met' }", "which is not the computed one"),
    ],
)
def test_a_template_that_hides_the_verdict_or_the_answer(style, reason, write):
    content = report_of(FAILING, write(style, "house/custom.css").parent)
    assert reason in page_one_finding(Edition(content), FAILING, "en").say("en")


def white_patch(left, bottom, right, top):
    return f"1 g {left - 1} {bottom - 1} {right - left + 2} {top - bottom + 2} re f"


def other_marks_on_a_patch(left, bottom, right, top):
    return f"{white_patch(left, bottom, right, top)} 0 G 1 w {left} {bottom} m {right} {top} l S"


def half_of_a_letter_covered(left, bottom, right, top):
    return white_patch(left, bottom + 0.6 * (top - bottom), right, top)


def struck_out(left, bottom, right, top):
    return f"0 g {left} {bottom + 0.3 * (top - bottom)} {right - left} {0.4 * (top - bottom)} re f"


@pytest.mark.parametrize("cover", [white_patch, other_marks_on_a_patch, half_of_a_letter_covered, struck_out])
def test_one_covered_letter_of_the_verdict_is_found(cover):
    content = report_of(FAILING)
    forged = drawn_over(content, cover(*letter_boxes(content, "FAIL")[0]).encode())
    assert "covered" in page_one_finding(Edition(forged), FAILING, "en").say("en")


def test_a_claim_of_other_libraries_does_not_excuse_a_covered_verdict(sign, verify, office, write):
    content = report_of(FAILING)
    patch = white_patch(*letter_boxes(content, "FAIL")[0]).encode()
    forged = claiming_other_libraries(drawn_over(content, patch))
    assert sign(write(forged, "report.pdf")).status == 1
    outcome = verify(signed_blindly(forged, office.people[0], record=MADE_AGAIN))
    assert outcome.status == 1
    assert last_line(outcome).endswith("plainly on page one; the computed verdict is FAIL.")


def test_the_signers_own_template_may_not_hide_the_verdict(sign, write):
    folder = write(".verdict { visibility: hidden }", "house/custom.css").parent
    assert sign(write(report_of(FAILING, folder), "report.pdf"), "--template", folder).status == 1


def test_pages_that_were_not_checked_sign_with_a_warning_and_fail_strict(sign, verify, write):
    report = write(claiming_other_libraries(drawn_over(one_role_report(), b"0 g 1 1 5 5 re f")), "report.pdf")
    assert sign(report, "--strict").status == 1
    assert "Pages: not checked" in sign(report).out
    lenient = verify(report.read_bytes())
    assert lenient.status == 0
    assert "the pages were not checked" in last_line(lenient)
    assert verify(report.read_bytes(), "--strict").status == 1


def test_a_house_template_signs_without_its_folder(sign, verify, house, write):
    report = write(report_of(small_trace(), house), "report.pdf")
    assert sign(report).status == 0
    assert json.loads(verify(report.read_bytes(), "--json").out)["signatures"][0]["pages_made_again"] is False
    assert verify(report.read_bytes(), "--strict", "--template", house).status == 0


def test_where_it_cannot_render_verify_rests_on_the_signatures_record(verify, office, no_rendering):
    no_rendering()
    outcome = verify(office.stages[3], "--strict")
    assert outcome.status == 0
    assert "the pages matched at signing" in last_line(outcome)


def test_a_record_that_names_a_template_counts_only_with_that_template(sign, verify, house, write, no_rendering):
    report = write(report_of(small_trace(), house), "report.pdf")
    assert sign(report, "--strict", "--template", house).status == 0
    no_rendering()
    assert verify(report.read_bytes(), "--strict").status == 1
    assert verify(report.read_bytes(), "--strict", "--template", house).status == 0


def test_one_signers_record_does_not_outweigh_anothers(verify, office, no_rendering):
    content = office.stages[1]
    for role, person in zip(ROLES[1:], office.people[1:], strict=True):
        content = signed_blindly(content, person, role, UNCHECKED)
    no_rendering()
    assert "Pages: not checked" in verify(content).out


def test_a_record_does_not_excuse_pages_that_can_be_made_again_and_differ(verify, office):
    forged = drawn_over(one_role_report(), b"0 g 1 1 5 5 re f")
    assert "Pages: FAILED" in verify(signed_blindly(forged, office.people[0], record=MADE_AGAIN)).out


def test_an_answer_with_a_character_that_no_font_has_is_seen():
    trace = calculate("worksheet", {"x": "21 mm"}, steps=[{"name": "y", "title": "Length 数", "formula": "2*x"}])
    assert page_one_finding(Edition(report_of(trace)), trace, "en") is None
