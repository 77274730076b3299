"""Running the study that a case asks for, and writing it on the case's sheet."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.case.case import ParsedCase
from stdcalc.case.folder import Folder
from stdcalc.case.head.changes import Changes
from stdcalc.case.head.study import Study
from stdcalc.case.nodes import Scalar
from stdcalc.corrections import in_force
from stdcalc.engine.study.points import REFUSED, Point, Rehearsals
from stdcalc.engine.study.presenting import followed_results, present, record_at_point
from stdcalc.engine.study.solving import solve
from stdcalc.engine.study.span import TEXTS, Span
from stdcalc.errors import UnplacedError, quoted, refusal
from stdcalc.messages import Text
from stdcalc.sheet.scope import SHEET_TEXTS, Naming, Scope
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.stated import short_name
from stdcalc.units import Unit, parse_amount

_DEFAULT_POINTS = 11


def add_study(scope: Scope, study: Study, parsed: ParsedCase, folder: Folder, language: str) -> None:
    """The case's own steps and verdict stay as they are; the study adds results, a table, plots and a sentence."""
    ledger = scope.ledger
    sheet = Sheet(Scope(SHEET_TEXTS + TEXTS, ledger))
    followed = followed_results(ledger)
    rehearsals = Rehearsals(parsed, folder, [value.name for value in followed])
    sheet.section("study")
    part = sheet.part("study")
    if study.solve:
        if not ledger.requirements:
            raise refusal(study.solve.place, TEXTS.error("nothing-required"))
        sentence = _solve(part, study, study.solve, rehearsals, followed, language)
    elif study.sweep:
        sentence = _sweep(part, study, study.sweep, rehearsals, followed, language)
    else:
        sentence = _compare(part, study, rehearsals, followed)
    ledger.answer = Text.of(ledger.answer, " ", sentence)


def _solve(
    sheet: Sheet, study: Study, path: Scalar, rehearsals: Rehearsals, followed: list[Value], language: str
) -> Text:
    assert study.between is not None
    span = Span.between(study.between[0], study.between[1], language)
    rehearsals.prepare({path: span.first})
    solution = solve(rehearsals, path, span)
    passing = solution.passing
    passes_above = passing.number > solution.failing.number

    naming = _naming_of_input(sheet, path)
    turning = replace(
        naming, title=sheet.text("turning-value", input=naming.title), safe_side="up" if passes_above else "down"
    )
    is_count = span.is_whole and float(passing.number).is_integer()
    si = int(passing.number) if is_count else span.si(passing.number)
    value = sheet.computed("value", si, EXTENSION, "solve", unit=span.unit, named=turning)
    for result in followed:
        record_at_point(sheet, result, passing.point, value)

    scan = sheet.part("scan")
    along = _record_values(scan, naming, [span.si(probe.number) for probe in solution.scan], span.unit)
    present(scan, along, [probe.point for probe in solution.scan], followed, turning=value)
    sentence = sheet.text(
        "answer.passes-above" if passes_above else "answer.passes-below", input=naming.title, value=value
    )
    reservations = _reservations(sheet, passing.point, solution.failing.point)
    return Text.joined(" ", [sentence, *_if_gauge(sheet, [span.first], language), *reservations])


def _if_gauge(sheet: Sheet, quantities: list[Scalar], language: str) -> list[Text]:
    """Whoever has typed the range in barg would read the study's 17 bar as 17 barg."""
    is_gauge = any(parse_amount(typed, language).written.gauge for typed in quantities)
    return [sheet.text("answer.absolute-pressures")] if is_gauge and in_force("study-gauge") else []


def _reservations(sheet: Sheet, passing: Point, failing: Point) -> Iterator[Text]:
    """What keeps the turning value from being the plain limit of the requirements."""
    if passing.outcome == "pass-on-estimate":
        yield sheet.text("answer.on-estimate")
    if passing.has_waiver:
        yield sheet.text("answer.with-waiver")
    if failing.outcome == "not-shown":
        yield sheet.text("answer.turns-at-check", finding=failing.remark or "")


