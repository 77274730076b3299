"""What differs between two traces."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass

from stdcalc.assurance.differences import NOISE, Change, value_change
from stdcalc.assurance.texts import TEXTS, outcome_word
from stdcalc.document.formulas import written_definition
from stdcalc.messages import Text
from stdcalc.stated import short_name
from stdcalc.trace.entries import Entry, Step
from stdcalc.trace.records import Check, Requirement
from stdcalc.trace.trace import Trace
from stdcalc.units import Shown, coherent_unit, parse_unit

_LIMIT_DIGITS = 10
_HASH_CHARACTERS = 12

# What a trace says, by the name under which a change of it is listed.
Statements = Mapping[Text, Text]


@dataclass(frozen=True)
class Group:
    heading: Text
    changes: list[Change]


def changes(old: Trace, new: Trace) -> list[Group]:
    """Inputs first. Groups without a change are left out."""
    shared = [name for name in new.entries if name in old.entries]
    groups = [
        Group(
            TEXTS.text("diff.inputs"),
            [*_values(old.inputs, new.inputs), *_statements(_remarks(old), _remarks(new))],
        ),
        Group(TEXTS.text("diff.steps"), [*_values(old.steps, new.steps), *_formulas(old, new)]),
        Group(TEXTS.text("diff.titles"), list(_statements(_titles(old, shared), _titles(new, shared)))),
        Group(TEXTS.text("diff.checks"), list(_statements(_checks(old), _checks(new)))),
        Group(TEXTS.text("diff.conclusions"), list(_statements(_conclusions(old), _conclusions(new)))),
        Group(TEXTS.text("diff.document"), list(_statements(_identity(old), _identity(new)))),
    ]
    return [group for group in groups if group.changes]


def _values(old: Iterable[Entry], new: Iterable[Entry]) -> Iterator[Change]:
    before = {entry.name: entry for entry in old}
    after = {entry.name: entry for entry in new}
    for name, entry in (before | after).items():
        if change := value_change(short_name(entry.name), before.get(name), after.get(name), NOISE):
            yield change


def _formulas(old: Trace, new: Trace) -> Iterator[Change]:
    for step in new.steps:
        earlier = old.entries.get(step.name)
        if isinstance(earlier, Step):
            before = _written(old, earlier)
            after = _written(new, step)
            if before != after:
                yield Change(TEXTS.text("diff.formula", name=step.name), before, after)


def _written(trace: Trace, step: Step) -> Text:
    lines = written_definition(trace, step, "en")
    return Text.joined("; ", lines) if lines else TEXTS.text("diff.method")


def _statements(old: Statements, new: Statements) -> Iterator[Change]:
    absent = TEXTS.text("change.absent")
    for name in {**old, **new}:
        before = old.get(name, absent)
        after = new.get(name, absent)
        if before.en != after.en:
            yield Change(name, before, after)


def _remarks(trace: Trace) -> Statements:
    """What the case says of its inputs beside their values: origins, laws of scatter, and the seed."""
    found = {Text.of("procedure"): Text.of(trace.procedure)}
    for given in trace.inputs:
        if given.origin:
            found[TEXTS.text("diff.origin", name=short_name(given.name))] = Text.of(given.origin)
        if given.remark:
            found[TEXTS.text("diff.law", name=short_name(given.name))] = given.remark
    if trace.seed is not None:
        found[Text.of("seed")] = Text.of(str(trace.seed))
    return found


def _titles(trace: Trace, names: list[str]) -> Statements:
    found = {}
    for name in names:
        entry = trace.entries[name]
        found[TEXTS.text("diff.title", name=short_name(entry.name))] = entry.full_title
        if isinstance(entry, Step):
            found[TEXTS.text("diff.source", name=name)] = entry.source
    # The figures' titles quote values in the units that the case types, so only their number is compared.
    found[TEXTS.text("diff.figures")] = Text.of(str(len(trace.figures)))
    lists = {
        TEXTS.text("diff.headings"): list(trace.sections),
        TEXTS.text("diff.paragraphs"): [paragraph.text for paragraph in trace.paragraphs],
        TEXTS.text("diff.references"): list(trace.references),
    }
    return found | {name: Text.joined("\n", texts) for name, texts in lists.items() if texts}


def _checks(trace: Trace) -> Statements:
    found = {}
    for check in trace.checks:
        name = check.step.replace("checks.", "")
        found[Text.of(name)] = _check_result(check)
        if check.accepted:
            found[TEXTS.text("diff.waiver", name=name)] = Text.of(check.reason)
    return found


def _check_result(check: Check) -> Text:
    return TEXTS.text("diff.holds") if check.holds else TEXTS.text("diff.does-not-hold")


def _conclusions(trace: Trace) -> Statements:
    found = {}
    for name in dict.fromkeys(requirement.name for requirement in trace.requirements):
        limits = [_requirement(trace, each) for each in trace.requirements if each.name == name]
        found[Text.of(name)] = Text.joined("; ", limits)
    for notice in trace.notices:
        found[TEXTS.text("diff.notice", code=notice.code)] = TEXTS.text("diff.given")
    found[TEXTS.text("diff.verdict")] = outcome_word(trace.outcome)
    return found


def _requirement(trace: Trace, requirement: Requirement) -> Text:
    # In SI units, so that retyping an input in another unit changes no requirement.
    unit = parse_unit(trace.entries[requirement.name].unit)
    limit = Shown(unit.to_si(requirement.limit), coherent_unit(unit.dimension), _LIMIT_DIGITS)
    if requirement.met:
        return TEXTS.text("diff.met", relation=requirement.relation, limit=limit)
    return TEXTS.text("diff.not-met", relation=requirement.relation, limit=limit)


def _identity(trace: Trace) -> Statements:
    """By the keys of the case's `document:`."""
    document = trace.document
    typed = {key: value for key, value in vars(document).items() if isinstance(value, str)}
    hashes = {file.name: file.sha256[:_HASH_CHARACTERS] for file in trace.files}
    typed["signoff"] = _listed(astuple(person) for person in document.signoff)
    typed["logo"] = hashes.get(document.logo, "")
    typed["sketch"] = _listed((hashes.get(sketch.file, ""), sketch.caption) for sketch in document.sketches)
    typed["references"] = "; ".join(document.references)
    typed["changes"] = _listed(astuple(change) for change in document.changes)
    typed["language"] = trace.language
    found = {Text.of(key): Text.of(value) for key, value in typed.items() if value}
    return found | {Text.of("title"): document.title}


def _listed(records: Iterable[tuple[str, ...]]) -> str:
    return "; ".join(", ".join(filter(None, record)) for record in records)
