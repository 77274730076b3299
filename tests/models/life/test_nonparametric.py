import pytest
from scipy import optimize, special, stats

from stdcalc.models.life.nonparametric import survival_curve
from stdcalc.models.life.records import Records


def test_exact_failures_give_the_kaplan_meier_curve():
    curve = survival_curve(Records.of([3, 5, 9, 5, 7], [True, True, True, False, False], [1, 2, 1, 1, 3]))
    expected = stats.ecdf(stats.CensoredData([3, 5, 5, 9], right=[5, 7, 7, 7])).sf.evaluate(curve.ages)
    assert curve.survival == pytest.approx(expected)


def test_a_unit_is_at_risk_only_from_its_entry():
    # Two units are at risk at the age 2, and three at the age 6.
    curve = survival_curve(Records.of([2, 8, 6, 9], [True, False, True, False], entry=[0, 0, 3, 4]))
    assert curve.survival == pytest.approx([1 / 2, 1 / 2 * 2 / 3])


def test_overlapping_intervals_give_the_curve_of_greatest_likelihood():
    records = Records.of([1, 2, 2, 3, 3, 3], [True] * 5 + [False], [2, 3, 1, 4, 1, 2], last_good=[0, 0, 1, 1, 2, 3])

    def loss(logits):
        a, b, c, rest = special.softmax([*logits, 0])
        return -special.xlogy(records.count, [a, a + b, b, b + c, c, rest]).sum()

    shares = special.softmax([*optimize.minimize(loss, [0, 0, 0]).x, 0])
    assert survival_curve(records).survival == pytest.approx(1 - shares.cumsum()[:3], abs=1e-4)


def test_the_exposures_of_the_units_add_up_to_their_failures():
    records = Records.of([2, 8, 6, 9, 6], [True, False, True, True, False], [1, 2, 3, 1, 1], entry=[0, 0, 2, 6, 4])
    assert records.count @ survival_curve(records).exposures == pytest.approx(5)
