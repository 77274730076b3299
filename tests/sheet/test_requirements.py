"""Limits that are themselves inputs or steps."""

import pytest
from scipy import stats

import stdcalc
from stdcalc.corrections import switched_off
from tests.support import calculate, refusal, shipped_case

STEPS = [{"name": "stress", "formula": "2*load"}, {"name": "allowed", "formula": "strength/1.5"}]
INPUTS = {"load": "50 MPa", "strength": "1800 bar", "length": "1 m"}


@pytest.mark.parametrize(
    ("require", "verdict"),
    [
        ({"stress": "<= allowed"}, "pass"),
        ({"stress": ">= allowed"}, "fail"),
        ({"stress": "<= strength"}, "pass"),
        ({"stress": "<= inputs.load"}, "fail"),
        ({"strength": ">= stress"}, "pass"),
        ({"load": ">= 60 MPa"}, "fail"),
    ],
)
def test_either_side_may_be_an_input_or_a_step(require, verdict):
    assert calculate("worksheet", INPUTS, steps=STEPS, require=require).verdict == verdict


def test_the_limit_is_recorded_in_the_results_unit_with_its_name():
    (requirement,) = calculate("worksheet", INPUTS, steps=STEPS, require={"stress": "<= allowed"}).requirements
    assert requirement.limit == pytest.approx(120)
    assert requirement.limit_from == "allowed"


def test_a_built_in_procedure_takes_a_named_limit():
    case = shipped_case("valve-residual-life", further_service="2000 cycles")
    assert stdcalc.calculate(case | {"require": {"gamma_residual_life": ">= further_service"}}).verdict == "fail"


def test_a_limit_that_scatters_is_drawn_in_every_trial():
    inputs = {"load": "50 MPa", "strength": {"nominal": "180 MPa", "scatter": "normal", "sd": "15 MPa"}}
    trace = calculate(
        "worksheet", inputs, steps=STEPS, require={"stress": "<= allowed"}, simulation={"trials": 100_000}
    )
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(2), abs=0.002)


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("<= alowed", "did you mean 'allowed'"),
        ("<= length", "a length, and the result is a pressure"),
        ("<= stress", "against itself"),
    ],
)
def test_a_limit_that_cannot_be_meant_is_refused(limit, cause):
    with pytest.raises(stdcalc.StdcalcError, match=f"require.stress: .*{cause}"):
        calculate("worksheet", INPUTS, steps=STEPS, require={"stress": limit})


GAUGE_LISTS = [["10 barg", "11 barg"], [{"nominal": "10 barg", "scatter": "normal", "sd": "1 mbar"}, "11 barg"]]


def with_rated(rated, require):
    inputs = {"rated": rated, "working": ["10.5 bar", "10.5 bar"]}
    return calculate("worksheet", inputs, steps=[{"name": "y", "formula": "working"}], require=require)


@pytest.mark.parametrize("rated", GAUGE_LISTS)
@pytest.mark.parametrize("require", [{"y": "<= rated"}, {"rated": ">= 10.5 bar"}])
def test_a_list_of_gauge_pressures_is_not_held_against_a_plain_pressure(rated, require):
    with pytest.raises(stdcalc.StdcalcError, match="sets a gauge pressure against an absolute pressure"):
        with_rated(rated, require)


@pytest.mark.parametrize(("limit", "verdict"), [(">= 9.5 barg", "pass"), (">= 10.5 barg", "fail")])
def test_a_list_of_gauge_pressures_takes_a_gauge_limit(limit, verdict):
    assert with_rated(GAUGE_LISTS[0], {"rated": limit}).verdict == verdict


def gas_flow(unit, **criteria):
    inputs = {"flow": f"3 {unit}", "working": "6 m^3/h"}
    return {"procedure": "worksheet", "inputs": inputs, "steps": [{"name": "y", "formula": "2*flow"}], **criteria}


@pytest.mark.parametrize(
    "criteria", [{"require": {"y": "<= 7 m^3/h"}}, {"require": {"y": "<= working"}}, {"expect": {"y": "6 m^3/h"}}]
)
def test_a_normal_volume_is_not_held_against_a_plain_one(criteria):
    assert "a plain volume, and the result is in Nm3/h" in refusal(gas_flow("Nm3/h", **criteria))


@pytest.mark.parametrize("criteria", [{"require": {"y": "<= 7 Nm3/h"}}, {"expect": {"y": "6 Nm3/h"}}])
def test_a_plain_volume_is_not_held_against_a_normal_one(criteria):
    assert "a volume at standard conditions" in refusal(gas_flow("m^3/h", **criteria))


def test_normal_litres_limit_normal_cubic_metres():
    assert stdcalc.calculate(gas_flow("Nm3/h", require={"y": "<= 99 Nl/min"})).verdict == "fail"


def test_an_earlier_report_is_recomputed_with_its_limit_in_plain_volumes():
    with switched_off(["actual-volume-limit"]):
        assert stdcalc.calculate(gas_flow("Nm3/h", require={"y": "<= 7 m^3/h"})).verdict == "pass"
