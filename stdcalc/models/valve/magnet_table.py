"""A finite-element table of flux linkage and force, refined for linear interpolation."""

from functools import partial

import numpy as np

from stdcalc.models.arrays import Floats

_FINE_POINTS = 256


def refined(currents: Floats, gaps: Floats, flux: Floats, force: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Monotone cubics between the user's points, which cannot overshoot at the knee of saturation.

    The root of the force is interpolated: it is nearly proportional to the flux, where the force itself is not.
    The last table has straight lines in place of the cubics, to show how much the points leave open.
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
    return fine_currents, fine_gaps, tables[0], tables[1]
