"""Rows that people keep among their data and that are no data: empty ones, totals, the numbers of the columns."""

import re

import numpy as np

from stdcalc.case.tables.grid import Body, Cell, is_blank

SUMMING_ROW = "this row sums up the others; remove it"

_SUMS = re.compile(
    r"\s*((grand |sub-?)?totals?|means?|average|середнє|сер\. ?знач\w*|разом|усього|всього|сума|підсумок|"
    r"среднее|ср\. ?знач\w*|итог|итого|всего|сумма)\b",
    re.I,
)
# In a column of remarks these are ordinary words, and before a number they name a unit, as in SD-1.
_STATISTICS = re.compile(
    r"(avg|sum|median|min(imum)?|max(imum)?|sd|std|st(d|andard)?\.? ?dev(iation)?|limit|tolerance|"
    r"сер|ср|скв|ско|мін|мин|макс|(міні|мини|макси)мум|норма|допуск)\b(?![\s.#№/-]*\d)",
    re.I,
)


def names_a_sum(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SUMS.match(cell))


def names_a_statistic(label: str) -> bool:
    return names_a_sum(label) or bool(_STATISTICS.match(label))


def numbered_columns(body: Body) -> int:
    """How many columns the first row counts as 1, 2, 3…, the way printed forms do; 0 if it holds anything else."""
    cells = [cell.strip() if isinstance(cell := column[0], str) else cell for column in body.columns]
    filled = [cell for cell in cells if cell != ""]
    return len(filled) * all(cell in (number, str(number)) for number, cell in enumerate(filled, 1))


def without_blank_rows(body: Body) -> Body:
    if not body.columns:
        return Body([], [])
    first = body.columns[0]
    if not any(map(is_blank, set(first))):
        return body
    blank = [row for row, cell in enumerate(first) if is_blank(cell)]
    for column in body.columns[1:]:
        blank = [row for row in blank if is_blank(column[row])]
    if not blank:
        return body
    kept = np.delete(np.arange(len(first)), blank).tolist()
    return Body([[column[row] for row in kept] for column in body.columns], [body.row_numbers[row] for row in kept])
