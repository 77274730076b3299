"""Holding the method against its evidence. The statistics are steps; a misfit must be significant and must matter."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from stdcalc.extension import (
    EXTENSION,
    LIFE_LOSS_THAT_MATTERS,
    RISK_FACTOR_THAT_MATTERS,
    SIGNIFICANCE,
    Sheet,
    Shown,
    Text,
    Value,
    in_force,
    meets,
)
from stdcalc.models import damage_misfit
from stdcalc.models.damage_lives import worst_group_of_lives
from stdcalc.models.damage_misfit import Excess, Misfit
from stdcalc.models.increments import IncrementLaw
from stdcalc.procedures.damage_life.fitted import FittedPaths
from stdcalc.procedures.damage_life.life import Answers
from stdcalc.procedures.damage_life.observed import ObservedLives
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.simulated import Simulation

# With fewer blocks to failure, the sum is too short for the central limit theorem.
_FEW_BLOCKS = 10
# The four tests of paths against their model share the level.
_LEVEL_OF_EACH_TEST = SIGNIFICANCE / 4


def check_stated_process(sheet: Sheet, process: Process, answers: Answers, simulation: Simulation | None) -> None:
    is_short = process.law.median < _FEW_BLOCKS
    if is_short or simulation:
        sheet.section("checks")
    if is_short:
        _few_blocks(sheet, process, answers, simulation)
    if simulation:
        _simulation_disagrees(sheet, process, answers, simulation)


def check_paths(sheet: Sheet, fitted: FittedPaths, answers: Answers, simulation: Simulation | None) -> None:
    sheet.section("checks")
    ages = answers.ages(fitted.process.block)
    if in_force("paths-contradict-model"):
        _paths_contradict_model(sheet, fitted, ages)
    if in_force("stated-term-contradicted"):
        misfit = damage_misfit.stated_terms(fitted.data.paths, fitted.question, fitted.fit, fitted.law, ages)
        _stated_term_contradicted(sheet, misfit, fitted.table)
    groupings = fitted.data.groupings
    misfits = [
        damage_misfit.worst_group(fitted.data.paths, fitted.fit, fitted.law, each.of_units, ages[0])
        for each in groupings
    ]
    splits = [
        _Split(each.heading, each.names[misfit.culprit], misfit)
        for each, misfit in zip(groupings, misfits, strict=True)
    ]
    _mixed_groups(sheet, splits, "groups-of-paths", fitted.table)
    if simulation:
        _simulation_disagrees(sheet, fitted.process, answers, simulation)


def check_lives(sheet: Sheet, observed: ObservedLives, answers: Answers, simulation: Simulation | None) -> None:
    sheet.section("checks")
    block = observed.process.block
    ages = answers.ages(block)
    lives = observed.lives
    law = observed.fit.law
    excess = damage_misfit.excess_failures(law, lives.times, lives.failed, lives.counts, ages)
    test = _excess_test(sheet, "failures", excess, observed.table, block, SIGNIFICANCE)
    sheet.checks.record("lives-contradict-model", test.holds, seen=test.finding)
    if not observed.is_r_free or observed.fit.correlation.alpha:
        best = max(observed.fits.values(), key=lambda fit: fit.log_likelihood)
        gain = best.log_likelihood - observed.fit.log_likelihood
        misfit = damage_misfit.against(law, best.law, ages, damage_misfit.ratio_p_value(gain, 1))
        _stated_term_contradicted(sheet, misfit, observed.table)

    data = observed.data
    splits = []
    for grouping in data.groupings:
        groups = grouping.labels.codes[data.is_used]
        misfit = worst_group_of_lives(data.records, groups, law, ages, SIGNIFICANCE / len(data.groupings))
        splits.append(_Split(grouping.heading, grouping.labels.names[misfit.culprit], misfit))
    _mixed_groups(sheet, splits, "groups-of-lives", observed.table)
    if simulation:
        _simulation_disagrees(sheet, observed.process, answers, simulation)


# The data against the fitted model


@dataclass(frozen=True)
class _Test:
    holds: Value
    finding: Text


def _statistic(part: Sheet, key: str, number: float, method: str, table: Value) -> Value:
    # Three digits decide nothing that the next one would, and are the same on every machine.
    return part.computed(key, float(f"{number:.3g}"), EXTENSION, method, [table])


def _part(sheet: Sheet, key: str, number: str = "") -> Sheet:
    return sheet.part(key, sheet.text(f"test.{key}"), mark=number)


def _in_time(blocks: float, block: Value) -> Shown:
    return Shown(block.unit.from_si(blocks * block.si), block.unit)


def _excess_test(sheet: Sheet, key: str, excess: Excess, table: Value, block: Value, level: float) -> _Test:
    part = _part(sheet, key, "2" if key == "crossings" else "")
    p_value = _statistic(part, "p_value", excess.p_value, "poisson", table)
    factor = _statistic(part, "risk_factor", excess.risk_factor, "observed-over-expected", table)
    time = _in_time(excess.time, block)
    finding = sheet.text("seen.excess", time=time, observed=excess.observed, expected=Shown(excess.expected, digits=2))
    return _Test((p_value >= level) | (factor <= RISK_FACTOR_THAT_MATTERS), finding)


def _paths_contradict_model(sheet: Sheet, fitted: FittedPaths, ages: list[float]) -> None:
    paths = fitted.data.paths
    names = fitted.data.names
    block = fitted.process.block
    table = fitted.table

    bend = damage_misfit.bend(paths, fitted.fit, fitted.law)
    part = _part(sheet, "bend", "1")
    is_chance = _statistic(part, "p_value", bend.p_value, "bend", table) >= _LEVEL_OF_EACH_TEST
    is_slight = _statistic(part, "life_loss", bend.life_loss, "bend-loss", table) <= LIFE_LOSS_THAT_MATTERS
    tests = [_Test(is_chance | is_slight, sheet.text("seen.bend"))]

    excess = damage_misfit.excess_crossings(paths, fitted.fit, fitted.law, ages)
    tests.append(_excess_test(sheet, "crossings", excess, table, block, _LEVEL_OF_EACH_TEST))

    jump = damage_misfit.jump_back(paths)
    part = _part(sheet, "jump", "3")
    is_chance = _statistic(part, "p_value", jump.p_value, "jump", table) >= _LEVEL_OF_EACH_TEST
    is_slight = _statistic(part, "life_loss", jump.life_loss, "jump-loss", table) <= LIFE_LOSS_THAT_MATTERS
    finding = sheet.text("seen.jump", unit=names[jump.culprit], time=_in_time(jump.time, block))
    tests.append(_Test(is_chance | is_slight, finding))

    fast = damage_misfit.fast_unit(paths, fitted.fit, fitted.law, ages)
    part = _part(sheet, "fast_unit", "4")
    is_chance = _statistic(part, "p_value", fast.p_value, "fast-unit", table) >= _LEVEL_OF_EACH_TEST
    is_slight = _statistic(part, "risk_factor", fast.risk_factor, "fast-unit-risk", table) <= RISK_FACTOR_THAT_MATTERS
    tests.append(_Test(is_chance | is_slight, sheet.text("seen.fast-unit", unit=names[fast.culprit])))

    holds = tests[0].holds & tests[1].holds & tests[2].holds & tests[3].holds
    findings = [test.finding for test in tests if not test.holds]
    sheet.checks.record("paths-contradict-model", holds, seen=Text.joined(" ", findings))


def _is_harmless(part: Sheet, misfit: Misfit, method: str, table: Value) -> Value:
    p_value = _statistic(part, "p_value", misfit.p_value, method, table)
    loss = _statistic(part, "life_loss", misfit.life_loss, "life-loss", table)
    factor = _statistic(part, "risk_factor", misfit.risk_factor, "risk-factor", table)
    return (p_value >= SIGNIFICANCE) | ((loss <= LIFE_LOSS_THAT_MATTERS) & (factor <= RISK_FACTOR_THAT_MATTERS))


def _stated_term_contradicted(sheet: Sheet, misfit: Misfit | None, table: Value) -> None:
    """None stands for a case that states nothing which the data could contradict."""
    if misfit is not None:
        holds = _is_harmless(_part(sheet, "stated_terms", "5"), misfit, "stated-terms", table)
        sheet.checks.record("stated-term-contradicted", holds)


@dataclass(frozen=True)
class _Split:
    """The data by an unread column, with the name of the worst group."""

    column: str
    group: str
    misfit: Misfit


def _mixed_groups(sheet: Sheet, splits: list[_Split], method: str, table: Value) -> None:
    """The columns share the level. The one that is recorded is the most significant of those that matter."""
    if not splits:
        return

    def rank(split: _Split) -> tuple[bool, float]:
        misfit = split.misfit
        matters = misfit.life_loss > LIFE_LOSS_THAT_MATTERS or misfit.risk_factor > RISK_FACTOR_THAT_MATTERS
        return not matters, misfit.p_value

    worst = min(splits, key=rank)
    misfit = replace(worst.misfit, p_value=min(worst.misfit.p_value * len(splits), 1))
    holds = _is_harmless(_part(sheet, "groups", "6"), misfit, method, table)
    sheet.checks.record("mixed-groups", holds, column=worst.column, group=worst.group)


# The normal sum against other laws of the increments


@dataclass(frozen=True)
class _Demand:
    """A requirement that the normal sum meets, put as: no more than `allowed` of the units fail within `blocks`."""

    title: Text
    blocks: float
    allowed: float


def _least_values(sheet: Sheet, *results: Value | None) -> list[float]:
    """The lower limits that the case puts on these results, and that they meet."""
    return [
        float(np.max(criterion.limit.si))
        for result in results
        if result is not None
        for criterion in sheet.checks.criteria_on(result)
        if criterion.relation in (">", ">=") and np.all(meets(result.si, criterion.relation, criterion.limit.si))
    ]


def _demands(sheet: Sheet, answers: Answers, block: Value) -> list[_Demand]:
    demands = [
        _Demand(answers.gamma_life.title, life / block.si, 1 - answers.gamma.si)
        for life in _least_values(sheet, answers.gamma_life, answers.gamma_life_lower)
    ]
    demands += [
        _Demand(answers.median_life.title, life / block.si, 0.5) for life in _least_values(sheet, answers.median_life)
    ]
    if answers.life is not None and answers.reliability is not None:
        demands += [
            _Demand(answers.reliability.title, answers.life.si / block.si, 1 - reliability)
            for reliability in _least_values(sheet, answers.reliability, answers.reliability_lower)
        ]
    return demands


def _simulation_disagrees(sheet: Sheet, process: Process, answers: Answers, simulation: Simulation) -> None:
    trials = float(simulation.trials.si)
    doubts = [(1.0, answers.gamma_life.title)]
    for demand in _demands(sheet, answers, process.block):
        failures = round(float(simulation.failures(demand.blocks)))
        if failures:
            doubts.append((special.betainc(failures, trials - failures + 1, demand.allowed), demand.title))
    mean = sheet.results["simulated.mean_life"]
    for least in _least_values(sheet, answers.mean_life) if mean.exists else ():
        doubts.append(
            (special.ndtr((mean.si - least) / sheet.results["simulated.mean_life_error"].si), answers.mean_life.title)
        )
    chance, title = min(doubts, key=lambda doubt: doubt[0])
    p_value = _statistic(_part(sheet, "first_crossings", "7"), "p_value", chance, "binomial", simulation.trials)
    sheet.checks.record("simulation-disagrees", p_value >= SIGNIFICANCE, result=title)


def _few_blocks(sheet: Sheet, process: Process, answers: Answers, simulation: Simulation | None) -> None:
    """A short sum keeps the skew of its terms. A gamma sum of the same mean and variance shows whether that matters."""
    law = process.law
    blocks = law.median
    demands = _demands(sheet, answers, process.block)
    # A simulation with skewed increments is the better test, and is checked by itself.
    if demands and (simulation is None or simulation.walk.increment.name == "normal"):
        sums = [
            IncrementLaw("gamma", law.mean * law.clock.at(each.blocks), law.spread(each.blocks)) for each in demands
        ]
        ratios = [
            total.exceeds(law.limit) / max(each.allowed, 1e-300)
            for total, each in zip(sums, demands, strict=True)
            if total.mean
        ]
        worst = min(max(ratios, default=0.0), 1e9)
        factor = _statistic(
            _part(sheet, "skewed_sum"), "risk_factor", worst if math.isfinite(worst) else 0, "gamma-sum", process.mean
        )
        if not sheet.checks.record("few-blocks", factor <= RISK_FACTOR_THAT_MATTERS, blocks=blocks):
            return
    sheet.notice("few-blocks", blocks=blocks)
