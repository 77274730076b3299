"""The columns of a table of lives, and the headings that people give them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stdcalc.extension import LIFE_UNITS, parse_unit
from stdcalc.extension.tables import STATUS, UNIT, Column, ColumnCells, Table
from stdcalc.models.arrays import Floats
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.statuses import (
    EMPTY_MARKS,
    FAILED_WORDS,
    NO_WORDS,
    STATUS_WORDS,
    YES_WORDS,
    phrases,
)

_MOST_UNITS_IN_A_ROW = 1e9
_SAYS_FREQUENCY = phrases("freq*|частота")
_MOST_FREQUENCIES = 3
_LEAST_FREQUENCY = 5
MARKS = (*STATUS_WORDS, *YES_WORDS, *NO_WORDS, *EMPTY_MARKS)
_REMOVAL_REASONS = phrases(
    "reason|reason for removal|removal reason|reason removed|reason for replacement|replacement reason|"
    "cause of removal|removal cause|причина|причина зняття|причина заміни|причина демонтажу|причина вилучення|"
    "причина снятия|причина замены"
)
_LOOSE_STATUS_HEADINGS = phrases(
    "category|type|result|test result|outcome|condition|f/s|f or s|state f or s|state f/s|f/c|категорія|тип|"
    "результат|результат випробування|результат випробувань|технічний стан|категория|результат испытания"
)


def _is_empty(column: ColumnCells) -> bool:
    return not column.text.strip(" \n-–—") and all(isinstance(cell, str) for cell in column.distinct)


def _holds_dates(column: ColumnCells) -> bool:
    return column.holds_dates or _is_empty(column)


def holds_marks(column: ColumnCells) -> bool:
    return column.holds_only(MARKS)


def has_life_unit(column: ColumnCells) -> bool:
    unit = column.unit
    return unit is not None and any(unit.dimension == parse_unit(each).dimension for each in LIFE_UNITS)


def holds_ages(column: ColumnCells) -> bool:
    """Rising whole numbers without a unit, under a heading such as `entry`, only number the rows."""
    if has_life_unit(column):
        return True
    numbers = column.numbers
    if numbers is None or column.unit is not None or _is_empty(column):
        return False
    return not (np.all(numbers % 1 == 0) and np.all(np.diff(numbers) > 0))


def _holds_entries(column: ColumnCells) -> bool:
    """A date under `entry` is that of the record."""
    return holds_ages(column) or (column.holds_dates and column.is_headed(("observ*", "спостереж*", "наблюд*")))


def is_plain(column: ColumnCells) -> bool:
    """A frequency in hertz is no count."""
    return column.unit is None or not column.unit.dimension


def holds_counts(column: ColumnCells) -> bool:
    numbers = column.numbers
    if numbers is None or not is_plain(column):
        return False
    return bool(np.all(np.isnan(numbers) | ((numbers >= 0) & (numbers % 1 == 0))))


def _may_count(column: ColumnCells) -> bool:
    """A frequency of 50 or 60 in every row is likelier that of the mains, or of a test rig."""
    if not is_plain(column):
        return False
    if not column.is_headed(_SAYS_FREQUENCY) or column.numbers is None:
        return True
    return not (
        len(column.distinct) <= _MOST_FREQUENCIES < len(column.cells) and column.numbers.min() >= _LEAST_FREQUENCY
    )


# As release 0.1.0 knew it.
RELEASED_COUNT = Column(
    "count",
    phrases("n|qty|quantity|number|units|кількість|к-сть|количество|кол-во"),
    required=False,
    title=LIFE_TEXTS.text("column.count"),
)
COUNT = replace(
    RELEASED_COUNT,
    fallbacks=phrases(
        "frequency|freq|counts|number in state|number of units|no of units|number of items|pcs|частота|шт|"
        "кількість виробів|кількість зразків|число виробів|количество изделий"
    ),
    bears=_may_count,
)
LAST_GOOD = Column(
    "last_good",
    phrases(
        "last good inspection|last good time|last seen good|last seen working|last ok|last inspected|"
        "interval start|останній справний огляд|останній огляд без відмови|останній огляд без зауважень|"
        "початок інтервалу|начало интервала"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.last_good"),
    bears=lambda column: holds_ages(column) or column.holds_dates,
)
ENTRY = Column(
    "entry",
    phrases(
        "entry age|entry time|age at entry|observed from|under observation since|початок спостереження|"
        "початок спостережень|наробіток на початок спостереження|напрацювання на початок спостереження|"
        "вік на початок спостереження|начало наблюдения"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.entry"),
    bears=_holds_entries,
)
INSTALLED = Column(
    "installed",
    phrases(
        "install date|installation date|date installed|date of installation|installed on|commissioned|"
        "commissioning date|in service date|in service since|fitted|date fitted|встановлено|установлено|"
        "дата встановлення|дата установлення|дата монтажу|дата введення|дата введення в експлуатацію|"
        "введено в експлуатацію|уведено в експлуатацію|дата установки|дата монтажа|дата ввода в эксплуатацию"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.installed"),
    fallbacks=phrases("start date|date started|started|дата початку|дата пуску|дата начала"),
    bears=lambda column: column.holds_dates,
)
# It holds either the date of a failure, or a yes or no.
FAILED = Column(
    "failed",
    phrases(
        "failure|fail|failed?|failure?|has failed|is failed|failure date|date failed|date of failure|failed on|"
        "відмова|відмовив|відмова?|наявність відмови|дата відмови|отказ|отказал|дата отказа"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.failed"),
    bears=lambda column: _holds_dates(column) or holds_marks(column),
)
REMOVED = Column(
    "removed",
    phrases(
        "removal date|date removed|date of removal|removed on|replaced|date replaced|replacement date|retired|"
        "знято|демонтовано|замінено|дата зняття|дата демонтажу|дата заміни|дата снятия|дата демонтажа|дата замены"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.removed"),
    fallbacks=phrases("end date|date ended|ended|дата закінчення|дата завершення|дата окончания"),
    bears=_holds_dates,
)
CENSORED = Column(
    "censored",
    phrases(
        "censored?|is censored|right censored|suspended|suspension|survived|running|still running|in service|"
        "цензуровано|призупинено|працює|цензурировано|приостановлено|работает"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.censored"),
    bears=holds_marks,
)
MODE = Column(
    "mode",
    phrases(
        "failure mode|mode of failure|failure cause|cause of failure|failure type|cause|вид відмови|тип відмови|"
        "причина відмови|характер відмови|вид отказа|причина отказа|характер отказа"
    ),
    required=False,
    title=LIFE_TEXTS.text("column.mode"),
    bears=lambda column: column.unit is None and not column.holds_dates and not _is_empty(column),
)
UNIT_NAME = replace(UNIT, required=False)


def status_column(own_words: Mapping[str, bool]) -> Column:
    """Under a loose heading, such as `Category`, only status words make a status."""

    def bears(column: ColumnCells) -> bool:
        is_loose = column.name.casefold() in _LOOSE_STATUS_HEADINGS
        names_a_failure = any(len(word) > 1 for word in column.words.intersection(FAILED_WORDS))
        return not is_loose or names_a_failure or column.holds_only((*STATUS_WORDS, *own_words))

    return replace(STATUS, fallbacks=(*_REMOVAL_REASONS, *_LOOSE_STATUS_HEADINGS), bears=bears)


def gives_reasons(column: ColumnCells) -> bool:
    return column.name.casefold() in _REMOVAL_REASONS


def read_counts(table: Table) -> Floats:
    """The number of units in each row."""
    if "count" not in table.headers:
        return np.ones(table.rows)
    counts = table.numbers("count", [""]).magnitudes
    is_unfit = (counts < 0) | (counts % 1 > 0) | (counts > _MOST_UNITS_IN_A_ROW)
    table.fault("count", is_unfit, LIFE_TEXTS.error("whole-number-needed"))
    if table.headers["count"].name.casefold() in ("n", "number") and 2 < table.rows == len(np.unique(counts)):
        table.fault("count", None, LIFE_TEXTS.error("count-or-row-number"))
    return counts
