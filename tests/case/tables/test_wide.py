import re

import pytest

import stdcalc
from stdcalc.corrections import switched_off
from stdcalc.extension import Column
from tests.case.tables.support import FLOW, LEAK, inspections, left_out, refused
from tests.support import calculate

VALUE = (Column("value"),)
FLOWS = {("1", 0): 668, ("1", 500): 661, ("2", 0): 671, ("2", 500): 664, ("3", 0): 665, ("3", 500): 655}
LEAKS = {("1", 0): 1, ("1", 500): 4, ("2", 0): 2, ("2", 500): 5, ("3", 0): 3, ("3", 500): 7}
BY_UNIT = "1;668;661\n2;671;664\n3;665;655\n"
BY_TIME = "0;668;671;665\n500;661;664;655\n"

ONE_PARAMETER = {
    "name above": ";flow, cm3/s;\nunit;0 h;500 h\n" + BY_UNIT,
    "name below": "unit;0 h;500 h\n;flow, cm3/s;flow, cm3/s\n" + BY_UNIT,
    "name and unit below": "unit;0 h;500 h\n;flow;flow\n;cm3/s;cm3/s\n" + BY_UNIT,
    "unit's heading above": "unit;flow, cm3/s;\n;0 h;500 h\n" + BY_UNIT,
    "name as a title": "Sheet 12\nFlow, cm3/s\n\nValve;0 h;500 h\n" + BY_UNIT,
    "name in the corner": "Flow, cm3/s;0 h;500 h\n" + BY_UNIT,
    "one row": "unit;Flow at 0 h [cm3/s];Flow after 500 h [cm3/s]\n" + BY_UNIT,
    "initial": "unit;Initial flow, cm3/s;Flow, cm3/s (500 h)\n" + BY_UNIT,
    "new": ";flow, cm3/s;\nunit;New;after 500 h\n" + BY_UNIT,
    "bare zero": ";flow, cm3/s;\nunit;0;500 h\n" + BY_UNIT,
    "two units of time": ";flow, cm3/s;\nunit;0 h;30000 min\n" + BY_UNIT,
    "time's unit above": "Flow, cm3/s\nunit;Operating time, h;\n;0;500\n" + BY_UNIT,
    "time's unit to the left": ";flow, cm3/s;\ntime [h];0;500\nunit;;\n" + BY_UNIT,
    "time's unit in the corner": ";flow, cm3/s;\nunit \\ hours;0;500\n" + BY_UNIT,
    "one heading for both": "Зав. №;Витрата, см³/с, за наробітку, год;\n;0;500\n" + BY_UNIT,
    "thousands": "Зав. №;Витрата, см³/с, після напрацювання, тис. год;\n;0;0,5\n" + BY_UNIT,
    "dates above hours": ";flow, cm3/s;\ndate;01.02.2024;01.05.2024\nhours;0;500\n" + BY_UNIT,
    "dates below hours": ";flow, cm3/s;\nunit;0 h;500 h\n;01.02.2024;01.05.2024\n" + BY_UNIT,
    "numbered inspections": ';flow, cm3/s;\nunit;"Inspection 1\n0 h";"Inspection 2\n500 h"\n' + BY_UNIT,
    "title with two times": "Test;2000 h;500 h\n;flow, cm3/s;\nunit;0 h;500 h\n" + BY_UNIT,
    "numbered columns": ";flow, cm3/s;;\nunit;0 h;500 h;Remark\n1;2;3;4\n" + BY_UNIT,
    "future inspection": ";flow, cm3/s;;\nunit;0 h;500 h;1000 h\n" + BY_UNIT,
    "means and change": ";flow, cm3/s;;\nunit;0 h;500 h;Change\n"
    "1;668;661;7\n2;671;664;7\n3;665;655;10\nMean;668;660;8\n",
    "row counter": ";;flow, cm3/s;\nNo.;Serial;0 h;500 h\n7;1;668;661\n8;2;671;664\n9;3;665;655\n",
    "temperatures": ";flow, cm3/s;\nunit;0 h;500 h\nTemperature, °C;20;21\n" + BY_UNIT,
    "signed": ";flow, cm3/s;\nunit;0 h;500 h\n" + BY_UNIT + "Date;01.02.2024;01.05.2024\nInspector;Lee;Lee\n",
    "header again": ";flow, cm3/s;\nunit;0 h;500 h\n" + BY_UNIT.replace("\n3", "\nunit;0 h;500 h\n3"),
    "underscores": "unit;flow_0h [cm3/s];flow_500h [cm3/s]\n" + BY_UNIT,
    "a limit": ";flow, cm3/s;\nunit;0 h;500 h\nLSL;650;650\n" + BY_UNIT,
    "an empty column": ";flow, cm3/s;;\nunit;0 h;;500 h\n1;668;;661\n2;671;;664\n3;665;;655\n",
    "hours beside each value": "Valve;01.02.2024;;01.05.2024;\n;hours;flow, cm3/s;hours;flow, cm3/s\n"
    "1;0;668;500;661\n2;0;671;500;664\n3;0;665;500;655\n",
    "times without a heading": "Flow, cm3/s\n;1;2;3\n0 h;668;671;665\n500 h;661;664;655\n",
    "units across": ";flow, cm3/s;;\ntime [h];1;2;3\n" + BY_TIME,
    "units below": "time [h];flow, cm3/s;;\n;1;2;3\n" + BY_TIME,
    "units under their word": "Flow, cm3/s\nНаробіток, год;Номер клапана;;\n;1;2;3\n" + BY_TIME,
    "units and their mean": ";flow, cm3/s;;;\ntime [h];1;2;3;Mean\n0;668;671;665;668\n500;661;664;655;660\n",
    "times as words": ";flow, cm3/s;;\ntime;1;2;3\nInitial;668;671;665\nafter 500 h;661;664;655\n",
}


