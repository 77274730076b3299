import pytest

from tests.case.tables.support import inspections, left_out, lives, refused

REGISTER = "unit;time [h];status\nV-1;410;F\nV-2;560;F\nV-3;720;S\nV-4;935;F\n"
RECORDS = [(410, "F"), (560, "F"), (720, "S"), (935, "F")]
TIMES = "time [h]\n410\n560\n720\n935\n"


@pytest.mark.parametrize(
    "row",
    ["Total;2625;", "Разом;2625;3", "Mean value:;656,25;", ";2625;", ";656,25;", "Σ;2625;", "Fleet;2625;", "Max;935;"],
)
def test_a_total_is_left_out_and_counted(row):
    table, records = lives(REGISTER + row + "\n")
    assert records == RECORDS
    assert left_out(table) == {"summary": [6]}


@pytest.mark.parametrize(
    "foot",
    [
        "\nPrepared by J. Smith;;\nChecked;;\n",
        "Склав: інженер ВТК;;\n",
        "\nAll valves were removed for overhaul in 2024.\n",
        "* removed for overhaul\n",
        "=====\n",
        "\nInspector;________;12.03.2024\n",
        "\n;F = failed, S = suspended;\n",
        "Valves of the second line are listed on another sheet;;\n",
    ],
)
def test_notes_and_signatures_are_left_out_and_counted(foot):
    table, records = lives(REGISTER + foot)
    assert records == RECORDS
    assert list(left_out(table)) == ["note"]


def test_a_note_below_a_single_column_may_hold_commas():
    assert lives(TIMES + "\nTested at 20 °C, 6 bar\n")[1] == [410, 560, 720, 935]


def test_a_note_between_commas_may_hold_more_of_them_than_the_header():
    table = REGISTER.replace(";", ",") + "\nNote: seats, stems, seals, springs were checked\n"
    assert lives(table)[1] == RECORDS


@pytest.mark.parametrize("table", ["time [h]\n100\n150\n250\n500\n", "unit;time [h]\n1;100\n2;150\n3;250\n4;500\n"])
def test_a_sum_alone_never_removes_a_whole_record(table):
    assert lives(table)[1] == [100, 150, 250, 500]


def test_a_record_without_its_time_is_no_note():
    assert "row 6, column 2 ('time [h]'): the cell is empty" in refused(lives, REGISTER + "V-5;;F\n")


def test_records_after_an_empty_row_are_read():
    assert lives(REGISTER + "\nV-5;990;S\n")[1] == [*RECORDS, (990, "S")]


@pytest.mark.parametrize(
    ("table", "row", "last"),
    [
        ("unit;time [h]\n1;410\n2;560\n3;720\n\nLife;812\n", 6, 812),
        ("unit;time [h]\n1;410\n2;560\n3;720\nFleet;1690\n", 5, 1690),
        ("unit;time [h]\n1;410\n2;560\n3;720\n;563\n", 5, 563),
        ("unit;time [h]\n1;410\n2;560\n3;720\nTotal loss;95\n", 5, 95),
        ("time [h]\n410\n560\n720\n\n1690\n", 6, 1690),
        ("time [h];count\n410;1\n560;2\n720;1\n1690;4\n", 5, 1690),
        ("unit;time [h]\n1;410\n2;560\n3;720\nB10;300\n", 5, 300),
    ],
)
def test_a_doubtful_row_is_refused_until_the_case_chooses(table, row, last):
    assert f"skip: {row} to leave it out, or keep: {row}" in refused(lives, table)
    assert lives(table, skip=row)[1] == [410, 560, 720]
    assert lives(table, keep=row)[1] == [410, 560, 720, last]


def test_a_word_of_summing_among_the_remarks_leaves_a_record_alone():
    assert lives("time [h];remark\n410;average wear\n560;total loss\n720;max\n")[1] == [410, 560, 720]


