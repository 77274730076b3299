"""The options of a table, checked against its columns and applied to them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from stdcalc.case.dates import day_number, parse_date
from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import TIME, UNIT, Request
from stdcalc.case.tables.grid import Cell, DateCell, Flaw, cell_text, is_blank
from stdcalc.case.tables.headers import folded, unit_identity
from stdcalc.case.tables.layout import Layout
from stdcalc.case.tables.number_cells import likely_amount
from stdcalc.case.tables.options import TableOptions
from stdcalc.case.tables.texts import TEXTS, unknown_column
from stdcalc.errors import Place, quoted, refusal
from stdcalc.stated.table_reading import LeftOut
from stdcalc.units import ONE, Unit


def with_stated_units(layout: Layout, options: TableOptions) -> Layout:
    read = dict(layout.read)
    for key, unit in options.units.items():
        place = options.place.child("units").child(key)
        if key not in read:
            raise unknown_column(place, key, read)
        header = read[key].header
        own = header.unit if header.has_known_unit else header.unit_in_name
        if own and unit_identity(own) != unit_identity(unit):
            raise refusal(place, TEXTS.error("unit-stated-twice", heading=quoted(header.text or own)))
        if not own:
            read[key] = replace(read[key], header=replace(header, unit=unit))
    return replace(layout, read=read)


def check_keys(request: Request) -> None:
    keys = [column.key for column in request.columns]
    for key in request.chosen:
        if key not in keys:
            raise unknown_column(request.options.place.child("columns"), key, keys)


def check_options(layout: Layout, options: TableOptions) -> None:
    """An option that has no effect is a slip."""
    _check_ignored(layout, options)
    for kept, other in product(options.keep, options.skip):
        if both := range(max(kept.start, other.start), min(kept.stop, other.stop)):
            raise refusal(options.place.child("keep"), TEXTS.error("skipped-and-kept", row=str(both.start)))
    if options.start and not (TIME.key in layout.read and layout.read[TIME.key].holds_dates):
        raise refusal(options.place.child("start"), TEXTS.error("start-without-dates"))


def _check_ignored(layout: Layout, options: TableOptions) -> None:
    """A misspelt name must not leave the column that was meant in use."""
    unread = [*layout.unread, *layout.skipped]
    for name in options.ignore:
        if not any(column.header.answers_to(name) for column in unread):
            raise unknown_column(options.place.child("ignore"), name, _headings([*unread, *layout.read.values()]))


def filtered(layout: Layout, options: TableOptions) -> Layout:
    """Only the records that meet every condition under `where:`."""
    if not options.where:
        return layout
    kept = list(range(layout.rows))
    for name, values in options.where.items():
        kept = _rows_with(layout, name, values, kept, options.place.child("where").child(name))
    left_out = LeftOut(reason="filter", count=layout.rows - len(kept))
    return replace(
        layout,
        read={key: column.only(kept) for key, column in layout.read.items()},
        unread=[column.only(kept) for column in layout.unread],
        left_out=[*layout.left_out, left_out],
    )


def filter_column(layout: Layout, name: str) -> ColumnCells | None:
    """The column that `where:` means by a heading or a key."""
    columns = [*layout.unread, *layout.read.values()]
    return next((column for column in columns if column.header.answers_to(name)), layout.read.get(name))


def _rows_with(layout: Layout, name: str, values: Sequence[str], rows: list[int], place: Place) -> list[int]:
    column = filter_column(layout, name)
    if column is None:
        raise unknown_column(place, name, _headings([*layout.unread, *layout.read.values()]))
    is_filled_down = column in (layout.read.get(TIME.key), layout.read.get(UNIT.key))
    cells = column.filled_down() if is_filled_down else column.cells
    first_rows: dict[Cell, int] = {}
    for row in rows:
        first_rows.setdefault(cells[row], row)
    wanted = [_identity(value, column.unit) for value in values]
    for cell, row in first_rows.items():
        if isinstance(cell, Flaw) and not isinstance(cell, DateCell):
            raise refusal(layout.places.cell_of(column, row), cell.cause)
        if is_blank(cell) and "" not in wanted:
            raise refusal(layout.places.cell_of(column, row), TEXTS.error("where.blank"))
    identities = {cell: _identity(cell, column.unit) for cell in first_rows}
    for value, identity in zip(values, wanted, strict=True):
        if identity not in identities.values():
            found = [quoted(cell_text(cell)) for cell in first_rows if cell_text(cell)]
            raise refusal(place, TEXTS.error("where.no-match", value=quoted(value), found=found))
    return [row for row in rows if identities[cells[row]] in wanted]


def _identity(cell: Cell, unit: Unit | None) -> str | float:
    """The same for 40, 40,0 and 40 °C in a column of °C, and for two spellings of a word or a date."""
    if isinstance(cell, DateCell):
        return cell.day
    text = cell_text(cell)
    date = parse_date(text)
    if date and len(date.readings) == 1:
        return day_number(date.readings[0])
    amount = likely_amount(text)
    if amount is None:
        return folded(text)
    # Lots 1.1 and 1.10 are different lots, and so only a column with a unit is compared by value.
    if unit is None:
        return folded(text.replace(",", "."))
    if amount.unit == ONE:
        return float(amount.number)
    if amount.unit.dimension == unit.dimension:
        return float(f"{amount.unit.convert(float(amount.number), unit):.12g}")
    return folded(text)


def _headings(columns: Sequence[ColumnCells]) -> list[str]:
    return [column.heading for column in columns if column.heading]
