"""Where an error points in a table, in words of either language."""

from dataclasses import dataclass, field, replace

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.grid import Grid, column_letters
from stdcalc.case.tables.headers import Header
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import Place, quoted
from stdcalc.messages import Argument, Text


@dataclass(frozen=True)
class TablePlace(Place):
    """`path` is the English form of `words`."""

    words: Text | None = field(default=None, compare=False)

    def say(self, language: str) -> str:
        return str(replace(self, path=self.words.say(language)) if self.words else self)


@dataclass(frozen=True)
class Places:
    """The places of one grid. `file` is the table's file, or its block of text in the case."""

    file: Place
    grid: Grid

    def column_name(self, index: int) -> str:
        """A workbook's columns have letters; those of a text are counted."""
        return column_letters(index) if self.grid.sheet else str(index + 1)

    def column(self, index: int, heading: str = "") -> Argument:
        if heading:
            return TEXTS.error("place.headed-column", name=self.column_name(index), heading=quoted(heading))
        return TEXTS.error("place.column", name=self.column_name(index))

    def option_name(self, header: Header) -> str:
        """What means a column in the options of a table."""
        return header.text or f"column {self.column_name(header.index)}"

    def column_as_typed(self, index: int, heading: str = "") -> Argument:
        """What names this column under `columns:` or `ignore:`, with its quotes."""
        if heading:
            return "'" + heading.replace("'", "''") + "'"
        return Text.of("'", self.column(index), "'")

    def row(self, number: int) -> Place:
        return self._place(number, [])

    def cell(self, row_number: int, column: int, heading: str = "") -> Place:
        return self._place(row_number, [self.column(column, heading)])

    def heading_of(self, column: ColumnCells) -> Place:
        return self.cell(column.header_row, column.header.index, column.heading)

    def cell_of(self, column: ColumnCells, row: int) -> Place:
        """`row` is an index into the column's cells."""
        return self.cell(column.row_numbers[row], column.index_at(row), column.heading)

    def _place(self, row_number: int, details: list[Argument]) -> Place:
        parts: list[Argument] = [TEXTS.error("place.row", number=str(row_number)), *details]
        if self.file.line:
            # The block's first row is the line below the `|`.
            words = Text.joined(", ", [self.file.path, *parts])
            return TablePlace(self.file.file, self.file.line + row_number, 1, words.en, words)
        if self.grid.sheet:
            parts.insert(0, TEXTS.error("place.sheet", name=quoted(self.grid.sheet)))
        words = Text.joined(", ", parts)
        return TablePlace(self.file.file, path=words.en, words=words)
