"""The equations of the blocks in use, for the report. The solver has them compiled; the tests hold the two together."""

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import PI, constant, maximum, minimum, sign, sin, sqrt
from stdcalc.models.valve import layout as at
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.texts import BODY, CHAMBER, ORIFICE, SOLENOID
from stdcalc.procedures.response_time.valve import MagnetTables, Valve


def write_equations(sheet: Sheet, inputs: ResponseTime, valve: Valve) -> None:
    travel = sheet.model.variable("travel", "m")
    force = sheet.model.variable("pull", "N")
    _solenoid(sheet, valve, travel, force)
    _body(sheet, travel, force)
    if inputs.chambers:
        _chamber(sheet, inputs, valve)
    if inputs.chambers and inputs.orifices:
        _orifice(sheet, valve)


def ampere_turns(sheet: Sheet, valve: Valve, flux: Value, gap: Value) -> Value:
    """What the magnetic circuit needs to carry this flux."""
    mu0 = sheet.results["magnetic_constant"]
    induction = flux / valve[at.NECK_AREA]
    air = flux / mu0 * (gap / valve[at.POLE_AREA] + valve[at.PROCESS_GAP] / valve[at.PROCESS_AREA])
    permeability = mu0 * valve[at.PERMEABILITY] * (1 - abs(induction) / valve[at.SATURATION])
    return air + valve[at.NECK_LENGTH] * induction / permeability


def pull(sheet: Sheet, valve: Valve, flux: Value) -> Value:
    return flux**2 * valve[at.CONE_SINE] / (2 * sheet.results["magnetic_constant"] * valve[at.POLE_AREA])


def _solenoid(sheet: Sheet, valve: Valve, travel: Value, force: Value) -> None:
    model = sheet.model
    linkage = model.variable("linkage", "Wb")
    current = model.variable("current", "A")
    drive = model.variable("drive", "V")
    model.equation("coil", linkage, drive - current * valve[at.RESISTANCE], SOLENOID, rate=True)
    _supply(sheet, valve, drive, current)
    gap = model.variable("gap", "m")
    model.equation("gap", gap, valve[at.MIN_GAP] + (valve.stroke - travel) * valve[at.CONE_SINE], SOLENOID)
    if valve.tables:
        _tabulated_magnet(sheet, valve, valve.tables, linkage, force)
        return
    sheet.step("magnetic_constant", 4 * PI * constant(1e-7, "henry/m"), EXTENSION, "henry/m")
    flux = model.variable("flux", "Wb")
    model.equation("flux", flux, linkage / valve[at.TURNS], EXTENSION)
    model.equation("circuit", current, ampere_turns(sheet, valve, flux, gap) / valve[at.TURNS], EXTENSION)
    model.equation("pull", force, pull(sheet, valve, flux), EXTENSION)


def _supply(sheet: Sheet, valve: Valve, drive: Value, current: Value) -> None:
    model = sheet.model
    losses = []
    if valve.slots[at.CLAMP_VOLTAGE] is not None:
        losses.append(valve[at.CLAMP_VOLTAGE])
    if valve.slots[at.DISCHARGE_RESISTANCE] is not None:
        losses.append(current * valve[at.DISCHARGE_RESISTANCE])
    if valve.wiring.alternating:
        angle = 2 * PI * valve[at.FREQUENCY] * model.variable("time", "s") + valve[at.PHASE]
        mains = abs(sqrt(2) * valve[at.VOLTAGE] * sin(angle))
        diodes = 2 * valve[at.DIODE_DROP]
        losses.append(diodes)
        model.equation("on", drive, maximum(mains - current * valve[at.SOURCE_RESISTANCE], 0) - diodes, EXTENSION)
    else:
        model.equation("on", drive, valve[at.VOLTAGE], SOLENOID)
    switched_off = -losses[0]
    for loss in losses[1:]:
        switched_off = switched_off - loss
    model.equation("off", drive, switched_off, EXTENSION)


