"""The gas in the seat: ideal with stated constants, or real from CoolProp."""

from dataclasses import dataclass

from stdcalc.extension import Kernel, Number, Sheet, UnplacedError, Value
from stdcalc.extension.functions import constant
from stdcalc.models.real_gas import Gas
from stdcalc.models.seat_flow import mean_pressure
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.seat_leakage.inputs import SeatLeakage
from stdcalc.simulation.laws import extremes

_MODEL = TIMOFEEV.passage("seat")
_NORMAL_PRESSURE, _NORMAL_TEMPERATURE = constant(101325, "Pa"), constant(293.15, "K")
# How far the tables for the trials reach, in deviations.
_REACH = 7


@dataclass(frozen=True)
class SeatGas:
    """`pressure_per_density` is RT, times the compressibility for a real gas."""

    constant: Value
    viscosity: Value
    pressure_per_density: Value
    normal_density: Value


def gas_in_seat(sheet: Sheet, inputs: SeatLeakage) -> SeatGas:
    temperature = sheet.read(inputs.temperature, "K")
    if inputs.gas:
        try:
            return _real(sheet, inputs, Gas(inputs.gas.word), sheet.read(inputs.gas), temperature)
        except UnplacedError as error:
            raise inputs.gas.refusal(str(error)) from None
    assert inputs.gas_constant and inputs.viscosity
    gas_constant = sheet.read(inputs.gas_constant)
    normal = sheet.step("normal_density", _NORMAL_PRESSURE / (gas_constant * _NORMAL_TEMPERATURE), _MODEL, "kg/m^3")
    return SeatGas(gas_constant, sheet.read(inputs.viscosity), gas_constant * temperature, normal)


def _span(number: Number) -> tuple[float, float]:
    low, high = extremes(number.scatter, _REACH) if number.scatter else (number.si, number.si)
    return max(low, number.si / 10), high


def _real(sheet: Sheet, inputs: SeatLeakage, gas: Gas, name: Value, temperature: Value) -> SeatGas:
    sheet.model.uses_library("coolprop")
    # Refuses a liquid on the high side, where the mean pressure alone might still find a vapour.
    gas.density(inputs.pressure_high.si, temperature.si)
    given = (inputs.pressure_high, inputs.pressure_low, inputs.radius_high, inputs.radius_low)
    ends = tuple(sheet.read(number) for number in given)
    pressure = mean_pressure(*(end.si for end in ends))
    mean = sheet.computed(
        "mean_pressure", pressure, _MODEL, "mean-pressure", unit=ends[0].unit, kernel=Kernel(mean_pressure, ends)
    )
    low, high = _span(inputs.pressure_high)

    def tabulated(key: str, unit: str) -> Value:
        kernel = Kernel(gas.surface(key, (low / 3, high), _span(inputs.temperature)), (mean, temperature))
        return sheet.computed(
            key, getattr(gas, key)(pressure, temperature.si), _MODEL, "coolprop", [name], unit, kernel=kernel
        )

    gas_constant = sheet.computed("gas_constant", gas.constant, _MODEL, "coolprop-constant", [name], "J/(kg*K)")
    density = gas.density(_NORMAL_PRESSURE.si, _NORMAL_TEMPERATURE.si)
    normal = sheet.computed("normal_density", density, _MODEL, "coolprop-constant", [name], "kg/m^3")
    return SeatGas(
        gas_constant,
        tabulated("viscosity", "Pa*s"),
        tabulated("compressibility", "") * gas_constant * temperature,
        normal,
    )
