import pytest
from scipy import stats

from tests.procedures.worksheet.sheets import case, normal, worked, y
from tests.support import codes, refusal


def printed_result(inputs, step):
    return worked(inputs, step).find("y").text("en").replace("\u00a0", " ")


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
    assert printed_result(inputs, y(formula, unit)) == printed


@pytest.mark.parametrize(
    ("faulty", "cause"),
    [
        (case({"p": "1 MPa"}, y("p", "mm")), "gives a pressure, which cannot be put in 'mm'"),
        (case({"hot": "80 °C", "cold": "20 °C"}, y("hot - cold", "°C")), "use K"),
        (case({"y": 1}, "2"), "taken already"),
        (case({"x": 1}, "y + x"), "steps.1.formula: 'y' is no input and no earlier step"),
        (case({"a-b": 1}, "2"), "subtraction"),
    ],
)
def test_refusals(faulty, cause):
    assert cause in refusal(faulty)


def test_the_probability_is_the_share_that_meets_all_requirements():
    require = {"y": ["> -1", "< 3"], "z": "<= 4"}
    trace = worked({"x": normal(0, 1)}, "x", {"name": "z", "formula": "2*y"}, require=require)
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2) - stats.norm.cdf(-1), abs=0.002)


def test_an_input_that_no_formula_uses_is_pointed_out():
    assert codes(worked({"x": 1, "spare": 1}, "x")) == ["unused-input"]


@pytest.mark.parametrize(
    ("limit", "verdict"), [("<= 0.3 m", "pass"), ("< 300 mm", "fail"), (">= 30 cm", "pass"), ("> 0.29999 m", "pass")]
)
def test_a_value_on_its_limit_is_equal_whatever_the_units(limit, verdict):
    assert worked({"a": "100 mm"}, "3*a", require={"y": limit}).verdict == verdict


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
    assert cause in refusal(case(inputs, y(formula, unit)))


@pytest.mark.parametrize(
    ("given", "limit", "cause"),
    [("30 deg", "<= 45", "has no unit"), ("5 %", "<= 8", "has no unit"), ("1 bar", "<= 2 barg", "absolute pressure")],
)
def test_a_limit_on_another_scale_is_refused(given, limit, cause):
    assert cause in refusal(case({"a": given}, "2*a", require={"y": limit}))


def test_a_condition_is_not_decided_by_rounding():
    assert printed_result({"a": "0.1 mm", "b": "0.2 mm", "c": "0.3 mm"}, "if(a + b <= c, 1, 2)") == "1"


def test_a_trial_whose_condition_has_no_value_is_out_of_range():
    trace = worked({"x": normal(1, 1)}, "if(sqrt(x) > 5, 100, 1)", simulation={"trials": 20_000, "seed": 1})
    assert trace["out_of_range"].m / 20_000 == pytest.approx(stats.norm.cdf(-1), abs=0.01)


@pytest.mark.parametrize(("required", "verdict"), [(0.999, "pass"), (0.9999, "fail"), (1, "fail")])
def test_trials_without_a_failure_show_no_more_than_they_resolve(required, verdict):
    require = {"y": "< 2", "probability": f">= {required}"}
    trace = worked({"x": normal(1, 0.1)}, "x", require=require, simulation={"trials": 1000, "seed": 1})
    assert trace.verdict == verdict


@pytest.mark.parametrize("require", [{"y": "<= 9", "failures": "<= 2"}, {"y": ">= failures"}])
def test_a_result_of_the_simulation_does_not_pass_for_the_input_of_its_name(require):
    faulty = case({"x": normal(1, 0.01), "failures": 5}, "x*failures", require=require, simulation={"trials": 100})
    assert "'failures' is both an input and a result" in refusal(faulty)
