"""How a table was read, as the trace keeps it with the table's input."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from stdcalc.messages import Text

# "long" has a row for each record, and "side-by-side" several such blocks. The other two are wide sheets.
TableShape = Literal["long", "side-by-side", "times-across", "units-across"]
# "filter" and "ignored" are named by the case, under `where:` and `ignore:`; "unread" is not mentioned there.
ColumnUse = Literal["numbers", "dates", "words", "filter", "ignored", "unread"]
RowReason = Literal["summary", "note", "column-numbers", "heading", "other-parameter", "skipped", "filter"]

# A list is printed to eight items; the ninth only makes it show that there are more.
_MOST_KEPT_ROWS = 9


@dataclass(frozen=True, kw_only=True)
class ColumnReading:
    """`columns` are the letters or numbers of the file's columns under this heading.

    `name` is what means it under `columns:`, `ignore:` and `where:`. One that is read has the procedure's `key` for it.
    """

    heading: str
    name: str
    columns: tuple[str, ...]
    use: ColumnUse
    key: str = ""
    title: Text | None = None
    unit: str = ""
    power_of_ten: int = 0
    gauge: bool = False


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """Rows that gave no record for one reason, with the numbers of the first of them and, for notes, their words."""

    reason: RowReason
    count: int
    first_rows: tuple[int, ...] = ()
    first_words: tuple[str, ...] = ()

    @classmethod
    def of(cls, reason: RowReason, row_numbers: Sequence[int]) -> "LeftOut":
        return cls(reason=reason, count=len(row_numbers), first_rows=tuple(row_numbers[:_MOST_KEPT_ROWS]))


@dataclass(frozen=True, kw_only=True)
class TableReading:
    shape: TableShape
    sheet: str = ""
    header_row: int
    columns: tuple[ColumnReading, ...]
    left_out: tuple[LeftOut, ...] = ()
