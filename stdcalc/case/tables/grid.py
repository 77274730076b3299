"""What the readers of text and of workbooks have in common: cells by column, with their row numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from stdcalc import limits
from stdcalc.errors import UnplacedError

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
