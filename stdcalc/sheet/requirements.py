"""Holding results against their limits."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from stdcalc.algebra.nodes import ZERO
from stdcalc.algebra.relations import RELATIONS, TIE, Relation, is_lower_limit, meets
from stdcalc.algebra.value import Value, constant
from stdcalc.corrections import in_force
from stdcalc.errors import Place, ProcedureMistakeError, quoted, refusal, suggestion
from stdcalc.sheet.ledger import Ledger, add_once
from stdcalc.sheet.repeating import Criterion
from stdcalc.sheet.scope import SHEET_TEXTS
from stdcalc.stated import Limit, short_name
from stdcalc.trace.records import Requirement
from stdcalc.units import ONE, PERCENT, Amount, Unit, kind_of, parse_unit


def add_own(ledger: Ledger, value: Value, relation: Relation, limit: Value | float) -> None:
    """A requirement that the procedure makes."""
    if relation not in RELATIONS:
        raise ProcedureMistakeError(SHEET_TEXTS.error("unknown-relation", found=quoted(relation)))
    limit_si = float(limit.si if isinstance(limit, Value) else limit)
    if not isinstance(limit, Value):
        limit = _in_unit_of(value, limit_si)
    if limit.dimension != value.dimension and limit.tree != ZERO:
        raise ProcedureMistakeError(
            SHEET_TEXTS.error(
                "limit-of-other-kind", name=value.name, kind=kind_of(value.dimension), limit=kind_of(limit.dimension)
            )
        )
    if ledger.entries[value.name].probability and not 0 <= limit_si <= 1:
        raise ProcedureMistakeError(SHEET_TEXTS.error("probability-outside", name=value.name, value=limit_si))
    ledger.own_criteria.append(Criterion(value, relation, limit))
    add_once(ledger.requirements, judge(ledger, value.name, relation, limit_si))


def named_value(ledger: Ledger, name: str, place: Place) -> Value:
    """The step or input that a case names at `place`."""
    value = ledger.find(name)
    if value is None or name.startswith("variables."):
        known = [short_name(entry.name, ledger.inputs_path) for entry in (*ledger.steps, *ledger.inputs)]
        raise refusal(place, SHEET_TEXTS.error("no-such-result", name=quoted(name), advice=suggestion(name, known)))
    return value


def add_stated(ledger: Ledger, value: Value, limit: Limit) -> None:
    """A requirement that the case makes."""
    level = stated_level(ledger, value, limit)
    limit_si = limit.amount.si if limit.amount else level.si
    ceiling = ledger.ceilings.get(value.name)
    name = ceiling.bound if ceiling and np.any(limit_si > ceiling.most) else value.name
    requirement = judge(ledger, name, limit.relation, limit_si)
    add_once(ledger.requirements, replace(requirement, limit_from=level.name) if limit.name else requirement)


def stated_criteria(ledger: Ledger, value: Value) -> list[Criterion]:
    """The case's limits on a value, but for those that name a step that is not written yet."""
    known = [
        limit for limit in ledger.limits_stated_on(value.name) if limit.amount or ledger.find(limit.name) is not None
    ]
    return [Criterion(value, limit.relation, stated_level(ledger, value, limit)) for limit in known]


def _in_unit_of(value: Value, si: float) -> Value:
    return constant(float(f"{value.unit.from_si(si):.15g}"), value.unit)


def refuse_other_kind(amount: Amount, unit: Unit, typed: str, place: Place) -> None:
    """A bare number against a result in % or degrees could mean either scale, and is refused too."""
    if amount.unit.dimension == unit.dimension and (amount.unit != ONE or unit.factor == 1):
        _refuse_other_reference(amount.unit, unit, typed, place)
        return
    if amount.unit == ONE:
        raise refusal(place, SHEET_TEXTS.error("limit-has-no-unit", found=quoted(typed), unit=str(unit)))
    kind = kind_of(amount.unit.dimension)
    if unit == ONE:
        raise refusal(place, SHEET_TEXTS.error("limit-has-a-unit", found=quoted(typed), kind=kind))
    raise refusal(place, SHEET_TEXTS.error("limit-in-other-unit", found=quoted(typed), kind=kind, unit=str(unit)))


