"""Comparing the results with a case's `expect:`."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stdcalc.case.case import Case
from stdcalc.case.head.criteria import Expected
from stdcalc.case.model import Inputs
from stdcalc.case.nodes import Scalar
from stdcalc.errors import CaseError, Problem, UnplacedError, refusal
from stdcalc.messages import Catalogue
from stdcalc.sheet.ledger import Ledger
from stdcalc.sheet.requirements import named_value, refuse_other_kind
from stdcalc.sheet.scope import Scope
from stdcalc.trace.entries import Entry
from stdcalc.trace.records import Expectation
from stdcalc.units import PERCENT, Amount, Unit, parse_amount, parse_unit
from stdcalc.units.numbers import normalise

_TEXTS = Catalogue.beside(__file__)
_NO_VALUE = ("null", "~", "-")


def compare(scope: Scope, case: Case[Inputs]) -> tuple[Expectation, ...]:
    outcomes: list[Expectation] = []
    problems: list[Problem] = []
    for name, expected in (case.head.expect or {}).items():
        try:
            outcomes += _compare_result(scope.ledger, name, expected, case.language)
        except CaseError as error:
            problems += error.problems
    if problems:
        raise CaseError(*problems)
    if missed := list(dict.fromkeys(outcome.name for outcome in outcomes if not outcome.met)):
        scope.add_notice("expectation-not-met", scope.text("notice.expectation-not-met", names=list(missed)))
    return tuple(outcomes)


def _compare_result(ledger: Ledger, name: str, expected: Expected, language: str) -> Iterator[Expectation]:
    """One expectation for a number or a word; one for each row of a list."""
    if name == "verdict" and isinstance(expected.value, Scalar):
        met = expected.value.casefold() == ledger.verdict
        yield Expectation(name=name, expected=str(expected.value), got=ledger.verdict, met=met)
        return
    value = named_value(ledger, name, expected.place)
    entry = ledger.entries[value.name]
    cells = expected.value if isinstance(expected.value, list) else [expected.value]
    published = expected.published if isinstance(expected.published, list) else [expected.published] * len(cells)
    if len(published) != len(cells):
        raise refusal(expected.place, _TEXTS.error("published-length", published=len(published), expected=len(cells)))
    rows = 1 if entry.rows is None else entry.rows
    if len(cells) != rows or not cells:
        yield Expectation(name=name, expected=f"{len(cells)} values", got=f"{rows} values", met=False)
        return
    for row, (typed, in_source) in enumerate(zip(cells, published, strict=True)):
        got = float(np.atleast_1d(value.si)[row]) if isinstance(entry.cell(row), int | float) else math.nan
        outcome = _compare_cell(entry, row, got, typed, expected.tolerance, language)
        outcome = replace(outcome, row=row, row_label=ledger.row_label(value.name, row), note=expected.note or "")
        if in_source is not None and normalise(in_source) not in _NO_VALUE:
            outcome = _with_published(outcome, _amount(in_source, value.unit, language), got)
        yield outcome


def _with_published(outcome: Expectation, published: Amount, got: float) -> Expectation:
    return replace(
        outcome,
        published=published.number,
        published_unit=str(published.unit),
        published_difference=published.si / got - 1 if got and math.isfinite(got) else None,
    )


def _amount(typed: Scalar, unit: Unit, language: str) -> Amount:
    try:
        amount = parse_amount(typed, language)
    except UnplacedError as error:
        raise refusal(typed.place, error) from None
    refuse_other_kind(amount, unit, typed, typed.place)
    return amount


def _compare_cell(
    entry: Entry, row: int, got: float, typed: Scalar, tolerance: Amount | None, language: str
) -> Expectation:
    """Without a tolerance, a number must agree to half a unit of the last digit that is written."""
    cell = entry.cell(row)
    text = normalise(typed)
    if cell is None:
        return Expectation(name=entry.name, expected=str(typed), got="null", met=text in _NO_VALUE)
    if isinstance(cell, str) or text in _NO_VALUE:
        met = text.casefold() == str(cell).casefold()
        return Expectation(name=entry.name, expected=str(typed), got=str(cell), met=met)

    unit = parse_unit(entry.unit)
    amount = _amount(typed, unit, language)
    if tolerance is None:
        allowed = amount.si_last_digit / 2
    elif tolerance.unit == PERCENT:
        allowed = tolerance.si * abs(amount.si)
    else:
        refuse_other_kind(tolerance, unit, f"tolerance: {tolerance.number} {tolerance.unit}", typed.place)
        allowed = tolerance.si_difference
    digits = min(max(len(amount.number.as_tuple().digits) + 2, 7), 15)
    return Expectation(
        name=entry.name,
        expected=str(typed),
        got=f"{amount.unit.from_si(got):.{digits}g} {amount.unit}".strip(),
        met=abs(got - amount.si) <= allowed + 1e-15 * abs(amount.si),
    )
