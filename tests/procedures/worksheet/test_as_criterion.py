"""A worksheet that is written inside another case calls its inputs as it does alone."""

import pytest

from stdcalc.corrections import switched_off
from tests.procedures.worksheet.sheets import case, normal, worked
from tests.support import calculate, codes, failed_checks

TRIALS = {"trials": 20_000}
SPRING = {"k": normal("4 N/mm", "0.01 N/mm"), "m": "0.1 kg", "f": "50 Hz"}


def in_place(inputs, formula, limit, simulation=TRIALS):
    criterion = case(inputs, formula, require={"y": limit}, simulation=simulation)
    return calculate("valve-reliability", {"criteria": {"own": criterion}})


@pytest.fixture(scope="module")
def correlated_items():
    simulation = TRIALS | {"correlation": [["x.1", "x.2", 0.5]]}
    return in_place({"x": [normal(1, 1), normal(2, 1)], "k": 1}, "k*sum(x)", "<= 20", simulation)


def test_the_items_of_a_list_keep_their_names(correlated_items):
    assert correlated_items["own.scattered_inputs"] == ["x.1", "x.2"]


def test_the_items_of_a_list_may_be_correlated(correlated_items):
    assert correlated_items["own.y.sd"].m == pytest.approx(3**0.5, rel=0.02)


def test_an_input_that_a_formula_uses_is_not_called_unused(correlated_items):
    assert "unused-input" not in codes(correlated_items)


def test_radians_per_second_do_not_meet_an_input_in_hertz():
    assert failed_checks(in_place(SPRING, "sqrt(k/m)", ">= f")) == {"two-pi"}


def test_without_the_correction_they_do():
    with switched_off(["input-names"]):
        assert failed_checks(in_place(SPRING, "sqrt(k/m)", ">= f")) == set()


def test_only_the_path_to_the_inputs_is_taken_off_a_name():
    trace = worked({"heat_inputs": [normal(1, 1), normal(2, 1)]}, "sum(heat_inputs)", simulation={"trials": 100})
    assert trace["scattered_inputs"] == ["heat_inputs.1", "heat_inputs.2"]


def test_an_earlier_report_is_recomputed_with_the_cut_names_that_it_correlated():
    simulation = TRIALS | {"correlation": [["1", "2", 0.5]]}
    with switched_off(["input-names"]):
        trace = worked({"heat_inputs": [normal(1, 1), normal(2, 1)]}, "sum(heat_inputs)", simulation=simulation)
    assert trace["y.sd"].m == pytest.approx(3**0.5, rel=0.02)
