from dataclasses import replace

import pytest
from scipy import stats

import stdcalc
from stdcalc import limits
from stdcalc.assurance.audit import audit
from stdcalc.document.formulas import written_lines
from tests.procedures.worksheet.sheets import STEEL, case, normal, worked, y
from tests.support import codes, refusal

WALLS = ["2 mm", "0.25 cm", "3 mm"]
TRIALS = {"trials": 50_000, "seed": 1}


def line_with_numbers(trace):
    return written_lines(trace, trace.find("y"), "en")[-1].replace("\u00a0", " ")


def test_a_formula_works_row_by_row():
    assert worked({"t": WALLS, "D": "30 mm"}, "D/t").find("y").value == pytest.approx((15, 12, 10))


def test_a_list_may_name_its_unit_once():
    assert worked({"t": {"values": [2, "2.5e0"], "unit": "mm"}}, "sum(t)")["y"].m_as("mm") == pytest.approx(4.5)


def test_a_table_is_read_from_a_file_with_its_options(write):
    write("T [°C];s [MPa];plant\n20;100;A\n20;7;B\n120;50,5;A\n", "steel.csv")
    text = "procedure: worksheet\ninputs:\n  steel: {file: steel.csv, where: {plant: A}}\n  T: 70 °C\n"
    trace = stdcalc.calculate(write(text + "steps: [{name: y, formula: 'interp(T, steel.T, steel.s)'}]"))
    assert trace["y"].m_as("MPa") == pytest.approx(75.25)


def test_a_word_picks_its_row():
    assert worked({"steel": STEEL, "grade": "B"}, "lookup(grade, steel.grade, steel.allowed)")["y"].m == 139


def test_an_interpolation_is_printed_in_plain_arithmetic():
    trace = worked({"steel": STEEL, "T": "175 °C"}, "interp(T, steel.T, steel.allowed)")
    assert "139 MPa + (136 MPa − 139 MPa)" in line_with_numbers(trace)


def test_the_report_has_the_rows_that_were_read():
    (table,) = worked({"steel": STEEL, "T": "175 °C"}, "interp(T, steel.T, steel.allowed)").tables
    assert [column.value for column in table.columns] == [(2, 3), (150, 200), (139, 136)]


def test_a_long_list_is_shown_whole():
    (table,) = worked({"x": list(range(20))}, "mean(x)").tables
    assert table.columns[-1].value == tuple(range(20))


def test_a_temperature_from_a_table_may_be_shown_in_celsius():
    trace = worked({"steel": STEEL, "s": "143 MPa"}, y("interp(s, steel.allowed, steel.T)", "°C"))
    assert trace["y"].m == pytest.approx(85)


def test_a_requirement_names_the_worst_row():
    (requirement,) = worked({"t": WALLS}, "2*t", require={"y": "<= 5.5 mm"}).requirements
    assert not requirement.met
    assert requirement.row_label.en == "3\u00a0mm"


def test_a_limit_is_not_an_unused_input():
    assert codes(worked({"t": "2 mm", "most": "5 mm"}, "2*t", require={"y": "<= most"})) == []


def test_a_table_that_nothing_reads_is_an_unused_input():
    assert codes(worked({"t": "2 mm", "steel": STEEL}, "2*t")) == ["unused-input"]


@pytest.mark.parametrize(
    ("inputs", "formula", "cause"),
    [
        ({"t": [2, "3 mm"]}, "t", "inputs.t.2: only one of '3 mm' and the first item, '2', has a unit"),
        ({"t": ["2 mm", "3 kg"]}, "t", "inputs.t.2: '3 kg' is a mass"),
        ({"t": ["2 barg", "3 bar"]}, "t", "another zero"),
        ({"t": ["20 °C", "5 K"]}, "t", "another zero"),
        ({"t": {"values": ["2 cm"], "unit": "mm"}}, "t", "needed is a bare number"),
        ({"t": {"values": [2], "sd": 1}}, "t", "'sd' cannot be used together with 'values'"),
        ({"t": []}, "t", "a list of 1 to"),
        ({"t": [1] * (limits.LIST_ROWS + 1)}, "t", "a list of 1 to"),
        ({"t": {"table": "a,b\n" + "1,2\n" * (limits.LIST_ROWS + 1)}}, "t.a", "takes at most"),
        ({"t": [1] * (limits.SCATTERED_LIST_ROWS + 1), "x": normal(1, 1)}, "sum(x*t)", "at most 200 rows"),
        ({"t": {"table": "a [mm],b\n1,2\n1O,3\n"}}, "t.b", "row 3, column 1"),
        ({"t": {"table": "a,b\n1,2\n1O,3\n"}}, "2*t.a", "holds the word '1O'"),
        ({"t": {"table": "d,t\n10,5\n20,7\n"}}, "t.d", "may head two columns"),
        ({"steel": STEEL, "g": "В"}, "lookup(g, steel.grade, steel.allowed)", "another alphabet"),
        ({"t": "steel.csv"}, "t.T", "write {table: steel.csv}"),
        ({"t": {"file": "absent.csv"}}, "t.T", "absent.csv"),
        ({"t": {"table": "T [K],St20\n1,2\n3,4\n"}}, "t.St20 - [1 MPa]", "units: {St20: MPa}"),
        ({"t": {"table": "T [K];Сталь 20\n1;2\n3;4\n"}}, "t.Сталь 20", "are called t.T, t.Сталь_20"),
        ({"t": "ten"}, "2*t", "holds the word 'ten'"),
        ({"g": "09Г2С"}, "1", "{text: 09Г2С}"),
        (
            {"steel": STEEL, "T": "250 °C"},
            "interp(T, steel.T, steel.allowed)",
            "steps.1.formula: 250\u00a0°C is outside",
        ),
        ({"steel": STEEL, "g": "D"}, "lookup(g, steel.grade, steel.allowed)", "'D' is not in 'steel.grade'"),
        ({"a": [1, 2], "x": normal(1, 1)}, "interp(1.5, a*x, a)", "must be fixed"),
    ],
)
def test_refusals(inputs, formula, cause):
    assert cause in refusal(case(inputs, formula))


