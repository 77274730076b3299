import json
from dataclasses import replace

import pytest

import stdcalc
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.assurance.audit import audit
from stdcalc.models.life import laws
from stdcalc.trace import storage
from tests.support import CASES, PAPER_CASE, shipped_case, shipped_trace


def test_a_sound_report_passes(cli, paper_report):
    outcome = cli("audit", paper_report)
    steps = len(stdcalc.read_trace(paper_report).steps)
    assert outcome.status == 0
    assert "Worst deviation" in outcome.out
    assert f" of {steps} steps re-evaluated" in outcome.out


def test_steps_without_a_formula_are_listed(cli):
    assert "\nshape " in cli("audit", CASES / "valve-failure-record.yaml").out.partition("Not checked:")[2]


def differing(outcome):
    assert outcome.status == 1
    return [line.split()[0] for line in outcome.out.splitlines() if "DIFFERS" in line]


def test_a_corrupt_kernel_is_caught(cli, monkeypatch):
    sound = laws.DM.mean_residual_life
    monkeypatch.setattr(laws.DM, "mean_residual_life", lambda law, age: sound(law, age) * (1 + 1e-6))
    assert differing(cli("audit", PAPER_CASE)) == ["mean_residual_life"]


def test_a_corrupt_array_function_is_caught(cli, monkeypatch):
    sound = OPERATIONS["U"]
    monkeypatch.setitem(OPERATIONS, "U", replace(sound, array=lambda p: sound.array(p) * (1 + 1e-7)))
    assert differing(cli("audit", PAPER_CASE)) == ["U_P", "U_q", "U_bound"]


@pytest.mark.parametrize(
    ("case", "step"), [("valve-residual-life", "K2"), ("reference/residual-life-dn", "gamma_residual_life")]
)
def test_a_corrupt_stored_value_or_root_is_caught_even_under_a_fresh_digest(case, step, cli, write):
    data = json.loads(shipped_trace(case).to_json())
    data["results"][step]["value"] *= 1 + 1e-6
    assert "ALTERED" in cli("audit", write(json.dumps(data), "t.json")).out
    assert differing(cli("audit", write(json.dumps(data | {"digest": storage.digest_of(data)}), "t.json")))[0] == step


def test_a_tail_too_deep_for_its_logarithm_is_printed_as_a_bound_and_left_unchecked():
    trace = stdcalc.calculate(
        shipped_case("damage-study-r1", limit=10**6, service_life="1 cycles") | {"simulation": None}
    )
    outcome = audit(trace)
    assert trace.find("density").text("en").startswith("<")
    assert outcome.holds
    assert "density" in [unchecked.step.name for unchecked in outcome.unchecked]
