import numpy as np
import pytest
from scipy import stats

from stdcalc.models.parametric import section_misfits
from stdcalc.models.parametric.sections import summarise

VALUES = np.random.default_rng(3).gamma(5, size=40)


def one_section(values, distance=3.0):
    section = np.zeros(len(values), int)
    return section_misfits.sample_of(section, values, summarise(section, values, 1), {1: np.array([distance])})


def test_the_tests_of_the_tails_agree_with_scipy():
    expected = [test(VALUES, alternative="greater").pvalue for test in (stats.skewtest, stats.kurtosistest)]
    assert section_misfits.heavy_tails(one_section(VALUES)).p_values == pytest.approx(expected)


def test_the_risk_of_a_skewed_sample_is_pearsons():
    risk = section_misfits.heavy_tails(one_section(VALUES)).risks[0]
    assert risk == pytest.approx(stats.pearson3.sf(3, stats.skew(VALUES)))


def test_one_reading_outside_is_as_rare_as_in_grubbs_table():
    # The one-sided 1 % point of the largest score among ten normal values is 2.410.
    misfits = section_misfits.too_many_outside(one_section(VALUES[:10], distance=2.410), np.array([1]))
    assert misfits.p_values == pytest.approx([0.01], abs=1e-4)


def test_the_test_of_a_groups_mean_is_students():
    member = np.arange(40) < 12
    misfits = section_misfits.group_stands_out(one_section(VALUES), member)
    assert misfits.p_values[0] == pytest.approx(
        stats.ttest_ind(VALUES[member], VALUES[~member], alternative="greater")[1]
    )


def test_the_test_of_drift_within_a_section_is_that_of_a_regression():
    delays = np.linspace(-1, 1, 40)
    misfits = section_misfits.drift_within_sections(one_section(VALUES), delays, delays[:1], delays[-1:])
    assert misfits.p_values == pytest.approx([stats.linregress(delays, VALUES).pvalue])
