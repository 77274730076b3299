"""Whether the times rest on taking a dense gas for an ideal one."""

import math

import numpy as np

from stdcalc.extension import EXTENSION, PERCENT, Sheet, Shown, parse_unit
from stdcalc.models.arrays import Floats
from stdcalc.models.real_gas import Gas
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.solving import results_of_one
from stdcalc.procedures.response_time.valve import Valve
from stdcalc.procedures.response_time.variations import CHANGE_WORTH_TELLING, Variations, with_times_off_by

# A gas with a lower ratio of specific heats has large molecules, and is far from ideal at a few megapascals.
_HEAT_RATIO_OF_SIMPLE_GAS = 1.35


def check_gas(sheet: Sheet, variations: Variations, valve: Valve, nominal: Floats) -> None:
    if valve.real_gas:
        _check_real_flow(sheet, variations, valve, valve.real_gas)
    else:
        _check_ideal_gas(variations, valve, nominal)


def _check_real_flow(sheet: Sheet, variations: Variations, valve: Valve, gas: Gas) -> None:
    """The orifice formula is for an ideal gas. A dense one, above all near its critical point, flows otherwise."""
    wiring = valve.wiring
    row = valve.row
    supply = at.space_at(wiring, int(np.argmax(valve.pressures)))
    pressure = valve[supply + at.PRESSURE]
    temperature = valve[supply + at.TEMPERATURE]
    k = row[at.HEAT_RATIO]
    ideal = pressure.si * math.sqrt(k / (row[at.GAS_CONSTANT] * temperature.si) * (2 / (k + 1)) ** ((k + 1) / (k - 1)))
    found = gas.choked_flux(pressure.si, temperature.si) / ideal
    factor = sheet.computed("flow_factor", found, EXTENSION, "flow-factor", [pressure, temperature])
    for orifice in range(wiring.orifices):
        row[at.orifice_at(wiring, orifice) + at.DISCHARGE] *= found
        row[at.orifice_at(wiring, orifice) + at.REVERSE_DISCHARGE] *= found
    variations.check("real-gas-flow", results_of_one(wiring, row), factor=factor)


def _check_ideal_gas(variations: Variations, valve: Valve, nominal: Floats) -> None:
    megapascals = max(valve.pressures) / 1e6
    error = _error_of_ideal_gas(valve[at.HEAT_RATIO].si, megapascals)
    if error > CHANGE_WORTH_TELLING:
        pressure = Shown(megapascals, parse_unit("MPa"), digits=4)
        shown = Shown(100 * error, PERCENT, digits=2)
        variations.check("dense-gas", with_times_off_by(nominal, error), pressure=pressure, error=shown)


def _error_of_ideal_gas(heat_ratio: float, megapascals: float) -> float:
    """The share of a time that it may cost, as found with CoolProp's air and methane in the reference pilot valve."""
    if heat_ratio >= _HEAT_RATIO_OF_SIMPLE_GAS:
        return 0.004 * (megapascals - 15)
    return min(0.01 * megapascals, 0.2)
