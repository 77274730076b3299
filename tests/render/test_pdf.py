import io
import json
import re

import pypdf
import pytest
import weasyprint
from PIL import Image

import stdcalc
from tests.support import PAPER_CASE, calculate, pdf_pages, run_process, shipped_trace

MARKUP = "<b>{{ 7*7 }}</b> $x$ &amp; </style><img src=file:///no/such>"


def test_page_one_lets_an_approver_decide(paper_report):
    first, *rest = pdf_pages(paper_report)
    assert all(
        text in first for text in ("Valve PV-12", "9377 cycles", "≥ 1000 cycles", "+1.8 %", "PASS", "thin", "Approved")
    )
    assert all(text in " ".join(rest) for text in ("9378 cycles 9383 cycles", "8575", "were not available"))


def test_every_page_is_identified(paper_report):
    pages, digest = pdf_pages(paper_report), shipped_trace("valve-residual-life").digest[:12]
    for number, page in enumerate(pages, 1):
        assert all(text in page for text in ("RL-0042", "rev. A", digest, f"Page {number} of {len(pages)}"))


def test_it_has_the_structure_of_pdf_a_3b(paper_report):
    reader = pypdf.PdfReader(paper_report)
    root = reader.root_object
    assert re.search(rb'part(="|>)3.*conformance(="|>)B', root["/Metadata"].get_data(), re.DOTALL)
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert {item.get_object()["/AFRelationship"] for item in root["/AF"]} == {"/Source", "/Data", "/Supplement"}
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
    assert reader.attachments["case.yaml"] == [PAPER_CASE.read_bytes()]
    assert json.loads(reader.attachments["trace.json"][0])["procedure"] == "residual-life"


def test_the_same_case_gives_the_same_bytes_in_another_process_and_folder(paper_report, write, tmp_path):
    write("lines.linewidth: 9\n", "matplotlibrc")
    assert run_process("report", write(PAPER_CASE.read_bytes(), "копія.yaml"), cwd=tmp_path).returncode == 0
    assert (tmp_path / "копія.pdf").read_bytes() == paper_report.read_bytes()


def test_a_stored_trace_renders_without_being_recomputed(paper_report, write, tmp_path, monkeypatch):
    stored = write(shipped_trace("valve-residual-life").to_json(), "t.json")
    monkeypatch.setattr("stdcalc.api.run_case", None)
    stdcalc.write_report(stdcalc.read_trace(stored), tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == paper_report.read_bytes()


def test_ukrainian_leaves_no_english_sentence(tmp_path):
    stdcalc.write_report(shipped_trace("valve-residual-life-uk"), tmp_path / "uk.pdf")
    text = " ".join(pdf_pages(tmp_path / "uk.pdf"))
    assert all(word in text for word in ("Розробив", "Н. контр.", "Затвердив", "0,27740", "9377 циклів", "02.03.2026"))
    assert not re.search(r"\b(the|of|and|cycles)\b", text)


def test_long_and_hostile_text_stays_text_and_inside_the_margins(tmp_path, monkeypatch):
    documents, render = [], weasyprint.HTML.render
    monkeypatch.setattr(
        weasyprint.HTML, "render", lambda *args, **options: documents.append(render(*args, **options)) or documents[-1]
    )
    long = "W" * 150
    formula = "sqrt(" + " + ".join(["x*x/(x + [1 mm])^2"] * 14) + ")/(" + "*".join(["(1 + x/[3 mm])"] * 9) + ")"
    trace = calculate(
        "worksheet",
        {"x": {"nominal": "1.2345 mm", "source": long, "scatter": "normal", "sd": "1 %"}},
        steps=[{"name": "y", "formula": formula, "title": MARKUP, "source": long}],
        title=MARKUP,
        document={"number": long, "object": long, "signoff": [{"role": "checked", "name": long}]},
        simulation={"trials": 100},
    )
    stdcalc.write_report(trace, tmp_path / "r.pdf")
    assert "".join(MARKUP.split()) in "".join(pdf_pages(tmp_path / "r.pdf")[0].split())
    for page in documents[0].pages:
        edge = page._page_box.content_box_x() + page._page_box.width + 1
        drawn = [box for box in page._page_box.descendants() if type(box).__name__ in ("TextBox", "InlineReplacedBox")]
        assert max(box.position_x + box.width for box in drawn) <= edge


def test_a_logo_is_shown_and_can_fetch_nothing(write, tmp_path):
    Image.new("RGB", (7, 7), "red").save(stream := io.BytesIO(), "png")
    picture = write(stream.getvalue(), "logo.png")
    svg = write(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{picture.as_uri()}"/></svg>',
        "logo.svg",
    )

    def report(logo):
        trace = calculate("worksheet", {"x": 1}, steps=[{"name": "y", "formula": "x"}], document={"logo": logo})
        stdcalc.write_report(trace, tmp_path / "r.pdf")

    report(picture)
    assert pypdf.PdfReader(tmp_path / "r.pdf").pages[0].images[0].image.size == (7, 7)
    with pytest.raises(stdcalc.StdcalcError, match="fetches no outside file"):
        report(svg)


@pytest.mark.parametrize(
    ("template", "cause"),
    [
        ("{{ trace.__class__.__mro__ }}", "unsafe"),
        ("{% block %}", "line 1"),
        ("{{ nothing }}", "undefined"),
        ("<p>no table", "signature-1"),
    ],
)
def test_a_failing_template_leaves_the_earlier_report_whole(template, cause, paper_report, write):
    before = paper_report.read_bytes()
    with pytest.raises(stdcalc.StdcalcError, match=cause):
        stdcalc.write_report(
            shipped_trace("valve-residual-life"), paper_report, template=write(template, "house/report.html").parent
        )
    assert paper_report.read_bytes() == before
