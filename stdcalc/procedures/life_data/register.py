"""The table of lives, read into records."""

from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import GivenTable, Text, Unit, in_force, quoted, refusal
from stdcalc.extension.tables import STATUS, TIME, Column, Grouping, Labels, Table
from stdcalc.models.arrays import Flags
from stdcalc.models.life.records import Records
from stdcalc.procedures.common.life import columns
from stdcalc.procedures.common.life.lookalikes import refuse_lookalikes, refuse_operating_times
from stdcalc.procedures.common.life.selection import Selection, selection_by_outcome
from stdcalc.procedures.common.life.statuses import EMPTY_MARKS, SAYS_FAILURE
from stdcalc.procedures.life_data.ages import Ages, ages_from_dates, ages_from_times, interval_starts, refuse_disorder
from stdcalc.procedures.life_data.groupings import groupings_of
from stdcalc.procedures.life_data.inputs import TEXTS, LifeData
from stdcalc.procedures.life_data.states import read_modes, read_states, running_with_a_mode
from stdcalc.procedures.life_data.suspects import Suspects, suspects_in

# A table must have one of these.
_AGE_KEYS = ("time", "installed")


@dataclass(frozen=True)
class Register:
    """`records` are in SI units, and leave out the rows that saw no service; `modes` and the rest match them."""

    given: GivenTable
    records: Records
    unit: Unit
    suspensions: int
    how_failures_are_told: Text
    how_running_units_are_told: Text
    has_status: bool
    is_dated: bool
    has_last_good: bool
    modes: Labels | None
    groupings: list[Grouping]
    selection: Selection | None
    suspects: Suspects | None


def read_register(inputs: LifeData) -> Register:
    table = _table(inputs)
    states = read_states(table, inputs.own_words)
    is_dated = "time" not in table.headers
    if is_dated:
        ages = ages_from_dates(table, states, inputs.as_of, inputs.life_unit)
    else:
        ages = ages_from_times(table, states, inputs.life_unit)
    counts = columns.read_counts(table)
    modes = read_modes(table, states, has_own_words=bool(inputs.own_words), needed=inputs.is_by_mode)
    table.finish()

    if is_dated:
        refuse_operating_times(table)
    has_status = bool(states.key) or not ages.failed.all()
    tells_status = has_status and not (states.key == "mode" and states.failed.all())
    refuse_lookalikes(table, ages.time, inputs.own_words, has_status=tells_status, can_read_ages=True)
    refuse_disorder(table, ages)
    if "unit" in table.headers and in_force("repeated-unit"):
        _refuse_repeated_units(table, ages)
    table.finish()
    _refuse_idle_inputs(inputs, is_dated=is_dated, has_status=bool(states.key), has_modes=modes is not None)

    entries = np.fmax(ages.entry, 0.0)
    saw_service = (counts > 0) & (ages.time.si > entries)
    if not saw_service.any():
        raise table.given.refusal(TEXTS.error("no-service"))
    has_last_good = "last_good" in table.headers
    last_good = interval_starts(ages) if has_last_good else None
    records = Records.of(ages.time.si, ages.failed, counts, last_good=last_good, entry=entries)
    groupings = groupings_of(table, records)
    return Register(
        given=table.given,
        records=records.rows(saw_service),
        unit=ages.time.unit,
        suspensions=int(records.count.sum() - records.failures),
        how_failures_are_told=states.how,
        how_running_units_are_told=states.how_running,
        has_status=has_status,
        is_dated=is_dated,
        has_last_good=has_last_good,
        modes=_only(modes, saw_service) if modes else None,
        groupings=[Grouping(each.heading, _only(each.labels, saw_service)) for each in groupings],
        selection=selection_by_outcome(inputs.records, table),
        suspects=suspects_in(table, ages.failed, saw_service, is_by_mode=inputs.is_by_mode),
    )


