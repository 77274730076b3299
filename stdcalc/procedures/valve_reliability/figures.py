"""The table of criteria with which the report opens."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stdcalc.extension import Sheet
from stdcalc.procedures.valve_reliability.criteria import WorkedCriterion


def tabulate_criteria(sheet: Sheet, criteria: Sequence[WorkedCriterion]) -> None:
    column = sheet.exhibits.column
    # A share of 1 is no probability that trials can show.
    probabilities = [each.probability.si if each.failures > 0 else np.nan for each in criteria]
    columns = [
        column("criterion", [each.name for each in criteria], shown=tuple(each.label for each in criteria)),
        column("trials", np.array([int(each.trials.si) for each in criteria])),
        column("failures", np.array([int(each.failures.si) for each in criteria])),
    ]
    results = [
        column("probability", np.array(probabilities), probability=True),
        column("probability_lower", np.array([each.lower.si for each in criteria]), probability=True),
        column("reserve_factor", np.array([each.reserve_si for each in criteria])),
    ]
    columns += [replace(result, safe_side="down") for result in results]
    sheet.exhibits.table("criteria", columns, leads=True)