def _sweep(
    sheet: Sheet, study: Study, path: Scalar, rehearsals: Rehearsals, followed: list[Value], language: str
) -> Text:
    if study.values is None:
        assert study.start is not None
        assert study.to is not None
        span = Span.between(study.start, study.to, language)
        values = [span.typed(number) for number in span.numbers(study.points or _DEFAULT_POINTS)]
    else:
        values = study.values
    changes: list[Changes] = [{path: value} for value in values]
    quantities = _as_quantities(values, language)
    # A number names no file, so one of them is enough to test the path.
    for each in changes[:1] if quantities else changes:
        rehearsals.prepare(each)
    points = _work_points(rehearsals, changes, study)

    naming = _naming_of_input(sheet, path)
    if quantities:
        along = _record_values(sheet, naming, *quantities)
    else:
        along = sheet.computed("value", list(map(str, values)), EXTENSION, "stated-values", named=naming)
    present(sheet, along, points, followed)
    summary = _summary(sheet, sheet.text("studied.sweep", input=naming.title), points)
    return Text.joined(" ", [summary, *_if_gauge(sheet, values if quantities else [], language)])


def _compare(sheet: Sheet, study: Study, rehearsals: Rehearsals, followed: list[Value]) -> Text:
    assert study.variants is not None
    changes: list[Changes] = list(study.variants.values())
    for each in changes:
        rehearsals.prepare(each)
    points = _work_points(rehearsals, changes, study)
    names = sheet.computed("variant", list(study.variants), EXTENSION, "stated-values")
    for name, each in study.variants.items():
        settings = "; ".join(f"{path} = {_on_one_line(value)}" for path, value in each.items())
        sheet.exhibits.paragraph(
            sheet.text("variant-is" if each else "variant-is-the-case", name=name, settings=settings)
        )
    present(sheet, names, points, followed)
    return _summary(sheet, sheet.text("studied.variants"), points)


def _on_one_line(node: object) -> str:
    if isinstance(node, dict):
        return "{" + ", ".join(f"{key}: {_on_one_line(item)}" for key, item in node.items()) + "}"
    if isinstance(node, list):
        return "[" + ", ".join(map(_on_one_line, node)) + "]"
    return quoted(node)[1:-1]


def _work_points(rehearsals: Rehearsals, changes: list[Changes], study: Study) -> list[Point]:
    points = rehearsals.at_each(changes)
    if all(point.is_refused for point in points):
        raise refusal(study.place, TEXTS.error("all-refused", cause=points[0].remark or ""))
    return points


def _as_quantities(values: list[Scalar], language: str) -> tuple[list[float], Unit] | None:
    """The values in SI units, and the first one's unit; None unless all are quantities of one kind."""
    try:
        amounts = [parse_amount(value, language) for value in values]
    except UnplacedError:
        return None
    if len({amount.unit.dimension for amount in amounts}) > 1:
        return None
    return [amount.si for amount in amounts], amounts[0].unit


def _record_values(sheet: Sheet, naming: Naming, si: list[float], unit: Unit) -> Value:
    return sheet.computed("value", np.array(si), EXTENSION, "stated-values", unit=unit, named=naming)


def _naming_of_input(sheet: Sheet, path: Scalar) -> Naming:
    """The input's own title and symbol. A setting of an input, such as its tolerance, is named after the input."""
    name = short_name(path)
    owner, _, setting = name.rpartition(".")
    if (given := sheet.results.get(f"inputs.{name}")) is not None:
        return Naming(given.title, sheet.results.entry(given).symbol)
    if (given := sheet.results.get(f"inputs.{owner}")) is not None and TEXTS.has("texts", f"setting.{setting}"):
        return Naming(sheet.text(f"setting.{setting}", input=given.title), "")
    return Naming(Text.of(name), "")


def _summary(sheet: Sheet, studied: Text, points: list[Point]) -> Text:
    if all(point.verdict in ("none", REFUSED) for point in points):
        return sheet.text("answer.compared", studied=studied, points=len(points))
    passing = [point for point in points if point.passes]
    sentences = [sheet.text("answer.passing", studied=studied, passing=len(passing), points=len(points))]
    if on_estimate := sum(point.outcome == "pass-on-estimate" for point in passing):
        sentences.append(sheet.text("answer.passing-on-estimate", count=on_estimate))
    if waived := sum(point.has_waiver for point in passing):
        sentences.append(sheet.text("answer.passing-with-waiver", count=waived))
    return Text.joined(" ", sentences)
