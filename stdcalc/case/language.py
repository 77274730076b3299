"""The language of a case, found before the case is read, so that even an error in its YAML comes in that language."""

import re

from stdcalc.case.decoding import decode
from stdcalc.errors import UnplacedError
from stdcalc.messages import DEFAULT_LANGUAGE, LANGUAGES

LANGUAGE_SYNONYMS = {"ua": "uk"}

# The key starts a line, or follows a bracket or a comma where the case is written as JSON.
_LANGUAGE_LINE = re.compile(
    r"""(?:^|[{,])(?P<indent>[^\S\n]*)["']?language["']?\s*:\s*(?:\{\s*value\s*:\s*)?["'«“]?(?P<word>\w+)""",
    re.MULTILINE,
)


def language_named(word: str) -> str:
    """The language that a word stands for; English if it stands for none."""
    word = word.casefold()
    language = LANGUAGE_SYNONYMS.get(word, word)
    return language if language in LANGUAGES else DEFAULT_LANGUAGE


def stated_language(content: bytes) -> str:
    """What the case says under `language:`, however broken the rest may be; English if it says nothing."""
    try:
        text, _ = decode(content)
    except UnplacedError:
        text = content.decode("latin-1").replace("\0", "")
    lines = list(_LANGUAGE_LINE.finditer(text))
    if not lines:
        return DEFAULT_LANGUAGE
    # A case written inside another may have a language of its own.
    outermost = min(lines, key=lambda line: len(line["indent"]))
    return language_named(outermost["word"])
