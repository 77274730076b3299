"""Failures among the running units, lots among the names, and columns that only look as if they mattered."""

import pytest

import stdcalc
from stdcalc.assurance.audit import audit
from tests.procedures.life_support import life_data, table
from tests.support import codes, failed_checks

LIVES = (900, 1300, 1700, 2100, 2500, 2900, 3300)


def with_removed(heading, cell, *, of_failed="", of_running="", status="running", times=(100, 150, 200, 250)):
    rows = [(life, "failed", of_failed) for life in LIVES] + [(3500, "running", of_running)] * 6
    return table(f"time [h],status,{heading}", *rows, *((time, status, cell) for time in times))


@pytest.mark.parametrize(
    ("records", "inputs"),
    [
        (with_removed("remark", "seat cracked - replaced"), {}),
        (with_removed("note", "failed"), {}),
        (with_removed("note", "won't close"), {}),
        (with_removed("примітка", "тріщина корпусу"), {}),
        (with_removed("failure mode", "galling", of_failed="wear"), {}),
        (with_removed("failure mode", "wear", of_failed="wear"), {"by_mode": "yes"}),
        (with_removed("remark", "", status="leak"), {"statuses": {"failed": ["failed"], "running": ["leak"]}}),
    ],
)
def test_early_failures_that_are_counted_as_running_are_found(records, inputs):
    trace = life_data(records, law="weibull", **inputs)
    assert failed_checks(trace) == {"failures-as-running"}
    assert trace["failures-as-running.suspect_units"].m == 4
    assert audit(trace).holds


@pytest.mark.parametrize(
    "records",
    [
        with_removed("remark", "no leak found", of_failed="seat cracked"),
        with_removed("failure mode", "planned replacement", of_failed="wear"),
        with_removed("failure mode", "good", of_failed="wear", of_running="good"),
        with_removed("mode", "manual", of_failed="auto", of_running="auto"),
    ],
)
def test_ordinary_words_beside_running_units_raise_no_doubt(records):
    assert "failures-as-running" not in codes(life_data(records, law="weibull"))


def test_one_doubtful_unit_among_many_failures_is_only_mentioned():
    rows = [(1000 + 20 * index, "failed", "") for index in range(60)]
    trace = life_data(table("time [h],status,remark", *rows, (1700, "running", "leak")))
    assert not failed_checks(trace)
    assert "failures-as-running" in codes(trace)


def test_one_doubtful_unit_spoils_a_test_without_failures():
    records = "time [h],status,remark\n1000,running,\n1000,running,\n800,running,stem broke\n"
    assert failed_checks(life_data(records, law="weibull", shape=2)) == {"failures-as-running"}


def two_lots(heading, failing, sound):
    rows = [(failing.format(index), life, "failed") for index, life in enumerate(LIVES)]
    rows += [(sound.format(index), 3500, "running") for index in range(40)]
    return table(f"{heading},time [h],status", *rows)


@pytest.mark.parametrize("heading", ["unit", "Serial No."])
@pytest.mark.parametrize("names", [("L1-{:03}", "L2-{:03}"), ("A{}", "B{}"), ("{}/21", "{}/22")])
def test_a_bad_lot_is_found_in_the_names_of_the_units(heading, names):
    assert "mixed-groups" in failed_checks(life_data(two_lots(heading, *names), law="weibull"))


@pytest.mark.parametrize("names", [("F{}", "S{}"), ("V1{:02}", "V2{:02}")])
def test_names_by_outcome_and_plain_numbers_are_no_lots(names):
    assert not failed_checks(life_data(two_lots("unit", *names), law="lognormal"))


@pytest.mark.parametrize(("heading", "cells"), [("warranty [h]", [100] * 7), ("inspector id", [1, 1, 2, 1, 2, 1, 1])])
def test_a_column_whose_heading_says_that_it_is_something_else_is_passed_over(heading, cells):
    records = table(f"time [h],{heading}", *zip(LIVES, cells, strict=True))
    assert life_data(records, law="weibull")["failures"].m == 7


def test_the_frequency_of_the_mains_is_not_taken_for_a_count():
    with pytest.raises(stdcalc.StdcalcError, match="count: 'frequency'"):
        life_data(table("time [h],frequency", *((life, 50) for life in LIVES)))


@pytest.mark.parametrize(("gamma", "is_warned"), [(0.1, True), (0.5, False)])
def test_a_gamma_that_is_likelier_a_share_of_failures_stands_beside_the_verdict(gamma, is_warned):
    trace = life_data(table("time [h]", *zip(LIVES)), law="weibull", gamma=gamma)
    assert any("gamma: 0.9" in each.texts.en for each in trace.notices if each.beside_verdict) == is_warned
