"""The symbol of a value in the report's language: a subscript that is an English word is translated."""

import re

from stdcalc.document.inline import Symbol
from stdcalc.document.words import Words
from stdcalc.messages import DEFAULT_LANGUAGE, LANGUAGES
from stdcalc.trace.entries import Entry

_WORD = re.compile(r"[a-z]{2,}")


def symbol_of(entry: Entry, language: str) -> Symbol:
    written = entry.symbol or entry.name.rpartition(".")[2]
    if language == DEFAULT_LANGUAGE or is_users_own(entry):
        return Symbol(written)
    base, sign, subscript = written.partition("_")
    known = Words(language).counterparts("subscripts")
    translated = _WORD.sub(lambda word: known.get(f"{base}_{word[0]}") or known.get(word[0], word[0]), subscript)
    return Symbol(base + sign + translated)


def is_users_own(entry: Entry) -> bool:
    """Whether the case itself named the value. Its title is then the same in every language."""
    return len({entry.title.say(language) for language in LANGUAGES}) == 1
