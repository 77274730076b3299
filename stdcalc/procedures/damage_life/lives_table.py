"""Reading the table of observed lives."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension.tables import TIME, GivenTable, Grouping, Table
from stdcalc.models.arrays import Flags
from stdcalc.models.life.records import Records
from stdcalc.procedures.common.life.columns import COUNT, UNIT_NAME, read_counts, status_column
from stdcalc.procedures.common.life.lookalikes import refuse_failures_of_running_units, refuse_lookalikes
from stdcalc.procedures.common.life.statuses import read_failed
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife

# m, S and r are three numbers.
_LEAST_FAILURE_TIMES = 3


@dataclass(frozen=True)
class LifeTable:
    """`records` has a row for each row of the table that `is_used`. Times are in blocks."""

    given: GivenTable
    records: Records
    is_used: Flags
    groupings: list[Grouping]


def read_lives(inputs: DamageLife) -> LifeTable:
    assert inputs.lives
    table = inputs.lives.read(TIME, status_column({}), COUNT, UNIT_NAME)
    time = table.numbers("time", [inputs.block.unit])
    has_status = "status" in table.headers
    has_failed = read_failed(table) if has_status else np.ones(table.rows, bool)
    counts = read_counts(table)
    table.fault("time", (time.si < 0) | (has_failed & (time.si == 0)), TEXTS.error("life-not-positive"))
    if "unit" in table.headers:
        _refuse_repeated_units(table)
    table.finish()
    refuse_lookalikes(table, time, has_status=has_status)
    refuse_failures_of_running_units(table, has_failed)

    blocks = time.si / inputs.block.si
    is_used = (blocks > 0) & (counts > 0)
    if len(np.unique(blocks[has_failed & is_used])) < _LEAST_FAILURE_TIMES:
        raise table.given.refusal(TEXTS.error("too-few-failures"))
    records = Records.of(blocks, has_failed, counts).rows(is_used)
    return LifeTable(table.given, records, is_used, table.unread_groupings())


def _refuse_repeated_units(table: Table) -> None:
    """A second row is a copy or a repaired unit, and neither is another life."""
    codes = table.labels("unit", missing=True).codes
    unnamed = -1 - np.arange(table.rows)
    table.refuse_repeats("unit", np.where(codes < 0, unnamed, codes), TEXTS.error("same-unit"))
