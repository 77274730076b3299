"""Synthetic records, and their likelihood written with scipy.stats alone."""

import numpy as np
from scipy import stats

from stdcalc.models.life.records import Records

SCIPY = {"DM": stats.fatiguelife, "DN": stats.invgauss, "weibull": stats.weibull_min, "lognormal": stats.lognorm}
SCALE = 1e4
SHAPE = 0.6


def in_scipy(name, scale, shape):
    """The arguments of SciPy's distribution. Freezing it with them would take longer than any of its methods."""
    return (shape**2, 0, scale / shape**2) if name == "DN" else (shape, 0, scale)


def censored(name, size, seed=1, scale=SCALE):
    """Each unit is watched from new, for a time of its own."""
    generator = np.random.default_rng(seed)
    lives = SCIPY[name].rvs(*in_scipy(name, scale, SHAPE), size=size, random_state=generator)
    ends = scale * generator.uniform(0.3, 3, size)
    return Records.of(np.minimum(lives, ends), lives <= ends)


def of_every_kind(name, size, seed=1):
    """Half of the units enter in mid-life, and half of the failures are found at inspections."""
    generator = np.random.default_rng(seed)
    truth = SCIPY[name](*in_scipy(name, SCALE, SHAPE))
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
    arguments = in_scipy(name, scale, shape)
    with np.errstate(all="ignore"):
        at_entry, at_last_good, at_time = SCIPY[name].sf([records.entry, records.last_good, records.time], *arguments)
        between = np.log(at_last_good - at_time)
        failing = np.where(records.is_interval, between, SCIPY[name].logpdf(records.time, *arguments))
        rows = np.where(records.failed, failing, np.log(at_time)) - np.log(at_entry)
    return float(np.sum(records.count * rows))
