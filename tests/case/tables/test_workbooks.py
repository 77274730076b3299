"""Workbooks that LibreOffice has calculated and saved, against the same records typed plainly."""

from datetime import date
from functools import cache

import pytest

from stdcalc.corrections import switched_off
from tests.case.tables.support import inspections, left_out, lives, refused
from tests.fixtures.workbooks.save_with_libreoffice import FLOWS, LEAKS, LOG, REGISTER, WORDS
from tests.support import ROOT, calculate

FOLDER = ROOT / "tests" / "fixtures" / "workbooks"
FORMS = ["xlsx", "ods", "xls"]


@pytest.fixture(params=FORMS)
def formats(request):
    return FOLDER / f"formats.{request.param}"


@pytest.fixture(params=[f"plant-{language}.{form}" for language in WORDS for form in FORMS])
def plant(request):
    return FOLDER / request.param


def language_of(path):
    return path.stem.removeprefix("plant-")


def weibull(records, language="en", **inputs):
    trace = calculate("life-data", {"law": "weibull", "records": records, **inputs}, language=language)
    return [trace["scale"].to_base_units().m, trace["shape"].m]


@cache
def weibull_of_typed(unit, rows):
    return weibull(f"time [{unit}],status\n" + "".join(f"{time},{'F' if failed else 'S'}\n" for time, failed in rows))


def test_a_maintenance_register(plant):
    reasons = WORDS[language_of(plant)]["reasons"]
    statuses = {"failed": reasons[:2], "running": reasons[2:]}
    as_of = date(2025, 7, 1)
    days = [(((removed or as_of) - installed).days, reason < 2) for _, installed, removed, reason in REGISTER]
    fit = weibull({"file": plant, "sheet": "register"}, language_of(plant), statuses=statuses, as_of=str(as_of))
    assert fit == pytest.approx(weibull_of_typed("day", tuple(days)))


def test_a_test_log(plant):
    fit = weibull({"file": plant, "sheet": "log"}, language_of(plant))
    assert fit == pytest.approx(weibull_of_typed("kcycle", tuple(map(tuple, LOG))))


def test_a_wide_inspection_sheet(plant):
    parameters = {
        "flow": {"label": "Витрата", "lower": "650 cm^3/s"},
        "leakage": {"label": "Витік", "upper": "2.5 cm^3/s"},
    }
    inputs = {"parameters": parameters, "measurements": plant}
    trace = calculate("parametric-reliability", inputs, language=language_of(plant))
    for name, rows in (("flow", FLOWS), ("leakage", LEAKS)):
        assert list(trace[f"{name}.mean"].m) == pytest.approx([sum(each) / 6 for each in zip(*rows, strict=True)])


# An xls workbook has no Excel tables.
@pytest.mark.parametrize(
    ("sheet", "form"), [("table", "xlsx"), ("table", "ods"), *(("rounded", form) for form in FORMS)]
)
def test_a_total_is_known_by_its_formula_alone(sheet, form):
    table, times = lives(FOLDER / f"formats.{form}", sheet=sheet)
    assert times == [410, 560, 720]
    assert left_out(table) == {"summary": [5]}


def test_a_formula_that_numbers_a_row_is_no_total(formats):
    assert lives(formats, sheet="numbered")[1] == [410, 560, 720]


def test_a_percentage_is_read_as_it_is_shown(formats):
    assert list(inspections(formats, sheet="percent")[1].values()) == [5, 6, 7]


def test_one_heading_over_two_columns_is_refused_until_the_case_chooses(formats):
    assert "covers the columns C and D" in refused(inspections, formats, sheet="shared")
    assert list(inspections(formats, sheet="shared", columns={"flow": "column D"})[1].values()) == [652, 649]


def test_a_table_continued_without_headings_is_refused_until_the_case_says_so(formats):
    assert "continued: D;" in refused(lives, formats, sheet="continued")
    assert lives(formats, sheet="continued", continued="D")[1] == [(410, "F"), (560, "F"), (720, "S")]


def test_a_merged_count_is_not_given_to_each_row(formats):
    assert lives(formats, sheet="counts")[0].cells("count").cells[1] == ""


@pytest.mark.parametrize(
    ("correction", "sheet", "read", "as_released"),
    [
        ("summary-rows", "rounded", lives, [410, 560, 720, 560]),
        ("merged-heading", "continued", lives, [(410, "F"), (560, "F")]),
        ("merged-heading", "shared", inspections, {("1", 0): 668, ("2", 0): 671}),
        ("percent-format", "percent", inspections, {(0, 0): 5, (1, 1): 6, (2, 2): 700}),
    ],
)
def test_without_a_correction_a_table_is_read_as_the_first_release_read_it(correction, sheet, read, as_released):
    with switched_off([correction]):
        assert read(FOLDER / "formats.xlsx", sheet=sheet)[1] == as_released
