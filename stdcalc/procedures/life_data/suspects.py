"""Units that are counted as running, although their own rows speak of a failure."""

import re
from dataclasses import replace

import numpy as np

from stdcalc.extension import in_force
from stdcalc.extension.tables import Table
from stdcalc.models.arrays import Flags
from stdcalc.procedures.common.life.statuses import SAYS_FAILURE, rows_named
from stdcalc.procedures.common.remarks import DAMAGE, Suspects, rows_telling_of, rows_with_malfunction, suspects_among
from stdcalc.procedures.life_data.states import has_named_mode, running_with_a_mode

_PLANNED_END = re.compile(
    r"\b(plan|schedul|prevent|end\b|ended|stop|still|suspen|cens|surviv|remov|withdr|retir|sold|unknown|ok\b|no\b|not\b|"
    r"план|профілакт|профилакт|регламент|кінець|конец|заверш|зупин|останов|знят|снят|списан|не\b|без\b)",
    re.IGNORECASE,
)


def suspects_in(table: Table, failed: Flags, kept: Flags, *, is_by_mode: bool) -> Suspects | None:
    """Among the `kept` rows: by a remark, by the user's own word for running, or by a failure mode."""
    is_running = ~failed & kept
    if not is_running.any():
        return None
    columns = [table.cells(key) for key in ("status", "mode") if key in table.headers]
    found = [(column, rows_telling_of(DAMAGE, column, is_running)) for column in (*columns, *table.unread)]
    malfunctions = [(column, rows_with_malfunction(column, is_running)) for column in (*columns, *table.unread)]
    if any(rows.any() for _, rows in malfunctions) and in_force("malfunction-remarks"):
        found += malfunctions
    if "mode" in table.headers:
        found.append((table.cells("mode"), _with_failure_mode(table, failed, is_by_mode=is_by_mode) & kept))
    suspects = suspects_among(found)
    return replace(suspects, rows=suspects.rows[kept]) if suspects else None


def _with_failure_mode(table: Table, failed: Flags, *, is_by_mode: bool) -> Flags:
    """A word of its own that every running unit has is the table's name for running."""
    modes = table.labels("mode", missing=True)
    is_unplanned = ~rows_named(modes, _PLANNED_END.search)
    if table.cells("mode").is_headed(SAYS_FAILURE) and len(np.unique(modes.codes[~failed])) > 1:
        return ~failed & has_named_mode(modes) & is_unplanned
    if is_by_mode:
        return running_with_a_mode(table, failed) & is_unplanned
    return np.zeros(table.rows, bool)
