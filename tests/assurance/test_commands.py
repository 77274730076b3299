"""`check`, `explain` and `diff`."""

from xml.etree import ElementTree

import pytest

from tests.support import CASES, PAPER_CASE, shipped_trace

TEXT = PAPER_CASE.read_text("utf-8")
BARE = TEXT.partition("expect:")[0]


def test_check_goes_on_after_a_bad_case_and_writes_junit(cli, write, tmp_path):
    for name, text in {
        "a": "procedure: [",
        "b": TEXT,
        "c": TEXT.replace("9377.658", "9377.659"),
        "deep/d": BARE,
    }.items():
        write(text, f"cases/{name}.yaml")
    outcome = cli("check", "cases", "--junit", "out.xml")
    assert (outcome.status, "1 of 4 cases pass" in outcome.out, "9383" in outcome.out) == (2, True, True)
    tests = ElementTree.parse(tmp_path / "out.xml").findall(".//testcase")
    assert [[child.tag for child in test] for test in tests] == [["error"], [], ["failure"], ["failure"]]


@pytest.mark.parametrize(
    ("expect", "status"),
    [
        ("scale: 18537 cycles", 0),
        ("scale: 18536 cycles", 1),
        ("scale: 18.54 kcycles", 0),
        ("scale: 18.530 kcycles", 1),
        ("scale: {value: 18500 cycles, tolerance: 0.2 %}", 0),
        ("scale: {value: 18500 cycles, tolerance: 30 cycles}", 1),
        ("survival: 16.5 %", 0),
        ("survival: null", 1),
        ("K1: [0.2774, 1]", 1),
        ("verdict: pass", 0),
        ("scale: 18537", 2),
    ],
)
def test_an_expectation_holds_to_the_digits_written(expect, status, cli, write):
    assert cli("check", write(f"{BARE}expect:\n  {expect}\n")).status == status


def test_check_without_a_path_runs_the_shipped_examples(cli, monkeypatch):
    monkeypatch.setattr("stdcalc.assurance.checking.calculate", lambda _: shipped_trace("valve-residual-life"))
    assert f"{len(list(CASES.rglob('*.yaml')))} cases pass" in cli("check").out


def test_explain_goes_down_to_the_lines_of_the_case(cli, paper_report):
    out = cli("explain", paper_report, "K1").out
    line = TEXT.splitlines().index("  confidence: 0.95") + 1
    assert all(
        text in out
        for text in ("0.7^2·(−1.9600)^2", "Cespedes, step 3", "P_lower = 0.025", f"case.yaml, line {line}: 0.95")
    )
    assert "K2" not in out


@pytest.mark.parametrize(
    "name", ["pump-parametric-reliability", "o-ring-scatter", "poppet-stroke", "direct-valve-response"]
)
def test_every_step_can_be_explained(name, cli, write):
    stored = write(shipped_trace(name).to_json(), "t.json")
    assert [step for step in shipped_trace(name) if f"{step} = " not in cli("explain", stored, step).out] == []


def test_diff_names_inputs_first_then_what_moved(cli, write, paper_report):
    outcome = cli(
        "diff", paper_report, write(BARE.replace("30000 cycles", "27000 cycles").replace("revision: A", "revision: B"))
    )
    positions = [outcome.out.index(text) for text in ("operating_time", "mean_residual_life", "not met", "revision")]
    assert (outcome.status, positions == sorted(positions), "-10 %" in outcome.out, "K1" in outcome.out) == (
        1,
        True,
        True,
        False,
    )


def test_diff_ignores_a_change_of_units(cli, write):
    outcome = cli("diff", PAPER_CASE, write(TEXT.replace("30000 cycles", "30 kcycles")))
    assert (outcome.status, outcome.out) == (0, "No differences.\n")


def test_diff_sees_a_changed_table_and_formula(cli, write):
    for name, old, new, text in [
        ("valve-fleet", "96000", "97000", "contents differ"),
        ("hoop-stress-worksheet", "p*D/(2*t)", "p*(D/2)/t", "sigma: formula"),
    ]:
        case = CASES / f"{name}.yaml"
        assert text in cli("diff", case, write(case.read_text("utf-8").replace(old, new))).out
