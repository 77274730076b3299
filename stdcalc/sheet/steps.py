"""Turning a procedure's formula or number into a recorded step."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from stdcalc import limits
from stdcalc.algebra.dimensions import with_advice_on_revolutions
from stdcalc.algebra.nodes import ZERO, Node, references
from stdcalc.algebra.value import Value
from stdcalc.errors import ProcedureMistakeError, UnplacedError
from stdcalc.messages import Text
from stdcalc.sheet.digits import with_working
from stdcalc.sheet.ledger import Ledger, cells
from stdcalc.sheet.repeating import Kernel
from stdcalc.sheet.scope import SHEET_TEXTS, Naming, Scope
from stdcalc.sheet.sources import Source, Sources
from stdcalc.trace.entries import Step, Worked
from stdcalc.units import ONE, Unit, coherent_unit, kind_of

# Below these logarithms a float loses a small value, or the digits of a probability's distance from 1.
_LEAST_LOG = -650
_NEAR_ONE_LOG = -11
# How far rounding may carry a probability beyond 0 or 1.
_PROBABILITY_SLACK = 1e-9


@dataclass(frozen=True, kw_only=True)
class Draft:
    """A step before it has its place on the sheet. `si` is a number, an array, a word, a list of words, or None."""

    key: str
    naming: Naming
    source: Source
    si: Any
    kind: Literal["formula", "root", "method"]
    unit: Unit = ONE
    expression: Node | None = None
    equals: Node | None = None
    operands: tuple[str, ...] = ()
    method: Text | None = None
    shown: Text | tuple[Text, ...] | None = None
    tail: Any = None
    probability: bool = False
    stable: bool = False
    scatters: bool = False
    kernel: Kernel | None = None
    optional: bool = True


def record(scope: Scope, draft: Draft) -> Value:
    ledger = scope.ledger
    name = scope.prefix + draft.key
    if name in ledger.entries:
        raise UnplacedError(SHEET_TEXTS.error("name-taken", name=name))
    refuse_too_many(len(ledger.entries) + 1)
    value, si = _stored_and_si(name, draft)
    if draft.probability:
        _refuse_impossible_probability(name, si)

    trees = [tree for tree in (draft.expression, draft.equals) if tree is not None]
    operands = draft.operands or tuple(operand for operand in references(*trees) if operand != name)
    source = draft.source
    step = Step(
        name=name,
        symbol=draft.naming.symbol,
        title=draft.naming.title,
        safe_side=draft.naming.safe_side,
        part=scope.label,
        value=value,
        unit=str(draft.unit),
        probability=draft.probability,
        tail=draft.tail,
        shown=draft.shown,
        kind=draft.kind,
        section=scope.section,
        source=Sources(scope).cite(source),
        standing=source.standing,
        correction=scope.text(f"correction.{source.correction}") if source.correction else None,
        operands=operands,
        expression=draft.expression,
        equals=draft.equals,
        stable=draft.stable,
        method=draft.method,
    )
    step = with_working(step, ledger.entries, _row_to_work(scope, step), for_print=not ledger.is_rehearsal)
    if step.stable and not draft.stable and isinstance(step.value, float):
        # Floats had lost the value, and the step has taken the precise one.
        si = np.float64(draft.unit.to_si(step.value))
    scatters = draft.scatters
    if draft.kernel:
        ledger.kernels[name] = draft.kernel
        scatters = any(operand.scatters for operand in draft.kernel.operands)
    return ledger.add(step, si, draft.unit, scatters=scatters)


def operands_of_method(ledger: Ledger, uses: Sequence[Value], kernel: Kernel | None) -> tuple[str, ...]:
    """What the step uses, and those operands of its kernel that do not reach it through these already."""
    names = [value.name for value in uses]
    used_steps = [entry for name in names if isinstance(entry := ledger.entries[name], Step)]
    indirect = {operand for step in used_steps for operand in step.operands}
    if kernel:
        names += [operand.name for operand in kernel.operands if operand.name not in indirect]
    return tuple(dict.fromkeys(names))


def refuse_too_many(entries: int) -> None:
    if entries > limits.STEPS:
        raise UnplacedError(SHEET_TEXTS.error("too-many-steps", most=str(limits.STEPS)))


def refuse_unlike_sides(name: str, left: Value, right: Value) -> None:
    if left.dimension != right.dimension:
        cause = SHEET_TEXTS.error(
            "sides-differ", name=name, left=kind_of(left.dimension), right=kind_of(right.dimension)
        )
        raise ProcedureMistakeError(cause)


def _stored_and_si(name: str, draft: Draft) -> tuple[Any, Any]:
    """The value as the trace stores it, in the step's unit, and as later formulas take it."""
    if draft.si is None or isinstance(draft.si, str | list):
        return cells(draft.si), np.float64("nan")
    is_count = np.asarray(draft.si).dtype.kind == "i" and draft.unit == ONE
    with np.errstate(all="ignore"):
        magnitudes = draft.si if is_count else draft.unit.from_si(np.asarray(draft.si, dtype=float))
    is_finite = np.isfinite(magnitudes)
    if not draft.optional and not is_finite.all():
        raise UnplacedError(SHEET_TEXTS.error("not-finite", name=name, title=draft.naming.title))
    return cells(magnitudes), np.where(is_finite, draft.si, np.nan).astype(float)[()]