def _tabulated_magnet(sheet: Sheet, valve: Valve, tables: MagnetTables, linkage: Value, force: Value) -> None:
    model = sheet.model
    along_travel = model.variable("table_force", "N") * valve[at.CONE_SINE]
    if tables.is_in_ampere_turns:
        model.equation("flux", model.variable("flux", "Wb"), linkage / valve[at.TURNS], SOLENOID)
        model.equation("table-in-ampere-turns", force, along_travel, SOLENOID)
    else:
        model.equation("table", force, along_travel, SOLENOID)


def _body(sheet: Sheet, travel: Value, pull_force: Value) -> None:
    model = sheet.model
    speed = model.variable("speed", "m/s")
    pressure_force = model.variable("pressure_force", "N")
    mass = model.variable("mass", "kg")
    preload = model.variable("preload", "N")
    stiffness = model.variable("stiffness", "N/m")
    damping = model.variable("damping", "N*s/m")
    friction = model.variable("sliding_friction", "N")
    net = pull_force + pressure_force - preload - stiffness * travel - damping * speed - friction * sign(speed)
    model.equation("travel", travel, speed, BODY, rate=True)
    model.equation("motion", speed, net / mass, BODY, rate=True)


def _chamber(sheet: Sheet, inputs: ResponseTime, valve: Valve) -> None:
    model = sheet.model
    mass = model.variable("gas_mass", "kg")
    energy = model.variable("energy", "J")
    inflow = model.variable("inflow", "kg/s")
    outflow = model.variable("outflow", "kg/s")
    enthalpy_inflow = model.variable("enthalpy_inflow", "W")
    pressure = model.variable("gas_pressure", "Pa")
    temperature = model.variable("gas_temperature", "K")
    room = model.variable("room", "m^3")
    room_rate = model.variable("room_rate", "m^3/s")

    power = enthalpy_inflow - (energy + pressure * room) / mass * outflow - pressure * room_rate
    if any(chamber.heat_transfer for chamber in (inputs.chambers or {}).values()):
        transfer = model.variable("heat_transfer", "W/K")
        power = power + transfer * (model.variable("wall_temperature", "K") - temperature)
    model.equation("mass", mass, inflow - outflow, CHAMBER, rate=True)
    model.equation("energy", energy, power, CHAMBER, rate=True)

    ideal_pressure = mass * valve[at.GAS_CONSTANT] * temperature / room
    if valve.real_gas:
        model.equation("real-gas", pressure, model.variable("compressibility", "") * ideal_pressure, CHAMBER)
    else:
        ideal_temperature = (valve[at.HEAT_RATIO] - 1) * energy / (mass * valve[at.GAS_CONSTANT])
        model.equation("temperature", temperature, ideal_temperature, CHAMBER)
        model.equation("ideal-gas", pressure, ideal_pressure, CHAMBER)


def _orifice(sheet: Sheet, valve: Valve) -> None:
    model = sheet.model
    flow = model.variable("flow", "kg/s")
    ratio = model.variable("ratio", "")
    area = model.variable("flow_area", "m^2")
    diameter = model.variable("diameter", "m")
    lift = model.variable("lift", "m")
    discharge = model.variable("discharge", "")
    upstream = model.variable("upstream", "Pa")
    downstream = model.variable("downstream", "Pa")
    temperature = model.variable("upstream_temperature", "K")
    k = valve[at.HEAT_RATIO]

    gas_factor = sqrt(2 * k / ((k - 1) * valve[at.GAS_CONSTANT] * temperature))
    shape = gas_factor * sqrt(ratio ** (2 / k) - ratio ** ((k + 1) / k))
    model.equation("flow", flow, discharge * area * upstream * shape, ORIFICE)
    model.equation("ratio", ratio, maximum(downstream / upstream, (2 / (k + 1)) ** (k / (k - 1))), ORIFICE)
    model.equation("seat", area, minimum(PI * diameter**2 / 4, PI * diameter * lift), EXTENSION)
