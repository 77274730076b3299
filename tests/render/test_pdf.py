import json
import re
import unicodedata
from dataclasses import replace

import pytest

import stdcalc
from tests.document.traces import ADVICE, BOUND_SENTENCE, REASON, with_bound, with_failed_check, worksheet
from tests.render.pages import letters, missing_from, pdf_of, reader, shipped_pdf, small_pdf, small_trace, texts
from tests.support import PAPER_CASE, shipped_trace

MARKUP = "<b>{{ 7*7 }}</b> $x$ &amp; </style><img src=file:///no/such>"
PLAIN = "valve-residual-life"


def test_page_one_lets_an_approver_decide():
    page = texts(shipped_pdf(PLAIN))[0]
    assert missing_from(page, "Valve PV-12", "9377 cycles", "≥ 1000 cycles", "+1.8 %", "PASS", "thin", "Approved") == []


def test_the_later_pages_compare_our_values_with_the_published_ones():
    text = " ".join(texts(shipped_pdf(PLAIN))[1:])
    assert missing_from(text, "9378 cycles 9383 cycles", "8575") == []


def test_a_report_says_that_the_standards_were_not_available():
    assert "were not available" in " ".join(texts(shipped_pdf(PLAIN)))


def test_every_page_is_identified():
    pages = texts(shipped_pdf(PLAIN))
    digest = shipped_trace(PLAIN).digest[:12]
    for number, page in enumerate(pages, 1):
        assert missing_from(page, "RL-0042", "rev. A", digest, f"Page {number} of {len(pages)}") == []


def test_it_has_the_structure_of_pdf_a_3b():
    root = reader(shipped_pdf(PLAIN)).root_object
    assert re.search(rb'part(="|>)3.*conformance(="|>)B', root["/Metadata"].get_data(), re.DOTALL)
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert {item.get_object()["/AFRelationship"] for item in root["/AF"]} == {"/Source", "/Data", "/Supplement"}


def test_every_font_is_embedded():
    for font in reader(shipped_pdf(PLAIN)).pages[0]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]


def test_the_case_and_the_trace_are_attached():
    attachments = reader(shipped_pdf(PLAIN)).attachments
    assert attachments["case.yaml"] == [PAPER_CASE.read_bytes()]
    assert json.loads(attachments["trace.json"][0])["procedure"] == "residual-life"


def test_a_stored_trace_renders_without_being_recomputed(write, tmp_path, monkeypatch):
    stored = write(shipped_trace(PLAIN).to_json(), "t.json")
    monkeypatch.setattr("stdcalc.api.run_case", None)
    stdcalc.write_report(stdcalc.read_trace(stored), tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == shipped_pdf(PLAIN)


def test_a_ukrainian_report_has_ukrainian_roles_numbers_and_dates():
    text = " ".join(texts(shipped_pdf("valve-residual-life-uk")))
    assert missing_from(text, "Розробив", "Н. контр.", "Затвердив", "0,27740", "9377 циклів", "02.03.2026") == []


def test_a_ukrainian_report_leaves_no_english_sentence():
    assert not re.search(r"\b(the|of|and|cycles)\b", " ".join(texts(shipped_pdf("valve-residual-life-uk"))))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: with_bound(worksheet()), ["PASS ON THE ESTIMATE", BOUND_SENTENCE]),
        (lambda: with_failed_check(worksheet()), ["NOT SHOWN", ADVICE]),
        (lambda: with_failed_check(worksheet(), waived=True), ["PASS WITH A WAIVER", REASON]),
    ],
)
def test_what_qualifies_the_verdict_stands_above_the_signatures(make, words):
    above_signatures = texts(pdf_of(make()))[0].partition("Sign-off")[0]
    assert missing_from(above_signatures, *words) == []


def test_a_formula_can_be_found_and_copied_as_one_line_of_text():
    assert "P_low = ((1 − q)/2)^(1/N)" in texts(shipped_pdf(PLAIN))[1]


def test_a_figure_has_a_text_alternative():
    drawing = b"".join(page.get_contents().get_data() for page in reader(shipped_pdf(PLAIN)).pages)
    alternatives = [bytes.fromhex(text.decode()).decode("utf-16") for text in re.findall(rb"/Alt <(\w+)>", drawing)]
    assert len(alternatives) == len(shipped_trace(PLAIN).figures)
    assert "Across: Age, cycles" in alternatives[-1]


