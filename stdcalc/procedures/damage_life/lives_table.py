"""Reading the table of observed lives."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import STATUS, TIME, Column, GivenTable, Grouping
from stdcalc.models.life_records import Flags, Records
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife

# m, S and r are three numbers.
_LEAST_FAILURE_TIMES = 3
_COUNT = Column("count", ("кількість",), required=False)
_STATUSES = {"failed": True, "running": False, "відмова": True, "працює": False}


@dataclass(frozen=True)
class LifeTable:
    """`records` has a row for each row of the table that `is_used`. Times are in blocks."""

    given: GivenTable
    records: Records
    is_used: Flags
    groupings: list[Grouping]


def read_lives(inputs: DamageLife) -> LifeTable:
    assert inputs.lives
    table = inputs.lives.read(TIME, STATUS, _COUNT)
    blocks = table.numbers("time", [inputs.block.unit]).si / inputs.block.si
    has_failed = np.ones(table.rows, bool)
    if "status" in table.headers:
        has_failed = np.array(table.words("status", _STATUSES, "failed, running"))
    else:
        table.refuse_unused_like(_STATUSES, "status")
    counts = table.numbers("count", [""]).magnitudes if "count" in table.headers else np.ones(table.rows)
    table.fault("time", (blocks < 0) | (has_failed & (blocks == 0)), TEXTS.error("life-not-positive"))
    table.finish()
    is_used = (blocks > 0) & (counts > 0)
    if len(np.unique(blocks[has_failed & is_used])) < _LEAST_FAILURE_TIMES:
        raise table.given.refusal(TEXTS.error("too-few-failures"))
    records = Records.of(blocks, has_failed, counts).rows(is_used)
    return LifeTable(table.given, records, is_used, table.unread_groupings())
