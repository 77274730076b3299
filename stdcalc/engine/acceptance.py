"""Holding the results against `require:` and `expect:`."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stdcalc.algebra.relations import meets
from stdcalc.algebra.value import Value
from stdcalc.case.case import Case
from stdcalc.case.criteria import Expected, Limit
from stdcalc.case.model import Inputs
from stdcalc.case.nodes import Scalar
from stdcalc.errors import CaseError, Place, Problem, UnplacedError, quoted, refusal, suggestion
from stdcalc.sheet.sheet import Sheet
from stdcalc.trace.entries import Entry
from stdcalc.trace.records import Expectation
from stdcalc.units import ONE, PERCENT, Amount, Unit, kind_of, parse_amount, parse_unit
from stdcalc.units.numbers import normalise

_NULL = ("null", "~", "-")


def _step(sheet: Sheet, name: str, place: Place) -> Value:
    known = [step.name for step in sheet.ledger.steps]
    if name not in known:
        raise refusal(place, f"this case has no result named {quoted(name)}; {suggestion(name, known)}")
    return sheet.ledger.values[name]


def _check_kind(amount: Amount, unit: Unit, typed: str, place: Place) -> None:
    """A bare number against a result in % or degrees could mean either scale."""
    if amount.unit.dimension != unit.dimension or (amount.unit == ONE and unit.factor != 1):
        found = "has no unit" if amount.unit == ONE else f"is {kind_of(amount.unit.dimension)}"
        needed = f"is in {unit}" if unit != ONE else "is a plain number"
        raise refusal(place, f"{quoted(typed)} {found}, and the result {needed}; write it in a unit of that kind")


def limit_in_si(value: Value, limit: Limit) -> float:
    entry = value.entry
    assert entry is not None
    if entry.rows != 0 and isinstance(entry.cell(), str):
        raise refusal(limit.place, "this result is a word, which no limit applies to")
    _check_kind(limit.amount, value.unit, limit.typed, limit.place)
    slip = limit.relation.startswith(">") and limit.amount.unit == PERCENT and 0 < limit.amount.number < 1
    if entry.probability and (slip or not 0 <= limit.amount.si <= 1):
        raise refusal(limit.place, f"found {quoted(limit.typed)}; a probability is written as 0.95 or 95 %")
    if limit.amount.unit.offset and not value.unit.offset:
        # The result may be a deviation or a margin, to which the zero of °C does not apply.
        raise refusal(
            limit.place, f"found {quoted(limit.typed)}, and the result is in {value.unit}; write the limit in K"
        )
    if limit.amount.written.gauge:
        raise refusal(
            limit.place,
            f"found {quoted(limit.typed)}, and a result is an absolute pressure or a difference; "
            f"write the limit as one, in {limit.amount.unit}",
        )
    return limit.amount.si


def judge_requirements(sheet: Sheet, case: Case[Inputs]) -> None:
    problems: list[Problem] = []
    for name, limits in (case.head.require or {}).items():
        for limit in limits:
            try:
                value = _step(sheet, name, limit.place)
                si = limit_in_si(value, limit)
                ceiling, bound = sheet.ledger.ceilings.get(name, (math.inf, name))
                sheet.require(sheet.ledger.values[bound] if si > ceiling else value, limit.relation, si)
                _warn_of_fleet(sheet, case, name, limit)
            except CaseError as error:
                problems += error.problems
    if problems:
        raise CaseError(*problems)


def _warn_of_fleet(sheet: Sheet, case: Case[Inputs], name: str, limit: Limit) -> None:
    twin = f"fleet.{name}"
    if twin in sheet.ledger.values and twin not in (case.head.require or {}):
        missing = np.count_nonzero(~meets(sheet.ledger.values[twin].si, limit.relation, limit.amount.si))
        if missing:
            sheet.notice("fleet-misses", count=int(missing), name=name)


def warn_of_nominal_verdict(sheet: Sheet) -> None:
    """A pass that no required probability has a part in, although some trials fail."""
    ledger = sheet.ledger
    probabilities = any(ledger.entries[item.name].probability for item in ledger.requirements)
    if ledger.verdict == "pass" and not probabilities and {"probability", "probability_lower"} <= ledger.values.keys():
        share = ledger.values["probability"]
        if ledger.seed is not None and np.ndim(share.si) == 0 and share.si < 1:
            sheet.notice("nominal-verdict", probability=share)


def compare_expectations(sheet: Sheet, case: Case[Inputs]) -> tuple[Expectation, ...]:
    outcomes: list[Expectation] = []
    problems: list[Problem] = []
    for name, expected in (case.head.expect or {}).items():
        try:
            outcomes += _compare(sheet, name, expected, case.language)
        except CaseError as error:
            problems += error.problems
    if problems:
        raise CaseError(*problems)
    if missed := list(dict.fromkeys(outcome.name for outcome in outcomes if not outcome.met)):
        sheet.notice("expectation-not-met", names=list(missed))
    return tuple(outcomes)


def _compare(sheet: Sheet, name: str, expected: Expected, language: str) -> Iterator[Expectation]:
    if name == "verdict" and isinstance(expected.value, Scalar):
        verdict = sheet.ledger.verdict
        yield Expectation(
            name=name, expected=str(expected.value), got=verdict, met=expected.value.casefold() == verdict
        )
        return
    value = _step(sheet, name, expected.place)
    entry = sheet.ledger.entries[name]
    cells = expected.value if isinstance(expected.value, list) else [expected.value]
    published = expected.published if isinstance(expected.published, list) else [expected.published] * len(cells)
    if len(published) != len(cells):
        raise refusal(expected.place, f"'published' has {len(published)} items and 'value' has {len(cells)}")
    if len(cells) != (1 if entry.rows is None else entry.rows) or not cells:
        yield Expectation(name=name, expected=f"{len(cells)} values", got=f"{entry.rows or 1} values", met=False)
        return
    for row, (typed, printed) in enumerate(zip(cells, published, strict=True)):
        got = float(np.atleast_1d(value.si)[row]) if isinstance(entry.cell(row), int | float) else math.nan
        outcome = _compare_cell(entry, row, got, typed, expected.tolerance, language)
        outcome = replace(outcome, row=row, row_label=sheet.ledger.row_label(name, row), note=expected.note or "")
        if printed is not None and normalise(printed) not in _NULL:
            source = _amount(printed, value.unit, language)
            outcome = replace(
                outcome,
                published=source.number,
                published_unit=str(source.unit),
                published_difference=source.si / got - 1 if got and math.isfinite(got) else None,
            )
        yield outcome


def _amount(typed: Scalar, unit: Unit, language: str) -> Amount:
    try:
        amount = parse_amount(typed, language)
    except UnplacedError as error:
        raise refusal(typed.place, str(error)) from None
    _check_kind(amount, unit, typed, typed.place)
    return amount


def _compare_cell(
    entry: Entry, row: int, got: float, typed: Scalar, tolerance: Amount | None, language: str
) -> Expectation:
    cell, text, unit = entry.cell(row), normalise(typed), parse_unit(entry.unit)
    if isinstance(cell, str) or cell is None or text in _NULL:
        met = text in _NULL if cell is None else text.casefold() == str(cell).casefold()
        return Expectation(name=entry.name, expected=str(typed), got="null" if cell is None else str(cell), met=met)
    amount = _amount(typed, unit, language)
    if tolerance is None:
        allowed = amount.si_last_digit / 2
    elif tolerance.unit == PERCENT:
        allowed = tolerance.si * abs(amount.si)
    else:
        _check_kind(tolerance, unit, "the tolerance", typed.place)
        allowed = tolerance.si_difference
    digits = min(max(len(amount.number.as_tuple().digits) + 2, 7), 15)
    return Expectation(
        name=entry.name,
        expected=str(typed),
        got=f"{amount.unit.from_si(got):.{digits}g} {amount.unit}".strip(),
        met=abs(got - amount.si) <= allowed + 1e-15 * abs(amount.si),
    )