def _refuse_impossible_probability(name: str, si: Any) -> None:
    values = np.atleast_1d(si)
    outside = values[(values < -_PROBABILITY_SLACK) | (values > 1 + _PROBABILITY_SLACK)]
    if outside.size:
        raise ProcedureMistakeError(SHEET_TEXTS.error("probability-outside", name=name, value=float(outside[0])))


def _row_to_work(scope: Scope, step: Step) -> Worked:
    if step.rows is None or scope.row_names is None:
        return Worked()
    scope.ledger.row_labels[step.name] = scope.row_names.name
    return Worked(row=scope.worked_row, row_label=scope.ledger.row_label(step.name, scope.worked_row))


def unit_for(formula: Value, asked: Unit | None, ledger: Ledger) -> Unit:
    """The unit asked for, if it fits; else that of the formula's first operand of the same kind."""
    if asked is None and not formula.dimension:
        return ONE
    if asked is None:
        operands = (ledger.values[name] for name in references(formula.tree))
        alike = [operand for operand in operands if operand.dimension == formula.dimension]
        return alike[0].unit.difference if alike else coherent_unit(formula.dimension)
    if asked.dimension != formula.dimension and formula.tree != ZERO:
        cause = SHEET_TEXTS.error("unit-does-not-fit", kind=kind_of(formula.dimension), unit=str(asked))
        raise UnplacedError(with_advice_on_revolutions(cause, formula.dimension / asked.dimension))
    return asked


def tail_of_small_value(log: float, unit: Unit) -> float | None:
    """log10 of a value in its unit, if a float cannot hold the value. `log` is its natural logarithm in SI units."""
    if -math.inf < log < _LEAST_LOG:
        return float(log - math.log(unit.factor)) / math.log(10)
    return None


def from_logarithms(draft: Draft, log: Any, log_complement: Any) -> Draft:
    """A probability given by the logarithm of it, of its complement, or both, so that neither tail rounds away."""
    with np.errstate(all="ignore"):
        if log is None:
            log = np.log1p(-np.exp(log_complement))
        if log_complement is None:
            log_complement = np.log(-np.expm1(log))
        is_lost = [log < _LEAST_LOG, log_complement < _NEAR_ONE_LOG]
        tail = np.select(is_lost, [log, log_complement], np.nan) / math.log(10)
    return replace(draft, si=np.exp(log), stable=True, tail=cells(tail) if np.isfinite(tail).any() else None)
