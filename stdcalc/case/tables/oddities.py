"""What calamine does not tell: formulas, error cells, percent formats, raised digits, and a sheet's extent.

It gives errors and formulas without a value as empty cells, which would pass for missing measurements.
"""

import re
import zipfile
from collections.abc import Callable
from functools import cache
from xml.parsers import expat

from stdcalc.case.tables.grid import Flaw

NO_VALUE = Flaw("a formula with no stored value; open the file in a spreadsheet, recalculate and save it")
ERROR = Flaw("a spreadsheet error such as #DIV/0!; correct the cell or empty it")
TOTAL = Flaw("a formula that sums up its own column; remove the row")
RAISED = Flaw("a number with characters formatted as superscript; write a power as 10^6, and remove a footnote mark")

# By (row, column), from 0. None marks a number shown as a percentage.
Oddities = dict[tuple[int, int], Flaw | None]

# As xlsx and ods write it: SUM(B2:B7) and of:=SUM([.B2:.B7]).
_AGGREGATE = re.compile(
    r"(?:\w+:=)?(?:_xlfn\.)?(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|VAR|SUBTOTAL)[A-Z.]*\((?:\d+[,;])?"
    r"(?:\[\.)?\$?([A-Z]+)\$?\d+:\.?\$?\1\$?\d+\]?\)"
)
LONGEST_TEXT = 200


def shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def walk(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with archive.open(member) as stream:
        parser.ParseFile(stream)


def sums_up(formula: str, column: int) -> bool:
    match = _AGGREGATE.fullmatch(formula)
    return match is not None and column_index(match[1]) == column


@cache
def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters[:8]))) - 1
