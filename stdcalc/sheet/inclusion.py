"""One finished sheet as a part of another."""

from collections.abc import Callable
from dataclasses import replace

from stdcalc.algebra.nodes import renamed
from stdcalc.messages import Text
from stdcalc.sheet.ledger import Ceiling, Estimate, Ledger, add_once
from stdcalc.sheet.steps import refuse_too_many
from stdcalc.trace.entries import Input, Step, Worked
from stdcalc.trace.exhibits import Position
from stdcalc.trace.records import Notice, Requirement

Rename = Callable[[str], str]


def include(outer: Ledger, inner: Ledger, name: str, label: Text, file: str) -> None:
    """Steps become `NAME.step`, and inputs `inputs.NAME.input`. `file` is the included case's path, if it has one."""
    refuse_too_many(len(outer.entries) + len(inner.entries))

    def rename(old: str) -> str:
        if not old:
            return ""
        if isinstance(inner.entries[old], Step):
            return f"{name}.{old}"
        kind = "inputs" if isinstance(inner.entries[old], Input) else "variables"
        return f"{kind}.{name}.{old.rpartition(f'{kind}.')[2]}"

    start = Position(len(outer.sections), steps_before=len(outer.steps), order=outer.exhibit_count)
    outer.sections += [_labelled(label, title) for title in inner.sections]
    _include_entries(outer, inner, rename, label, file, start.section)
    _include_exhibits(outer, inner, rename, name, label, start)
    _include_conclusions(outer, inner, rename, label)
    for departure in inner.departures:
        add_once(outer.departures, departure)
    for reference in inner.references:
        add_once(outer.references, reference)
    outer.libraries |= inner.libraries
    # Each included sheet names its own seed among its steps.
    if outer.seed is None:
        outer.seed = inner.seed


def _labelled(label: Text, text: Text) -> Text:
    return Text.of(label, ": ", text)


def _include_entries(outer: Ledger, inner: Ledger, rename: Rename, label: Text, file: str, first_section: int) -> None:
    for old, entry in inner.entries.items():
        entry = replace(entry, name=rename(old), part=_labelled(label, entry.part) if entry.part else label)
        if isinstance(entry, Input):
            entry = replace(entry, file=entry.file or file)
        elif isinstance(entry, Step):
            entry = replace(
                entry,
                section=first_section + entry.section,
                operands=tuple(map(rename, entry.operands)),
                expression=entry.expression and renamed(entry.expression, rename),
                equals=entry.equals and renamed(entry.equals, rename),
                worked=entry.worked and _renamed_working(entry.worked, rename),
            )
        outer.add(entry, inner.values[old].si, inner.values[old].unit)
    outer.row_labels |= {rename(step): rename(labels) for step, labels in inner.row_labels.items()}
    outer.explained |= {rename(step.name) for step in inner.steps}


def _renamed_working(worked: Worked, rename: Rename) -> Worked:
    return replace(
        worked,
        expression=worked.expression and renamed(worked.expression, rename),
        equals=worked.equals and renamed(worked.equals, rename),
    )


def _include_exhibits(outer: Ledger, inner: Ledger, rename: Rename, name: str, label: Text, start: Position) -> None:
    def moved(position: Position | None) -> Position:
        assert position is not None
        return Position(
            section=start.section + position.section,
            steps_before=start.steps_before + position.steps_before,
            order=start.order + position.order,
        )

    for figure in inner.figures:
        outer.figures.append(replace(figure, title=_labelled(label, figure.title), position=moved(figure.position)))
    for drawing in inner.drawings:
        outer.drawings.append(replace(drawing, title=_labelled(label, drawing.title), position=moved(drawing.position)))
    for paragraph in inner.paragraphs:
        outer.paragraphs.append(replace(paragraph, position=moved(paragraph.position)))
    for equation in inner.equations:
        outer.equations.append(
            replace(
                equation,
                section=start.section + equation.section,
                left=rename(equation.left),
                expression=renamed(equation.expression, rename),
            )
        )
    for table in inner.tables:
        outer.tables.append(
            replace(
                table,
                name=f"{name}.{table.name}",
                section=start.section + table.section,
                columns=tuple(rename(column) if isinstance(column, str) else column for column in table.columns),
                leads=False,
                position=moved(table.position),
            )
        )


def _include_conclusions(outer: Ledger, inner: Ledger, rename: Rename, label: Text) -> None:
    outer.requirements += [_renamed_requirement(requirement, rename) for requirement in inner.requirements]
    for step, estimate in inner.estimates.items():
        outer.estimates[rename(step)] = Estimate(
            lower=rename(estimate.lower), upper=rename(estimate.upper), confidence=rename(estimate.confidence)
        )
    outer.bounds |= set(map(rename, inner.bounds))
    for step, ceiling in inner.ceilings.items():
        outer.ceilings[rename(step)] = Ceiling(ceiling.most, rename(ceiling.bound))
    for check in inner.checks:
        finding = check.finding and _labelled(label, check.finding)
        outer.checks.append(replace(check, step=rename(check.step), finding=finding))
    outer.check_codes |= inner.check_codes
    for notice in inner.notices:
        _add_notice(outer, notice, label)
    for assumption in inner.assumptions:
        add_once(outer.assumptions, assumption)


def _renamed_requirement(requirement: Requirement, rename: Rename) -> Requirement:
    return replace(
        requirement,
        name=rename(requirement.name),
        bound=requirement.bound and _renamed_requirement(requirement.bound, rename),
        limit_from=rename(requirement.limit_from),
        confidence=rename(requirement.confidence),
    )


def _add_notice(outer: Ledger, notice: Notice, label: Text) -> None:
    """What several parts have to say alike is said once, under all their labels."""
    ending = Text.of(": ", notice.texts)
    for index, earlier in enumerate(outer.notices):
        if earlier.texts.en.endswith(ending.en):
            labels = _without_ending(earlier.texts, ending)
            outer.notices[index] = replace(notice, texts=Text.of(labels, "; ", label, ending))
            return
    outer.notices.append(replace(notice, texts=Text.of(label, ending)))


def _without_ending(text: Text, ending: Text) -> Text:
    return Text.each(lambda language: text.say(language).removesuffix(ending.say(language)))
