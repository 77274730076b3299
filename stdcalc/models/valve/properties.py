"""The magnet's current and force, and the gas's state: by formula, or from tables. `p` is the row of parameters."""

import math
from ctypes import c_double

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.compiling import compiled, inlined
from stdcalc.models.valve.structures import reader_of
from stdcalc.models.valve.workspace import Table, Work

floats_at = reader_of(c_double * 0)


@compiled
def between_rows(table: Table, address: int, p: Floats, cell: int, share: float) -> float:
    """The value `share` of the way from a cell to the one in the next row, with the further layers added."""
    values = floats_at(address)
    total = 0.0
    for layer in range(table.layers):
        weight = p[table.first_weight + layer - 1] if layer else 1.0
        total += weight * (values[cell] + share * (values[cell + table.columns] - values[cell]))
        cell += table.rows * table.columns
    return total


@compiled
def _search(table: Table, p: Floats, row: int, share: float, wanted: float) -> tuple[int, float, float]:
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


@inlined
def magnetise(work: Work, p: Floats, linkage: float, gap: float) -> None:
    """Set the current, and the pull along the travel: from the user's table, or from a circuit with a saturating neck.

    Past saturation both are NaN, so that no step can jump there.
    """
    flux = linkage / p[at.TURNS]
    if work.magnet.layers:
        _look_up_magnet(work, p, flux, gap)
        return
    induction = flux / p[at.NECK_AREA]
    spare = 1 - abs(induction) / p[at.SATURATION]
    if spare <= 0:
        flux = math.nan
    air = flux * (gap / p[at.POLE_AREA] + p[at.PROCESS_GAP] / p[at.PROCESS_AREA])
    iron = p[at.NECK_LENGTH] * induction / (p[at.PERMEABILITY] * spare)
    work.current = (air + iron) / (at.MAGNETIC_CONSTANT * p[at.TURNS])
    work.pull = flux * flux * p[at.CONE_SINE] / (2 * at.MAGNETIC_CONSTANT * p[at.POLE_AREA])


@compiled
def _look_up_magnet(work: Work, p: Floats, flux: float, gap: float) -> None:
    gaps = floats_at(work.gaps)
    row = 0
    high = work.magnet.rows - 1
    while high - row > 1:
        middle = (row + high) >> 1
        if gaps[middle] <= gap:
            row = middle
        else:
            high = middle
    share = (gap - gaps[row]) / (gaps[row + 1] - gaps[row])
    column, beyond, force = _search(work.magnet, p, row, share, flux)
    ampere_turns = floats_at(work.ampere_turns)
    work.current = (ampere_turns[column] + beyond * (ampere_turns[column + 1] - ampere_turns[column])) / p[at.TURNS]
    work.pull = force * p[at.CONE_SINE]


@inlined
def gas_state(work: Work, p: Floats, density: float, energy: float) -> tuple[float, float]:
    """Pressure and temperature from the specific internal energy; NaN beyond a real gas's table."""
    if not work.gas.layers:
        return (p[at.HEAT_RATIO] - 1) * density * energy, (p[at.HEAT_RATIO] - 1) * energy / p[at.GAS_CONSTANT]
    position = density / work.density_step
    if not 0 <= position < work.gas.rows - 1:
        return math.nan, math.nan
    row = int(position)
    column, beyond, compressibility = _search(work.gas, p, row, position - row, energy)
    if not -1 <= beyond <= 2:
        return math.nan, math.nan
    temperature = work.first_temperature + (column + beyond) * work.temperature_step
    return compressibility * density * p[at.GAS_CONSTANT] * temperature, temperature


@inlined
def flow_shape(k: float, ratio: float) -> float:
    """√(2k/(k − 1)·(σ^(2/k) − σ^((k+1)/k))) (Timofeev, fig. 6), for σ from the critical ratio to 1."""
    root = math.exp(math.log(ratio) / k)
    return math.sqrt(2 * k / (k - 1) * root * (root - ratio))
