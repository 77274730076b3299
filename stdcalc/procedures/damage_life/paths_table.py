"""Reading the table of measured wear paths."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import (
    MISSING,
    TIME,
    UNIT,
    Column,
    GivenTable,
    Grouping,
    Number,
    Table,
    Unit,
    in_force,
    limits,
    quoted,
)
from stdcalc.models.arrays import Flags, Floats, Indices
from stdcalc.models.damage.covariance import LINEAR_TIME
from stdcalc.models.damage.paths import Path, Paths
from stdcalc.procedures.common.serials import lots_in
from stdcalc.procedures.damage_life.events import UNIT_STATUS, refuse_unseen_events
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife

_LEAST_INCREMENTS = 3


@dataclass(frozen=True)
class UnitGroups:
    """An unread column, and the group in which it puts each unit."""

    heading: str
    names: list[str]
    of_units: Indices


@dataclass(frozen=True)
class Measurements:
    """Readings are in `unit`, the column's own, and times are in blocks.

    `still_running_in` names the units that are left out because they have no reading after running-in.
    """

    given: GivenTable
    names: list[str]
    paths: Paths
    unit: Unit
    missing: int
    still_running_in: list[str]
    groupings: list[UnitGroups]

    @property
    def uses_initial_value(self) -> bool:
        return not self.paths.measured_starts.all()

    def named(self, is_named: Flags) -> list[str]:
        return [self.names[index] for index in np.flatnonzero(is_named)]


@dataclass(frozen=True)
class _UnitRows:
    """The rows of one unit that hold a reading, in the order of time."""

    name: str
    rows: Indices


def read_paths(inputs: DamageLife) -> Measurements:
    assert inputs.paths and inputs.threshold
    status = [UNIT_STATUS] if in_force("column-changes-meaning") else []
    table = inputs.paths.read(UNIT, TIME, Column("value"), *status)
    units = table.labels("unit", fill_down=True)
    time = table.numbers("time", [inputs.block.unit], fill_down=True)
    measured = table.numbers("value", [inputs.threshold.unit], missing=True)
    table.fault("time", time.si < 0, TEXTS.error("negative-time"))
    moments = np.unique(time.si, return_inverse=True)[1]
    table.refuse_repeats("time", moments * len(units.names) + units.codes, TEXTS.error("same-unit-and-time"))
    if inputs.has_value_power:
        table.fault("value", measured.magnitudes <= 0, TEXTS.error("reading-not-positive"))
        if measured.unit.offset:
            table.fault("value", None, TEXTS.error("power-needs-positive", found=quoted(measured.unit)))
    table.finish()

    blocks = time.si / inputs.block.si
    is_known = ~np.isnan(measured.magnitudes)
    all_units = _rows_by_unit(units.codes, units.names, blocks, is_known)
    origin = _end_of_running_in(inputs, blocks[is_known])
    kept = [unit for unit in all_units if blocks[unit.rows[-1]] >= origin]
    series = [
        _path(inputs, table, unit, Path(blocks[unit.rows], measured.magnitudes[unit.rows]), origin, measured.unit)
        for unit in kept
    ]
    if sum(len(path.times) - 1 for path in series) < _LEAST_INCREMENTS:
        raise table.given.refusal(TEXTS.error("too-few-increments"))

    measured_starts = [bool(origin or blocks[unit.rows[0]] == 0) for unit in kept]
    paths = Paths(series, measured.unit.from_si(inputs.threshold.si), origin, measured_starts)
    if origin:
        is_past = paths.direction * (measured.magnitudes - paths.threshold) >= 0
        table.fault("value", is_past & (blocks < origin), TEXTS.error("past-in-running-in"))
        table.finish()
    crossed = [units.codes[kept[index].rows[0]] for index in np.flatnonzero(np.isfinite(paths.crossing_times))]
    refuse_unseen_events(table, is_of_sound_unit=~np.isin(units.codes, crossed))
    groupings = table.unread_groupings()
    if lots := lots_in(units):
        groupings.append(Grouping(table.headers["unit"].text, lots))
    data = Measurements(
        given=table.given,
        names=[unit.name for unit in kept],
        paths=paths,
        unit=measured.unit,
        missing=int(np.sum(~is_known)),
        still_running_in=[unit.name for unit in all_units if blocks[unit.rows[-1]] < origin],
        groupings=[_unit_groups(grouping, kept) for grouping in groupings],
    )
    _refuse_what_gives_no_life(data, inputs.threshold)
    _refuse_too_much_work(data, inputs)
    return data


def _rows_by_unit(codes: Indices, names: list[str], blocks: Floats, is_known: Flags) -> list[_UnitRows]:
    """In the natural order of the names: 9 before 10."""
    order = np.flatnonzero(is_known)[np.lexsort((blocks[is_known], codes[is_known]))]
    groups = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)
    units = [_UnitRows(names[codes[rows[0]]], rows) for rows in groups if len(rows)]
    return sorted(units, key=lambda unit: (len(unit.name), unit.name))


def _end_of_running_in(inputs: DamageLife, blocks: Floats) -> float:
    """In blocks: the first inspection that is not before the stated time."""
    if inputs.running_in is None:
        return 0.0
    later = blocks[blocks >= inputs.running_in.si / inputs.block.si * (1 - 1e-12)]
    if not len(later):
        raise inputs.running_in.refusal(TEXTS.error("all-running-in"))
    return float(later.min())


def _path(inputs: DamageLife, table: Table, unit: _UnitRows, read: Path, origin: float, column_unit: Unit) -> Path:
    """From the end of running-in, or else from time 0."""
    if origin or read.times[0] == 0:
        is_kept = read.times >= origin
        return Path(read.times[is_kept], read.readings[is_kept])
    if inputs.initial_value is None:
        raise table.given.refusal(TEXTS.error("no-start", unit=quoted(unit.name)))
    start = inputs.initial_value.unit.convert(inputs.initial_value.magnitude, column_unit)
    return Path(np.r_[0, read.times], np.r_[start, read.readings])


def _unit_groups(grouping: Grouping, units: list[_UnitRows]) -> UnitGroups:
    """A unit belongs to the group that most of its rows name. Often only its first row is filled in."""
    labels = grouping.labels
    votes = np.array([1e-9 if name == MISSING else 1.0 for name in labels.names])
    of_units = [np.argmax(np.bincount(labels.codes[unit.rows], minlength=len(votes)) * votes) for unit in units]
    return UnitGroups(grouping.heading, labels.names, np.array(of_units))


def _refuse_what_gives_no_life(data: Measurements, threshold: Number) -> None:
    paths = data.paths
    if abs(paths.threshold - paths.start) <= 1e-12 * np.abs(paths.readings[paths.first]).max():
        raise threshold.refusal(TEXTS.error("threshold-is-start"))
    if paths.mean_rate <= 0:
        raise data.given.refusal(TEXTS.error("moves-away", threshold=threshold.typed))
    if paths.is_past[paths.first].any() and in_force("threshold-passed-at-start"):
        units = [quoted(name) for name in data.named(paths.is_past[paths.first])]
        raise threshold.refusal(TEXTS.error("past-at-start", units=list(units)))
    increments = paths.differences(paths.damage(paths.readings))
    if np.abs(increments - paths.mean_rate * paths.differences(paths.times)).max() <= 1e-9 * np.abs(increments).max():
        raise data.given.refusal(TEXTS.error("no-scatter"))


def _refuse_too_much_work(data: Measurements, inputs: DamageLife) -> None:
    correlation = inputs.named_correlation
    if correlation is None or correlation.model.word in LINEAR_TIME:
        return
    if data.paths.matrix_work > limits.PATH_WORK or data.paths.schedule_work > limits.PATH_SCHEDULE_WORK:
        raise correlation.model.refusal(TEXTS.error("too-many-inspections", models=list(LINEAR_TIME)))
