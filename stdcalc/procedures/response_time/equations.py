"""The equations of the blocks in use, for the report. The solver has them compiled; the tests hold the two together."""

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import PI, constant, maximum, minimum, sign, sin, sqrt
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.assembly import BODY, CHAMBER, ORIFICE, SOLENOID, Valve
from stdcalc.procedures.response_time.inputs import ResponseTime

_MAGNETIC_CONSTANT = 4 * PI * constant(1e-7, "henry/m")


def magnetic_constant(sheet: Sheet) -> Value:
    return sheet.step("magnetic_constant", _MAGNETIC_CONSTANT, EXTENSION, "henry/m")


def ampere_turns(valve: Valve, flux: Value, gap: Value, mu0: Value) -> Value:
    induction = flux / valve[at.NECK_AREA]
    air = flux / mu0 * (gap / valve[at.POLE_AREA] + valve[at.PROCESS_GAP] / valve[at.PROCESS_AREA])
    return air + valve[at.NECK_LENGTH] * induction / (
        mu0 * valve[at.PERMEABILITY] * (1 - abs(induction) / valve[at.SATURATION])
    )


def pull(valve: Valve, flux: Value, mu0: Value) -> Value:
    return flux**2 * valve[at.CONE_SINE] / (2 * mu0 * valve[at.POLE_AREA])


def write_equations(sheet: Sheet, inputs: ResponseTime, valve: Valve, mu0: Value | None) -> None:
    sheet.section("equations")
    travel, pull_force = sheet.model.variable("travel", "m"), sheet.model.variable("pull", "N")
    _solenoid(sheet, valve, travel, pull_force, mu0)
    _body(sheet, travel, pull_force)
    if inputs.chambers:
        _chamber(sheet, inputs, valve)
    if inputs.chambers and inputs.orifices:
        _orifice(sheet, valve)


def _solenoid(sheet: Sheet, valve: Valve, travel: Value, force: Value, mu0: Value | None) -> None:
    linkage, current, drive = (
        sheet.model.variable("linkage", "Wb"),
        sheet.model.variable("current", "A"),
        sheet.model.variable("drive", "V"),
    )
    sheet.model.equation("coil", linkage, drive - current * valve[at.RESISTANCE], SOLENOID, rate=True)
    losses = [valve[at.CLAMP_VOLTAGE]] if valve.slots[at.CLAMP_VOLTAGE] is not None else []
    if valve.slots[at.DISCHARGE_RESISTANCE] is not None:
        losses.append(current * valve[at.DISCHARGE_RESISTANCE])
    on = valve[at.VOLTAGE]
    if valve.wiring.alternating:
        mains = abs(
            sqrt(2) * on * sin(2 * PI * valve[at.FREQUENCY] * sheet.model.variable("time", "s") + valve[at.PHASE])
        )
        losses.append(2 * valve[at.DIODE_DROP])
        on = maximum(mains - current * valve[at.SOURCE_RESISTANCE], 0) - losses[-1]
    off = -losses[0]
    for loss in losses[1:]:
        off = off - loss
    sheet.model.equation("on", drive, on, EXTENSION if valve.wiring.alternating else SOLENOID)
    sheet.model.equation("off", drive, off, EXTENSION)
    gap = sheet.model.variable("gap", "m")
    sheet.model.equation("gap", gap, valve[at.MIN_GAP] + (valve.stroke - travel) * valve[at.CONE_SINE], SOLENOID)
    if mu0 is None:
        sheet.model.equation("table", force, sheet.model.variable("table_force", "N") * valve[at.CONE_SINE], SOLENOID)
        return
    flux = sheet.model.variable("flux", "Wb")
    sheet.model.equation("flux", flux, linkage / valve[at.TURNS], EXTENSION)
    sheet.model.equation("circuit", current, ampere_turns(valve, flux, gap, mu0) / valve[at.TURNS], EXTENSION)
    sheet.model.equation("pull", force, pull(valve, flux, mu0), EXTENSION)


def _body(sheet: Sheet, travel: Value, force: Value) -> None:
    units = {
        "speed": "m/s",
        "pressure_force": "N",
        "mass": "kg",
        "preload": "N",
        "stiffness": "N/m",
        "damping": "N*s/m",
    }
    speed, pressure, mass, preload, stiffness, damping = (
        sheet.model.variable(name, unit) for name, unit in units.items()
    )
    net = (
        force
        + pressure
        - preload
        - stiffness * travel
        - damping * speed
        - sheet.model.variable("sliding_friction", "N") * sign(speed)
    )
    sheet.model.equation("travel", travel, speed, BODY, rate=True)
    sheet.model.equation("motion", speed, net / mass, BODY, rate=True)


def _chamber(sheet: Sheet, inputs: ResponseTime, valve: Valve) -> None:
    units = {"gas_mass": "kg", "energy": "J", "inflow": "kg/s", "outflow": "kg/s", "enthalpy_inflow": "W"}
    units |= {"gas_pressure": "Pa", "gas_temperature": "K", "room": "m^3", "room_rate": "m^3/s"}
    mass, energy, inflow, outflow, carried, pressure, temperature, room, growth = (
        sheet.model.variable(*item) for item in units.items()
    )
    balance = carried - (energy + pressure * room) / mass * outflow - pressure * growth
    if any(chamber.heat_transfer for chamber in (inputs.chambers or {}).values()):
        balance = balance + sheet.model.variable("heat_transfer", "W/K") * (
            sheet.model.variable("wall_temperature", "K") - temperature
        )
    sheet.model.equation("mass", mass, inflow - outflow, CHAMBER, rate=True)
    sheet.model.equation("energy", energy, balance, CHAMBER, rate=True)
    state = mass * valve[at.GAS_CONSTANT] * temperature / room
    if len(valve.wiring.gas_grid):
        sheet.model.equation("real-gas", pressure, sheet.model.variable("compressibility", "") * state, CHAMBER)
    else:
        sheet.model.equation(
            "temperature", temperature, (valve[at.HEAT_RATIO] - 1) * energy / (mass * valve[at.GAS_CONSTANT]), CHAMBER
        )
        sheet.model.equation("ideal-gas", pressure, state, CHAMBER)


def _orifice(sheet: Sheet, valve: Valve) -> None:
    units = {"flow": "kg/s", "ratio": "", "flow_area": "m^2", "diameter": "m", "lift": "m", "discharge": ""}
    units |= {"upstream": "Pa", "downstream": "Pa", "upstream_temperature": "K"}
    flow, ratio, area, diameter, lift, discharge, upstream, downstream, temperature = (
        sheet.model.variable(*item) for item in units.items()
    )
    k, gas_constant = valve[at.HEAT_RATIO], valve[at.GAS_CONSTANT]
    shape = sqrt(2 * k / ((k - 1) * gas_constant * temperature)) * sqrt(ratio ** (2 / k) - ratio ** ((k + 1) / k))
    sheet.model.equation("flow", flow, discharge * area * upstream * shape, ORIFICE)
    sheet.model.equation("ratio", ratio, maximum(downstream / upstream, (2 / (k + 1)) ** (k / (k - 1))), ORIFICE)
    sheet.model.equation("seat", area, minimum(PI * diameter**2 / 4, PI * diameter * lift), EXTENSION)
