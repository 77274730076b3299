"""The totals of an xls workbook. xlrd gives a formula's value alone, so the formulas are found among its records.

The records and tokens are those of Microsoft's specification [MS-XLS].
"""

import io
import re
import struct
from collections.abc import Iterator

from stdcalc.case.tables.formats.markup import Position

_SHEET_NAME = 0x0085
_END_OF_PART = 0x000A
_START_OF_PART = 0x0809
_FORMULA = 0x0006
_SHARED_FORMULA = 0x04BC
# Where the tokens start in these two records.
_TOKENS_IN_FORMULA = 22
_TOKENS_IN_SHARED_FORMULA = 10

_REFERS_TO_SHARED = b"\x01"
_ADDITION_OR_SUBTRACTION = (b"\x03", b"\x04")
# COUNT, SUM, AVERAGE, MIN, MAX, STDEV, VAR, COUNTA, MEDIAN and SUBTOTAL.
_AGGREGATES = b"|".join(re.escape(struct.pack("<H", code)) for code in (0, 4, 5, 6, 7, 12, 46, 169, 227, 344))
# A range in one column, and right after it a call of one of these. SUM has a short form too.
_AGGREGATE_OF_A_COLUMN = re.compile(
    rb"(?P<token>[\x25\x45\x65\x2d\x4d\x6d])....(?P<column>.).(?P=column).(?:\x19\x10|[\x22\x42\x62].(?:%b))"
    % _AGGREGATES,
    re.DOTALL,
)
# In a shared formula these tokens count the column from the cell's own.
_RELATIVE_RANGES = b"\x2d\x4d\x6d"


def xls_totals(content: bytes) -> list[set[Position]]:
    """For each worksheet in turn, the cells whose formulas sum up their own columns."""
    from xlrd.compdoc import CompDoc

    stream = CompDoc(content, logfile=io.StringIO()).get_named_stream("Workbook") or b""
    names = [record for kind, record in _records(stream, 0) if kind == _SHEET_NAME]
    sheets = [struct.unpack_from("<IBB", record) for record in names]
    return [set(_totals(stream, start)) for start, _, kind in sheets if kind == 0]


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part of the workbook. A chart is a part within its sheet's."""
    depth = 0
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _START_OF_PART:
            depth += 1
        elif kind == _END_OF_PART:
            depth -= 1
        if depth == 0:
            return
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _totals(stream: bytes, start: int) -> Iterator[Position]:
    formulas: dict[Position, bytes] = {}
    shared: dict[Position, bytes] = {}
    position = (0, 0)
    for kind, record in _records(stream, start):
        if kind == _FORMULA:
            position = struct.unpack_from("<HH", record)
            formulas[position] = record[_TOKENS_IN_FORMULA:]
        elif kind == _SHARED_FORMULA:
            shared[position] = record[_TOKENS_IN_SHARED_FORMULA:]
    for position, tokens in formulas.items():
        if tokens.startswith(_REFERS_TO_SHARED):
            tokens = shared.get(struct.unpack_from("<HH", tokens, 1), b"")
        if _sums_up(tokens, position[1]):
            yield position


def _sums_up(tokens: bytes, column: int) -> bool:
    """MAX(A2:A5)+1 numbers a row, and is no total."""
    if tokens.endswith(_ADDITION_OR_SUBTRACTION) and not tokens[-4:].startswith(b"\x19\x10"):
        return False
    matches = _AGGREGATE_OF_A_COLUMN.finditer(tokens)
    return any(match["column"][0] == (0 if match["token"] in _RELATIVE_RANGES else column) for match in matches)
