"""A trace that was edited before it was signed, whatever version it claims."""

import re
from dataclasses import replace
from functools import cache

import pytest

import stdcalc
from stdcalc.assurance.recomputation.recomputing import recompute
from stdcalc.messages import Text
from stdcalc.trace.loading import StoredTrace
from tests.assurance.office import (
    MADE_AGAIN,
    last_line,
    report_of,
    signed_blindly,
    small_trace,
    with_attachment_changed,
)
from tests.support import ROOT, calculate, shipped_trace

VERSIONS = [stdcalc.__version__, "0.1.0", "0.0.1", "9.9.9"]
RELEASED = stdcalc.read_trace(ROOT / "tests" / "fixtures" / "release-0.1.0" / "pass-on-estimate.pdf")


def failures(trace):
    return [finding.failure for finding in recompute(StoredTrace(trace)).findings if finding.failure]


def with_step(trace, **changes):
    return replace(trace, steps=(replace(trace.steps[0], **changes), *trace.steps[1:]))


def reworded(text, old, new):
    assert old in text.en
    return Text.each(lambda language: text.say(language).replace(old, new))


def edited_value(trace):
    return with_step(trace, value=42.0001)


def edited_value_called_a_probability(trace):
    return with_step(trace, value=52.0, probability=True)


def edited_tail(trace):
    return with_step(trace, tail=-9.0)


def edited_print(trace):
    return with_step(trace, shown=Text.of("52 mm"))


def edited_answer(trace):
    return replace(trace, answer=reworded(trace.answer, "42", "43"))


def answer_without_numbers(trace):
    return replace(trace, answer=Text.of("All is well."))


def edited_limit(trace):
    return replace(trace, requirements=(replace(trace.requirements[0], limit=45.0),))


def edited_unit_under_the_limit(trace):
    return with_step(trace, value=4.2, unit="cm")


def edited_verdict(trace):
    return replace(trace, verdict="none")


def edited_number(trace):
    return replace(trace, document=replace(trace.document, number="OTHER-1"))


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    "edit",
    [
        edited_value,
        edited_value_called_a_probability,
        edited_tail,
        edited_print,
        edited_answer,
        answer_without_numbers,
        edited_limit,
        edited_unit_under_the_limit,
        edited_verdict,
        edited_number,
    ],
)
def test_an_edit_fails_under_any_version(edit, version):
    assert failures(replace(edit(small_trace()), stdcalc=version))


@pytest.mark.parametrize("version", VERSIONS)
def test_another_versions_name_alone_is_no_fault(version):
    assert failures(replace(small_trace(), stdcalc=version)) == []


@pytest.mark.parametrize("version", VERSIONS[1:])
def test_two_numbers_swapped_in_a_released_answer(version):
    mean = "89\u00a0634"
    life = "26\u00a0946"
    answer = reworded(reworded(reworded(RELEASED.answer, mean, "#"), life, mean), "#", life)
    assert failures(replace(RELEASED, answer=answer, stdcalc=version)) == ["altered"]


@pytest.mark.parametrize(("old", "new"), [("at least", "exactly"), ("cycles more", "kcycles more"), ("946", "947")])
def test_a_released_answer_must_be_right_to_the_letter(old, new):
    assert failures(replace(RELEASED, answer=reworded(RELEASED.answer, old, new))) == ["altered"]


def test_an_edited_trace_is_neither_signed_nor_verified(sign, verify, office, write):
    forged = report_of(edited_answer(small_trace()))
    report = write(forged, "report.pdf")
    assert sign(report).status == 1
    assert report.read_bytes() == forged
    outcome = verify(signed_blindly(forged, office.people[0]))
    assert "Role prepared: ok" in outcome.out
    assert "has been altered" in last_line(outcome)


def test_wording_that_a_version_claim_excuses_shows_and_fails_strict(verify, office):
    trace = replace(with_step(small_trace(), source=Text.of("A standard")), stdcalc="0.1.0")
    signed = signed_blindly(report_of(trace), office.people[0], record=replace(MADE_AGAIN, version="0.1.0"))
    assert "wording of its version were not compared" in last_line(verify(signed))
    assert verify(signed, "--strict").status == 1


