"""What an unread column of a table of lives must not look like: a status, a count, or an earlier age."""

from collections.abc import Iterable, Iterator

import numpy as np

from stdcalc.extension import in_force
from stdcalc.extension.tables import ColumnCells, Lookalike, Measured, Table
from stdcalc.models.arrays import Flags
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.columns import MARKS, has_life_unit, holds_ages, holds_counts, holds_marks, is_plain
from stdcalc.procedures.common.life.statuses import (
    EMPTY_MARKS,
    NO_WORDS,
    RUNNING_WORDS,
    SAYS_CENSORING,
    SAYS_FAILURE,
    SAYS_RUNNING,
    STATUS_WORDS,
    phrases,
    status_meanings,
)
from stdcalc.procedures.common.remarks import BREAKDOWN, rows_telling_of

_SAYS_STATUS = phrases(
    "status|state|outcome|result|reason|condition|remov*|replac*|стан|статус|результат*|причина|знят*|замін*|состояние"
)
_SAYS_COUNT = phrases("count*|qty|quantity|freq*|number of|no of|pcs|weight|кільк*|к-сть|шт|частота|колич*|кол-во")
SAYS_GROUP = phrases(
    "lot|batch|group|plant|site|line|rig|stand|bench|station|shift|type|model|supplier|position|channel|"
    "партія|група|цех|лінія|стенд|зміна|тип|модель|постачальник|позиція|партия|группа|линия|смена"
)
_SAYS_OTHER_DURATION = phrases(
    "repair*|down*|outage|delay|warrant*|guarantee*|rated|design|target|required|ремонт*|прост*|відновл*|восстановл*|"
    "гарант*|номінал*|номинал*|призначен*|назначен*|норматив*"
)
_SAYS_CODE = phrases(
    "id|code|stage|priority|class|grade|rank|severity|operator|inspector|revision|version|"
    "код|ступінь|пріоритет|клас|оператор|контролер|версія|ступень|приоритет|класс|версия"
)
_SAYS_REPAIRS = phrases("repairs|overhauls|rebuilds|times repaired|ремонти|ремонтів|ремонты|ремонтов")
_SAYS_SERVICE = phrases(
    "cycles|hours|hrs|km|miles|mileage|odometer|operations|actuations|starts|цикл*|годин*|наробіт*|напрацюв*|"
    "спрацюван*|пробіг|наработ*"
)
_SAYS_START = phrases(
    "entry|truncat*|start*|initial|last|previous|from|lower|left|початк*|початок|попередн*|останн*|від|"
    "начал*|предыдущ*|последн*"
)
# Shorter words, such as F or C, give a status away only if the column holds nothing else.
_TELLING_WORDS = {word for word in STATUS_WORDS if len(word) > 4} - {"operating", "working"}


def refuse_lookalikes(
    table: Table, time: Measured, own_words: Iterable[str] = (), *, has_status: bool, can_read_ages: bool = False
) -> None:
    """With `can_read_ages` the procedure has the columns `last_good` and `entry`, and a refusal offers them."""
    table.refuse_lookalikes(
        _like_status(own_words, has_status=has_status),
        _like_repairs(),
        *_like_counts(table),
        *_like_earlier_ages(table, time, can_read_ages=can_read_ages),
    )


def refuse_failures(table: Table) -> None:
    """For a table whose every unit is taken to be working."""

    def marks_a_failure(column: ColumnCells) -> bool:
        if column.holds_only(MARKS) and "f" in column.words:
            return True
        if _flags_a_failure(column) and in_force("fleet-flags"):
            return True
        return bool(rows_telling_of(BREAKDOWN, column, np.ones(table.rows, bool)).any())

    def says_yes(column: ColumnCells) -> bool:
        return column.unit is None and not column.holds_only((*NO_WORDS, *RUNNING_WORDS, *EMPTY_MARKS, "none", "немає"))

    what = LIFE_TEXTS.error("may-be.failures-in-fleet")
    table.refuse_lookalikes(
        Lookalike(what=what, headings=SAYS_FAILURE, bears=says_yes, cells=marks_a_failure), _like_repairs()
    )


