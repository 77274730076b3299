"""The fit against the records: a probability plot, and the survival curve that assumes no law."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from stdcalc.extension import Sheet, Shown, Text, Unit, axis
from stdcalc.models.arrays import Floats
from stdcalc.models.life.laws import Lifetime, Weibull
from stdcalc.models.life.modes import CompetingModes
from stdcalc.models.life.nonparametric import Curve
from stdcalc.models.life.records import Records

_PERCENT_TICKS = (0.0001, 0.001, 0.01, 0.1, 0.3, 1, 3, 10, 25, 50, 75, 90, 99, 99.99)
# Turnbull's iteration leaves traces of probability at ages that have none.
_LEAST_SHARE_OF_STEP = 1e-4


@dataclass(frozen=True)
class _Observed:
    """The survival just after each age, from `at_start` at the age `start` on."""

    ages: Floats
    survival: Floats
    start: float
    at_start: float
    is_exact: bool
    label: Text


def draw_fit(sheet: Sheet, law: Lifetime, title: Text, records: Records, curve: Curve, unit: Unit) -> None:
    # The records say nothing of the ages before the first entry, so their curve starts on the law.
    start = float(records.entry.min())
    at_start = float(np.exp(law.log_survival(np.float64(start))))
    is_exact = not records.is_interval.any()
    is_step = curve.hazards > (0 if is_exact else _LEAST_SHARE_OF_STEP * np.median(curve.hazards[curve.hazards > 0]))
    label = sheet.text("series.kaplan-meier" if is_exact else "series.turnbull")
    observed = _Observed(curve.ages[is_step], at_start * curve.survival[is_step], start, at_start, is_exact, label)
    _draw_probability_plot(sheet, law, title, observed, unit)

    end = float(records.time.max())
    ages = np.linspace(0, end, 120)
    along = axis(sheet.text("axis.age"), unit)
    plot = sheet.exhibits.plot("survival-of-records", along, axis(sheet.text("axis.survival")), estimate=label)
    plot.add("line", ages, np.exp(law.log_survival(ages)), label=title)
    if is_exact:
        steps = np.r_[at_start, observed.survival, observed.survival[-1]]
        plot.add("steps", np.r_[start, observed.ages, end], steps, label=label, colour=1)
    else:
        # Between inspections the records do not say where the curve runs.
        plot.add("points", observed.ages, observed.survival, label=label, colour=1)


def _draw_probability_plot(sheet: Sheet, law: Lifetime, title: Text, observed: _Observed, unit: Unit) -> None:
    def paper(failed: Any) -> Any:
        return np.log(-np.log1p(-failed)) if isinstance(law, Weibull | CompetingModes) else special.ndtri(failed)

    survival = observed.survival
    if observed.is_exact:
        # Each failure is drawn half-way up its step, so that the last one stays on the paper.
        survival = (survival + np.r_[observed.at_start, survival[:-1]]) / 2
    is_on_paper = (survival > 1e-9) & (survival < 1)
    if not is_on_paper.any():
        return
    ages = observed.ages[is_on_paper]
    points = paper(1 - survival[is_on_paper])

    span = np.geomspace(ages[0] / 1.1, ages[-1] * 1.1, 80)
    line = paper(np.exp(law.log_failure(span)))
    is_near = (line > points[0] - 1) & (line < points[-1] + 1)
    ticks = [(float(paper(percent / 100)), Text.of(Shown(percent))) for percent in _PERCENT_TICKS]
    ticks = [(height, label) for height, label in ticks if points[0] - 0.7 < height < points[-1] + 0.7]
    along = axis(sheet.text("axis.age"), unit, log=True)
    plot = sheet.exhibits.plot("probability", along, axis(sheet.text("axis.failed"), ticks=ticks))
    plot.add("line", span[is_near], line[is_near], label=title)
    plot.add("points", ages, points, label=observed.label, colour=1)
