"""What a case may say about how its table is to be read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import free_text
from stdcalc.case.model import Reader, Reading
from stdcalc.case.nodes import Items, Node
from stdcalc.case.tables.grid import Area, column_index, column_letters
from stdcalc.case.tables.headers import Header, position_named
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import TEXTS as CASE_TEXTS
from stdcalc.errors import Cause, Place, UnplacedError, quoted
from stdcalc.given import GivenDate
from stdcalc.units.names import CYRILLIC_TO_LATIN

# The last row of a range that is left open at the bottom.
_NO_LAST_ROW = 10**9
_RANGE = re.compile(r"(?P<left>[A-Z]{1,3})(?P<top>[1-9]\d{0,6}):(?P<right>[A-Z]{1,3})(?P<bottom>[1-9]\d{0,6})?")
_ROWS = re.compile(r"(?P<first>[1-9]\d{0,6})(?: ?[-–:] ?(?P<last>[1-9]\d{0,6}))?", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """The keys are those of docs/tables.md; `area` is its `range`."""

    place: Place
    sheet: str | None = None
    area: Area | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    skip: Sequence[range] = ()
    keep: Sequence[range] = ()
    continued: Sequence[int] = ()
    across: str = ""
    decimal: str = ""
    dates: str = ""
    start: GivenDate | None = None

    def ignores(self, header: Header) -> bool:
        return any(map(header.answers_to, self.ignore))

    def skips(self, row_number: int) -> bool:
        return any(row_number in rows for rows in self.skip)

    def keeps(self, row_number: int) -> bool:
        return any(row_number in rows for rows in self.keep)


def range_text(area: Area) -> str:
    """As `range:` takes it."""
    top_left = f"{column_letters(area.columns.start)}{area.rows.start}"
    bottom = area.rows[-1] if area.rows[-1] < _NO_LAST_ROW else ""
    return f"{top_left}:{column_letters(area.columns[-1])}{bottom}"


def open_area(first_row: int, columns: range) -> Area:
    """All the rows from this one."""
    return Area(range(first_row, _NO_LAST_ROW + 1), columns)


def parse_range(text: str) -> Area | None:
    """B4:F40, or B4:F for all the rows from the fourth."""
    match = _RANGE.fullmatch(_as_reference(text))
    if match is None:
        return None
    rows = range(int(match["top"]), int(match["bottom"] or _NO_LAST_ROW) + 1)
    columns = range(column_index(match["left"]), column_index(match["right"]) + 1)
    return Area(rows, columns) if rows and columns else None


def _as_reference(text: str) -> str:
    """`$b$4` and a Cyrillic `В4` are B4."""
    return text.upper().translate(CYRILLIC_TO_LATIN).replace("$", "").replace(" ", "")


class CellRange(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.range")

    def read(self, node: Node, reading: Reading) -> Area:
        area = parse_range(self.text_of(node))
        if area is None:
            raise self.unfit(node)
        return area


class OneOrSeveral(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.one-or-several")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "number", "array"]}

    def read(self, node: Node, reading: Reading) -> tuple[Any, ...]:
        if isinstance(node, Items):
            return tuple(map(free_text, node))
        return (free_text(self.text_of(node)),)


class RowNumbers(OneOrSeveral):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.rows")

    def read(self, node: Node, reading: Reading) -> tuple[range, ...]:
        spans = []
        for text in super().read(node, reading):
            match = _ROWS.fullmatch(text)
            rows = range(int(match["first"]), int(match["last"] or match["first"]) + 1) if match else None
            if not rows:
                raise UnplacedError(CASE_TEXTS.error("unfit", found=quoted(text), wanted=self.wanted()))
            spans.append(rows)
        return tuple(spans)


class ColumnIndices(OneOrSeveral):
    """Columns by their letters or numbers."""

    def read(self, node: Node, reading: Reading) -> tuple[int, ...]:
        indices = set()
        for text in super().read(node, reading):
            index = position_named("column " + _as_reference(text))
            if index is None:
                raise UnplacedError(TEXTS.error("no-such-column", found=quoted(text)))
            indices.add(index)
        return tuple(sorted(indices))