def test_wording_of_a_later_release_rests_on_the_record_of_that_release(verify, office):
    trace = replace(answer_without_numbers(small_trace()), stdcalc="9.9.9")
    signed = signed_blindly(report_of(trace), office.people[0], record=replace(MADE_AGAIN, version="9.9.9"))
    assert verify(signed, "--strict").status == 0


def test_a_differing_value_is_named_with_both_versions():
    trace = replace(edited_value(small_trace()), stdcalc="0.0.1")
    finding = recompute(StoredTrace(trace)).findings[0]
    expected = f"y: the report (stdcalc 0.0.1) has 42.0001 mm; stdcalc {stdcalc.__version__} computes 42 mm"
    assert expected in finding.say("en").replace("\u00a0", " ")


def test_another_version_of_a_library_is_named_as_the_likely_cause():
    trace = edited_value(small_trace())
    here = dict(trace.libraries)["scipy"]
    finding = recompute(StoredTrace(replace(trace, libraries=(("scipy", "1.0"),)))).findings[0]
    assert finding.failure == "unchecked"
    assert f"the likely cause is scipy 1.0 (here {here})" in finding.say("en")


def test_another_library_does_not_explain_an_edited_answer():
    assert failures(replace(edited_answer(small_trace()), libraries=(("scipy", "1.0"),))) == ["altered"]


def test_a_number_changed_in_a_notice_of_another_version():
    trace = shipped_trace("valve-residual-life")
    notice = next(notice for notice in trace.notices if re.search("[0-9]", notice.texts.en))
    forged = replace(notice, texts=Text.each(lambda language: re.sub("[0-9]+", "77", notice.texts.say(language))))
    assert failures(replace(trace, stdcalc="9.9.9", notices=(forged,))) == ["altered"]


def test_an_attached_case_cannot_name_a_file_outside_the_report(write):
    trace = calculate("life-data", {"records": write("time [h]\n1\n2\n4\n", "secret.csv")})
    finding = recompute(StoredTrace(replace(trace, files=trace.files[:1]))).findings[0]
    assert "not among the attachments" in finding.say("en")


def test_a_report_whose_procedure_is_not_installed_is_not_called_altered(monkeypatch):
    trace = small_trace()
    monkeypatch.setattr("stdcalc.engine.registry.built_in_names", lambda: ())
    assert failures(trace) == ["unchecked"]


@pytest.mark.parametrize(("version", "words"), [("9.9.9", "made by a later version"), ("0.1.0", "damaged")])
def test_a_trace_that_cannot_be_read_may_be_a_later_versions(version, words, verify):
    content = report_of(replace(small_trace(), stdcalc=version))
    outcome = verify(with_attachment_changed(content, "trace.json", b'"format": 1', b'"format": 2'))
    assert outcome.status == 1
    assert words in last_line(outcome)


@cache
def ranking_of_units():
    """B and C tie."""
    wear = {"A": (3, 7, 9), "B": (2, 5, 8), "C": (2, 5, 8), "D": (1, 4, 6), "E": (2, 3, 5)}
    rows = [f"{unit},{100 * index},{value}" for unit, path in wear.items() for index, value in enumerate((0, *path))]
    paths = "\n".join(["unit,time [h],value [µm]", *rows])
    trace = calculate("damage-life", {"paths": paths, "block": "100 h", "threshold": "30 µm"})
    assert trace["units.unit"] == list(wear)
    return trace


@pytest.mark.parametrize(("order", "expected"), [((0, 2, 1, 3, 4), []), ((1, 0, 2, 3, 4), ["unchecked"])])
def test_only_rows_that_tie_in_a_ranking_may_change_places(order, expected, monkeypatch):
    trace = ranking_of_units()
    monkeypatch.setattr("stdcalc.assurance.recomputation.runs.run_case", lambda *_: trace)
    steps = [
        replace(step, value=tuple(step.value[row] for row in order)) if step.name.startswith("units.") else step
        for step in trace.steps
    ]
    assert failures(replace(trace, steps=tuple(steps), stdcalc="9.9.9")) == expected
