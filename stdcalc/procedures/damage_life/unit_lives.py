"""Each measured unit's own residual life, given its path."""

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Text, Value
from stdcalc.models.damage.outlook import Outlook
from stdcalc.procedures.damage_life.fitted import FittedPaths


def write_unit_lives(sheet: Sheet, fitted: FittedPaths, gamma: Value) -> Text:
    """The shortest comes first. Gives a sentence on that one."""
    data = fitted.data
    paths = data.paths
    block = fitted.process.block
    outlook = Outlook(paths, fitted.fit)
    medians = outlook.residual_lives(0.0) * block.si
    lives = outlook.residual_lives(special.ndtri(gamma.si)) * block.si
    # Rounded, so that units with equal readings keep their order on every machine.
    order = np.argsort(lives.astype(np.float32), kind="stable")
    last = paths.last[order]

    sheet.section("units")
    table = [fitted.table]
    uses = [fitted.table, fitted.threshold, fitted.process.mean, fitted.process.sd]
    part = sheet.part("units")
    names = part.computed("unit", [data.names[index] for index in order], EXTENSION, "ranking", table)
    part = part.over(names)
    age = part.computed("age", paths.times[last] * block.si, EXTENSION, "from-table", table, block.unit)
    readings = data.unit.to_si(paths.readings[last])
    value = part.computed("value", readings, EXTENSION, "from-table", table, data.unit, named="last-value")
    median = part.computed("median_residual_life", medians[order], EXTENSION, "conditional", uses, block.unit)
    life = part.computed("gamma_residual_life", lives[order], EXTENSION, "same-conditional", [*uses, gamma], block.unit)
    part.exhibits.table("units", [names, age, value, median, life])
    if outlook.has_failed.any():
        sheet.notice("past-threshold", units=list(data.named(outlook.has_failed)))
    if not (median.exists and life.exists):
        part.notice("no-unit-life", explains=True)
    return sheet.text("answer.unit", unit=names, life=life)
