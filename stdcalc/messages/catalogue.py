"""Catalogues: an `en.toml` and a `uk.toml` beside the code that uses their texts."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from stdcalc.messages.languages import DEFAULT_LANGUAGE
from stdcalc.messages.text import Argument, Text, say


class MissingTextError(KeyError):
    """The code asks for a text that no catalogue holds, or leaves one of its blanks empty."""


class Catalogue:
    """The tables of a catalogue file:

    `names`     titles of inputs and steps
    `texts`     sentences, with `{blanks}`
    `errors`    messages that refuse an input, with `{blanks}`
    `symbols`   symbols of inputs and steps; in the English file only
    `rounding`  "down" or "up": the safe side to which page one rounds a result; in the English file only

    In a sum of catalogues the later ones win. A text that a language lacks is given in English.
    """

    def __init__(self, *folders: Path) -> None:
        self.folders = folders
        self._by_language: dict[str, Mapping[tuple[str, str], str]] = {}

    @classmethod
    def beside(cls, module_file: str) -> "Catalogue":
        return cls(Path(module_file).parent)

    def __add__(self, other: "Catalogue") -> "Catalogue":
        return Catalogue(*self.folders, *other.folders)

    def text(self, key: str, /, **arguments: Argument) -> Text:
        return Text.of(Message(self, "texts", key, arguments))

    def error(self, key: str, /, **arguments: Argument) -> "Message":
        return Message(self, "errors", key, arguments)

    def name(self, key: str) -> Text:
        return Text.each(lambda language: self.template(language, "names", key))

    def symbol(self, key: str) -> str:
        return self._entries(DEFAULT_LANGUAGE).get(("symbols", key), "")

    def rounding(self, key: str) -> str:
        return self._entries(DEFAULT_LANGUAGE).get(("rounding", key), "")

    def has(self, table: str, key: str) -> bool:
        return (table, key) in self._entries(DEFAULT_LANGUAGE)

    def keys_of(self, table: str) -> list[str]:
        return [key for its_table, key in self._entries(DEFAULT_LANGUAGE) if its_table == table]

    def template(self, language: str, table: str, key: str) -> str:
        if not self.has(table, key):
            raise MissingTextError(f"[{table}] {key}")
        return self._entries(language).get((table, key)) or self._entries(DEFAULT_LANGUAGE)[table, key]

    def _entries(self, language: str) -> Mapping[tuple[str, str], str]:
        # A case asks hundreds of times, and hashing the paths each time is slow.
        if language not in self._by_language:
            self._by_language[language] = _merged(self.folders, language)
        return self._by_language[language]


@dataclass(frozen=True, eq=False)
class Message:
    """A key with its arguments. No catalogue is read until the message is said."""

    catalogue: Catalogue
    table: str
    key: str
    arguments: Mapping[str, Argument]

    def say(self, language: str) -> str:
        template = self.catalogue.template(language, self.table, self.key)
        words = {name: say(argument, language) for name, argument in self.arguments.items()}
        try:
            return template.format_map(words)
        except KeyError as blank:
            raise MissingTextError(f"[{self.table}] {self.key}: {{{blank.args[0]}}}") from None

    def __str__(self) -> str:
        return self.say(DEFAULT_LANGUAGE)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(self.key)


@cache
def _merged(folders: tuple[Path, ...], language: str) -> dict[tuple[str, str], str]:
    entries: dict[tuple[str, str], str] = {}
    for folder in folders:
        if language != DEFAULT_LANGUAGE:
            # A text that is replaced in English alone must not keep the translation of what it replaced.
            for replaced in _read(folder / f"{DEFAULT_LANGUAGE}.toml"):
                entries.pop(replaced, None)
        entries |= _read(folder / f"{language}.toml")
    return entries


@cache
def _read(file: Path) -> dict[tuple[str, str], str]:
    """The file's texts by table and key, each on one line."""
    if not file.exists():
        return {}
    tables = tomllib.loads(file.read_text("utf-8"))
    return {
        (table, key): re.sub(r"[ \n]+", " ", text).strip()
        for table, texts in tables.items()
        for key, text in texts.items()
    }
