"""The leak through a metal-on-polymer seat, seen as a porous layer (Timofeev)."""

from stdcalc.extension import Case, Catalogue, Procedure, Sheet, Study, Value, parse_unit, scatters, shipped, simulate
from stdcalc.extension.functions import PI, constant, lg, ln, minimum, sqrt, where
from stdcalc.papers import TIMOFEEV
from stdcalc.procedures.seat_leakage.gas import gas_in_seat
from stdcalc.procedures.seat_leakage.inputs import LEAKAGE_UNITS, SeatLeakage

_MODEL = TIMOFEEV.passage("seat")
_MICROMETRE = constant(1, "µm")


def approach_of_surfaces(sheet: Sheet, inputs: SeatLeakage, peak: Value) -> tuple[Value, Value]:
    """How far the polymer sinks into the roughness, and where the bearing curve changes its form."""
    force, inner, outer = (sheet.read(each) for each in (inputs.sealing_force, inputs.radius_high, inputs.radius_low))
    b, nu, poisson = (sheet.read(each) for each in (inputs.curve_b, inputs.curve_nu, inputs.poisson))
    modulus, strength, factor = (
        sheet.read(each) for each in (inputs.modulus, inputs.yield_strength, inputs.stress_factor)
    )
    sheet.model.valid_while(abs(inner - outer) > 0, inputs.radius_low, "equals radius_high, so the seat has no width")
    sheet.model.valid_while(
        b * nu > 1, inputs.curve_b, "curve_b times curve_nu must be above 1, or the bearing curve never reaches 1"
    )

    pressure = sheet.step("contact_pressure", force / (PI * abs(inner**2 - outer**2)), _MODEL, "MPa")
    if (pressure > strength).nominal:
        sheet.notice("seat-yields", pressure=pressure, strength=strength)
    sharpness = sheet.read(inputs.asperity_radius) / peak
    load = sheet.step(
        "load_factor", pressure * factor * strength * sharpness * ((1 - poisson**2) / modulus) ** 2, _MODEL
    )
    knee = sheet.step("critical_approach", (1 / (b * nu)) ** (1 / (nu - 1)), _MODEL)
    light = sheet.step("light_approach", (5.6 * load * (1 + nu) / b) ** (1 / (nu + 1)), _MODEL)
    heavy = minimum(3.3 * sqrt(load) + knee * (nu - 1) / nu, 1)
    return sheet.step("approach", where(light <= knee, light, heavy), _MODEL.corrected("modulus-squared")), knee


def fill_of_layer(sheet: Sheet, inputs: SeatLeakage, approach: Value, knee: Value, spread: Value) -> Value:
    """The solid share of the layer, from the integrals of the bearing curve."""
    b, nu, source = sheet.read(inputs.curve_b), sheet.read(inputs.curve_nu), _MODEL.corrected("fill")
    nu1 = sheet.step("curve_nu1", (1 - knee) / (1 - b * knee**nu), _MODEL)
    b1 = sheet.step("curve_b1", (1 - b * knee**nu) / (1 - knee) ** nu1, _MODEL)

    def up_to(level: Value) -> Value:
        return b * level ** (nu + 1) / (nu + 1)

    def beyond(level: Value) -> Value:
        return 1 - level - b1 * (1 - level) ** (nu1 + 1) / (nu1 + 1)

    whole = sheet.step("curve_area", up_to(knee) + beyond(knee), source)
    left = sheet.step("area_left", where(approach <= knee, whole - up_to(approach), beyond(approach)), source)
    fill = where(approach < 1, minimum((left + spread * (whole - left)) / (1 - approach), 1), 1)
    return sheet.step("fill", fill, source)


def leak(sheet: Sheet, inputs: SeatLeakage, permeability: Value, height: Value) -> dict[str, Value]:
    inner, outer, high, low = map(
        sheet.read, (inputs.radius_high, inputs.radius_low, inputs.pressure_high, inputs.pressure_low)
    )
    sheet.model.valid_while(high > low, inputs.pressure_low, "must be below pressure_high")
    gas, allowed = gas_in_seat(sheet, inputs), inputs.allowed_leakage

    def step(name: str, formula: Value) -> Value:
        unit = (
            allowed.unit if allowed and allowed.unit.dimension == formula.dimension else parse_unit(LEAKAGE_UNITS[name])
        )
        return sheet.step(name, formula, _MODEL, unit)

    resistance = gas.viscosity * gas.pressure_per_density * abs(ln(inner / outer))
    mass = step("mass_leakage", PI * permeability * height * (high**2 - low**2) / resistance)
    return {
        "mass_leakage": mass,
        "throughput": step("throughput", mass * gas.constant * sheet.read(inputs.temperature)),
        "volume_leakage": step("volume_leakage", mass / gas.normal_density),
    }


def run(sheet: Sheet, case: Case[SeatLeakage]) -> None:
    inputs = case.inputs
    sheet.assume("porous")
    sheet.notice("unvalidated-model")
    sheet.sources.depart("pressure-profile")
    sheet.sources.depart("permeability")

    sheet.section("contact")
    peak = sheet.step(
        "R_max", _MICROMETRE * 10 ** (0.79 + 0.98 * lg(sheet.read(inputs.roughness, "µm") / _MICROMETRE)), _MODEL, "µm"
    )
    approach, knee = approach_of_surfaces(sheet, inputs, peak)

    sheet.section("layer")
    spread = sheet.step("spread_factor", 5.88 * sheet.read(inputs.poisson) - 1.94, _MODEL)
    fill = fill_of_layer(sheet, inputs, approach, knee, spread)
    sheet.model.valid_while(
        minimum(fill, 1 + spread * approach) > 0, inputs.poisson, "is too low for this model at this load"
    )
    surface = sheet.step("specific_surface", 2 / peak * ((1 + spread * approach) / (1 + approach)), _MODEL, "1/µm")
    permeability = sheet.step("permeability", (1 - fill) ** 3 / (5 * surface**2 * fill**4), _MODEL, "µm^2")

    sheet.section("leak")
    leaks = leak(sheet, inputs, permeability, peak * (1 - approach))
    mass = leaks["mass_leakage"]
    sentences = [
        sheet.text("answer" if mass.nominal > 0 else "answer.tight", mass=mass, volume=leaks["volume_leakage"])
    ]
    headline, outputs = list(leaks.values()), [mass]
    if inputs.allowed_leakage:
        allowed = sheet.read(inputs.allowed_leakage)
        judged = next(each for each in leaks.values() if each.dimension == allowed.dimension)
        sheet.require(judged, "<=", allowed)
        outputs = [judged] + [mass] * (judged is not mass)
    if scatters(sheet):
        sentence, results = simulate(sheet, case, Study(outputs), sheet.read(inputs.confidence))
        sentences, headline = [*sentences, sentence], headline + results
    sheet.answer(sentences, *headline)


PROCEDURE = Procedure(
    inputs=SeatLeakage,
    run=run,
    texts=Catalogue.beside(__file__),
    starter=shipped("cases") / "seat-leakage.yaml",
)
