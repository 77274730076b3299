"""Fits to 10⁵ records of each kind, and the whole of `life-data`, beside surpyval's fit to the same arrays."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import surpyval

import stdcalc
from benchmarks.coverage import TRUTHS
from benchmarks.measuring import Result, median_seconds
from stdcalc.models.life.fit import Fit, Sample
from stdcalc.models.life.records import Records

SIZE = 100_000
SCALE = 1e4
RIVALS = {
    "DM": surpyval.BirnbaumSaunders,
    "DN": surpyval.InverseGaussian,
    "weibull": surpyval.Weibull,
    "lognormal": surpyval.LogNormal,
}


def censored(name: str) -> Records:
    generator = np.random.default_rng(1)
    lives = SCALE * TRUTHS[name].rvs(SIZE, random_state=generator)
    ends = SCALE * generator.uniform(0.01, 3, SIZE)
    return Records.of(np.minimum(lives, ends).round(2), lives < ends)


def inspected(name: str) -> Records:
    """Each unit has a period of inspection of its own, so that no two records are alike."""
    generator = np.random.default_rng(2)
    lives = SCALE * TRUTHS[name].rvs(SIZE, random_state=generator)
    period = SCALE * generator.uniform(0.1, 0.4, SIZE)
    found_at = np.ceil(lives / period)
    return Records.of(period * np.minimum(found_at, 5), found_at <= 5, last_good=period * (found_at - 1))


def from_mid_life(name: str) -> Records:
    generator = np.random.default_rng(3)
    truth = TRUTHS[name]
    entry = generator.uniform(0.01, 1, SIZE)
    lives = truth.isf(truth.sf(entry) * generator.random(SIZE))
    return Records.of(SCALE * np.minimum(lives, entry + 0.8), lives < entry + 0.8, entry=SCALE * entry)


def as_rival_takes_them(records: Records) -> dict[str, Any]:
    """Its flags are 0 for a failure, 1 for a running unit, 2 for an interval and −1 for the first look."""
    flags = np.select([~records.failed, records.last_good == 0, records.is_interval], [1, -1, 2], 0)
    arguments: dict[str, Any] = {"x": records.time, "c": flags}
    if records.is_interval.any():
        arguments["x"] = np.column_stack([np.where(flags == 2, records.last_good, records.time), records.time])
    if records.entry.any():
        arguments["tl"] = np.array(records.entry)
    return arguments


def our_fit(name: str, records: Records) -> Fit:
    fit = Sample(records).fit(name)
    assert fit is not None
    return fit


def bare_fit(name: str, kind: str, records: Records) -> Result:
    rival_fit = partial(RIVALS[name].fit, **as_rival_takes_them(records))
    ages = records.time[:1000]
    gap = np.abs(np.exp(our_fit(name, records).law.log_survival(ages)) - rival_fit().sf(ages)).max()
    assert gap < 1e-5, f"the {name} estimates from {kind} records differ: survival by {gap}"
    ours, theirs = median_seconds(partial(our_fit, name, records), rival_fit, rounds=3)
    detail = f"{ours:.3f} s, {theirs:.2f} s; survival within {gap:.0e}"
    return Result(f"{name} fit to 10⁵ {kind} records, speed over surpyval", theirs / ours, detail, at_least=3)


def whole_procedure(name: str, law: str) -> Result:
    """Ours reads the file, fits all four laws, bounds the answers, runs the checks and lays out the figures."""
    records = censored(name)
    rows = map("{},{}".format, records.time.tolist(), np.where(records.failed, "failed", "running").tolist())
    with TemporaryDirectory() as folder:
        table = Path(folder) / "records.csv"
        table.write_text("\n".join(["time [h],status", *rows]))
        case = {"procedure": "life-data", "inputs": {"records": table, "law": law, "further_service": "2000 h"}}
        rival_fit = partial(RIVALS[name].fit, **as_rival_takes_them(records))
        ours, theirs = median_seconds(partial(stdcalc.calculate, case), rival_fit)
    what = f"Whole `life-data` (`law: {law}`) on 10⁵ records, time over surpyval's bare {name} fit"
    return Result(what, ours / theirs, f"{ours:.2f} s, {theirs:.2f} s", at_most=1)


def measure() -> Iterator[Result]:
    for name in ("DM", "DN"):
        yield bare_fit(name, "censored", censored(name))
    for name in RIVALS:
        yield bare_fit(name, "interval", inspected(name))
        yield bare_fit(name, "truncated", from_mid_life(name))
    for name in RIVALS:
        yield whole_procedure(name, law=name)
    yield whole_procedure("DM", law="auto")
