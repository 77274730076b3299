"""The figures of `damage-life`."""

from collections.abc import Callable

import numpy as np
from scipy import special

from stdcalc.extension import Sheet, Value, axis, thinned
from stdcalc.models.arrays import Floats
from stdcalc.models.crossings import Walk
from stdcalc.procedures.damage_life.paths import Measurements
from stdcalc.procedures.damage_life.process import Process
from stdcalc.simulation import seeds
from stdcalc.simulation.tally import Tally

_MOST_PATHS, _DRAWN_PATHS, _PATH_POINTS, _BARS = 40, 15, 100, 40


def draw_law(sheet: Sheet, process: Process, block: Value, marks: list[Value]) -> None:
    law, along = process.law, axis(sheet.text("axis.time"), block.unit)
    end = max(
        np.fmin(law.life_at_reserve(-3), 4 * law.median), *(1.05 * mark.si / block.si for mark in marks if mark.exists)
    )
    n = np.linspace(0, end, 241)[1:]
    plot = sheet.exhibits.plot("distribution", along, axis(sheet.text("axis.failed")))
    plot.add("line", n * block.si, special.ndtr(-law.reserve(n)))
    for mark in marks:
        plot.mark("x", mark.si, sheet.text("mark.life", name=mark.title, life=mark))
    plot = sheet.exhibits.plot("density", along, axis(sheet.text("axis.density"), block.unit**-1))
    plot.add("line", n * block.si, law.density(n) / block.si)


def draw_paths(sheet: Sheet, data: Measurements, process: Process, block: Value, threshold: Value) -> None:
    paths = data.paths.paths
    plot = sheet.exhibits.plot(
        "paths", axis(sheet.text("axis.time"), block.unit), axis(sheet.text("axis.value"), data.unit)
    )
    for order, index in enumerate(thinned(len(paths), _MOST_PATHS)):
        points = thinned(len(paths[index].times), _PATH_POINTS)
        label = None if order else sheet.text("series.measured")
        plot.add("faint", paths[index].times[points] * block.si, data.values(index)[points], label=label, colour=5)
    n = np.linspace(0, max(process.law.median, *(path.times[-1] for path in paths)), 60)
    mean = data.unit.to_si(data.starts.mean()) + data.direction * process.mean.si * n
    spread = 2 * process.sd.si * np.sqrt(process.law.correlation.variance(n))
    plot.add("band", n * block.si, mean - spread, mean + spread, label=sheet.text("series.band"))
    plot.add("line", n * block.si, mean, label=sheet.text("series.mean"))
    plot.mark("y", threshold.si, sheet.text("mark.limit", limit=threshold), limit=True)


def draw_increments(sheet: Sheet, scores: Floats, sample: Floats, model: Floats) -> None:
    heights, edges = np.histogram(scores, bins=min(max(int(len(scores) ** 0.5), 4), 30), density=True)
    z = np.linspace(min(edges[0], -3), max(edges[-1], 3), 80)
    plot = sheet.exhibits.plot("increments", axis(sheet.text("axis.score")), axis(sheet.text("axis.density")))
    plot.add("bars", edges, heights, label=sheet.text("series.measured"), colour=1)
    plot.add("line", z, np.exp(-z * z / 2) / np.sqrt(2 * np.pi), label=sheet.text("word.normal"))
    if len(sample) > 1:
        plot = sheet.exhibits.plot("correlation", axis(sheet.text("axis.lag")), axis(sheet.text("axis.correlation")))
        plot.add("dashed", np.arange(len(sample)), sample, label=sheet.text("series.measured"), colour=1)
        plot.add("line", np.arange(len(model)), model, label=sheet.text("series.model"))


def draw_simulation(
    sheet: Sheet,
    process: Process,
    block: Value,
    walk: Walk,
    tally: Tally,
    plan: seeds.Plan,
    analytic: Callable[[Floats], Floats],
) -> None:
    along = axis(sheet.text("axis.time"), block.unit)
    edges = np.linspace(
        tally.least, max(min(tally.quantile(0.999), 4 * process.law.median), tally.least * 1.001), _BARS + 1
    )
    simulated, formula = sheet.text("series.simulated"), sheet.text("series.analytic")

    plot = sheet.exhibits.plot("simulated-paths", along, axis(sheet.text("axis.damage"), process.limit.unit))
    times, paths = walk.sample_paths(seeds.generator(plan.seed, seeds.FIGURES, 0), _DRAWN_PATHS, edges[-1])
    for path in paths:
        past = np.flatnonzero(path >= walk.limit)
        x, y = times.copy(), path.copy()
        if past.size:
            last = past[0]
            x, y = x[: last + 1], y[: last + 1]
            x[-1], y[-1] = np.interp(walk.limit, y[-2:], x[-2:]), walk.limit
        points = thinned(len(x), _PATH_POINTS)
        plot.add("faint", x[points] * block.si, y[points])
    plot.mark("y", walk.limit, sheet.text("mark.limit", limit=process.limit), limit=True)

    fine = np.linspace(edges[0], edges[-1], 161)
    plot = sheet.exhibits.plot("simulated-density", along, axis(sheet.text("axis.density"), block.unit**-1))
    plot.add(
        "bars",
        edges * block.si,
        np.diff(tally.below(edges)) / plan.trials / np.diff(edges) / block.si,
        label=simulated,
        colour=1,
    )
    plot.add("line", fine * block.si, np.gradient(analytic(fine), fine) / block.si, label=formula)
    plot = sheet.exhibits.plot("simulated-distribution", along, axis(sheet.text("axis.failed")))
    plot.add("line", fine * block.si, analytic(fine), label=formula)
    plot.add("dashed", fine * block.si, tally.below(fine) / plan.trials, label=simulated, colour=1)
