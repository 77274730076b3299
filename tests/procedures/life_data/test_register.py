from datetime import date

import pytest

import stdcalc
from stdcalc.corrections import switched_off
from tests.procedures.life_support import life_data, refused, table, trial
from tests.support import codes, refusal

TIMES = (410, 560, 720, 800, 1500)
SPANS = "unit,entry [h],time [h],status\na,0,300,S\na,300,410,F\nb,0,560,F\nc,0,800,S\n"
DATES = "unit;installed;failed\n1;02.03.2021;14.06.2023\n2;15.04.2021;02.11.2022\n3;10.01.2022;\n"


def three_failed_two_running(heading, failed, running):
    return table(f"time [h],{heading}", *zip(TIMES, [failed] * 3 + [running] * 2, strict=True))


def scale_of(records, **inputs):
    return life_data(records, law="weibull", **inputs)["scale"].m


@pytest.mark.parametrize(
    "name",
    [
        "category-f-c",
        "censored-flag",
        "dates",
        "entry-age",
        "found-at-inspection",
        "frequency-column",
        "known-shape",
        "removal-reasons",
    ],
)
def test_a_trial_case_gives_its_answer(name, cli):
    assert cli("check", trial(f"records/{name}")).status == 0


def test_a_unit_that_fails_twice_is_refused():
    assert "'17' fails twice" in refusal(trial("records/repeated-unit"))


@pytest.mark.parametrize(
    ("heading", "failed", "running"),
    [
        ("status", "відмова", "працює"),
        ("status", "1", "0"),
        ("State", "F", "S"),
        ("Category", "F", "C"),
        ("outcome", "F", "S"),
        ("Result", "Failed", "Passed"),
        ("failed", "yes", "no"),
        ("failed", "x", ""),
        ("Відмова", "так", "ні"),
        ("Отказ", "да", "нет"),
        ("censored", "0", "1"),
        ("suspended", "no", "yes"),
        ("mode", "wear", "censored"),
    ],
)
def test_the_usual_marks_tell_failed_units_from_running_ones(heading, failed, running):
    trace = life_data(three_failed_two_running(heading, failed, running), law="weibull")
    assert trace["failures"].m == 3
    assert trace["suspensions"].m == 2


def test_unknown_reasons_for_removal_are_all_listed():
    message = refused(three_failed_two_running("Reason for removal", "leak", "overhaul"))
    assert "'leak', 'overhaul'" in message
    assert "statuses: {failed:" in message


def test_the_report_names_the_words_that_were_counted_as_running():
    records = three_failed_two_running("status", "leak", "worn")
    trace = life_data(records, statuses={"failed": ["leak"], "running": ["worn"]})
    assert "'worn'" in trace.find("suspensions").method.en


def test_a_running_unit_without_service_is_counted_and_changes_no_fit():
    records = three_failed_two_running("status", "F", "S")
    assert life_data(records + "0,S\n")["suspensions"].m == 3
    assert scale_of(records + "0,S\n") == scale_of(records)


def test_dates_give_the_ages_in_days():
    ages = [
        (date(2023, 6, 14) - date(2021, 3, 2)).days,
        (date(2022, 11, 2) - date(2021, 4, 15)).days,
        (date(2025, 7, 1) - date(2022, 1, 10)).days,
    ]
    in_days = table("time [day],status", *zip(ages, "FFS", strict=True))
    assert scale_of(DATES, as_of="2025-07-01") == pytest.approx(scale_of(in_days))


def test_a_removal_without_a_failure_ends_the_record():
    records = (
        "installed,failed,removed\n2020-01-01,2020-01-11,\n2020-01-01,2020-01-31,2020-02-05\n2020-01-01,,2020-01-21\n"
    )
    assert scale_of(records) == pytest.approx(scale_of("time [day],status\n10,F\n30,F\n20,S\n"))


def test_operating_times_count_and_not_the_dates_beside_them():
    records = "installed,time [h],status\n2020-01-01,410,F\n2020-02-01,560,F\n2020-03-01,800,S\n"
    assert scale_of(records) == scale_of("time [h],status\n410,F\n560,F\n800,S\n")


def watched_since(day):
    rows = [(f"2020-0{month}-01", day, time, status) for month, time, status in zip("123", TIMES, "FFS", strict=False)]
    return table("installed,under observation since,time [h],status", *rows)


def test_a_late_start_of_observation_cannot_be_a_date_beside_operating_times():
    assert "how long the unit had worked when observation began" in refused(watched_since("2020-02-15"))


def test_without_dates_of_installation_any_dated_start_of_observation_may_be_late():
    records = "observed from,time [h],status\n2020-01-01,410,F\n2020-01-01,560,F\n2020-01-01,800,S\n"
    assert "ignore: ['observed from']" in refused(records)


def test_units_installed_after_observation_began_count_from_new():
    assert scale_of(watched_since("2020-01-01")) == scale_of("time [h],status\n410,F\n560,F\n720,S\n")


def test_an_earlier_report_with_a_dated_start_of_observation_can_be_recomputed():
    with switched_off(["dated-entry"]):
        assert scale_of(watched_since("2020-02-15")) == scale_of("time [h],status\n410,F\n560,F\n720,S\n")


