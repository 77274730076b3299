"""Censored fits and a fleet's residual lives, beside surpyval."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import surpyval
from scipy import stats

from benchmarks.measuring import Result, median_seconds
from stdcalc.models import life_fit
from stdcalc.models.life_laws import LAWS
from stdcalc.models.life_likelihood import Records

SIZE, RIVAL_UNITS = 100_000, 20
RIVALS = {
    "DM": (surpyval.BirnbaumSaunders, stats.fatiguelife(0.5, scale=1e4)),
    "DN": (surpyval.InverseGaussian, stats.invgauss(0.25, scale=4e4)),
}


def our_fit(name: str, times: np.ndarray, running: np.ndarray) -> life_fit.Fit:
    records = Records(times[~running], np.ones(np.sum(~running)), times[running], np.ones(np.sum(running)))
    return life_fit.fit(name, records)


def our_bounds(fit: life_fit.Fit) -> None:
    region = life_fit.Region(fit, 0.95)
    region.least(lambda law: law.scale)
    region.greatest_scale()
    region.least(lambda law: law.gamma_residual_life(np.float64(0), 0.9))


def measure() -> Iterator[Result]:
    generator = np.random.default_rng(1)
    for name, (rival, truth) in RIVALS.items():
        lives, ends = truth.rvs(SIZE, random_state=generator), generator.uniform(0, 3e4, SIZE)
        times, running = np.minimum(lives, ends), lives > ends
        fit, theirs = our_fit(name, times, running), rival.fit(x=times, c=running.astype(int))
        gap = np.abs(np.exp(fit.law.log_survival(times)) - theirs.sf(times)).max()
        assert gap < 1e-5, f"the {name} estimates differ: survival by {gap}"
        ours, other, bounds = median_seconds(
            partial(our_fit, name, times, running),
            partial(rival.fit, x=times, c=running.astype(int)),
            partial(our_bounds, fit),
            rounds=3,
        )
        detail = f"{ours:.3f} s, {other:.2f} s; survival within {gap:.0e}; our three profile bounds {bounds:.2f} s"
        yield Result(f"{name} fit to 10⁵ records, speed over surpyval", other / ours, detail, at_least=3)

        # surpyval integrates for each unit, which would take hours for the fleet; it gets a few units instead.
        law, few = LAWS[name](fit.law.scale, fit.law.shape), ends[:RIVAL_UNITS]
        gap = np.abs(law.mean_residual_life(few) / theirs.mrl(few) - 1).max()
        assert gap < 1e-4, f"the {name} residual lives differ by {gap}"
        ours, other = median_seconds(partial(law.mean_residual_life, ends), partial(theirs.mrl, few), rounds=3)
        detail = f"{1e3 * ours:.1f} ms for 10⁵ units, {other:.2f} s for {RIVAL_UNITS}; within {gap:.0e}"
        yield Result(
            f"{name} mean residual lives, our 10⁵ units over surpyval's {RIVAL_UNITS}, speed",
            other / ours,
            detail,
            at_least=1,
        )
