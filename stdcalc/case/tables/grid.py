"""What the readers of text and of workbooks have in common: cells by column, with their row numbers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from stdcalc import limits
from stdcalc.errors import Place, UnplacedError, quoted

# The header must be among the first rows.
HEAD_ROWS = 60


@dataclass(frozen=True)
class Flaw:
    """A cell that holds neither text nor a number."""

    cause: str


Cell = str | float | Flaw


@dataclass(frozen=True)
class Body:
    columns: Sequence[Sequence[Cell]]
    row_numbers: Sequence[int]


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


def row_place(file: Place, grid: Grid, number: int) -> Place:
    if file.line:
        return replace(file, line=file.line + number, column=1, path=f"{file.path}, row {number}")
    return replace(file, path=(f"sheet {quoted(grid.sheet)}, " if grid.sheet else "") + f"row {number}")


def check_extent(rows: int, columns: int) -> None:
    if rows > limits.TABLE_ROWS + HEAD_ROWS or rows * columns > limits.TABLE_CELLS:
        raise UnplacedError(
            f"the table spans {rows} rows and {columns} columns; the limits are {limits.TABLE_ROWS} rows "
            f"and {limits.TABLE_CELLS} cells"
        )


def transposed(rows: Sequence[Sequence[Cell]], row_numbers: Sequence[int]) -> Body:
    check_extent(len(rows), max(map(len, rows), default=0))
    return Body(list(zip_longest(*rows, fillvalue="")), row_numbers)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def starts_as_number(cell: Cell) -> bool:
    """True also for a flawed cell, which stands where a number was meant; false for a unit such as 1/s."""
    return not isinstance(cell, str) or bool(re.match(r"\s*[-+−]?[.,]?\d(?!/[^\W\d])", cell))
