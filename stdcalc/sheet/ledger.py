"""The growing record behind a sheet and its parts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from stdcalc.algebra.nodes import Reference
from stdcalc.algebra.value import Value
from stdcalc.given import Number
from stdcalc.messages import Text
from stdcalc.trace.entries import Cell, Entry, Input, Step
from stdcalc.trace.records import Equation, Figure, Notice, Requirement, Table
from stdcalc.units import Unit


@dataclass(frozen=True)
class Kernel:
    """How a simulation repeats a step that has no formula: `function` takes the operands as arrays or floats.

    Steps may share a function that returns several rows.
    """

    function: Callable[..., Any]
    operands: tuple[Value, ...]
    row: int | None = None


@dataclass
class Ledger:
    entries: dict[str, Entry] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    numbers: dict[str, Number] = field(default_factory=dict)
    kernels: dict[str, Kernel] = field(default_factory=dict)
    # For each list step, the list that labels its rows.
    row_labels: dict[str, str] = field(default_factory=dict)
    # Conditions under which the model holds; a trial that breaks one fails.
    ranges: list[Value] = field(default_factory=list)
    sections: list[Text] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    departures: list[Text] = field(default_factory=list)
    references: list[Text] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    headline: list[str] = field(default_factory=list)
    # In place of the procedure's own, for a case that leaves the published route.
    method: Text | None = None
    # A share of trials shows no more than this; a limit above it is held against the named confidence bound.
    ceilings: dict[str, tuple[float, str]] = field(default_factory=dict)
    # Steps whose missing values a notice has accounted for.
    explained: set[str] = field(default_factory=set)
    libraries: set[str] = field(default_factory=set)
    answer: Text = field(default_factory=Text.of)
    failed: bool = False
    seed: int | None = None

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
    def verdict(self) -> Literal["pass", "fail", "none"]:
        if self.failed or not all(requirement.met for requirement in self.requirements):
            return "fail"
        return "pass" if self.requirements else "none"

    def add(self, entry: Entry, si: Any, unit: Unit) -> Value:
        self.entries[entry.name] = entry
        self.values[entry.name] = Value(Reference(entry.name), si, unit.dimension, entry)
        return self.values[entry.name]

    def row_label(self, name: str, row: int) -> Text | None:
        if name not in self.row_labels:
            return None
        labels = self.entries[self.row_labels[name]]
        return Text.each(lambda language: labels.text(language, row))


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
