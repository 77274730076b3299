"""A worksheet as the case states it: named values, and steps of five kinds."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from pydantic import Field

from stdcalc.extension import Inputs, Name, NameKey, Problem, Prose, Word, limits, quoted
from stdcalc.extension.readers import FreeText, Node, Reading
from stdcalc.procedures.worksheet.texts import TEXTS
from stdcalc.procedures.worksheet.values import AnyValue, OwnValue, place_of

# The key that makes a step of each kind, with the keys that it needs and those that it may have.
_NEEDED = {"formula": ("name",), "solve": ("name", "between"), "plot": ("against",), "section": (), "text": ()}
_ALLOWED = {
    "formula": ("unit", "title", "source"),
    "solve": ("unit", "title", "source"),
    "plot": ("from", "to", "title"),
}


class _PlacedText(FreeText):
    """Text that keeps its place, for errors that only the calculation can find."""

    def read(self, node: Node, reading: Reading) -> Word:  # type: ignore[override]
        text = super().read(self.text_of(node), reading)
        return Word(place=node.place, typed=text, word=text)


Written = Annotated[Word, _PlacedText()]


class StepInputs(Inputs):
    allows_blanks: ClassVar[bool] = True

    name: Name | None = None
    formula: Written | None = None
    solve: Written | None = None
    between: list[Written] | None = None
    unit: Written | None = None
    title: Prose | None = None
    source: Prose | None = None
    section: Prose | None = None
    text: Written | None = None
    plot: Written | None = None
    against: Written | None = None
    start: Written | None = Field(None, alias="from")
    to: Written | None = None

    def check(self) -> Iterator[Problem]:
        keys = {field.alias or name: name for name, field in type(self).model_fields.items()}
        stated = [key for key, name in keys.items() if getattr(self, name) is not None]
        kind = next((key for key in _NEEDED if key in stated), None)
        if kind is None:
            yield Problem(self.place, TEXTS.error("step-of-no-kind"))
            return
        yield from self.needs(*_NEEDED[kind], reason=TEXTS.error("in-step-with", kind=kind))
        for key in stated:
            if key not in (kind, *_NEEDED[kind], *_ALLOWED.get(kind, ())):
                yield Problem(self.place.child(key), TEXTS.error("key-beside", key=quoted(key), kind=kind))
        if self.between is not None and len(self.between) != 2:
            yield self.problem("between", TEXTS.error("two-ends-needed"))


class Worksheet(Inputs):
    inputs: dict[NameKey, Annotated[OwnValue, AnyValue()]]
    steps: list[StepInputs]

    def check(self) -> Iterator[Problem]:
        results = [step.name for step in self.steps if step.name]
        has_result = any(step.formula or step.solve for step in self.steps)
        if not has_result or len(self.steps) + len(self.inputs) > limits.STEPS:
            yield self.problem("steps", TEXTS.error("steps-needed", most=str(limits.STEPS)))
        if sum(step.plot is not None for step in self.steps) > limits.PLOTS:
            yield self.problem("steps", TEXTS.error("too-many-plots", most=limits.PLOTS))
        names = [(name, place_of(value)) for name, value in self.inputs.items()]
        seen = set()
        for name, place in (*names, *((result.word, result.place) for result in results)):
            if "-" in name:
                yield Problem(place, TEXTS.error("name-with-minus", name=quoted(name)))
            if name in seen:
                yield Problem(place, TEXTS.error("name-taken", name=quoted(name)))
            seen.add(name)
