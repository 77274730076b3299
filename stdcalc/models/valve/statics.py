"""The nominal magnet at a steady current, for many gaps at once. `p` is the row of parameters."""

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.layout import Magnet

_HALVINGS = 60


def circuit_flux(p: Floats, current: float, gaps: Floats) -> Floats:
    """The flux at which the circuit's drops add up to the ampere-turns; by bisection from 0 to saturation."""
    saturated = p[at.SATURATION] * p[at.NECK_AREA]
    air = gaps / p[at.POLE_AREA] + p[at.PROCESS_GAP] / p[at.PROCESS_AREA]
    iron = p[at.NECK_LENGTH] / (p[at.NECK_AREA] * p[at.PERMEABILITY])
    low = np.zeros(len(gaps))
    high = np.full(len(gaps), saturated)
    for _ in range(_HALVINGS):
        flux = (low + high) / 2
        is_short = flux * (air + iron / (1 - flux / saturated)) < at.MAGNETIC_CONSTANT * current * p[at.TURNS]
        low = np.where(is_short, flux, low)
        high = np.where(is_short, high, flux)
    return low


def static_force(magnet: Magnet, p: Floats, current: float, gaps: Floats) -> Floats:
    """The force along the travel."""
    if magnet.grid.layers:
        by_gap = [np.interp(current * p[at.TURNS], magnet.ampere_turns, row) for row in magnet.grid.other[0]]
        across_gap = np.interp(gaps, magnet.gaps, by_gap)
    else:
        across_gap = circuit_flux(p, current, gaps) ** 2 / (2 * at.MAGNETIC_CONSTANT * p[at.POLE_AREA])
    return np.asarray(across_gap * p[at.CONE_SINE])
