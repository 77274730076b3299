"""A finite-element table of flux linkage and force, refined for linear interpolation."""

from functools import partial
from typing import NamedTuple

import numpy as np

from stdcalc.models.arrays import Floats

_FINE_POINTS = 256


class MagnetTable(NamedTuple):
    """Flux linkage and force by gap and current. `straight` has lines for cubics, to show what the rows leave open."""

    currents: Floats
    gaps: Floats
    curved: Floats
    straight: Floats


NO_TABLE = MagnetTable(np.empty(0), np.empty(0), np.empty((0, 0, 0)), np.empty((0, 0, 0)))


def refined(currents: Floats, gaps: Floats, flux: Floats, force: Floats) -> MagnetTable:
    """Monotone cubics between the user's points, which cannot overshoot at the knee of saturation.

    The root of the force is interpolated: it is nearly proportional to the flux, where the force itself is not.
    """
    from scipy.interpolate import PchipInterpolator, make_interp_spline

    def subdivided(points: Floats) -> Floats:
        parts = max(_FINE_POINTS // (len(points) - 1), 1)
        return np.interp(np.arange((len(points) - 1) * parts + 1) / parts, np.arange(len(points)), points)

    fine_currents, fine_gaps, tables = subdivided(currents), subdivided(gaps), []
    for through in (PchipInterpolator, partial(make_interp_spline, k=1)):
        table = through(gaps, np.stack([flux, np.sqrt(force)]), axis=1)(fine_gaps)
        table = through(currents, table, axis=2)(fine_currents)
        table[1] **= 2
        tables.append(np.ascontiguousarray(table))
    return MagnetTable(fine_currents, fine_gaps, *tables)
