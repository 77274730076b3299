"""From the force on a seat to its leak."""

from dataclasses import dataclass

from stdcalc.extension import Case, Sheet, Trials, Value, parse_unit, scatters, simulate
from stdcalc.extension.functions import PI, constant, lg, ln, minimum, sqrt, where
from stdcalc.procedures.common.extremes.exact import name_exact_inputs
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.seat_leakage.checks import check_seat
from stdcalc.procedures.seat_leakage.figures import draw_section
from stdcalc.procedures.seat_leakage.gas import SEAT_MODEL, SeatGas, gas_in_seat
from stdcalc.procedures.seat_leakage.inputs import LEAKAGE_UNITS, TEXTS, SeatLeakage

_MICROMETRE = constant(1, "µm")


@dataclass(frozen=True)
class Contact:
    """How far the polymer sinks into the roughness, and the approach at which the bearing curve changes its form."""

    approach: Value
    critical_approach: Value


@dataclass(frozen=True)
class Leak:
    mass: Value
    throughput: Value
    volume: Value

    @property
    def in_every_form(self) -> list[Value]:
        return [self.mass, self.throughput, self.volume]


def run(sheet: Sheet, case: Case[SeatLeakage]) -> None:
    seat = case.inputs
    sheet.assume("porous", "net-force")
    sheet.notice("unvalidated-model", beside_verdict=True)
    sheet.sources.depart("pressure-profile")
    sheet.sources.depart("permeability")

    sheet.section("contact")
    roughness = sheet.read(seat.roughness, "µm")
    peak = sheet.step("R_max", _MICROMETRE * 10 ** (0.79 + 0.98 * lg(roughness / _MICROMETRE)), SEAT_MODEL, "µm")
    contact = contact_of_surfaces(sheet, seat, peak)
    draw_section(sheet, seat)

    sheet.section("layer")
    permeability = permeability_of_layer(sheet, seat, peak, contact)

    sheet.section("leak")
    high = sheet.read(seat.pressure_high)
    low = sheet.read(seat.pressure_low)
    sheet.model.valid_while(high > low, seat.pressure_low, TEXTS.error("pressures-reversed"))
    gas = gas_in_seat(sheet, seat)
    leak = leak_through_layer(sheet, seat, gas, permeability, peak * (1 - contact.approach))
    outputs = _require_allowed_leak(sheet, seat, leak)

    check_seat(sheet, Production(case), seat, gas, leak.in_every_form)

    if leak.mass.nominal > 0:
        nominal_answer = sheet.text("answer", mass=leak.mass, volume=leak.volume)
    else:
        nominal_answer = sheet.text("answer.tight")
    if scatters(sheet):
        sentence, results = simulate(sheet, case, Trials(outputs), sheet.read(seat.confidence))
        name_exact_inputs(sheet, [seat.sealing_force, seat.modulus])
        sheet.answer([nominal_answer, sentence], *leak.in_every_form, *results)
    else:
        sheet.answer(nominal_answer, *leak.in_every_form)


def contact_of_surfaces(sheet: Sheet, seat: SeatLeakage, peak: Value) -> Contact:
    force = sheet.read(seat.sealing_force)
    radius_high = sheet.read(seat.radius_high)
    radius_low = sheet.read(seat.radius_low)
    b = sheet.read(seat.curve_b)
    nu = sheet.read(seat.curve_nu)
    poisson = sheet.read(seat.poisson)
    modulus = sheet.read(seat.modulus)
    strength = sheet.read(seat.yield_strength)
    stress_factor = sheet.read(seat.stress_factor)
    sharpness = sheet.read(seat.asperity_radius) / peak
    sheet.model.valid_while(abs(radius_high - radius_low) > 0, seat.radius_low, TEXTS.error("no-width"))
    sheet.model.valid_while(b * nu > 1, seat.curve_b, TEXTS.error("curve-never-full"))

    area = PI * abs(radius_high**2 - radius_low**2)
    pressure = sheet.step("contact_pressure", force / area, SEAT_MODEL, "MPa")
    compliance = (1 - poisson**2) / modulus
    load = sheet.step("load_factor", pressure * stress_factor * strength * sharpness * compliance**2, SEAT_MODEL)
    critical = sheet.step("critical_approach", (1 / (b * nu)) ** (1 / (nu - 1)), SEAT_MODEL)
    light = sheet.step("light_approach", (5.6 * load * (1 + nu) / b) ** (1 / (nu + 1)), SEAT_MODEL)
    heavy = minimum(3.3 * sqrt(load) + critical * (nu - 1) / nu, 1)
    approach = sheet.step("approach", where(light <= critical, light, heavy), SEAT_MODEL.corrected("modulus-squared"))
    return Contact(approach, critical)


