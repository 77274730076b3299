import pytest

from stdcalc.case.tables.watching import watching_tables
from stdcalc.corrections import switched_off
from stdcalc.errors import StdcalcError
from stdcalc.extension import TIME, Column
from stdcalc.extension.tables import Lookalike
from tests.case.tables.support import inspections, left_out, lives, refused, source
from tests.support import calculate, refusal

TESTS = "Temperature, °C;Lot;time [h]\n40;1.1;410\n60;1.10;560\n40;1.10;720\n80;1.1;935\n"


@pytest.mark.parametrize(
    ("where", "times"),
    [
        ({"Temperature": 40}, [410, 720]),
        ({"Temperature": "313.15 K"}, [410, 720]),
        ({"temperature, °C": [60, 80]}, [560, 935]),
        ({"Lot": "1.10"}, [560, 720]),
        ({"Lot": "1.10", "column A": 40}, [720]),
    ],
)
def test_where_keeps_the_rows_with_a_value(where, times):
    table, records = lives(TESTS, where=where)
    assert records == times
    assert left_out(table) == {"filter": 4 - len(times)}


def test_a_range_chooses_cells_and_keeps_their_places():
    table = "x;Old list;\n1;time [h];status\n2;410;F\n3;oops;S\n4;720;F\n"
    assert lives(table, range="B2:C3")[1] == [(410, "F")]
    assert "row 4, column 2" in refused(lives, table, range="B2:C")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": {"Temperature": 50}}, "no row has '50'; the column holds '40', '60', '80'"),
        ({"where": {"Temprature": 40}}, "did you mean 'Temperature, °C'"),
        ({"ignore": ["Lots"]}, "did you mean 'Lot'"),
        ({"columns": {"tme": "Lot"}}, "did you mean 'time'"),
        ({"units": {"time": "cycles"}}, "gives another unit"),
        ({"units": {"time": "10^3 h"}}, "gives another unit"),
        ({"range": "B4"}, "a range of cells"),
        ({"skip": 9}, "row 9 is not among"),
        ({"skip": [3, 9]}, "row 9 is not among"),
        ({"skip": "last"}, "the number of a row"),
        ({"skip": "2-4", "keep": 3}, "row 3 is under both"),
        ({"start": "2024-01-01"}, "no dates"),
        ({"across": "time"}, "'across' is given"),
        ({"continued": "B"}, "lies within the table"),
    ],
)
def test_an_option_that_cannot_be_meant_is_refused(options, cause):
    assert cause in refused(lives, TESTS, **options)


@pytest.mark.parametrize(
    ("cells", "options", "times"),
    [
        ("2.950,5\n1.200\n800", {}, [2950.5, 1200, 800]),
        ("1.200\n800", {"decimal": "comma"}, [1200, 800]),
        ("1.200\n800", {"decimal": "point"}, [1.2, 800]),
        ("1,200\n800", {"decimal": "point"}, [1200, 800]),
        ("1,200\n800", {"decimal": "comma"}, [1.2, 800]),
    ],
)
def test_separators_of_thousands(cells, options, times):
    assert lives("time [h];lot\n" + cells.replace("\n", ";A\n") + ";A\n", **options)[1] == times


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("hours", "h"),
        ("km", "km"),
        ("цикли", "cycle"),
        ("Cycles to failure", "cycle"),
        ("duration [min]", "min"),
        ("Age (years)", "year"),
        ("life_h", "h"),
        ("Operating hours", "h"),
    ],
)
def test_usual_headings_of_a_time(heading, unit):
    assert str(source(f"lot;{heading}\nA;5\nB;7\n").read(TIME).numbers("time").unit) == unit


def test_a_usual_heading_yields_to_the_proper_one():
    assert lives("age [year];time [h]\n1;410\n2;560\n")[1] == [410, 560]


BLOCKS = "unit;time [h];status;;unit;time [h];status\n1;410;F;;3;720;S\n2;560;F;;;;\n"


def test_blocks_side_by_side_are_read_one_after_another():
    assert lives(BLOCKS)[1] == [(410, "F"), (560, "F"), (720, "S")]


def test_a_fault_in_a_later_block_names_its_own_column():
    assert "row 2, column 6" in refused(lives, BLOCKS.replace("720", "x"))


def test_headings_above_blocks_are_a_grouping():
    table, _ = lives("Line 1;;;;Line 2;;\n" + BLOCKS)
    assert [grouping.labels.codes.tolist() for grouping in table.unread_groupings()] == [[0, 0, 1]]


