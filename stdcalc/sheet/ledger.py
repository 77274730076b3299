"""The growing record behind a sheet. Only this package writes to it, and only the engine reads it at the end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from stdcalc.algebra.nodes import Reference
from stdcalc.algebra.value import Value
from stdcalc.given import Number
from stdcalc.messages import Text
from stdcalc.sheet.repeating import Criterion, Kernel
from stdcalc.stated import Limit, short_name
from stdcalc.trace.entries import Cell, Entry, Input, Step
from stdcalc.trace.exhibits import Drawing, Figure, Paragraph, Table
from stdcalc.trace.records import Check, Equation, Notice, Requirement, Verdict
from stdcalc.units import Unit

Item = TypeVar("Item")


@dataclass(frozen=True)
class Estimate:
    """The names of the steps that bound an estimate, and of their confidence; empty where there is none."""

    lower: str = ""
    upper: str = ""
    confidence: str = ""


@dataclass(frozen=True)
class Ceiling:
    """The most that an estimate can show. A limit above it is held against the step named `bound`."""

    most: float
    bound: str


@dataclass
class Ledger:
    # What the case requires, by the name of the step.
    stated_limits: Mapping[str, Sequence[Limit]] = field(default_factory=dict)
    # What the names of the inputs start with. It is longer in a case that is written inside another.
    inputs_path: str = "inputs"
    # A rehearsal is a point of a study. Only its results and its verdict are kept, so nothing is prepared for print.
    is_rehearsal: bool = False

    # Inputs and steps
    entries: dict[str, Entry] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    numbers: dict[str, Number] = field(default_factory=dict)
    # The inputs, lists among them, that were given as gauge pressures.
    gauge_inputs: set[str] = field(default_factory=set)
    sections: list[Text] = field(default_factory=list)
    # For each list step, the list that labels its rows.
    row_labels: dict[str, str] = field(default_factory=dict)
    # Steps whose missing values a notice has accounted for.
    explained: set[str] = field(default_factory=set)

    # The model
    kernels: dict[str, Kernel] = field(default_factory=dict)
    ranges: list[Value] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    libraries: set[str] = field(default_factory=set)
    seed: int | None = None

    # Checks and conclusions
    own_criteria: list[Criterion] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    estimates: dict[str, Estimate] = field(default_factory=dict)
    # The steps that are confidence bounds.
    bounds: set[str] = field(default_factory=set)
    ceilings: dict[str, Ceiling] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    check_codes: set[str] = field(default_factory=set)
    notices: list[Notice] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    headline: list[str] = field(default_factory=list)
    answer: Text = field(default_factory=Text.of)

    # Exhibits and sources
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    paragraphs: list[Paragraph] = field(default_factory=list)
    departures: list[Text] = field(default_factory=list)
    references: list[Text] = field(default_factory=list)
    method: Text | None = None

    @property
    def inputs(self) -> list[Input]:
        return [entry for entry in self.entries.values() if isinstance(entry, Input)]

    @property
    def steps(self) -> list[Step]:
        return [entry for entry in self.entries.values() if isinstance(entry, Step)]

    @property
    def variables(self) -> list[Entry]:
        return [entry for entry in self.entries.values() if type(entry) is Entry]

    @property
    def exhibit_count(self) -> int:
        return len(self.tables) + len(self.figures) + len(self.drawings) + len(self.paragraphs)

    @property
    def verdict(self) -> Verdict:
        is_missed = not all(requirement.met for requirement in self.requirements)
        is_not_shown = any(check.is_open for check in self.checks)
        if is_missed or is_not_shown or any(notice.fails for notice in self.notices):
            return "fail"
        return "pass" if self.requirements else "none"

    def add(self, entry: Entry, si: Any, unit: Unit, *, scatters: bool = False) -> Value:
        self.entries[entry.name] = entry
        self.values[entry.name] = Value(Reference(entry.name), si, unit.dimension, entry, scatters)
        return self.values[entry.name]

    def find(self, name: str) -> Value | None:
        """The step that a case calls by this name, or else the input."""
        step = self.values.get(name)
        return self.values.get(f"{self.inputs_path}.{name}") if step is None else step

    def limits_stated_on(self, name: str) -> list[Limit]:
        """A case may name an input with or without the word `inputs`."""
        short = short_name(name, self.inputs_path)
        limits = list(self.stated_limits.get(name, ()))
        # Where a step has the input's short name, that name means the step.
        if short != name and short not in self.entries:
            limits += self.stated_limits.get(short, ())
        return limits

    def row_label(self, name: str, row: int) -> Text | None:
        if name not in self.row_labels:
            return None
        labels = self.entries[self.row_labels[name]]
        return Text.each(lambda language: labels.text(language, row))


def add_once(items: list[Item], item: Item) -> None:
    if item not in items:
        items.append(item)


def cells(magnitudes: Any) -> Cell | tuple[Cell, ...]:
    """Numbers or words as a trace stores them: plain Python, with None for what is not finite."""
    if isinstance(magnitudes, list):
        return tuple(magnitudes)
    if magnitudes is None or isinstance(magnitudes, str):
        return magnitudes
    array = np.asarray(magnitudes)
    plain = array.astype(object)
    plain[~np.isfinite(array)] = None
    return tuple(plain.tolist()) if array.ndim else plain.item()
