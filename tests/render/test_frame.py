"""The sizes are those of forms 2 and 2а, in millimetres from the top left corner of the sheet."""

import re
from dataclasses import replace
from itertools import accumulate

import pytest
from pypdf.generic import ContentStream

import stdcalc
from tests import pki
from tests.document.traces import with_failed_check, worksheet
from tests.render.pages import POINTS, letters, pdf_of, reader, shipped_pdf, small_trace, texts
from tests.support import shipped_trace

CASE = "valve-framed-uk"
ROLES = ("prepared", "checked", "standards-control", "approved")


def rectangles(page):
    """The left, top, width and height of each closed path of four corners, through the page's own matrices."""
    matrix = (1, 0, 0, 1, 0, 0)
    saved = []
    corners = []
    found = set()
    for operands, operator in ContentStream(page.get_contents(), page.pdf).operations:
        a, b, c, d, e, f = matrix
        if operator == b"q":
            saved.append(matrix)
        elif operator == b"Q":
            matrix = saved.pop()
        elif operator == b"cm":
            g, h, i, j, k, m = map(float, operands)
            matrix = (g * a + h * c, g * b + h * d, i * a + j * c, i * b + j * d, k * a + m * c + e, k * b + m * d + f)
        elif operator in (b"m", b"l"):
            x, y = map(float, operands)
            point = ((a * x + c * y + e) / POINTS, 297 - (b * x + d * y + f) / POINTS)
            corners = [point] if operator == b"m" else [*corners, point]
        elif operator == b"h" and len(corners) == 4:
            xs, ys = zip(*corners, strict=True)
            found.add(tuple(round(size, 1) for size in (min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))))
    return found


def row(left, top, widths, height=5):
    return {(edge, top, width, height) for edge, width in zip(accumulate(widths, initial=left), widths, strict=False)}


@pytest.fixture(scope="module")
def sheets():
    pages = reader(shipped_pdf(CASE)).pages
    return [rectangles(page) for page in (pages[0], pages[1], pages[-1])]


def test_the_sheet_is_a4():
    sizes = {tuple(round(edge / POINTS, 1) for edge in page.mediabox) for page in reader(shipped_pdf(CASE)).pages}
    assert sizes == {(0, 0, 210, 297)}


def test_each_sheet_has_the_frame_and_the_strip(sheets):
    wanted = {(20, 5, 185, 287)}
    for top, height in [(267, 25), (232, 35), (207, 25), (182, 25), (147, 35)]:
        wanted |= row(8, top, (5, 7), height)
    assert [wanted - sheet for sheet in sheets] == [set()] * 3


def test_the_first_sheet_has_form_2(sheets):
    wanted = {(85, 252, 120, 15), (85, 267, 70, 25), (155, 277, 50, 15)}
    for top in (252, 257, 262):
        wanted |= row(20, top, (7, 10, 23, 15, 10))
    for top in range(267, 292, 5):
        wanted |= row(20, top, (17, 23, 15, 10))
    wanted |= row(155, 267, (15, 15, 20)) | row(155, 272, (15, 15, 20))
    assert wanted - sheets[0] == set()


def test_later_sheets_have_form_2a(sheets):
    wanted = {(85, 277, 110, 15), (195, 277, 10, 7), (195, 284, 10, 8)}
    for top in (277, 282, 287):
        wanted |= row(20, top, (7, 10, 23, 15, 10))
    assert [wanted - sheet for sheet in sheets[1:]] == [set()] * 2
    assert (85, 252, 120, 15) not in sheets[1]


def test_no_letter_touches_the_frame_or_the_top_of_the_title_block():
    for number, page in enumerate(letters(shipped_pdf(CASE))):
        block_top = 277 if number else 252
        for left, top, right, bottom in page:
            assert top > 5.3 and bottom < 291.8 and right < 204.8
            assert right < 19.7 or (left > 20.3 and not top < block_top < bottom)


