"""A limit on a list. A trial meets it only if its worst row does."""

import numpy as np

from stdcalc.algebra.relations import is_lower_limit
from stdcalc.algebra.value import apply, constant
from stdcalc.scatter.setup import name_in_case, part_of
from stdcalc.sheet.repeating import Criterion
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION


def limits_on_worst_rows(sheet: Sheet) -> list[Criterion]:
    """For each limit on a list where either side scatters, the same limit on a step that holds the worst row."""
    criteria = []
    for criterion in sheet.checks.criteria:
        output = criterion.output
        limit = criterion.limit
        if not np.ndim(output.si) or not (output.scatters or limit.scatters):
            continue
        part = part_of(sheet, output)
        if np.ndim(limit.si):
            margins = output - limit if is_lower_limit(criterion.relation) else limit - output
            name = f"least_margin_to_{name_in_case(sheet, limit)}"
            unit = output.unit.difference
            worst = part.step(name, apply("least", margins), EXTENSION, unit, named="least_margin")
            criteria.append(Criterion(worst, ">=" if "=" in criterion.relation else ">", constant(0, unit)))
            continue
        extreme = "least" if is_lower_limit(criterion.relation) else "greatest"
        name = f"{name_in_case(sheet, output)}.{extreme}_row"
        if name not in sheet.results:
            part.step(f"{extreme}_row", apply(extreme, output), EXTENSION, output.unit)
        criteria.append(Criterion(sheet.results[name], criterion.relation, limit))
    return criteria