def test_each_trial_reads_the_table_anew_and_fails_outside_it():
    inputs = {"steel": STEEL, "T": normal("180 °C", "10 K")}
    trace = worked(inputs, "interp(T, steel.T, steel.allowed)", require={"y": "<= 137.8 MPa"}, simulation=TRIALS)
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2) - stats.norm.cdf(-1), abs=0.007)


def test_items_of_a_list_scatter_each_on_its_own():
    inputs = {"x": [normal("10 mm", "0.3 mm"), "1 cm", normal("2 cm", "0.4 mm")]}
    assert worked(inputs, "sum(x)", simulation=TRIALS)["y.sd"].m_as("mm") == pytest.approx(0.5, rel=0.02)


def test_items_of_a_list_may_be_correlated():
    simulation = TRIALS | {"correlation": [["x.1", "x.2", 0.5]]}
    trace = worked({"x": [normal(1, 1), normal(2, 1)]}, "sum(x)", simulation=simulation)
    assert trace["y.sd"].m == pytest.approx(3**0.5, rel=0.02)


@pytest.mark.parametrize(
    ("limit", "share"), [("<= 5", stats.norm.cdf(1)), (">= 0", stats.norm.cdf(1)), ("<= most", stats.norm.cdf(0.5))]
)
def test_a_trial_meets_a_limit_on_a_list_only_in_all_its_rows(limit, share):
    inputs = {"a": list(range(1, 5)), "most": [9, 2.5, 9, 9], "x": normal(0, 1)}
    trace = worked(inputs, "a + x", require={"y": limit}, simulation=TRIALS)
    assert trace["probability"].m == pytest.approx(share, abs=0.007)
    assert trace.outcome == "not-shown"


def test_a_condition_that_its_first_part_decides_needs_no_value_in_the_second():
    trace = worked({"x": normal(1, 1)}, "if(x > 0 and ln(x) > 0, 1, 0)", simulation=TRIALS)
    assert trace["out_of_range"].m == 0
    assert trace["y.mean"].m == pytest.approx(0.5, abs=0.007)


def test_a_study_may_vary_what_a_table_is_read_at():
    study = {"solve": "T", "between": ["20 °C", "200 °C"]}
    inputs = {"steel": STEEL, "T": "100 °C"}
    trace = worked(inputs, "interp(T, steel.T, steel.allowed)", require={"y": ">= 137.5 MPa"}, study=study)
    assert trace["study.value"].m == pytest.approx(175, abs=0.1)


def test_the_greatest_of_temperatures_is_in_their_unit():
    assert worked({"T": ["20 °C", "30 °C"]}, "max(T)", require={"y": "<= 30 °C"}).outcome == "pass"


@pytest.mark.parametrize(("sd", "outcome"), [("20 K", "not-shown"), ("2 K", "pass")])
def test_a_mean_is_not_shown_by_the_trials_that_stay_inside_the_table(sd, outcome):
    inputs = {"steel": STEEL, "T": normal("180 °C", sd)}
    trace = worked(inputs, "interp(T, steel.T, steel.allowed)", require={"y.mean": ">= 137 MPa"}, simulation=TRIALS)
    assert trace.outcome == outcome


@pytest.mark.parametrize("formula", ["interp(T, steel.T, steel.allowed)", "sd(steel.allowed)", "2*steel.allowed"])
def test_the_audit_finds_a_changed_cell(formula):
    trace = worked({"steel": STEEL, "T": "175 °C"}, formula)
    inputs = [replace(each, value=(147, 139, 135)) if each.name.endswith("allowed") else each for each in trace.inputs]
    assert not audit(replace(trace, inputs=tuple(inputs))).holds