@pytest.mark.parametrize("table", ONE_PARAMETER.values(), ids=ONE_PARAMETER)
@pytest.mark.parametrize("wanted", [(FLOW,), VALUE], ids=["named", "any name"])
def test_a_wide_sheet_gives_a_record_for_each_cell(table, wanted):
    assert inspections(table, wanted, language="uk")[1] == FLOWS


TWO_PARAMETERS = {
    "names above": ";flow, cm3/s;;leak, cm3/s;\nunit;0 h;500 h;0 h;500 h\n"
    "1;668;661;1;4\n2;671;664;2;5\n3;665;655;3;7\n",
    "times above": "unit;0 h;;500 h;\n;flow [cm3/s];leak [cm3/s];flow [cm3/s];leak [cm3/s]\n"
    "1;668;1;661;4\n2;671;2;664;5\n3;665;3;655;7\n",
    "a column of names": "unit;parameter;0 h;500 h\n1;flow, cm3/s;668;661\n;leak, cm3/s;1;4\n2;flow, cm3/s;671;664\n"
    ";leak, cm3/s;2;5\n3;flow, cm3/s;665;655\n;leak, cm3/s;3;7\n",
    "and one of units": "Parameter;Unit;Valve;0 h;500 h\nflow;cm3/s;1;668;661\n;;2;671;664\n;;3;665;655\n"
    "leak;cm3/s;1;1;4\n;;2;2;5\n;;3;3;7\n",
    "parts": "unit;0 h;500 h\nFlow, cm3/s\n" + BY_UNIT + "Mean;668;660\nLeak, cm3/s\n1;1;4\n2;2;5\n3;3;7\n",
    "parts with headers": "Flow, cm3/s\nunit;0 h;500 h\n"
    + BY_UNIT
    + "\nLeak, cm3/s\nunit;0 h;500 h\n1;1;4\n2;2;5\n3;3;7\n",
    "units above": "time [h];1;;2;;3;\n"
    + ";flow [cm3/s];leak [cm3/s]" * 3
    + "\n0;668;1;671;2;665;3\n500;661;4;664;5;655;7\n",
    "units below": "time [h];flow [cm3/s];;;leak [cm3/s];;\n;1;2;3;1;2;3\n0;668;671;665;1;2;3\n500;661;664;655;4;5;7\n",
    "blocks": "unit" + ";time [h];flow [cm3/s];leak [cm3/s]" * 2 + "\n1;0;668;1;500;661;4\n2;0;671;2;500;664;5\n"
    "3;0;665;3;500;655;7\n",
}


