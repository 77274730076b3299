"""The errors that a user can cause, and the places in a file that they point to."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """Spell out control characters, which could repaint a terminal or reorder a line of print."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def quoted(text: object) -> str:
    """A user's text as a message quotes it: short, and on one line."""
    line = " ".join(printable(str(text)).split())
    return f"'{line if len(line) <= 60 else line[:57] + '...'}'"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` most likely misspells."""
    by_folded = {name.casefold(): name for name in known}
    matches = difflib.get_close_matches(word[:80].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown word: the likely one, or the choice."""
    names = list(known)
    if not word.isascii() and re.search("[A-Za-z]", word):
        return "it mixes Latin letters with others that look alike; " + suggestion(
            word.encode("ascii", "ignore").decode(), names
        )
    if match := closest(word, names):
        return f"did you mean '{match}'?"
    if not names:
        return "none is defined"
    return "use one of: " + ", ".join(names[:30]) + (", ..." if len(names) > 30 else "")


@dataclass(frozen=True)
class Place:
    """A position in a file; `path` is the chain of keys, or a table's sheet, row and column."""

    file: str
    line: int = 0
    column: int = 0
    path: str = ""

    def child(self, key: object) -> "Place":
        return replace(self, path=f"{self.path}.{key}" if self.path else str(key))

    def __str__(self) -> str:
        position = f"{self.file}:{self.line}:{self.column}" if self.line else self.file
        return f"{position}: {self.path}" if self.path else position


@dataclass(frozen=True)
class Problem:
    """What is wrong at one place, and what is needed there."""

    place: Place
    message: str

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.message}")


class StdcalcError(Exception):
    """A refusal whose message is written for the user."""


class CaseError(StdcalcError):
    """Every problem found in a case and its tables."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class UnplacedError(StdcalcError, ValueError):
    """A cause found by code that does not know the place; the caller adds it."""


def refusal(place: Place, message: str) -> CaseError:
    return CaseError(Problem(place, message))
