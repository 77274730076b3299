"""Whether a seat lies where its model can be trusted. The source states no ranges, so the limits are our own."""

import itertools
import math
from collections.abc import Sequence

from stdcalc.extension import EXTENSION, Criterion, Number, Sheet, Value
from stdcalc.extension.functions import PI, constant, minimum, sqrt, where
from stdcalc.extension.sampling import extremes
from stdcalc.models.real_gas import Gas, NotAGasError
from stdcalc.models.seat_flow import exact_over_mean_flow, mean_pressure
from stdcalc.procedures.common.extremes.extremes import Production, either, lower_limits
from stdcalc.procedures.seat_leakage.gas import SEAT_MODEL, SeatGas
from stdcalc.procedures.seat_leakage.inputs import SeatLeakage

# A better description matters if it gives this many times the leak.
_LEAK_FACTOR_THAT_MATTERS = 1.05
_FEWEST_ASPERITIES = 3
_GREATEST_YIELD_STRAIN = 0.2
_GREATEST_STRESS_FACTOR = 4
_HOTTEST = constant(473.15, "K")
# Hydrogen has the greatest gas constant, and no gas is a tenth as viscous as water.
_GREATEST_GAS_CONSTANT = constant(4200, "J/(kg*K)")
_GREATEST_VISCOSITY = constant(1e-4, "Pa*s")
_GREATEST_REYNOLDS = 1
# An exit that chokes at this share of the high pressure takes 4 % off the leak.
_GREATEST_CHOKING = 0.2


def check_seat(sheet: Sheet, production: Production, seat: SeatLeakage, gas: SeatGas, leaks: Sequence[Value]) -> None:
    sheet.section("model-range")
    criteria = [criterion for leak in leaks for criterion in sheet.checks.criteria_on(leak)]
    _check_polymer(sheet, production, seat)
    _check_width(sheet, production, seat)
    if gas.real:
        _check_mean_properties(sheet, production, seat, gas.real, criteria)
    else:
        is_gas = (gas.constant.nominal <= _GREATEST_GAS_CONSTANT) & (gas.viscosity.nominal <= _GREATEST_VISCOSITY)
        sheet.checks.record("not-a-gas", is_gas, constant=gas.constant, viscosity=gas.viscosity)
    _check_rarefaction(sheet, production, seat, gas, criteria)
    _check_inertia(sheet, seat, gas, criteria)


def _check_polymer(sheet: Sheet, production: Production, seat: SeatLeakage) -> None:
    strength = sheet.read(seat.yield_strength)
    load = production.highest(sheet, sheet.step("yield_share", sheet.results["contact_pressure"] / strength, EXTENSION))
    sheet.checks.record("seat-yields", load <= 1, share=load)

    # Each of these slips presses the polymer into the roughness, and so gives a tight seat.
    strain = sheet.step("yield_strain", strength / sheet.read(seat.modulus), EXTENSION).nominal
    factor = sheet.read(seat.stress_factor).nominal
    is_polymer = (strain <= _GREATEST_YIELD_STRAIN) & (factor <= _GREATEST_STRESS_FACTOR)
    sheet.checks.record("implausible-polymer", is_polymer, strain=strain, factor=factor)

    hottest = production.highest(sheet, sheet.read(seat.temperature))
    sheet.checks.record("hot-seat", hottest <= _HOTTEST, temperature=hottest)


def _check_width(sheet: Sheet, production: Production, seat: SeatLeakage) -> None:
    """A porous layer needs several asperities across it. A spherical one is 2√(2ρR_max) wide at its foot."""
    width = abs(sheet.read(seat.radius_high) - sheet.read(seat.radius_low))
    asperity = 2 * sqrt(2 * sheet.read(seat.asperity_radius) * sheet.results["R_max"])
    fewest = production.lowest(sheet, sheet.step("asperities_across", width / asperity, EXTENSION))
    sheet.checks.record("few-asperities", fewest >= _FEWEST_ASPERITIES, count=fewest)