def test_a_short_report_has_bookmarks_and_no_contents():
    content = small_pdf()
    assert {"Inputs", "Calculation", "Provenance"} <= {mark.get("/Title") for mark in reader(content).outline[1]}
    assert "Contents" not in " ".join(texts(content))


def test_a_long_report_has_contents_though_it_was_estimated_short(monkeypatch, write):
    monkeypatch.setattr("stdcalc.document.report.Report.looks_long", False)
    pages = texts(pdf_of(small_trace(), write("h2 { break-before: page }", "house/custom.css").parent))
    assert len(pages) > 6
    assert "Contents" in " ".join(pages)


def test_a_short_report_has_no_contents_though_it_was_estimated_long(monkeypatch):
    monkeypatch.setattr("stdcalc.document.report.Report.looks_long", True)
    assert "Contents" not in " ".join(texts(pdf_of(small_trace())))


def test_the_contents_give_the_true_pages():
    pages = texts(shipped_pdf("valve-framed-uk"))
    for heading in ("4 Розрахунок", "5 Висновок", "Аркуш реєстрації змін"):
        number = int(re.search(rf"{heading} ?\.+ ?(\d+)", pages[1])[1])
        assert number > 2
        assert heading in pages[number - 1]


@pytest.mark.parametrize(("layout", "right"), [("plain", 195), ("eskd", 204.8)])
def test_long_and_hostile_text_stays_text_and_inside_the_margins(layout, right):
    long = "W" * 150
    formula = "sqrt(" + " + ".join(["x*x/(x + [1 mm])^2"] * 14) + ")/(" + "*".join(["(1 + x/[3 mm])"] * 9) + ")"
    trace = small_trace(
        inputs={"x": {"value": "1.2345 mm", "source": long}, "most": {"value": 9, "title": "Greatest value " * 20}},
        steps=[{"name": "y", "formula": formula, "title": MARKUP, "source": long}],
        require={"y": "<= most"},
        title=MARKUP,
        document={"layout": layout, "object": long, "number": long, "purpose": f"(*{long}*)"},
    )
    content = pdf_of(trace)
    assert "".join(MARKUP.split()) in "".join(texts(content)[0].split())
    assert max(letter[2] for page in letters(content) for letter in page) <= right


def test_a_part_of_a_formula_that_cannot_be_cut_or_shrunk_is_refused_by_its_step():
    trace = small_trace()
    wide = replace(trace.inputs[0], symbol="W" * 200)
    with pytest.raises(stdcalc.StdcalcError, match="the step 'y' has a part that is too wide"):
        pdf_of(replace(trace, inputs=(wide,)))


def test_a_crowded_page_one_is_set_smaller_so_that_it_holds_the_verdict():
    long = "Wording " * 250
    trace = small_trace(title=long, document={"object": long, "organisation": "Works " * 99}, require={"y": "< 1 m"})
    assert "PASS: every requirement is met" in texts(pdf_of(trace))[0]


def test_a_verdict_that_cannot_stand_on_page_one_is_refused():
    long = "WWWWWWW " * 250
    with pytest.raises(stdcalc.StdcalcError, match=r"shorten title, document\.object"):
        pdf_of(small_trace(title=long, document={"object": long, "organisation": long}))


def test_an_attachment_keeps_a_name_in_any_script(write):
    names = ["ескіз.svg", "数据.svg", "चित्र.svg", unicodedata.normalize("NFD", "їжак-й.svg")]
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="9"/>'
    sketches = [write(svg.format(width), name) for width, name in enumerate(names, 1)]
    trace = small_trace(document={"sketch": [str(sketch) for sketch in sketches]})
    stored = stdcalc.read_trace(write(pdf_of(trace), "r.pdf"))
    for name, sketch in zip(names, sketches, strict=True):
        assert stored.contents[unicodedata.normalize("NFC", name)] == sketch.read_bytes()


def test_attachments_are_listed_once_each_and_in_the_order_that_a_viewer_searches():
    root = reader(shipped_pdf("valve-framed-uk")).root_object
    names = root["/Names"]["/EmbeddedFiles"]["/Names"][::2]
    assert names == ["case.yaml", "rendering.json", "trace.json", "valve-framed-uk.svg"]
    assert len(root["/AF"]) == len(names)