def test_the_signature_fields_are_cells_of_the_title_block():
    places = {}
    for field in (each.get_object() for each in reader(shipped_pdf(CASE)).pages[0]["/Annots"]):
        left, bottom, right, top = (edge / POINTS for edge in field["/Rect"])
        places[field["/T"]] = tuple(round(edge, 1) for edge in (left, 297 - top, right, 297 - bottom))
    assert places == {role: (60, top, 85, top + 5) for role, top in zip(ROLES, (267, 272, 282, 287), strict=True)}


def test_every_sheet_is_identified():
    pages = texts(shipped_pdf(CASE))
    digest = shipped_trace(CASE).digest[:12]
    for number, page in enumerate(pages, 1):
        assert f"АБВГ.494112.012 РР · ред. Б · контр. сума {digest}" in page
        assert f"Аркуш {number} з {len(pages)}" in page


def test_captions_numbers_and_legends_have_the_form_of_the_eskd():
    text = " ".join(texts(shipped_pdf(CASE)))
    assert "Таблиця 1 – Вихідні дані" in text
    assert "Рисунок 1 – Схема клапана" in text
    assert re.search(r"\(1\) .*\bде\b", text)


def test_a_table_is_headed_as_continued_on_each_later_sheet_and_only_there():
    inputs = {"x": 1} | {f"other{number}": number for number in range(45)}
    pages = texts(pdf_of(small_trace(inputs=inputs, language="uk", document={"layout": "eskd"})))
    with_rows = [page for page in pages if "завдання, рядок" in page]
    assert len(with_rows) > 1
    assert [page for page in pages if "Продовження таблиці 1" in page] == with_rows[1:]


def test_twelve_roles_each_get_a_field_of_their_own():
    signoff = [{"role": role} for role in (*ROLES, *(f"Agreed {number}" for number in range(8)))]
    pages = reader(pdf_of(small_trace(document={"layout": "eskd", "signoff": signoff}))).pages
    fields = [(page.page_number, *each.get_object()["/Rect"]) for page in pages for each in page.get("/Annots", [])]
    assert len(set(fields)) == 12


def test_a_long_title_is_set_smaller_and_stays_whole_in_its_cell():
    title = "Residual life of the high-pressure valve " * 6
    page = texts(pdf_of(small_trace(title=title, document={"layout": "eskd"})))[0]
    assert "".join(page.split()).count("".join(title.split())) == 2


def test_each_text_that_cannot_fit_the_title_block_is_refused_by_its_key():
    document = {"layout": "eskd", "signoff": [{"role": "checked", "name": "Name " * 30}]}
    with pytest.raises(stdcalc.StdcalcError) as refusal:
        pdf_of(small_trace(title="Title " * 300, document=document))
    assert [line.partition(":")[0] for line in str(refusal.value).splitlines()] == ["document.signoff.name", "title"]


def test_a_waiver_that_would_follow_the_signatures_is_refused():
    trace = with_failed_check(worksheet(document={"layout": "eskd"}), waived=True)
    checks = tuple(replace(trace.checks[0], reason=f"Reason {number}. " * 200) for number in range(6))
    with pytest.raises(stdcalc.StdcalcError, match="waivers do not fit on page one"):
        pdf_of(replace(trace, checks=checks))


def test_a_framed_report_is_signed_and_verifies(cli, write, tmp_path, monkeypatch):
    monkeypatch.setenv("STDCALC_KEY_PASSPHRASE", pki.PASSPHRASE)
    root = pki.identity("Test root", days=(-1000, 9000))
    key = pki.identity("Signer", root).save(tmp_path / "key.p12")
    report = write(pdf_of(small_trace(document={"layout": "eskd", "signoff": [{"role": "prepared"}]})), "r.pdf")
    assert cli("sign", report, "--role", "Розроб.", "--key", key, "--strict").status == 0
    assert cli("verify", report, "--strict", "--trust", root.save_certificate(tmp_path / "root.pem")).status == 0