def _check_mean_properties(
    sheet: Sheet, production: Production, seat: SeatLeakage, gas: Gas, criteria: Sequence[Criterion]
) -> None:
    """Near the critical point the properties at the mean pressure do not stand for the whole joint."""
    uses = [sheet.read(seat.pressure_high), sheet.read(seat.pressure_low), sheet.read(seat.temperature)]
    factor = sheet.computed("real_gas_factor", _greatest_flow_factor(seat, gas), EXTENSION, "real-gas-factor", uses)
    holds = factor <= _LEAK_FACTOR_THAT_MATTERS
    if not holds:
        holds = either(holds, production.stays_below(sheet, "real_gas_share", criteria, factor))
    sheet.checks.record("near-critical", holds, factor=factor)


def _greatest_flow_factor(seat: SeatLeakage, gas: Gas) -> float:
    """Over the nominal state and the ends of its scatter. NaN if the gas condenses in one of them."""
    low = seat.pressure_low.si
    factors = []
    for high, temperature in itertools.product(_with_extremes(seat.pressure_high), _with_extremes(seat.temperature)):
        if high <= low:
            continue
        mean = mean_pressure(high, low, seat.radius_high.si, seat.radius_low.si)
        try:
            factors.append(exact_over_mean_flow(gas, high, low, mean, temperature))
        except NotAGasError:
            return math.nan
    return max(factors)


def _with_extremes(number: Number) -> list[float]:
    return [number.si, *extremes(number.scatter)] if number.scatter else [number.si]


def _check_rarefaction(
    sheet: Sheet, production: Production, seat: SeatLeakage, gas: SeatGas, criteria: Sequence[Criterion]
) -> None:
    """A thin gas slips along the walls: in a slit of height h it leaks 1 + 6λ/h times as much as a viscous one."""
    fill = sheet.results["fill"]
    mass = sheet.results["mass_leakage"]
    middle_pressure = (sheet.read(seat.pressure_high) + sheet.read(seat.pressure_low)) / 2
    molecular_speed = sqrt(PI * gas.constant * sheet.read(seat.temperature) / 2)
    free_path = sheet.step("free_path", gas.viscosity * molecular_speed / middle_pressure, EXTENSION, "µm")
    pore = sheet.step("pore_height", 2 * (1 - fill) / (sheet.results["specific_surface"] * fill), EXTENSION, "µm")
    factor = sheet.step("slip_factor", where(fill < 1, 1 + 6 * free_path / pore, 1), EXTENSION)
    if mass.scatters:
        # The factor is greatest in seats that hardly leak, so it is the leaks that are compared.
        with_slip = production.highest(sheet, sheet.step("leak_with_slip", factor * mass, EXTENSION, mass.unit))
        holds = with_slip <= _LEAK_FACTOR_THAT_MATTERS * production.highest(sheet, mass)
    else:
        holds = factor <= _LEAK_FACTOR_THAT_MATTERS
    if not holds:
        holds = either(holds, production.stays_below(sheet, "slip_share", criteria, factor))
    sheet.checks.record("rarefied-flow", holds, factor=factor)


def _check_inertia(sheet: Sheet, seat: SeatLeakage, gas: SeatGas, criteria: Sequence[Criterion]) -> None:
    """Inertia and choking only lessen a leak, so they undermine nothing but a lower limit on it."""
    mass = sheet.results["mass_leakage"]
    if not mass.nominal > 0:
        return
    radius = minimum(sheet.read(seat.radius_high), sheet.read(seat.radius_low))
    height = sheet.results["R_max"] * (1 - sheet.results["approach"])
    flux = mass / sheet.step("layer_section", 2 * PI * radius * height, SEAT_MODEL, "mm^2")
    reynolds = sheet.step("reynolds", flux * sqrt(sheet.results["permeability"]) / gas.viscosity, EXTENSION).nominal
    sonic_pressure = flux * sqrt(gas.pressure_per_density)
    choking = sheet.step("choking", sonic_pressure / sheet.read(seat.pressure_high), EXTENSION).nominal
    is_viscous = (reynolds <= _GREATEST_REYNOLDS) & (choking <= _GREATEST_CHOKING)
    if lower_limits(criteria):
        sheet.checks.record("not-laminar", is_viscous, reynolds=reynolds, choking=choking)
    elif not is_viscous:
        sheet.exhibits.paragraph(sheet.text("fast-flow", reynolds=reynolds))
