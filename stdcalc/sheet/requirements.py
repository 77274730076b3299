"""Holding results against their limits."""

import math
from dataclasses import replace

import numpy as np

from stdcalc.algebra.nodes import ZERO
from stdcalc.algebra.relations import TIE, Relation, is_lower_limit, meets
from stdcalc.algebra.value import Value, constant
from stdcalc.errors import Place, ProcedureMistakeError, quoted, refusal
from stdcalc.given import Limit
from stdcalc.sheet.ledger import Criterion, Ledger, add_once
from stdcalc.sheet.scope import SHEET_TEXTS
from stdcalc.trace.records import Requirement
from stdcalc.units import ONE, PERCENT, Amount, Unit, kind_of, parse_unit

_RELATIONS = ("<", "<=", ">", ">=")


def add_own(ledger: Ledger, value: Value, relation: Relation, limit: Value | float) -> None:
    """A requirement that the procedure makes."""
    if relation not in _RELATIONS:
        raise ProcedureMistakeError(SHEET_TEXTS.error("unknown-relation", found=quoted(relation)))
    limit_si = float(limit.si if isinstance(limit, Value) else limit)
    if not isinstance(limit, Value):
        limit = _in_unit_of(value, limit_si)
    if limit.dimension != value.dimension and limit.tree != ZERO:
        kinds = {"kind": kind_of(value.dimension), "limit": kind_of(limit.dimension)}
        raise ProcedureMistakeError(SHEET_TEXTS.error("limit-of-other-kind", name=value.name, **kinds))
    if ledger.entries[value.name].probability and not 0 <= limit_si <= 1:
        raise ProcedureMistakeError(SHEET_TEXTS.error("probability-outside", name=value.name, value=limit_si))
    ledger.own_criteria.append(Criterion(value, relation, limit))
    add_once(ledger.requirements, judge(ledger, value.name, relation, limit_si))


def add_stated(ledger: Ledger, value: Value, limit: Limit) -> None:
    """A requirement that the case makes."""
    limit_si = stated_limit_in_si(ledger, value, limit)
    ceiling = ledger.ceilings.get(value.name)
    name = ceiling.bound if ceiling and limit_si > ceiling.most else value.name
    add_once(ledger.requirements, judge(ledger, name, limit.relation, limit_si))


def stated_criteria(ledger: Ledger, value: Value) -> list[Criterion]:
    return [
        Criterion(value, limit.relation, _in_unit_of(value, stated_limit_in_si(ledger, value, limit)))
        for limit in ledger.stated_limits.get(value.name, ())
    ]


def _in_unit_of(value: Value, si: float) -> Value:
    return constant(float(f"{value.unit.from_si(si):.15g}"), value.unit)


def refuse_other_kind(amount: Amount, unit: Unit, typed: str, place: Place) -> None:
    """A bare number against a result in % or degrees could mean either scale, and is refused too."""
    if amount.unit.dimension == unit.dimension and (amount.unit != ONE or unit.factor == 1):
        return
    if amount.unit == ONE:
        raise refusal(place, SHEET_TEXTS.error("limit-has-no-unit", found=quoted(typed), unit=str(unit)))
    kind = kind_of(amount.unit.dimension)
    if unit == ONE:
        raise refusal(place, SHEET_TEXTS.error("limit-has-a-unit", found=quoted(typed), kind=kind))
    raise refusal(place, SHEET_TEXTS.error("limit-in-other-unit", found=quoted(typed), kind=kind, unit=str(unit)))


def stated_limit_in_si(ledger: Ledger, value: Value, limit: Limit) -> float:
    """The limit, once it is sure that it can only mean one thing for this result."""
    entry = ledger.entries[value.name]
    amount = limit.amount
    found = quoted(limit.typed)
    if entry.rows != 0 and isinstance(entry.cell(), str):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-on-a-word"))
    refuse_other_kind(amount, value.unit, limit.typed, limit.place)
    is_fraction_typed_as_percent = is_lower_limit(limit.relation) and amount.unit == PERCENT and 0 < amount.number < 1
    if entry.probability and (is_fraction_typed_as_percent or not 0 <= amount.si <= 1):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-is-no-probability", found=found))
    if amount.unit.offset and not value.unit.offset:
        # The result may be a deviation or a margin, to which the zero of °C does not apply.
        raise refusal(limit.place, SHEET_TEXTS.error("limit-in-celsius", found=found, unit=str(value.unit)))
    if amount.written.gauge:
        raise refusal(limit.place, SHEET_TEXTS.error("limit-is-gauge", found=found, unit=str(amount.unit)))
    return amount.si


def judge(ledger: Ledger, name: str, relation: Relation, limit: float) -> Requirement:
    """Every row of a list must meet the limit, and a value that does not exist meets none."""
    entry = ledger.entries[name]
    unit = parse_unit(entry.unit)
    values = np.atleast_1d(ledger.values[name].si)
    margins = values - limit if is_lower_limit(relation) else limit - values
    row = int(np.argmin(margins))
    margin = 0.0 if abs(margins[row]) <= TIE * abs(limit) else float(margins[row])
    exists = math.isfinite(margin)
    met = bool(meets(values, relation, limit).all())
    if entry.probability and limit == 1 and exists:
        # A float rounds the last of a probability's shortfall away.
        is_certain = bool(values[row] == 1 and entry.tail_at(row) is None)
        met = {">=": is_certain, ">": False, "<": not is_certain, "<=": True}[relation]
    has_ratio = exists and limit != 0 and not entry.probability and not unit.offset
    return Requirement(
        name=name,
        relation=relation,
        limit=float(f"{unit.from_si(limit):.15g}"),
        met=met,
        row=row,
        row_label=ledger.row_label(name, row),
        margin=margin / unit.difference.factor if exists else None,
        relative_margin=margin / abs(limit) if has_ratio and math.isfinite(margin / abs(limit)) else None,
    )


def judge_bounds(ledger: Ledger) -> None:
    """Mark each requirement that rests on an estimate, and hold the estimate's bound against the same limit."""
    estimated = _estimated_steps(ledger)
    ledger.requirements = [
        _with_bound(ledger, requirement) if requirement.name in estimated else requirement
        for requirement in ledger.requirements
    ]


def _estimated_steps(ledger: Ledger) -> set[str]:
    """The declared estimates, and all that is computed from one without being a declared bound."""
    bounds = {name for estimate in ledger.estimates.values() for name in (estimate.lower, estimate.upper)}
    estimated = set(ledger.estimates) - bounds
    for step in ledger.steps:
        if step.name not in bounds and estimated.intersection(step.operands):
            estimated.add(step.name)
    return estimated


def _with_bound(ledger: Ledger, requirement: Requirement) -> Requirement:
    estimate = ledger.estimates.get(requirement.name)
    bound_name = estimate and (estimate.lower if is_lower_limit(requirement.relation) else estimate.upper)
    if not estimate or not bound_name:
        return replace(requirement, estimate=True)
    limit_si = ledger.values[requirement.name].unit.to_si(requirement.limit)
    bound = judge(ledger, bound_name, requirement.relation, limit_si)
    return replace(requirement, estimate=True, bound=bound, confidence=estimate.confidence)
