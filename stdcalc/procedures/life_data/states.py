"""Which rows of a table are failures, and of which mode."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from stdcalc.extension import Argument, Text, quoted
from stdcalc.extension.tables import Labels, Table
from stdcalc.models.arrays import Flags
from stdcalc.procedures.common.life.statuses import (
    EMPTY_MARKS,
    RUNNING_WORDS,
    phrases,
    read_failed,
    rows_named,
    rows_without_name,
    status_meanings,
)
from stdcalc.procedures.life_data.inputs import TEXTS

# The columns that may tell failed units from running ones.
STATUS_KEYS = ("status", "censored", "failed")
_NO_MODE = {*RUNNING_WORDS, *phrases("none|n/a|немає|нет")} - {"s", "c"}
_MOST_LISTED_WORDS = 30


@dataclass(frozen=True)
class States:
    """`key` is the column that tells the failures; it is empty where none does, and every row is one.

    `how` and `how_running` say in the report how each side was counted.
    """

    failed: Flags
    key: str
    how: Text
    how_running: Text = field(default_factory=lambda: TEXTS.text("method.counted"))


def read_states(table: Table, own_words: Mapping[str, bool]) -> States:
    """Every column that tells must tell the same."""
    accounts = [_from_column(table, key, own_words) for key in STATUS_KEYS if key in table.headers]
    if not accounts and "mode" in table.headers:
        accounts = [_from_modes(table, own_words)]
    if not accounts:
        return States(np.ones(table.rows, bool), "", TEXTS.text("method.all-failed"))
    table.finish()
    first = accounts[0]
    for other in accounts[1:]:
        message = TEXTS.error("states-disagree", other=quoted(table.headers[first.key].text))
        table.fault(other.key, other.failed != first.failed, message)
    return first


def _from_column(table: Table, key: str, own_words: Mapping[str, bool]) -> States:
    column = table.cells(key)
    heading = quoted(column.heading)
    if key == "failed" and (column.holds_dates or not column.words):
        return States(~np.isnan(table.dates(key)), key, TEXTS.text("method.failed-by-date", heading=heading))
    known = status_meanings(column, own_words)
    if column.words and not column.holds_only(known):
        _refuse_unknown_words(table, key, known)
    failed = read_failed(table, key, own_words)
    return _told_by_words(table, key, failed)


def _refuse_unknown_words(table: Table, key: str, known: Mapping[str, bool]) -> None:
    """All in one message, at the first such cell, so that `statuses` can be written in one go."""
    labels = table.labels(key, missing=True)
    folded = {word.casefold() for word in known}
    unknown = [code for code, name in enumerate(labels.names) if name.casefold() not in folded]
    if not unknown:
        return
    words = ", ".join(quoted(labels.names[code]) for code in unknown[:_MOST_LISTED_WORDS])
    first_row = np.argmax(labels.codes == unknown[0])
    table.fault(key, np.arange(table.rows) == first_row, TEXTS.error("unknown-statuses", words=words))
    table.finish()


def _told_by_words(table: Table, key: str, failed: Flags) -> States:
    """Names the words on each side, so that a checker sees what was counted as what."""
    column = table.cells(key)
    heading = quoted(column.heading)
    sides: dict[bool, list[Argument]] = {True: [], False: []}
    for cell in column.distinct[:_MOST_LISTED_WORDS]:
        word = f"{cell:g}" if isinstance(cell, float) else str(cell).strip()
        sides[bool(failed[column.cells.index(cell)])].append(quoted(word))

    def account(words: list[Argument]) -> Text:
        if not words or len(column.distinct) > _MOST_LISTED_WORDS:
            return TEXTS.text("method.counted")
        return TEXTS.text("method.by-word", heading=heading, words=list(dict.fromkeys(words)))

    return States(failed, key, account(sides[True]), account(sides[False]))


def _from_modes(table: Table, own_words: Mapping[str, bool]) -> States:
    """Without a status, a word such as `censored` among the modes marks a running unit."""
    modes = table.labels("mode", missing=True)
    own = {word.casefold(): meaning for word, meaning in own_words.items()}
    is_doubtful = rows_named(modes, lambda name: name in EMPTY_MARKS and name not in own)
    table.fault("mode", is_doubtful, TEXTS.error("empty-mode-without-status"))
    failed = rows_named(modes, lambda name: own.get(name.casefold(), name.casefold() not in _NO_MODE))
    return _told_by_words(table, "mode", failed)


def running_with_a_mode(table: Table, failed: Flags) -> Flags:
    """The running rows whose mode is one that failed rows have too."""
    modes = table.labels("mode", missing=True)
    shared: Flags = ~failed & has_named_mode(modes) & np.isin(modes.codes, modes.codes[failed])
    return shared


def has_named_mode(modes: Labels) -> Flags:
    return rows_named(modes, lambda name: name.casefold() not in (*EMPTY_MARKS, *_NO_MODE))


def read_modes(table: Table, states: States, *, has_own_words: bool, needed: bool) -> Labels | None:
    """The user's own words for a failure, such as reasons for removal, serve as modes where no column gives any."""
    if "mode" in table.headers:
        modes = table.labels("mode", missing=True)
        if needed:
            table.fault("mode", states.failed & rows_without_name(modes), TEXTS.error("mode-needed"))
        return modes
    if has_own_words and states.key:
        return table.labels(states.key, missing=True)
    return None
