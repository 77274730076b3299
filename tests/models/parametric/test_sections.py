import numpy as np

from stdcalc.models.parametric.sections import summarise


def test_equal_values_have_exactly_no_spread():
    assert summarise(np.zeros(3, int), np.full(3, 0.1), 1).squares[0] == 0
