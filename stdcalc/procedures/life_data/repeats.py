"""Rows that name the same unit. A unit has one life, so they must be spans of observation that follow one another."""

import numpy as np

from stdcalc.extension import Text, in_force, quoted
from stdcalc.extension.tables import Labels, Table
from stdcalc.models.arrays import Floats, Indices
from stdcalc.procedures.common.life.statuses import rows_without_name
from stdcalc.procedures.life_data.ages import Ages
from stdcalc.procedures.life_data.inputs import TEXTS


def _pairs_of_rows(units: Labels, ages: Ages, rows: Indices) -> tuple[Indices, Indices]:
    """Each of the `rows` whose unit comes again among them, and that unit's next row by time."""
    named = rows[~rows_without_name(units)[rows]]
    order = named[np.lexsort((ages.time.si[named], units.codes[named]))]
    is_same = np.diff(units.codes[order]) == 0
    return order[:-1][is_same], order[1:][is_same]


def refuse_repeated_units(table: Table, ages: Ages) -> None:
    units = table.labels("unit", missing=True)
    earlier, later = _pairs_of_rows(units, ages, np.arange(table.rows))
    is_next_span = ~ages.failed[earlier] & (ages.entry[later] >= ages.time.si[earlier])
    is_repeated = np.zeros(table.rows, bool)
    is_repeated[later[~is_next_span]] = True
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


def continuing_units(table: Table, ages: Ages, counts: Floats) -> Floats:
    """For each row, how many of its units go on in a later span of observation."""
    continuing = np.zeros(table.rows)
    if "unit" not in table.headers or "entry" not in table.headers:
        return continuing
    earlier, later = _pairs_of_rows(table.labels("unit", missing=True), ages, np.flatnonzero(counts))
    if len(earlier) and in_force("continued-records"):
        continuing[earlier] = np.minimum(counts[earlier], counts[later])
    return continuing
