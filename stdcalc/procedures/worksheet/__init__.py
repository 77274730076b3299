"""The engineer's own formulas, with the same trace, unit checks and scatter as any procedure."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, ClassVar

from pydantic.json_schema import JsonSchemaValue

from stdcalc.algebra.formula import parse_formula
from stdcalc.algebra.nodes import references
from stdcalc.case.fields import FreeText, free_text
from stdcalc.case.model import Reading
from stdcalc.case.nodes import Keys, Node, Scalar
from stdcalc.extension import (
    EXTENSION,
    Case,
    Catalogue,
    Inputs,
    Name,
    NameKey,
    Naming,
    Number,
    Problem,
    Procedure,
    Prose,
    Quantity,
    Sheet,
    Source,
    Study,
    Text,
    UnplacedError,
    Value,
    Word,
    limits,
    parse_unit,
    quoted,
    scatters,
    shipped,
    simulate,
)
from stdcalc.procedures.worksheet.scales import is_temperature, kept_scale

_DEFAULT_CONFIDENCE = 0.95
_MOST_SIMULATED_STEPS = 20


class _PlacedText(FreeText):
    """Text that keeps its place, for errors that only the calculation can find."""

    def read(self, node: Node, reading: Reading) -> Word:  # type: ignore[override]
        text = super().read(self.text_of(node), reading)
        return Word(place=node.place, typed=text, word=text)


class _TitledQuantity(Quantity):
    def json_schema(self) -> JsonSchemaValue:
        schema = super().json_schema()
        schema["anyOf"][1]["properties"]["title"] = {"type": "string"}
        return schema

    def read(self, node: Node, reading: Reading) -> Number:
        title = node.pop(Scalar("title"), None) if isinstance(node, Keys) else None
        return replace(super().read(node, reading), title="" if title is None else free_text(title))


class StepInputs(Inputs):
    allows_blanks: ClassVar[bool] = True

    name: Name
    formula: Annotated[Word, _PlacedText()]
    unit: Annotated[Word, _PlacedText()] | None = None
    title: Prose | None = None
    source: Prose | None = None


class Worksheet(Inputs):
    inputs: dict[NameKey, Annotated[Number, _TitledQuantity(scatters=True)]]
    steps: list[StepInputs]

    def check(self) -> Iterator[Problem]:
        if not 0 < len(self.steps) <= limits.STEPS - len(self.inputs):
            yield self.problem(
                "steps", f"needed is at least one step, and at most {limits.STEPS} inputs and steps in all"
            )
        names = [(name, number.place) for name, number in self.inputs.items()]
        seen = set()
        for name, place in (*names, *((step.name.word, step.name.place) for step in self.steps)):
            if "-" in name:
                yield Problem(place, f"a formula would read {quoted(name)} as a subtraction; use '_'")
            if name in seen:
                yield Problem(place, f"the name {quoted(name)} is taken already; give each input and step its own")
            seen.add(name)


def _symbol(name: str) -> str:
    """`sigma_max` prints as σ with the subscript max, and `D1` as D with the subscript 1."""
    base = re.split(r"(?<=.)(?:_|[0-9]+$)", name, maxsplit=1)[0]
    subscript = name[len(base) :].lstrip("_")
    with suppress(KeyError):
        letter = base.upper().replace("LAMBDA", "LAMDA")
        base = unicodedata.lookup(f"GREEK {'CAPITAL' if base[0].isupper() else 'SMALL'} LETTER {letter}")
    return f"{base}_{subscript}" if subscript else base


def _write_step(sheet: Sheet, step: StepInputs, known: dict[str, Value], language: str) -> Value:
    name = step.name.word
    try:
        unit = parse_unit(step.unit.word, language) if step.unit else None
    except UnplacedError as error:
        raise (step.unit or step.formula).refusal(str(error)) from None
    try:
        formula = parse_formula(step.formula.word, known, language)
        if unit is None and not formula.dimension:
            unit = kept_scale(sheet, formula.tree)
        source = Source("extension", own=step.source or "")
        value = sheet.step(name, formula, source, unit, named=Naming(Text.of(step.title or name), _symbol(name)))
    except UnplacedError as error:
        raise step.formula.refusal(str(error)) from None
    if step.unit and value.unit.offset and not is_temperature(sheet, value):
        raise step.unit.refusal("the formula may give a difference of temperatures, not a point on the scale; use K")
    return value


def _confidence(sheet: Sheet, inputs: Worksheet) -> Value:
    given = inputs.inputs.get("confidence")
    if given is None:
        return sheet.computed(
            "simulation.confidence", _DEFAULT_CONFIDENCE, EXTENSION, "default-confidence", named="confidence"
        )
    if given.unit.dimension or given.scatter or not 0.5 < given.si < 1:
        raise given.refusal("this input sets the confidence of the bounds, so needed is a probability above 0.5")
    return sheet.read(given)


def run(sheet: Sheet, case: Case[Worksheet]) -> None:
    inputs = case.inputs
    known = {
        name: sheet.read(number, named=Naming(Text.of(number.title or name), _symbol(name)))
        for name, number in inputs.inputs.items()
    }
    steps = []
    for step in inputs.steps:
        steps.append(_write_step(sheet, step, known, case.language))
        known[step.name.word] = steps[-1]
    used = set(references(*(step.expression for step in sheet.results.steps if step.expression)))
    if unused := [name for name in inputs.inputs if known[name].name not in used and name != "confidence"]:
        sheet.notice("unused-input", names=list(unused))
    if shifted := [name for name, number in inputs.inputs.items() if number.unit.offset]:
        sheet.notice("absolute-temperature", names=list(shifted))
    if gauged := [name for name, number in inputs.inputs.items() if number.gauge]:
        sheet.notice("absolute-pressure", names=list(gauged))
    sheet.assume("own-formulas")

    last = steps[-1]
    sentences, headline = [sheet.text("answer", title=sheet.results.entry(last).title, value=last)], [last]
    if scatters(sheet):
        asked = {name.partition(".")[0] for name in case.head.require or ()}
        asked |= {name.partition(".")[0] for name in case.head.expect or () if "." in name}
        outputs = [last, *(step for step in steps[:-1] if step.name in asked)]
        if len(outputs) > _MOST_SIMULATED_STEPS:
            raise UnplacedError(f"a simulation follows at most {_MOST_SIMULATED_STEPS} steps; require fewer")
        sentence, results = simulate(sheet, case, Study(outputs), _confidence(sheet, inputs))
        sentences, headline = [*sentences, sentence], headline + results
    sheet.answer(sentences, *headline)


PROCEDURE = Procedure(
    inputs=Worksheet,
    run=run,
    texts=Catalogue.beside(__file__),
    starter=shipped("cases") / "hoop-stress-worksheet.yaml",
)
