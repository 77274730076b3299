import numpy as np
import pytest
from scipy import stats

from stdcalc.models.life.log_rank import log_rank_p_value
from stdcalc.models.life.records import Records
from tests.models.life.samples import censored


def test_like_groups_get_about_the_p_value_of_the_usual_log_rank_test():
    records = censored("weibull", 400)
    groups = np.arange(400) % 2
    samples = [
        stats.CensoredData.right_censored(records.time[groups == group], ~records.failed[groups == group])
        for group in (0, 1)
    ]
    assert log_rank_p_value(records, groups, 0.01) == pytest.approx(stats.logrank(*samples).pvalue, rel=0.01)


def test_a_group_that_lives_a_third_as_long_is_found():
    records = censored("lognormal", 60)
    groups = np.arange(60) % 2
    shortened = Records.of(records.time / (1 + 2 * groups), records.failed)
    assert log_rank_p_value(shortened, groups, 0.01) < 0.001


def test_a_group_of_one_unit_that_failed_first_is_as_rare_as_chance_makes_it():
    # One unit of the twenty must be first. By χ² alone the p-value would be 0.00002.
    records = Records.of(np.arange(1, 21), True)
    assert log_rank_p_value(records, (np.arange(20) == 0).astype(int), 0.01) == pytest.approx(1 / 20, abs=0.01)
