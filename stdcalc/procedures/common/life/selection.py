"""Rows that a case has chosen by how they ended are no fair sample of the units."""

import re
from dataclasses import dataclass

from stdcalc.extension import EXTENSION, Sheet, Value, in_force, quoted
from stdcalc.extension.tables import Table, TableSource
from stdcalc.procedures.common.life.columns import CENSORED

_OUTCOME_KEYS = ("status", "censored", "failed", "removed", "mode")
_CENSORING_HEADINGS = ("cens", CENSORED.key, *CENSORED.aliases)
_SAYS_OUTCOME = re.compile(
    r"\b(status|state\b|outcome|result|reason|fail|remov|стан\b|статус|результат|причин|відмов|отказ|состояни)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Selection:
    """A column in the table's `where` that tells how a record ended, and the rows that `where` leaves out."""

    heading: str
    rows_left_out: int


def selection_by_outcome(source: TableSource, table: Table) -> Selection | None:
    outcomes = [table.headers[key] for key in _OUTCOME_KEYS if key in table.headers]
    for name in source.options.where:
        is_outcome = any(header.answers_to(name) for header in outcomes) or _SAYS_OUTCOME.search(name)
        if is_outcome or (name.casefold() in _CENSORING_HEADINGS and in_force("fleet-flags")):
            left_out = table.given.reading.left_out
            return Selection(name, sum(rows.count for rows in left_out if rows.reason == "filter"))
    return None


def check_selection(sheet: Sheet, selection: Selection, table: Value) -> None:
    count = sheet.computed("rows_left_out", selection.rows_left_out, EXTENSION, "counted", [table])
    sheet.checks.record("chosen-by-outcome", count <= 0, heading=quoted(selection.heading), count=count)
