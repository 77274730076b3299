"""Reports of release 0.1.0, and the corrections made since."""

import json
import tarfile
from dataclasses import replace
from functools import cache

import pytest

import stdcalc
from stdcalc import corrections
from stdcalc.assurance.recomputation import supersession
from stdcalc.assurance.recomputation.recomputing import recompute
from stdcalc.assurance.released.wording import released_answer
from stdcalc.engine import runner
from stdcalc.messages import Text
from stdcalc.trace.loading import StoredTrace, load
from tests.assurance.office import last_line, small_trace
from tests.support import ROOT

FIXTURES = ROOT / "tests" / "fixtures" / "release-0.1.0"

# That release's traces of its shipped cases, with fewer trials, and of cases that it judged wrongly.
with tarfile.open(FIXTURES / "traces.tar.xz") as archive:
    TRACES = {file.name.removesuffix(".json"): archive.extractfile(file).read() for file in archive if file.isfile()}

OVERTURNED = {
    # It required 50 kcycles of a bound that ignored the doubt about the law, and which is 48.7 kcycles with it.
    "shipped/valve-failure-record": "life-bounds",
    "misjudged/category-f-c": "column-changes-meaning",
    "misjudged/drift-contradicted": "drift-contradicted",
    "misjudged/entry-age": "life-columns",
    "misjudged/fleet-contradicts-evidence": "fleet-contradicts-evidence",
    "misjudged/found-at-inspection": "life-columns",
    "misjudged/frequency-column": "column-changes-meaning",
    "misjudged/law-contradicted": "law-contradicted",
    "misjudged/law-outside-tolerance": "law-outside-tolerance",
    "misjudged/lognormal-rate": "simulation-disagrees",
    "misjudged/merged-heading": "merged-heading",
    "misjudged/mixed-groups": "mixed-groups",
    "misjudged/repeated-unit": "repeated-unit",
    "misjudged/scatter-misses": "scatter-misses",
    "misjudged/temperature-rise": "difference-as-level",
}


@cache
def released(name):
    return load(TRACES[name], lambda _: None)


def failures(recomputation):
    return [finding.say("en") for finding in recomputation.findings if finding.failure]


@pytest.fixture
def verify_released(cli):
    return lambda name, *options: cli("verify", FIXTURES / f"{name}.pdf", "--trust", FIXTURES / "root.pem", *options)


@pytest.mark.parametrize("name", [name for name in TRACES if name not in OVERTURNED])
def test_a_released_trace_recomputes_and_stands(name):
    assert failures(recompute(released(name))) == []


@pytest.mark.parametrize(("name", "code"), OVERTURNED.items())
def test_a_released_trace_that_a_correction_overturns_is_intact_but_superseded(name, code):
    recomputation = recompute(released(name))
    assert [finding.failure for finding in recomputation.findings if finding.failure] == ["superseded"]
    assert code in codes(recomputation.effects.superseding)


@pytest.mark.parametrize("name", TRACES)
def test_a_released_answer_follows_from_its_steps(name):
    trace = released(name).trace
    assert released_answer(trace, trace) == trace.answer


def test_a_pass_that_is_now_on_the_estimate_verifies_and_says_so(verify_released):
    outcome = verify_released("pass-on-estimate")
    assert outcome.status == 0
    assert "was PASS in stdcalc 0.1.0, and is PASS ON THE ESTIMATE" in last_line(outcome)


@pytest.mark.parametrize("name", ["temperature-rise", "frequency-column"])
def test_a_misread_input_supersedes_by_its_own_correction_alone(name, verify_released):
    data = json.loads(verify_released(name, "--json").out)
    kinds = {correction.code: correction.kind for correction in corrections.all_corrections()}
    assert data["status"] == "superseded"
    assert [kinds[code] for code in data["superseded_by"]] == ["misread"]


def test_a_report_that_fails_a_later_check_is_superseded(verify_released):
    outcome = verify_released("scatter-misses")
    assert outcome.status == 1
    assert "intact, but superseded by a later correction (scatter-misses)" in last_line(outcome)
    assert "is NOT SHOWN" in last_line(outcome)
    assert "Today's answer" in outcome.out
    assert "altered" not in outcome.out


