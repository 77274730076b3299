"""Checks, waivers and estimates, as any procedure or plug-in gets them."""

import json

import pytest

import stdcalc
from stdcalc import corrections
from stdcalc.assurance.audit import audit
from stdcalc.extension import EXTENSION
from tests.support import codes

MANY = {"failures": 5}
REASON = "They failed on a faulty rig, see test record 41."
LOAD_LIMIT = {"load": "<= 20 N"}


def checking(sheet, case):
    sheet.read(case.inputs.load)
    failures = sheet.read(case.inputs.failures)
    sheet.checks.record("many-failures", failures <= 3, count=failures)


def estimating(sheet, case):
    confidence = sheet.read(case.inputs.confidence)
    life = sheet.computed("life", 1234.56 * 3600, EXTENSION, "given", unit="h")
    lower = sheet.step("life_lower", life * 0.8, EXTENSION)
    sheet.checks.estimate(life, lower=lower, confidence=confidence)
    sheet.step("double_life", 2 * life, EXTENSION)
    sheet.answer(sheet.text("answer", result=life), life)


def test_a_check_that_holds_leaves_the_pass(plug_in):
    trace = plug_in(checking)(require=LOAD_LIMIT)
    assert trace.outcome == "pass"
    assert codes(trace) == []


def test_a_failed_check_makes_a_met_requirement_not_shown(plug_in):
    trace = plug_in(checking)(MANY, require=LOAD_LIMIT)
    assert trace.verdict == "fail"
    assert trace.outcome == "not-shown"


def test_a_failed_check_fails_a_case_that_requires_nothing(plug_in):
    assert not plug_in(checking)(MANY).holds


def test_a_missed_requirement_stays_a_plain_fail(plug_in):
    assert plug_in(checking)(MANY, require={"load": "<= 5 N"}).outcome == "fail"


def test_a_failed_check_is_a_notice_that_says_what_was_seen_and_what_to_do(plug_in):
    (notice,) = plug_in(checking)(MANY).notices
    assert notice.code == "many-failures"
    assert notice.texts.en == "5 units have failed. Fit a law."


@pytest.mark.parametrize(("failures", "holds"), [(1, True), (5, False)])
def test_the_json_lists_each_check(failures, holds, plug_in):
    (check,) = json.loads(plug_in(checking)({"failures": failures}).to_json())["checks"]
    assert check.items() >= {"code": "many-failures", "holds": holds, "accepted": False}.items()


def test_the_json_has_the_list_even_without_a_check(plug_in):
    assert json.loads(plug_in(estimating)().to_json())["checks"] == []


@pytest.mark.parametrize("failures", [1, 5])
def test_the_audit_works_a_check_again(failures, plug_in):
    outcome = audit(plug_in(checking)({"failures": failures}))
    assert [finding.step.name for finding in outcome.findings] == ["checks.many-failures"]
    assert outcome.holds


def test_a_check_is_found_by_its_code(plug_in):
    assert plug_in(checking)(MANY).find("many-failures").operands == ("inputs.failures",)


def test_a_waiver_restores_the_pass_and_keeps_the_finding(plug_in):
    trace = plug_in(checking)(MANY, require=LOAD_LIMIT, accept={"many-failures": REASON})
    assert trace.verdict == "pass"
    assert trace.checks[0].accepted
    assert not trace.checks[0].holds
    assert trace.notices[0].texts.en.startswith("5 units have failed.")
    assert REASON in trace.notices[0].texts.en


def test_a_waiver_of_a_check_that_holds_is_pointed_out(plug_in):
    trace = plug_in(checking)(accept={"many-failures": REASON})
    assert codes(trace) == ["needless-waiver"]
    assert not trace.checks[0].accepted


@pytest.mark.parametrize("reason", ["", " ", None, "yes", True, "-", "123", "TODO", "так"])
def test_a_waiver_needs_a_reason(reason, plug_in):
    with pytest.raises(stdcalc.StdcalcError, match=r"accept\.many-failures: a waiver needs its reason"):
        plug_in(checking)(MANY, accept={"many-failures": reason})


def test_a_waiver_of_an_unknown_check_is_refused(plug_in):
    with pytest.raises(stdcalc.StdcalcError, match="no check 'many-failure'; did you mean 'many-failures'"):
        plug_in(checking)(MANY, accept={"many-failure": REASON})


def test_no_waiver_helps_a_design_that_cannot_work(plug_in):
    def run(sheet, case):
        checking(sheet, case)
        sheet.notice("cannot-work", fails=True)

    assert plug_in(run)(MANY, accept={"many-failures": REASON}).outcome == "fail"


def test_a_check_that_is_switched_off_is_not_recorded(plug_in):
    with corrections.switched_off(["many-failures"]):
        assert plug_in(checking)(MANY).checks == ()


@pytest.mark.parametrize(
    ("require", "outcome"),
    [
        ({"life": ">= 900 h"}, "pass"),
        ({"life": ">= 1000 h"}, "pass-on-estimate"),
        ({"life": ">= 1300 h"}, "fail"),
        ({"life_lower": ">= 900 h"}, "pass"),
        ({"life": "<= 2000 h"}, "pass-on-estimate"),
        ({"double_life": ">= 1 h"}, "pass-on-estimate"),
        ({"life_lower": "<= double_life"}, "pass-on-estimate"),
    ],
)
def test_only_a_bound_gives_a_plain_pass(require, outcome, plug_in):
    trace = plug_in(estimating)(require=require)
    assert trace.outcome == outcome
    assert ("not-shown-at-confidence" in codes(trace)) == (outcome == "pass-on-estimate")


def test_a_pass_on_the_estimate_gives_the_bound(plug_in):
    notices = plug_in(estimating)(require={"life": ">= 1000 h"}).notices
    (notice,) = [notice for notice in notices if notice.code == "not-shown-at-confidence"]
    assert "with confidence 0.95 the data show only at least 987.6\u00a0h" in notice.texts.en


@pytest.mark.parametrize(
    ("require", "printed"),
    [
        ({}, "1234"),
        ({"life": ">= 1234.2 h"}, "1234.5"),
        ({"life": "<= 2000 h"}, "1235"),
        ({"life": "<= 1234.57 h"}, "1234.56"),
    ],
)
def test_the_answer_rounds_to_the_safe_side_and_never_across_a_limit(require, printed, plug_in):
    assert plug_in(estimating)(require=require).answer.en == f"The result is {printed}\u00a0h."
