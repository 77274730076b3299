import datetime
import io
import zipfile

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import stdcalc
from tests.support import codes, refusal

HEADER = ["time [h]", "unit", "flow [cm^3/s]"]
ROWS = [[0, 1, 670.5], [0, 2, 668], [0, 3, 663.25], [1500, 1, 661], [1500, 2, 657.5], [1500, 3, 655]]
MEANS = [667.25, 657.8333333333]
CLEAN = "".join(",".join(map(str, row)) + "\n" for row in [HEADER, *ROWS])
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
CYRILLIC = EUROPEAN.replace("time [h];unit;flow [cm^3/s]", "Наработка, ч;Номер;Подача, см3/c")


def case(table, limit="650 cm^3/s"):
    return {
        "procedure": "parametric-reliability",
        "inputs": {"parameters": {"flow": {"label": "Подача", "lower": limit}}, "measurements": table},
    }


def xlsx(rows, formats=(), sheets=("Data",)):
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    for name in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell, number_format in formats:
            sheet[cell].number_format = number_format
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(index).set_cell_error(column, cell)
            elif cell == "=1+1":
                sheet.write(index, column, xlwt.Formula("1+1"))
            elif isinstance(cell, list):
                sheet.write_rich_text(index, column, cell)
            elif cell is not None:
                sheet.write(
                    index,
                    column,
                    cell,
                    xlwt.easyxf(num_format_str="D.M.YY" if isinstance(cell, datetime.date) else "General"),
                )
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(rows):
    book = odf.opendocument.OpenDocumentSpreadsheet()
    sheet = odf.table.Table(name="Data")
    for row in rows:
        sheet.addElement(line := odf.table.TableRow())
        for cell in row:
            if isinstance(cell, datetime.date):
                element = odf.table.TableCell(valuetype="date", datevalue=cell.isoformat())
            elif cell is None or cell == "=1+1":
                element = odf.table.TableCell(**({"formula": "of:=1+1"} if cell else {}))
            elif isinstance(cell, str):
                element = odf.table.TableCell(valuetype="string")
                element.addElement(odf.text.P(text=cell))
            else:
                element = odf.table.TableCell(valuetype="float", value=cell)
            line.addElement(element)
    book.spreadsheet.addElement(sheet)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
MERGED = [["Inspection sheet 12"], [None], HEADER, *([row[0] if row[1] == 1 else None, *row[1:]] for row in ROWS)]
TEXTS = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": EUROPEAN.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons": EUROPEAN,
    "windows-1251": CYRILLIC.encode("cp1251"),
    "windows-1252": CLEAN.replace("cm^3", "cm³").encode("cp1252"),
    "spaced thousands": EUROPEAN.replace("1500", "1\u00a0500"),
    "quoted": CLEAN.replace("670.5", '"670,5"').replace("663.25", '"663,25"').replace("657.5", '"657,5"'),
    "title and empty rows": "Pump test, 2026\n\n" + CLEAN.replace("\n1500,1", "\n\n,,\n1500,1") + "\n\n",
    "spaces and capitals": CLEAN.upper().replace(",", " , "),
    "brackets": CLEAN.replace("[", "(").replace("]", ")"),
    "time once": CLEAN.replace("0,2,", ",2,").replace("150,", ",").replace("1500,3", ",3"),
    "any order": "".join([CLEAN.splitlines(True)[0], *CLEAN.splitlines(True)[:0:-1]]),
    "another unit": ",".join([*HEADER[:2], "flow [l/min]"])
    + "\n"
    + "".join(f"{t},{u},{v * 0.06}\n" for t, u, v in ROWS),
    "thousands of hours": CYRILLIC.replace(", ч", ", тыс. ч").replace("1500", "1,500"),
    "units beneath": CLEAN.replace(",".join(HEADER), "time,unit,flow\nh,-,[cm^3/s]"),
    "under a group": CLEAN.replace(",".join(HEADER), "time [h],unit,Measured\n,,flow [cm^3/s]"),
    "units named like statistics": CLEAN.replace(",1,", ",SD-1,").replace(",2,", ",MAX 2,"),
    "units in cells": CLEAN.replace("668", "668 cm3/s").replace("661", "0.661 l/s"),
}


