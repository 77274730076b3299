import pytest

import stdcalc
from tests.support import calculate, refusal, written

CASE = """\
procedure: residual-life
title: Клапан
inputs:
  operating_time: 30000 cycles
  confidence: 0.95
  cv: 0.5
  cv_upper: 0.7
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("30000 cycles", "30000", "4:19: inputs.operating_time: found '30000', which has no unit; needed is cycles"),
        ("30000 cycles", "3 MPa", "found '3 MPa', a pressure"),
        (
            "0.7\n",
            "0.7\n  age: 100 h\n",
            "8:8: inputs.age: found '100 h', a time, but operating_time is a number of cycles",
        ),
        ("0.95", "95", "did you mean 95 %?"),
        ("cv: 0.5", "cv: 0", "inputs.cv: found '0'; needed is a plain number, above 0"),
        ("0.7\n", "0.4\n", "at least cv"),
        ("0.7\n", "0.7\n  units_observed: 1.5\n", "whole number"),
        ("confidence", "confidense", "5:3: inputs.confidense: unknown key 'confidense'; did you mean 'confidence'?"),
        ("0.7\n", "0.7\n  cv: 0.6\n", "repeated from line 6"),
        ("  cv: 0.5\n", "", "inputs.cv: is missing"),
        ("cv: 0.5", "cv:", "found nothing"),
        ("cv: 0.5", "cv: {value: 0,5}", "decimal comma"),
        ("cv: 0.5", "cv: {value: 0.5, source: wear, fatigue}", "in quotes"),
        ("cv: 0.5", "cv: {nominal: 0.5, scatter: normal, sd: 0.1}", "cannot scatter"),
        ("cv: 0.5", "cv: !!python/object/apply:os.getcwd []", "YAML tag"),
        ("  cv: 0.5", "\tcv: 0.5", "6:1: found a tab"),
        ("cv: 0.5", "cv:0.5", "space after the colon"),
        ("residual-life", "residual_live", "did you mean 'residual-life'?"),
        ("title", "format: 2\ntitle", "reads format 1"),
        ("0.7\n", "0.7\nrequire:\n  scale: >= 5 cycles\n", "put the comparison in quotes"),
        ("0.7\n", "0.7\nrequire: {scael: '> 5 cycles'}\n", "did you mean 'scale'?"),
        ("0.7\n", "0.7\nrequire: {scale: '> 5'}\n", "has no unit"),
        ("0.7\n", "0.7\nrequire: {survival: '> 95'}\n", "0.95 or 95 %"),
        ("0.7\n", "0.7\nsimulation: {trials: 10}\n", "nothing in this case is simulated"),
        ("0.7\n", "0.7\n---\nprocedure: x\n", "second document"),
        ("0.7\n", "0.7\ndocument: {date: 01/02/2026}\n", "2026-02-01 or 2026-01-02"),
        ("0.7\n", "0.7\ndocument: {logo: case.yaml}\n", "not an image"),
        ("0.7\n", "0.7\ndocument: {signoff: [{role: checked}, {role: Перевірив}]}\n", "repeated"),
        ("cv: 0.5", "cv: 0.5 ± 0.1", "cannot scatter"),
        ("cv: 0.5", "cv: [2, 3] mm", "give each item its unit"),
        (CASE, "", "the file is empty"),
        (CASE, "- 1", "a case has"),
    ],
)
def test_bad_input_is_refused_with_place_cause_and_advice(old, new, message, write):
    assert message in refusal(write(CASE.replace(old, new)))


def test_all_errors_of_a_file_come_at_once_in_order(write):
    lines = refusal(write(CASE.replace(" cycles", "").replace("0.95", "95").replace("title", "titel"))).splitlines()
    assert [line.split(":")[1] for line in lines] == ["2", "4", "5"]


@pytest.mark.parametrize(
    "content",
    [
        CASE.encode("utf-8-sig"), CASE.encode("utf-16"), CASE.encode("utf-16-be"), CASE.encode("cp1251"),
        CASE.replace("\n", "\r\n"), CASE.replace("\n", "\r"), CASE.replace(" ", "\u00a0"), CASE.replace("0.", "0,"),
        CASE.replace("30000 cycles", "«30 000 Cycles»"), CASE.replace("residual-life", "Residual-Life"),
    ],
)  # fmt: skip
def test_a_file_as_editors_save_it_gives_the_clean_result(content, write):
    trace = stdcalc.calculate(write(content, "Мої розрахунки/клапан.yaml"))
    assert trace["mean_residual_life"].m == written("9377.658")
    assert trace.document.title.en == "Клапан"


@pytest.mark.parametrize("encoding", ["koi8-r", "cp866"])
def test_another_code_page_is_refused(encoding, write):
    assert "save the file as UTF-8" in refusal(write(CASE.encode(encoding)))


@pytest.mark.parametrize(
    "date",
    ["2026-03-22", "22.03.2026", "22/3/2026", "3/22/2026", "22 March 2026", "Mar 22, 2026", "22 березня 2026 р."],
)
def test_reads_dates(date, write):
    assert stdcalc.calculate(write(f"{CASE}document:\n  date: {date}\n")).document.date == "2026-03-22"


@pytest.mark.parametrize("text", ["030", "1.10", "no"])
def test_text_that_yaml_would_convert_stays_text(text, write):
    assert stdcalc.calculate(write(f"{CASE}document: {{number: {text}}}\n")).document.number == text


def test_a_mapping_may_hold_pint_quantities():
    scale = calculate("residual-life", {"operating_time": "8000 h", "cv": 0.5, "cv_upper": 0.7})["scale"]
    assert calculate("residual-life", {"scale": scale, "cv": 0.5, "age": scale.to("day")})["scale"] == scale


def test_a_gauge_pressure_gains_an_atmosphere_visibly():
    trace = calculate("worksheet", {"p": "2 barg"}, steps=[{"name": "q", "formula": "p"}])
    assert trace["q"].m == pytest.approx(3.01325)
    assert trace.inputs[0].remark.en == "gauge pressure plus 101 325 Pa"


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"%PDF-1.7\n\xff", "is a PDF, not a case"), (b"PK\x03\x04\x00", "workbook"), (b"\xd0\xcf\x11\xe0", "workbook")],
)
def test_a_report_or_a_workbook_given_as_a_case_is_named(content, message, write):
    assert message in refusal(write(content))


@pytest.mark.parametrize("size", ["25 ± 0.1 mm", "25 mm +/- 1 %", "25 mm +0.05", "25 H9", "25f7", "25 mm js6"])
def test_a_size_written_as_on_a_drawing_is_shown_how_to_scatter(size, write):
    case = f"procedure: o-ring-seal\ninputs:\n  sliding_diameter: {size}\n"
    assert f"found '{size}'; a tolerance needs a law of scatter" in refusal(write(case))
