"""Fields that hold words: choices, names, free text and dates."""

import datetime
import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic.json_schema import JsonSchemaValue

from stdcalc import limits
from stdcalc.case.model import Reader, Reading, unknown_key
from stdcalc.case.nodes import Keys, Node, Scalar, described
from stdcalc.errors import CaseError, UnplacedError, printable, quoted, refusal, suggestion
from stdcalc.given import Word
from stdcalc.units.numbers import normalise, split_number


def unwrapped(node: Node) -> tuple[Node, str]:
    """The value and the origin of `{value: ..., source: ...}`, or the node itself."""
    if not isinstance(node, Keys):
        return node, ""
    for key in node:
        if key not in ("value", "source"):
            raise CaseError(unknown_key(key, node[key], ("value", "source")))
    value, source = node.find("value"), node.find("source")
    if value is None:
        raise refusal(node.place, "'value' is missing; write {value: ..., source: ...}")
    return value, "" if source is None else free_text(source)


def free_text(node: Node) -> str:
    if not isinstance(node, Scalar):
        raise refusal(node.place, f"found {described(node)}; needed is text, in quotes if it holds ':' or brackets")
    if len(node) > limits.TEXT_CHARACTERS:
        raise refusal(node.place, f"the text is longer than {limits.TEXT_CHARACTERS} characters; shorten it")
    return printable(" ".join(node.split()))


@dataclass(frozen=True)
class Choice(Reader):
    words: tuple[str, ...]
    synonyms: tuple[tuple[str, str], ...] = ()

    def wanted(self) -> str:
        return "one of " + ", ".join(self.words)

    def json_schema(self) -> JsonSchemaValue:
        word = {"enum": [*self.words, *dict(self.synonyms)]}
        return {"anyOf": [word, {"type": "object", "properties": {"value": word}, "required": ["value"]}]}

    def read(self, node: Node, reading: Reading) -> Word:
        value, origin = unwrapped(node)
        typed = self.text_of(value)
        known = {word.casefold(): word for word in self.words} | dict(self.synonyms)
        word = known.get(normalise(typed).casefold())
        if word is None:
            raise UnplacedError(f"found {quoted(typed)}; {suggestion(typed, self.words)}")
        return Word(place=node.place, typed=str(typed), default=typed.default, origin=origin, word=word)


def one_of(*words: str) -> Choice:
    return Choice(words)


class FreeText(Reader):
    def wanted(self) -> str:
        return "text"

    def read(self, node: Node, reading: Reading) -> str:
        return free_text(node)


class Identifier(Reader):
    """A name that the case coins, and that results are then called by."""

    def wanted(self) -> str:
        return "a name of up to 40 letters, digits, '_' and '-'"

    def json_schema(self) -> JsonSchemaValue:
        return {"type": "string"}

    def read(self, node: Node, reading: Reading) -> Word:
        typed = self.text_of(node)
        if not re.fullmatch(r"[^\W\d][\w-]{0,39}", typed) or typed in ("inputs", "variables"):
            raise UnplacedError(f"{quoted(typed)} cannot be a name; needed is {self.wanted()}, starting with a letter")
        return Word(place=node.place, typed=str(typed), default=typed.default, word=str(typed))


class Key(Identifier):
    def read(self, node: Node, reading: Reading) -> Any:
        return super().read(node, reading).word


@dataclass(frozen=True)
class Integer(Reader):
    """A setting, which is not an input of the sheet."""

    least: int
    most: int

    def wanted(self) -> str:
        return f"a whole number from {self.least} to {self.most}"

    def read(self, node: Node, reading: Reading) -> int:
        number, rest = split_number(self.text_of(node), decimal_comma=reading.language == "uk")
        if rest or number != int(number) or not self.least <= number <= self.most:
            raise UnplacedError(f"found {quoted(node)}; needed is {self.wanted()}")
        return int(number)


_MONTHS = (
    "jan січ янв", "feb лют фев", "mar бер мар", "apr кві апр", "may тра мая май", "jun чер июн",
    "jul лип июл", "aug сер авг", "sep вер сен", "oct жов окт", "nov лис ноя", "dec гру дек",
)  # fmt: skip


class CalendarDate(Reader):
    def wanted(self) -> str:
        return "a date such as 2026-03-02 or 02.03.2026"

    def read(self, node: Node, reading: Reading) -> str:
        text = re.sub(r"[ t]00:00(:00)?$| ?(р|г|року|года)\.?$", "", normalise(self.text_of(node)).casefold())
        try:
            return datetime.date(*self._parts(text)).isoformat()
        except ValueError as error:
            if isinstance(error, UnplacedError):
                raise
            raise UnplacedError(f"found {quoted(node)}; needed is {self.wanted()}") from None

    @staticmethod
    def _parts(text: str) -> tuple[int, int, int]:
        if match := re.fullmatch(r"(\d{4})[-./](\d\d?)[-./](\d\d?)", text):
            return int(match[1]), int(match[2]), int(match[3])
        if match := re.fullmatch(r"(\d\d?)([-./])(\d\d?)\2(\d{4})", text):
            first, second, year = int(match[1]), int(match[3]), int(match[4])
            if match[2] == "." or first > 12 or first == second:
                return year, second, first
            if second > 12:
                return year, first, second
            raise UnplacedError(
                f"{quoted(text)} may mean {year}-{second:02}-{first:02} or "
                f"{year}-{first:02}-{second:02}; write one of these"
            )
        if match := re.fullmatch(r"(?:(\d\d?)[- ]([^\W\d]+)\.?|([^\W\d]+)\.? (\d\d?)),?[- ](\d{4})", text):
            for month, stems in enumerate(_MONTHS, 1):
                if (match[2] or match[3])[:3] in stems.split():
                    return int(match[5]), month, int(match[1] or match[4])
        raise ValueError


Prose = Annotated[str, FreeText()]
Name = Annotated[Word, Identifier()]
NameKey = Annotated[str, Key()]