def _flags_a_failure(column: ColumnCells) -> bool:
    """As a table of lives would be read: a no under `running`, or a 1 under `status`."""
    if not column.is_headed((*_SAYS_STATUS, *SAYS_RUNNING, *SAYS_CENSORING)) or not holds_marks(column):
        return False
    marks = set(column.words)
    if any(not str(cell).strip() for cell in column.distinct):
        marks.add("")
    meanings = status_meanings(column, {})
    if column.is_headed(SAYS_CENSORING) and not marks <= meanings.keys():
        # Whichever of two flags means a failure, some unit has it.
        return len(marks) > 1
    return any(meanings.get(mark) for mark in marks)


def refuse_failures_of_running_units(table: Table, failed: Flags) -> None:
    """A remark that says "failed" beside a status that says "running"."""

    def contradicts_status(column: ColumnCells) -> bool:
        return bool(rows_telling_of(BREAKDOWN, column, ~failed).any())

    table.refuse_lookalikes(Lookalike(what=LIFE_TEXTS.error("may-be.failures-of-running"), cells=contradicts_status))


def refuse_operating_times(table: Table) -> None:
    """For a table that is read by its dates: the calendar must not take the place of recorded service unasked."""

    def holds_service(column: ColumnCells) -> bool:
        return column.numbers is not None and not column.is_headed(_SAYS_OTHER_DURATION)

    table.refuse_lookalikes(
        Lookalike(
            what=LIFE_TEXTS.error("may-be.time"),
            key="time",
            headings=_SAYS_SERVICE,
            bears=holds_service,
            cells=lambda column: has_life_unit(column) and holds_service(column),
        )
    )


def _like_repairs() -> Lookalike:
    def counts_some(column: ColumnCells) -> bool:
        return holds_counts(column) and column.numbers is not None and bool(np.any(column.numbers > 0))

    return Lookalike(what=LIFE_TEXTS.error("may-be.repairs"), headings=_SAYS_REPAIRS, bears=counts_some)


def _like_status(own_words: Iterable[str], *, has_status: bool) -> Lookalike:
    def holds_statuses(column: ColumnCells) -> bool:
        return column.holds_only((*MARKS, *own_words)) or bool(column.words & _TELLING_WORDS)

    what = LIFE_TEXTS.error("may-be.status")
    if has_status:
        return Lookalike(what=what, key="status", headings=SAYS_CENSORING, bears=holds_marks)
    headings = (*_SAYS_STATUS, *SAYS_FAILURE, *SAYS_CENSORING)
    return Lookalike(what=what, key="status", headings=headings, bears=is_plain, cells=holds_statuses)


def _like_counts(table: Table) -> Iterator[Lookalike]:
    if "count" not in table.headers:
        what = LIFE_TEXTS.error("may-be.count")
        yield Lookalike(what=what, key="count", headings=_SAYS_COUNT, bears=holds_counts, cells=_holds_small_counts)
    yield Lookalike(
        what=LIFE_TEXTS.error("may-be.tally"),
        headings=(*SAYS_FAILURE, *SAYS_CENSORING),
        bears=lambda column: holds_counts(column) and not holds_marks(column),
    )


def _holds_small_counts(column: ColumnCells) -> bool:
    """Most rows of a table with counts stand for one unit."""
    numbers = column.numbers
    if numbers is None or not holds_counts(column) or column.is_headed((*SAYS_GROUP, *_SAYS_CODE)):
        return False
    return bool(numbers.min() == 1 and numbers.max() > 1 and np.mean(numbers == 1) >= 0.5)


def _like_earlier_ages(table: Table, time: Measured, *, can_read_ages: bool) -> Iterator[Lookalike]:
    def holds_earlier_ages(column: ColumnCells) -> bool:
        unit = column.unit
        if unit is None or unit.dimension != time.unit.dimension or column.is_headed(_SAYS_OTHER_DURATION):
            return False
        if column.numbers is None:
            return False
        ages = np.nan_to_num(unit.to_si(column.numbers))
        return bool(np.all(ages <= time.si) and np.any((ages > 0) & (ages < time.si)))

    meanings = {"last_good": LIFE_TEXTS.error("may-be.last-good"), "entry": LIFE_TEXTS.error("may-be.entry")}
    for key, what in meanings.items():
        if key not in table.headers:
            offered = key if can_read_ages else ""
            yield Lookalike(what=what, key=offered, headings=_SAYS_START, bears=holds_ages, cells=holds_earlier_ages)
