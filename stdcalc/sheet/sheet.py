"""The sheet on which a procedure writes its inputs, steps, notices and answer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from stdcalc import limits
from stdcalc.algebra.nodes import ZERO, Pi, Reference, references
from stdcalc.algebra.relations import Relation
from stdcalc.algebra.value import Operand, Value, constant
from stdcalc.errors import UnplacedError
from stdcalc.given import Given, GivenTable, Number, Word
from stdcalc.messages import Argument, Catalogue, Text
from stdcalc.sheet import working
from stdcalc.sheet.givens import describe_input
from stdcalc.sheet.judging import judge
from stdcalc.sheet.ledger import Kernel, Ledger, cells
from stdcalc.sheet.sources import Source
from stdcalc.trace.entries import Entry, Input, Step, Worked
from stdcalc.trace.records import Equation, Notice, Table
from stdcalc.units import ONE, Unit, coherent_unit, kind_of, parse_unit

SHEET_TEXTS = Catalogue.beside(__file__)

UnitLike = Unit | str

# Beyond these a float loses a small value, or the digits of a probability's distance from 1.
_LEAST_LOG, _NEAR_ONE_LOG = -650, -11


@dataclass(frozen=True)
class Naming:
    """A title and symbol that come from the case, not from the catalogue."""

    title: Text
    symbol: str


@dataclass(frozen=True)
class Sheet:
    """A view of one ledger. A part prefixes its names, and replaces `#` in its symbols with its mark."""

    texts: Catalogue
    ledger: Ledger = field(default_factory=Ledger)
    prefix: str = ""
    label: Text | None = None
    mark: str = ""
    row_names: Value | None = None
    worked_row: int = 0

    def part(self, name: str, label: Text | None = None, mark: str = "") -> "Sheet":
        return replace(self, prefix=f"{self.prefix}{name}.", label=label, mark=mark)

    def over(self, row_names: Value, worked_row: int = 0) -> "Sheet":
        """For list steps: what labels their rows, and which row the report works in full."""
        self.ledger.row_labels[row_names.name] = row_names.name
        return replace(self, row_names=row_names, worked_row=worked_row)

    def text(self, key: str, /, **arguments: Argument) -> Text:
        return self.texts.text(key, **arguments)

    def naming(self, key: str) -> Naming:
        symbol = self.texts.symbol(key)
        return Naming(self.texts.name(key), symbol.replace("#", self.mark).rstrip("_,"))

    # Inputs

    def read(self, given: Number, unit: UnitLike | None = None, named: Naming | str | None = None) -> Value:
        """Record a numeric input, converted to `unit` if one is named."""
        if given.place.path not in self.ledger.values:
            target = given.unit if unit is None else _unit(unit)
            self.ledger.numbers[given.place.path] = given
            self.ledger.add(self._input(given, target, named), np.float64(given.si), target)
        return self.ledger.values[given.place.path]

    def note(self, given: Word | GivenTable, named: Naming | str | None = None) -> Value:
        """Record a word or a table, so that steps can name it as an operand."""
        if isinstance(given, GivenTable) and given.place.path not in self.ledger.values:
            if given.ignored:
                self.notice("ignored-columns", table=given.key, columns=list(given.ignored))
            if given.may_number_columns:
                self.notice("column-numbers", table=given.key)
        return self.ledger.add(self._input(given, ONE, named), np.float64("nan"), ONE)

    def _input(self, given: Given, unit: Unit, named: Naming | str | None) -> Input:
        naming = named if isinstance(named, Naming) else self.naming(named or given.key)
        return replace(describe_input(given, unit, naming.title, naming.symbol, self.texts), part=self.label)

    # Steps

    def section(self, key: str, /, **arguments: Argument) -> None:
        self.ledger.sections.append(self.text(f"section.{key}", **arguments))

    def step(
        self,
        name: str,
        formula: Operand,
        source: Source,
        unit: UnitLike | None = None,
        *,
        stable: Any = None,
        log: float = math.nan,
        optional: bool = False,
        named: Naming | str | None = None,
    ) -> Value:
        """Record a formula. It must have a finite value, unless it is `optional`.

        Where the printed form overflows or cancels, `stable` is its SI value from a kernel;
        `log` is the logarithm of that, for a value that may be too small for a float.
        """
        value = formula if isinstance(formula, Value) else constant(formula)
        target = self._natural_unit(value) if unit is None else _unit(unit)
        if target.dimension != value.dimension and value.tree != ZERO:
            kind = kind_of(value.dimension)
            cure = "; divide by [1 rev] to drop the revolutions" * ("rev" in kind)
            raise UnplacedError(f"the formula gives {kind}, which cannot be put in '{target}'{cure}")
        si = value.si if stable is None else stable
        details = {"kind": "formula", "expression": value.tree, "stable": stable is not None}
        if -math.inf < log < _LEAST_LOG:
            details["tail"] = float(log - math.log(target.factor)) / math.log(10)
        return self._record(name, si, source, target, named, optional, details)

    def probability(
        self,
        name: str,
        formula: Operand,
        source: Source,
        *,
        log: Any = None,
        log_complement: Any = None,
        named: Naming | str | None = None,
    ) -> Value:
        """Record a probability. With the logarithm of it or of its complement, neither tail rounds away."""
        value = formula if isinstance(formula, Value) else constant(formula)
        if value.dimension:
            raise UnplacedError(f"a probability cannot be {kind_of(value.dimension)}")
        details = {"kind": "formula", "expression": value.tree, "probability": True}
        if log is None and log_complement is None:
            return self._record(name, value.si, source, ONE, named, True, details)
        with np.errstate(all="ignore"):
            log = np.log1p(-np.exp(log_complement)) if log is None else log
            log_complement = np.log(-np.expm1(log)) if log_complement is None else log_complement
            tail = np.select(
                [log < _LEAST_LOG, log_complement < _NEAR_ONE_LOG], [log, log_complement], np.nan
            ) / math.log(10)
        details |= {"stable": True, "tail": cells(tail) if np.isfinite(tail).any() else None}
        return self._record(name, np.exp(log), source, ONE, named, True, details)

    def root(
        self,
        name: str,
        solution: Any,
        equation: Callable[[Value], tuple[Value, Value]],
        source: Source,
        unit: UnitLike = ONE,
        *,
        named: Naming | str | None = None,
    ) -> Value:
        """Record a root found numerically, with the equation that the audit puts it back into."""
        left, right = equation(Value(Reference(self.prefix + name), solution, _unit(unit).dimension))
        if left.dimension != right.dimension:
            raise UnplacedError(f"the equation of {name} sets {kind_of(left.dimension)} to {kind_of(right.dimension)}")
        details = {"kind": "root", "expression": left.tree, "equals": right.tree, "method": self.text("method.root")}
        return self._record(name, solution, source, _unit(unit), named, True, details)

    def computed(
        self,
        name: str,
        si: Any,
        source: Source,
        method: Text | str,
        uses: Sequence[Value] = (),
        unit: UnitLike = ONE,
        *,
        probability: bool = False,
        shown: Text | tuple[Text, ...] | None = None,
        kernel: Kernel | None = None,
        named: Naming | str | None = None,
    ) -> Value:
        """Record what has no closed form: a fit, a count, a simulation, a choice. `method` says how it was found.

        A simulation repeats it with `kernel`; without one it keeps its nominal value in every trial.
        """
        if kernel:
            self.ledger.kernels[self.prefix + name] = kernel
            uses = [*uses, *kernel.operands]
        details = {
            "kind": "method",
            "method": self.text(f"method.{method}") if isinstance(method, str) else method,
            "operands": tuple(dict.fromkeys(value.name for value in uses)),
            "probability": probability,
            "shown": shown,
        }
        return self._record(name, si, source, _unit(unit), named, True, details)

    def absent(self, name: str, source: Source, unit: UnitLike = ONE, *, probability: bool = False) -> Value:
        """Record a result that does not exist for these inputs; a notice must say why."""
        self.ledger.explained.add(self.prefix + name)
        return self.computed(name, None, source, "absent", unit=unit, probability=probability)

    def _record(
        self,
        key: str,
        si: Any,
        source: Source,
        unit: Unit,
        named: Naming | str | None,
        optional: bool,
        details: dict[str, Any],
    ) -> Value:
        ledger, name = self.ledger, self.prefix + key
        naming = named if isinstance(named, Naming) else self.naming(named or key)
        if name in ledger.entries:
            raise UnplacedError(f"two results would be named '{name}'; rename one")
        if len(ledger.entries) >= limits.STEPS:
            raise UnplacedError(f"the calculation has more than {limits.STEPS} inputs and steps; split the case")
        if si is None or isinstance(si, str | list):
            value, si = cells(si), np.float64("nan")
        else:
            counted = np.asarray(si).dtype.kind == "i" and unit == ONE
            with np.errstate(all="ignore"):
                magnitudes = si if counted else unit.from_si(np.asarray(si, dtype=float))
            if not optional and not np.isfinite(magnitudes).all():
                raise UnplacedError(f"{name} ({naming.title.en}) has no finite value; check the sizes of the inputs")
            value, si = cells(magnitudes), np.where(np.isfinite(magnitudes), si, np.nan).astype(float)[()]
        if "expression" in details:
            used = references(details["expression"], details.get("equals", Pi()))
            details["operands"] = tuple(operand for operand in used if operand != name)
        if not ledger.sections:
            self.section("calculation")
        step = Step(
            name=name,
            symbol=naming.symbol,
            title=naming.title,
            part=self.label,
            value=value,
            unit=str(unit),
            section=len(ledger.sections) - 1,
            source=self.cite(source),
            standing=source.standing,
            correction=self.text(f"correction.{source.correction}") if source.correction else None,
            **details,
        )
        start = Worked()
        if step.rows is not None and self.row_names is not None:
            ledger.row_labels[name] = self.row_names.name
            start = Worked(row=self.worked_row, row_label=ledger.row_label(name, self.worked_row))
        step = working.with_working(step, ledger.entries, start)
        if step.value is not value and isinstance(step.value, float):
            si = np.float64(unit.to_si(step.value))
        return ledger.add(step, si, unit)

    def _natural_unit(self, value: Value) -> Unit:
        """The unit of the first operand of the same kind."""
        if value.dimension:
            for name in references(value.tree):
                if self.ledger.values[name].dimension == value.dimension:
                    return self.ledger.values[name].unit.difference
        return coherent_unit(value.dimension)

    def cite(self, source: Source) -> Text:
        if not source.paper:
            return Text.of(source.own) if source.own else self.text("source.stdcalc")
        _add_once(self.ledger.references, self.text(f"reference.{source.paper}"))
        return Text.of(
            self.text(f"paper.{source.paper}"), ", ", self.text(f"at.{source.locator}", number=source.number)
        )

    # Laws of a model that is integrated

    def variable(self, name: str, unit: UnitLike) -> Value:
        naming = self.naming(name)
        entry = Entry(
            name=f"variables.{self.prefix}{name}", symbol=naming.symbol, title=naming.title, unit=str(_unit(unit))
        )
        return self.ledger.add(entry, np.float64("nan"), _unit(unit))

    def equation(self, key: str, left: Value, right: Value, source: Source, *, rate: bool = False) -> None:
        if (left / constant(1, "s") if rate else left).dimension != right.dimension:
            raise UnplacedError(f"the sides of equation {key} differ in dimension")
        self.ledger.equations.append(
            Equation(
                section=len(self.ledger.sections) - 1,
                title=self.text(f"equation.{key}"),
                source=self.cite(source),
                standing=source.standing,
                left=left.name,
                rate=rate,
                expression=right.tree,
            )
        )

    # Tables

    def column(self, key: str, si: Any, unit: UnitLike = ONE, named: Naming | None = None, **traits: Any) -> Entry:
        """A column that is shown in a table and is not a step. `traits` are further fields of the entry."""
        naming, target = named or self.naming(key), _unit(unit)
        values = si if isinstance(si, list) or target == ONE else target.from_si(si)
        return Entry(
            name=key, symbol=naming.symbol, title=naming.title, value=cells(values), unit=str(target), **traits
        )

    def table(
        self,
        key: str,
        columns: Sequence[Value | Entry],
        *,
        attach: bool = False,
        **arguments: Argument,
    ) -> None:
        self.ledger.tables.append(
            Table(
                name=self.prefix + key,
                title=self.text(f"table.{key}", **arguments),
                section=len(self.ledger.sections) - 1,
                columns=tuple(column.name if isinstance(column, Value) else column for column in columns),
                attach=attach,
            )
        )

    # Conclusions

    def notice(self, code: str, /, *, fails: bool = False, explains: bool = False, **arguments: Argument) -> None:
        """Tell the reader something on page one.

        With `fails` it fails the verdict. With `explains` it accounts for the values missing from this part so far.
        """
        if explains:
            self.ledger.explained |= {step.name for step in self.ledger.steps if step.name.startswith(self.prefix)}
        text = self.text(f"notice.{code}", **arguments)
        _add_once(self.ledger.notices, Notice(code, Text.of(self.label, ": ", text) if self.label else text))
        self.ledger.failed |= fails

    def assume(self, *keys: str, **arguments: Argument) -> None:
        for key in keys:
            _add_once(self.ledger.assumptions, self.text(f"assumption.{key}", **arguments))

    def depart(self, key: str) -> None:
        """Record a correction to the source that belongs to no single step."""
        _add_once(self.ledger.departures, self.text(f"correction.{key}"))

    def valid_while(self, condition: Value, culprit: Given, message: str) -> None:
        """Bound the model's range. Nominal values outside it are refused; a trial outside it counts as a failure."""
        if not condition:
            raise culprit.refusal(message)
        self.ledger.ranges.append(condition)

    def require(self, value: Value, relation: Relation, limit_si: float) -> None:
        requirement = judge(self.ledger.entries[value.name], value.si, relation, float(limit_si))
        label = self.ledger.row_label(value.name, requirement.row)
        _add_once(self.ledger.requirements, replace(requirement, row_label=label))

    def answer(self, sentences: Text | Sequence[Text], *headline: Value) -> None:
        """The answer and the results that page one shows."""
        first, *rest = [sentences] if isinstance(sentences, Text) else sentences
        self.ledger.answer = Text.of(first, *(Text.of(" ", sentence) for sentence in rest))
        self.ledger.headline = [value.name for value in headline]


def _unit(unit: UnitLike) -> Unit:
    return parse_unit(unit) if isinstance(unit, str) else unit


def _add_once(items: list[Any], item: object) -> None:
    if item not in items:
        items.append(item)
