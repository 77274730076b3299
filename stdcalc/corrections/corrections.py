"""Reading the list of corrections, and switching them off to compute as an earlier release did."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from stdcalc.messages import LANGUAGES, Text

_LIST = Path(__file__).with_name("list")

_switched_off: ContextVar[frozenset[str]] = ContextVar("switched_off", default=frozenset())
_consulted: ContextVar[set[str] | None] = ContextVar("consulted", default=None)


@dataclass(frozen=True, kw_only=True)
class Correction:
    """One file of the list. `since` is the first version that has the correction. Its `kind` is one of:

    `check`       a new check, with the same code
    `misread`     an input that was read wrongly, and is now read otherwise or refused
    `refinement`  a better method, which moves results
    """

    code: str
    since: str
    kind: Literal["check", "misread", "refinement"]
    what: Text
    who_is_affected: Text
    what_to_do: Text


@cache
def all_corrections() -> tuple[Correction, ...]:
    corrections = map(_read, _LIST.glob("*.toml"))
    return tuple(sorted(corrections, key=lambda correction: (_ordinal(correction.since), correction.code)))


def _read(file: Path) -> Correction:
    stored = tomllib.loads(file.read_text("utf-8"))

    def text(key: str) -> Text:
        return Text({language: " ".join(stored[language][key].split()) for language in LANGUAGES if language in stored})

    return Correction(
        code=file.stem,
        since=stored["since"],
        kind=stored["kind"],
        what=text("what"),
        who_is_affected=text("who_is_affected"),
        what_to_do=text("what_to_do"),
    )


def _ordinal(version: str) -> tuple[int, ...]:
    return tuple(int(number) for number in re.findall(r"[0-9]{1,6}", version)[:3])


def is_earlier(version: str, other: str) -> bool:
    return _ordinal(version) < _ordinal(other)


def made_since(version: str) -> tuple[Correction, ...]:
    """The corrections that a report of this version lacks."""
    return tuple(correction for correction in all_corrections() if is_earlier(version, correction.since))


def in_force(code: str) -> bool:
    """False only while an older report is being recomputed as its own release computed it."""
    consulted = _consulted.get()
    if consulted is not None:
        consulted.add(code)
    return code not in _switched_off.get()


@contextmanager
def switched_off(codes: Iterable[str]) -> Iterator[None]:
    token = _switched_off.set(frozenset(codes))
    try:
        yield
    finally:
        _switched_off.reset(token)


@contextmanager
def noting_consulted() -> Iterator[set[str]]:
    """Collects the codes that the calculation inside asks about. No other correction can have changed it."""
    consulted: set[str] = set()
    token = _consulted.set(consulted)
    try:
        yield consulted
    finally:
        _consulted.reset(token)
