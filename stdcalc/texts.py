"""Texts in both languages, from catalogues: an `en.toml` and a `uk.toml` beside the code that uses them."""

import re
import tomllib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol, runtime_checkable

from stdcalc.units import Shown

LANGUAGES = ("en", "uk")


@runtime_checkable
class Sayable(Protocol):
    def say(self, language: str) -> str: ...


Argument = Sayable | str | float | list["Argument"]


@dataclass(frozen=True)
class Text:
    en: str
    uk: str

    def say(self, language: str) -> str:
        return self.uk if language == "uk" else self.en

    @staticmethod
    def of(*parts: Argument) -> "Text":
        """The parts, one after another, in each language."""
        return Text(*("".join(_say(part, language) for part in parts) for language in LANGUAGES))


def _say(argument: Argument, language: str) -> str:
    if isinstance(argument, str):
        return argument
    if isinstance(argument, list):
        # A comma between numbers would read as a decimal sign in Ukrainian.
        items = [_say(item, language) for item in argument[:8]] + ["…"] * (len(argument) > 8)
        return ("; " if any("," in item for item in items) else ", ").join(items)
    if isinstance(argument, Sayable):
        return argument.say(language)
    return Shown(argument).say(language)


class Catalogue:
    """Tables `names` (titles of inputs and steps), `texts` (sentences) and, in English only, `symbols`.

    Later folders override earlier ones. A text that a catalogue lacks in Ukrainian is given in English.
    """

    def __init__(self, *folders: Path) -> None:
        self.folders = folders

    @classmethod
    def beside(cls, module_file: str) -> "Catalogue":
        return cls(Path(module_file).parent)

    def __add__(self, other: "Catalogue") -> "Catalogue":
        return Catalogue(*self.folders, *other.folders)

    @cached_property
    def _entries(self) -> dict[tuple[str, str, str], str]:
        entries: dict[tuple[str, str, str], str] = {}
        for folder in self.folders:
            for language in LANGUAGES:
                file = folder / f"{language}.toml"
                tables = tomllib.loads(file.read_text("utf-8")) if file.exists() else {}
                for table, texts in tables.items():
                    entries |= {
                        (language, table, key): re.sub(r"[ \n]+", " ", text).strip() for key, text in texts.items()
                    }
        return entries

    def _template(self, language: str, table: str, key: str) -> str:
        return self._entries.get((language, table, key)) or self._entries["en", table, key]

    def text(self, key: str, /, **arguments: Argument) -> Text:
        def filled(language: str) -> str:
            words = {name: _say(argument, language) for name, argument in arguments.items()}
            return self._template(language, "texts", key).format_map(words)

        return Text(*map(filled, LANGUAGES))

    def has(self, table: str, key: str) -> bool:
        return ("en", table, key) in self._entries

    def name(self, key: str) -> Text:
        return Text(*(self._template(language, "names", key) for language in LANGUAGES))

    def symbol(self, key: str) -> str:
        return self._entries.get(("en", "symbols", key), "")
