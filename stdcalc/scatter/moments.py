"""An output's mean, deviation and histogram over the trials."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from stdcalc.algebra.value import Value
from stdcalc.corrections import in_force
from stdcalc.scatter.setup import Run, part_of
from stdcalc.sheet.exhibits import axis
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation.tally import Tally
from stdcalc.units import PERCENT, Shown

_BARS = 50
# The share of trials that the histogram leaves out at each end.
_CUT_SHARE = 0.0002
# A limit further from the histogram than this many of its widths would squeeze it flat.
_FARTHEST_LIMIT = 5


@dataclass(frozen=True)
class Spread:
    mean: Value
    sd: Value


def record(sheet: Sheet, run: Run, output: Value) -> Spread:
    part = part_of(sheet, output)
    tally = run.tallies[output.tree]
    uses = [output, run.trials]
    mean = part.computed("mean", tally.mean, EXTENSION, "over-trials", uses, output.unit)
    sd = part.computed("sd", tally.sd, EXTENSION, "over-trials", uses, output.unit.difference)
    spread = Spread(mean, sd)
    _bound_if_required(part, run, spread, tally.count)
    _draw_histogram(part, output, tally, [criterion.limit for criterion in run.criteria_on(output)])
    return spread


def is_required(sheet: Sheet, moment: Value) -> bool:
    """Whether a requirement names a mean or a deviation, or a bound of it, on either side."""
    if sheet.checks.criteria_on(moment):
        return True
    names = (moment.name, f"{moment.name}_lower", f"{moment.name}_upper")
    return any(map(sheet.checks.is_named, names)) and in_force("estimate-as-limit")


def _bound_if_required(sheet: Sheet, run: Run, spread: Spread, count: int) -> None:
    """A limit on a mean or a deviation is a limit on an estimate, which few trials do not show."""
    mean = spread.mean
    sd = spread.sd
    confidence = run.confidence.si
    uses = [sd, run.trials, run.confidence]
    if is_required(sheet, mean):
        half_width = special.stdtrit(count - 1, confidence) * sd.si / math.sqrt(max(count, 1))
        lower = sheet.computed("mean_lower", mean.si - half_width, EXTENSION, "student", [mean, *uses], mean.unit)
        upper = sheet.computed("mean_upper", mean.si + half_width, EXTENSION, "student", [mean, *uses], mean.unit)
        sheet.checks.estimate(mean, lower=lower, upper=upper, confidence=run.confidence)
    if is_required(sheet, sd):
        low, high = sd.si * np.sqrt((count - 1) / special.chdtri(count - 1, [1 - confidence, confidence]))
        lower = sheet.computed("sd_lower", low, EXTENSION, "chi-square", uses, sd.unit)
        upper = sheet.computed("sd_upper", high, EXTENSION, "chi-square", uses, sd.unit)
        sheet.checks.estimate(sd, lower=lower, upper=upper, confidence=run.confidence)


def _draw_histogram(sheet: Sheet, output: Value, tally: Tally, limits: list[Value]) -> None:
    low = tally.quantile(_CUT_SHARE)
    high = tally.quantile(1 - _CUT_SHARE)
    if not high > low:
        return
    edges = np.linspace(low, high, _BARS + 1)
    below = tally.below(edges)
    # A pile of trials at the least value, such as tight seats, belongs in the first bar.
    below[0] = 0
    along = axis(output.title, output.unit)
    plot = sheet.exhibits.plot("histogram", along, axis(sheet.text("axis.share"), PERCENT), label=output.title)
    plot.add("bars", edges, np.diff(below) / tally.count)
    plot.mark("x", output.si, sheet.text("mark.nominal", value=output))
    reach = _FARTHEST_LIMIT * (high - low)
    for limit in limits:
        if low - reach < limit.si < high + reach:
            shown = Shown(output.unit.from_si(limit.si), output.unit)
            plot.mark("x", limit.si, sheet.text("mark.limit", limit=shown), limit=True)