def permeability_of_layer(sheet: Sheet, seat: SeatLeakage, peak: Value, contact: Contact) -> Value:
    approach = contact.approach
    spread = sheet.step("spread_factor", 5.88 * sheet.read(seat.poisson) - 1.94, SEAT_MODEL)
    fill = fill_of_layer(sheet, seat, contact, spread)
    sheet.model.valid_while(minimum(fill, 1 + spread * approach) > 0, seat.poisson, TEXTS.error("poisson-too-low"))
    surface = sheet.step("specific_surface", 2 / peak * ((1 + spread * approach) / (1 + approach)), SEAT_MODEL, "1/µm")
    return sheet.step("permeability", (1 - fill) ** 3 / (5 * surface**2 * fill**4), SEAT_MODEL, "µm^2")


def fill_of_layer(sheet: Sheet, seat: SeatLeakage, contact: Contact, spread: Value) -> Value:
    """The solid share of the layer, from the integrals of the bearing curve."""
    b = sheet.read(seat.curve_b)
    nu = sheet.read(seat.curve_nu)
    approach = contact.approach
    critical = contact.critical_approach
    nu1 = sheet.step("curve_nu1", (1 - critical) / (1 - b * critical**nu), SEAT_MODEL)
    b1 = sheet.step("curve_b1", (1 - b * critical**nu) / (1 - critical) ** nu1, SEAT_MODEL)

    def area_up_to(level: Value) -> Value:
        return b * level ** (nu + 1) / (nu + 1)

    def area_beyond(level: Value) -> Value:
        return 1 - level - b1 * (1 - level) ** (nu1 + 1) / (nu1 + 1)

    source = SEAT_MODEL.corrected("fill")
    whole = sheet.step("curve_area", area_up_to(critical) + area_beyond(critical), source)
    remainder = where(approach <= critical, whole - area_up_to(approach), area_beyond(approach))
    left = sheet.step("area_left", remainder, source)
    fill = where(approach < 1, minimum((left + spread * (whole - left)) / (1 - approach), 1), 1)
    return sheet.step("fill", fill, source)


def leak_through_layer(sheet: Sheet, seat: SeatLeakage, gas: SeatGas, permeability: Value, height: Value) -> Leak:
    def leak_step(name: str, formula: Value) -> Value:
        """The form that matches the allowed leak comes in its unit."""
        allowed = seat.allowed_leakage
        if allowed and allowed.unit.dimension == formula.dimension:
            return sheet.step(name, formula, SEAT_MODEL, allowed.unit)
        return sheet.step(name, formula, SEAT_MODEL, parse_unit(LEAKAGE_UNITS[name]))

    drive = sheet.read(seat.pressure_high) ** 2 - sheet.read(seat.pressure_low) ** 2
    path = abs(ln(sheet.read(seat.radius_high) / sheet.read(seat.radius_low)))
    resistance = gas.viscosity * gas.pressure_per_density * path
    mass = leak_step("mass_leakage", PI * permeability * height * drive / resistance)
    throughput = leak_step("throughput", mass * gas.constant * sheet.read(seat.temperature))
    volume = leak_step("volume_leakage", mass / gas.normal_density)
    return Leak(mass, throughput, volume)


def _require_allowed_leak(sheet: Sheet, seat: SeatLeakage, leak: Leak) -> list[Value]:
    """Gives the outputs of a simulation, the judged one first."""
    if not seat.allowed_leakage:
        return [leak.mass]
    allowed = sheet.read(seat.allowed_leakage)
    judged = next(form for form in leak.in_every_form if form.dimension == allowed.dimension)
    sheet.require(judged, "<=", allowed)
    return [judged] if judged is leak.mass else [judged, leak.mass]