def test_two_times_alone_are_no_blocks():
    assert "could each be 'time'" in refused(lives, "From;To\ntime [h];time [h]\n0;410\n100;560\n")


@pytest.mark.parametrize(
    ("table", "start", "records"),
    [
        ("unit;time [h];status;;;;\n1;410;F;;3;720;S\n2;560;F;;;;\n", "5", [(410, "F"), (560, "F"), (720, "S")]),
        ("time [h];;\n410;720;990\n560;935;\n", "[2, 3]", [410, 560, 720, 935, 990]),
    ],
)
def test_unheaded_columns_continue_the_table_if_the_case_says_so(table, start, records):
    assert f"continued: {start};" in refused(lives, table)
    assert lives(table, continued=start.strip("[]").split(", "))[1] == records


def dates(cells, **options):
    table = source("when\n" + "\n".join(cells) + "\n", **options).read(Column("when"))
    days = table.dates("when")
    table.finish()
    return (days - days[0]).tolist()


@pytest.mark.parametrize(
    ("cells", "options", "days"),
    [
        (["01.02.2024", "2024-03-01", "2 March 2024", "3 березня 2024 р."], {}, [0, 29, 30, 31]),
        (["01/02/2024", "13/02/2024"], {}, [0, 12]),
        (["01/02/2024", "01/13/2024"], {}, [0, 11]),
        (["01/02/2024", "02/02/2024"], {"dates": "month-first"}, [0, 31]),
        (["02.02.2024", "13.02.2024"], {"dates": "month-first"}, [0, 11]),
    ],
)
def test_dates(cells, options, days):
    assert dates(cells, **options) == days


def test_dates_that_nothing_settles_are_refused():
    assert "may mean 2024-02-01 or 2024-01-02" in refused(dates, ["01/02/2024", "03/02/2024"])


def test_dots_do_not_override_the_order_that_the_case_states():
    assert "'02.01.2024' has dots" in refused(dates, ["01.01.2024", "02.01.2024"], dates="month-first")


def test_an_earlier_report_is_recomputed_with_the_day_first():
    with switched_off(["dotted-dates"]):
        assert dates(["01.01.2024", "02.01.2024"], dates="month-first") == [0, 1]


def test_a_log_of_dated_inspections_counts_days_from_the_start():
    table = "date;unit;flow [l/s]\n11.01.2024;1;6\n;2;8\n10.02.2024;1;5\n"
    assert "start: 2024-01-11" in refused(inspections, table)
    assert inspections(table, start="01.01.2024")[1] == {("1", 10): 6, ("2", 10): 8, ("1", 40): 5}


def without_lookalikes(table, **options):
    read = source(table, **options).read(TIME, Column("count", required=False))
    read.refuse_lookalikes(Lookalike(what="a count", key="count", headings=("pcs",)))
    return read


def test_a_column_that_would_change_the_meaning_is_refused_with_both_lines():
    table = "time [h];Pcs removed\n410;2\n"
    message = refused(without_lookalikes, table)
    assert "columns: {count: 'Pcs removed'}; if it is something else, add ignore: ['Pcs removed']" in message
    assert "count" in without_lookalikes(table, columns={"count": "Pcs removed"}).headers
    assert without_lookalikes(table, ignore="Pcs removed").given.ignored == ()


def watched(table):
    with watching_tables() as watch, pytest.raises(StdcalcError):
        lives(table)
    seen = watch.tables()["table"]
    return seen, {column.name: column.key for column in seen.reading.columns}


def test_a_front_sees_how_the_columns_were_read_although_a_cell_is_refused():
    seen, keys = watched("hours;lot\nx;A\n")
    assert seen.is_settled
    assert keys == {"hours": "time", "lot": ""}


def test_a_front_sees_the_headings_and_the_choices_although_a_column_is_missing():
    seen, keys = watched("meter;status\n5;F\n")
    assert not seen.is_settled
    assert keys == {"meter": "", "status": "status"}
    assert list(seen.choices) == ["time", "status", "unit", "count"]


@pytest.mark.parametrize(
    ("heading", "cells"), [("status", ("ok", "failed")), ("Відмова", ("ні", "так")), ("Qty", "15")]
)
def test_failures_and_counts_beside_measurements_are_not_passed_over(heading, cells):
    table = f"time [h];flow [l/s];{heading}\n0;6;{cells[0]}\n0;8;{cells[1]}\n"
    assert f"ignore: ['{heading}']" in refused(inspections, table)
    assert len(inspections(table, ignore=heading)[1]) == 2


