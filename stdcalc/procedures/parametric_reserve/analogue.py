"""Endurance tests of similar valves: reading them, and fitting the drift."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import TIME, UNIT, Column, GivenTable, Measured, Sheet, Value, in_force
from stdcalc.models.arrays import Flags, Floats, Indices
from stdcalc.models.parametric.drift import Drift, fit_drift
from stdcalc.models.parametric.endurance import Endurance, endurance_of
from stdcalc.models.parametric.sections import Sections
from stdcalc.procedures.common.parameters.readings import (
    Readings,
    lie_outside,
    refuse_unmeasured_failures,
    sort_readings,
)
from stdcalc.procedures.parametric_reserve.inputs import TEXTS, Parameter, ParametricReserve

# A time that equals the service life reaches it, whatever a change of units has rounded.
_TIE = 1e-12
# Up to this share of the readings may be alone in their sections; a notice then suggests a tolerance.
_MOST_ALONE = 0.25


@dataclass(frozen=True)
class Analogue:
    """In SI units, but for `column`, which is as the table has it. `life` is the design's service life."""

    table: Value
    readings: Readings
    column: Measured
    values: Floats
    tests: Endurance
    drift: Drift
    life: float

    @property
    def summary(self) -> Sections:
        return self.tests.whole.summary

    @property
    def blocks(self) -> Floats:
        return self.tests.whole.blocks

    @property
    def is_within_life(self) -> Flags:
        """For each section, whether it begins no later than the service life ends."""
        return self.readings.schedule.earliest <= self._life_in_table * (1 + _TIE)

    def sections(self, least_count: int) -> Indices:
        """Those with so many readings: one gives a mean, and two a scatter."""
        return np.flatnonzero(self.summary.count >= least_count)

    def sections_in_life(self, least_count: int) -> Indices:
        """The same, up to the first at or after the end of the service life."""
        sections = self.sections(least_count)
        last = np.searchsorted(self.readings.schedule.latest[sections], self._life_in_table * (1 - _TIE))
        return sections[: last + 1]

    def ends_before_life(self, least_count: int) -> bool:
        sections = self.sections(least_count)
        return not sections.size or self._life_in_table > self.readings.schedule.latest[sections[-1]] * (1 + _TIE)

    @property
    def _life_in_table(self) -> float:
        return float(self.readings.time.unit.from_si(self.life))


def read_analogue(sheet: Sheet, name: str, parameter: Parameter, inputs: ParametricReserve) -> Analogue:
    assert parameter.analogue
    table = parameter.analogue.read(TIME, UNIT, Column("value", (name, parameter.label or name)))
    time = table.numbers("time", [inputs.service_life.unit], fill_down=True)
    column = table.numbers("value", [parameter.limit.unit], missing=True)
    values = column.si
    table.fault("value", values <= 0, TEXTS.error("value-not-positive"))
    readings = sort_readings(table, time, inputs.time_tolerance, fill_units_down=True)
    assert readings.units is not None
    refuse_unmeasured_failures(table, lie_outside(values, parameter.limits_si))

    # Ranked by name, so that the jackknife's groups do not depend on the order of the rows.
    units = np.argsort(np.argsort(readings.unit_names))[readings.units]
    exponent = parameter.exponent.si if parameter.stated("exponent") else None
    tests = endurance_of(readings.times / inputs.block.si, readings.section, units, values, exponent)
    summary = tests.whole.summary
    if inputs.time_tolerance is None:
        _refuse_scattered_times(table.given, parameter, readings, summary)
    _refuse_too_little(table.given, parameter, summary)

    kept = summary.count > 0
    drift = fit_drift(tests.whole.blocks[kept], summary.mean[kept], summary.count[kept], exponent)
    if drift.start <= 0 and not parameter.initial_mean:
        raise table.given.refusal(TEXTS.error("start-not-positive"))
    return Analogue(sheet.read(table.given), readings, column, values, tests, drift, inputs.service_life.si)


def scatter_is_stated(parameter: Parameter) -> bool:
    return len(parameter.stated("initial_cv", "cv_growth")) == 2


def _refuse_scattered_times(given: GivenTable, parameter: Parameter, readings: Readings, summary: Sections) -> None:
    """A reading that is alone in its section shows no scatter, so the growth of the scatter would be missed."""
    if scatter_is_stated(parameter) or not in_force("scattered-times"):
        return
    alone = int(np.sum(summary.count == 1))
    if alone > _MOST_ALONE * summary.count.sum() and (line := readings.line_to_add()):
        raise given.refusal(TEXTS.error("scattered-times", count=alone, line=line))


def _refuse_too_little(given: GivenTable, parameter: Parameter, summary: Sections) -> None:
    least_times = 2 if parameter.stated("exponent") else 3
    if np.count_nonzero(summary.count) < least_times:
        raise given.refusal(TEXTS.error("too-few-times"))
    cvs = summary.cv[summary.count > 1]
    if not (cvs.size and cvs[0] > 0) and not scatter_is_stated(parameter):
        raise given.refusal(TEXTS.error("no-scatter"))
