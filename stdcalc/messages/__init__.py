"""Every text and error as a key with arguments, and numbers as each language prints them."""

from stdcalc.messages.catalogue import Catalogue, Message, MissingTextError
from stdcalc.messages.languages import DEFAULT_LANGUAGE, LANGUAGES, user_language
from stdcalc.messages.text import Argument, Sayable, Text, say

__all__ = [
    "DEFAULT_LANGUAGE",
    "LANGUAGES",
    "Argument",
    "Catalogue",
    "Message",
    "MissingTextError",
    "Sayable",
    "Text",
    "say",
    "user_language",
]
