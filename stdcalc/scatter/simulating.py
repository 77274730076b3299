"""The simulation of a sheet, from the trials to the sentence for page one."""

import numpy as np

from stdcalc.algebra.value import Value
from stdcalc.case.case import Case
from stdcalc.case.model import Inputs
from stdcalc.messages import Text
from stdcalc.papers import TIMOFEEV
from stdcalc.scatter import checks, influence, moments, reserve, shares, tolerances
from stdcalc.scatter.rows import limits_on_worst_rows
from stdcalc.scatter.setup import Run, Trials, part_of
from stdcalc.sheet.repeating import Criterion
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation import seeds
from stdcalc.simulation.model import Model, Population
from stdcalc.simulation.trials import run_trials
from stdcalc.stated import Correlation


def scatters(sheet: Sheet) -> bool:
    """Whether any input that was read has a scatter."""
    return any(number.scatter for number in sheet.model.recipe.numbers.values())


def simulate(sheet: Sheet, case: Case[Inputs], request: Trials, confidence: Value) -> tuple[Text, list[Value]]:
    """Repeat the steps written so far over the inputs' scatter, and hold each trial against every limit on them.

    Gives a sentence for the answer, and the results for page one.
    """
    settings = case.head.simulation
    plan = seeds.Plan.of(settings, request.effort.default_trials, request.effort.task_size)
    correlations = (settings and settings.correlation) or []
    on_rows = limits_on_worst_rows(sheet)
    recipe = sheet.model.recipe
    population = Population.of(recipe, correlations)
    has_limits = bool(sheet.checks.criteria)
    _state_assumptions(sheet, population, correlations)

    run = _run(sheet, request, on_rows, plan, population, confidence)
    _count_trials_without_result(sheet, request, run)
    spreads = [moments.record(sheet, run, output) for output in run.outputs]
    sentence = sheet.text("answer.spread", trials=run.trials, mean=spreads[0].mean, sd=spreads[0].sd)
    headline = [spreads[0].mean, spreads[0].sd]
    share = None
    own_shares = {}
    if run.criteria or request.flags:
        share = shares.record(sheet, run, run.counts.failures, run.limited_outputs)
        own_shares = _record_own_shares(sheet, run)
        sentence = share.sentence
        headline = [share.probability, share.lower, *reserve.record(sheet, run)]
        if not run.criteria:
            sheet.notice("no-limits")

    sheet.section("checks")
    tolerances.check_named_laws(sheet, population)
    checks.check_moments(sheet, run)
    if share and has_limits and not case.share_is_required:
        checks.check_nominal_verdict(sheet, run, share, own_shares)
    if influence.is_wanted(sheet):
        sobol_plan = seeds.Plan(request.effort.sobol_trials, plan.seed, request.effort.sobol_task_size)
        influence.record(sheet, Model.of(recipe, population, run.outputs), run.outputs, sobol_plan)
    return sentence, headline


def _state_assumptions(sheet: Sheet, population: Population, correlations: list[Correlation]) -> None:
    if correlations:
        pairs = [
            sheet.text("correlated-pair", first=each.first, second=each.second, coefficient=each.coefficient)
            for each in correlations
        ]
        sheet.assume("correlated-scatter", pairs=Text.joined("; ", pairs))
    else:
        sheet.assume("independent-scatter")
    if any(law.built_in for law in population.scatters):
        sheet.sources.cite(TIMOFEEV.passage("laws"))
        sheet.notice("one-plant")


def _run(
    sheet: Sheet, request: Trials, on_rows: list[Criterion], plan: seeds.Plan, population: Population, confidence: Value
) -> Run:
    outputs = _followed_outputs(sheet, request, on_rows)
    criteria = [criterion for output in outputs for criterion in sheet.checks.criteria_on(output)] + on_rows
    # Against a limit that scatters too, capacity over demand is tallied in each trial.
    ratios = [each.output / each.limit for each in criteria if each.limit.scatters and reserve.has_ratio(each)]
    watched = [*outputs, *ratios]
    outcome = run_trials(sheet.model.recipe, population, plan, watched, criteria, list(request.flags.values()))

    sheet.model.uses_seed(plan.seed)
    sheet.section("simulation")
    inputs = [sheet.results[number.place.path] for number in population.inputs]
    method = sheet.text("method.trials", seed=str(plan.seed))
    trials = sheet.computed("trials", plan.trials, shares.TRIALS_SOURCE, method, inputs)
    tallies = {value.tree: tally for value, tally in zip(watched, outcome.tallies, strict=True)}
    return Run(outputs, criteria, trials, confidence, outcome.counts, tallies)


def _followed_outputs(sheet: Sheet, request: Trials, on_rows: list[Criterion]) -> list[Value]:
    """The procedure's outputs, and every other result that trials can hold against a limit."""
    outputs = {output.name: output for output in request.outputs}
    affected = _affected_by_scatter(sheet)
    nominal_only = {}
    for criterion in (*sheet.checks.criteria, *on_rows):
        sides = (criterion.output, criterion.limit)
        is_single = all(np.ndim(side.si) == 0 for side in sides)
        if is_single and any(side.scatters for side in sides):
            outputs.setdefault(criterion.output.name, criterion.output)
        for side in sides:
            if side.entry and side.name in affected and not side.scatters:
                nominal_only[side.name] = side.title
    if nominal_only:
        sheet.notice("nominal-only", beside_verdict=True, titles=list(nominal_only.values()))
    return list(outputs.values())


def _affected_by_scatter(sheet: Sheet) -> set[str]:
    """The inputs that scatter and all steps that depend on one, whether or not the trials repeat them."""
    affected = {name for name, number in sheet.model.recipe.numbers.items() if number.scatter}
    for step in sheet.results.steps:
        if affected.intersection(step.operands):
            affected.add(step.name)
    return affected


def _count_trials_without_result(sheet: Sheet, request: Trials, run: Run) -> None:
    for key, count in zip(request.flags, run.counts.flagged, strict=True):
        found = sheet.computed(key, int(count), EXTENSION, "counted", [run.trials])
        if count:
            sheet.notice(key.replace("_", "-"), count=found, trials=run.trials)
    unflagged = int(run.counts.outside - sum(run.counts.flagged))
    outside = sheet.computed("out_of_range", unflagged, EXTENSION, "outside", [run.trials])
    if unflagged > 0:
        sheet.notice("out-of-range", count=outside, trials=run.trials)


def _record_own_shares(sheet: Sheet, run: Run) -> dict[str, shares.Share]:
    """Where several outputs have limits, the share for each alone, by its name."""
    if len(run.limited_outputs) < 2:
        return {}
    return {
        output.name: shares.record(part_of(sheet, output), run, run.missed(output), [output])
        for output in run.limited_outputs
    }
