"""One finished sheet as a part of another."""

from dataclasses import replace

from stdcalc import limits
from stdcalc.algebra.nodes import renamed
from stdcalc.errors import UnplacedError
from stdcalc.messages import LANGUAGES, Text
from stdcalc.sheet.ledger import Ledger
from stdcalc.trace.entries import Input, Step
from stdcalc.trace.records import Notice


def include(outer: Ledger, inner: Ledger, name: str, label: Text, file: str) -> None:
    """Steps become `NAME.step`, inputs `inputs.NAME.input`. `file` is the included case's path, if it has one."""
    if len(outer.entries) + len(inner.entries) > limits.STEPS:
        raise UnplacedError(f"the calculation has more than {limits.STEPS} inputs and steps; split the case")
    shift = len(outer.sections)

    def new(old: str) -> str:
        if isinstance(inner.entries[old], Step):
            return f"{name}.{old}"
        kind = "inputs" if isinstance(inner.entries[old], Input) else "variables"
        return f"{kind}.{name}.{old.rpartition(f'{kind}.')[2]}"

    def labelled(text: Text) -> Text:
        return Text.of(label, ": ", text)

    for old, entry in inner.entries.items():
        entry = replace(entry, name=new(old), part=labelled(entry.part) if entry.part else label)
        if isinstance(entry, Input):
            entry = replace(entry, file=entry.file or file)
        elif isinstance(entry, Step):
            entry = replace(
                entry,
                section=entry.section + shift,
                operands=tuple(map(new, entry.operands)),
                expression=entry.expression and renamed(entry.expression, new),
                equals=entry.equals and renamed(entry.equals, new),
            )
        outer.add(entry, inner.values[old].si, inner.values[old].unit)
    outer.row_labels |= {new(step): new(labels) for step, labels in inner.row_labels.items()}
    outer.ceilings |= {new(step): (most, new(bound)) for step, (most, bound) in inner.ceilings.items()}
    outer.explained |= {new(step.name) for step in inner.steps}
    outer.sections += map(labelled, inner.sections)
    for notice in inner.notices:
        _add_notice(outer, notice, label)
    outer.requirements += [replace(item, name=new(item.name)) for item in inner.requirements]
    outer.figures += [replace(figure, title=labelled(figure.title)) for figure in inner.figures]
    outer.equations += [
        replace(item, section=item.section + shift, left=new(item.left), expression=renamed(item.expression, new))
        for item in inner.equations
    ]
    for table in inner.tables:
        columns = tuple(new(column) if isinstance(column, str) else column for column in table.columns)
        outer.tables.append(replace(table, name=f"{name}.{table.name}", section=table.section + shift, columns=columns))
    for texts in ("assumptions", "departures", "references"):
        setattr(outer, texts, list(dict.fromkeys(getattr(outer, texts) + getattr(inner, texts))))
    outer.libraries |= inner.libraries
    outer.failed |= inner.failed


def _add_notice(outer: Ledger, notice: Notice, label: Text) -> None:
    """What several parts have to say alike is said once, under all their labels."""
    for index, earlier in enumerate(outer.notices):
        if earlier.texts.en.endswith(f": {notice.texts.en}"):
            heads = (
                earlier.texts.say(language).removesuffix(f": {notice.texts.say(language)}") for language in LANGUAGES
            )
            outer.notices[index] = replace(
                notice, texts=Text.of(Text(dict(zip(LANGUAGES, heads, strict=True))), "; ", label, ": ", notice.texts)
            )
            return
    outer.notices.append(replace(notice, texts=Text.of(label, ": ", notice.texts)))
