import numpy as np
import pytest
from scipy import optimize, stats

from stdcalc.models.life.answers import GammaLife, Reliability, at_many_ages
from stdcalc.models.life.estimates import ByMode, FreeShape, KnownShape, plausible
from stdcalc.models.life.fit import Sample
from stdcalc.models.life.records import Records
from tests.models.life.samples import SCALE, SCIPY, SHAPE, censored, in_scipy, log_likelihood, of_every_kind

EVERY_LAW = pytest.mark.parametrize("name", SCIPY)
NEW = np.zeros(1)
LIVES = np.array([410.0, 560, 720, 930, 1500])


def least_life(estimate):
    return np.exp(estimate.least(GammaLife(0.9), NEW)[0])


@EVERY_LAW
def test_at_a_plain_bound_the_profile_likelihood_has_dropped_by_half_the_squared_quantile(name):
    records = of_every_kind(name, 60)
    best = Sample(records).fit(name)
    estimate = FreeShape([best], 0.95, modified=False)

    def drop(scale_for):
        found = optimize.minimize_scalar(
            lambda shape: -log_likelihood(name, records, scale_for(shape), shape), bounds=(0.2, 2)
        )
        return best.log_likelihood + found.fun

    lower = estimate.scale_lower()
    upper = estimate.scale_upper()
    life = least_life(estimate)
    drops = [
        drop(lambda _: lower),
        drop(lambda _: upper),
        drop(lambda shape: life / SCIPY[name].ppf(0.1, *in_scipy(name, 1, shape))),
    ]
    assert drops == pytest.approx([stats.norm.ppf(0.95) ** 2 / 2] * 3, abs=1e-5)


@pytest.mark.parametrize("size", [2, 3, 5])
@pytest.mark.parametrize("confidence", [0.9, 0.95, 0.99])
def test_a_few_lognormal_lives_give_about_the_exact_tolerance_bound(size, confidence):
    logs = np.log(LIVES[:size])
    life = least_life(FreeShape([Sample(Records.of(LIVES[:size], True)).fit("lognormal")], confidence))
    student = (logs.mean() - np.log(life)) / stats.sem(logs)
    exact_confidence = stats.nct.cdf(student, size - 1, stats.norm.ppf(0.9) * np.sqrt(size))
    assert 0.6 < (1 - exact_confidence) / (1 - confidence) < 1.1


def test_five_lognormal_lives_give_about_students_bound_of_the_median():
    logs = np.log(LIVES)
    lower = FreeShape([Sample(Records.of(LIVES, True)).fit("lognormal")], 0.95).scale_lower()
    assert 0.95 < stats.t.cdf((logs.mean() - np.log(lower)) / stats.sem(logs), 4) < 0.96


@EVERY_LAW
def test_the_reliability_over_the_bound_of_the_gamma_life_has_the_bound_gamma(name):
    estimate = FreeShape([Sample(censored(name, 20)).fit(name)], 0.95)
    answer = Reliability(least_life(estimate))
    assert answer.value(estimate.least(answer, NEW)[0]) == pytest.approx(0.9, abs=0.001)


@EVERY_LAW
def test_a_sketch_gives_the_bounds_of_all_the_records(name):
    records = of_every_kind(name, 1500)
    whole = FreeShape([Sample(records, sketch_cells=len(records)).fit(name)], 0.95)
    assert least_life(FreeShape([Sample(records).fit(name)], 0.95)) == pytest.approx(least_life(whole), rel=0.002)


def test_a_law_is_plausible_within_1_92_of_the_best():
    sample = Sample(censored("lognormal", 600))
    fits = [sample.fit(name) for name in SCIPY]
    best = max(fit.log_likelihood for fit in fits)
    assert best - sample.fit("weibull").log_likelihood > 1.92
    assert {fit.name for fit in plausible(fits)} == {"DM", "DN", "lognormal"}


@pytest.mark.parametrize("failures", [0, 1, 3])
def test_a_known_weibull_shape_gives_the_chi_square_bound(failures):
    records = Records.of(LIVES, np.arange(5) < failures, entry=100)
    expected = np.sqrt(2 * np.sum(LIVES**2 - 100**2) / stats.chi2.ppf(0.95, 2 * failures + 2))
    assert KnownShape("weibull", 2, records, 0.95).scale_lower() == pytest.approx(expected, rel=1e-10)


@EVERY_LAW
def test_a_known_shape_gives_the_scale_of_greatest_likelihood(name):
    records = of_every_kind(name, 30)
    other = optimize.minimize_scalar(
        lambda scale: -log_likelihood(name, records, scale, SHAPE), bounds=(SCALE / 4, SCALE * 4)
    )
    assert KnownShape(name, SHAPE, records, 0.95).law.scale == pytest.approx(other.x, rel=1e-6)


def test_the_bound_of_two_modes_lies_between_that_of_either_and_the_product_of_both():
    records = censored("weibull", 40)
    is_even = np.arange(40) % 2 == 0
    modes = [FreeShape([Sample(records.failing_only(own)).fit("weibull")], 0.95) for own in (is_even, ~is_even)]
    answer = Reliability(0.1 * SCALE)
    each = [answer.value(mode.least(answer, NEW)[0]) for mode in modes]
    assert each[0] * each[1] < answer.value(ByMode(modes).least(answer, NEW)[0]) < min(each)


def test_the_interpolated_bounds_of_a_large_fleet_are_those_of_each_unit():
    estimate = FreeShape([Sample(censored("lognormal", 15)).fit("lognormal")], 0.95)
    answer = GammaLife(0.9)
    ages = np.linspace(0, 2 * SCALE, 150)
    found = at_many_ages(
        lambda some: estimate.least(answer, some), lambda some: answer.safety(estimate.law, some), ages, 60
    )
    assert found == pytest.approx(estimate.least(answer, ages), abs=0.005)
