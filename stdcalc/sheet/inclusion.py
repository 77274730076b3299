"""One finished sheet as a part of another."""

from dataclasses import replace

from stdcalc import limits
from stdcalc.errors import UnplacedError
from stdcalc.sheet.entries import Input, Step
from stdcalc.sheet.ledger import Ledger
from stdcalc.sheet.tree import renamed
from stdcalc.texts import Text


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
        entry = replace(entry, name=new(old))
        if isinstance(entry, Input):
            entry = replace(entry, title=labelled(entry.title), file=entry.file or file)
        elif isinstance(entry, Step):
            entry = replace(
                entry,
                section=entry.section + shift,
                part=labelled(entry.part) if entry.part else label,
                operands=tuple(map(new, entry.operands)),
                expression=entry.expression and renamed(entry.expression, new),
                equals=entry.equals and renamed(entry.equals, new),
            )
        outer.add(entry, inner.values[old].si, inner.values[old].unit)
    outer.row_labels |= {new(step): new(labels) for step, labels in inner.row_labels.items()}
    outer.explained |= {new(step.name) for step in inner.steps}
    outer.sections += map(labelled, inner.sections)
    outer.notices += [replace(notice, texts=labelled(notice.texts)) for notice in inner.notices]
    outer.requirements += [replace(item, name=new(item.name)) for item in inner.requirements]
    outer.figures += [replace(figure, title=labelled(figure.title)) for figure in inner.figures]
    outer.equations += [
        replace(item, section=item.section + shift, left=new(item.left), expression=renamed(item.expression, new))
        for item in inner.equations
    ]
    outer.tables += [
        replace(
            table, name=f"{name}.{table.name}", section=table.section + shift, columns=tuple(map(new, table.columns))
        )
        for table in inner.tables
    ]
    for texts in ("assumptions", "departures", "references"):
        setattr(outer, texts, list(dict.fromkeys(getattr(outer, texts) + getattr(inner, texts))))
    outer.libraries |= inner.libraries
    outer.failed |= inner.failed