def test_a_status_that_tells_of_no_failure_changes_nothing():
    assert len(inspections("time [h];flow [l/s];status\n0;6;ok\n0;8;ok\n")[1]) == 2


@pytest.mark.parametrize(("unit", "like"), [("sccm", "cm^3/s"), ("cm^3/s", "Nm3/h"), ("°C", "Δ°C")])
def test_a_column_is_not_compared_with_what_only_shares_its_dimension(unit, like):
    def read(table):
        found = source(table).read(Column("x"))
        found.numbers("x", [like])
        found.finish()

    assert "cannot be compared" in refused(read, f"x [{unit}]\n1\n2\n")


def value_under(heading, **options):
    return inspections(f"time [h];unit;{heading}\n0;A;6\n", (Column("value"),), **options)[1]["A", 0]


@pytest.mark.parametrize("heading", ["Знос·10³, мм", "Wear x10^-3 [mm]", "Wear (×1000) [mm]", "Пробіг у тис., км"])
def test_a_factor_beside_the_name_is_not_passed_over(heading):
    assert "holds a factor" in refused(value_under, heading)


@pytest.mark.parametrize(
    ("heading", "options", "value"),
    [
        ("Wear, 10⁻³ mm", {}, 0.006),
        ("Wear x1000", {"units": {"value": "10^-3 mm"}}, 0.006),
        ("Wear of CX100 [mm]", {}, 6),
        ("Тиск, МПа", {}, 6),
    ],
)
def test_a_factor_is_taken_from_the_unit_alone(heading, options, value):
    assert value_under(heading, **options) == value


def test_an_earlier_report_is_recomputed_without_the_factor():
    with switched_off(["factor-in-heading"]):
        assert value_under("Знос·10³, мм") == 6


def one_cell(cell, unit):
    return inspections(f"time [h];unit;flow [{unit}]\n0;1;{cell}\n")[1]["1", 0]


@pytest.mark.parametrize(
    ("cell", "unit", "cause"),
    [("6 bar", "barg", "among gauge pressures"), ("6 sccm", "cm3/min", "no factor"), ("6 Δ°C", "°C", "no factor")],
)
def test_a_cell_is_not_converted_to_a_unit_that_only_shares_its_dimension(cell, unit, cause):
    assert cause in refused(one_cell, cell, unit)


@pytest.mark.parametrize(
    ("cell", "unit"), [("6", "barg"), ("6 barg", "barg"), ("0.6 MPa(g)", "barg"), ("6 barg", "bar")]
)
def test_a_gauge_pressure_in_a_cell_gains_one_atmosphere(cell, unit):
    assert one_cell(cell, unit) == pytest.approx(7.01325)


def test_an_earlier_report_is_recomputed_with_its_absolute_pressure():
    with switched_off(["unlike-cell"]):
        assert one_cell("6 bar", "barg") == pytest.approx(6)


@pytest.mark.parametrize(
    ("titles", "options", "failures"),
    [
        ("Failed;;Running", {}, 2),
        ("Running;;Failed", {}, 1),
        ("Failed valves;;Others", {"columns": {"status": "Failed valves..."}}, 2),
    ],
)
def test_lists_of_failed_and_running_units_side_by_side(titles, options, failures):
    records = {"value": titles + "\ntime [h];;time [h]\n410;;900\n560;;\n", **options}
    statuses = {"statuses": {"failed": ["Failed valves"], "running": ["Others"]}} if options else {}
    trace = calculate("life-data", {"law": "weibull", "shape": 1, "records": records, **statuses})
    assert trace["scale"].m == pytest.approx((410 + 560 + 900) / failures)


def test_thousands_before_a_unit_are_as_doubtful_as_without_it():
    table = "time [h];lot\n1.500 h;A\n800,5;A\n"
    assert "decimal: comma" in refused(lives, table)
    with switched_off(["thousands-before-unit"]):
        assert lives(table)[1] == [1.5, 800.5]


def test_dates_that_have_lost_their_format_are_named():
    inputs = {"records": "installed,failed\n44257,45091\n44301,44867\n"}
    assert "under 'installed' do not look like" in refusal({"procedure": "life-data", "inputs": inputs})
