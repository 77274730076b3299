"""When and on which unit each row of a table was measured."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import Argument, Grouping, Measured, Number, Sheet, Shown, Table
from stdcalc.extension.tables import ColumnCells, Lookalike
from stdcalc.models.arrays import Flags, Floats, Indices
from stdcalc.models.parametric.section_times import Schedule, schedule_of, suggested_tolerance
from stdcalc.procedures.common.parameters.inputs import PARAMETER_TEXTS, SIGNS
from stdcalc.procedures.common.remarks import REJECTION, rows_telling_of
from stdcalc.procedures.common.serials import lots_in

# A list is cut after eight items; the ninth only makes it show that there are more.
_MOST_NAMED_TIMES = 9
# A reading that equals its limit is within it, whatever a change of units has rounded.
_TIE = 1e-12
# Ratios of a limit to the readings. The second lies below the 9.81 of kgf for N, and the 10 of MPa for bar.
_NEAR = 2
_FAR = 5


@dataclass(frozen=True)
class Readings:
    """The schedule is in the unit of `time`. `units` indexes `unit_names`, if the table names the units."""

    time: Measured
    schedule: Schedule
    units: Indices | None
    unit_names: list[str]
    groupings: list[Grouping]

    @property
    def section(self) -> Indices:
        return self.schedule.section

    @property
    def times(self) -> Floats:
        """Of the sections, in SI units."""
        return self.time.unit.to_si(self.schedule.times)

    def shown(self, section: int) -> Shown:
        is_one_time = self.schedule.earliest[section] == self.schedule.latest[section]
        return Shown(self.schedule.times[section], self.time.unit, 10 if is_one_time else 5)

    def listed(self, sections: list[int]) -> list[Argument]:
        return [self.shown(section) for section in sections[:_MOST_NAMED_TIMES]]

    def line_to_add(self) -> str | None:
        """The line of the case that would join scattered times into inspections, if there is one."""
        tolerance = suggested_tolerance(self.time.magnitudes, self.units)
        return None if tolerance is None else f"time_tolerance: {tolerance:.10g} {self.time.unit}"


def sort_readings(table: Table, time: Measured, tolerance: Number | None, *, fill_units_down: bool = False) -> Readings:
    """Sort the rows into sections and finish the table, so take its other columns first."""
    table.fault("time", time.magnitudes < 0, PARAMETER_TEXTS.error("negative-time"))
    units = table.labels("unit", fill_down=fill_units_down) if "unit" in table.headers else None
    table.finish()
    schedule = _schedule_within(time, tolerance) if tolerance else schedule_of(time.magnitudes)
    if units is None:
        return Readings(time, schedule, None, [], table.unread_groupings())
    repeated = PARAMETER_TEXTS.error("same-unit-and-time")
    if tolerance:
        repeated = PARAMETER_TEXTS.error("same-unit-and-section")
    table.refuse_repeats("unit", schedule.section * len(units.names) + units.codes, repeated)
    table.finish()
    groupings = table.unread_groupings()
    if lots := lots_in(units):
        groupings.append(Grouping(table.headers["unit"].text, lots))
    return Readings(time, schedule, units.codes, units.names, groupings)


def refuse_unmeasured_failures(table: Table, is_outside: Flags) -> None:
    """A unit that broke or was rejected would count as sound, unless its row has a reading outside the limits."""

    def tells_of_one(column: ColumnCells) -> bool:
        return bool(rows_telling_of(REJECTION, column, ~is_outside).any())

    table.refuse_lookalikes(Lookalike(what=PARAMETER_TEXTS.error("may-be.unmeasured-failures"), cells=tells_of_one))


def _schedule_within(time: Measured, tolerance: Number) -> Schedule:
    if tolerance.unit.dimension != time.unit.dimension:
        raise tolerance.refusal(PARAMETER_TEXTS.error("tolerance-kind", found=tolerance.typed, unit=str(time.unit)))
    width = time.unit.from_si(tolerance.si)
    schedule = schedule_of(time.magnitudes, width)
    too_wide = schedule.too_wide(width)
    if too_wide.size:
        first = Shown(schedule.earliest[too_wide[0]], time.unit, 10)
        last = Shown(schedule.latest[too_wide[0]], time.unit, 10)
        raise tolerance.refusal(PARAMETER_TEXTS.error("times-run-together", first=first, last=last))
    return schedule


def note_gaps(part: Sheet, readings: Readings, values: Floats) -> None:
    """Tell of empty cells, and of units that were followed for a while and then no longer."""
    measured = ~np.isnan(values)
    if not measured.all():
        part.notice("missing-measurements", count=int(np.sum(~measured)), total=len(values))
    if readings.units is None or not measured.any():
        return
    units = readings.units[measured]
    section = readings.section[measured]
    readings_per_unit = np.bincount(units)
    total = np.count_nonzero(readings_per_unit)
    gone = total - np.count_nonzero(section == section.max())
    if gone and readings_per_unit.max() > 1:
        part.notice("fewer-units", beside_verdict=True, count=int(gone), total=int(total))


def note_limits_in_other_units(part: Sheet, limits: dict[str, Number], column: Measured) -> None:
    """A limit of 14 m on readings of 11 mm is met with ease, and is likelier a slip than a limit."""
    if all(limit.unit == column.unit for limit in limits.values()) or np.isnan(column.magnitudes).all():
        return
    typical = float(np.nanmedian(column.magnitudes))
    for limit in limits.values():
        as_typed = limit.unit.from_si(limit.si)
        converted = column.unit.from_si(limit.si)
        if _is_within(_NEAR, as_typed, typical) and not _is_within(_FAR, converted, typical):
            reading = Shown(typical, column.unit, 3)
            part.notice("limit-in-other-unit", beside_verdict=True, limit=limit.typed, reading=reading)


def _is_within(factor: float, first: float, second: float) -> bool:
    return abs(first) <= factor * abs(second) and abs(second) <= factor * abs(first)


def lie_outside(values: Floats, limits: dict[str, float]) -> Flags:
    is_outside = np.zeros(len(values), bool)
    for side, limit in limits.items():
        is_outside |= SIGNS[side] * (values - limit) > _TIE * abs(limit)
    return is_outside


def count_outside(readings: Readings, values: Floats, limits: dict[str, float]) -> Indices:
    """How many readings of each section lie outside the limits, which are in the unit of the values."""
    return np.bincount(readings.section[lie_outside(values, limits)], minlength=len(readings.times))


def note_outside(part: Sheet, readings: Readings, outside: Indices, total: int) -> None:
    if outside.any():
        times = readings.listed(np.flatnonzero(outside).tolist())
        part.notice("measured-outside", count=int(outside.sum()), total=total, times=times)
