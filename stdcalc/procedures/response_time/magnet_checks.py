"""Whether the times rest on a magnet that cannot be, or on a table that leaves too much open."""

import numpy as np

from stdcalc.extension import EXTENSION, PERCENT, Sheet, Shown
from stdcalc.models.arrays import Floats
from stdcalc.models.valve import layout as at
from stdcalc.models.valve.magnet_table import energy_over_work, with_force_scaled
from stdcalc.procedures.response_time.solving import results_of_one
from stdcalc.procedures.response_time.valve import MagnetTables, Valve
from stdcalc.procedures.response_time.variations import CHANGE_WORTH_TELLING, Variations, with_times_off_by

# Tesla; no iron saturates later.
_HIGHEST_SATURATION = 2.4
_GREATEST_ENERGY_MISMATCH = 1.2


def check_magnet(sheet: Sheet, variations: Variations, valve: Valve, nominal: Floats) -> None:
    if valve.tables:
        _check_table_spacing(sheet, variations, valve, valve.tables, nominal)
        _check_table_energy(sheet, variations, valve)
    else:
        _check_saturation(variations, valve)


def _check_saturation(variations: Variations, valve: Valve) -> None:
    row = valve.row
    if row[at.SATURATION] > _HIGHEST_SATURATION:
        row[at.SATURATION] = _HIGHEST_SATURATION
        variations.check("no-such-iron", results_of_one(valve.wiring, row), saturation=valve[at.SATURATION])


def _check_table_spacing(
    sheet: Sheet, variations: Variations, valve: Valve, tables: MagnetTables, nominal: Floats
) -> None:
    """On the reference magnet, an error of over 2 % stays within the effect of straight lines for curves."""
    straight = results_of_one(valve.wiring._replace(magnet=tables.straight), valve.row)
    if straight[0, at.STATUS] != at.SWITCHED:
        variations.check("coarse-table", straight)
        return
    change = np.nan_to_num(np.abs(straight[0, at.RESULTS :] / nominal[at.RESULTS :] - 1))
    holds = variations.check("coarse-table", with_times_off_by(nominal, change))
    greatest = np.max(change[at.TIMES * valve.wiring.watched + np.array([at.OPENING_TIME, at.CLOSING_TIME])])
    if holds and greatest > CHANGE_WORTH_TELLING:
        sheet.notice("coarse-table", change=Shown(100 * greatest, PERCENT, digits=2))


def _check_table_energy(sheet: Sheet, variations: Variations, valve: Valve) -> None:
    """A table's force follows from its flux. A wrong unit, or half of a symmetric model, breaks that."""
    magnet = valve.wiring.magnet
    current = sheet.results["steady_current"]
    widest = sheet.results["open_gap"]
    found = energy_over_work(magnet, current.si * valve[at.TURNS].si, valve[at.MIN_GAP].si, widest.si)
    ratio = sheet.computed("energy_ratio", found, EXTENSION, "energy-ratio", [*valve.table_inputs, current, widest])
    if not 1 / _GREATEST_ENERGY_MISMATCH <= found <= _GREATEST_ENERGY_MISMATCH:
        wiring = valve.wiring._replace(magnet=with_force_scaled(magnet, found))
        variations.check("inconsistent-table", results_of_one(wiring, valve.row), ratio=ratio)
