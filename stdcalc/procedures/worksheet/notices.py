"""What page one must tell of how the inputs entered the formulas."""

import numpy as np

from stdcalc.extension import Shown, Text, Value, parse_unit
from stdcalc.extension.formulas import Constant, Node
from stdcalc.extension.functions import constant
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.inputs import Worksheet
from stdcalc.procedures.worksheet.names import LOOK_ALIKE_NAMES
from stdcalc.procedures.worksheet.volumes import Volumes
from stdcalc.procedures.worksheet.zeros import Shift, Zeros, is_about


def give_notices(desk: Desk, zeros: Zeros, volumes: Volumes, worksheet: Worksheet) -> None:
    sheet = desk.sheet
    conclusions = desk.conclusions
    if unused := _unused_inputs(desk, worksheet):
        sheet.notice("unused-input", names=[desk.namings.spelt(name) for name in unused])
    for group in desk.namings.alike:
        names = [Text.of(desk.namings.spelt(name), " → ", desk.namings.of(name).symbol) for name in group]
        sheet.notice(LOOK_ALIKE_NAMES, names=list(names))

    for name in ("pi", "π"):
        own = desk.known.get(name)
        if own is not None and not _is_pi(own):
            sheet.notice("own-pi", beside_verdict=True, name=name)

    in_kelvins = [each for each in conclusions if _counts_kelvins(zeros.celsius, each)]
    if temperatures := _behind(desk, in_kelvins, zeros.celsius):
        sheet.notice("absolute-temperature", names=[desk.short_name(name) for name in temperatures])

    absolute = [each for each in conclusions if zeros.atmosphere.matters_to(each)]
    pressures = [_as_absolute(desk, name) for name in _behind(desk, absolute, zeros.atmosphere)]
    pressures += [_constant_as_absolute(desk, node) for node in _gauge_constants_behind(desk, absolute)]
    if pressures:
        sheet.notice("absolute-pressure", beside_verdict=True, pressures=list(pressures))
    if zeros.taken_for_absolute:
        sheet.notice("gauge-of-absolute", beside_verdict=True, names=list(dict.fromkeys(zeros.taken_for_absolute)))
    if standard := [each.name for each in conclusions if volumes.is_taken_as_actual(each)]:
        sheet.notice("standard-volume", beside_verdict=True, names=list(standard))


def _unused_inputs(desk: Desk, worksheet: Worksheet) -> list[str]:
    """A table is used if one of its columns is. Prose alone uses nothing."""
    used = {name for result in desk.results.values() for name in result.operands} | desk.in_ranges_and_plots
    used_inputs = {desk.short_name(name).partition(".")[0] for name in used}
    required = {name.partition(".")[0] for name in desk.known if desk.sheet.checks.is_named(name)}
    return [name for name in worksheet.inputs if name not in used_inputs | required | {"confidence"}]


def _is_pi(value: Value) -> bool:
    return not value.dimension and isinstance(value.si, float) and abs(value.si - np.pi) < 0.002


def _counts_kelvins(celsius: Shift, result: Result) -> bool:
    is_plain_temperature = result.value.unit.offset and is_about(celsius.rise(result.value.tree), 1)
    return celsius.is_mixed_in(result) if is_plain_temperature else celsius.matters_to(result)


def _behind(desk: Desk, results: list[Result], shift: Shift) -> list[str]:
    ancestors = set(desk.ancestors(*(result.value.tree for result in results)))
    return [name for name in shift.inputs if name in ancestors]


def _gauge_constants_behind(desk: Desk, results: list[Result]) -> list[Node]:
    names = desk.ancestors(*(result.value.tree for result in results))
    return list(
        dict.fromkeys(node for name in names if name in desk.results for node in desk.results[name].gauge_constants)
    )


def _as_absolute(desk: Desk, name: str) -> Text:
    si = desk.sheet.results[name].si
    if np.ndim(si):
        return Text.of(desk.short_name(name))
    return desk.sheet.text(
        "entered-as",
        name=desk.namings.spelt(desk.short_name(name)),
        typed=desk.given[name].typed,
        absolute=_in_megapascals(si),
    )


def _constant_as_absolute(desk: Desk, node: Node) -> Text:
    assert isinstance(node, Constant)
    return desk.sheet.text("gauge-constant", absolute=_in_megapascals(constant(node.magnitude, node.unit).si))


def _in_megapascals(si: float) -> Shown:
    unit = parse_unit("MPa")
    return Shown(unit.from_si(si), unit)