@pytest.mark.parametrize("table", TWO_PARAMETERS.values(), ids=TWO_PARAMETERS)
def test_two_parameters_of_one_unit_and_time_form_one_record(table):
    assert inspections(table, (FLOW, LEAK))[1] == {key: (FLOWS[key], LEAKS[key]) for key in FLOWS}


@pytest.mark.parametrize("table", TWO_PARAMETERS.values(), ids=TWO_PARAMETERS)
def test_one_parameter_is_taken_from_among_two(table):
    assert inspections(table, (LEAK,))[1] == LEAKS


@pytest.mark.parametrize("table", TWO_PARAMETERS.values(), ids=TWO_PARAMETERS)
def test_the_case_must_choose_between_two_parameters_of_unknown_name(table):
    assert "could each be 'value'" in refused(inspections, table, VALUE)
    assert inspections(table, VALUE, columns={"value": "leak"})[1] == LEAKS


def test_units_that_are_called_so_need_no_name_above():
    table = "time [h];Valve 1 [mm];Valve 2 [mm];Oil temperature, °C\n0;1;2;40\n9;3;4;41\n"
    assert inspections(table, VALUE)[1] == {("Valve 1", 0): 1, ("Valve 2", 0): 2, ("Valve 1", 9): 3, ("Valve 2", 9): 4}


@pytest.mark.parametrize(
    "header", ["time [h];d1 [mm];d2 [mm]", "time [h];wear, mm;\n;left;right", "time [h];wear, mm;\n;0.5 MPa;1 MPa"]
)
def test_columns_that_may_be_quantities_of_one_unit_are_units_only_if_the_case_says_so(header):
    table = header + "\n0;1;2\n9;3;4\n"
    assert "across: unit" in refused(inspections, table, VALUE)
    assert sorted(inspections(table, VALUE, across="unit")[1].values()) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("table", "cause", "options"),
    [
        ("unit;0 h;500 h\n" + BY_UNIT, "units: {flow: ", {"units": {"flow": "cm^3/s"}}),
        (";flow, cm3/s;\nunit;0;500\n" + BY_UNIT, "units: {time: ", {"units": {"time": "h"}}),
        (";Q, cm3/s;\nunit;0 h;500 h\n" + BY_UNIT, "columns: {flow: ", {"columns": {"flow": "Q"}}),
        (
            ";flow, cm3/s;;\nunit;0 h;500 h;Final\n" + BY_UNIT.replace("\n", ";600\n"),
            "its heading gives no time",
            {"ignore": ["column 4"]},
        ),
        (
            ";flow, cm3/s;;\nunit;0 h;500 h;\n" + BY_UNIT.replace("\n", ";600\n"),
            "the columns 3 and 4 both give",
            {"ignore": ["column 4"]},
        ),
        (
            ";flow, cm3/s;\nunit;0 h;500 h\n" + BY_UNIT + "unit;1000 h;1500 h\n4;650;640\n",
            "range: A1:C5",
            {"range": "A1:C5"},
        ),
        (";flow, cm3/s;\nunit;0 h;500 h\nActual hours;0;498\n" + BY_UNIT, "skip: 3", {"skip": 3}),
        (
            "Flow, cm3/s\nunit;First;0 h;500 h\n1;660;668;661\n2;660;671;664\n3;660;665;655\n",
            "its heading gives no time",
            {"ignore": ["column 2"]},
        ),
        (";flow, cm3/s;\nunit;2024-01-01;2025-05-15\n" + BY_UNIT, "start: 2024-01-01", {"start": "2024-01-01"}),
    ],
)
def test_a_refusal_names_the_line_that_settles_it(table, cause, options):
    assert cause in refused(inspections, table)
    assert inspections(table, **options)[1] == FLOWS


def test_units_that_entered_service_on_different_days_share_no_start():
    table = ";;flow, cm3/s;\nunit;Installed;01.02.2024;01.05.2024\n1;01.01.2024;668;661\n2;15.01.2024;671;664\n"
    assert "different dates" in refused(inspections, table, start="2024-01-01")
    records = inspections(table, start="2024-01-01", where={"Installed": "2024-01-01"})[1]
    assert records == {("1", 31): 668, ("1", 121): 661}