def test_an_interval_without_an_end_is_a_running_unit():
    open_ended = "last good [h],time [h],count\n0,200,3\n200,400,4\n400,,2\n"
    stated = "last good [h],time [h],status,count\n0,200,F,3\n200,400,F,4\n,400,S,2\n"
    assert scale_of(open_ended) == scale_of(stated)


def test_spans_of_observation_that_follow_one_another_are_one_life():
    assert scale_of(SPANS) == pytest.approx(scale_of("time [h],status\n410,F\n560,F\n800,S\n"))


def test_a_span_that_another_follows_is_no_running_unit():
    assert life_data(SPANS, law="weibull")["suspensions"].m == 1


def test_a_span_that_follows_another_is_no_late_entry():
    assert life_data(SPANS + "d,100,700,S\n", law="weibull")["late_entries"].m == 1


def test_spans_can_be_counted_as_they_were_released():
    with switched_off(["continued-records"]):
        assert life_data(SPANS, law="weibull")["suspensions"].m == 2


def test_an_entry_column_that_numbers_the_rows_stays_unread():
    numbered = table("entry,time [h]", *enumerate(TIMES, 1))
    assert scale_of(numbered) == scale_of(table("time [h]", *zip(TIMES)))


def test_an_unused_column_beside_nothing_but_failures_is_pointed_out():
    records = "time [h],remark\n100,seized\n150,seized\n210,on the line\n"
    assert "all-failed" in codes(life_data(records, law="weibull"))


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ("time [h],status\n5,failed\n9,broken\n", "'broken'"),
        ("time [h],status\n5,failed\n9,\n", "failed or running"),
        ("time [h],status,censored\n5,F,0\n7,F,1\n", "disagree"),
        ("time [h],cens\n5,1\n7,1\n9,0\n", "tells failed units from running ones"),
        ("time [h],Remark\n100,failed\n200,failed\n300,\n400,running\n", "tells failed units from running ones"),
        ("time [h],mode\n5,wear\n7,wear\n9,\n", "a running unit or a failure of unknown cause"),
        ("time [h],count\n5,1\n9,1.5\n", "whole number"),
        ("N;time [h]\n1;110\n2;240\n3;300\n", "numbers of units or of rows"),
        ("time [h],pieces\n5,1\n7,1\n9,4\n", "number of units in each row"),
        ("time [h],failures,suspensions\n5,2,0\n7,3,1\n9,0,4\n", "a row each"),
        ("time [h],status,failure mode\n5,F,leak\n7,F,wear\n9,S,leak\n", "yet has a failure mode"),
        ("time [h],status,repairs\n5,F,0\n7,F,2\n9,S,0\n", "a number of repairs"),
        ("time [h]\n0\n9\n", "above 0"),
        ("from [h],time [h]\n2,5\n5,9\n", "last seen working"),
        ("hours at takeover [h],time [h]\n2,5\n5,9\n", "observation began"),
        ("entry [h],time [h]\n6,5\n5,9\n", "cannot begin after"),
        ("entry [h],time [h]\n5,5\n5,9\n", "never watched"),
        ("last good [h],time [h]\n6,5\n5,9\n", "cannot be last seen working after"),
        ("last good [h],time [h]\n,5\n5,9\n", "found at the first look"),
        ("unit,time [h],status\na,3,S\na,5,F\nb,9,F\n", "would count twice"),
        ("time [h],Result,mode\n5,Failed,wear\n7,Failed,wear\n9,Stopped,\n", "'Stopped'"),
        ("start date,failed,Cycles done\n2021-01-05,2021-02-01,900\n2021-01-05,2021-03-01,700\n", "operating time"),
        (DATES, "add 'as_of: DATE'"),
        ("installed,failed\n2021-01-05,2020-01-01\n2021-01-05,2022-01-01\n", "before the unit's installation"),
        ("installed,removed\n2020-01-05,2021-01-01\n2021-01-05,2022-06-01\n", "a failure or a planned one"),
    ],
)
def test_a_table_with_two_readings_or_none_is_refused(records, cause):
    assert cause in refused(records)


def test_a_word_for_a_failure_cannot_be_declared_to_mean_running():
    assert "means a failure" in refused("time [h],status\n5,leak\n7,leak\n9,failed\n", statuses={"running": ["Failed"]})


def test_a_mode_of_operation_stays_unread():
    assert "ignored-columns" in codes(life_data("time [h],status,mode\n5,F,auto\n7,F,manual\n9,S,auto\n"))


def test_a_date_after_the_register_was_closed_is_refused():
    assert "after 'as_of'" in refused(DATES, as_of="2023-01-01")


def test_a_closing_date_without_dates_is_refused():
    assert "this date has no use" in refused("time [h]\n5\n9\n", as_of="2023-01-01")


def test_a_refusal_comes_in_the_language_of_the_case():
    case = {"procedure": "life-data", "language": "uk", "inputs": {"records": DATES}}
    with pytest.raises(stdcalc.StdcalcError, match="станом на яку складено журнал"):
        stdcalc.calculate(case)