def test_a_part_signed_report_takes_its_next_signature(sign, verify, office, write):
    report = write((FIXTURES / "part-signed.pdf").read_bytes(), "report.pdf")
    assert sign(report, role="Перев.", key=office.keys[1]).status == 0
    assert verify(report.read_bytes(), "--trust", FIXTURES / "root.pem").status == 0


def test_a_superseded_report_is_not_signed(sign, write):
    outcome = sign(write((FIXTURES / "scatter-misses.pdf").read_bytes(), "report.pdf"))
    assert outcome.status == 1
    assert "make the report again" in outcome.err


def test_a_waiver_cannot_be_hidden_behind_an_older_version(write):
    case = stdcalc.read_trace(FIXTURES / "scatter-misses.pdf").contents["case.yaml"]
    with corrections.switched_off(correction.code for correction in corrections.all_corrections()):
        trace = stdcalc.calculate(write(case + b"accept: {scatter-misses: parts are sorted}\n"))
    finding = recompute(StoredTrace(replace(trace, stdcalc="0.1.0"))).findings[0]
    assert "waives the failed check 'scatter-misses'" in finding.say("en")


def test_a_correction_that_only_adds_a_step_leaves_an_earlier_reports_wording_proved(monkeypatch):
    def run_corrected(content, file, folder):
        trace = runner.run_case(content, file, folder)
        added = (replace(trace.steps[0], name="added"),) if corrections.in_force("more") else ()
        return replace(trace, steps=trace.steps + added)

    monkeypatch.setattr(supersession, "made_since", lambda _: [invented("more", "refinement")])
    monkeypatch.setattr("stdcalc.assurance.recomputation.runs.run_case", run_corrected)
    findings = recompute(StoredTrace(replace(small_trace(), stdcalc="0.1.5"))).findings
    assert [finding.code for finding in findings] == ["recomputes", "same-wording"]


def invented(code, kind):
    words = dict.fromkeys(("what", "who_is_affected", "what_to_do"), Text.of("invented"))
    return corrections.Correction(code=code, since="0.2.0", kind=kind, **words)


@pytest.fixture
def effects(monkeypatch):
    """What some invented corrections make of a report in which x is 21 mm and may be up to 25 mm."""

    def with_corrections(*needed_together, **kinds_and_inputs):
        report = replace(small_trace(), stdcalc="0.1.0")

        def run_corrected(content, file, folder):
            for code, (_, read_as) in kinds_and_inputs.items():
                if corrections.in_force(code) and all(map(corrections.in_force, needed_together)):
                    content = content.replace(b"21 mm", read_as.encode())
            return runner.run_case(content, file, folder)

        listed = [invented(code, kind) for code, (kind, _) in kinds_and_inputs.items()]
        monkeypatch.setattr(supersession, "made_since", lambda _: listed)
        monkeypatch.setattr("stdcalc.assurance.recomputation.runs.run_case", run_corrected)
        return recompute(StoredTrace(report)).effects

    return with_corrections


def codes(listed):
    return [correction.code for correction in listed]


def test_a_refinement_that_keeps_the_verdict_supersedes_nothing(effects):
    found = effects(finer=("refinement", "22 mm"))
    assert not found.is_superseded
    assert codes(found.moving) == ["finer"]


def test_a_refinement_that_worsens_the_verdict_supersedes(effects):
    assert codes(effects(idle=("misread", "21 mm"), finer=("refinement", "26 mm")).superseding) == ["finer"]


def test_a_misread_input_supersedes_though_the_verdict_stays(effects):
    assert codes(effects(idle=("misread", "21 mm"), read=("misread", "22 mm")).superseding) == ["read"]


def test_an_input_that_is_now_refused_supersedes(effects):
    assert codes(effects(idle=("refinement", "21 mm"), read=("misread", "21 parsnips")).superseding) == ["read"]


def test_corrections_that_overturn_a_report_only_together_are_all_named(effects):
    found = effects("one", "two", one=("refinement", "26 mm"), two=("refinement", "21 mm"))
    assert codes(found.superseding) == ["one", "two"]
