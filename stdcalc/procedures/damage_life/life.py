"""The law of life of a damage process: its quantiles, its moments, and its values at the service life."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Sheet, Source, Value, in_force
from stdcalc.extension.functions import normal_cdf, normal_density, normal_quantile, sqrt
from stdcalc.models.damage.law import Clock
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.variance import Variance, citations

_QUANTILE = PAPER.equation(25).corrected("quantile")
_HAZARD = PAPER.equation(14).corrected("hazard")
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
# Nearer to the median than this quantile, the roots of the quadratic merge.
_LEAST_QUANTILE = 1e-3


@dataclass(frozen=True)
class Answers:
    """The results that a case may put a requirement on. `life` is the service life."""

    gamma: Value
    median_life: Value
    gamma_life: Value
    mean_life: Value
    life: Value | None = None
    reliability: Value | None = None
    gamma_life_lower: Value | None = None
    reliability_lower: Value | None = None

    def ages(self, block: Value) -> list[float]:
        """In blocks, where the answers are read: the service life first."""
        lives = [life for life in (self.life, self.gamma_life) if life is not None and life.si > 0]
        return [float(life.si / block.si) for life in lives or [self.median_life]]


def _cited(process: Process, source: Source) -> Source:
    """A formula with terms that the paper lacks is ours."""
    return EXTENSION if process.terms else source


def median_life(sheet: Sheet, process: Process) -> Value:
    return sheet.step(
        "median_life",
        process.life_at(process.limit / process.mean),
        _cited(process, PAPER.equation(25)),
        process.block.unit,
    )


def gamma_percent_life(sheet: Sheet, process: Process, variance: Variance, gamma: Value) -> Value:
    unit = process.block.unit
    u = sheet.step("U_gamma", normal_quantile(gamma), PAPER.equation(25))
    solution = replace(process.law, clock=Clock()).life_at_reserve(u.si)
    if math.isnan(solution):
        sheet.notice("no-gamma-life", gamma=gamma)
        return sheet.absent("gamma_life", _QUANTILE, unit)
    if solution == 0:
        return sheet.computed("gamma_life", 0.0, EXTENSION, "fails-at-start", [*process.steps, u], unit)

    def equation(n: Value) -> tuple[Value, Value]:
        return process.limit - n * process.mean, u * sqrt(_with_start(process, variance.at(n).variance))

    named = "gamma_blocks" if process.time_power is None else "gamma_clock"
    if process.model in ("independent", "constant") and process.start_sd is None and abs(u) > _LEAST_QUANTILE:
        n = sheet.step("gamma_blocks", _quadratic_root(sheet, process, u), _QUANTILE, stable=solution, named=named)
    else:
        n = sheet.root("gamma_blocks", solution, equation, _cited(process, _QUANTILE), named=named)
    return sheet.step("gamma_life", process.life_at(n), _cited(process, PAPER.equation(25)), unit)


def _with_start(process: Process, variance: Value) -> Value:
    return variance if process.start_sd is None else variance + process.start_sd**2


def _quadratic_root(sheet: Sheet, process: Process, u: Value) -> Value:
    """Eq. 26: an² − bn + B₀² = 0, solved in the form that holds also for a = 0."""
    limit = process.limit
    m = process.mean
    s = process.sd
    source = PAPER.equation(26)
    if (r := process.parameters.get("r")) is None:
        a = sheet.step("a", m**2, source, limit.unit**2)
        b = sheet.step("b", 2 * m * limit + u**2 * s**2, source, limit.unit**2)
    else:
        a = sheet.step("a", m**2 - u**2 * s**2 * r, source.corrected("quadratic"), limit.unit**2)
        b = sheet.step("b", 2 * m * limit + (1 - r) * u**2 * s**2, source, limit.unit**2)
    root = sqrt(b**2 - 4 * a * limit**2)
    return 2 * limit**2 / (b + root if u > 0 else b - root)


def moments_of_life(sheet: Sheet, process: Process) -> Value:
    """Gives the mean life."""
    block = process.block
    limit = process.limit
    m = process.mean
    s = process.sd
    r = process.parameters.get("r")
    if r is not None and r > 0:
        # A unit whose own lasting rate lies this many deviations below m takes no damage.
        reach = m / (s * sqrt(r))
        never = sheet.probability("never_failing", normal_cdf(-reach), EXTENSION, log=special.log_ndtr(-reach.si))
        sheet.notice("no-mean-life", share=never)
        mean = sheet.absent("mean_life", EXTENSION, block.unit)
        sheet.absent("life_sd", EXTENSION, block.unit)
        sheet.absent("life_cv", EXTENSION)
        return mean
    if process.model in ("independent", "constant") and not process.terms:
        source = PAPER.equation(12)
        mean = sheet.step("mean_life", block * (limit / m + s**2 / (2 * m**2)), source)
        sd = sheet.step("life_sd", block * sqrt(limit * s**2 / m**3 + 5 * s**4 / (4 * m**4)), source)
    else:
        source = EXTENSION
        uses = [*process.steps, block]
        mean_blocks, sd_blocks = process.law.moments(never_rising=in_force("survival-never-rises"))
        mean = sheet.computed("mean_life", mean_blocks * block.si, source, "quadrature", uses, block.unit)
        sd = sheet.computed("life_sd", sd_blocks * block.si, source, "same-quadrature", uses, block.unit)
    sheet.step("life_cv", sd / mean, source)
    return mean


def at_service_life(sheet: Sheet, process: Process, variance: Variance, life: Value) -> Value:
    """The reliability, which this gives, the density of life, and the failure rate."""
    block = process.block
    law = process.law
    cited = citations(process)
    source = _cited(process, cited.reliability)
    blocks = sheet.step("blocks", (life if process.origin is None else life - process.origin) / block, source)
    n = blocks if process.time_power is None else sheet.step("clock", blocks**process.time_power, EXTENSION)
    growth = variance.at(n)
    squared = process.limit.unit**2
    v = sheet.step(
        "variance", growth.variance, cited.variance, squared, stable=law.sd**2 * law.correlation.variance(n.si)
    )
    slope = sheet.step(
        "variance_slope", growth.slope, cited.slope, squared, stable=law.sd**2 * law.correlation.slope(n.si)
    )
    if process.start_sd is not None:
        v = sheet.step("total_variance", _with_start(process, v), EXTENSION, squared)
    remaining = process.limit - n * process.mean
    u = sheet.step("u", remaining / sqrt(v), source)

    age = life.si / block.si
    least = law.least_reserve(age)
    if least < law.reserve(age) - 1e-9 * abs(least) and in_force("survival-never-rises"):
        return _after_a_dip(sheet, process, least, u)
    reliability = probability_of_reserve(sheet, "reliability", u, source)

    formula = normal_density(u) / (block * sqrt(v)) * (process.mean + remaining * slope / (2 * v))
    if process.time_power is not None:
        formula = formula * (process.time_power * n / blocks)
    decline = law.reserve_decline(age) / block.si
    log_density = np.log(abs(decline)) - u.si**2 / 2 - _LOG_ROOT_TWO_PI

    def rate(name: str, formula: Value, source: Source, log: float) -> Value:
        stable = np.sign(decline) * np.exp(log)
        return sheet.step(name, formula, source, block.unit**-1, stable=stable, log=log if decline > 0 else math.nan)

    density = rate("density", formula, _cited(process, cited.density), log_density)
    rate("hazard", density / reliability, _HAZARD, log_density - special.log_ndtr(u.si))
    return reliability


def probability_of_reserve(sheet: Sheet, key: str, u: Value, source: Source) -> Value:
    """Φ(u), with the digits of both tails."""
    log = special.log_ndtr(u.si)
    return sheet.probability(key, normal_cdf(u), source, log=log, log_complement=special.log_ndtr(-u.si))


def _after_a_dip(sheet: Sheet, process: Process, least: float, u: Value) -> Value:
    """An oscillating variance lets the reserve recover, but a part that has failed does not."""
    least_u = sheet.computed("least_u", least, EXTENSION, "least-reserve", [u, *process.steps])
    reliability = probability_of_reserve(sheet, "reliability", least_u, EXTENSION)
    for name in ("density", "hazard"):
        sheet.absent(name, EXTENSION, process.block.unit**-1)
    sheet.notice("negative-density")
    return reliability
