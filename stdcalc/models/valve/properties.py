"""The magnet's current and force, and the gas's state: by formula, or from tables. `p` is the row of parameters."""

import math

from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled, inlined, merged
from stdcalc.models.valve.lanes import Numbers, where, with_lane
from stdcalc.models.valve.structures import floats_at, in_lane
from stdcalc.models.valve.workspace import LANES, Parameters, Table, Trial, Work


@inlined
def between_rows(table: Table, address: int, p: Parameters, cell: int, share: float) -> float:
    """The value `share` of the way from a cell to the one in the next row, with the further layers added."""
    values = floats_at(address)
    total: float = values[cell] + share * (values[cell + table.columns] - values[cell])
    for layer in range(table.layers - 1):
        cell += table.rows * table.columns
        total += p[table.first_weight + layer] * (values[cell] + share * (values[cell + table.columns] - values[cell]))
    return total


@compiled
def _search(table: Table, p: Parameters, row: int, share: float, wanted: float) -> tuple[int, float, float]:
    """Where the rising quantity has the wanted value: the column, the share beyond it, and the other quantity there."""
    start = row * table.columns
    low = start
    high = start + table.columns - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if between_rows(table, table.rising, p, middle, share) <= wanted:
            low = middle
        else:
            high = middle
    before = between_rows(table, table.rising, p, low, share)
    beyond = (wanted - before) / (between_rows(table, table.rising, p, high, share) - before)
    other = between_rows(table, table.other, p, low, share)
    return low - start, beyond, other + beyond * (between_rows(table, table.other, p, high, share) - other)


@merged
def magnetise(work: Work, p: Parameters, linkage: Numbers, gap: Numbers) -> None:
    """Set the current, and the pull along the travel."""
    flux = linkage / p[at.TURNS]
    if not work.magnet.layers:
        magnetise_circuit(work, p, flux, gap)
        return
    for lane in range(LANES):
        if work.is_running[lane]:
            magnetise_from_table(in_lane(work, lane), in_lane(p, lane), flux[lane], gap[lane])


@merged
def magnetise_circuit(work: Work, p: Parameters, flux: Numbers, gap: Numbers) -> None:
    """Two air gaps and a saturating neck, for all lanes or for one. Past saturation NaN, so no step can jump there."""
    induction = flux / p[at.NECK_AREA]
    spare = 1 - abs(induction) / p[at.SATURATION]
    possible_flux = where(spare <= 0, math.nan, flux)
    air = possible_flux * (gap / p[at.POLE_AREA] + p[at.PROCESS_GAP] / p[at.PROCESS_AREA])
    iron = p[at.NECK_LENGTH] * induction / (p[at.PERMEABILITY] * spare)
    work.current = (air + iron) / (at.MAGNETIC_CONSTANT * p[at.TURNS])
    work.pull = possible_flux * possible_flux * p[at.CONE_SINE] / (2 * at.MAGNETIC_CONSTANT * p[at.POLE_AREA])


@compiled
def magnetise_from_table(trial: Trial, p: Parameters, flux: float, gap: float) -> None:
    gaps = floats_at(trial.gaps)
    row = 0
    high = trial.magnet.rows - 1
    while high - row > 1:
        middle = (row + high) >> 1
        if gaps[middle] <= gap:
            row = middle
        else:
            high = middle
    share = (gap - gaps[row]) / (gaps[row + 1] - gaps[row])
    column, beyond, force = _search(trial.magnet, p, row, share, flux)
    ampere_turns = floats_at(trial.ampere_turns)
    trial.current = (ampere_turns[column] + beyond * (ampere_turns[column + 1] - ampere_turns[column])) / p[at.TURNS]
    trial.pull = force * p[at.CONE_SINE]


@merged
def gas_state(work: Work, p: Parameters, density: Numbers, energy: Numbers) -> tuple[Numbers, Numbers]:
    """Pressure and temperature, from the density and the specific internal energy."""
    pressure = (p[at.HEAT_RATIO] - 1) * density * energy
    temperature = (p[at.HEAT_RATIO] - 1) * energy / p[at.GAS_CONSTANT]
    if work.gas.layers:
        for lane in range(LANES):
            if work.is_running[lane]:
                real = _real_gas_state(in_lane(work, lane), in_lane(p, lane), density[lane], energy[lane])
                pressure = with_lane(pressure, lane, real[0])
                temperature = with_lane(temperature, lane, real[1])
    return pressure, temperature


@compiled
def _real_gas_state(trial: Trial, p: Parameters, density: float, energy: float) -> tuple[float, float]:
    """NaN beyond the table."""
    position = density / trial.density_step
    if not 0 <= position < trial.gas.rows - 1:
        return math.nan, math.nan
    row = int(position)
    column, beyond, compressibility = _search(trial.gas, p, row, position - row, energy)
    if not -1 <= beyond <= 2:
        return math.nan, math.nan
    temperature = trial.first_temperature + (column + beyond) * trial.temperature_step
    return compressibility * density * p[at.GAS_CONSTANT] * temperature, temperature


@compiled
def flow_shape(k: float, ratio: float) -> float:
    """√(2k/(k − 1)·(σ^(2/k) − σ^((k+1)/k))) (Timofeev, fig. 6), for σ from the critical ratio to 1."""
    root = math.exp(math.log(ratio) / k)
    return math.sqrt(2 * k / (k - 1) * root * (root - ratio))
