import csv
import io

import pypdf
import pytest

import stdcalc
from stdcalc.assurance.audit import audit
from stdcalc.corrections import switched_off
from tests.procedures.life_support import table, trial
from tests.support import calculate, codes, failed_checks, pdf_pages, refusal, shipped_case

ASSUMED = {"cv": 0.5, "cv_upper": 0.7, "further_service": "5000 cycles"}
AGES = "unit,age [cycles]\nV1,30000\nV2,12000\nV3,9000\nV4,7500\nV5,6000\nV6,4000\n"


@pytest.mark.parametrize("law", ["DM", "DN"])
def test_each_unit_gets_the_lives_of_a_single_unit_of_its_age_shortest_first(law):
    known = {"law": law, "scale": "1000 h", "cv": 0.4}
    fleet = calculate("residual-life", known | {"fleet": "unit,age [day]\nnew,0\nold,50\nmid,20\n"})
    singles = [calculate("residual-life", known | {"age": f"{age} h"}) for age in (1200, 480, 0)]
    assert fleet["fleet.unit"] == ["old", "mid", "new"]
    assert audit(fleet).holds
    for name in ("mean_residual_life", "gamma_residual_life"):
        assert fleet[f"fleet.{name}"].m == pytest.approx([single[name].m for single in singles], rel=1e-10)


def test_unequal_ages_are_their_own_evidence(cli):
    assert cli("check", trial("checks/ages-as-evidence")).status == 0


@pytest.mark.parametrize("name", ["scale", "scale_lower", "gamma_residual_life_lower"])
def test_equal_ages_give_what_the_papers_steps_give(name):
    fleet = table("unit,age [cycles]", *((unit, 30000) for unit in "abcd"))
    from_ages = calculate("residual-life", ASSUMED | {"fleet": fleet, "age": "30000 cycles"})
    from_time = calculate("residual-life", ASSUMED | {"operating_time": "30000 cycles", "units_observed": 4})
    assert from_ages[name].m == pytest.approx(from_time[name].m, rel=1e-9)


def test_each_unit_has_its_own_verdict():
    trace = calculate(
        "residual-life", ASSUMED | {"fleet": AGES}, require={"fleet.further_service_reliability": ">= 0.76"}
    )
    verdicts = dict(zip(trace["fleet.unit"], trace["fleet.verdict"], strict=True))
    assert verdicts["V1"] == "fail"
    assert verdicts["V2"] == "pass-on-estimate"
    assert verdicts["V6"] == "pass"


def test_page_one_names_the_confidence_of_the_bound_that_a_fleet_is_judged_on():
    require = {"fleet.further_service_reliability_lower": ">= 0.5"}
    assert "confidence is 0.95" in calculate("residual-life", ASSUMED | {"fleet": AGES}, require=require).answer.en


def test_the_limiting_unit_need_not_have_the_least_mean_life():
    # Under a wide DM law the hazard peaks early, and the mean residual life grows with age.
    inputs = {"scale": "1000 h", "cv": 2, "further_service": "100 h", "fleet": "unit,age [h]\nnew,0\nyoung,60\n"}
    trace = calculate("residual-life", inputs, require={"fleet.further_service_reliability": ">= 0.5"})
    assert trace["fleet.unit"] == ["new", "young"]
    assert trace["fleet.limiting_unit"] == "young"
    assert "unit young limits" in trace.answer.en


def test_a_fleet_younger_than_the_stated_operating_time_fails_a_check():
    trace = stdcalc.calculate(trial("checks/fleet-contradicts-evidence"))
    assert failed_checks(trace) == {"fleet-contradicts-evidence"}


def test_evidence_from_units_outside_the_fleet_is_pointed_out():
    trace = calculate("residual-life", ASSUMED | {"operating_time": "30000 cycles", "units_observed": 5, "fleet": AGES})
    assert not failed_checks(trace)
    assert "evidence-outside-fleet" in codes(trace)


def test_a_pass_at_the_stated_age_does_not_hide_a_unit_that_misses_the_limit():
    case = shipped_case("valve-residual-life", age="0 cycles", fleet="unit,age [cycles]\nnew,0\nold,20000\n")
    trace = stdcalc.calculate(case | {"require": {"mean_residual_life": ">= 15000 cycles"}})
    assert failed_checks(trace) == {"fleet-misses"}


@pytest.mark.parametrize(
    ("heading", "working", "failed"),
    [
        ("status", "running", "failed"),
        ("State", "S", "F"),
        ("Відмова", "ні", "так"),
        ("failure date", "", "2025-03-01"),
        ("status", "0", "1"),
        ("censored", "1", "0"),
        ("cens", "0", "1"),
        ("Працює", "так", "ні"),
        ("survived", "x", ""),
    ],
)
def test_a_fleet_with_a_failed_unit_is_refused(heading, working, failed):
    fleet = table(f"unit,age [cycles],{heading}", ("a", 9000, working), ("b", 7000, failed))
    assert "a record of failures" in refusal({"procedure": "residual-life", "inputs": ASSUMED | {"fleet": fleet}})


@pytest.mark.parametrize(
    ("heading", "working"),
    [("status", "running"), ("failures", "0"), ("failure date", ""), ("running", "yes"), ("cens", "1")],
)
def test_a_column_that_shows_no_failure_is_no_obstacle(heading, working):
    fleet = table(f"unit,age [cycles],{heading}", ("a", 9000, working), ("b", 7000, working))
    assert not failed_checks(calculate("residual-life", ASSUMED | {"fleet": fleet}))


