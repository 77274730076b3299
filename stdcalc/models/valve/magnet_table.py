"""A finite-element table of flux linkage and force, refined for linear interpolation."""

import numpy as np

from stdcalc.models.arrays import Floats

_FINE_POINTS = 256


def refined(currents: Floats, gaps: Floats, flux: Floats, force: Floats) -> tuple[Floats, Floats, Floats]:
    """Monotone cubics between the user's points, which cannot overshoot at the knee of saturation.

    The root of the force is interpolated: it is nearly proportional to the flux, where the force itself is not.
    """
    from scipy.interpolate import PchipInterpolator

    def subdivided(points: Floats) -> Floats:
        parts = max(_FINE_POINTS // (len(points) - 1), 1)
        return np.interp(np.arange((len(points) - 1) * parts + 1) / parts, np.arange(len(points)), points)

    fine_currents, fine_gaps = subdivided(currents), subdivided(gaps)
    table = PchipInterpolator(gaps, np.stack([flux, np.sqrt(force)]), axis=1)(fine_gaps)
    table = PchipInterpolator(currents, table, axis=2)(fine_currents)
    table[1] **= 2
    return fine_currents, fine_gaps, np.ascontiguousarray(table)