@pytest.mark.parametrize(("first", "second"), [("l/s", "l/min"), ("10^-6 l/s", "10^-4 l/s"), ("bar", "barg")])
def test_the_unit_of_one_column_is_not_applied_to_another(first, second):
    table = f"unit;0 h;500 h\n;flow [{first}];flow [{second}]\n" + BY_UNIT
    assert "could each be 'flow'" in refused(inspections, table)


def test_the_unit_of_one_time_is_not_applied_to_another():
    assert "no unit" in refused(inspections, "Flow, cm3/s\nunit;Hours;Days\n;100;500\n" + BY_UNIT)


def test_an_earlier_report_is_recomputed_with_the_unit_of_its_first_column():
    with switched_off(["unlike-headings"]):
        assert inspections("unit;0 h;500 h\n;flow [bar];flow [barg]\n" + BY_UNIT)[1] == FLOWS


def time_of(heading):
    records = inspections(f"Flow, cm3/s\nunit;0 h;{heading}\n" + BY_UNIT)[1]
    return max(time for _, time in records)


@pytest.mark.parametrize(
    ("heading", "hours"),
    [
        ("4 × 10⁵ h", 4e5),
        ("after 4 · 10⁵ h", 4e5),
        ("2.5E+05 h", 2.5e5),
        ("10’500 h", 10_500),
        ("Inspection 2: 500 h", 500),
        ("Inspection 2 – 500 h", 500),
        ("500 h 20 °C", 500),
        ("500 h +20 °C", 500),
        ("T+700 h", 700),
        ("~500 h", 500),
        ("-> 500 h", 500),
        ("500 h (21 days)", 500),
    ],
)
def test_a_time_in_a_heading_is_read_whole(heading, hours):
    assert time_of(heading) == hours


@pytest.mark.parametrize(
    "heading", ["2 years 6 months", "1 h 30 min", "500 ± 10 h", "1:30 h", "500–1000 h", "500 – 1000 h", "2 x 500 h"]
)
def test_no_part_of_a_heading_is_taken_for_its_time(heading):
    assert "row 2, column 3: " in refused(time_of, heading)


def test_an_earlier_report_is_recomputed_with_the_part_that_it_read():
    with switched_off(["time-in-heading"]):
        assert time_of("4 × 10⁵ h") == 1e5


@pytest.mark.parametrize(
    "heading", ["+700 h", "after +700 h", "another 700 h", ">500 h", "≤ 500 h", "over 500 h", "500 h+", "500 h or more"]
)
def test_a_bound_or_a_step_is_no_time_of_an_inspection(heading):
    assert re.search("row 2, column 3: .* which is a bound", refused(time_of, heading))


@pytest.mark.parametrize(
    "table",
    ["Flow, cm3/s\nunit;Hours;\n;500;+700\n" + BY_UNIT, "Flow, cm3/s\ntime;V1;V2\n500 h;668;671\n+700 h;661;664\n"],
)
def test_a_step_is_refused_in_any_wide_sheet(table):
    assert "counted from the last inspection" in refused(inspections, table)


def test_a_column_with_an_inexact_time_can_be_ignored():
    table = "Flow, cm3/s\nunit;0 h;500 h;>900 h\n1;668;661;650\n2;671;664;652\n3;665;655;640\n"
    assert inspections(table, ignore=[">900 h"])[1] == FLOWS


def test_an_earlier_report_is_recomputed_with_a_step_as_its_time():
    with switched_off(["inexact-time"]):
        assert time_of("+700 h") == 700


def test_calendar_years_are_no_ages():
    assert "calendar years" in refused(inspections, "Flow, cm3/s\nunit;Years;\n;2023;2024\n" + BY_UNIT)


def test_a_faulty_cell_is_named_where_it_stands():
    message = refused(inspections, ONE_PARAMETER["name above"].replace("664", "seized"))
    assert "row 4, column 3 ('flow, cm3/s'): found 'seized'" in message


def test_an_empty_cell_is_a_missing_measurement():
    assert inspections(ONE_PARAMETER["name above"].replace("664", ""))[1] == FLOWS | {("2", 500): None}


def test_a_title_with_two_times_does_not_make_a_table_wide():
    table = "Test;;2000 h;500 h\nhour meter;unit;flow [cm3/s];leak [cm3/s]\n0;1;668;1\n500;1;661;4\n"
    assert "no column for 'time'" in refused(inspections, table)