@pytest.mark.parametrize(
    "content", [*TEXTS.values(), *(make(MERGED) for make in WORKBOOKS.values())], ids=[*TEXTS, *WORKBOOKS]
)
def test_an_ordinary_file_gives_the_clean_result(content, write):
    trace = stdcalc.calculate(case(write(content, "table")))
    assert list(trace["flow.mean"].m) == pytest.approx(MEANS)
    assert list(trace["times"].m) == [0, 1500]
    assert codes(trace) == ["small-sample"]


def test_a_block_pasted_from_a_spreadsheet():
    assert list(stdcalc.calculate(case(EUROPEAN.replace(";", "\t")))["flow.mean"].m) == pytest.approx(MEANS)


def test_columns_and_sheet_can_be_named(write):
    table = write(xlsx([["Moto, h", "unit", "Q [cm^3/s]", "Remark"], *ROWS], sheets=("A", "B")), "t.xlsx")
    columns = {"time": "Moto, h", "flow": "Q"}
    assert "'A', 'B' all fit" in refusal(case({"file": table, "columns": columns}))
    trace = stdcalc.calculate(case({"file": table, "sheet": "b", "columns": columns}))
    assert list(trace["flow.mean"].m) == pytest.approx(MEANS)
    assert "ignored-columns" in codes(trace)


def test_empty_cells_and_dashes_are_counted_as_missing():
    trace = stdcalc.calculate(case(CLEAN.replace("668", "—").replace("661", "")))
    assert list(trace["flow.count"].m) == [2, 2]
    assert "2 of 6 measurements are missing" in trace.notices[0].texts.en


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("668", "n/a", "t.csv: row 3, column 3 ('flow [cm^3/s]'): found 'n/a'; a number is needed"),
        ("668", "nan", "found 'nan'"),
        ("668", "6_68", "one number"),
        ("668", "02.03.2026", "looks like a date"),
        ("668", "668 MPa", "the column holds"),
        ("668", '"1,500"', "among decimal points"),
        ("668", "668,5", "row 3: the row has more cells than the header"),
        ("668", '"668', "row 3: a quotation mark"),
        ("1500,3", "1500,1", "row 7, column 2 ('unit'): this is the unit and time of row 5 again"),
        (" [cm^3/s]", "", "row 1, column 3 ('flow'): the column has no unit"),
        ("[cm^3/s]", "[MPa]", "holds a pressure"),
        ("[h]", "[год]", "hour in Ukrainian"),
        ("flow", "flux", "no column for 'flow'"),
        ("unit,", "flow [l/s],", "could each be 'flow'"),
        ("\n0,1", "\n,1", "row 2, column 1 ('time [h]'): the cell is empty"),
        (CLEAN, ",".join(HEADER), "no rows"),
        (CLEAN, "", "empty"),
        ("s]\n", "s]\n1,2,3\n", "row 2: this row numbers the columns"),
        ("time [h],", "time [h],flow [cm^3/s]\n0,600\ntime [h],", "row 1: one table starts here and another in row 3"),
    ],
)
def test_a_fault_names_its_cell(old, new, message, write):
    assert message in refusal(case(write(CLEAN.replace(old, new), "t.csv")))


def test_a_point_between_semicolons_is_refused_unless_another_shows_it_decimal():
    table = "time [h];flow [cm^3/s]\n0;670\n0;668\n1.500;{}\n1.500;661\n"
    assert "1.500 may mean 1500" in refusal(case(table.format(660)))
    assert stdcalc.calculate(case(table.format("660.5")))["flow.mean"].m[-1] == pytest.approx(660.75)


def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page(write):
    assert "line 1 is not valid UTF-8" in refusal(case(write(b"\xa0" + CYRILLIC.encode(), "t.csv")))


def test_a_comma_that_nothing_settles_is_refused():
    assert "may mean 1.5 or 1500" in refusal(case("time [h];flow [cm^3/s]\n1,500;660\n1,500;661\n"))


def ending_in(form, cell):
    return WORKBOOKS[form]([HEADER, *ROWS[:5], [1500, 3, cell]])


