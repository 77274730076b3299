"""Which columns of a table of lives are read."""

from dataclasses import replace

import numpy as np

from stdcalc.extension import in_force, quoted
from stdcalc.extension.tables import STATUS, TIME, Column, Table
from stdcalc.procedures.common.life import columns
from stdcalc.procedures.common.life.statuses import SAYS_FAILURE
from stdcalc.procedures.life_data.inputs import TEXTS, LifeData
from stdcalc.procedures.life_data.states import STATUS_KEYS, read_states, running_with_a_mode

# A table must have one of these.
_AGE_KEYS = ("time", "installed")


def read_table(inputs: LifeData) -> Table:
    """A column that turns out to have no part in the calculation is left unread, so that the report says so."""
    source = inputs.records
    if not in_force("life-columns"):
        return source.read(TIME, STATUS, columns.RELEASED_COUNT, columns.UNIT_NAME)
    wanted = [
        replace(TIME, required=False),
        columns.status_column(inputs.own_words),
        columns.COUNT,
        columns.LAST_GOOD,
        columns.ENTRY,
        columns.INSTALLED,
        columns.FAILED,
        columns.REMOVED,
        columns.CENSORED,
        columns.MODE,
        columns.UNIT_NAME,
    ]
    table = source.read(*wanted, any_of=_AGE_KEYS)
    unused = _unused_columns(table, inputs)
    if not unused:
        return table
    wanted = [_unless_chosen(column) if column.key in unused else column for column in wanted]
    return source.read(*wanted, any_of=_AGE_KEYS)


def _unless_chosen(column: Column) -> Column:
    """The column as one that no heading brings in; only the case can name it."""
    return replace(column, bears=lambda _: False)


def _unused_columns(table: Table, inputs: LifeData) -> set[str]:
    headers = table.headers
    unused = set()
    status_keys = [key for key in STATUS_KEYS if key in headers]
    has_reasons = "status" in headers and columns.gives_reasons(table.cells("status"))
    if has_reasons and len(status_keys) > 1 and not inputs.own_words:
        # Another column tells the failures, so the reasons for removal need no meaning.
        return {"status"} | _unused_dates(table)
    if "mode" in headers and status_keys and not inputs.is_by_mode:
        states = read_states(table, inputs.own_words)
        table.finish()
        shared = running_with_a_mode(table, states.failed)
        if table.cells("mode").is_headed(SAYS_FAILURE):
            table.fault("mode", shared, TEXTS.error("running-with-mode"))
            table.finish()
        elif shared.any():
            # A mode that running units share with failed ones is a mode of operation.
            unused.add("mode")
    return unused | _unused_dates(table)


def _unused_dates(table: Table) -> set[str]:
    """Recorded operating times say more than the calendar."""
    if "time" not in table.headers:
        return set()
    unused = {"installed", "removed"} & table.headers.keys()
    if "entry" in table.headers and table.cells("entry").holds_dates:
        if in_force("dated-entry"):
            _refuse_late_entry_by_date(table)
        unused.add("entry")
    return unused


def _refuse_late_entry_by_date(table: Table) -> None:
    """A date does not tell the operating time at entry, and a survivor that counts from new makes the life too long."""
    began = table.dates("entry")
    is_late = ~np.isnan(began)
    if "installed" in table.headers and table.cells("installed").holds_dates:
        is_late &= ~(began <= table.dates("installed"))
    table.fault("entry", is_late, TEXTS.error("entry-by-date", heading=quoted(table.headers["entry"].text)))
    table.finish()
