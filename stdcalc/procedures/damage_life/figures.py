"""The figures of `damage-life`."""

from collections.abc import Callable, Mapping
from typing import Literal

import numpy as np
from scipy import special

from stdcalc.extension import Plot, Sheet, Value, axis, thinned
from stdcalc.extension.sampling import Tally, seeds
from stdcalc.models.arrays import Floats
from stdcalc.models.damage.crossings import Walk
from stdcalc.models.damage.law import DamageLaw
from stdcalc.models.damage.likelihood import PathFit
from stdcalc.models.damage.lives import Lives
from stdcalc.procedures.damage_life.paths_table import Measurements
from stdcalc.procedures.damage_life.process import Process

_MOST_MEASURED_PATHS = 40
_SIMULATED_PATHS = 15
_PATH_POINTS = 100
_BARS = 40
# A place in the palette of figures.
_GREY = 5


def _distribution_plot(sheet: Sheet, key: str, block: Value) -> Plot:
    return sheet.exhibits.plot(key, axis(sheet.text("axis.time"), block.unit), axis(sheet.text("axis.failed")))


def _density_plot(sheet: Sheet, key: str, block: Value) -> Plot:
    density = axis(sheet.text("axis.density"), block.unit**-1)
    return sheet.exhibits.plot(key, axis(sheet.text("axis.time"), block.unit), density)


def draw_law(sheet: Sheet, process: Process, marks: list[Value]) -> None:
    if sheet.is_rehearsal:
        return
    law = process.law
    block = process.block
    end = max(np.fmin(law.life_at_reserve(-3), 4 * law.median), *(1.05 * mark.si / block.si for mark in marks))
    n = np.linspace(0, end, 241)[1:]
    reserves = law.reserve(n)
    least = np.fmin.accumulate(reserves)
    plot = _distribution_plot(sheet, "distribution", block)
    plot.add("line", n * block.si, special.ndtr(-least))
    for mark in marks:
        plot.mark("x", mark.si, sheet.text("mark.life", name=mark.title, life=mark))
    density = np.where(reserves > least, 0, np.maximum(np.nan_to_num(law.density(n)), 0))
    _density_plot(sheet, "density", block).add("line", n * block.si, density / block.si)


def draw_paths(sheet: Sheet, data: Measurements, law: DamageLaw, fit: PathFit, block: Value, threshold: Value) -> None:
    """The band is that of the readings, so it holds the gauge's noise too."""
    paths = data.paths
    plot = sheet.exhibits.plot(
        "paths", axis(sheet.text("axis.time"), block.unit), axis(sheet.text("axis.value"), data.unit)
    )
    for order, index in enumerate(thinned(paths.units, _MOST_MEASURED_PATHS)):
        path = paths.paths[index]
        points = thinned(len(path.times), _PATH_POINTS)
        label = None if order else sheet.text("series.measured")
        plot.add(
            "faint", path.times[points] * block.si, data.unit.to_si(path.readings[points]), label=label, colour=_GREY
        )

    power = fit.terms.value_power
    limit = paths.damage(paths.threshold, power)
    # Under a power the band runs off to infinity, so it is cut a little beyond the threshold and the readings.
    farthest = paths.direction * np.max(paths.direction * np.r_[paths.readings, paths.threshold])
    edge = farthest + 0.15 * (farthest - paths.start)
    most = paths.damage(edge, power) if power == 1 or edge > 0 else limit

    def as_readings(damage: Floats) -> Floats:
        return data.unit.to_si(paths.reading(np.minimum(damage, most), power))

    n = np.linspace(paths.origin, max(law.median, paths.times.max()), 80)
    mean = limit - law.limit + law.mean * law.clock.at(n)
    spread = 2 * np.hypot(law.spread(n), fit.gauge_sd)
    plot.add(
        "band", n * block.si, as_readings(mean - spread), as_readings(mean + spread), label=sheet.text("series.band")
    )
    plot.add("line", n * block.si, np.where(mean <= most, as_readings(mean), np.nan), label=sheet.text("series.mean"))
    plot.mark("y", threshold.si, sheet.text("mark.limit", limit=threshold), limit=True)


