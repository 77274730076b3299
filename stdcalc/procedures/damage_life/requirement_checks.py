"""Checks of the requirements that the normal sum meets: against other laws of damage, and against the test's length."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from stdcalc.extension import RISK_FACTOR_THAT_MATTERS, SIGNIFICANCE, Sheet, Text, Value, in_force, meets
from stdcalc.models.damage.increments import IncrementLaw
from stdcalc.models.damage.law import DamageLaw
from stdcalc.procedures.damage_life.life import Answers
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.simulated import Simulation
from stdcalc.procedures.damage_life.statistics import Statistics, in_time

# With fewer blocks to failure, the sum is too short for the central limit theorem.
_FEW_BLOCKS = 10
# A limit on one of these asks for a length of service, though it states no share of failures under the chosen model.
_OTHER_LIVES = (
    "simulated.mean_life",
    "compared.median_life",
    "compared.gamma_life",
    "units.median_residual_life",
    "units.gamma_residual_life",
)
_AT_SERVICE_LIFE = ("hazard", "density", "compared.reliability")


@dataclass(frozen=True)
class _Requirement:
    """A requirement that the normal sum meets, put as: no more than `allowed` of the units fail within `blocks`."""

    title: Text
    blocks: float
    allowed: float


@dataclass(frozen=True)
class _Miss:
    """The chance that the simulation falls so far short of a requirement that truly holds."""

    p_value: float
    title: Text


def _least_values(sheet: Sheet, *results: Value | None) -> list[float]:
    """The lower limits that the case puts on these results, and that they meet."""
    return [
        float(np.max(criterion.limit.si))
        for result in results
        if result is not None
        for criterion in sheet.checks.demands_on(result)
        if criterion.relation in (">", ">=") and np.all(meets(result.si, criterion.relation, criterion.limit.si))
    ]


def _further_results(sheet: Sheet, *names: str) -> list[Value]:
    """Those of these results that the case has. A limit on one asks the same as a limit on an answer."""
    if not in_force("limits-on-further-lives"):
        return []
    return [sheet.results[name] for name in names if name in sheet.results]


def _met_requirements(sheet: Sheet, answers: Answers, block: Value) -> list[_Requirement]:
    requirements = []
    simulated = _further_results(sheet, "simulated.gamma_life")
    for life in _least_values(sheet, answers.gamma_life, answers.gamma_life_lower, *simulated):
        requirements.append(_Requirement(answers.gamma_life.title, life / block.si, 1 - answers.gamma.si))
    for life in _least_values(sheet, answers.median_life, *_further_results(sheet, "simulated.median_life")):
        requirements.append(_Requirement(answers.median_life.title, life / block.si, 0.5))
    if answers.life is None or answers.reliability is None:
        return requirements
    simulated = _further_results(sheet, "simulated.reliability")
    risks = [1 - least for least in _least_values(sheet, answers.reliability, answers.reliability_lower, *simulated)]
    risks += [special.ndtr(-least) for least in _least_values(sheet, *_further_results(sheet, "u", "u_lower"))]
    return requirements + [_Requirement(answers.reliability.title, answers.life.si / block.si, risk) for risk in risks]


def check_reach(
    sheet: Sheet, statistics: Statistics, process: Process, answers: Answers, observed: float, most: float
) -> None:
    """No bound covers a change of the damage that sets in long after the `observed` number of blocks."""
    block = process.block
    required = [requirement.blocks for requirement in _met_requirements(sheet, answers, block)]
    lives = _least_values(sheet, answers.mean_life, *_further_results(sheet, *_OTHER_LIVES))
    if answers.life is not None and any(map(sheet.checks.demands_on, _further_results(sheet, *_AT_SERVICE_LIFE))):
        lives.append(answers.life.si)
    required += [life / block.si for life in lives]
    if required and in_force("beyond-the-tests"):
        reach = statistics.write("reach", "reach", max(required) / observed, "reach")
        sheet.checks.record("beyond-the-tests", reach <= most, reach=reach, tested=in_time(observed, block))


def check_simulation(
    sheet: Sheet, statistics: Statistics, process: Process, answers: Answers, simulation: Simulation
) -> None:
    if not in_force("simulation-disagrees"):
        return
    trials = float(simulation.trials.si)
    misses = [_Miss(1.0, answers.gamma_life.title)]
    for requirement in _met_requirements(sheet, answers, process.block):
        if failures := round(float(simulation.failures(requirement.blocks))):
            binomial_tail = special.betainc(failures, trials - failures + 1, requirement.allowed)
            misses.append(_Miss(binomial_tail, requirement.title))
    mean = sheet.results["simulated.mean_life"]
    if mean.exists:
        error = sheet.results["simulated.mean_life_error"].si
        for least in _least_values(sheet, answers.mean_life):
            misses.append(_Miss(special.ndtr((mean.si - least) / error), answers.mean_life.title))
    worst = min(misses, key=lambda miss: miss.p_value)
    p_value = statistics.write("first_crossings", "p_value", worst.p_value, "binomial", simulation.trials)
    sheet.checks.record("simulation-disagrees", p_value >= SIGNIFICANCE, result=worst.title)


def check_short_sum(
    sheet: Sheet, statistics: Statistics, process: Process, answers: Answers, simulation: Simulation | None
) -> None:
    """A short sum keeps the skew of its terms. A gamma sum of the same mean and variance shows whether that matters."""
    law = process.law
    requirements = _met_requirements(sheet, answers, process.block)
    # A simulation with skewed increments is the better test, and is checked by itself.
    is_simulated = simulation is not None and simulation.walk.increment.name != "normal"
    if _is_short(law) and requirements and not is_simulated and in_force("few-blocks"):
        if simulation is None:
            sheet.section("checks")
        worst = max(_skewed_risk(law, requirement) for requirement in requirements)
        factor = statistics.write("skewed_sum", "risk_factor", worst, "gamma-sum")
        if not sheet.checks.record("few-blocks", factor <= RISK_FACTOR_THAT_MATTERS, blocks=law.median):
            return
    if law.median < _FEW_BLOCKS:
        sheet.notice("few-blocks", blocks=law.median)


def _is_short(law: DamageLaw) -> bool:
    """Also where S is so far above m that a few large increments make up the damage of a life."""
    large_increments = law.limit * law.mean / law.sd**2
    return min(law.median, large_increments) < _FEW_BLOCKS


def _skewed_risk(law: DamageLaw, requirement: _Requirement) -> float:
    """The probability of failure under a gamma sum, over what the requirement allows."""
    mean = law.mean * law.clock.at(requirement.blocks)
    if not mean:
        return 0.0
    risk = float(IncrementLaw("gamma", mean, law.spread(requirement.blocks)).exceeds(law.limit))
    return min(risk / max(requirement.allowed, 1e-300), 1e9) if math.isfinite(risk) else 0.0
