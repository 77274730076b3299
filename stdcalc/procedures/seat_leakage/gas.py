"""The gas in the seat: ideal with stated constants, or real from CoolProp."""

from collections.abc import Callable
from dataclasses import dataclass

from stdcalc.extension import Kernel, Number, Sheet, Value
from stdcalc.extension.functions import constant
from stdcalc.extension.sampling import extremes
from stdcalc.models.real_gas import Gas, Surface
from stdcalc.models.seat_flow import mean_pressure
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.common.gas.naming import named_gas
from stdcalc.procedures.seat_leakage.inputs import SeatLeakage

SEAT_MODEL = TIMOFEEV.passage("seat")
_NORMAL_PRESSURE = constant(101325, "Pa")
_NORMAL_TEMPERATURE = constant(293.15, "K")
# How far the tables for the trials reach, in deviations.
_REACH = 7


@dataclass(frozen=True)
class SeatGas:
    """`pressure_per_density` is RT, times the compressibility for a real gas."""

    constant: Value
    viscosity: Value
    pressure_per_density: Value
    normal_density: Value
    real: Gas | None = None


def gas_in_seat(sheet: Sheet, seat: SeatLeakage) -> SeatGas:
    temperature = sheet.read(seat.temperature, "K")
    if seat.gas:
        with named_gas(seat.gas) as gas:
            return _real_gas(sheet, seat, gas, sheet.read(seat.gas))
    assert seat.gas_constant and seat.viscosity
    gas_constant = sheet.read(seat.gas_constant)
    density = _NORMAL_PRESSURE / (gas_constant * _NORMAL_TEMPERATURE)
    return SeatGas(
        constant=gas_constant,
        normal_density=sheet.step("normal_density", density, SEAT_MODEL, "kg/m^3"),
        viscosity=sheet.read(seat.viscosity),
        pressure_per_density=gas_constant * temperature,
    )


def _real_gas(sheet: Sheet, seat: SeatLeakage, gas: Gas, name: Value) -> SeatGas:
    sheet.model.uses_library("coolprop")
    temperature = sheet.read(seat.temperature)
    # Refuses a liquid on the high side, where the mean pressure alone might still find a vapour.
    gas.density(seat.pressure_high.si, temperature.si)
    mean = _mean_pressure(sheet, seat)
    least_high, greatest_high = _span(seat.pressure_high)

    def tabulated(key: str, quantity: Callable[[float, float], float], unit: str) -> Value:
        surface = Surface.of(quantity, (least_high / 3, greatest_high), _span(seat.temperature))
        kernel = Kernel(surface, (mean, temperature))
        return sheet.computed(
            key, quantity(mean.si, temperature.si), SEAT_MODEL, "coolprop", [name], unit, kernel=kernel
        )

    gas_constant = sheet.computed("gas_constant", gas.constant, SEAT_MODEL, "coolprop-constant", [name], "J/(kg*K)")
    density = gas.density(_NORMAL_PRESSURE.si, _NORMAL_TEMPERATURE.si)
    normal_density = sheet.computed("normal_density", density, SEAT_MODEL, "coolprop-constant", [name], "kg/m^3")
    viscosity = tabulated("viscosity", gas.viscosity, "Pa*s")
    compressibility = tabulated("compressibility", gas.compressibility, "")
    return SeatGas(gas_constant, viscosity, compressibility * gas_constant * temperature, normal_density, gas)


def _mean_pressure(sheet: Sheet, seat: SeatLeakage) -> Value:
    high = sheet.read(seat.pressure_high)
    ends = (high, sheet.read(seat.pressure_low), sheet.read(seat.radius_high), sheet.read(seat.radius_low))
    nominal = mean_pressure(*(end.si for end in ends))
    kernel = Kernel(mean_pressure, ends)
    return sheet.computed("mean_pressure", nominal, SEAT_MODEL, "mean-pressure", unit=high.unit, kernel=kernel)


def _span(number: Number) -> tuple[float, float]:
    """The least and the greatest value that a trial can draw."""
    if not number.scatter:
        return number.si, number.si
    low, high = extremes(number.scatter, _REACH)
    return max(low, number.si / 10), high
