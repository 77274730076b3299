"""How often the 95 % bounds of `life-data` hold, by seeded simulation. Every sample that gets a fit is counted."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.measuring import Result
from stdcalc.models.life.answers import GammaLife, Reliability
from stdcalc.models.life.estimates import ByMode, Estimate, FreeShape, KnownShape, plausible
from stdcalc.models.life.fit import Sample
from stdcalc.models.life.records import Records

CONFIDENCE = 0.95
LEAST_COVERAGE = 0.935
GREATEST_COVERAGE = 0.975
LEAST_COVERAGE_WITH_CHOICE = 0.925
# Each has the scale 1.
TRUTHS = {
    "DM": stats.fatiguelife(0.5),
    "DN": stats.invgauss(0.25, scale=4),
    "weibull": stats.weibull_min(2),
    "lognormal": stats.lognorm(0.5),
}
# The reliability is that of a unit of this age over this further service.
AGE = 0.5
FURTHER = 0.2

Design = Callable[[Any, np.random.Generator], Records]


def five_lives(truth: Any, generator: np.random.Generator) -> Records:
    return Records.of(truth.rvs(5, random_state=generator), True)


def stopped_at_fifth_failure(truth: Any, generator: np.random.Generator) -> Records:
    lives = np.sort(truth.rvs(12, random_state=generator))[:5]
    return Records.of([*lives, lives[-1]], [True] * 5 + [False], [1] * 5 + [7])


def stopped_at_a_time(truth: Any, generator: np.random.Generator) -> Records:
    lives = truth.rvs(10, random_state=generator)
    end = truth.ppf(0.7)
    return Records.of(np.minimum(lives, end), lives < end)


def field_register(truth: Any, generator: np.random.Generator) -> Records:
    """Half of the units enter in mid-life; each is inspected one to five times."""
    units = 30
    period = 0.25
    entry = generator.uniform(0, 0.6, units) * (np.arange(units) % 2)
    lives = truth.isf(truth.sf(entry) * generator.random(units))
    looks = generator.integers(1, 6, units)
    found_at = np.ceil((lives - entry) / period)
    time = entry + period * np.minimum(found_at, looks)
    return Records.of(time, found_at <= looks, last_good=entry + period * (found_at - 1), entry=entry)


def twenty_lives(truth: Any, generator: np.random.Generator) -> Records:
    return Records.of(truth.rvs(20, random_state=generator), True)


DESIGNS: dict[str, Design] = {
    "5 lives": five_lives,
    "12 units, to the fifth failure": stopped_at_fifth_failure,
    "10 units, to a time when 7 are expected to fail": stopped_at_a_time,
    "30 inspected units, half from mid-life": field_register,
    "20 lives": twenty_lives,
}


def lives_hold(estimate: Estimate, survival: Callable[[float], float]) -> dict[str, bool]:
    life = np.exp(estimate.least(GammaLife(0.9), np.zeros(1))[0])
    answer = Reliability(FURTHER)
    reliability = answer.value(estimate.least(answer, np.array([AGE]))[0])
    return {
        "gamma_residual_life_lower": survival(life) >= 0.9,
        "further_service_reliability_lower": reliability <= survival(AGE + FURTHER) / survival(AGE),
    }


def with_stated_law(name: str, design: Design, generator: np.random.Generator) -> dict[str, bool] | None:
    records = design(TRUTHS[name], generator)
    fit = Sample(records).fit(name) if records.can_show_a_shape else None
    if fit is None:
        return None
    estimate = FreeShape([fit], CONFIDENCE)
    scales = {"scale_lower": estimate.scale_lower() <= 1, "scale_upper": estimate.scale_upper() >= 1}
    return lives_hold(estimate, TRUTHS[name].sf) | scales


def with_chosen_law(name: str, design: Design, generator: np.random.Generator) -> dict[str, bool] | None:
    sample = Sample(design(TRUTHS[name], generator))
    fits = [fit for each in TRUTHS if (fit := sample.fit(each))]
    return lives_hold(FreeShape(plausible(fits), CONFIDENCE), TRUTHS[name].sf) if fits else None


def with_known_shape(name: str, design: Design, generator: np.random.Generator) -> dict[str, bool] | None:
    shape = 2.0 if name == "weibull" else 0.5
    return lives_hold(KnownShape(name, shape, design(TRUTHS[name], generator), CONFIDENCE), TRUTHS[name].sf)


def by_mode(name: str, design: Design, generator: np.random.Generator) -> dict[str, bool] | None:
    """A second mode strikes at random, and takes about four units in ten."""
    shocks = stats.expon(scale=1.8)
    worn = design(TRUTHS[name], generator).time
    struck = shocks.rvs(len(worn), random_state=generator)
    records = Records.of(np.minimum(worn, struck), True)
    parts = [records.failing_only(worn < struck), records.failing_only(struck < worn)]
    fits = [fit for part in parts if part.can_show_a_shape and (fit := Sample(part).fit(name))]
    if len(fits) < len(parts):
        return None
    estimate = ByMode([FreeShape([fit], CONFIDENCE) for fit in fits])
    return lives_hold(estimate, lambda age: TRUTHS[name].sf(age) * shocks.sf(age))


@dataclass(frozen=True)
class Study:
    title: str
    trial: Callable[[str, Design, np.random.Generator], dict[str, bool] | None]
    law: str
    design: str
    samples: int
    at_least: float = LEAST_COVERAGE
    at_most: float | None = None


def result_of(study: Study) -> Result:
    """The value is the coverage of the bound that comes nearest to missing its target."""
    generator = np.random.default_rng(1)
    trials = [study.trial(study.law, DESIGNS[study.design], generator) for _ in range(study.samples)]
    fitted = [trial for trial in trials if trial]
    shares = {bound: float(np.mean([trial[bound] for trial in fitted])) for bound in fitted[0]}
    worst = min(shares.values(), key=lambda share: min(share - study.at_least, (study.at_most or 2) - share))
    detail = ", ".join(f"`{bound}` {share:.3f}" for bound, share in shares.items())
    what = f"Coverage, {study.title}: {study.law}, {study.design}"
    return Result(what, worst, f"{detail}; {len(fitted)} samples", study.at_most, study.at_least)


def studies() -> Iterator[Study]:
    for law in TRUTHS:
        for design in list(DESIGNS)[:4]:
            yield Study("stated law", with_stated_law, law, design, 1500, at_most=GREATEST_COVERAGE)
    for law in TRUTHS:
        yield Study("`auto`", with_chosen_law, law, "20 lives", 500, LEAST_COVERAGE_WITH_CHOICE)
    for law in ("weibull", "DM"):
        yield Study("known shape", with_known_shape, law, "30 inspected units, half from mid-life", 500)
    yield Study("two modes", by_mode, "weibull", "20 lives", 400)


def measure() -> Iterator[Result]:
    with ProcessPoolExecutor() as pool:
        yield from pool.map(result_of, studies())