def _refuse_other_reference(limit_unit: Unit, unit: Unit, typed: str, place: Place) -> None:
    """A standard volume means nothing against a volume at other conditions."""
    if limit_unit.reference_temperature not in (None, unit.reference_temperature):
        raise refusal(place, SHEET_TEXTS.error("limit-at-other-conditions", found=quoted(typed), unit=str(unit)))
    is_actual = limit_unit.dimension and not limit_unit.reference_temperature
    if is_actual and unit.reference_temperature and in_force("actual-volume-limit"):
        raise refusal(place, SHEET_TEXTS.error("limit-is-actual-volume", found=quoted(typed), unit=str(unit)))


def _refuse_other_scale(limit_unit: Unit, unit: Unit, limit: Limit) -> None:
    """A result in kelvins may be a deviation or a margin, to which the zero of °C does not apply."""
    if limit_unit.offset and not unit.offset:
        raise refusal(limit.place, SHEET_TEXTS.error("limit-in-celsius", found=quoted(limit.typed), unit=str(unit)))
    if limit_unit.is_difference and unit.offset:
        raise refusal(
            limit.place, SHEET_TEXTS.error("limit-is-a-difference", found=quoted(limit.typed), unit=str(unit))
        )


def stated_level(ledger: Ledger, value: Value, limit: Limit) -> Value:
    """The limit, once it is sure that it can only mean one thing for this result."""
    _refuse_word(ledger, value, limit)
    if limit.amount:
        return _in_unit_of(value, _written_level(ledger, value, limit, limit.amount))
    level = named_value(ledger, limit.name, limit.place)
    _refuse_word(ledger, level, limit)
    found = quoted(limit.typed)
    if level.name == value.name:
        raise refusal(limit.place, SHEET_TEXTS.error("limit-is-itself", found=found))
    if level.dimension != value.dimension:
        raise refusal(
            limit.place,
            SHEET_TEXTS.error(
                "named-limit-of-other-kind", found=found, kind=kind_of(level.dimension), result=kind_of(value.dimension)
            ),
        )
    if np.ndim(level.si) and np.shape(level.si) != np.shape(value.si):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-of-other-length", found=found, rows=len(level.si)))
    if not level.exists:
        raise refusal(limit.place, SHEET_TEXTS.error("limit-has-no-value", found=found))
    _refuse_other_reference(level.unit, value.unit, limit.typed, limit.place)
    _refuse_other_scale(level.unit, value.unit, limit)
    if _is_gauge(ledger, level) != _is_gauge(ledger, value):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-is-gauge", found=found, unit=str(level.unit)))
    return level


def _is_gauge(ledger: Ledger, value: Value) -> bool:
    """A list whose items scatter is a step, whose kernel takes the items."""
    if not np.ndim(value.si):
        return value.name in ledger.gauge_inputs
    kernel = ledger.kernels.get(value.name)
    items = kernel.operands if kernel else (value,)
    return all(item.name in ledger.gauge_inputs for item in items) and in_force("gauge-list")


def _refuse_word(ledger: Ledger, value: Value, limit: Limit) -> None:
    entry = ledger.entries[value.name]
    if entry.rows != 0 and isinstance(entry.cell(), str):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-on-a-word"))


def _written_level(ledger: Ledger, value: Value, limit: Limit, amount: Amount) -> float:
    entry = ledger.entries[value.name]
    found = quoted(limit.typed)
    refuse_other_kind(amount, value.unit, limit.typed, limit.place)
    is_fraction_typed_as_percent = is_lower_limit(limit.relation) and amount.unit == PERCENT and 0 < amount.number < 1
    if entry.probability and (is_fraction_typed_as_percent or not 0 <= amount.si <= 1):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-is-no-probability", found=found))
    _refuse_other_scale(amount.unit, value.unit, limit)
    if amount.written.gauge != _is_gauge(ledger, value):
        raise refusal(limit.place, SHEET_TEXTS.error("limit-is-gauge", found=found, unit=str(amount.unit)))
    return amount.si


def judge(ledger: Ledger, name: str, relation: Relation, limits: Any) -> Requirement:
    """Every row of a list must meet the limit, or its own of a list of limits. A missing value meets none."""
    entry = ledger.entries[name]
    unit = parse_unit(entry.unit)
    values = np.atleast_1d(ledger.values[name].si)
    margins = values - limits if is_lower_limit(relation) else limits - values
    row = int(np.argmin(margins))
    limit = float(np.broadcast_to(limits, values.shape)[row])
    margin = 0.0 if abs(margins[row]) <= TIE * abs(limit) else float(margins[row])
    exists = math.isfinite(margin)
    met = bool(meets(values, relation, limits).all())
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
