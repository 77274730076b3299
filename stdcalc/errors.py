"""The errors that a user can cause, and the places in a file that they point to."""

import difflib
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from stdcalc import messages
from stdcalc.messages import Catalogue, Message, Sayable, say, user_language

# Our own errors come from catalogues. A plug-in may also give a plain string.
Cause = Sayable | str

_TEXTS = Catalogue.beside(messages.__file__)
_LONGEST_QUOTE = 60
_MOST_CHOICES = 30
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """Spell out control characters, which could repaint a terminal or reorder a line of print."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def quoted(text: object) -> str:
    """A user's text as a message quotes it: short, and on one line."""
    line = " ".join(printable(str(text)).split())
    if len(line) > _LONGEST_QUOTE:
        line = line[: _LONGEST_QUOTE - 3] + "..."
    return f"'{line}'"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` most likely misspells."""
    by_folded = {name.casefold(): name for name in known}
    matches = difflib.get_close_matches(word[:80].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> Message:
    """Advice on an unknown word: the likely one, or the choice."""
    names = list(known)
    if not word.isascii() and re.search("[A-Za-z]", word):
        latin_part = word.encode("ascii", "ignore").decode()
        return _TEXTS.error("mixed-alphabets", advice=suggestion(latin_part, names))
    if match := closest(word, names):
        return _TEXTS.error("did-you-mean", word=match)
    if not names:
        return _TEXTS.error("none-defined")
    if len(names) > _MOST_CHOICES:
        names = [*names[:_MOST_CHOICES], "..."]
    return _TEXTS.error("use-one-of", words=", ".join(names))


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

    def say(self, language: str) -> str:
        return str(self)


@dataclass(frozen=True)
class Problem:
    """What is wrong at one place, and what is needed there."""

    place: Place
    message: Cause

    def say(self, language: str) -> str:
        return printable(f"{say(self.place, language)}: {say(self.message, language)}")


class StdcalcError(Exception):
    """A refusal whose message is written for the user.

    It prints in `language`, which is the case's once a case has been read; until then, in that of the user's locale.
    """

    language: str | None = None

    def say(self, language: str) -> str:
        return "\n".join(say(cause, language) for cause in self.args)

    def __str__(self) -> str:
        return self.say(self.language or user_language())


class CaseError(StdcalcError):
    """Every problem found in a case and its tables."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems


class UnplacedError(StdcalcError, ValueError):
    """A cause found by code that does not know the place; the caller adds it."""


class ProcedureMistakeError(StdcalcError):
    """The fault lies in a procedure's code, not in the case."""


def refusal(place: Place, message: Cause) -> CaseError:
    return CaseError(Problem(place, message))


@contextmanager
def errors_in(language: str) -> Iterator[None]:
    """Errors raised inside print in this language, unless a case within has given them its own."""
    try:
        yield
    except StdcalcError as error:
        error.language = error.language or language
        raise