def _table(inputs: LifeData) -> Table:
    """A column that turns out to have no part in the calculation is left unread, so that the report says so."""
    source = inputs.records
    if not in_force("life-columns"):
        return source.read(TIME, STATUS, columns.RELEASED_COUNT, columns.UNIT_NAME)
    wanted = [
        replace(TIME, required=False),
        columns.status_column(inputs.own_words),
        columns.COUNT,
        columns.LAST_GOOD,
        columns.ENTRY,
        columns.INSTALLED,
        columns.FAILED,
        columns.REMOVED,
        columns.CENSORED,
        columns.MODE,
        columns.UNIT_NAME,
    ]
    table = source.read(*wanted, any_of=_AGE_KEYS)
    idle = _idle_columns(table, inputs)
    if not idle:
        return table
    wanted = [_unless_chosen(column) if column.key in idle else column for column in wanted]
    return source.read(*wanted, any_of=_AGE_KEYS)


def _unless_chosen(column: Column) -> Column:
    return replace(column, bears=lambda _: False)


def _idle_columns(table: Table, inputs: LifeData) -> set[str]:
    headers = table.headers
    idle = set()
    tellers = [key for key in ("status", "censored", "failed") if key in headers]
    if (
        "status" in headers
        and len(tellers) > 1
        and not inputs.own_words
        and columns.gives_reasons(table.cells("status"))
    ):
        # Another column tells the failures, so the reasons for removal need no meaning.
        return {"status"} | _idle_dates(table)
    if "mode" in headers and tellers and not inputs.is_by_mode:
        states = read_states(table, inputs.own_words)
        table.finish()
        shared = running_with_a_mode(table, states.failed)
        if table.cells("mode").is_headed(SAYS_FAILURE):
            table.fault("mode", shared, TEXTS.error("running-with-mode"))
            table.finish()
        elif shared.any():
            # A mode that running units share with failed ones is a mode of operation.
            idle.add("mode")
    return idle | _idle_dates(table)


def _idle_dates(table: Table) -> set[str]:
    """Recorded operating times say more than the calendar."""
    if "time" not in table.headers:
        return set()
    idle = {"installed", "removed"} & table.headers.keys()
    if "entry" in table.headers and table.cells("entry").holds_dates:
        idle.add("entry")
    return idle


def _refuse_repeated_units(table: Table, ages: Ages) -> None:
    """A unit has one life. Only spans of observation that follow one another may share a name."""
    units = table.labels("unit", missing=True)
    is_named = np.array([name not in EMPTY_MARKS for name in (*units.names, "")])[units.codes]
    order = np.lexsort((ages.time.si, units.codes))
    earlier = order[:-1]
    later = order[1:]
    is_same = (units.codes[earlier] == units.codes[later]) & is_named[later]
    is_sequel = ~ages.failed[earlier] & (ages.entry[later] >= ages.time.si[earlier])
    is_repeated = np.zeros(table.rows, bool)
    is_repeated[later[is_same & ~is_sequel]] = True
    twin = np.zeros(table.rows, int)
    twin[later] = earlier
    heading = quoted(table.headers["unit"].text)

    def message(row: int) -> Text:
        name = quoted(units.names[units.codes[row]])
        other_row = str(table.cells("unit").row_numbers[twin[row]])
        if ages.failed[row] and ages.failed[twin[row]]:
            return Text.of(TEXTS.error("unit-fails-twice", unit=name, row=other_row, heading=heading))
        return Text.of(TEXTS.error("unit-listed-twice", unit=name, row=other_row, heading=heading))

    table.fault("unit", is_repeated, message)


def _refuse_idle_inputs(inputs: LifeData, *, is_dated: bool, has_status: bool, has_modes: bool) -> None:
    if inputs.as_of and not is_dated:
        raise inputs.as_of.refusal(TEXTS.error("as-of-without-dates"))
    if inputs.statuses and not has_status:
        raise refusal(inputs.statuses.place, TEXTS.error("statuses-without-column"))
    if inputs.is_by_mode and not has_modes:
        raise inputs.by_mode.refusal(TEXTS.error("modes-without-column"))


def _only(labels: Labels, rows: Flags) -> Labels:
    return Labels(labels.codes[rows], labels.names)
