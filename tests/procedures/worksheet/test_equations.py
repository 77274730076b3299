import math

import pytest
from scipy import stats

from tests.procedures.worksheet.sheets import STEEL, case, normal, worked
from tests.support import refusal

TRIALS = {"trials": 20_000, "seed": 1}


def solve(equation, *between, **rest):
    return {"name": "x", "solve": equation, "between": list(between), **rest}


@pytest.mark.parametrize(
    ("step", "root"),
    [
        (solve("x^2 = a", 0, 10), math.sqrt(2)),
        (solve("x*exp(x) - 1 = 0", -0.5, 1e6), 0.5671432904097838),
        (solve("x = a", 2, 5), 2),
        (solve("sin(x) = 0", -1, 2), 0),
        (solve("ln(x) = -20", 0, 1000), math.exp(-20)),
        (solve("sqrt(x - a) = 1e-3", 0, 1000), 2.000001),
        (solve("1/(x - a) = 1", 0, 10), 3),
        (solve("tan(x) = 1", "0 deg", "170 deg"), 45),
        (solve("x*a = [1 m]", 0, "1 m", unit="mm"), 500),
        (solve("x*a = 1", 0, "a"), 0.5),
        (solve("interp(x, steel.T, steel.allowed) = [137.5 MPa]", "0 °C", "900 °C"), 175),
        (solve("interp(x, steel.T, steel.allowed) = [139 MPa]", "0 °C", "900 °C"), 150),
        (solve("interp(x, steel.T, steel.allowed) = [136 MPa]", "0 °C", "900 °C"), 200),
        (solve("sum((steel.allowed - x)) = 0", "1 MPa", "1 GPa"), 422 / 3),
    ],
)
def test_root(step, root):
    assert worked({"a": 2, "steel": STEEL}, step)["x"].m == pytest.approx(root, rel=1e-9, abs=1e-15)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (
            solve("x^2 = a", -5, 5),
            "steps.1.solve: the equation has more than one root between −5 and 5: −1.41421, 1.41421",
        ),
        (solve("(x - 3.00002)*(x - 3.00004) = 0", 0, 1000), "more than one root"),
        (solve("max(x, a) = a", 0, 5), "more than one root"),
        (solve("x^2 = -a", -5, 5), "no root between −5 and 5: its left side is the greater"),
        (solve("x = a", 0, 1), "its left side is the less"),
        (solve("1/(x - a) = 0", 0, 5.1), "at 2 one side jumps"),
        (solve("floor(x) = 2.5", 0, 5), "at 3 one side jumps"),
        (solve("sqrt(-x) = a", 1, 5), "no value at −3"),
        (solve("a = 2", 0, 1), "does not hold 'x'"),
        (solve("x - a", 0, 5), "'=' between the two sides"),
        (solve("x = a", "0 mm", "5 mm"), "the left side is a length"),
        (solve("x = [1 mm]", 1, "5 mm"), "steps.1.between.1: '1' has no unit"),
        (solve("x = [1 mm]", "0 mm", "5 kg"), "'5 kg' is a mass"),
        (solve("x = a", 1, 1), "must differ"),
        (solve("x = a", 1), "two ends"),
        (solve("x*steel.allowed = [1 MPa]", 0, 1), "single value"),
        (solve("interp([139 MPa], x*steel.allowed, steel.allowed) = [139 MPa]", 0.5, 2), "must be fixed"),
        ({"name": "x", "solve": "x = a"}, "between"),
        ({"name": "x", "solve": "x = a", "formula": "a"}, "'solve' cannot be used together with 'formula'"),
        ({"name": "x"}, "one of the keys"),
    ],
)
def test_refusal(step, cause):
    assert cause in refusal(case({"a": 2, "steel": STEEL}, step))


def test_each_trial_has_its_own_root():
    trace = worked({"a": normal(4, 1)}, solve("x^2 = a", 0, 100), require={"x": "<= 2.2"}, simulation=TRIALS)
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(0.84), abs=0.01)


@pytest.mark.parametrize(
    ("step", "nominal"), [(solve("x = a", 0, 5), 4), (solve("x^2 = a^2", -5, 50), 6)], ids=["none", "two"]
)
def test_a_trial_without_exactly_one_root_has_no_result(step, nominal):
    trace = worked({"a": normal(nominal, 1)}, step, simulation=TRIALS)
    assert trace["out_of_range"].m / 20_000 == pytest.approx(stats.norm.cdf(-1), abs=0.01)


def test_a_trial_finds_its_root_near_the_end_of_a_table():
    inputs = {"steel": STEEL, "s": {"nominal": "141.5 MPa", "scatter": "uniform", "tolerance": "5.5 MPa"}}
    step = solve("interp(x, steel.T, steel.allowed) = s", "0 °C", "900 °C")
    assert worked(inputs, step, simulation=TRIALS)["out_of_range"].m == 0
