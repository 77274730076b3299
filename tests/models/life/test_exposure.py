import pytest
from scipy import stats

from stdcalc.models.life.exposure import Exposure, Tally
from stdcalc.models.life.laws import LAWS, Weibull
from stdcalc.models.life.records import Records
from tests.models.life.samples import SCALE, SHAPE, of_every_kind


def test_a_constant_hazard_expects_the_watched_time_over_the_scale():
    records = Records.of([30, 80, 200], [True, True, False], [1, 2, 1], entry=[0, 50, 0])
    tally = Exposure(Weibull(1000.0, 1.0), records).between(20, 100)
    assert tally.observed == 3
    assert tally.expected == pytest.approx((10 + 2 * 30 + 80) / 1000)


def test_a_failure_between_inspections_is_shared_as_the_law_says():
    tally = Exposure(Weibull(100.0, 2.0), Records.of([120], True, last_good=[40])).between(0, 70)
    law = stats.weibull_min(2, scale=100)
    assert tally.observed == pytest.approx((law.cdf(70) - law.cdf(40)) / (law.cdf(120) - law.cdf(40)))


@pytest.mark.parametrize("name", LAWS)
def test_the_true_law_expects_the_failures_of_every_kind_of_record(name):
    tally = Exposure(LAWS[name](SCALE, SHAPE), of_every_kind(name, 30_000)).between(0.5 * SCALE, 1.3 * SCALE)
    assert tally.observed == pytest.approx(tally.expected, rel=0.03)


def test_the_p_value_is_the_poisson_tail():
    assert Tally(observed=7, expected=2.5).p_value == pytest.approx(stats.poisson(2.5).sf(6))
