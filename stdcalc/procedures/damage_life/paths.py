"""Reading measured wear paths into damage that rises towards the limit."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import TIME, UNIT, Column, GivenTable, Unit, UnplacedError, quoted
from stdcalc.models.arrays import Floats
from stdcalc.models.damage_fit import Path, Paths
from stdcalc.procedures.damage_life.inputs import DamageLife


@dataclass(frozen=True)
class Measurements:
    """Damage is in `unit`, the column's own; times are in blocks. `direction` is −1 for a falling value."""

    given: GivenTable
    names: list[str]
    paths: Paths
    starts: Floats
    unit: Unit
    direction: int
    missing: int
    uses_initial_value: bool

    def values(self, index: int) -> Floats:
        """One unit's measured values, in SI units."""
        return self.unit.to_si(np.asarray(self.starts[index] + self.direction * self.paths.paths[index].damage))


def read_paths(inputs: DamageLife) -> Measurements:
    assert inputs.paths and inputs.threshold
    table = inputs.paths.read(UNIT, TIME, Column("value"))
    units = table.labels("unit", fill_down=True)
    time = table.numbers("time", [inputs.block.unit], fill_down=True)
    measured = table.numbers("value", [inputs.threshold.unit], missing=True)
    table.fault("time", time.si < 0, "an operating time cannot be negative")
    moments = np.unique(time.si, return_inverse=True)[1]
    table.refuse_repeats("time", moments * len(units.names) + units.codes, "this is the unit and time")
    table.finish()

    unit, known = measured.unit, ~np.isnan(measured.magnitudes)
    order = np.flatnonzero(known)[np.lexsort((time.si[known], units.codes[known]))]
    groups = [rows for rows in np.split(order, np.flatnonzero(np.diff(units.codes[order])) + 1) if len(rows)]
    groups.sort(key=lambda rows: (len(units.names[units.codes[rows[0]]]), units.names[units.codes[rows[0]]]))
    names, series, borrowed = [units.names[units.codes[rows[0]]] for rows in groups], [], False
    for name, rows in zip(names, groups, strict=True):
        times, values = time.si[rows] / inputs.block.si, measured.magnitudes[rows]
        if times[0] > 0:
            if inputs.initial_value is None:
                raise table.given.refusal(
                    f"unit {quoted(name)} has no value at time 0; add that row, or 'initial_value'"
                )
            start = inputs.initial_value.unit.convert(inputs.initial_value.magnitude, unit)
            times, values, borrowed = np.r_[0, times], np.r_[start, values], True
        series.append((times, values))
    if sum(len(times) - 1 for times, _ in series) < 3:
        raise table.given.refusal("a fit needs at least three increments, each between two inspections of one unit")

    starts = np.array([values[0] for _, values in series])
    distance = unit.from_si(inputs.threshold.si) - starts.mean()
    if abs(distance) <= 1e-12 * np.abs(starts).max():
        raise inputs.threshold.refusal("the threshold equals the starting value, so the life is 0; check it")
    direction = 1 if distance > 0 else -1
    try:
        paths = Paths([Path(times, direction * (values - values[0])) for times, values in series])
    except UnplacedError as error:
        raise table.given.refusal(str(error)) from None
    if paths.rate <= 0:
        raise table.given.refusal(
            "on average the paths are flat or move away from the threshold, "
            f"{inputs.threshold.typed}, so they give no life; "
            "check the threshold, or measure for longer"
        )
    if np.abs(paths.increments - paths.rate * paths.steps).max() <= 1e-9 * np.abs(paths.increments).max():
        raise table.given.refusal(
            "all paths follow one straight line, so they show no scatter; state the damage per block"
        )
    return Measurements(table.given, names, paths, starts, unit, direction, int(np.sum(~known)), borrowed)
