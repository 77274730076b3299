"""How often the 95 % profile-likelihood bounds of `life-data` hold, by seeded simulation."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy import stats

from benchmarks.measuring import Result
from stdcalc.models import life_fit
from stdcalc.models.life_likelihood import Records

SAMPLES = 1000
# Each has the scale 1.
TRUTHS = {
    "DM": stats.fatiguelife(0.5),
    "DN": stats.invgauss(0.25, scale=4),
    "weibull": stats.weibull_min(2),
    "lognormal": stats.lognorm(0.5),
}


def coverage(name: str, units: int, samples: int = SAMPLES) -> np.ndarray:
    """The share of samples in which each bound holds. The test stops at the law's 70 % point."""
    truth, generator, held = TRUTHS[name], np.random.default_rng(units), []
    end, life = truth.ppf(0.7), truth.ppf(0.1)
    while len(held) < samples:
        lives = truth.rvs(units, random_state=generator)
        failed = lives[lives < end]
        records = Records(failed, np.ones(len(failed)), np.array([end]), np.array([float(units - len(failed))]))
        if len(failed) >= 2 and (fit := life_fit.fit(name, records)):
            region = life_fit.Region(fit, 0.95)
            lower = region.least(lambda law: law.gamma_residual_life(np.float64(0), 0.9))
            held.append((region.least(lambda law: law.scale) <= 1, region.greatest_scale() >= 1, lower <= life))
    return np.mean(held, axis=0)


def measure() -> Iterator[Result]:
    studies = [(name, units) for name in TRUTHS for units in (10, 50)]
    with ProcessPoolExecutor() as pool:
        for (name, units), (low, high, life) in zip(
            studies, pool.map(coverage, *zip(*studies, strict=True)), strict=True
        ):
            detail = f"`scale_lower` {low:.3f}, `scale_upper` {high:.3f}"
            yield Result(f"Coverage of `gamma_residual_life_lower`, {name}, {units} units", life, detail)
