import math

import pytest

import stdcalc
from tests.support import calculate

NORMAL = {"nominal": 10, "scatter": "normal", "sd": 1}
UNIFORM = {"nominal": 10, "scatter": "uniform", "tolerance": math.sqrt(3)}
SKEWED = {"nominal": 1, "scatter": "lognormal", "sd": 1}


def difference(correlation, a=NORMAL, b=NORMAL):
    return calculate(
        "worksheet",
        {"a": a, "b": b, "c": NORMAL, "fixed": 1},
        steps=[{"name": "y", "formula": "a - b + 0.001*c*fixed"}],
        simulation={"trials": 200_000, "correlation": correlation},
    )


@pytest.mark.parametrize("law", [NORMAL, UNIFORM])
@pytest.mark.parametrize("coefficient", [-0.5, 0.8])
def test_the_coefficient_is_that_of_the_inputs_whatever_their_law(law, coefficient):
    trace = difference([["a", "b", coefficient]], law, law)
    assert trace["y.sd"].m == pytest.approx(math.sqrt(2 - 2 * coefficient), rel=0.006)


def test_inputs_may_move_as_one():
    assert difference({"a": {"b": 1}})["y.sd"].m == pytest.approx(0.001, rel=0.01)


def test_correlated_inputs_share_one_sobol_index():
    assert difference([["a", "b", 0.5]])["y.sobol_total"].m == pytest.approx([1, 1, 0], abs=0.01)


def test_the_report_states_the_correlations():
    assert "a and b, 0.5" in " ".join(text.en for text in difference([["a", "b", 0.5]]).assumptions)


@pytest.mark.parametrize(
    ("correlation", "cause"),
    [
        ([["a", "b", 0.9], ["b", "c", 0.9], ["a", "c", -0.9]], "those between a, b, c contradict each other"),
        ([["a", "b", 0.9], ["b", "c", 0.9]], "a pair that is not listed counts as uncorrelated"),
        ([["a", "b", 1.2]], "from -1 to 1"),
        ([["a", "fixed", 0.5]], "'fixed' is no input with scatter"),
        ([["a", "a", 0.5]], "paired with itself"),
        ([["a", "b", 0.5], ["b", "a", 0.4]], "has a coefficient already"),
        ([["a", "b"]], "pairs of inputs with their coefficients"),
    ],
)
def test_correlations_that_cannot_hold_are_refused(correlation, cause):
    with pytest.raises(stdcalc.StdcalcError, match=f"simulation.correlation.*{cause}"):
        difference(correlation)


def test_a_coefficient_beyond_the_reach_of_two_laws_is_refused():
    # Two lognormal laws with σ² = ln 2 reach no lower than (e^(−σ²) − 1)/(e^(σ²) − 1) = −0.5.
    with pytest.raises(stdcalc.StdcalcError, match=r"between −0\.5"):
        difference([["a", "b", -0.8]], SKEWED, SKEWED)