def test_a_fleet_with_a_remark_of_a_failure_is_refused():
    fleet = "unit,age [cycles],remark\nV1,900,\nV2,700,stem seized in May\n"
    assert "a record of failures" in refusal({"procedure": "residual-life", "inputs": ASSUMED | {"fleet": fleet}})


def remarked(remark):
    return {"fleet": f"unit,age [cycles],remark\nV1,900,\nV2,700,{remark}\n"}


@pytest.mark.parametrize("basis", [ASSUMED, {"scale": "9000 cycles", "cv": 0.5}])
@pytest.mark.parametrize("remark", ["leak", "body cracked", "тріщина корпусу"])
def test_a_remark_of_damage_fails_a_check(basis, remark):
    assert failed_checks(calculate("residual-life", basis | remarked(remark))) == {"damage-in-fleet"}


def test_the_finding_names_the_damaged_unit():
    (check,) = calculate("residual-life", ASSUMED | remarked("leak")).checks
    assert check.finding.en.endswith("(1): V2.")


@pytest.mark.parametrize("remark", ["no leak", "leak test", "painted"])
def test_a_remark_that_tells_of_no_damage_is_no_obstacle(remark):
    assert not failed_checks(calculate("residual-life", ASSUMED | remarked(remark)))


def with_states(heading, first, second):
    return ASSUMED | {"fleet": f"unit,age [cycles],{heading}\nV1,900,{first}\nV2,700,{second}\n"}


@pytest.mark.parametrize(
    "column",
    [
        ("Стан", "в роботі", "в ремонті"),
        ("Стан", "в роботі", "Списано"),
        ("at present", "in service", "awaiting parts"),
        ("status", "fine", "scrapped"),
        ("Примітка", "", "не закривається"),
        ("remark", "painted", "does not seal"),
    ],
)
def test_a_unit_that_is_not_marked_as_working_fails_a_check(column):
    (check,) = calculate("residual-life", with_states(*column)).checks
    assert check.code == "out-of-service"
    assert check.finding.en.endswith("(1): V2.")


@pytest.mark.parametrize(
    "column",
    [
        ("Стан", "в роботі", "у резерві"),
        ("status", "running", ""),
        ("state", "Texas", "Ohio"),
        ("class", "C", "B"),
        ("цех", "складальний", "ремонтний"),
        ("remark", "does not leak", "не протікає"),
    ],
)
def test_sound_states_and_other_columns_are_no_obstacle(column):
    assert not failed_checks(calculate("residual-life", with_states(*column)))


def test_a_fleet_with_a_scrapped_unit_can_be_recomputed_as_it_was_released():
    with switched_off(["out-of-service"]):
        assert not calculate("residual-life", with_states("status", "running", "scrapped")).checks


def test_a_fleet_beside_records_of_failures_is_checked_for_damage_too():
    records = table("time [cycles],status", (800, "failed"), (1500, "failed"), (2600, "failed"))
    trace = calculate("life-data", {"records": records, "law": "exponential"} | remarked("leak"))
    assert failed_checks(trace) == {"damage-in-fleet"}


def test_a_fleet_with_a_remark_of_damage_can_be_recomputed_as_it_was_released():
    with switched_off(["damage-in-fleet"]):
        assert "units_damaged" not in calculate("residual-life", ASSUMED | remarked("leak")).entries


def test_a_fleet_with_flags_of_failure_can_be_recomputed_as_it_was_released():
    fleet = "unit,age [cycles],running\na,9000,yes\nb,7000,no\n"
    with switched_off(["fleet-flags"]):
        assert "ignored-columns" in codes(calculate("residual-life", ASSUMED | {"fleet": fleet}))


@pytest.mark.parametrize(("heading", "working", "failed"), [("status", "running", "failed"), ("censored", 1, 0)])
def test_survivors_picked_out_by_a_filter_are_no_evidence(write, heading, working, failed):
    file = write(table(f"unit,age [cycles],{heading}", ("a", 9000, working), ("b", 700, failed)), "fleet.csv")
    trace = calculate("residual-life", ASSUMED | {"fleet": {"file": str(file), "where": {heading: working}}})
    assert failed_checks(trace) == {"chosen-by-outcome"}


def test_a_fleet_of_new_units_is_no_evidence():
    inputs = ASSUMED | {"fleet": "unit,age [cycles]\na,0\nb,0\n"}
    assert "every age is 0" in refusal({"procedure": "residual-life", "inputs": inputs})


@pytest.fixture(scope="module")
def large_report(tmp_path_factory):
    fleet = table("unit,age [h]", ("=1+1", 2500), *((f"N{age}", age) for age in range(1, 2000)))
    path = tmp_path_factory.mktemp("fleet") / "fleet.pdf"
    stdcalc.write_report(calculate("residual-life", {"scale": "3000 h", "cv": 0.3, "fleet": fleet}), path)
    return path


@pytest.fixture(scope="module")
def attached_rows(large_report):
    attached = pypdf.PdfReader(large_report).attachments["fleet-ranking.csv"][0]
    return list(csv.reader(io.StringIO(attached.decode("utf-8-sig"))))


def test_a_large_fleet_shows_only_its_first_rows(large_report):
    pages = pdf_pages(large_report)
    assert len(pages) <= 4
    assert "The first 15 of 2000 rows" in " ".join(pages)


def test_a_large_fleet_is_attached_whole(attached_rows):
    assert len(attached_rows) == 2001


def test_a_name_that_looks_like_a_formula_stays_text(attached_rows):
    assert attached_rows[1][0] == "'=1+1"
