"""A finite-element table of flux and force, refined for linear interpolation."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from stdcalc.models.arrays import Floats
from stdcalc.models.valve.layout import Grid, Magnet

_FINE_POINTS = 256


@dataclass(frozen=True, eq=False)
class MagnetPoints:
    """The user's points: flux and force by gap and ampere-turns, which start at 0."""

    gaps: Floats
    ampere_turns: Floats
    flux: Floats
    force: Floats


def refined(nominal: MagnetPoints, further: Sequence[MagnetPoints], first_weight: int, *, straight: bool) -> Magnet:
    """Monotone cubics between the user's points, which cannot overshoot at the knee of saturation.

    `straight` takes lines for the cubics, to show what the rows leave open. Each further table, on the same points,
    becomes a layer that holds its difference from the nominal one.
    """
    from scipy.interpolate import PchipInterpolator, make_interp_spline

    through = partial(make_interp_spline, k=1) if straight else PchipInterpolator
    gaps = _subdivided(nominal.gaps)
    ampere_turns = _subdivided(nominal.ampere_turns)

    def layers(values: list[Floats]) -> Floats:
        by_gap = through(nominal.gaps, np.stack(values), axis=1)(gaps)
        return np.asarray(through(nominal.ampere_turns, by_gap, axis=2)(ampere_turns))

    tables = [nominal, *further]
    flux = layers([table.flux for table in tables])
    # The root of the force is nearly proportional to the flux, where the force itself is not.
    force = layers([np.sqrt(table.force) for table in tables]) ** 2
    flux[1:] -= flux[0]
    force[1:] -= force[0]
    return Magnet(gaps, ampere_turns, Grid.of(flux, force, first_weight))


def _subdivided(points: Floats) -> Floats:
    parts = max(_FINE_POINTS // (len(points) - 1), 1)
    positions = np.arange((len(points) - 1) * parts + 1) / parts
    return np.interp(positions, np.arange(len(points)), points)


def with_force_scaled(magnet: Magnet, factor: float) -> Magnet:
    return magnet._replace(grid=magnet.grid._replace(other=factor * magnet.grid.other))


def energy_over_work(magnet: Magnet, ampere_turns: float, least_gap: float, greatest_gap: float) -> float:
    """The rise of the coenergy ∫Φ d(iw) as the gap closes at steady ampere-turns, over the force's work ∫F dδ.

    It is 1 for any magnet without losses.
    """
    column = max(int(np.searchsorted(magnet.ampere_turns, ampere_turns)), 1)
    column = min(column, len(magnet.ampere_turns) - 1)
    coenergy = np.trapezoid(magnet.grid.rising[0, :, : column + 1], magnet.ampere_turns[: column + 1], axis=1)
    gaps = np.linspace(least_gap, greatest_gap, _FINE_POINTS)
    work = np.trapezoid(np.interp(gaps, magnet.gaps, magnet.grid.other[0, :, column]), gaps)
    rise = np.interp(least_gap, magnet.gaps, coenergy) - np.interp(greatest_gap, magnet.gaps, coenergy)
    return float(rise / work)