def test_the_means_of_each_inspection_are_left_out():
    table = "time [h];unit;flow [l/s]\n0;1;6\n;2;8\n;Mean;7\n500;1;5\n;2;3\n;Mean;4\n"
    read, records = inspections(table)
    assert records == {("1", 0): 6, ("2", 0): 8, ("1", 500): 5, ("2", 500): 3}
    assert left_out(read) == {"summary": [4, 7]}


def test_a_bare_value_below_an_empty_row_is_not_taken_for_the_next_unit():
    assert "skip: 5" in refused(inspections, "time [h],flow [cm^3/s]\n0,660\n,662\n\n,665\n")


def test_the_numbers_of_the_columns_are_left_out_where_they_can_be_no_record():
    table, records = lives(REGISTER.replace("status\n", "status\n1;2;3\n"))
    assert records == RECORDS
    assert left_out(table) == {"column-numbers": [2]}


def test_a_header_that_is_repeated_on_each_page_is_left_out():
    table, records = lives(REGISTER.replace("V-3", "unit;time [h];status\nV-3"))
    assert records == RECORDS
    assert left_out(table) == {"heading": [4]}


def test_a_second_table_under_the_same_header_is_not_joined_to_the_first():
    assert "range: A2:B4 or range: A7:B" in refused(
        lives, "Failed;\nunit;time [h]\n1;410\n2;560\n\nRunning;\nunit;time [h]\n3;720\n"
    )


def test_a_heading_among_the_records_is_refused_with_the_line_that_leaves_it_out():
    table = REGISTER.replace("V-3", "Second line;;\nV-3")
    assert "skip: [4]" in refused(lives, table)
    assert lives(table, skip=[4])[1] == RECORDS


@pytest.mark.parametrize("row", ["time [h]\n410\n560\n\n>1000\n", "unit;time [h]\nA;410\nB;560\n\nC;n/a\n"])
def test_a_faulty_record_below_an_empty_row_is_no_note(row):
    assert "a number is needed" in refused(lives, row)


def test_the_report_quotes_a_note_that_was_left_out():
    table, _ = lives(REGISTER + "\nThe other 20 valves are still running\n")
    assert "(row 7 “The other 20 valves are still running”)" in table.given.remark.en


@pytest.mark.parametrize(
    "table",
    [
        "load;time [h];flow [l/s]\nMax;0;668\nMax;;670\nMin;;669\nMin;;671\n",
        "load;time [h];flow [l/s]\nMax;0;668\nMin;;670\nMax;0;669\nLow;0;671\n",
        "load;time [h];flow [l/s]\nLow;0;668\nLow;0;670\nMax;0;669\nLow;0;671\n",
    ],
)
def test_a_category_that_sounds_like_a_statistic_removes_no_record(table):
    assert list(inspections(table)[1].values()) == [668, 670, 669, 671]


def test_a_mean_under_an_unknown_name_is_not_taken_for_a_unit():
    table = "time [h];unit;flow [l/s]\n0;1;668\n0;2;671\n0;Batch;669,5\n500;1;661\n500;2;660\n"
    assert "skip: 4" in refused(inspections, table)


def test_an_empty_time_alone_does_not_make_a_measurement_a_mean():
    assert "keep: 4" in refused(inspections, "time [h];flow [l/s]\n0;666\n0;662\n;664\n")


def test_even_steps_are_no_sums():
    assert len(inspections("time [h];flow [l/s]\n0;0\n100;1\n200;2\n300;3\n")[1]) == 4


@pytest.mark.parametrize(("cell", "is_advised"), [("n/a", True), ("н/д", True), ("broken", False), (">120", False)])
def test_only_a_cell_that_says_not_measured_is_advised_to_be_emptied(cell, is_advised):
    message = refused(inspections, f"unit;time [h];flow [l/s]\nV1;0;5\nV1;100;{cell}\nV2;0;6\n")
    assert ("empty the cell" in message) == is_advised
