"""Fields that hold words: choices, names, free text and dates."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.dates import parse_date
from stdcalc.case.model import Reader, Reading, unknown_key
from stdcalc.case.nodes import Keys, Node, Scalar, described
from stdcalc.case.texts import TEXTS
from stdcalc.errors import CaseError, Cause, UnplacedError, printable, quoted, refusal, suggestion
from stdcalc.given import GivenDate, Word
from stdcalc.units.numbers import normalise, split_number

_NAME = re.compile(r"[^\W\d][\w-]{0,39}")
# A trace keeps entries of its own under these.
_RESERVED_NAMES = ("inputs", "variables")


def unwrapped(node: Node) -> tuple[Node, str]:
    """The value and the origin of `{value: ..., source: ...}`, or the node itself."""
    if not isinstance(node, Keys):
        return node, ""
    for key in node:
        if key not in ("value", "source"):
            raise CaseError(unknown_key(key, node[key], ("value", "source")))
    value = node.find("value")
    if value is None:
        raise refusal(node.place, TEXTS.error("value-missing"))
    source = node.find("source")
    return value, "" if source is None else free_text(source)


def free_text(node: Node) -> str:
    """The text on one line."""
    if not isinstance(node, Scalar):
        raise refusal(node.place, TEXTS.error("text-needed", found=described(node)))
    if len(node) > limits.TEXT_CHARACTERS:
        raise refusal(node.place, TEXTS.error("text-too-long", most=limits.TEXT_CHARACTERS))
    return printable(" ".join(node.split()))


@dataclass(frozen=True)
class Choice(Reader):
    """One of `words`, in any letter case. Each of `synonyms` pairs another spelling with the word that it means."""

    words: tuple[str, ...]
    synonyms: tuple[tuple[str, str], ...] = ()

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.choice", words=", ".join(self.words))

    def json_schema(self) -> JsonSchemaValue:
        word = {"enum": [*self.words, *dict(self.synonyms)]}
        return {"anyOf": [word, {"type": "object", "properties": {"value": word}, "required": ["value"]}]}

    def read(self, node: Node, reading: Reading) -> Word:
        value, origin = unwrapped(node)
        typed = self.text_of(value)
        known = {word.casefold(): word for word in self.words} | dict(self.synonyms)
        word = known.get(normalise(typed).casefold())
        if word is None:
            raise UnplacedError(TEXTS.error("unknown-word", found=quoted(typed), advice=suggestion(typed, self.words)))
        return Word(place=node.place, typed=str(typed), default=typed.default, origin=origin, word=word)


def one_of(*words: str) -> Choice:
    return Choice(words)


class FreeText(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.text")

    def read(self, node: Node, reading: Reading) -> str:
        return free_text(node)


class Identifier(Reader):
    """A name that the case coins, and that results are then called by."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.name")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": "string"}

    def read(self, node: Node, reading: Reading) -> Word:
        typed = self.text_of(node)
        if not _NAME.fullmatch(typed) or typed in _RESERVED_NAMES:
            raise UnplacedError(TEXTS.error("not-a-name", found=quoted(typed), wanted=self.wanted()))
        return Word(place=node.place, typed=str(typed), default=typed.default, word=str(typed))


class Key(Identifier):
    """Such a name as the key of a mapping."""

    def read(self, node: Node, reading: Reading) -> Any:
        return super().read(node, reading).word


@dataclass(frozen=True)
class Integer(Reader):
    """A setting, which is not an input of the sheet."""

    least: int
    most: int

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.integer", least=str(self.least), most=str(self.most))

    def read(self, node: Node, reading: Reading) -> int:
        number, rest = split_number(self.text_of(node), decimal_comma=reading.has_decimal_comma)
        if rest or number != int(number) or not self.least <= number <= self.most:
            raise self.unfit(node)
        return int(number)


class CalendarDate(Reader):
    """A date, given out as 2026-03-02."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.date")

    def read(self, node: Node, reading: Reading) -> Any:
        written = parse_date(self.text_of(node))
        if written is None or written.has_short_year:
            raise self.unfit(node)
        first, *others = (moment.date().isoformat() for moment in written.readings)
        if others:
            raise UnplacedError(TEXTS.error("ambiguous-date", found=quoted(node), first=first, second=others[0]))
        return first


class DateInput(CalendarDate):
    """A date that is an input of the sheet."""

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "object"]}

    def read(self, node: Node, reading: Reading) -> GivenDate:
        value, origin = unwrapped(node)
        iso_date = super().read(value, reading)
        return GivenDate(place=node.place, typed=free_text(value), origin=origin, word=iso_date)


Prose = Annotated[str, FreeText()]
Name = Annotated[Word, Identifier()]
NameKey = Annotated[str, Key()]
Date = Annotated[GivenDate, DateInput()]
