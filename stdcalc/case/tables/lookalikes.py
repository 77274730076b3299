"""Unread columns that would change the meaning of the records, such as their counts under an unknown heading."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.grid import is_blank
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.texts import either
from stdcalc.errors import Cause, Problem
from stdcalc.messages import Text

_FAILURE_WORDS = {"failed", "failure", "broken", "відмова", "відмовив", "відмовила", "отказ", "отказал"}
_SAYS_FAILURE = ("fail*", "відмов*", "отказ*")
_SAYS_STATUS = ("status", "state", "стан", "статус", "состояние")
_SAYS_COUNT = ("count", "qty", "quantity", "frequency", "freq", "number of units", "pcs", "кількість виробів", "шт")
# Failed, suspended, censored.
_STATUS_LETTERS = ("f", "s", "c")
_YES = ("1", "yes", "true", "так", "да")
_NO = ("0", "no", "false", "ні", "нет", "-")


@dataclass(frozen=True, kw_only=True)
class Lookalike:
    """What an unread column must not look like.

    `what`      completes "this column looks like …"
    `key`       the column that would read it so; empty if the procedure cannot read such a column
    `headings`  words or phrases of a heading that give it away; one that ends in `*` may have any ending
    `bears`     if given, such a heading counts only where the cells can have the meaning
    `cells`     tells that the cells give it away, whatever the heading
    """

    what: Cause
    key: str = ""
    headings: tuple[str, ...] = ()
    bears: Callable[[ColumnCells], bool] | None = None
    cells: Callable[[ColumnCells], bool] | None = None

    def fits(self, column: ColumnCells) -> bool:
        if column.is_headed(self.headings) and (self.bears is None or self.bears(column)):
            return True
        return self.cells is not None and self.cells(column)


def lookalike_problems(
    unread: Sequence[ColumnCells], lookalikes: Sequence[Lookalike], places: Places
) -> Iterator[Problem]:
    """For each column that looks like one of these: its possible readings, and the line that chooses each."""
    for column in unread:
        if all(map(is_blank, column.distinct)):
            continue
        fitting = [lookalike for lookalike in lookalikes if lookalike.fits(column)]
        if not fitting:
            continue
        typed = places.column_as_typed(column.header.index, column.heading)
        what = either([lookalike.what for lookalike in fitting])
        keys = dict.fromkeys(lookalike.key for lookalike in fitting if lookalike.key)
        lines = [Text.of("columns: {", key, ": ", typed, "}") for key in keys]
        if lines:
            message = TEXTS.error("lookalike", what=what, lines=either(lines), column=typed)
        else:
            message = TEXTS.error("unreadable-lookalike", what=what, column=typed)
        yield Problem(places.heading_of(column), message)


def beside_measurements() -> list[Lookalike]:
    """A table of measurements has one unit to a row, and takes no account of units that failed in another way."""
    return [
        Lookalike(what=TEXTS.error("looks-like.failures"), cells=_tells_of_failures),
        Lookalike(what=TEXTS.error("looks-like.counts"), headings=_SAYS_COUNT, bears=_holds_counts),
    ]


def _tells_of_failures(column: ColumnCells) -> bool:
    if column.is_headed(_SAYS_FAILURE) and column.holds_only((*_YES, *_NO)):
        return not column.holds_only(_NO)
    is_status_in_letters = column.is_headed(_SAYS_STATUS) and column.holds_only(_STATUS_LETTERS)
    return bool(column.words & _FAILURE_WORDS) or (is_status_in_letters and "f" in column.words)


def _holds_counts(column: ColumnCells) -> bool:
    numbers = column.numbers
    is_plain = column.unit is None or not column.unit.dimension
    return numbers is not None and is_plain and bool(np.all(numbers % 1 == 0) and np.any(numbers != 1))
