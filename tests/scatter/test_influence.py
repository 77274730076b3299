import pytest

from tests.support import calculate

INPUTS = {"x": {"nominal": 10, "scatter": "uniform", "tolerance": 1}}
STEPS = [{"name": "square", "formula": "x^2"}, {"name": "inverse", "formula": "1/x"}]


@pytest.fixture(scope="module")
def trace():
    require = {"square": "<= 200", "inverse": ">= 0.05"}
    return calculate("worksheet", INPUTS, steps=STEPS, require=require, simulation={"trials": 20_000})


def test_the_sensitivities_are_also_given_in_percent(trace):
    assert trace["square.change_at_low"].m == pytest.approx([-19])
    assert trace["square.change_at_high"].m == pytest.approx([21])


def test_each_limited_output_has_its_own_reserve_factor(trace):
    assert trace["square.reserve_factor"].m == pytest.approx(200 / 121, rel=2e-3)
    assert trace["inverse.reserve_factor"].m == pytest.approx(20 / 11, rel=2e-3)
    assert trace["reserve_factor"] == trace["square.reserve_factor"]
