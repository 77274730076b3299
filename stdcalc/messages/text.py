"""A text in every language at once, as a trace stores it."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

from stdcalc.messages.languages import DEFAULT_LANGUAGE, LANGUAGES
from stdcalc.messages.numbers import number_text

_MOST_LISTED_ITEMS = 8


class Sayable(Protocol):
    def say(self, language: str) -> str: ...


# What may fill a blank of a text. A string is the same in every language.
Argument = Sayable | str | float | list[Any]


class Text:
    """In a language that it lacks, a text is said in English."""

    __slots__ = ("_translations",)

    def __init__(self, translations: Mapping[str, str]) -> None:
        self._translations = dict(translations)

    @classmethod
    def each(cls, translate: Callable[[str], str]) -> "Text":
        """The text that `translate` gives for each language."""
        return cls({language: translate(language) for language in LANGUAGES})

    @classmethod
    def of(cls, *parts: Argument) -> "Text":
        """The parts, one after another."""
        return cls.each(lambda language: "".join(say(part, language) for part in parts))

    @classmethod
    def joined(cls, separator: str, parts: "list[Any]") -> "Text":
        """All the parts, however many, with a separator between them."""
        return cls.each(lambda language: separator.join(say(part, language) for part in parts))

    def say(self, language: str) -> str:
        return self._translations.get(language, self.en)

    @property
    def en(self) -> str:
        return self._translations[DEFAULT_LANGUAGE]

    @property
    def uk(self) -> str:
        return self.say("uk")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self._translations == other._translations

    def __hash__(self) -> int:
        return hash(self.en)

    def __repr__(self) -> str:
        return f"Text({self._translations!r})"

    @classmethod
    def _from_stored(cls, translations: dict[str, str]) -> "Text":
        if DEFAULT_LANGUAGE not in translations:
            raise ValueError(DEFAULT_LANGUAGE)
        return cls(translations)

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: object, _handler: object) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_after_validator_function(
            cls._from_stored,
            core_schema.dict_schema(core_schema.str_schema(), core_schema.str_schema()),
            serialization=core_schema.plain_serializer_function_ser_schema(lambda text: text._translations),
        )


def say(argument: Argument, language: str) -> str:
    """Any argument in words. A long list is cut short."""
    if isinstance(argument, str):
        return argument
    if isinstance(argument, list):
        return _say_list(argument, language)
    if hasattr(argument, "say"):
        return argument.say(language)
    return number_text(argument, language)


def _say_list(arguments: list[Argument], language: str) -> str:
    items = [say(argument, language) for argument in arguments[:_MOST_LISTED_ITEMS]]
    if len(arguments) > _MOST_LISTED_ITEMS:
        items.append("…")
    # A comma between numbers would read as a decimal sign in Ukrainian.
    separator = "; " if any("," in item for item in items) else ", "
    return separator.join(items)
