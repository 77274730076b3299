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
