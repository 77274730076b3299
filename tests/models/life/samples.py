"""Synthetic records, and their likelihood written with scipy.stats alone."""

import numpy as np
from scipy import stats

from stdcalc.models.life.records import Records

SCIPY = {
    "DM": lambda scale, shape: stats.fatiguelife(shape, scale=scale),
    "DN": lambda scale, shape: stats.invgauss(shape**2, scale=scale / shape**2),
    "weibull": lambda scale, shape: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda scale, shape: stats.lognorm(shape, scale=scale),
}
SCALE = 1e4
SHAPE = 0.6


def censored(name, size, seed=1, scale=SCALE):
    """Each unit is watched from new, for a time of its own."""
    generator = np.random.default_rng(seed)
    lives = SCIPY[name](scale, SHAPE).rvs(size, random_state=generator)
    ends = scale * generator.uniform(0.3, 3, size)
    return Records.of(np.minimum(lives, ends), lives <= ends)


def of_every_kind(name, size, seed=1):
    """Half of the units enter in mid-life, and half of the failures are found at inspections."""
    generator = np.random.default_rng(seed)
    truth = SCIPY[name](SCALE, SHAPE)
    entry = SCALE * generator.uniform(0, 0.8, size) * (generator.random(size) < 0.5)
    lives = truth.isf(truth.sf(entry) * generator.random(size))
    period = 0.4 * SCALE
    ends = entry + period * generator.integers(1, 7, size)
    failed = lives <= ends
    is_inspected = failed & (generator.random(size) < 0.5)
    last_look = entry + period * np.floor((lives - entry) / period)
    time = np.where(is_inspected, last_look + period, np.minimum(lives, ends))
    return Records.of(time, failed, last_good=np.where(is_inspected, last_look, time), entry=entry)


def log_likelihood(name, records, scale, shape):
    law = SCIPY[name](scale, shape)
    with np.errstate(all="ignore"):
        between = np.log(law.sf(records.last_good) - law.sf(records.time))
    failing = np.where(records.is_interval, between, law.logpdf(records.time))
    rows = np.where(records.failed, failing, law.logsf(records.time)) - law.logsf(records.entry)
    return float(np.sum(records.count * rows))
