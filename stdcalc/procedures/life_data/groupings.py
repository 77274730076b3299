"""The ways in which the unread columns of a table sort its units into groups that may differ in life."""

import re
from collections.abc import Iterator

import numpy as np

from stdcalc.extension.tables import ColumnCells, Grouping, Labels, Table
from stdcalc.models.life.records import Records
from stdcalc.procedures.common.life.lookalikes import SAYS_GROUP
from stdcalc.procedures.common.life.statuses import EMPTY_MARKS, FAILED_WORDS, phrases
from stdcalc.procedures.common.serials import lots_in

_MOST_NAMED_GROUPS = 50
_SAYS_SERIAL = phrases("serial*|s/n|sn|заводськ*|серійн*|зав|заводск*|серийн*")
_SAYS_CONDITION = phrases(
    "temp*|load*|pressure|stress|speed|rpm|voltage|humidity|duty|температур*|навантаж*|тиск|напруж*|напруга|"
    "швидкість|оберти|вологість|нагрузк*|давление|напряж*|скорость"
)
# What was measured when a record ended depends on when that was.
_SAYS_AT_END = phrases("final|last|end|after|at failure|кінцев*|наприкінці|після|відмов*|конечн*|после|отказ*")
_SAYS_REMARK = re.compile(
    r"reason|cause|remark|note|comment|action|finding|defect|descr|result|condition|"
    r"причин|приміт|примеч|комент|коммент|заход|дефект|опис|результат|стан\b",
    re.IGNORECASE,
)
_SAYS_WHEN = re.compile(
    r"inspect|look|date|time|year|month|week|day|hour|cycle|stage|period|interval|"
    r"огляд|контрол|дата|час|рік|місяц|тижд|доб|етап|період|інтервал|осмотр|год|этап",
    re.IGNORECASE,
)


def groupings_of(table: Table, records: Records) -> list[Grouping]:
    """Any column with a few values; with more, a lot or a plant as it is, and a condition of service in thirds."""
    groupings = table.unread_groupings()
    taken = {grouping.heading for grouping in groupings}
    for column in table.unread:
        if column.heading not in taken and (labels := _thirds(column) or _named_groups(column)):
            groupings.append(Grouping(column.heading, labels))
    groupings += _lots_in_names(table, records, {grouping.heading for grouping in groupings})
    return [grouping for grouping in groupings if not _follows_from_outcome(grouping, records)]


def _lots_in_names(table: Table, records: Records, taken: set[str]) -> Iterator[Grouping]:
    names = {table.headers["unit"].text: table.labels("unit", missing=True)} if "unit" in table.headers else {}
    for column in table.unread:
        if column.heading not in taken and column.is_headed(_SAYS_SERIAL):
            code_of = {cell: code for code, cell in enumerate(column.distinct)}
            codes = np.array([code_of[cell] for cell in column.cells])
            names[column.heading] = Labels(codes, [str(cell).strip() for cell in column.distinct])
    for heading, units in names.items():
        lots = lots_in(units)
        if lots and not _is_named_by_outcome(lots, records):
            yield Grouping(heading, lots)


def _is_named_by_outcome(lots: Labels, records: Records) -> bool:
    """As where the failures are F1, F2, … and the suspensions S1, S2, …"""
    failing = {lots.names[code].strip("…-_ ").casefold() for code in np.unique(lots.codes[records.failed])}
    return failing <= {*FAILED_WORDS, "в", "о"}


def _thirds(column: ColumnCells) -> Labels | None:
    if not column.is_headed(_SAYS_CONDITION) or column.is_headed(_SAYS_AT_END):
        return None
    numbers = column.numbers
    if numbers is None or len(column.distinct) <= 2 or np.isnan(numbers).all():
        return None
    low, high = np.nanquantile(numbers, [1 / 3, 2 / 3], method="nearest")
    codes = np.select([numbers < low, numbers <= high, numbers > high], [0, 1, 2], default=3)
    cells = [str(column.cells[int(np.argmax(numbers == edge))]).strip() for edge in (low, high)]
    return Labels(codes, [f"< {cells[0]}", f"{cells[0]} … {cells[1]}", f"> {cells[1]}", "—"])


def _named_groups(column: ColumnCells) -> Labels | None:
    if not column.is_headed(SAYS_GROUP) or not 2 < len(column.distinct) <= _MOST_NAMED_GROUPS:
        return None
    names, codes = np.unique([str(cell).strip() or "—" for cell in column.cells], return_inverse=True)
    return Labels(codes, names.tolist())


def _follows_from_outcome(grouping: Grouping, records: Records) -> bool:
    """Whether the column was filled in from how or when a record ended. Such groups differ by their very making."""
    codes = grouping.labels.codes
    rows = np.bincount(codes, minlength=len(grouping.labels.names))
    failing = np.bincount(codes, records.failed, len(rows))
    is_blank = np.array([name in EMPTY_MARKS for name in grouping.labels.names])
    is_one_sided = (failing == 0) | (failing == rows)
    if np.all(is_one_sided | is_blank) and not records.failed.all():
        is_blank_if_running = bool(is_blank[codes[~records.failed]].all())
        if is_blank_if_running or _SAYS_REMARK.search(grouping.heading):
            return True
    one_time = np.zeros(len(rows))
    one_time[codes] = records.time
    return bool(_SAYS_WHEN.search(grouping.heading) and np.all(one_time[codes] == records.time))
