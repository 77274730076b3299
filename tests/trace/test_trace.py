import dataclasses
import json

import pytest

import stdcalc
from stdcalc.errors import StdcalcError
from tests.support import calculate, shipped_trace


def test_a_trace_is_immutable():
    trace = shipped_trace("valve-residual-life")
    with pytest.raises(dataclasses.FrozenInstanceError):
        trace.verdict = "fail"
    with pytest.raises(dataclasses.FrozenInstanceError):
        trace.steps[0].value = 1
    with pytest.raises(TypeError):
        trace.entries["K1"] = None


def test_results_are_pint_quantities():
    trace = shipped_trace("valve-residual-life")
    assert trace["scale"].to("kcycle").m == pytest.approx(18.53669)


def test_an_unknown_name_gets_a_suggestion():
    trace = shipped_trace("valve-residual-life")
    with pytest.raises(KeyError, match="did you mean 'K1'"):
        trace["k1"]


def test_the_json_has_the_agreed_keys():
    data = json.loads(shipped_trace("valve-residual-life").to_json())
    assert data.items() >= {"format": 1, "procedure": "residual-life", "verdict": "pass"}.items()
    assert data["results"]["scale"] == {"value": pytest.approx(18536.6878498), "unit": "cycle"}
    assert [notice["code"] for notice in data["notices"]] == ["not-shown-at-confidence", "few-units"]
    assert {step["name"]: step["standing"] for step in data["steps"]}.items() >= {
        ("K1", "published"), ("mean_residual_life", "corrected"), ("survival", "extension"),
    }  # fmt: skip


@pytest.mark.parametrize(
    "name", ["valve-residual-life-uk", "pump-parametric-reliability", "poppet-stroke", "valve-fleet"]
)
def test_a_stored_trace_opens_whole(name, write):
    trace = shipped_trace(name)
    stored = stdcalc.read_trace(write(trace.to_json(), "trace.json"))
    assert stored == trace
    assert stored.digest == trace.digest


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "later stdcalc"),
        ("9377.6", "9977.6", "digest"),
        ('"pow"', '"exec"', "not an expression"),
        ('["ref", "K1"]', '["ref", "K9"]', "does not fit"),
        ("0.27739", "NaN, 0.", "damaged"),
        ("cv_upper: {value: 0.7", "cv_upper: {value: 0.8", "case.yaml"),
    ],
)
def test_a_changed_trace_is_refused(old, new, cause, write):
    with pytest.raises(StdcalcError, match=cause):
        stdcalc.read_trace(write(shipped_trace("valve-residual-life").to_json().replace(old, new), "trace.json"))


def test_a_notebook_shows_the_users_text_as_text():
    trace = calculate("worksheet", {"x": 1}, title="<b>x</b>", steps=[{"name": "y", "formula": "x"}])
    assert "&lt;b&gt;x" in trace._repr_html_()
