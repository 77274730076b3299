"""The finite-element tables of a solenoid: the nominal one, and further ones for its sizes at their extremes."""

import math
from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Number, Sheet, Shown, Value, parse_unit, refusal
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.magnet_table import MagnetPoints, refined
from stdcalc.procedures.response_time.blocks import TABULATED_SIZES, FurtherTable, Solenoid
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.magnet_rows import MagnetRows, amperes, read_rows
from stdcalc.procedures.response_time.texts import SOLENOID, TEXTS
from stdcalc.procedures.response_time.valve import MagnetTables, Slot, row_of

# Lets a table end exactly where the valve's range does.
_SLACK = 1 + 1e-9
# With more of its flux in the first row, the reference magnet closes over 10 % too early.
_SATURATED_SHARE = 0.95
# A size may lie this many times as far from its nominal as the further table on that side.
_REACH = 2
# Two finite-element runs may differ by this share of the flux for their meshes alone.
_MESH_NOISE = 1e-3


@dataclass(frozen=True)
class _Extreme:
    """A further table, with its part of the sheet."""

    part: Sheet
    size: Value
    table: Value
    points: MagnetPoints


def read_tables(sheet: Sheet, inputs: ResponseTime, slots: list[Slot]) -> MagnetTables:
    """`slots` are all the other parameters; the weights of the further tables will follow them."""
    solenoid = inputs.solenoid
    assert solenoid.table
    nominal = read_rows(solenoid.table)
    _refuse_unfit_turns(solenoid, nominal)
    _refuse_short_table(inputs, slots, nominal)
    tables = [sheet.read(nominal.given)]

    further = []
    weights = []
    for size in TABULATED_SIZES:
        if pair := solenoid.tables_over(size):
            low = _read_extreme(sheet, pair[0], size, "low", nominal)
            high = _read_extreme(sheet, pair[1], size, "high", nominal)
            _refuse_swapped(size, pair[1], low, high)
            further += [low.points, high.points]
            tables += [low.table, high.table]
            weights += _weights(sheet, getattr(solenoid, size), low, high)
    if further:
        sheet.assume("additive-tables")
    return MagnetTables(
        curved=refined(nominal.points, further, len(slots), straight=False),
        straight=refined(nominal.points, further, len(slots), straight=True),
        is_in_ampere_turns=nominal.is_in_ampere_turns,
        inputs=tables,
        weights=weights,
    )


def _refuse_unfit_turns(solenoid: Solenoid, rows: MagnetRows) -> None:
    if rows.is_in_ampere_turns and not solenoid.turns:
        raise rows.given.refusal(TEXTS.error("ampere-turns-need-turns"))
    if not rows.is_in_ampere_turns and solenoid.turns and solenoid.turns.scatter:
        raise solenoid.turns.refusal(TEXTS.error("turns-cannot-scatter"))


def _refuse_short_table(inputs: ResponseTime, slots: list[Slot], rows: MagnetRows) -> None:
    """The table must cover the nominal valve's gaps and current, and show where its armature lets go."""
    row = row_of(slots)
    points = rows.points
    least_gap = row[at.MIN_GAP]
    greatest_gap = least_gap + inputs.bodies[inputs.solenoid.moves.word].stroke.si * row[at.CONE_SINE]
    if points.gaps[0] > least_gap * _SLACK or points.gaps[-1] * _SLACK < greatest_gap:
        cause = TEXTS.error(
            "gaps-not-covered",
            first=1e3 * points.gaps[0],
            last=1e3 * points.gaps[-1],
            least=1e3 * least_gap,
            greatest=1e3 * greatest_gap,
        )
        raise rows.given.refusal(cause)

    peak = row[at.VOLTAGE] / (row[at.RESISTANCE] + row[at.SOURCE_RESISTANCE])
    if inputs.supply.is_alternating:
        peak *= math.sqrt(2)
    if rows.is_in_ampere_turns:
        peak *= row[at.TURNS]
    if points.ampere_turns[-1] * _SLACK < peak:
        key = "ampere-turns-not-covered" if rows.is_in_ampere_turns else "currents-not-covered"
        raise rows.given.refusal(TEXTS.error(key, last=amperes(points.ampere_turns[-1]), peak=amperes(peak)))

    closed = points.flux[np.argmin(np.abs(points.gaps - least_gap))]
    if closed[1] > _SATURATED_SHARE * closed[-1]:
        share = Shown(100 * closed[1] / closed[-1], parse_unit("%"), digits=3)
        raise rows.given.refusal(TEXTS.error("first-row-saturated", first=amperes(points.ampere_turns[1]), share=share))


def _read_extreme(sheet: Sheet, further: FurtherTable, size: str, end: str, nominal: MagnetRows) -> _Extreme:
    label = sheet.text(f"further-table.{end}", size=sheet.naming(size).title)
    part = sheet.part(f"{size}_{end}", label, f"{end[:2]}{TABULATED_SIZES.index(size) + 1}")
    rows = read_rows(further.table)
    if not rows.has_grid_of(nominal):
        raise rows.given.refusal(TEXTS.error("other-grid"))
    return _Extreme(part, part.read(getattr(further, size), named="table_size"), part.read(rows.given), rows.points)


def _refuse_swapped(size: str, larger: FurtherTable, low: _Extreme, high: _Extreme) -> None:
    """A wider neck carries more flux; a longer one, or a wider gap, less."""
    gain = high.points.flux.sum() / low.points.flux.sum() - 1
    if gain == 0 or (gain if size == "neck_area" else -gain) < -_MESH_NOISE:
        raise refusal(larger.place, TEXTS.error("tables-swapped", size=size))


def _weights(sheet: Sheet, given: Number, low: _Extreme, high: _Extreme) -> list[Value]:
    """Lagrange's weights of the two further tables, on the parabola through them and the nominal one."""
    size = sheet.read(given)
    part = sheet.part(given.key, sheet.naming(given.key).title, str(TABULATED_SIZES.index(given.key) + 1))
    nominal = part.computed("nominal_size", size.si, SOLENOID, "nominal-size", unit=size.unit)
    cause = TEXTS.error("two-tables-to-a-size")
    sheet.model.valid_while(size >= nominal - _REACH * (nominal - low.size), given, cause)
    sheet.model.valid_while(size <= nominal + _REACH * (high.size - nominal), given, cause)

    def weight(own: _Extreme, other: _Extreme) -> Value:
        formula = (size - nominal) * (size - other.size) / ((own.size - nominal) * (own.size - other.size))
        return own.part.step("table_weight", formula, EXTENSION)

    return [weight(low, high), weight(high, low)]
