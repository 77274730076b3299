"""The ages of each row of a table, from its times or from its dates."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import LIFE_UNITS, Measured, Unit, parse_unit, quoted
from stdcalc.extension.tables import GivenDate, Table
from stdcalc.models.arrays import Flags, Floats
from stdcalc.procedures.life_data.inputs import TEXTS
from stdcalc.procedures.life_data.states import States

# The same age written in two units may differ by this share.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Ages:
    """`last_good` and `entry` are in SI units, and NaN where the table gives none. `key` is the column of `time`."""

    time: Measured
    last_good: Floats
    entry: Floats
    failed: Flags
    key: str


def ages_from_times(table: Table, states: States, like: Unit | None) -> Ages:
    has_intervals = "last_good" in table.headers
    time = table.numbers("time", [like] if like else LIFE_UNITS, missing=has_intervals)
    last_good = _optional_ages(table, "last_good", time.unit, None)
    entry = _optional_ages(table, "entry", time.unit, None)
    failed = states.failed
    if has_intervals:
        # An interval without an end is a unit that worked when it was last seen.
        is_open = np.isnan(time.magnitudes)
        is_said_to_fail = failed & bool(states.key)
        table.fault("time", is_open & (np.isnan(last_good) | is_said_to_fail), TEXTS.error("time-needed"))
        time = Measured(np.where(is_open, time.unit.from_si(last_good), time.magnitudes), time.unit)
        failed = failed & ~is_open
    times = time.magnitudes
    table.fault("time", (times < 0) | (failed & (times == 0)), TEXTS.error("time-not-positive"))
    return Ages(time, last_good, entry, failed, "time")


def ages_from_dates(table: Table, states: States, as_of: GivenDate | None, like: Unit | None) -> Ages:
    """In calendar days. A unit's record ends at its failure, else at its removal, else on `as_of`."""
    day = parse_unit("day")
    if like is not None and like.dimension != day.dimension:
        table.fault("installed", None, TEXTS.error("dates-give-days"))
    if not states.key:
        _refuse_dates_without_states(table)
    table.finish()

    installed = table.dates("installed")
    table.fault("installed", np.isnan(installed), TEXTS.error("date-needed"))
    ended = np.full(table.rows, np.nan)
    for key in ("removed", "failed"):
        if key in table.headers and table.cells(key).holds_dates:
            dates = table.dates(key)
            table.fault(key, dates < installed, TEXTS.error("before-installation"))
            if as_of:
                table.fault(key, dates >= as_of.day + 1, TEXTS.error("after-as-of"))
            ended = np.where(np.isnan(dates), ended, dates)

    is_open = np.isnan(ended)
    table.fault(states.key, is_open & states.failed, TEXTS.error("failure-without-date"))
    if as_of:
        table.fault("installed", installed >= as_of.day + 1, TEXTS.error("after-as-of"))
        ended = np.where(is_open, np.maximum(as_of.day, installed), ended)
    elif np.any(is_open & ~states.failed):
        table.fault("installed", None, TEXTS.error("as-of-needed"))
    table.fault("installed", states.failed & (ended == installed), TEXTS.error("failed-on-installation"))
    return Ages(
        time=Measured(ended - installed, day),
        last_good=_optional_ages(table, "last_good", day, installed),
        entry=_optional_ages(table, "entry", day, installed),
        failed=states.failed,
        key="installed",
    )


def _refuse_dates_without_states(table: Table) -> None:
    if "removed" in table.headers:
        heading = quoted(table.headers["removed"].text)
        table.fault("removed", None, TEXTS.error("removal-may-be-planned", heading=heading))
    else:
        table.fault("installed", None, TEXTS.error("end-date-needed"))


def _optional_ages(table: Table, key: str, unit: Unit, installed: Floats | None) -> Floats:
    if key not in table.headers:
        return np.full(table.rows, np.nan)
    if installed is not None and table.cells(key).holds_dates:
        return unit.to_si(np.maximum(table.dates(key) - installed, 0))
    ages = table.numbers(key, [unit], missing=True).si
    table.fault(key, ages < 0, TEXTS.error("negative-age"))
    return ages


def refuse_disorder(table: Table, ages: Ages) -> None:
    """Observation begins first; then the unit is last seen working; then it is found failed."""
    times = ages.time.si
    if "entry" in table.headers:
        table.fault("entry", ages.entry > times * (1 + _ROUNDING), TEXTS.error("entry-after-time"))
        is_at_entry = np.isclose(ages.entry, times, rtol=_ROUNDING, atol=0)
        table.fault("entry", ages.failed & is_at_entry, TEXTS.error("failed-at-entry"))
    if "last_good" in table.headers:
        table.fault("last_good", ages.last_good > times * (1 + _ROUNDING), TEXTS.error("last-good-after-time"))
        _refuse_doubtful_first_look(table, ages)


def _refuse_doubtful_first_look(table: Table, ages: Ages) -> None:
    """An empty `last_good` is an exact time. If only the earliest failures lack one, it may stand for 0."""
    is_empty = ages.failed & np.isnan(ages.last_good)
    is_filled = ages.failed & ~is_empty
    if is_empty.any() and is_filled.any() and not np.any(ages.last_good[is_filled] == 0):
        times = ages.time.si
        if times[is_empty].max() <= ages.last_good[is_filled].min():
            table.fault("last_good", is_empty, TEXTS.error("doubtful-first-look"))


def interval_starts(ages: Ages) -> Floats:
    """A unit worked when it entered, and an interval too short to be told from rounding is an exact time."""
    times = ages.time.si
    starts = np.fmax(ages.last_good, ages.entry)
    is_exact = np.isnan(ages.last_good) | (starts > times * (1 - 1e-9))
    return np.where(is_exact, times, starts)
