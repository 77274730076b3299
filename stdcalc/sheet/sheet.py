"""The sheet on which a procedure writes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from stdcalc.algebra.nodes import Reference
from stdcalc.algebra.relations import Relation
from stdcalc.algebra.value import Operand, Value, as_value
from stdcalc.errors import ProcedureMistakeError
from stdcalc.messages import Argument, Text
from stdcalc.sheet import inputs, requirements, steps
from stdcalc.sheet.checks import Checks
from stdcalc.sheet.exhibits import Exhibits
from stdcalc.sheet.ledger import add_once
from stdcalc.sheet.model import Model
from stdcalc.sheet.released import ReleasedNames
from stdcalc.sheet.repeating import Kernel
from stdcalc.sheet.results import Results
from stdcalc.sheet.scope import SHEET_TEXTS, Naming, Scope, UnitLike, as_unit
from stdcalc.sheet.sources import Source, Sources
from stdcalc.sheet.steps import Draft
from stdcalc.units import ONE


class Sheet(ReleasedNames):
    """Its own methods write the calculation: inputs, steps and conclusions. Its parts do the rest.

    `checks`    hold the method against its evidence
    `exhibits`  are tables and figures
    `model`     is what a simulation or a solver needs beside the steps
    `sources`   are citations and departures from them
    `results`   look up what has been written
    """

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self.checks = Checks(scope)
        self.exhibits = Exhibits(scope)
        self.model = Model(scope)
        self.sources = Sources(scope)
        self.results = Results(scope)

    # Where and in which words

    def part(self, name: str, label: Text | None = None, mark: str = "") -> "Sheet":
        """A view whose steps are named `NAME.step` and titled under `label`. `mark` replaces `#` in their symbols."""
        return Sheet(replace(self._scope, prefix=f"{self._scope.prefix}{name}.", label=label, mark=mark))

    def over(self, row_names: Value, worked_row: int = 0) -> "Sheet":
        """A view for steps that are lists: what labels their rows, and which row the report works in full."""
        self._scope.ledger.row_labels[row_names.name] = row_names.name
        return Sheet(replace(self._scope, row_names=row_names, worked_row=worked_row))

    @property
    def label(self) -> Text | None:
        return self._scope.label

    @property
    def mark(self) -> str:
        return self._scope.mark

    @property
    def worked_row(self) -> int:
        return self._scope.worked_row

    @property
    def is_rehearsal(self) -> bool:
        """True for a point of a study, which is never printed: costly figures and tables may then be left out."""
        return self._scope.ledger.is_rehearsal

    def section(self, key: Text | str, /, **arguments: Argument) -> None:
        """Open a section with the heading `section.KEY`, or with a heading in the user's own words."""
        self._scope.open_section(self.text(f"section.{key}", **arguments) if isinstance(key, str) else key)

    def text(self, key: str, /, **arguments: Argument) -> Text:
        return self._scope.text(key, **arguments)

    def naming(self, key: str) -> Naming:
        return self._scope.naming(key)

    # Inputs and steps

    def read(self, given: inputs.Readable, unit: UnitLike | None = None, named: Naming | str | None = None) -> Value:
        """Record an input, so that steps can use it. A number is converted to `unit`, if one is named."""
        return inputs.record(self._scope, given, None if unit is None else as_unit(unit), named)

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

        Where the printed form overflows or cancels, `stable` is its SI value from a kernel, and `log` is the
        logarithm of that, for a value that may be too small for a float.
        """
        value = as_value(formula)
        target = steps.unit_for(value, None if unit is None else as_unit(unit), self._scope.ledger)
        draft = Draft(
            key=name,
            naming=self._scope.naming(named or name),
            source=source,
            kind="formula",
            expression=value.tree,
            si=value.si if stable is None else stable,
            unit=target,
            tail=steps.tail_of_small_value(log, target),
            stable=stable is not None,
            scatters=value.scatters,
            optional=optional,
        )
        return steps.record(self._scope, draft)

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
        """Record a formula that gives a probability. With a logarithm from a kernel, neither tail rounds away."""
        value = as_value(formula)
        if value.dimension:
            raise ProcedureMistakeError(SHEET_TEXTS.error("probability-with-unit", name=name))
        draft = Draft(
            key=name,
            naming=self._scope.naming(named or name),
            source=source,
            kind="formula",
            expression=value.tree,
            si=value.si,
            probability=True,
            scatters=value.scatters,
        )
        if log is not None or log_complement is not None:
            draft = steps.from_logarithms(draft, log, log_complement)
        return steps.record(self._scope, draft)

    def root(
        self,
        name: str,
        solution: Any,
        equation: Callable[[Value], tuple[Value, Value]],
        source: Source,
        unit: UnitLike = ONE,
        *,
        kernel: Kernel | None = None,
        method: Text | None = None,
        named: Naming | str | None = None,
    ) -> Value:
        """Record a root that was found numerically, with the equation that the audit puts it back into.

        A simulation repeats it with `kernel`; without one it keeps its nominal value in every trial.
        """
        target = as_unit(unit)
        left, right = equation(Value(Reference(self._scope.prefix + name), solution, target.dimension))
        steps.refuse_unlike_sides(name, left, right)
        draft = Draft(
            key=name,
            naming=self._scope.naming(named or name),
            source=source,
            kind="root",
            expression=left.tree,
            equals=right.tree,
            si=solution,
            unit=target,
            method=method or self.text("method.root"),
            kernel=kernel,
        )
        return steps.record(self._scope, draft)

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
        draft = Draft(
            key=name,
            naming=self._scope.naming(named or name),
            source=source,
            kind="method",
            method=self.text(f"method.{method}") if isinstance(method, str) else method,
            operands=steps.operands_of_method(self._scope.ledger, uses, kernel),
            si=si,
            unit=as_unit(unit),
            probability=probability,
            shown=shown,
            kernel=kernel,
        )
        return steps.record(self._scope, draft)

    def absent(self, name: str, source: Source, unit: UnitLike = ONE, *, probability: bool = False) -> Value:
        """Record a result that does not exist for these inputs; a notice must say why."""
        value = self.computed(name, None, source, "absent", unit=unit, probability=probability)
        self.results.explain_gaps(value)
        return value

    # Conclusions

    def assume(self, *keys: str, **arguments: Argument) -> None:
        for key in keys:
            add_once(self._scope.ledger.assumptions, self.text(f"assumption.{key}", **arguments))

    def notice(
        self,
        code: str,
        /,
        *,
        fails: bool = False,
        explains: bool = False,
        beside_verdict: bool = False,
        **arguments: Argument,
    ) -> None:
        """Tell the reader something on page one. What undermines a pass needs a check, not a notice.

        With `fails` the design cannot work, whatever the case requires; no waiver helps.
        With `explains` it accounts for the values that are missing from this part so far.
        With `beside_verdict` it qualifies the verdict, and is printed as a part of it.
        """
        if explains:
            ledger = self._scope.ledger
            ledger.explained |= {step.name for step in ledger.steps if step.name.startswith(self._scope.prefix)}
        text = self.text(f"notice.{code}", **arguments)
        self._scope.add_notice(code, text, fails=fails, beside_verdict=beside_verdict)

    def require(self, value: Value, relation: Relation, limit_si: Value | float) -> None:
        """A requirement of the procedure's own. The limit is an input, a step, or a number in SI units."""
        requirements.add_own(self._scope.ledger, value, relation, limit_si)

    def answer(self, sentences: Text | Sequence[Text], *headline: Value) -> None:
        """The answer, and the results that page one shows."""
        ledger = self._scope.ledger
        ledger.answer = sentences if isinstance(sentences, Text) else Text.joined(" ", list(sentences))
        ledger.headline = [value.name for value in headline]
