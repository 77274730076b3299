"""The account of how a table was read: as data for programs, and in words for the report."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from stdcalc.case.folder import sha256
from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.columns import Request
from stdcalc.case.tables.filtering import filter_column
from stdcalc.case.tables.layout import Layout
from stdcalc.case.tables.options import TableOptions
from stdcalc.case.tables.remark import remark_on
from stdcalc.given import GivenTable
from stdcalc.stated.table_reading import ColumnReading, ColumnUse, TableReading
from stdcalc.units.parsing import WrittenUnit


@dataclass(frozen=True)
class Account:
    """`units` and `dated` fill up as the procedure takes its columns. `typed` is empty for a block of text."""

    layout: Layout
    request: Request
    typed: str
    origin: str
    content: bytes
    units: dict[str, WrittenUnit] = field(default_factory=dict)
    dated: set[str] = field(default_factory=set)

    @property
    def options(self) -> TableOptions:
        return self.request.options

    @cached_property
    def _sha256(self) -> str:
        return sha256(self.content)

    def given(self) -> GivenTable:
        reading = self.reading()
        return GivenTable(
            place=self.options.place,
            typed=self.typed,
            origin=self.origin,
            rows=self.layout.rows,
            sha256=self._sha256,
            reading=reading,
            remark=remark_on(reading, self.layout, self.request, is_file=bool(self.typed)),
            may_number_columns=self.layout.may_number_columns,
        )

    def use_of(self, unread: ColumnCells) -> ColumnUse:
        if any(filter_column(self.layout, name) is unread for name in self.options.where):
            return "filter"
        return "ignored" if self.options.ignores(unread.header) else "unread"

    def reading(self) -> TableReading:
        layout = self.layout
        read = [self._read_column(key, column) for key, column in layout.read.items()]
        unread = [self._column(column, self.use_of(column)) for column in (*layout.unread, *layout.skipped)]
        return TableReading(
            shape=layout.shape,
            sheet=layout.places.grid.sheet,
            header_row=min(column.header_row for column in layout.read.values()),
            columns=(*read, *unread),
            left_out=tuple(layout.left_out),
        )

    def _read_column(self, key: str, column: ColumnCells) -> ColumnReading:
        written = self.units.get(key)
        use: ColumnUse = "dates" if key in self.dated else "words"
        found = replace(self._column(column, use), key=key, title=self.request.title(key))
        if written is None:
            return found
        return replace(
            found, use="numbers", unit=str(written.unit), power_of_ten=written.power_of_ten, gauge=written.gauge
        )

    def _column(self, column: ColumnCells, use: ColumnUse) -> ColumnReading:
        places = self.layout.places
        return ColumnReading(
            heading=column.heading,
            name=places.option_name(column.header),
            columns=tuple(map(places.column_name, column.distinct_indices)),
            use=use,
        )
