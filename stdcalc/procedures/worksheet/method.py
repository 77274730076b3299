"""A worksheet from top to bottom: the inputs, the author's steps, what the units may have hidden, and the answer."""

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    Case,
    Number,
    Sheet,
    Text,
    Trials,
    Value,
    functions,
    in_force,
    quoted,
    refusal,
    scatters,
    simulate,
)
from stdcalc.procedures.worksheet import checks, exhibits, notices
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.equations import write_root
from stdcalc.procedures.worksheet.figures import draw_plot
from stdcalc.procedures.worksheet.formulas import write_formula
from stdcalc.procedures.worksheet.inputs import StepInputs, Worksheet
from stdcalc.procedures.worksheet.names import Namings
from stdcalc.procedures.worksheet.reading import names_in, read_input
from stdcalc.procedures.worksheet.texts import TEXTS
from stdcalc.procedures.worksheet.values import place_of
from stdcalc.procedures.worksheet.volumes import Volumes
from stdcalc.procedures.worksheet.zeros import Zeros

_DEFAULT_CONFIDENCE = 0.95
_MOST_SIMULATED_STEPS = 20


def run(sheet: Sheet, case: Case[Worksheet]) -> None:
    worksheet = case.inputs
    names = [*names_in(worksheet.inputs), *(step.name.word for step in worksheet.steps if step.name)]
    desk = Desk(sheet, case.language, Namings(names))
    for name, given in worksheet.inputs.items():
        read_input(desk, name, given)

    zeros = Zeros(desk)
    volumes = Volumes(desk)
    _write_steps(desk, zeros, volumes, worksheet.steps)
    exhibits.show_long_inputs(desk)

    checks.record_slips(desk, zeros, case)
    notices.give_notices(desk, zeros, volumes, worksheet)
    sheet.assume("own-formulas")

    last = [*desk.results.values()][-1].value
    sentences = [sheet.text("answer", title=last.title, value=exhibits.in_words(desk, last))]
    headline = [last]
    if scatters(sheet):
        trials = Trials(_simulated_outputs(desk, case))
        sentence, results = simulate(sheet, case, trials, _confidence(sheet, worksheet))
        _refuse_names_of_two_values(desk, case)
        sentences.append(sentence)
        headline += results
    sheet.answer(sentences, *headline)


def _write_steps(desk: Desk, zeros: Zeros, volumes: Volumes, steps: list[StepInputs]) -> None:
    """A run of lists is followed by a table of all their rows."""
    lists: list[Result] = []
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        if step.section is not None:
            desk.sheet.section(Text.of(step.section))
        elif step.text:
            exhibits.write_prose(desk, step.text)
        elif step.plot and step.against:
            draw_plot(desk, step, step.plot, step.against)
        else:
            result = _write_result(desk, zeros, volumes, step)
            if np.ndim(result.value.si):
                lists.append(result)
        if lists and not (following and following.name):
            exhibits.show_lists(desk, lists)
            lists = []


def _write_result(desk: Desk, zeros: Zeros, volumes: Volumes, step: StepInputs) -> Result:
    text = step.formula or step.solve
    assert step.name is not None and text is not None
    write = write_formula if step.formula else write_root
    result, formula = write(desk, step, step.name.word, text)
    desk.known[result.name] = result.value
    desk.results[result.name] = result
    zeros.follow(result, formula, text)
    volumes.follow(result, text)
    exhibits.show_rows_used(desk, result, formula.table_uses)
    return result


def _simulated_outputs(desk: Desk, case: Case[Worksheet]) -> list[Value]:
    """The last single result, and each that the case requires or expects something of."""
    values = [result.value for result in desk.results.values()]
    singles = [value for value in values if not np.ndim(value.si)]
    last = values[-1]
    if np.ndim(last.si):
        scattering = [value for value in singles if value.scatters]
        last = scattering[-1] if scattering else _greatest_row(desk, last)
    asked = {name.partition(".")[0] for name in case.head.require or ()}
    asked |= {name.partition(".")[0] for name in case.head.expect or () if "." in name}
    outputs = [last, *(value for value in singles if value.name in asked and value is not last)]
    if len(outputs) > _MOST_SIMULATED_STEPS:
        raise refusal(case.inputs.place, TEXTS.error("too-many-followed", most=_MOST_SIMULATED_STEPS))
    return outputs


def _refuse_names_of_two_values(desk: Desk, case: Case[Worksheet]) -> None:
    """The simulation has added results, such as `failures`. In `require:` they would hide inputs of the same names."""
    hidden = {name for name, value in desk.known.items() if name in desk.sheet.results and value.name != name}
    for limited, limits in (case.head.require or {}).items():
        for limit in limits:
            names = sorted(hidden & {limited, limit.name})
            if names and in_force("hidden-input"):
                raise refusal(limit.place, TEXTS.error("input-or-result", name=quoted(names[0])))


def _greatest_row(desk: Desk, rows: Value) -> Value:
    part = desk.sheet.part(rows.name, rows.title)
    return part.step("greatest_row", functions.greatest_row(rows), EXTENSION, rows.unit)


def _confidence(sheet: Sheet, worksheet: Worksheet) -> Value:
    given = worksheet.inputs.get("confidence")
    if given is None:
        return sheet.computed(
            "simulation.confidence", _DEFAULT_CONFIDENCE, EXTENSION, "default-confidence", named="confidence"
        )
    if not isinstance(given, Number) or given.unit.dimension or given.scatter or not 0.5 < given.si < 1:
        raise refusal(place_of(given), TEXTS.error("confidence-needed"))
    return sheet.read(given)
