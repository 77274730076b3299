"""What identifies a report, and who signs it."""

from dataclasses import dataclass

from stdcalc.messages import Text


@dataclass(frozen=True)
class Signatory:
    role: str
    name: str = ""
    position: str = ""


@dataclass(frozen=True, kw_only=True)
class Document:
    title: Text
    number: str = ""
    revision: str = ""
    date: str = ""
    object: str = ""
    organisation: str = ""
    logo: str = ""
    signoff: tuple[Signatory, ...] = ()
