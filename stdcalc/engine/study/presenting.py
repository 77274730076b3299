"""The points of a study as list steps, a table and plots."""

from dataclasses import replace
from typing import Any

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.engine.study.points import Point, Result
from stdcalc.messages import Text
from stdcalc.sheet.exhibits import axis
from stdcalc.sheet.ledger import Ledger
from stdcalc.sheet.scope import Naming
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.units import Shown

_OWN_NAMES = ("value", "variant", "verdict", "outcome", "scan")
_MOST_COLUMNS = 6
_MOST_PLOTS = 3
_MOST_REMARKS = 5


def followed_results(ledger: Ledger) -> list[Value]:
    """The steps that have a requirement, the steps that are their limits or bounds, and those on page one."""
    names = [name for name in ledger.stated_limits if name in ledger.values]
    for requirement in ledger.requirements:
        names += [requirement.name, requirement.limit_from, requirement.bound.name if requirement.bound else ""]
    steps = {step.name for step in ledger.steps}
    return [ledger.values[name] for name in dict.fromkeys([*names, *ledger.headline]) if name in steps]


def present(
    sheet: Sheet, along: Value, points: list[Point], followed: list[Value], turning: Value | None = None
) -> None:
    """`along` lists the points: the values of the input, or the variants' names."""
    sheet = sheet.over(along)
    results = [_record_over_points(sheet, result, points, along) for result in followed]
    shown = tuple(_outcome_in_words(sheet, point) for point in points)
    verdict = sheet.computed(
        "verdict", [point.verdict for point in points], EXTENSION, "each-point", [along], shown=shown
    )
    sheet.computed("outcome", [point.outcome for point in points], EXTENSION, "each-point", [along], shown=shown)
    sheet.exhibits.table("points", [along, *results[:_MOST_COLUMNS], verdict], attach=True)
    _explain_points(sheet, along, points)

    moving = [(original, result) for original, result in zip(followed, results, strict=True) if _moves(result)]
    for original, result in moving[:_MOST_PLOTS]:
        _draw(sheet, along, original, result, turning)


def _moves(result: Value) -> bool:
    """Whether it takes more than one value over the points, and so is worth a plot."""
    values = np.atleast_1d(result.si)
    return len(np.unique(values[np.isfinite(values)])) > 1


def _outcome_in_words(sheet: Sheet, point: Point) -> Text:
    outcome = sheet.text(f"outcome.{point.outcome}")
    return sheet.text("with-waiver", outcome=outcome) if point.passes and point.has_waiver else outcome


def record_at_point(sheet: Sheet, result: Value, point: Point, along: Value) -> Value:
    """One of the case's results at a single point."""
    found = point.results.get(result.name, Result())
    value = found.si if found.word is None else found.word
    return _record(sheet, result, value, found.printed, "at-the-value", along)


def _record_over_points(sheet: Sheet, result: Value, points: list[Point], along: Value) -> Value:
    found = [point.results.get(result.name, Result()) for point in points]
    has_words = any(each.word is not None for each in found)
    values = [each.word for each in found] if has_words else np.array([each.si for each in found])
    return _record(sheet, result, values, tuple(each.printed for each in found), "each-point", along)


def _record(
    sheet: Sheet, result: Value, value: Any, shown: Text | tuple[Text, ...], method: str, along: Value
) -> Value:
    """`value` is in SI units, or else it is a word or a list of words."""
    entry = sheet.results.entry(result)
    name = f"result.{entry.name}" if entry.name.partition(".")[0] in _OWN_NAMES else entry.name
    naming = Naming(entry.full_title, entry.symbol, entry.safe_side)
    if isinstance(value, str | list):
        return sheet.computed(name, value, EXTENSION, method, [along], shown=shown, named=naming)
    if entry.probability:
        return sheet.computed(name, value, EXTENSION, method, [along], probability=True, shown=shown, named=naming)
    return sheet.computed(name, value, EXTENSION, method, [along], result.unit, named=naming)


def _explain_points(sheet: Sheet, along: Value, points: list[Point]) -> None:
    rows = [row for row, point in enumerate(points) if point.remark]
    for row in rows[:_MOST_REMARKS]:
        key = "point-refused" if points[row].is_refused else "point-not-shown"
        label = sheet.results.row_label(along, row) or ""
        sheet.exhibits.paragraph(sheet.text(key, point=label, cause=points[row].remark or ""))
    if len(rows) > _MOST_REMARKS:
        sheet.exhibits.paragraph(sheet.text("more-points", count=len(rows) - _MOST_REMARKS))
    if refused := sum(point.is_refused for point in points):
        sheet.notice("study-points-refused", count=refused, points=len(points))


def _draw(sheet: Sheet, along: Value, original: Value, result: Value, turning: Value | None) -> None:
    is_numeric = bool(np.ndim(along.si))
    x_axis = axis(along.title, along.unit)
    x = along.si
    if not is_numeric:
        x = np.arange(len(result.si), dtype=float)
        labels = [sheet.results.row_label(along, row) or Text.of() for row in range(len(x))]
        x_axis = replace(x_axis, ticks=tuple(zip(x.tolist(), labels, strict=True)))
    plot = sheet.exhibits.plot("study", x_axis, axis(result.title, result.unit), result=result.title)
    order = np.argsort(x, kind="stable")
    if is_numeric:
        plot.add("line", x[order], result.si[order])
    plot.add("points", x[order], result.si[order])
    for criterion in sheet.checks.criteria_on(original):
        # A limit that is itself an input or a step may move with the study, so only a written one is drawn.
        if criterion.limit.entry is None:
            limit = Shown(result.unit.from_si(criterion.limit.si), result.unit)
            plot.mark("y", criterion.limit.si, sheet.text("mark.limit", limit=limit), limit=True)
    if turning is not None:
        plot.mark("x", turning.si, sheet.text("mark.turn", value=turning))
