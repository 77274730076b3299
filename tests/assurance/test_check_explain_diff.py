"""`check`, `explain` and `diff`."""

import re
from xml.etree import ElementTree

import pytest

from stdcalc.document.explanation import explanation_blocks
from tests.support import CASES, PAPER_CASE, shipped_trace

TEXT = PAPER_CASE.read_text("utf-8")
BARE = TEXT.partition("expect:")[0]
# Half of the bores are too wide, so the check `scatter-misses` fails.
FIT = """
procedure: worksheet
inputs: {bore: {nominal: 25 mm, scatter: uniform, min: 0 µm, max: 100 µm}, shaft: 24.95 mm}
steps: [{name: clearance, title: Play, source: Drawing 1, formula: bore - shaft, unit: µm}]
require: {clearance: "<= 100 µm"}
simulation: {trials: 2000}
"""
# The stress 16·42/(2·wall) MPa reaches 140 MPa at a wall of 2.4 mm.
STUDY = """
procedure: worksheet
inputs: {p: 16 MPa, D: 42 mm, wall: 3 mm}
steps: [{name: sigma, formula: p*D/(2*wall), unit: MPa}]
require: {sigma: "<= 140 MPa"}
study: {solve: wall, between: [1 mm, 5 mm]}
"""


def test_check_goes_on_after_a_bad_case_and_writes_junit(cli, write, tmp_path):
    for name, text in {
        "a": "procedure: [",
        "b": TEXT,
        "c": TEXT.replace("9377.658", "9377.659"),
        "deep/d": BARE,
    }.items():
        write(text, f"cases/{name}.yaml")
    outcome = cli("check", "cases", "--junit", "out.xml")
    assert outcome.status == 2
    assert "1 of 4 cases pass" in outcome.out
    assert "9383" in outcome.out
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
    for text in ("0.7^2·(−1.9600)^2", "Cespedes, step 3", "P_lower = 0.025", f"case.yaml, line {line}: 0.95"):
        assert text in out
    assert "K2" not in out


@pytest.mark.parametrize("name", ["pump-parametric-reliability", "o-ring-scatter", "direct-valve-response"])
def test_every_step_can_be_explained(name):
    trace = shipped_trace(name)
    for step in trace:
        headline = next(explanation_blocks(trace, step))
        assert headline.content[0].text.startswith(f"{step} = ")


def test_diff_names_inputs_first_then_what_moved(cli, write, paper_report):
    outcome = cli(
        "diff", paper_report, write(BARE.replace("30000 cycles", "27000 cycles").replace("revision: A", "revision: B"))
    )
    positions = [outcome.out.index(text) for text in ("operating_time", "mean_residual_life", "not met", "revision")]
    assert outcome.status == 1
    assert positions == sorted(positions)
    assert "-10 %" in outcome.out
    assert "K1" not in outcome.out


def test_diff_ignores_a_change_of_units(cli, write):
    outcome = cli("diff", PAPER_CASE, write(TEXT.replace("30000 cycles", "30 kcycles")))
    assert outcome.status == 0
    assert outcome.out == "No differences.\n"


@pytest.mark.parametrize(
    ("name", "old", "new", "named"),
    [
        ("valve-fleet", "96000", "97000", "contents differ"),
        ("hoop-stress-worksheet", "p*D/(2*t)", "p*(D/2)/t", "sigma: formula"),
    ],
)
def test_diff_sees_a_changed_table_or_formula(name, old, new, named, cli, write):
    case = CASES / f"{name}.yaml"
    assert named in cli("diff", case, write(case.read_text("utf-8").replace(old, new))).out


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("Play", "Gap", "clearance: title"),
        ("Drawing 1", "Drawing 2", "clearance: source"),
        ("simulation:", "accept: {scatter-misses: parts are sorted}\nsimulation:", "parts are sorted"),
        ("steps: [", "steps: [{section: Fit of the shaft}, ", "Fit of the shaft"),
        ("unit: µm}]", "unit: µm}, {plot: clearance, against: shaft, from: 24 mm, to: 25 mm}]", "number of figures"),
        ("max: 100 µm", "max: 40 µm", "does not hold"),
        ("simulation:", "document: {references: [Test record 41]}\nsimulation:", "Test record 41"),
        ("simulation:", "document: {conclusion: Fit for use}\nsimulation:", "Fit for use"),
    ],
)
def test_diff_shows_changed_words_checks_and_waivers(old, new, named, cli, write):
    outcome = cli("diff", write(FIT), write(FIT.replace(old, new), "new.yaml"))
    assert outcome.status == 1
    assert named in outcome.out


def test_diff_shows_that_a_studys_answer_has_moved(cli, write):
    out = cli("diff", write(STUDY), write(STUDY.replace("16 MPa", "18 MPa"), "new.yaml")).out
    assert re.search(r"study\.value +2\.4\d*\smm +2\.7\d*\smm", out)


def test_explain_takes_the_code_of_a_check(cli, write):
    out = cli("explain", write(FIT), "scatter-misses").out
    assert out.startswith("checks.scatter-misses = does not hold")
    assert "inputs.bore = " in out


def test_explain_takes_the_answer_of_a_study(cli, write):
    assert cli("explain", write(STUDY), "study.value").out.startswith("study.value = 2.4")


@pytest.mark.parametrize(("value", "status"), [("2.400 mm", 0), ("2.410 mm", 1)])
def test_check_holds_a_study_to_its_expectation(value, status, cli, write):
    assert cli("check", write(f"{STUDY}expect: {{study.value: {value}}}")).status == status


@pytest.mark.parametrize(("waiver", "status"), [("", 0), ("accept: {scatter-misses: parts are sorted}", 1)])
def test_check_sees_that_a_waiver_turns_the_verdict(waiver, status, cli, write):
    assert cli("check", write(f"{FIT}expect: {{verdict: fail}}\n{waiver}")).status == status
