import pytest
from scipy import stats

from stdcalc.assurance.audit import audit
from tests.support import calculate, codes, public_data, refusal, written


@pytest.mark.parametrize(
    ("data", "law", "expected"),
    [
        ("aluminium_31kpsi", "DM", "131.8188 0.1703847 -457.2705"),
        ("repair_times", "DN", "3.606522 1.474485 -99.05933"),
        ("lieblein_zelen_bearings", "weibull", "81.87833 2.102059 -113.6913"),
        ("shock_absorbers", "DM", "25508.82 0.5559865 -124.7334"),
        ("shock_absorbers", "DN", "29869.84 0.5895921 -124.7913"),
        ("shock_absorbers", "lognormal", "25457.63 0.530068 -124.6085"),
        ("bearing_cage", "weibull", "11792.18 2.035319 -76.4369"),
        ("diesel_fans", "weibull", "26296.85 1.058446 -135.1527"),
    ],
)
def test_reference_fits(data, law, expected):
    trace = calculate("life-data", {"records": public_data(f"life_{data}.csv"), "law": law})
    assert [trace[name].m for name in ("scale", "shape", "log_likelihood")] == list(map(written, expected.split()))


@pytest.mark.parametrize("data", ["bearing_cage", "diesel_fans"])
def test_a_law_without_a_finite_maximum_is_refused_or_left_out(data):
    records = public_data(f"life_{data}.csv")
    for law in ("DM", "DN"):
        assert "no finite maximum" in refusal({"procedure": "life-data", "inputs": {"records": records, "law": law}})
    trace = calculate("life-data", {"records": records})
    assert (set(trace["candidates.law"]), "no-finite-estimate" in codes(trace)) == ({"weibull", "lognormal"}, True)


RECORDS = "time [h],status,count\n310,failed,1\n450,F,2\n450,відмова,1\n720,1,1\n880,Отказ,1\n900,працює,75\n0,S,2\n"
FEWER_RUNNING = RECORDS.replace("75", "6")


def test_ties_and_75_units_suspended_at_one_time():
    trace = calculate("life-data", {"records": RECORDS, "law": "weibull"})
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData([310, 450, 450, 450, 720, 880], right=[900] * 75), floc=0
    )
    assert (trace["scale"].m, trace["shape"].m) == pytest.approx((scale, shape), rel=1e-4)
    assert (trace["failures"].m, trace["suspensions"].m) == (6, 77)


def test_a_scale_that_the_records_do_not_bound_has_no_upper_value():
    trace = calculate("life-data", {"records": RECORDS.replace("75", "25"), "law": "DM"})
    assert (trace["scale_upper"], "no-upper-bound" in codes(trace)) == (None, True)
    assert 0 < trace["gamma_residual_life_lower"] < trace["gamma_residual_life"]


@pytest.mark.parametrize("law", ["DM", "DN", "weibull", "lognormal"])
def test_residual_lives_at_an_age_pass_the_audit(law):
    inputs = {
        "records": FEWER_RUNNING,
        "law": law,
        "age": "1 month",
        "further_service": "100 h",
        "fleet": "unit,age [h]\na,0\nb,700\n",
    }
    trace = calculate("life-data", inputs)
    assert audit(trace).holds
    assert trace["gamma_residual_life_lower"] < trace["gamma_residual_life"]


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ("time [h],status\n5,running\n9,running\n", "use the procedure residual-life"),
        ("time [h],status\n5,failed\n9,running\n", "two or more different times"),
        ("time [h],count\n5,3\n", "two or more different times"),
        ("time [h],status\n5,failed\n9,broken\n", "found 'broken'"),
        ("time [h],status\n5,failed\n9,\n", "found nothing"),
        ("time [h],outcome\n5,F\n7,F\n9,S\n", "looks like 'status'"),
        ("time [h],count\n5,1\n9,1.5\n", "whole number"),
        ("time [h]\n0\n9\n", "above 0"),
    ],
)
def test_awkward_records_are_explained(records, cause):
    assert cause in refusal({"procedure": "life-data", "inputs": {"records": records}})


def test_an_unused_column_beside_nothing_but_failures_is_pointed_out():
    records = "time [h],remark\n100,seized\n150,seized\n210,on the line\n"
    assert "all-failed" in codes(calculate("life-data", {"records": records, "law": "weibull"}))


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ("N;time [h]\n1;100\n2;200\n3;300\n", "numbers of units or of rows"),
        ("time [h];Remark\n100;failed\n200;failed\n300;\n400;running\n", "looks like 'status'"),
    ],
)
def test_a_column_that_would_change_the_count_of_failures_is_asked_about(records, cause):
    assert cause in refusal({"procedure": "life-data", "inputs": {"records": records}})


def test_ones_under_censored_are_not_read_as_failures(write):
    records = {"file": str(write("time [h],censored\n1,0\n2,0\n4,1\n", "t.csv")), "columns": {"status": "censored"}}
    assert "needed is failed or running" in refusal({"procedure": "life-data", "inputs": {"records": records}})


@pytest.mark.parametrize("header", ["failed", "Відмова"])
def test_a_column_of_failures_in_other_words_is_not_ignored(header):
    records = f"time [h],{header}\n400,yes\n500,yes\n900,no\n"
    assert "looks like 'status'" in refusal({"procedure": "life-data", "inputs": {"records": records}})
