"""What the remarks and the names of the units tell, and the readings do not."""

import pytest

import stdcalc
from tests.procedures.parametric.support import (
    followed,
    ideal_scores,
    inspection_case,
    reserve_case,
    table,
)
from tests.support import calculate, failed_checks


def with_result(value, result):
    rows = [(unit, 0, 10 + score, "pass") for unit, score in enumerate(ideal_scores(20))]
    return table([*rows, (20, 0, value, result)], "unit,time [h],x [mm],result")


@pytest.mark.parametrize(("value", "result"), [(10, "fail"), ("", "shaft seized"), (10, "брак")])
def test_a_failure_that_no_reading_shows_is_refused(value, result):
    with pytest.raises(stdcalc.StdcalcError, match="failed or were rejected"):
        calculate(**inspection_case(with_result(value, result), {"upper": "12 mm"}))


def test_a_rejection_for_a_reading_outside_the_limits_is_ordinary_data():
    assert calculate(**inspection_case(with_result(12.1, "fail"), {"upper": "12 mm"})).verdict == "none"


def test_an_analogue_with_a_broken_unit_is_refused():
    rows = followed(lambda time, score: 10 + time / 1000 + score / 10)
    marked = [(*row, "broke" if row is rows[-1] else "") for row in rows]
    with pytest.raises(stdcalc.StdcalcError, match="failed or were rejected"):
        calculate(**reserve_case({"upper": "15 mm", "analogue": table(marked, "unit,time [h],x [mm],remark")}))


@pytest.mark.parametrize(("shift", "is_mixed"), [(3, True), (0, False)])
def test_a_bad_lot_is_found_in_the_names_of_the_units(shift, is_mixed):
    rows = [(f"L1-{unit}", 0, 10 + score) for unit, score in enumerate(ideal_scores(40))]
    rows += [(f"L2-{unit}", 0, 10 + shift + score) for unit, score in enumerate(ideal_scores(8))]
    assert ("mixed-groups" in failed_checks(calculate(**inspection_case(table(rows), {"upper": "15 mm"})))) == is_mixed


@pytest.mark.parametrize(
    ("limit", "is_queried"), [("14 m", True), ("14 cm", True), ("1.4 cm", False), ("1400 mm", False)]
)
@pytest.mark.parametrize("procedure", ["inspections", "analogue"])
def test_a_limit_whose_unit_looks_like_a_slip_is_queried_beside_the_verdict(procedure, limit, is_queried):
    readings = table(followed(lambda time, score: 10 + time / 1000 + score / 10))
    if procedure == "analogue":
        trace = calculate(**reserve_case({"upper": limit, "analogue": readings}))
    else:
        trace = calculate(**inspection_case(readings, {"upper": limit}))
    assert any(each.code == "limit-in-other-unit" and each.beside_verdict for each in trace.notices) == is_queried
