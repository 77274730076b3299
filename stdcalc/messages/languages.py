"""The languages that stdcalc speaks: one for each catalogue file in this folder."""

import locale
import os
import sys
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

DEFAULT_LANGUAGE = "en"

_FOLDER = Path(__file__).parent
_OTHER_LANGUAGES = sorted(file.stem for file in _FOLDER.glob("*.toml") if file.stem != DEFAULT_LANGUAGE)
LANGUAGES = (DEFAULT_LANGUAGE, *_OTHER_LANGUAGES)

# In the order in which gettext consults them.
_LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


@dataclass(frozen=True)
class Conventions:
    """How a language writes numbers and dates. `date_form` has the blanks year, month and day."""

    decimal_sign: str
    argument_separator: str
    date_form: str


@cache
def conventions(language: str) -> Conventions:
    catalogue = tomllib.loads((_FOLDER / f"{language}.toml").read_text("utf-8"))
    return Conventions(**catalogue["conventions"])


def user_language() -> str:
    """The language of the user's locale, or English if stdcalc does not speak it."""
    for name in _locale_name().split(":"):
        language = name.replace("-", "_").partition("_")[0].partition(".")[0].lower()
        if language in LANGUAGES:
            return language
    return DEFAULT_LANGUAGE


def _locale_name() -> str:
    for variable in _LOCALE_VARIABLES:
        if name := os.environ.get(variable):
            return name
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return ""
