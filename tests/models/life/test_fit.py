import numpy as np
import pytest
from scipy import optimize

from stdcalc.models.life.fit import Sample
from stdcalc.models.life.likelihood import Likelihood
from stdcalc.models.life.records import Records
from tests.models.life.samples import SCALE, SCIPY, SHAPE, censored, log_likelihood, of_every_kind

EVERY_LAW = pytest.mark.parametrize("name", SCIPY)


@EVERY_LAW
def test_many_records_of_every_kind_give_back_the_true_parameters(name):
    law = Sample(of_every_kind(name, 40_000)).fit(name).law
    assert law.scale == pytest.approx(SCALE, rel=0.03)
    assert law.shape == pytest.approx(SHAPE, rel=0.03)


@EVERY_LAW
def test_the_log_likelihood_is_that_of_scipy(name):
    records = of_every_kind(name, 40)
    best = Sample(records).fit(name)
    assert best.log_likelihood == pytest.approx(log_likelihood(name, records, best.law.scale, best.law.shape), abs=1e-9)


@EVERY_LAW
@pytest.mark.parametrize("draw", [censored, of_every_kind])
def test_another_optimiser_finds_no_higher_likelihood(name, draw):
    records = draw(name, 25)
    other = optimize.minimize(lambda x: -log_likelihood(name, records, *np.exp(x)), [9, 0], method="Nelder-Mead")
    assert Sample(records).fit(name).log_likelihood >= -other.fun - 1e-9


@EVERY_LAW
def test_the_derivatives_are_those_of_the_likelihood(name):
    likelihood = Likelihood(name, of_every_kind(name, 30), SCALE)
    point = likelihood.start()
    pairs = [(likelihood.derivatives(point + step), likelihood.derivatives(point - step)) for step in 1e-6 * np.eye(2)]
    gradient = [(after.value - before.value) / 2e-6 for after, before in pairs]
    hessian = [(after.gradient - before.gradient) / 2e-6 for after, before in pairs]
    assert likelihood.derivatives(point).gradient == pytest.approx(gradient, rel=1e-5, abs=1e-6)
    assert likelihood.derivatives(point).hessian == pytest.approx(np.array(hessian), rel=1e-5)


@EVERY_LAW
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_fit_does_not_depend_on_the_unit_of_time(name, factor):
    law = Sample(censored(name, 40)).fit(name).law
    scaled = Sample(censored(name, 40, scale=SCALE * factor)).fit(name).law
    assert scaled.scale == pytest.approx(law.scale * factor, rel=1e-9)
    assert scaled.shape == pytest.approx(law.shape, rel=1e-9)


@EVERY_LAW
def test_starting_from_a_sketch_ends_at_the_maximum_of_all_the_records(name):
    records = of_every_kind(name, 3000)
    whole = Sample(records, sketch_cells=3000).fit(name)
    assert Sample(records).fit(name).point == pytest.approx(whole.point, rel=1e-8)


def test_a_sketch_tells_a_law_that_is_far_behind_from_a_close_rival():
    sample = Sample(censored("DM", 5000))
    best = sample.fit("DM").log_likelihood
    assert best - sample.fit("weibull").log_likelihood > 30 > best - sample.fit("DN").log_likelihood
    assert sample.is_far_behind("weibull")
    assert not sample.is_far_behind("DN")


@EVERY_LAW
@pytest.mark.parametrize(
    "records",
    [
        pytest.param(Records.of([100, 100], [True, False], [3, 7], last_good=0), id="one inspection"),
        pytest.param(Records.of([200], True, 5, last_good=100), id="all in one interval"),
        pytest.param(Records.of([100, 300], [False, True], [5, 5], last_good=0), id="one age parts the states"),
    ],
)
def test_inspections_that_do_not_show_the_spread_have_no_fit(name, records):
    assert Sample(records).fit(name) is None
