import numpy as np
import pytest

from stdcalc.models.life.records import Records, sketch
from tests.models.life.samples import SCALE, SHAPE, log_likelihood, of_every_kind


def test_failures_at_one_exact_time_show_no_shape():
    assert not Records.of([5, 5, 9], [True, True, False]).can_show_a_shape


def test_for_one_mode_a_unit_that_failed_otherwise_ran_to_the_middle_of_its_interval():
    records = Records.of([10, 20], True, last_good=[4, 12]).failing_only(np.array([True, False]))
    assert records.failed.tolist() == [True, False]
    assert records.time.tolist() == [10, 16]


def test_a_sketch_keeps_every_unit_and_failure():
    records = of_every_kind("weibull", 20_000)
    merged = sketch(records, 256)
    assert len(merged) < 2000
    assert merged.count.sum() == 20_000
    assert merged.failures == records.failures


def test_a_sketch_keeps_the_curvature_of_the_likelihood():
    def curvature(records):
        left, middle, right = (log_likelihood("DM", records, SCALE, SHAPE * factor) for factor in (0.99, 1, 1.01))
        return left - 2 * middle + right

    records = of_every_kind("DM", 20_000)
    assert curvature(sketch(records, 256)) == pytest.approx(curvature(records), rel=0.01)
