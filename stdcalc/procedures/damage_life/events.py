"""Columns of a table of paths that tell of what the readings do not show: a failure, or a repair."""

import re
from dataclasses import replace

import numpy as np

from stdcalc.extension.tables import STATUS, ColumnCells, Lookalike, Table
from stdcalc.models.arrays import Flags
from stdcalc.procedures.common.life.columns import FAILED, holds_counts, holds_marks
from stdcalc.procedures.common.life.statuses import (
    EMPTY_MARKS,
    NO_WORDS,
    SAYS_FAILURE,
    STATUS_WORDS,
    phrases,
    read_failed,
)
from stdcalc.procedures.damage_life.inputs import TEXTS

_FAILURE = re.compile(r"\b(fail|broke|fractur|seized|відмов|злам|зруйн|руйнув|заклин|отказ|слом|разруш)")
_REPAIR = re.compile(r"\b(repair|replac|overhaul|rebuil|adjusted|(від|от)?ремонт|замін|замен|відрегул|отрегул)")
_DENIAL = re.compile(r"\b(no|not|without|не|без|немає|нет)\b")
_SAYS_REPAIR = phrases("repair*|replac*|overhaul*|ремонт*|замін*|замен*")
_NO_REPAIR = {*NO_WORDS, *EMPTY_MARKS, "0.0"}
_SOUND = dict.fromkeys((*EMPTY_MARKS, "ok"), False)


def _holds_statuses(column: ColumnCells) -> bool:
    """A 1 under `status` may as well mean that all is well."""
    return holds_marks(column) if column.is_headed(SAYS_FAILURE) else column.holds_only((*STATUS_WORDS, *_SOUND))


UNIT_STATUS = replace(STATUS, fallbacks=(FAILED.key, *FAILED.aliases), bears=_holds_statuses)


def refuse_unseen_events(table: Table, is_of_sound_unit: Flags) -> None:
    """A unit that broke short of the threshold would count as sound, and a repaired one as slow to wear."""
    if "status" in table.headers:
        table.fault("status", read_failed(table, own_words=_SOUND) & is_of_sound_unit, TEXTS.error("failed-short"))
        table.finish()

    def marks_failure(column: ColumnCells) -> bool:
        if not _mentions(column, _FAILURE):
            return False
        return _mentions(column.only(np.flatnonzero(is_of_sound_unit).tolist()), _FAILURE)

    def marks_repair(column: ColumnCells) -> bool:
        if column.is_headed(_SAYS_REPAIR) and (holds_marks(column) or holds_counts(column) or column.holds_dates):
            return bool(column.words - _NO_REPAIR)
        return _mentions(column, _REPAIR)

    table.refuse_lookalikes(
        Lookalike(what=TEXTS.error("may-be.failures"), cells=marks_failure),
        Lookalike(what=TEXTS.error("may-be.repairs"), cells=marks_repair),
    )


def _mentions(column: ColumnCells, event: re.Pattern[str]) -> bool:
    remarks = (cell.casefold() for cell in column.distinct if isinstance(cell, str))
    return any(event.search(remark) and not _DENIAL.search(remark) for remark in remarks)
