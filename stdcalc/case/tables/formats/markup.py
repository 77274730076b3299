"""What calamine does not tell, and only a workbook's XML does: formulas, errors, formats, merged cells.

It gives errors and formulas without a value as empty cells, which would pass for missing measurements.
"""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from stdcalc.case.tables.grid import Area, Flaw, column_index
from stdcalc.case.tables.texts import TEXTS
from stdcalc.corrections import in_force

NO_VALUE = Flaw(TEXTS.error("cell.no-stored-value"))
ERROR = Flaw(TEXTS.error("cell.spreadsheet-error"))
SUPERSCRIPT = Flaw(TEXTS.error("cell.superscript"))

LONGEST_TEXT = 200

# A row and a column, both from 0.
Position = tuple[int, int]

_AGGREGATE = re.compile(
    r"(?<![\w.])(?:_xlfn\.)?(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|VAR|SUBTOTAL|AGGREGATE)[A-Z.]*\("
)
# As xlsx and ods write a range in one column of the same sheet: B2:B7 and [.B2:.B7].
_COLUMN_RANGE = re.compile(r"[(,;] ?(?:\[\.)?\$?([A-Z]+)\$?\d+:\.?\$?\1\$?\d+\]?(?=[),;])")
# What the totals row of an Excel table holds: SUBTOTAL(109,[time]) or SUBTOTAL(109,Table1[time]).
_TABLE_TOTAL = re.compile(r"SUBTOTAL\(\d+[,;] ?[\w.]*\[[^@#]")
_TEXT_IN_FORMULA = re.compile(r'"[^"]*"')
# In a number format, a character after \ is literal, after _ it gives a space of its width, and after * it fills.
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_SPACING_IN_FORMAT = re.compile(r"[_*].")


@dataclass
class SheetMarkup:
    flaws: dict[Position, Flaw] = field(default_factory=dict)
    percentages: set[Position] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)


def shows_percent(number_format: str) -> bool:
    """Whether the format multiplies the number by 100. `0.0_%` does not: it only leaves room for the sign."""
    active = _LITERAL_IN_FORMAT.sub("", number_format)
    if in_force("percent-format"):
        active = _SPACING_IN_FORMAT.sub("", active)
    return "%" in active


def sums_up(formula: str, column: int) -> bool:
    """Whether a formula is a statistic of its own column, rounded or not. MAX(A2:A5)+1 numbers a row, and is none."""
    if not in_force("summary-rows") or not _AGGREGATE.search(formula):
        return False
    if _TABLE_TOTAL.search(formula):
        return True
    # The number of digits to round to may be negative.
    if re.search(r"[^(,;][-+]", _TEXT_IN_FORMULA.sub("", formula)):
        return False
    return any(column_index(letters) == column for letters in _COLUMN_RANGE.findall(formula))


def walk(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream one XML file of the archive through these handlers."""
    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    with archive.open(member) as stream:
        parser.ParseFile(stream)
