"""The table of lives, read into records."""

from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import GivenTable, Shown, Text, Unit, in_force, refusal
from stdcalc.extension.tables import Grouping, Labels
from stdcalc.models.arrays import Flags
from stdcalc.models.life.records import Records
from stdcalc.procedures.common.life import columns
from stdcalc.procedures.common.life.lookalikes import refuse_lookalikes, refuse_operating_times
from stdcalc.procedures.common.life.selection import Selection, selection_by_outcome
from stdcalc.procedures.common.remarks import Suspects
from stdcalc.procedures.life_data.ages import ages_from_dates, ages_from_times, interval_starts, refuse_disorder
from stdcalc.procedures.life_data.groupings import groupings_of
from stdcalc.procedures.life_data.inputs import TEXTS, LifeData
from stdcalc.procedures.life_data.repeats import continuing_units, refuse_repeated_units
from stdcalc.procedures.life_data.states import read_modes, read_states
from stdcalc.procedures.life_data.suspects import suspects_in
from stdcalc.procedures.life_data.table import read_table


@dataclass(frozen=True)
class Register:
    """`records` are in SI units, and leave out the rows that saw no service; `modes` and the rest match them.

    A unit may have several records, one for each span of observation. `last_records` has only the last of each unit.
    """

    given: GivenTable
    records: Records
    last_records: Records
    unit: Unit
    suspensions: int
    late_entries: int
    how_failures_are_told: Text
    how_running_units_are_told: Text
    has_status: bool
    is_dated: bool
    has_last_good: bool
    modes: Labels | None
    groupings: list[Grouping]
    selection: Selection | None
    suspects: Suspects | None

    def shown(self, age: float) -> Shown:
        """An age in SI units, as the table would write it."""
        return Shown(self.unit.from_si(age), self.unit)


def read_register(inputs: LifeData) -> Register:
    table = read_table(inputs)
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
    # Where every row has a failure mode, the status may yet stand in an unread column.
    is_status_sure = has_status and not (states.key == "mode" and states.failed.all())
    refuse_lookalikes(table, ages.time, inputs.own_words, has_status=is_status_sure, can_read_ages=True)
    refuse_disorder(table, ages)
    if "unit" in table.headers and in_force("repeated-unit"):
        refuse_repeated_units(table, ages)
    table.finish()
    _refuse_unused_inputs(inputs, is_dated=is_dated, has_status=bool(states.key), has_modes=modes is not None)

    entries = np.fmax(ages.entry, 0.0)
    saw_service = (counts > 0) & (ages.time.si > entries)
    if not saw_service.any():
        raise table.given.refusal(TEXTS.error("no-service"))
    has_last_good = "last_good" in table.headers
    last_good = interval_starts(ages) if has_last_good else None
    records = Records.of(ages.time.si, ages.failed, counts, last_good=last_good, entry=entries)
    continuing = continuing_units(table, ages, counts * saw_service)
    last_records = replace(records, count=counts - continuing)
    groupings = groupings_of(table, records)
    return Register(
        given=table.given,
        records=records.rows(saw_service),
        last_records=last_records.rows(saw_service & (last_records.count > 0)),
        unit=ages.time.unit,
        suspensions=int(last_records.count.sum() - records.failures),
        late_entries=int(counts[saw_service & (entries > 0)].sum() - continuing.sum()),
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


def _refuse_unused_inputs(inputs: LifeData, *, is_dated: bool, has_status: bool, has_modes: bool) -> None:
    if inputs.as_of and not is_dated:
        raise inputs.as_of.refusal(TEXTS.error("as-of-without-dates"))
    if inputs.statuses and not has_status:
        raise refusal(inputs.statuses.place, TEXTS.error("statuses-without-column"))
    if inputs.is_by_mode and not has_modes:
        raise inputs.by_mode.refusal(TEXTS.error("modes-without-column"))


def _only(labels: Labels, rows: Flags) -> Labels:
    return Labels(labels.codes[rows], labels.names)
