"""A plain rectangle is cut and converted in bulk. That must read just what cell after cell would."""

import numpy as np
import pytest

from tests.case.tables.support import lives, refused

TIMES = [f"{number}.5" for number in range(5000)]


def test_a_long_rectangle_is_read_whole_and_in_order():
    rows = [f"{time},F,насос {time}" for time in TIMES]
    table, records = lives("\n".join(["time [h],status,unit", *rows]))
    assert records == [(float(time), "F") for time in TIMES]
    assert table.labels("unit").names == [f"насос {time}" for time in TIMES]


def test_a_long_row_and_a_short_row_do_not_make_up_for_each_other():
    assert "row 3" in refused(lives, "time [h],status\n10,F\n20,F,30\nS\n40,S\n")


@pytest.mark.parametrize(
    "written",
    [
        pytest.param(["9007199254740993", "9007199254740993.00000000001", "2.2250738585072011e-308"], id="half-way"),
        pytest.param(["+1.", ".5", "007", " 2 ", "1E+3", "1e-400"], id="unusual"),
        pytest.param(list(map(repr, np.random.default_rng(1).lognormal(0, 20, 1000).tolist())), id="all digits"),
    ],
)
def test_numbers_are_rounded_as_python_rounds_them(written):
    assert lives("\n".join(["time [h]", *written]))[1] == list(map(float, written))
