"""The workbench's catalogue. Beside the usual tables it has three of its own.

`page`    the words of the page, which its scripts ask for by key
`labels`  what the form calls the keys that no procedure names, such as `document.number`
`hints`   what some of those keys take
"""

from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)


def page_words(language: str) -> dict[str, str]:
    return {key: TEXTS.template(language, "page", key) for key in TEXTS.keys_of("page")}


def label(key: str, language: str) -> str:
    return TEXTS.template(language, "labels", key) if TEXTS.has("labels", key) else ""


def hint(key: str, language: str) -> str:
    return TEXTS.template(language, "hints", key) if TEXTS.has("hints", key) else ""
