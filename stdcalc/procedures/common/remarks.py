"""Free-text remarks that tell of a failure, such as "seat cracked, replaced"."""

import re
from dataclasses import dataclass
from itertools import compress

import numpy as np

from stdcalc.extension.tables import ColumnCells
from stdcalc.models.arrays import Flags

# The unit has stopped working.
BREAKDOWN = re.compile(
    r"\b(fail(?:ed|ure|s)?\b|broke|fractur|seiz|burst|ruptur|stuck|jammed|burn(?:t|ed)[ -]out|faulty|"
    r"відмов|злам|поломк|зруйн|руйнув|заклин|згорі|несправн|непрацездатн|"
    r"отказ|слом|разруш|сгорел|неисправ|неработоспособ)"
)
# These may be the failure itself, or only what was seen on a unit that still works.
DAMAGE = re.compile(
    BREAKDOWN.pattern + r"|\b(crack|leak|worn[ -]out|тріщин|трісну|теч[аіую]\b|протік|витік|негерметичн|розрив|"
    r"трещин|тресну|течь|утечк|разрыв)"
)
REJECTION = re.compile(BREAKDOWN.pattern + r"|\b(reject|scrapped|(?:за|від|от)?брак|непридатн|негод)")
# A lost function. It is told by a denial, so none may be looked for beside it.
_MALFUNCTION = re.compile(
    r"\b(?:(?:does|did|will|would|can) ?not|(?:doesn|didn|won|wouldn|can)['’]t) "
    r"(?:fully )?(?:open|close|shut|seat|seal|hold|start|work|operate)\b|"
    r"\bnot (?:working|opening|closing|holding)\b|\binoperable\b|"
    r"\bне (?:повністю |полностью )?(?:(?:за|від|от|пере)кр[иы]ва[єе]|трима[єе]|держит|працю[єю]|работает|"
    r"спрацьову|срабатыва|запуска[єе])"
)

_CLAUSE_END = re.compile(r"[,;.()]| [-–—] ")
_DENIAL = re.compile(
    r"\b(no|not|non|none|never|without|free|ok|passed|minor|slight|within|не|без|немає|нет|відсутн\w*|отсутств\w*|"
    r"незначн\w*|незначит\w*|нормі|норме)\b"
)
# Names of tests and of designs.
_TERM = re.compile(r"fail[ -](safe|open|close\w*)|(leak\w*|crack\w*|burst)[ -](test|check|tight|rate|detect|pressure)")


@dataclass(frozen=True)
class Suspects:
    """Rows that speak of a failure. `remark` is the first such cell, and `heading` that of its column."""

    rows: Flags
    heading: str
    remark: str


def tells_of(event: re.Pattern[str], remark: str) -> bool:
    """Whether some clause names the event, and does not deny or belittle it."""
    clauses = _CLAUSE_END.split(_TERM.sub("", remark.casefold()))
    return any(event.search(clause) and not _DENIAL.search(clause) for clause in clauses)


def rows_telling_of(event: re.Pattern[str], column: ColumnCells, among: Flags) -> Flags:
    """Which of the rows `among` have a cell that tells of the event."""
    telling = {remark for remark in _remarks_to_read(event, column, among) if tells_of(event, remark)}
    return _rows_holding(telling, column, among)


def rows_with_malfunction(column: ColumnCells, among: Flags) -> Flags:
    """Which of the rows `among` have a remark such as "does not close"."""
    remarks = _remarks_to_read(_MALFUNCTION, column, among)
    return _rows_holding({remark for remark in remarks if _MALFUNCTION.search(remark.casefold())}, column, among)


def _remarks_to_read(event: re.Pattern[str], column: ColumnCells, among: Flags) -> list[str]:
    """The different remarks in these rows. One search through them all clears most columns, and then there are none."""
    if column.numbers is not None:
        return []
    remarks = [cell for cell in set(compress(column.cells, among.tolist())) if isinstance(cell, str)]
    return remarks if event.search("\n".join(remarks).casefold()) else []


def _rows_holding(remarks: set[str], column: ColumnCells, among: Flags) -> Flags:
    if not remarks:
        return np.zeros(len(among), bool)
    rows: Flags = np.array([cell in remarks for cell in column.cells]) & among
    return rows


def suspects_among(searched: list[tuple[ColumnCells, Flags]]) -> Suspects | None:
    """Each column comes with the rows that were found in it."""
    found = [(column, rows) for column, rows in searched if rows.any()]
    if not found:
        return None
    first_column, first_rows = found[0]
    remark = str(first_column.cells[int(np.argmax(first_rows))]).strip()
    return Suspects(np.any([rows for _, rows in found], axis=0), first_column.heading, remark)
