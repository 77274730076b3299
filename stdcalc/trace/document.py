"""What identifies a report, who signs it, and what its author says in it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from stdcalc.messages import Text

# A name in braces. Doubled braces stand for themselves.
_LIVE_VALUE = re.compile(r"\{\{|\}\}|\{ *([^\W\d][\w.-]*) *\}")


@dataclass(frozen=True)
class Signatory:
    role: str
    name: str = ""
    position: str = ""


@dataclass(frozen=True)
class Sketch:
    """`file` is the name of an attachment."""

    file: str
    caption: str = ""


@dataclass(frozen=True)
class Change:
    revision: str
    date: str = ""
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Document:
    """The author's texts are kept as they were typed, with their marks of emphasis and the names of live values."""

    title: Text
    number: str = ""
    revision: str = ""
    date: str = ""
    object: str = ""
    organisation: str = ""
    logo: str = ""
    signoff: tuple[Signatory, ...] = ()
    layout: Literal["plain", "eskd"] = "plain"
    purpose: str = ""
    sketches: tuple[Sketch, ...] = ()
    conclusion: str = ""
    references: tuple[str, ...] = ()
    changes: tuple[Change, ...] = ()


def signature_anchor(index: int) -> str:
    """The id of the place on a page where `signoff[index]` signs. Templates rely on it."""
    return f"signature-{index + 1}"


def live_names(text: str) -> list[str]:
    return [found[1] for found in _LIVE_VALUE.finditer(text) if found[1]]


def with_live_values(text: str, value_of: Callable[[str], str]) -> str:
    return _LIVE_VALUE.sub(lambda found: value_of(found[1]) if found[1] else found[0][0], text)