def draw_increments(sheet: Sheet, scores: Floats, sample: Floats, model: Floats) -> None:
    heights, edges = np.histogram(scores, bins=_bins_for(len(scores)), density=True)
    z = np.linspace(min(edges[0], -3), max(edges[-1], 3), 80)
    plot = sheet.exhibits.plot("increments", axis(sheet.text("axis.score")), axis(sheet.text("axis.density")))
    plot.add("bars", edges, heights, label=sheet.text("series.measured"), colour=1)
    plot.add("line", z, np.exp(-z * z / 2) / np.sqrt(2 * np.pi), label=sheet.text("word.normal"))
    if len(sample) > 1:
        plot = sheet.exhibits.plot("correlation", axis(sheet.text("axis.lag")), axis(sheet.text("axis.correlation")))
        plot.add("dashed", np.arange(len(sample)), sample, label=sheet.text("series.measured"), colour=1)
        plot.add("line", np.arange(len(model)), model, label=sheet.text("series.model"))


def _bins_for(count: float) -> int:
    return int(np.clip(np.sqrt(count), 4, 30))


def draw_observed_lives(sheet: Sheet, lives: Lives, laws: Mapping[str, DamageLaw], block: Value) -> None:
    """Rykunich-D, fig. 14–16. Units that still ran are allowed for as Kaplan and Meier do."""
    observed = lives.distribution()
    failure_times = lives.times[lives.failed > 0]
    edges = np.linspace(failure_times[0], failure_times[-1], _bins_for(lives.failed.sum()) + 1)
    heights = np.histogram(lives.times, edges, weights=np.diff(observed, prepend=0))[0] / np.diff(edges)
    margin = (edges[-1] - edges[0]) / 4
    n = np.linspace(max(edges[0] - margin, edges[0] / 100), max(edges[-1] + margin, lives.times[-1]), 161)

    label = sheet.text("series.observed")
    density = _density_plot(sheet, "observed-density", block)
    density.add("bars", edges * block.si, heights / block.si, label=label, colour=_GREY)
    distribution = _distribution_plot(sheet, "observed-distribution", block)
    distribution.add("steps", np.r_[n[0], lives.times] * block.si, np.r_[0, observed], label=label, colour=_GREY)
    for colour, (name, law) in enumerate(laws.items()):
        title = sheet.text(f"word.{name}")
        # The models often coincide, and dashes let the first show through.
        style: Literal["line", "dashed"] = "line" if colour == 0 else "dashed"
        density.add(style, n * block.si, law.density(n) / block.si, label=title, colour=colour)
        failed = special.ndtr(-law.reserve(n))
        distribution.add(style, n * block.si, failed, label=title, colour=colour)


def _simulated_end(tally: Tally) -> float:
    return max(min(tally.quantile(0.999), 4 * tally.centre), tally.least * 1.001, 1e-9 * tally.centre)


def draw_simulated_paths(sheet: Sheet, process: Process, walk: Walk, tally: Tally, plan: seeds.Plan) -> None:
    block = process.block
    limit = walk.law.limit
    damage_axis = axis(sheet.text("axis.damage"), process.limit.unit)
    plot = sheet.exhibits.plot("simulated-paths", axis(sheet.text("axis.time"), block.unit), damage_axis)
    generator = seeds.generator(plan.seed, seeds.FIGURES, 0)
    all_times, paths = walk.sample_paths(generator, _SIMULATED_PATHS, _simulated_end(tally))
    for path in paths:
        past = np.flatnonzero(path >= limit)
        end = past[0] + 1 if past.size else len(path)
        times = all_times[:end].copy()
        if past.size:
            times[-1] = np.interp(limit, path[:end][-2:], times[-2:])
        points = thinned(end, _PATH_POINTS)
        plot.add("faint", times[points] * block.si, np.minimum(path[points], limit))
    plot.mark("y", limit, sheet.text("mark.limit", limit=process.limit), limit=True)


def draw_simulated_lives(
    sheet: Sheet, process: Process, tally: Tally, plan: seeds.Plan, analytic: Callable[[Floats], Floats]
) -> None:
    block = process.block
    edges = np.linspace(tally.least, _simulated_end(tally), _BARS + 1)
    n = np.linspace(edges[0], edges[-1], 161)
    simulated = sheet.text("series.simulated")
    formula = sheet.text("series.analytic")

    heights = np.diff(tally.below(edges)) / plan.trials / np.diff(edges)
    plot = _density_plot(sheet, "simulated-density", block)
    plot.add("bars", edges * block.si, heights / block.si, label=simulated, colour=1)
    plot.add("line", n * block.si, np.gradient(analytic(n), n) / block.si, label=formula)
    plot = _distribution_plot(sheet, "simulated-distribution", block)
    plot.add("line", n * block.si, analytic(n), label=formula)
    plot.add("dashed", n * block.si, tally.below(n) / plan.trials, label=simulated, colour=1)