def test_lots_above_the_units_are_a_grouping():
    table, _ = inspections("Flow, cm3/s\nLot;north;;south\ntime [h];1;2;3\n" + BY_TIME)
    assert [(each.heading, each.labels.codes.tolist()) for each in table.unread_groupings()] == [("Lot", [0, 0, 1] * 2)]


def test_rows_of_other_quantities_are_counted():
    assert left_out(inspections(TWO_PARAMETERS["a column of names"])[0]) == {"other-parameter": [3, 5, 7]}


def test_the_report_says_how_a_wide_sheet_was_read():
    table = ";flow, cm3/s;\nunit;0 h;2000 h\n1;668;661\n2;671;664\n3;665;655\n4;670;659\nMean;668,5;659,75\n"
    inputs = {"parameters": {"flow": {"lower": "650 cm^3/s"}}, "measurements": table}
    trace = stdcalc.calculate({"procedure": "parametric-reliability", "inputs": inputs})
    assert list(trace["flow.mean"].m) == [668.5, 659.75]
    assert trace.entries["inputs.measurements"].remark.en == (
        "a column for each inspection; operating time (h) from the headings of columns 2–3; unit from column 1 “unit”; "
        "flow (cm³/s) from columns 2–3 “flow, cm3/s”; totals and statistics left out: 1 (row 7)"
    )


def test_numbers_that_may_be_times_or_units_are_refused_until_the_case_chooses():
    table = ";flow, cm3/s;\ntime [h];104;230\n100;668;671\n500;661;664\n"
    assert "across: time for the former, or across: unit" in refused(inspections, table)
    assert inspections(table, across="unit")[1]["230", 100] == 671
    assert inspections(table, across="time")[1]["100", 230] == 671


WEAR = [[0, 0.11, 0.19, 0.32, 0.41], [0, 0.09, 0.21, 0.28, 0.37], [0, 0.12, 0.2, 0.33, 0.45], [0, 0.1, 0.18, 0.3, 0.39]]


def three_layouts(heading, paths):
    times = [1000 * step for step in range(len(paths[0]))]
    records = [
        [unit, time, value] for unit, path in enumerate(paths, 1) for time, value in zip(times, path, strict=True)
    ]
    by_unit = [[unit, *path] for unit, path in enumerate(paths, 1)]
    by_time = [[time, *values] for time, *values in zip(times, *paths, strict=True)]
    layouts = [
        [["unit", "time [h]", heading], *records],
        [[heading], ["unit", *(f"{time} h" for time in times)], *by_unit],
        [[heading], ["time [h]", *(f"Valve {row[0]}" for row in by_unit)], *by_time],
    ]
    return ["".join("\t".join(map(str, row)) + "\n" for row in rows) for rows in layouts]


def test_wear_paths_give_one_life_in_every_layout():
    inputs = {"block": "1000 h", "threshold": "1 mm", "correlation": {"model": "independent"}}
    traces = [calculate("damage-life", {**inputs, "paths": table}) for table in three_layouts("Wear, mm", WEAR)]
    long, *wide = (trace[trace.headline[0]].m for trace in traces)
    assert wide == pytest.approx([long, long])


def test_analogue_tests_give_one_drift_in_every_layout():
    def rate(table):
        parameters = {"stroke": {"upper": "3 mm", "analogue": table}}
        inputs = {"block": "1000 h", "service_life": "4000 h", "required_probability": 0.99, "parameters": parameters}
        return calculate("parametric-reserve", inputs)["stroke.rate"].m

    paths = [[round(2 + unit / 50 + wear, 3) for wear in path] for unit, path in enumerate(WEAR)]
    long, *wide = map(rate, three_layouts("Stroke, mm", paths))
    assert wide == pytest.approx([long, long])


def test_a_sheet_is_not_cut_off_at_the_last_column_that_is_looked_at(monkeypatch):
    for module in ("frame", "body"):
        monkeypatch.setattr(f"stdcalc.case.tables.wide.{module}.HEAD_COLUMNS", 3)
    assert "may have at most 3 columns" in refused(inspections, ONE_PARAMETER["units across"])
