"""The immutable record of one calculation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import AfterValidator, Field, SkipValidation

from stdcalc.errors import StdcalcError, quoted, suggestion
from stdcalc.messages import LANGUAGES, Catalogue, Text
from stdcalc.stated import short_name
from stdcalc.trace import storage
from stdcalc.trace.document import Document
from stdcalc.trace.entries import Entry, Input, Step
from stdcalc.trace.exhibits import Drawing, Figure, Paragraph, Table
from stdcalc.trace.records import Check, Equation, Expectation, File, Notice, Outcome, Requirement, Verdict, outcome_of
from stdcalc.units.measures import registry

CASE_FILE = "case.yaml"

_TEXTS = Catalogue.beside(__file__)

Item = TypeVar("Item")


class ReadOnly(Mapping[str, Item]):
    """Unlike a mapping proxy, it can be pickled, so that a trace can pass between processes."""

    def __init__(self, items: Mapping[str, Item]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> Item:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)


def _known_language(language: str) -> str:
    if language not in LANGUAGES:
        raise ValueError(language)
    return language


class UnknownNameError(StdcalcError, KeyError):
    __str__ = StdcalcError.__str__


@dataclass(frozen=True, kw_only=True, repr=False)
class Trace:
    """Every input and step of a calculation, and all that its report needs.

    `trace[name]` is a pint quantity, a word, or None for a value that does not exist; in a list that is NaN.
    """

    stdcalc: str
    procedure: str
    language: Annotated[str, AfterValidator(_known_language)]
    verdict: Verdict
    document: Document
    method: Text
    question: Text
    answer: Text
    headline: tuple[str, ...] = ()
    inputs: tuple[Input, ...]
    sections: tuple[Text, ...]
    steps: tuple[Step, ...]
    notices: tuple[Notice, ...]
    requirements: tuple[Requirement, ...] = ()
    checks: tuple[Check, ...] = ()
    expectations: tuple[Expectation, ...] = ()
    assumptions: tuple[Text, ...] = ()
    variables: tuple[Entry, ...] = ()
    equations: tuple[Equation, ...] = ()
    tables: tuple[Table, ...] = ()
    figures: tuple[Figure, ...] = ()
    drawings: tuple[Drawing, ...] = ()
    paragraphs: tuple[Paragraph, ...] = ()
    departures: tuple[Text, ...] = ()
    references: tuple[Text, ...] = ()
    seed: int | None = None
    libraries: tuple[tuple[str, str], ...] = ()
    files: tuple[File, ...] = ()
    # By attachment name. The digest covers them through their hashes in `files`.
    contents: Annotated[SkipValidation[Mapping[str, bytes]], Field(exclude=True)] = field(default_factory=dict)
    # A trace of release 0.1.0 has no list of checks, not even an empty one, and its digest depends on that.
    predates_checks: Annotated[bool, Field(exclude=True)] = False

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the whole trace."""
        return storage.digest_of(self.stored_form)

    @cached_property
    def stored_form(self) -> dict[str, Any]:
        return storage.to_data(self)

    @cached_property
    def entries(self) -> Mapping[str, Entry]:
        return ReadOnly({entry.name: entry for entry in (*self.inputs, *self.variables, *self.steps)})

    @property
    def holds(self) -> bool:
        """No requirement and no expectation fails."""
        return self.verdict != "fail" and all(expectation.met for expectation in self.expectations)

    @property
    def outcome(self) -> Outcome:
        """The verdict as page one gives it."""
        return outcome_of(self.verdict, self.requirements, self.checks, self.notices)

    def find(self, name: str) -> Entry:
        """The step of this name, or else the input, or else the check with this code; a failed one comes first."""
        checks = sorted((check for check in self.checks if check.code == name), key=lambda check: check.holds)
        for key in (name, f"inputs.{name}", *(check.step for check in checks)):
            if key in self.entries:
                return self.entries[key]
        known = [short_name(entry.name) for entry in (*self.steps, *self.inputs)]
        raise UnknownNameError(_TEXTS.error("no-such-name", name=quoted(name), advice=suggestion(name, known)))

    def __getitem__(self, name: str) -> Any:
        entry = self.find(name)
        if entry.value is None or isinstance(entry.value, str):
            return entry.value
        if not isinstance(entry.value, tuple):
            return registry().Quantity(entry.value, entry.unit)
        if any(isinstance(cell, str) for cell in entry.value):
            return list(entry.value)
        return registry().Quantity(np.array(entry.value, dtype=float), entry.unit)

    def __contains__(self, name: object) -> bool:
        return name in self.entries or f"inputs.{name}" in self.entries

    def __iter__(self) -> Iterator[str]:
        return (step.name for step in self.steps)

    def to_json(self) -> str:
        return storage.to_json(self.stored_form, self.digest, self.contents)

    def __repr__(self) -> str:
        return f"<Trace {self.procedure}: {len(self.steps)} steps, verdict {self.verdict}>"

    def _repr_html_(self) -> str:
        def row(step: Step) -> str:
            cells = (step.name, step.full_title.say(self.language), step.summary(self.language))
            return "<tr>" + "".join(f"<td style='text-align:left'>{escape(cell)}</td>" for cell in cells) + "</tr>"

        texts = (*(notice.texts for notice in self.notices), self.answer)
        return (
            f"<div class='tex2jax_ignore mathjax_ignore'><h4>{escape(self.document.title.say(self.language))}</h4>"
            f"<table>{''.join(map(row, self.steps))}</table>"
            + "".join(f"<p>{escape(text.say(self.language))}</p>" for text in texts)
            + f"<p><b>verdict: {self.outcome}</b></p></div>"
        )
