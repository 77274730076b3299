"""The words that tell a failed unit from a running one, and the reading of a column of them."""

from collections.abc import Callable, Mapping

import numpy as np

from stdcalc.extension.tables import ColumnCells, Labels, Table
from stdcalc.models.arrays import Flags
from stdcalc.procedures.common.life import LIFE_TEXTS


def phrases(text: str) -> tuple[str, ...]:
    return tuple(text.split("|"))


FAILED_WORDS = phrases(
    "failed|failure|fail|f|відмова|відмовив|відмовила|відмовило|непрацездатний|"
    "отказ|отказал|отказала|отказало|неработоспособен"
)
RUNNING_WORDS = phrases(
    "running|suspended|suspension|censored|right censored|survived|unfailed|not failed|no failure|in service|"
    "still running|working|operating|runout|run-out|passed|s|c|витримав|витримала|выдержал|"
    "працює|працездатний|справний|в роботі|в експлуатації|"
    "без відмови|без відмов|не відмовив|призупинено|цензуровано|работает|работоспособен|исправен|в работе|"
    "в эксплуатации|без отказа|не отказал|приостановлен|приостановлено|цензурировано"
)
STATUS_WORDS = (*FAILED_WORDS, *RUNNING_WORDS)

# What these mean depends on the heading above them.
YES_WORDS = phrases("1|true|yes|y|x|+|так|да")
NO_WORDS = phrases("0|false|no|n|ні|нет")
EMPTY_MARKS = ("", "-", "–", "—")
_DIGIT_FLAGS = {"1": True, "true": True, "0": False, "false": False}

SAYS_FAILURE = phrases("fail*|event|broken|відмов*|отказ*|подія|событие")
SAYS_RUNNING = phrases(
    "censored|suspended|suspension|survived|running|unfailed|not failed|no failure|without failure|in service|"
    "цензуровано|цензурован*|призупинено|працює|без відмов*|не відмов*|цензурирован*|приостановлен*|работает|"
    "без отказ*|не отказ*"
)
# Under a heading such as "cens", some programs write 1 for a failure and others for a running unit.
SAYS_CENSORING = phrases("cens*|susp*|surviv*|ценз*")


def rows_named(labels: Labels, test: Callable[[str], object]) -> Flags:
    """The rows whose label passes the test. An empty cell is tested as an empty name."""
    # Its code is −1, which takes the last name.
    return np.array([bool(test(name)) for name in (*labels.names, "")])[labels.codes]


def rows_without_name(labels: Labels) -> Flags:
    return rows_named(labels, lambda name: name in EMPTY_MARKS)


def status_meanings(column: ColumnCells, own_words: Mapping[str, bool]) -> dict[str, bool]:
    """Whether each word that this column may hold means a failure."""
    meanings = dict.fromkeys(FAILED_WORDS, True) | dict.fromkeys(RUNNING_WORDS, False)
    if column.is_headed(SAYS_RUNNING):
        meanings |= _yes_and_no(column, yes_is_failure=False)
    elif column.is_headed(SAYS_CENSORING):
        # A 1 may mean either.
        pass
    elif column.is_headed(SAYS_FAILURE):
        meanings |= _yes_and_no(column, yes_is_failure=True)
    else:
        meanings |= _DIGIT_FLAGS
    # The user's own come last, and so overrule a built-in word in any spelling.
    return {word: meaning for word, meaning in meanings.items() if word not in own_words} | dict(own_words)


def _yes_and_no(column: ColumnCells, *, yes_is_failure: bool) -> dict[str, bool]:
    meanings = dict.fromkeys(YES_WORDS, yes_is_failure) | dict.fromkeys(NO_WORDS, not yes_is_failure)
    # Where only the yeses are written, an empty cell is a no. Beside written noes it is a gap.
    if not column.words or column.holds_only((*YES_WORDS, *EMPTY_MARKS)):
        meanings |= dict.fromkeys(EMPTY_MARKS, not yes_is_failure)
    return meanings


def read_failed(table: Table, key: str = "status", own_words: Mapping[str, bool] | None = None) -> Flags:
    """For each row, whether the column says that the unit has failed."""
    meanings = status_meanings(table.cells(key), own_words or {})
    return np.fromiter(table.words(key, meanings, LIFE_TEXTS.error("failed-or-running")), bool, table.rows)
