"""The Word file, as python-docx reads it back and as LibreOffice lays it out."""

import io
import shutil
import subprocess
import zipfile
from functools import cache

import docx
import pytest
from PIL import Image

import stdcalc
from stdcalc.report import render_for_word
from tests.render.pages import POINTS, reader, texts
from tests.support import calculate, shipped_trace

FRAMED = "valve-framed-uk"
PLAIN = "valve-residual-life"
TUBE = {"p": "16 MPa", "D": "42 mm", "wall": "3 mm"}


@cache
def shipped_file(name):
    trace = shipped_trace(name)
    return render_for_word(trace, trace.language)


def shipped_document(name):
    return docx.Document(io.BytesIO(shipped_file(name)))


def document_of(trace):
    return docx.Document(io.BytesIO(render_for_word(trace, trace.language)))


def body_of(trace):
    return document_of(trace).element.body


def text_of(element):
    return "".join(node.text for node in element.iter("{*}t"))


def worksheet(formula, **head):
    return calculate("worksheet", TUBE, steps=[{"name": "y", "formula": formula}], **head)


@pytest.fixture(scope="module")
def laid_out(tmp_path_factory):
    """The plain English and the framed Ukrainian report, as PDFs that LibreOffice has made of them."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("word")
    files = {name: folder / f"{name}.docx" for name in (PLAIN, FRAMED)}
    for name, file in files.items():
        file.write_bytes(shipped_file(name))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *files.values()]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return {name: file.with_suffix(".pdf").read_bytes() for name, file in files.items()}


@pytest.mark.parametrize(("name", "numbering"), [(PLAIN, "{} of {}"), (FRAMED, "{} з {}")])
def test_every_page_has_the_short_digest_and_its_number(name, numbering, laid_out):
    pages = texts(laid_out[name])
    for number, page in enumerate(pages, 1):
        assert shipped_trace(name).digest[:12] in page
        assert numbering.format(number, len(pages)) in page


@pytest.mark.parametrize("name", [PLAIN, FRAMED])
def test_libreoffice_reads_every_equation(name, laid_out):
    text = " ".join(texts(laid_out[name]))
    # It marks what it cannot read with an inverted question mark.
    assert "¿" not in text
    assert "9377" in text


def test_the_title_block_stands_at_the_foot_of_the_first_sheet(laid_out):
    heights = {}

    def note(text, matrix, text_matrix, *_):
        heights[text.strip()] = (matrix[5] + text_matrix[5]) / POINTS

    reader(laid_out[FRAMED]).pages[0].extract_text(visitor_text=note)
    # The block starts 5 mm above the edge, and its rows are 5 mm high.
    assert 5 < heights["Затв."] < 10
    assert 25 < heights["Розроб."] < 30


def test_the_contents_give_the_pages_of_the_sections(laid_out):
    pages = texts(laid_out[FRAMED])
    entry = pages[1].partition("Аркуш реєстрації змін")[2].lstrip(". ")
    assert entry.startswith(f"{len(pages)} ")


def test_a_formula_is_an_equation_that_word_can_edit():
    body = body_of(worksheet("sqrt(wall*D)/wall^2"))
    fraction = next(body.iter("{*}f"))
    numerator, denominator = fraction
    assert text_of(numerator.find("{*}rad")) == "wall·D"
    assert [text_of(part) for part in denominator.find("{*}sSup")] == ["wall", "2"]
    assert body.xpath(".//w:drawing") == []


def test_headings_and_captions_have_the_styles_of_word():
    paragraphs = shipped_document(PLAIN).paragraphs
    styles = {paragraph.text.partition(".")[0]: paragraph.style.name for paragraph in paragraphs}
    assert styles["Inputs"] == "Heading 1"
    assert styles["Figure 1"] == "Caption"


def test_the_head_of_a_table_repeats():
    heads = shipped_document(PLAIN).element.xpath(".//w:tr[w:trPr/w:tblHeader]")
    assert "QuantitySymbolValueOrigin" in map(text_of, heads)


def test_each_picture_has_a_text_alternative():
    descriptions = shipped_document(FRAMED).element.xpath(".//wp:inline/wp:docPr/@descr")
    assert len(descriptions) == 3
    assert all(descriptions)


def test_it_calls_itself_a_working_copy_of_its_digest():
    digest = shipped_trace(PLAIN).digest
    assert f"working copy of the report with the digest {digest}" in text_of(shipped_document(PLAIN).element)


def test_the_users_text_stays_text():
    title = '</w:t><w:fldSimple w:instr="PAGE"/> & {0}'
    body = body_of(worksheet("p", title=title, document={"layout": "eskd"}))
    assert title in text_of(body)
    assert body.xpath(".//w:fldSimple") == []


def test_a_waiver_is_printed():
    inputs = {"x": {"nominal": "1 mm", "scatter": "uniform", "tolerance": "0.5 mm"}}
    reason = "The parts are sorted before assembly."
    head = {"require": {"y": "<= 1 mm"}, "accept": {"scatter-misses": reason}, "simulation": {"trials": 1000}}
    trace = calculate("worksheet", inputs, steps=[{"name": "y", "formula": "x"}], **head)
    assert reason in text_of(body_of(trace)).partition("Sign-off")[0]


def test_a_large_photograph_is_scaled_to_the_page(write):
    photograph = io.BytesIO()
    Image.new("CMYK", (4000, 1000)).save(photograph, "jpeg")
    write(photograph.getvalue(), "photo.jpg")
    case = "procedure: worksheet\ninputs: {x: 1}\nsteps: [{name: y, formula: x}]\n"
    trace = stdcalc.calculate(write(case + "document: {sketch: {file: photo.jpg, caption: Test rig}}"))
    (picture,) = document_of(trace).inline_shapes
    assert picture.width.mm == pytest.approx(210 - 22 - 16)


def test_no_part_of_the_file_carries_the_clocks_time():
    with zipfile.ZipFile(io.BytesIO(shipped_file(PLAIN))) as archive:
        assert {part.date_time[0] for part in archive.infolist()} == {1980}
        assert b"2026-03-02T00:00:00Z</dcterms:modified>" in archive.read("docProps/core.xml")


def test_a_text_too_long_for_the_title_block_is_refused_by_name():
    with pytest.raises(stdcalc.StdcalcError, match=r"title: .* does not fit its cell"):
        document_of(worksheet("p", title="A long title " * 100, document={"layout": "eskd"}))


def test_a_template_is_refused(tmp_path):
    with pytest.raises(stdcalc.StdcalcError, match="a template shapes PDF and HTML only"):
        stdcalc.write_report(shipped_trace(PLAIN), tmp_path / "report.docx", template=tmp_path)
