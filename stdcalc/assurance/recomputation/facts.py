"""What a report and its recomputation must agree on, in whatever words: values, requirements, checks and verdict."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stdcalc.assurance.differences import NOISE, value_change
from stdcalc.assurance.recomputation.sentences import same_numbers, same_words
from stdcalc.assurance.recomputation.ties import with_ties_as_in
from stdcalc.assurance.texts import TEXTS
from stdcalc.case.document import role_key
from stdcalc.errors import quoted
from stdcalc.messages import LANGUAGES, Text
from stdcalc.trace.document import Document
from stdcalc.trace.entries import Entry, Input
from stdcalc.trace.records import Requirement
from stdcalc.trace.trace import Trace
from stdcalc.units import parse_unit

# Relative. Machines differ in the last digits of a function, and an iteration magnifies that.
FORMULA_TOLERANCE = 1e-9
ITERATION_TOLERANCE = 1e-5
MARGIN_TOLERANCE = 1e-3
MARGIN_NOISE = 1e-9


def input_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    for given in report.inputs:
        yield from _value_fault(given, report, fresh, FORMULA_TOLERANCE)


def step_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    """Steps that the report lacks are no difference."""
    fresh = with_ties_as_in(report, fresh)
    iterated: set[str] = set()
    for step in fresh.steps:
        if step.kind == "method" or iterated.intersection(step.operands):
            iterated.add(step.name)
    for step in report.steps:
        tolerance = ITERATION_TOLERANCE if step.name in iterated else FORMULA_TOLERANCE
        yield from _value_fault(step, report, fresh, tolerance)


def _value_fault(entry: Entry, report: Trace, fresh: Trace, tolerance: float) -> Iterator[Text]:
    if change := value_change(entry.name, entry, fresh.entries.get(entry.name), tolerance):
        yield TEXTS.text(
            "fault.value",
            name=change.name,
            made_by=report.stdcalc,
            stated=change.before,
            recomputed_by=fresh.stdcalc,
            computed=change.after,
        )


def conclusion_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    if report.verdict != fresh.verdict:
        yield TEXTS.text("fault.verdict")
    if not _same_requirements(report, fresh):
        yield TEXTS.text("fault.requirements")
    if _check_results(report) != _check_results(fresh):
        yield TEXTS.text("fault.checks")
    failing = {notice.code for notice in fresh.notices if notice.fails}
    if any(notice.fails and notice.code not in failing for notice in report.notices):
        yield TEXTS.text("fault.verdict")


def _same_requirements(report: Trace, fresh: Trace) -> bool:
    if len(report.requirements) != len(fresh.requirements):
        return False
    pairs = zip(report.requirements, fresh.requirements, strict=True)
    return all(_same_requirement(stated, computed, report, fresh) for stated, computed in pairs)


def _same_requirement(stated: Requirement, computed: Requirement, report: Trace, fresh: Trace) -> bool:
    if any(getattr(stated, key) != getattr(computed, key) for key in ("name", "relation", "met", "row")):
        return False
    stated_unit = parse_unit(report.entries[stated.name].unit)
    computed_unit = parse_unit(fresh.entries[computed.name].unit)
    if not math.isclose(stated_unit.to_si(stated.limit), computed_unit.to_si(computed.limit), rel_tol=NOISE):
        return False
    margins = [
        ((stated.margin or 0) * stated_unit.factor / computed_unit.factor, computed.margin or 0),
        (stated.relative_margin or 0, computed.relative_margin or 0),
    ]
    if not all(math.isclose(*pair, rel_tol=MARGIN_TOLERANCE, abs_tol=MARGIN_NOISE) for pair in margins):
        return False
    if stated.bound is None:
        return True
    return computed.bound is not None and _same_requirement(stated.bound, computed.bound, report, fresh)


def _check_results(trace: Trace) -> set[tuple[str, bool, str]]:
    """The checks that do not hold, each with its waiver. A check that holds is a step like any other."""
    return {(check.step, check.accepted, check.reason) for check in trace.checks if not check.holds}


def identity_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    """What the case alone decides, so that no version may give it otherwise."""
    agreements = {
        "procedure": report.procedure == fresh.procedure,
        "language": report.language == fresh.language,
        "seed": report.seed == fresh.seed,
        "files": {file.sha256 for file in report.files} == {file.sha256 for file in fresh.files},
        "document": _as_typed(report.document, fresh.document) == _as_typed(fresh.document, fresh.document),
    }
    for path, agrees in agreements.items():
        if not agrees:
            yield TEXTS.text("fault.part", path=path)


def _as_typed(document: Document, fresh: Document) -> Document:
    """Without what a version words for itself: the names of roles and of the logo, and a procedure's own title."""
    is_title_typed = len({fresh.title.say(language) for language in LANGUAGES}) == 1
    signoff = tuple(replace(person, role=role_key(person.role)) for person in document.signoff)
    return replace(document, title=document.title if is_title_typed else fresh.title, signoff=signoff, logo="")


def print_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    """The numbers that a page prints beside the values: as typed, as a bound, in a table's column, or in a notice."""
    fresh = with_ties_as_in(report, fresh)
    for entry in (*report.inputs, *report.variables, *report.steps):
        if not _is_printed_alike(entry, fresh.entries.get(entry.name)):
            yield TEXTS.text("fault.print", name=entry.name)
    yield from _column_faults(report, fresh)
    for notice in report.notices:
        twins = [twin.texts for twin in fresh.notices if twin.code == notice.code]
        alike = [twin for twin in twins if same_words(notice.texts, twin)]
        if alike and not any(same_numbers(notice.texts, twin) for twin in alike):
            yield TEXTS.text("fault.notice", code=quoted(notice.code))


def _is_printed_alike(entry: Entry, twin: Entry | None) -> bool:
    if twin is None:
        return entry.value is None
    if type(entry) is not type(twin):
        return False
    if isinstance(entry, Input) and isinstance(twin, Input) and entry.typed != twin.typed:
        return False
    if entry.shown is None:
        return True
    return twin.shown is not None and same_numbers(_whole(entry.shown), _whole(twin.shown))


def _whole(shown: Text | tuple[Text, ...]) -> Text:
    return Text.joined("; ", list(shown)) if isinstance(shown, tuple) else shown


def _column_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    twins = {
        (table.name, column.name): column
        for table in fresh.tables
        for column in table.columns
        if isinstance(column, Entry)
    }
    for table in report.tables:
        own_columns = [column for column in table.columns if isinstance(column, Entry)]
        for column in own_columns:
            twin = twins.get((table.name, column.name))
            if twin and value_change(column.name, column, twin, ITERATION_TOLERANCE):
                yield TEXTS.text("fault.column", column=column.name, table=table.name)
