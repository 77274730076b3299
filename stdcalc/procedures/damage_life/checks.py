"""Holding the method against its evidence: the paths or the lives against the process that was fitted to them."""

from dataclasses import dataclass, replace

from stdcalc.extension import LIFE_LOSS_THAT_MATTERS, RISK_FACTOR_THAT_MATTERS, SIGNIFICANCE, Sheet, in_force
from stdcalc.models.damage import misfits, path_misfits, unit_misfits
from stdcalc.models.damage.lives import worst_group_of_lives
from stdcalc.models.damage.misfits import Misfit
from stdcalc.procedures.damage_life import requirement_checks
from stdcalc.procedures.damage_life.fitted import FittedPaths
from stdcalc.procedures.damage_life.life import Answers
from stdcalc.procedures.damage_life.observed import ObservedLives
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.simulated import Simulation
from stdcalc.procedures.damage_life.statistics import Outcome, Statistics, in_time, record_all

# Paths undergo ten tests. At these levels they together fail under 2 % of sound samples.
_COURSE_LEVEL = 0.0015
_UNITS_LEVEL = 0.001
_SINGLE_TEST_LEVEL = 0.005

# One unit's final rate wanders. It matters once it halves that unit's residual life.
_RUNAWAY_THAT_MATTERS = 0.5
_SHARE_OF_COPIES_THAT_MATTERS = 0.05

# How many times the observed service a requirement may ask for. A path shows the way to the limit; a life does not.
_REACH_OF_PATHS = 5
_REACH_OF_LIVES = 2


def check_stated_process(sheet: Sheet, process: Process, answers: Answers, simulation: Simulation | None) -> None:
    statistics = Statistics(sheet, process.mean)
    if simulation:
        sheet.section("checks")
        requirement_checks.check_simulation(sheet, statistics, process, answers, simulation)
    requirement_checks.check_short_sum(sheet, statistics, process, answers, simulation)


def check_paths(sheet: Sheet, fitted: FittedPaths, answers: Answers, simulation: Simulation | None) -> None:
    sheet.section("checks")
    statistics = Statistics(sheet, fitted.table)
    paths = fitted.data.paths
    ages = answers.ages(fitted.process.block)
    if in_force("paths-contradict-model"):
        _paths_contradict_model(sheet, statistics, fitted, ages)
    if in_force("units-contradict-model"):
        _units_contradict_model(sheet, statistics, fitted, ages)
    if in_force("repeated-paths"):
        _repeated_paths(sheet, statistics, fitted)
    if in_force("stated-term-contradicted"):
        misfit = misfits.stated_terms(paths, fitted.question, fitted.fit, fitted.law, ages)
        _stated_term_contradicted(sheet, statistics, misfit)
    if in_force("mixed-groups"):
        splits = []
        for grouping in fitted.data.groupings:
            misfit = unit_misfits.worst_group(paths, fitted.fit, fitted.law, grouping.of_units, ages[0])
            splits.append(_Split(grouping.heading, grouping.names[misfit.culprit], misfit))
        _mixed_groups(sheet, statistics, splits, _SINGLE_TEST_LEVEL, "groups-of-paths")
    requirement_checks.check_reach(sheet, statistics, fitted.process, answers, paths.times.max(), _REACH_OF_PATHS)
    if simulation:
        requirement_checks.check_simulation(sheet, statistics, fitted.process, answers, simulation)


def check_lives(sheet: Sheet, observed: ObservedLives, answers: Answers, simulation: Simulation | None) -> None:
    sheet.section("checks")
    statistics = Statistics(sheet, observed.table)
    block = observed.process.block
    ages = answers.ages(block)
    lives = observed.lives
    law = observed.fit.law
    excess = misfits.excess_failures(law, lives.times, lives.failed, lives.counts, ages)
    record_all(sheet, "lives-contradict-model", [statistics.excess(excess, _SINGLE_TEST_LEVEL, block)])
    if not observed.is_r_free or observed.fit.correlation.alpha:
        best = max(observed.fits.values(), key=lambda fit: fit.log_likelihood)
        p_value = misfits.ratio_p_value(best.log_likelihood - observed.fit.log_likelihood, 1)
        _stated_term_contradicted(sheet, statistics, misfits.misfit_against(law, best.law, ages, p_value))

    data = observed.data
    splits = []
    for grouping in data.groupings:
        groups = grouping.labels.codes[data.is_used]
        misfit = worst_group_of_lives(data.records, groups, law, ages, SIGNIFICANCE / len(data.groupings))
        splits.append(_Split(grouping.heading, grouping.labels.names[misfit.culprit], misfit))
    _mixed_groups(sheet, statistics, splits, SIGNIFICANCE, "groups-of-lives")
    requirement_checks.check_reach(sheet, statistics, observed.process, answers, lives.times.max(), _REACH_OF_LIVES)
    if simulation:
        requirement_checks.check_simulation(sheet, statistics, observed.process, answers, simulation)


