"""Production scatter: the trials of a finished sheet, written back on it as steps and figures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from stdcalc.algebra.nodes import Node
from stdcalc.algebra.value import Value, apply
from stdcalc.case.case import Case
from stdcalc.case.model import Inputs
from stdcalc.messages import Catalogue, Text
from stdcalc.papers import TIMOFEEV
from stdcalc.scatter import influence, shares
from stdcalc.sheet.exhibits import axis
from stdcalc.sheet.ledger import Criterion
from stdcalc.sheet.scope import Naming
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation import seeds
from stdcalc.simulation.tally import Tally
from stdcalc.simulation.trials import BLOCK, TASK_SIZE, Model, Outcome, run_trials
from stdcalc.units import ONE, PERCENT, Shown

SCATTER_TEXTS = Catalogue.beside(__file__)

_TRIALS = TIMOFEEV.passage("trials")
# The normal law's share beyond three deviations.
_UNFAVOURABLE = 0.00135
_LEAST_IN_TAIL, _BARS = 5, 50


@dataclass(frozen=True)
class Effort:
    """How many trials to run, and how to cut them into tasks. The cut is part of what a seed means."""

    default_trials: int = 1_000_000
    task_size: int = TASK_SIZE
    sobol_trials: int = 2**16
    sobol_task_size: int = BLOCK


@dataclass(frozen=True)
class Study:
    """`flags` are the ways in which a trial can end without a result; each has a step and a notice."""

    outputs: Sequence[Value]
    effort: Effort = Effort()
    flags: Mapping[str, Value] = field(default_factory=dict)
    criteria: Sequence[Criterion] = ()


def scatters(sheet: Sheet) -> bool:
    return any(number.scatter for number in sheet.model.recipe.numbers.values())


def _with_requirements(sheet: Sheet, study: Study) -> Study:
    """Each trial must also meet what the procedure or the case requires of any step that the trials repeat."""
    outputs = {output.name: output for output in study.outputs}
    limited = {criterion.output.name: criterion.output for criterion in sheet.checks.criteria}
    outputs |= {name: step for name, step in limited.items() if step.scatters and name not in outputs}
    scattered = {name for name, number in sheet.model.recipe.numbers.items() if number.scatter}
    for step in sheet.results.steps:
        if scattered.intersection(step.operands):
            scattered.add(step.name)
    if nominal := [name for name in limited if name in scattered and name not in outputs]:
        sheet.notice("nominal-only", names=list(nominal))
    criteria = [criterion for output in outputs.values() for criterion in sheet.checks.criteria_on(output)]
    return replace(study, outputs=list(outputs.values()), criteria=criteria)


def simulate(sheet: Sheet, case: Case[Inputs], study: Study, confidence: Value) -> tuple[Text, list[Value]]:
    """Gives a sentence for the answer, and the results for page one."""
    recipe, effort, study = sheet.model.recipe, study.effort, _with_requirements(sheet, study)
    plan = seeds.Plan.of(case.head.simulation, effort.default_trials, effort.task_size)
    # Against a limit that is itself an input, capacity over demand is tallied in each trial.
    moving = [each for each in study.criteria if each.limit.scatters]
    ratios = [each.output / each.limit for each in moving]
    outcome = run_trials(recipe, plan, [*study.outputs, *ratios], study.criteria, list(study.flags.values()))
    model = Model.of(recipe, study.outputs)

    sheet.model.uses_seed(plan.seed)
    sheet.assume("independent-scatter")
    if any(number.scatter and number.scatter.built_in for number in model.inputs):
        sheet.sources.cite(TIMOFEEV.passage("laws"))
        sheet.notice("one-plant")
    sheet.section("simulation")
    inputs = [sheet.results[number.place.path] for number in model.inputs]
    trials = sheet.computed("trials", plan.trials, _TRIALS, sheet.text("method.trials", seed=str(plan.seed)), inputs)
    _count_strays(sheet, study, outcome, trials)
    for output, tally in zip(study.outputs, outcome.tallies, strict=False):
        part = _part(sheet, output)
        part.computed("mean", tally.mean, EXTENSION, "over-trials", [output, trials], output.unit)
        part.computed("sd", tally.sd, EXTENSION, "over-trials", [output, trials], output.unit.difference)
        _draw_histogram(part, output, tally, [each.limit for each in study.criteria if each.output.name == output.name])

    first = sheet.results[f"{study.outputs[0].name}.mean"], sheet.results[f"{study.outputs[0].name}.sd"]
    sentence, headline = sheet.text("answer.spread", trials=trials, mean=first[0], sd=first[1]), list(first)
    if study.criteria or study.flags:
        judged = list({each.output.name: each.output for each in study.criteria}.values())
        share = shares.record(sheet, case, outcome.counts.failures, trials, confidence, judged)
        if len(judged) > 1:
            for output in judged:
                own = [
                    count
                    for each, count in zip(study.criteria, outcome.counts.missed, strict=True)
                    if each.output.name == output.name
                ]
                if len(own) == 1:
                    shares.record(_part(sheet, output), case, int(own[0]), trials, confidence, [output])
        tallies = dict(zip((value.tree for value in (*study.outputs, *ratios)), outcome.tallies, strict=True))
        sentence, headline = share.sentence, [share.probability, share.lower]
        headline += _reserve(sheet, study, tallies, trials) if study.criteria else []
        if not study.criteria:
            sheet.notice("no-limits")
        limits_a_share = any(name.rpartition(".")[2].startswith("probability") for name in case.head.require or ())
        if study.criteria and not limits_a_share and share.probability < 1:
            sheet.notice("nominal-verdict", probability=share.probability)
    influence.record(sheet, model, study.outputs, seeds.Plan(effort.sobol_trials, plan.seed, effort.sobol_task_size))
    return sentence, headline


def _part(sheet: Sheet, output: Value) -> Sheet:
    assert output.entry
    return sheet.part(output.name, output.entry.full_title)


def _count_strays(sheet: Sheet, study: Study, outcome: Outcome, trials: Value) -> None:
    for key, count in zip(study.flags, outcome.counts.flagged, strict=True):
        found = sheet.computed(key, int(count), EXTENSION, "counted", [trials])
        if count:
            sheet.notice(key.replace("_", "-"), count=found, trials=trials)
    outside = sheet.computed(
        "out_of_range", int(outcome.counts.outside - sum(outcome.counts.flagged)), EXTENSION, "outside", [trials]
    )
    if outside > 0:
        sheet.notice("out-of-range", count=outside, trials=trials)


def _reserve(sheet: Sheet, study: Study, tallies: Mapping[Node, Tally], trials: Value) -> list[Value]:
    """Capacity over demand at the unfavourable quantile. Trials without a value rank as the most unfavourable."""
    factors, count = [], int(trials.si)
    for each in study.criteria:
        # A ratio needs a positive limit on a scale that starts at zero.
        if not each.limit.nominal > 0 or each.output.unit.offset:
            continue
        part, upper, moving = _part(sheet, each.output), each.relation.startswith("<"), each.limit.scatters
        tally = tallies[(each.output / each.limit if moving else each.output).tree]
        rank = (1 - _UNFAVOURABLE) * count if upper else _UNFAVOURABLE * count - (count - tally.count)
        value = tally.quantile(rank / count, count) if rank >= 0 else math.nan
        key = ("upper" if upper else "lower") + ("_ratio" if moving else "_quantile")
        symbol = "k" if moving else sheet.results.entry(each.output).symbol
        named = Naming(sheet.naming(key).title, f"{symbol},q" if "_" in symbol else f"{symbol}_q")
        unit = ONE if moving else each.output.unit
        quantile = sheet.results.get(f"{each.output.name}.{key}")
        if quantile is None:
            quantile = part.computed(key, value, EXTENSION, "quantile", [each.output, trials], unit, named=named)
        capacity = 1 if moving else each.limit
        if not (upper and quantile <= 0):
            factors.append(capacity / quantile if upper else quantile if moving else quantile / capacity)
    if count * _UNFAVOURABLE < _LEAST_IN_TAIL:
        sheet.notice("rough-quantile", needed=math.ceil(_LEAST_IN_TAIL / _UNFAVOURABLE / 1000) * 1000)
    if not factors or not all(factor.exists for factor in factors):
        sheet.notice("no-reserve-factor", explains=True)
        return [sheet.absent("reserve_factor", EXTENSION)]
    least = factors[0]
    for factor in factors[1:]:
        least = apply("min", least, factor)
    reserve = sheet.step("reserve_factor", least, EXTENSION)
    if reserve.nominal < 1:
        sheet.notice("reserve-below-one", reserve=reserve)
    return [reserve]


def _draw_histogram(sheet: Sheet, output: Value, tally: Tally, limits: Sequence[Value]) -> None:
    low, high = tally.quantile(0.0002), tally.quantile(0.9998)
    if not high > low:
        return
    assert sheet.label
    edges = np.linspace(low, high, _BARS + 1)
    below = tally.below(edges)
    # A pile of trials at the least value, such as tight seats, belongs in the first bar.
    below[0] = 0
    plot = sheet.exhibits.plot(
        "histogram", axis(sheet.label, output.unit), axis(sheet.text("axis.share"), PERCENT), label=sheet.label
    )
    plot.add("bars", edges, np.diff(below) / tally.count)
    plot.mark("x", output.si, sheet.text("mark.nominal", value=output))
    for limit in limits:
        if low - 5 * (high - low) < limit.si < high + 5 * (high - low):
            plot.mark(
                "x",
                limit.si,
                sheet.text("mark.limit", limit=Shown(output.unit.from_si(limit.si), output.unit)),
                limit=True,
            )