@pytest.mark.parametrize(
    ("form", "cell", "cause"),
    [
        *((form, datetime.date(2026, 5, 1), "date") for form in WORKBOOKS),
        *((form, "=1+1", "no stored value") for form in WORKBOOKS),
        ("xlsx", "#DIV/0!", "spreadsheet error"),
        ("xls", "#DIV/0!", "spreadsheet error"),
    ],
)
def test_a_workbooks_odd_cell_is_not_taken_for_a_missing_one(form, cell, cause, write):
    message = refusal(case(write(ending_in(form, cell), f"t.{form}")))
    assert "sheet 'Data', row 7, column C" in message
    assert cause in message


def test_a_cell_formatted_as_a_percentage_is_read_as_it_is_shown(write):
    table = xlsx([["time [h]", "flow [%]"], [0, 0.05], [0, 7]], formats=[("B2", "0.0%")])
    assert stdcalc.calculate(case(write(table, "t.xlsx"), "1 %"))["flow.mean"].m == pytest.approx([6])


def test_a_damaged_workbook_is_refused(write):
    assert "damaged" in refusal(case(write(xlsx([HEADER, *ROWS])[:900], "t.xlsx")))


@pytest.mark.parametrize("label", ["Mean", "Сер. знач.", "St. dev.", "Норма"])
def test_a_row_of_means_is_no_measurement(label):
    assert list(stdcalc.calculate(case(f"{CLEAN},{label},657.8\n"))["flow.mean"].m) == pytest.approx(MEANS)


def test_a_first_row_that_may_number_two_columns_is_pointed_out():
    assert "column-numbers" in codes(stdcalc.calculate(case("time [h],flow [cm^3/s]\n1,2\n0,660\n0,662\n")))


def edited(workbook, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(stream := io.BytesIO(), "w") as target:
        parts = {name: source.read(name) for name in source.namelist()}
        assert any(old.encode() in part for part in parts.values())
        for name, part in parts.items():
            target.writestr(name, part.replace(old.encode(), new.encode()))
    return stream.getvalue()


def ods_ending_in(attributes, text):
    cell = '<table:table-cell office:value-type="string"><text:p>X</text:p>'
    book = edited(ending_in("ods", "X"), cell, f"<table:table-cell {attributes}><text:p>{text}</text:p>")
    style = '<style:style style:name="T"><style:text-properties style:text-position="super 58%"/></style:style>'
    return edited(book, "<office:body>", f"<office:automatic-styles>{style}</office:automatic-styles><office:body>")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (edited(ending_in("xlsx", "=600+55"), "<v></v>", "<v>0</v>"), "no stored value"),
        (edited(ending_in("xlsx", "=AVERAGE(C5:C6)"), "<v></v>", "<v>659.25</v>"), "sums up its own column"),
        (ending_in("xlsx", CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "3"))), "superscript"),
        (ending_in("xls", ["10", ("3", xlwt.easyfont("escapement superscript"))]), "superscript"),
        (ods_ending_in('office:value-type="string"', '10<text:span text:style-name="T">3</text:span>'), "superscript"),
        (ods_ending_in('table:formula="of:=1/0" office:value-type="float" office:value="0"', "#DIV/0!"), "error"),
        (ods_ending_in('table:formula="of:=SUM([.C5:.C6])" office:value-type="float" office:value="9"', "9"), "sums"),
    ],
    ids=range(7),
)
def test_a_stored_number_that_is_no_measurement_is_refused(content, cause, write):
    message = refusal(case(write(content, "table")))
    assert "row 7, column C" in message
    assert cause in message


def test_a_hidden_sheet_is_read_only_by_name(write):
    table = write(edited(xlsx([HEADER, *ROWS]), 'sheetId="2" state="visible"', 'sheetId="2" state="hidden"'), "t.xlsx")
    assert "only the hidden sheet 'Data' fits" in refusal(case(table))
    assert list(stdcalc.calculate(case({"file": table, "sheet": "Data"}))["flow.mean"].m) == pytest.approx(MEANS)


def test_a_bare_limit_is_not_taken_for_radians():
    assert "the column is in deg" in refusal(case(CLEAN.replace("cm^3/s", "deg"), limit=5))