def _paths_contradict_model(sheet: Sheet, statistics: Statistics, fitted: FittedPaths, ages: list[float]) -> None:
    paths = fitted.data.paths
    names = fitted.data.names
    block = fitted.process.block
    bend = path_misfits.bend(paths, fitted.fit, fitted.law)
    runaway = path_misfits.runaway(paths, fitted.fit)
    jump = path_misfits.jump_back(paths)
    crossings = path_misfits.excess_crossings(paths, fitted.fit, fitted.law, ages)
    outcomes = [
        Outcome(statistics.life_is_kept("bend", bend, _COURSE_LEVEL), sheet.text("seen.bend")),
        Outcome(
            statistics.life_is_kept("runaway", runaway, _COURSE_LEVEL, _RUNAWAY_THAT_MATTERS),
            sheet.text("seen.runaway", unit=names[runaway.culprit]),
        ),
        Outcome(
            statistics.life_is_kept("jump", jump, _COURSE_LEVEL),
            sheet.text("seen.jump", unit=names[jump.culprit], time=in_time(jump.time, block)),
        ),
        statistics.excess(crossings, _COURSE_LEVEL, block),
    ]
    record_all(sheet, "paths-contradict-model", outcomes)


def _units_contradict_model(sheet: Sheet, statistics: Statistics, fitted: FittedPaths, ages: list[float]) -> None:
    paths = fitted.data.paths
    fast = unit_misfits.fast_unit(paths, fitted.fit, fitted.law, ages)
    skew = unit_misfits.skew(paths, fitted.fit, fitted.law, ages)
    outcomes = [
        Outcome(
            statistics.risk_is_kept("fast_unit", fast, _UNITS_LEVEL),
            sheet.text("seen.fast-unit", unit=fitted.data.names[fast.culprit]),
        ),
        Outcome(statistics.risk_is_kept("skew", skew, _UNITS_LEVEL), sheet.text("seen.skew")),
    ]
    if fitted.law.start_sd:
        link = unit_misfits.start_and_rate(paths, fitted.fit, fitted.law, ages)
        holds = statistics.risk_is_kept("start_and_rate", link, _UNITS_LEVEL)
        outcomes.append(Outcome(holds, sheet.text("seen.start-and-rate")))
    record_all(sheet, "units-contradict-model", outcomes)


def _repeated_paths(sheet: Sheet, statistics: Statistics, fitted: FittedPaths) -> None:
    """A copied path narrows the bounds as if another unit had been tested."""
    copies = unit_misfits.copies(fitted.data.paths, fitted.fit)
    if not copies.share:
        return
    is_chance = statistics.write("copies", "p_value", copies.p_value, "copies") >= _UNITS_LEVEL
    are_few = statistics.write("copies", "copied_share", copies.share, "counted") <= _SHARE_OF_COPIES_THAT_MATTERS
    first, second = (fitted.data.names[unit] for unit in copies.pair)
    sheet.checks.record("repeated-paths", is_chance | are_few, first=first, second=second)


def _stated_term_contradicted(sheet: Sheet, statistics: Statistics, misfit: Misfit | None) -> None:
    """None stands for a case that states nothing which the data could contradict."""
    if misfit is not None:
        holds = statistics.both_are_kept("stated_terms", misfit, _SINGLE_TEST_LEVEL, "stated-terms")
        sheet.checks.record("stated-term-contradicted", holds)


@dataclass(frozen=True)
class _Split:
    """The data by an unread column, with the name of the worst group."""

    column: str
    group: str
    misfit: Misfit


def _mixed_groups(sheet: Sheet, statistics: Statistics, splits: list[_Split], level: float, method: str) -> None:
    """The columns share the level. The one that is recorded is the most significant of those that matter."""
    if not splits:
        return

    def rank(split: _Split) -> tuple[bool, float]:
        misfit = split.misfit
        matters = misfit.life_loss > LIFE_LOSS_THAT_MATTERS or misfit.risk_factor > RISK_FACTOR_THAT_MATTERS
        return not matters, misfit.p_value

    worst = min(splits, key=rank)
    misfit = replace(worst.misfit, p_value=min(worst.misfit.p_value * len(splits), 1))
    holds = statistics.both_are_kept("groups", misfit, level, method)
    sheet.checks.record("mixed-groups", holds, column=worst.column, group=worst.group)
