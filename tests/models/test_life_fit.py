import numpy as np
import pytest
from scipy import optimize, stats

from stdcalc.models.life_fit import Region, fit, kaplan_meier
from stdcalc.models.life_likelihood import LIKELIHOODS, Records

SCIPY = {
    "DM": lambda scale, shape: stats.fatiguelife(shape, scale=scale),
    "DN": lambda scale, shape: stats.invgauss(shape**2, scale=scale / shape**2),
    "weibull": lambda scale, shape: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda scale, shape: stats.lognorm(shape, scale=scale),
}


def sample(name, size, seed=1, scale=1e4, shape=0.6):
    generator = np.random.default_rng(seed)
    lives, ends = SCIPY[name](scale, shape).rvs(size, random_state=generator), generator.uniform(0.3, 3, size) * scale
    failed, running = lives[lives <= ends], ends[lives > ends]
    return Records(failed, np.ones(len(failed)), running, np.ones(len(running)))


def log_likelihood(name, records, scale, shape):
    law = SCIPY[name](scale, shape)
    return law.logpdf(records.failures).sum() + law.logsf(records.suspensions).sum()


@pytest.mark.parametrize("name", SCIPY)
def test_recovers_known_parameters(name):
    law = fit(name, sample(name, 40_000)).law
    assert (law.scale, law.shape) == pytest.approx((1e4, 0.6), rel=0.03)


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("seed", range(3))
def test_no_other_optimiser_finds_a_higher_likelihood(name, seed):
    records = sample(name, 25, seed)
    best = fit(name, records)
    other = optimize.minimize(lambda x: -log_likelihood(name, records, *np.exp(x)), [9, 0], method="Nelder-Mead")
    assert best.log_likelihood == pytest.approx(log_likelihood(name, records, best.law.scale, best.law.shape), abs=1e-9)
    assert best.log_likelihood >= -other.fun - 1e-9


@pytest.mark.parametrize("name", SCIPY)
def test_derivatives_are_those_of_the_likelihood(name):
    likelihood = LIKELIHOODS[name](sample(name, 30))
    point, nudges = likelihood.start(), 1e-6 * np.eye(2)
    _, gradient, hessian = likelihood.derivatives(point)
    assert gradient == pytest.approx(
        [(likelihood.value(point + d) - likelihood.value(point - d)) / 2e-6 for d in nudges], rel=1e-5, abs=1e-6
    )
    slopes = [(likelihood.derivatives(point + d)[1] - likelihood.derivatives(point - d)[1]) / 2e-6 for d in nudges]
    assert hessian == pytest.approx(np.array(slopes), rel=1e-5)


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_does_not_depend_on_the_scale_of_time(name, factor):
    law, scaled = fit(name, sample(name, 40)).law, fit(name, sample(name, 40, scale=1e4 * factor)).law
    assert (scaled.scale / factor, scaled.shape) == pytest.approx((law.scale, law.shape), rel=1e-9)


@pytest.mark.parametrize("name", SCIPY)
def test_the_profile_likelihood_drops_by_the_stated_amount_at_each_bound(name):
    records = sample(name, 60)
    best = fit(name, records)
    region = Region(best, 0.95)

    def drop(scale_for):
        found = optimize.minimize_scalar(
            lambda shape: -log_likelihood(name, records, scale_for(shape), shape), bounds=(0.2, 2)
        )
        return best.log_likelihood + found.fun

    life = region.least(lambda law: law.gamma_residual_life(np.float64(0), 0.9))
    low, high = region.least(lambda law: law.scale), region.greatest_scale()
    drops = [drop(lambda _: low), drop(lambda _: high), drop(lambda shape: life / SCIPY[name](1, shape).ppf(0.1))]
    assert drops == pytest.approx([stats.norm.ppf(0.95) ** 2 / 2] * 3, abs=1e-5)
    assert low < best.law.scale < high


def test_kaplan_meier_matches_scipy():
    records = Records(np.array([3.0, 5, 9]), np.array([1.0, 2, 1]), np.array([5.0, 7]), np.array([1.0, 3]))
    times, survival = kaplan_meier(records)
    assert survival == pytest.approx(
        stats.ecdf(stats.CensoredData([3, 5, 5, 9], right=[5, 7, 7, 7])).sf.evaluate(times)
    )
