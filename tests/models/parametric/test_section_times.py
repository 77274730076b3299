import numpy as np

from stdcalc.models.parametric.section_times import schedule_of, suggested_tolerance


def test_a_gap_that_equals_the_tolerance_joins():
    assert schedule_of(np.array([1.0, 1.1, 1.3]), 0.1).section.tolist() == [0, 0, 1]


def test_no_tolerance_is_suggested_for_a_lone_late_reading():
    assert suggested_tolerance(np.array([0.0, 0, 500, 500, 1000]), None) is None


def test_the_suggestion_joins_both_halves_of_an_inspection():
    times = np.array([0.0, 0, 0, 0, 990, 991, 1008, 1009])
    tolerance = suggested_tolerance(times, np.arange(8) % 4)
    assert len(schedule_of(times, tolerance).times) == 2
