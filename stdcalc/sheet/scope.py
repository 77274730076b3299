"""The place on a sheet at which a procedure is writing. The sheet and its parts share it."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from stdcalc.algebra.relations import Relation
from stdcalc.algebra.value import Value
from stdcalc.messages import Argument, Catalogue, Text
from stdcalc.messages.numbers import Side
from stdcalc.sheet.ledger import Ledger, add_once
from stdcalc.trace.records import Notice
from stdcalc.units import Unit, parse_unit

SHEET_TEXTS = Catalogue.beside(__file__)

UnitLike = Unit | str


@dataclass(frozen=True)
class Naming:
    """How a report names and rounds a value. Usually the catalogue gives it; a worksheet takes it from the case."""

    title: Text
    symbol: str
    safe_side: Side = ""


@dataclass(frozen=True)
class Scope:
    """`prefix` goes before each name, `label` before each title, and `mark` takes the place of `#` in a symbol."""

    texts: Catalogue
    ledger: Ledger
    prefix: str = ""
    label: Text | None = None
    mark: str = ""
    row_names: Value | None = None
    worked_row: int = 0

    def text(self, key: str, /, **arguments: Argument) -> Text:
        return self.texts.text(key, **{name: self._worded(argument) for name, argument in arguments.items()})

    def _worded(self, argument: Argument) -> Argument:
        """A result inside a sentence is rounded towards its safe side, and never across a limit on it."""
        if not isinstance(argument, Value) or argument.entry is None:
            return argument
        entry = self.ledger.entries.get(argument.name)
        if entry is None:
            return argument
        unit = parse_unit(entry.unit)
        limits = [(relation, unit.from_si(si)) for relation, si in self._limits_near(entry.name)]
        return Text.each(lambda language: entry.leading(language, limits))

    def _limits_near(self, name: str) -> list[tuple[Relation, float]]:
        """The limits that a reader would hold a value against: its own, and those of an estimate that it bounds."""
        ledger = self.ledger
        names = {name} | {key for key, estimate in ledger.estimates.items() if name in (estimate.lower, estimate.upper)}
        own = [(each.relation, float(each.limit.si)) for each in ledger.own_criteria if each.output.name in names]
        stated = []
        for limit in (limit for key in sorted(names) for limit in ledger.limits_stated_on(key)):
            level = limit.amount or ledger.find(limit.name)
            if level is not None and np.ndim(level.si) == 0:
                stated.append((limit.relation, float(level.si)))
        return own + stated

    def labelled(self, text: Text) -> Text:
        return Text.of(self.label, ": ", text) if self.label else text

    def naming(self, named: Naming | str) -> Naming:
        if isinstance(named, Naming):
            return named
        symbol = self.texts.symbol(named).replace("#", self.mark).rstrip("_,")
        return Naming(self.texts.name(named), symbol, cast(Side, self.texts.rounding(named)))

    def open_section(self, title: Text) -> None:
        self.ledger.sections.append(title)

    @property
    def section(self) -> int:
        """The number of the section that is open. A procedure that opens none gets a plain one."""
        if not self.ledger.sections:
            self.open_section(self.text("section.calculation"))
        return len(self.ledger.sections) - 1

    def add_notice(self, code: str, text: Text, *, fails: bool = False, beside_verdict: bool = False) -> None:
        add_once(self.ledger.notices, Notice(code, self.labelled(text), fails, beside_verdict))


def as_unit(unit: UnitLike) -> Unit:
    return parse_unit(unit) if isinstance(unit, str) else unit
