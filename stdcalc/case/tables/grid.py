"""What the readers of text and of workbooks have in common: cells by column, with their row numbers."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import zip_longest

from stdcalc import limits
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import Cause, UnplacedError, printable

# The header must be among the first rows, and its headings among the first columns.
HEAD_ROWS = 60
HEAD_COLUMNS = 1000

_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d(?!/[^\W\d])")


@dataclass(frozen=True)
class Flaw:
    """A cell of a workbook that holds neither text nor a number. `cause` refuses it where one of these is needed."""

    cause: Cause


@dataclass(frozen=True)
class DateCell(Flaw):
    """A cell that the workbook holds as a date; `day` is as `dates.day_number` gives it."""

    day: float


Cell = str | float | Flaw

TOTAL = Flaw(TEXTS.error("cell.total"))


class Cells(list[Cell]):
    """The cells of one column. A long one is searched more than once, so what is worked out from it is kept.

    So the cells must not be changed.
    """

    @classmethod
    def of_lines(cls, text: str) -> "Cells":
        cells = cls(text.split("\n"))
        cells.text = text
        return cells

    @classmethod
    def blank(cls, rows: int) -> "Cells":
        return cls([""] * rows)

    @cached_property
    def text(self) -> str:
        """The cells that hold text, one to a line, so that one search covers them all."""
        try:
            return "\n".join(self)  # type: ignore[arg-type]
        except TypeError:
            return "\n".join(cell for cell in self if isinstance(cell, str))

    @cached_property
    def distinct(self) -> list[Cell]:
        """The different cells, in the order of their first rows."""
        return list(dict.fromkeys(self))

    @cached_property
    def has_blank(self) -> bool:
        try:
            return not all(map(str.strip, self))  # type: ignore[arg-type]
        except TypeError:
            return any(map(is_blank, self))

    def only(self, rows: Iterable[int]) -> "Cells":
        return Cells(self[row] for row in rows)

    def filled_down(self) -> "Cells":
        """With each blank cell taking the value above it."""
        if not self.has_blank:
            return self
        filled = list(self)
        for row in range(1, len(filled)):
            if is_blank(filled[row]):
                filled[row] = filled[row - 1]
        return Cells(filled)


@dataclass(frozen=True)
class Area:
    """A rectangle of cells. Rows are numbered from 1, as a spreadsheet shows them; columns are indices from 0."""

    rows: range
    columns: range


@dataclass(frozen=True)
class Body:
    """The rows below a header."""

    columns: Sequence[Cells]
    row_numbers: Sequence[int]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def column(self, index: int) -> Cells:
        return self.columns[index] if index < len(self.columns) else Cells.blank(len(self))

    def row(self, row: int) -> list[Cell]:
        return [column[row] for column in self.columns]

    def with_columns(self, changed: Mapping[int, Cells]) -> "Body":
        return Body([changed.get(index, column) for index, column in enumerate(self.columns)], self.row_numbers)

    def without(self, rows: set[int]) -> "Body":
        if not rows:
            return self
        remaining = len(self) - len(rows)
        if min(rows) == remaining:
            return Body([Cells(column[:remaining]) for column in self.columns], self.row_numbers[:remaining])
        kept = [row for row in range(len(self)) if row not in rows]
        return Body([column.only(kept) for column in self.columns], [self.row_numbers[row] for row in kept])

    def without_blank_rows(self) -> "Body":
        if not self.columns:
            return Body([], [])
        first = self.columns[0]
        if not first.has_blank:
            return self
        blank = [row for row, cell in enumerate(first) if is_blank(cell)]
        for column in self.columns[1:]:
            blank = [row for row in blank if is_blank(column[row])]
        return self.without(set(blank))


@dataclass(frozen=True)
class Grid:
    """One way to see a file as cells: a sheet of a workbook, or text cut at one separator.

    `body(index)` gives the rows below `head[index]`, whose row number is `head_numbers[index]`.
    """

    form: str
    head: Sequence[Sequence[Cell]]
    head_numbers: Sequence[int]
    body: Callable[[int], Body]
    sheet: str = ""
    separator: str = ""
    hidden: bool = False
    merged: Sequence[Area] = ()

    def cell(self, row: int, column: int) -> Cell:
        """A cell of the head; blank outside it."""
        if 0 <= row < len(self.head) and column < len(self.head[row]):
            return self.head[row][column]
        return ""


@dataclass(frozen=True)
class Rows:
    """A whole sheet or file, row by row."""

    cells: Sequence[Sequence[Cell]]
    numbers: Sequence[int]

    def within(self, area: Area | None) -> "Rows":
        """Cells to the left of the area are blanked, so that every column keeps its letter."""
        if area is None:
            return self
        margin: list[Cell] = [""] * area.columns.start
        kept = [index for index, number in enumerate(self.numbers) if number in area.rows]
        check_extent(len(kept), len(margin))
        cells = [margin + list(self.cells[index][area.columns.start : area.columns.stop]) for index in kept]
        return Rows(cells, [self.numbers[index] for index in kept])

    def below(self, header: int) -> Body:
        return Rows(self.cells[header + 1 :], self.numbers[header + 1 :]).as_body()

    def as_body(self) -> Body:
        check_extent(len(self.cells), max(map(len, self.cells), default=0))
        return Body([Cells(column) for column in zip_longest(*self.cells, fillvalue="")], self.numbers)


def check_extent(rows: int, columns: int) -> None:
    if rows > limits.TABLE_ROWS + HEAD_ROWS or rows * columns > limits.TABLE_CELLS:
        message = TEXTS.error(
            "too-large",
            rows=str(rows),
            columns=str(columns),
            most_rows=limits.TABLE_ROWS,
            most_cells=limits.TABLE_CELLS,
        )
        raise UnplacedError(message)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def starts_as_number(cell: Cell) -> bool:
    """True also for a flawed cell, which stands where a number was meant; false for a unit such as 1/s."""
    return not isinstance(cell, str) or bool(_STARTS_AS_NUMBER.match(cell))


def cell_text(cell: Cell) -> str:
    """The cell as a name or a word, on one line. A flawed cell has none."""
    if isinstance(cell, Flaw):
        return ""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return cell if cell.isalnum() else printable(" ".join(cell.split()))


@cache
def column_index(letters: str) -> int:
    """0 for A, 26 for AA."""
    number = 0
    for letter in letters[:8]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def column_letters(index: int) -> str:
    higher, last = divmod(index, 26)
    letter = chr(ord("A") + last)
    return column_letters(higher - 1) + letter if higher else letter
