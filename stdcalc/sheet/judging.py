"""A value against a limit."""

import math
from typing import Any

import numpy as np

from stdcalc.algebra.relations import TIE, Relation, meets
from stdcalc.trace.entries import Entry
from stdcalc.trace.records import Requirement
from stdcalc.units import parse_unit


def judge(entry: Entry, si: Any, relation: Relation, limit: float) -> Requirement:
    """Every row of a list must meet the limit, and a value that does not exist meets none."""
    unit, values = parse_unit(entry.unit), np.atleast_1d(si)
    margins = values - limit if relation.startswith(">") else limit - values
    row = int(np.argmin(margins))
    margin = 0.0 if abs(margins[row]) <= TIE * abs(limit) else float(margins[row])
    met = bool(meets(values, relation, limit).all())
    if entry.probability and limit == 1 and math.isfinite(margin):
        # A float rounds the last of a probability's shortfall away.
        certain = values[row] == 1 and entry.tail_at(row) is None
        met = {">=": certain, ">": False, "<": not certain, "<=": True}[relation]
    exists = math.isfinite(margin)
    relative = exists and limit != 0 and not entry.probability and not unit.offset
    return Requirement(
        name=entry.name,
        relation=relation,
        limit=float(f"{unit.from_si(limit):.15g}"),
        met=bool(met),
        row=row,
        margin=margin / unit.difference.factor if exists else None,
        relative_margin=margin / abs(limit) if relative and math.isfinite(margin / abs(limit)) else None,
    )
