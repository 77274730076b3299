import pytest
from scipy import stats

from stdcalc.assurance.audit import audit
from tests.support import calculate, codes, refusal


def sheet(inputs, formula, **step):
    return {"procedure": "worksheet", "inputs": inputs, "steps": [{"name": "y", "formula": formula, **step}]}


def value(inputs, formula, **step):
    trace = calculate("worksheet", inputs, steps=sheet(inputs, formula, **step)["steps"])
    assert audit(trace).holds
    return trace.find("y").text("en").replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("inputs", "formula", "unit", "printed"),
    [
        ({"a": "2 in", "b": "3 mm"}, "a + b", "mm", "53.8 mm"),
        ({"F": "2 kN", "d": "4 mm"}, "F/d^2", None, "125 000 000 Pa"),
        ({"a": 0.1, "b": 0.2}, "a + b - 0.3", None, "0"),
        ({"a": 1e16}, "(a + 1) - a", None, "1"),
        ({"a": 1000}, "exp(-a)", None, "5.0760·10⁻⁴³⁵"),
        ({"T": "20 °C", "rise": "15 K"}, "T + rise", "°C", "35 °C"),
        ({"hot": "80 °C", "cold": "20 °C"}, "hot - cold", None, "60 K"),
        ({"x": "30 deg"}, "2*asin(sin(x))", "deg", "60°"),
        ({"x": 3}, "1 + if(x > 2, x, 0)", None, "4"),
    ],
)
def test_results(inputs, formula, unit, printed):
    assert value(inputs, formula, unit=unit) == printed


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (sheet({"p": "1 MPa"}, "p", unit="mm"), "gives a pressure, which cannot be put in 'mm'"),
        (sheet({"hot": "80 °C", "cold": "20 °C"}, "hot - cold", unit="°C"), "use K"),
        (sheet({"y": 1}, "2"), "taken already"),
        (sheet({"x": 1}, "y + x"), "steps.1.formula: 'y' is no input and no earlier step"),
        (sheet({"a-b": 1}, "2"), "subtraction"),
    ],
)
def test_refusals(case, cause):
    assert cause in refusal(case)


def test_the_probability_is_the_share_that_meets_all_requirements():
    inputs = {"x": {"nominal": 0, "scatter": "normal", "sd": 1}, "unused": 1}
    steps = [{"name": "y", "formula": "x"}, {"name": "z", "formula": "2*y"}]
    trace = calculate("worksheet", inputs, steps=steps, require={"y": ["> -1", "< 3"], "z": "<= 4"})
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2) - stats.norm.cdf(-1), abs=0.002)
    assert "unused-input" in codes(trace)


@pytest.mark.parametrize(
    ("limit", "verdict"), [("<= 0.3 m", "pass"), ("< 300 mm", "fail"), (">= 30 cm", "pass"), ("> 0.29999 m", "pass")]
)
def test_a_value_on_its_limit_is_equal_whatever_the_units(limit, verdict):
    assert (
        calculate("worksheet", {"a": "100 mm"}, steps=[{"name": "y", "formula": "3*a"}], require={"y": limit}).verdict
        == verdict
    )


@pytest.mark.parametrize(
    ("inputs", "formula", "unit", "cause"),
    [
        ({"P": "100 W", "R": "0.8 K/W"}, "P*R", "°C", "difference of temperatures"),
        ({"T": "95 °C", "T0": "293.15 K"}, "T - T0", "°C", "difference of temperatures"),
        ({"T": "95 °C"}, "T - [20 °C]", "K", "write either in K"),
        ({"a": 0.1, "b": 0.2, "c": 0.3}, "1/(a + b - c)", None, "division by zero"),
        ({"M": "5 N*m", "n": "1500 rpm"}, "2*pi*M*n", "kW", "[1 rev]"),
        ({"L": "1 m"}, "L*sin(30)", None, "[30 deg]"),
        ({"a": "90 deg"}, "tan(a)", None, "no value"),
    ],
)
def test_a_plausible_wrong_number_is_refused(inputs, formula, unit, cause):
    assert cause in refusal(sheet(inputs, formula, unit=unit))


@pytest.mark.parametrize(
    ("given", "limit", "cause"),
    [("30 deg", "<= 45", "has no unit"), ("5 %", "<= 8", "has no unit"), ("1 bar", "<= 2 barg", "absolute pressure")],
)
def test_a_limit_on_another_scale_is_refused(given, limit, cause):
    assert cause in refusal(sheet({"a": given}, "2*a") | {"require": {"y": limit}})


def test_a_condition_is_not_decided_by_rounding():
    assert value({"a": "0.1 mm", "b": "0.2 mm", "c": "0.3 mm"}, "if(a + b <= c, 1, 2)") == "1"


def test_a_trial_whose_condition_has_no_value_is_out_of_range():
    inputs, steps = {"x": {"nominal": 1, "scatter": "normal", "sd": 1}}, sheet({}, "if(sqrt(x) > 5, 100, 1)")["steps"]
    trace = calculate("worksheet", inputs, steps=steps, simulation={"trials": 20_000, "seed": 1})
    assert trace["out_of_range"].m / 20_000 == pytest.approx(stats.norm.cdf(-1), abs=0.01)


@pytest.mark.parametrize(("required", "verdict"), [(0.999, "pass"), (0.9999, "fail"), (1, "fail")])
def test_trials_without_a_failure_show_no_more_than_they_resolve(required, verdict):
    inputs, steps = {"x": {"nominal": 1, "scatter": "normal", "sd": 0.1}}, sheet({}, "x")["steps"]
    require = {"y": "< 2", "probability": f">= {required}"}
    trace = calculate("worksheet", inputs, steps=steps, require=require, simulation={"trials": 1000, "seed": 1})
    assert trace.verdict == verdict
