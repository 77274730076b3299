"""The fit against the data: a probability plot, and the Kaplan–Meier curve."""

from typing import Any

import numpy as np
from scipy import special

from stdcalc.extension import Sheet, Shown, Text, Unit, axis
from stdcalc.models.life_fit import kaplan_meier
from stdcalc.models.life_laws import LifeLaw
from stdcalc.models.life_likelihood import Records

_PERCENT_TICKS = (0.0001, 0.001, 0.01, 0.1, 0.3, 1, 3, 10, 25, 50, 75, 90, 99, 99.99)


def draw_fit(sheet: Sheet, name: str, law: LifeLaw, records: Records, unit: Unit) -> None:
    """`law` and `records` are in `unit`."""

    def paper(failed: Any) -> Any:
        return np.log(-np.log1p(-failed)) if name == "weibull" else special.ndtri(failed)

    times, survival = kaplan_meier(records)
    fitted, observed = sheet.text(f"word.{name}"), sheet.text("series.kaplan-meier")
    # Each failure is drawn half-way up its step, so that the last one stays on the paper.
    points = paper(1 - (survival + np.r_[1, survival[:-1]]) / 2)
    span = np.geomspace(times[0] / 1.1, times[-1] * 1.1, 80)
    curve = paper(np.exp(law.log_failure(span)))
    shown = (curve > points[0] - 1) & (curve < points[-1] + 1)
    ticks = [(float(paper(tick / 100)), Text.of(Shown(tick))) for tick in _PERCENT_TICKS]
    ticks = [tick for tick in ticks if points[0] - 0.7 < tick[0] < points[-1] + 0.7]
    plot = sheet.exhibits.plot(
        "probability", axis(sheet.text("axis.age"), unit, log=True), axis(sheet.text("axis.failed"), ticks=ticks)
    )
    plot.add("line", unit.to_si(span[shown]), curve[shown], label=fitted)
    plot.add("points", unit.to_si(times), points, label=observed, colour=1)

    end = max(times[-1], records.suspensions.max(initial=0))
    span = np.linspace(0, end, 120)
    plot = sheet.exhibits.plot("kaplan-meier", axis(sheet.text("axis.age"), unit), axis(sheet.text("axis.survival")))
    plot.add("line", unit.to_si(span), np.exp(law.log_survival(span)), label=fitted)
    plot.add("steps", unit.to_si(np.r_[0, times, end]), np.r_[1, survival, survival[-1]], label=observed, colour=1)
