"""A step that is a formula."""

from contextlib import suppress

import numpy as np

from stdcalc.extension import Sheet, Unit, UnplacedError, Value, Word, parse_unit
from stdcalc.extension.formulas import OPERATIONS, Call, Formula, Node, Reference, read_formula, references
from stdcalc.extension.functions import constant
from stdcalc.procedures.worksheet.advice import with_advice_on_tables
from stdcalc.procedures.worksheet.desk import Desk, Result, source_of
from stdcalc.procedures.worksheet.inputs import StepInputs
from stdcalc.procedures.worksheet.scales import scale_of

_HERTZ = ("Hz", "kHz")


def write_formula(desk: Desk, step: StepInputs, name: str, text: Word) -> tuple[Result, Formula]:
    unit = desk.unit_of(step)
    try:
        formula = _read(desk, text.word, unit)
        sheet = _sheet_for(desk, name, formula.value)
        naming = desk.namings.of(name, step.title)
        tree = formula.value.tree
        if unit is None and isinstance(tree, Call) and OPERATIONS[tree.operation].gives_probability:
            value = sheet.probability(name, formula.value, source_of(step), named=naming)
        else:
            unit = _natural_unit(desk, formula) if unit is None else unit
            value = sheet.step(name, formula.value, source_of(step), unit, named=naming)
    except UnplacedError as error:
        raise text.refusal(with_advice_on_tables(desk, text.word, error)) from None
    return Result(step, value, (formula.value.tree,), tuple(formula.gauge_constants)), formula


def _read(desk: Desk, text: str, unit: Unit | None) -> Formula:
    """Hertz is 1/s. Where only that makes the units fit, it is cycles per second, and the line shows the cycle."""
    try:
        formula = read_formula(text, desk.known, desk.language)
    except UnplacedError:
        if with_cycles := _read_with_cycles(desk, text, unit):
            return with_cycles
        raise
    if unit is None or unit.dimension == formula.value.dimension:
        return formula
    if unit.sole_symbol in _HERTZ and formula.value.dimension == parse_unit("cycle/s").dimension:
        formula.sides[0] = formula.value / constant(1, "cycle")
        return formula
    return _read_with_cycles(desk, text, unit) or formula


def _read_with_cycles(desk: Desk, text: str, unit: Unit | None) -> Formula | None:
    rates = {name: each * constant(1, "cycle") for name, each in desk.known.items() if each.unit.sole_symbol in _HERTZ}
    with suppress(UnplacedError):
        formula = read_formula(text, desk.known | rates, desk.language)
        if unit is None or unit.dimension == formula.value.dimension:
            return formula
    return None


def _natural_unit(desk: Desk, formula: Formula) -> Unit | None:
    """What the dimension alone does not tell: per cent, degrees, °C, radians per second."""
    value = formula.value
    radians_per_second = parse_unit("rad/s")
    is_angular = any(use.name == "angular" and use.expansion == value.tree for use in formula.shorthand_uses)
    if is_angular and value.dimension == radians_per_second.dimension:
        return radians_per_second
    return _temperature_scale(desk, value.tree) if value.dimension else scale_of(desk, value.tree)


def _temperature_scale(desk: Desk, tree: Node) -> Unit | None:
    """A row of temperatures, or a value between rows, is a temperature."""
    if not (isinstance(tree, Call) and OPERATIONS[tree.operation].whole_lists) or tree.operation in ("sum", "sd"):
        return None
    rows = tree.operands[-1]
    unit = desk.sheet.results[rows.name].unit if isinstance(rows, Reference) else None
    return unit if unit and unit.offset else None


def _sheet_for(desk: Desk, name: str, formula: Value) -> Sheet:
    """A list takes the labels of its rows from the first list of the same length that it uses."""
    if not np.ndim(formula.si):
        return desk.sheet
    labels = [desk.row_labels[operand] for operand in references(formula.tree) if operand in desk.row_labels]
    desk.row_labels[name] = next(label for label in labels if len(label.si) == len(formula.si))
    return desk.sheet.over(desk.row_labels[name])
