"""How a table was read, in the words that the report prints beside it."""

from collections.abc import Iterator

from stdcalc.case.tables.columns import TIME, UNIT, Request
from stdcalc.case.tables.filtering import filter_column
from stdcalc.case.tables.layout import Layout
from stdcalc.case.tables.options import range_text
from stdcalc.case.tables.texts import TEXTS
from stdcalc.messages import Argument, Text
from stdcalc.stated.table_reading import ColumnReading, LeftOut, TableReading
from stdcalc.units import Shown, parse_unit
from stdcalc.units.printing import unit_text

_KEY_IN_HEADINGS = {"times-across": TIME.key, "units-across": UNIT.key}


def remark_on(reading: TableReading, layout: Layout, request: Request, *, is_file: bool) -> Text:
    # A block of text in the case has no file format of its own.
    form = [layout.places.grid.form] if is_file else []
    columns = [_taken_as(column, layout) for column in reading.columns if column.key]
    return Text.joined("; ", [*form, *_extent(layout, request), *columns, *_left_out(reading, layout, request)])


def _extent(layout: Layout, request: Request) -> Iterator[Text]:
    options = request.options
    if options.area:
        yield TEXTS.text("range", cells=range_text(options.area))
    if layout.title_rows:
        yield TEXTS.text("title-rows", count=layout.title_rows)
    if layout.shape != "long":
        yield TEXTS.text(f"shape.{layout.shape}")
    if options.decimal:
        yield TEXTS.text(f"decimal.{options.decimal}")
    if options.start:
        yield TEXTS.text("start", date=options.start.typed)


def _taken_as(column: ColumnReading, layout: Layout) -> Text:
    assert column.title is not None
    title = column.title
    if column.use == "dates" and column.key == TIME.key:
        title = TEXTS.text("as-dates", title=title)
    elif column.unit or column.power_of_ten:
        title = TEXTS.text("in-unit", title=title, unit=_unit(column))
    indices = layout.read[column.key].distinct_indices
    heading = column.heading or "—"
    if not indices:
        return TEXTS.text("from-rows")
    if len(indices) == 1:
        return TEXTS.text("from-column", title=title, column=column.columns[0], heading=heading)
    is_unbroken = indices[-1] - indices[0] + 1 == len(indices)
    columns: Argument = f"{column.columns[0]}–{column.columns[-1]}" if is_unbroken else list(column.columns)
    if column.key == _KEY_IN_HEADINGS.get(layout.shape):
        return TEXTS.text("from-headings", title=title, columns=columns)
    return TEXTS.text("from-columns", title=title, columns=columns, heading=heading)


def _unit(column: ColumnReading) -> Text:
    own = parse_unit(column.unit)
    unit = Text.each(lambda language: unit_text(own, language))
    if column.power_of_ten:
        unit = Text.of(Shown(10**column.power_of_ten, own, 1))
    return TEXTS.text("gauge", unit=unit) if column.gauge else unit


def _left_out(reading: TableReading, layout: Layout, request: Request) -> Iterator[Text]:
    if ignored := [column.heading or column.columns[0] for column in reading.columns if column.use == "ignored"]:
        yield TEXTS.text("ignored", columns=Text.joined(", ", ignored))
    yield from (_rows(rows) for rows in reading.left_out if rows.reason != "filter")
    for name, values in request.options.where.items():
        column = filter_column(layout, name)
        heading = column.heading if column and column.heading else name
        yield TEXTS.text("where", heading=heading, values=Text.joined(", ", [each or "—" for each in values]))
    yield from (_rows(rows) for rows in reading.left_out if rows.reason == "filter")


def _rows(rows: LeftOut) -> Text:
    numbers: list[Argument] = [str(number) for number in rows.first_rows]
    for position, words in enumerate(rows.first_words):
        numbers[position] = TEXTS.text("quoted-row", row=numbers[position], words=words)
    return TEXTS.text(f"left-out.{rows.reason}", count=rows.count, rows=numbers)
