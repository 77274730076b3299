"""Units of a fleet whose own rows say that they may not be working. Every unit counts as working, so one matters."""

import re

import numpy as np

from stdcalc.extension.tables import ColumnCells, Table
from stdcalc.models.arrays import Flags
from stdcalc.procedures.common.life.statuses import EMPTY_MARKS, RUNNING_WORDS, phrases
from stdcalc.procedures.common.remarks import DAMAGE, Suspects, rows_telling_of, rows_with_malfunction, suspects_among

_SAYS_STATE = phrases("status|state|condition|стан|статус|состояние")
# Single letters and "passed" stand in many columns that hold no states.
_WORDS_OF_A_STATE = {word for word in RUNNING_WORDS if len(word) > 1} - {"passed"}
_SOUND_STATES = {
    *RUNNING_WORDS,
    *EMPTY_MARKS,
    *phrases(
        "ok|good|normal|active|in use|in operation|installed|serviceable|spare|standby|stand-by|reserve|in reserve|"
        "робочий|робоча|справна|працездатна|у роботі|добрий|задовільний|норма|резерв|в резерві|у резерві|"
        "рабочий|исправна|хорошее|удовлетворительное|в резерве|none|немає"
    ),
}
_WITHDRAWN = re.compile(
    r"repair|overhaul|scrap|retired|removed|replaced|decommission|written[ -]off|out of (?:service|order)|"
    r"ремонт|списан|демонт|знят|замін|виведен|снят|замен|выведен"
)


def damaged_units(table: Table) -> Suspects | None:
    every = np.ones(table.rows, bool)
    return suspects_among([(column, rows_telling_of(DAMAGE, column, every)) for column in table.unread])


def units_out_of_service(table: Table, damaged: Suspects | None) -> Suspects | None:
    """By a state such as "under repair", or a remark such as "does not close". The `damaged` ones are told apart."""
    others = ~damaged.rows if damaged else np.ones(table.rows, bool)
    searched = [
        (column, (others & _in_another_state(column)) | rows_with_malfunction(column, others))
        for column in table.unread
    ]
    return suspects_among(searched)


def _in_another_state(column: ColumnCells) -> Flags:
    """Beside "in service", any state counts that is not known to be sound. A heading alone proves less."""
    doubtful = set()
    if column.words & _WORDS_OF_A_STATE:
        doubtful = column.words - _SOUND_STATES
    elif column.is_headed(_SAYS_STATE):
        doubtful = set(filter(_WITHDRAWN.search, column.words))
    if not doubtful:
        return np.zeros(len(column.cells), bool)
    return np.array([str(cell).strip().casefold() in doubtful for cell in column.cells])
