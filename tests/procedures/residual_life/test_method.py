from functools import cache

import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc.assurance.audit import audit
from tests.procedures.life_support import trial
from tests.support import calculate, codes, failed_checks, refusal, shipped_case, shipped_trace, written


@cache
def paper_case(**changes):
    return stdcalc.calculate(shipped_case("valve-residual-life", **changes))


@pytest.mark.parametrize(
    ("inputs", "mean", "percent"),
    [
        (
            {"operating_time": "8000 h", "units_observed": 10, "confidence": 0.9, "cv": 0.4, "cv_upper": 0.6},
            "13248.80",
            "4006.045",
        ),
        ({"law": "DN", "scale": "50000 h", "cv": 0.8, "age": "30000 h"}, "37774.96", "3772.278"),
        ({"scale": "10000 h", "cv": 0.02, "age": "9000 h"}, "1002.000", "746.9535"),
        ({"scale": "1000 h", "cv": 0.1, "age": "50000 h"}, "20.00383", "2.107615"),
        ({"law": "DN", "scale": "1000 h", "cv": 0.05, "age": "5000 h"}, "5.199329", "0.5478478"),
    ],
)
def test_the_lives_are_those_of_40_digit_quadrature(inputs, mean, percent):
    trace = calculate("residual-life", inputs)
    assert trace["mean_residual_life"].m == written(mean)
    assert trace["gamma_residual_life"].m == written(percent)


@pytest.mark.parametrize("law", ["DM", "DN"])
@pytest.mark.parametrize("cv", [0.02, 0.5, 3])
@pytest.mark.parametrize("age", [0, 0.3, 1, 100])
def test_the_printed_forms_agree_with_the_kernels_over_the_whole_range(law, cv, age):
    inputs = {"law": law, "scale": "1 h", "cv": cv, "age": f"{age} h", "further_service": "0.01 h"}
    trace = calculate("residual-life", inputs)
    outcome = audit(trace)
    assert max(finding.deviation for finding in outcome.findings) < 1e-8
    assert not outcome.unchecked
    assert all(step.worked.reproduces for step in trace.steps)


@pytest.mark.parametrize("age", ["0.3 h", "100 h"])
def test_a_survival_in_either_tail_prints_as_neither_0_nor_1(age):
    trace = calculate("residual-life", {"scale": "1 h", "cv": 0.02, "age": age})
    assert trace.find("survival").text("en") not in ("0", "1")


def test_the_reliability_over_further_service_is_a_ratio_of_survivals():
    law = stats.fatiguelife(0.5, scale=18536.6878498)
    reliability = paper_case(further_service="5 kcycles")["further_service_reliability"].m
    assert reliability == pytest.approx(law.sf(35000) / law.sf(30000))


@pytest.mark.parametrize(
    ("name", "bound"),
    [
        ("scale_lower", "10028.66"),
        ("gamma_residual_life_lower", "707.8457"),
        ("further_service_reliability_lower", "0.9283000"),
    ],
)
def test_the_exact_bounds_of_the_papers_case(name, bound):
    assert paper_case(further_service="500 cycles")[name].m == written(bound)


def test_the_papers_case_passes_on_the_estimate_only():
    trace = paper_case()
    assert trace.verdict == "pass"
    assert "not-shown-at-confidence" in codes(trace)


def test_page_one_says_that_the_life_measures_the_evidence():
    assert "measures the evidence, not the part" in paper_case().answer.en


def test_many_units_and_a_high_confidence_leave_the_bound_far_below_the_estimate(cli):
    assert cli("check", trial("checks/no-failure-bound")).status == 0


@pytest.mark.parametrize("units", [1, 3, 1000])
def test_at_the_bound_of_the_scale_no_cv_in_the_range_makes_the_service_likelier_than_1_minus_q(units):
    scale = paper_case(units_observed=units)["scale_lower"].m
    all_survive = stats.fatiguelife.sf(30000, np.linspace(0.5, 0.7, 21), scale=scale) ** units
    assert all_survive.max() == pytest.approx(0.05)


def test_no_bound_exceeds_its_estimate():
    trace = paper_case(confidence=0.6, cv=0.1, cv_upper=0.1)
    assert trace["scale_lower"] == trace["scale"]
    assert trace["gamma_residual_life_lower"] <= trace["gamma_residual_life"]


@pytest.mark.parametrize(("units", "code"), [(1, "few-units"), (10, "upper-cv-not-conservative")])
def test_the_weak_side_of_the_standards_estimate_is_pointed_out(units, code):
    assert code in codes(paper_case(units_observed=units))


def test_a_working_unit_that_the_stated_law_rules_out_fails_a_check():
    inputs = {"scale": "1000 h", "cv": 0.5, "age": "9000 h"}
    trace = calculate("residual-life", inputs, require={"gamma_residual_life": ">= 10 h"})
    assert failed_checks(trace) == {"age-contradicts-law"}


@pytest.mark.parametrize(("further", "is_said"), [("20000 cycles", False), ("40000 cycles", True)])
def test_a_pass_far_beyond_the_time_run_is_said_to_rest_on_the_law(further, is_said):
    case = shipped_case("valve-residual-life", units_observed=5000, further_service=further)
    trace = stdcalc.calculate(case | {"require": {"further_service_reliability_lower": ">= 0.9"}})
    assert trace.verdict == "pass"
    assert ("beyond-evidence" in codes(trace)) == is_said


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"law": "DN"}, "DM only"), ({"scale": "5 cycles"}, "known scale"), ({"cv_upper": 0.4}, "at least cv")],
)
def test_inputs_that_do_not_go_together_are_refused(changes, cause):
    assert cause in refusal(shipped_case("valve-residual-life", **changes))


def test_a_fraction_with_a_per_cent_sign_is_refused():
    assert "did you mean 0.9" in refusal(shipped_case("valve-residual-life", gamma="0.9 %"))


@pytest.mark.parametrize(("law", "claim"), [("DM", "in place of the paper's steps"), ("DN", "an extension")])
def test_a_stated_law_does_not_claim_the_published_route(law, claim):
    trace = calculate("residual-life", {"scale": "3000 h", "cv": 0.3, "age": "100 h", "law": law})
    assert claim in trace.method.en


def test_a_stated_law_says_that_no_bound_stands_behind_it():
    assert "no confidence bound" in shipped_trace("valve-fleet").answer.en
