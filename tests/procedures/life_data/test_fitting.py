import numpy as np
import pytest
from scipy import stats

from stdcalc.assurance.audit import audit
from stdcalc.corrections import switched_off
from tests.procedures.life_support import life_data, refused, table
from tests.support import codes, public_data, shipped_trace, written

FAILURES = [310, 450, 450, 450, 720, 880]
TWO_MODES = table(
    "time [h],status,mode",
    *((time, "failed", "seat wear") for time in (700, 820, 900, 990)),
    *((time, "failed", "coil") for time in (40, 260, 610)),
    (1000, "running", ""),
)


def with_running(count):
    return table("time [h],status,count", *((time, "failed", 1) for time in FAILURES), (900, "running", count))


@pytest.mark.parametrize(
    ("data", "law", "scale", "shape", "log_likelihood"),
    [
        ("aluminium_31kpsi", "DM", "131.8188", "0.1703847", "-457.2705"),
        ("repair_times", "DN", "3.606522", "1.474485", "-99.05933"),
        ("lieblein_zelen_bearings", "weibull", "81.87833", "2.102059", "-113.6913"),
        ("shock_absorbers", "DM", "25508.82", "0.5559865", "-124.7334"),
        ("shock_absorbers", "DN", "29869.84", "0.5895921", "-124.7913"),
        ("shock_absorbers", "lognormal", "25457.63", "0.530068", "-124.6085"),
        ("bearing_cage", "weibull", "11792.18", "2.035319", "-76.4369"),
        ("diesel_fans", "weibull", "26296.85", "1.058446", "-135.1527"),
        ("turbine_cracks", "weibull", "2182.004", "1.484768", "-309.6312"),
        ("turbine_cracks", "lognormal", "1706.873", "0.999000", "-311.8823"),
        ("turbine_cracks", "DM", "1657.377", "1.108179", "-315.8993"),
        ("circuit_breakers", "weibull", "81.14733", "3.726745", "-1244.861"),
    ],
)
def test_public_data_give_their_reference_fits(data, law, scale, shape, log_likelihood):
    trace = life_data(public_data(f"life_{data}.csv"), law=law)
    assert trace["scale"].m == written(scale)
    assert trace["shape"].m == written(shape)
    assert trace["log_likelihood"].m == written(log_likelihood)


@pytest.mark.parametrize(
    ("mode", "scale", "shape", "log_likelihood"),
    [("surge", "449.4689", "0.670993", "-101.3642"), ("wearout", "340.3842", "4.337282", "-47.1622")],
)
def test_each_mode_of_device_g_gives_its_reference_fit(mode, scale, shape, log_likelihood):
    trace = life_data(public_data("life_device_g_modes.csv"), law="weibull", by_mode="yes")
    assert trace[f"{mode}.scale"].m == written(scale)
    assert trace[f"{mode}.shape"].m == written(shape)
    assert trace[f"{mode}.log_likelihood"].m == written(log_likelihood)


def test_by_mode_survival_is_the_product_over_the_modes():
    trace = life_data(public_data("life_device_g_modes.csv"), law="weibull", by_mode="yes", age="300 kcycles")
    assert trace["survival"].m == written("0.261676")


def test_a_mode_with_one_failure_is_refused_by_name():
    assert "mode leak: a fit needs failures" in refused(TWO_MODES + "500,failed,leak\n", by_mode="yes")


def test_a_mode_of_several_words_names_its_results_with_underscores():
    assert life_data(TWO_MODES, law="weibull", by_mode="yes")["seat_wear.failures"].m == 4


@pytest.mark.parametrize("data", ["bearing_cage", "diesel_fans"])
@pytest.mark.parametrize("law", ["DM", "DN"])
def test_a_stated_law_without_a_finite_maximum_is_refused(data, law):
    assert "no finite maximum" in refused(public_data(f"life_{data}.csv"), law=law)


def test_auto_leaves_out_the_laws_without_a_finite_maximum():
    trace = life_data(public_data("life_bearing_cage.csv"))
    assert set(trace["candidates.law"]) == {"weibull", "lognormal"}
    assert "no-finite-estimate" in codes(trace)


def test_ties_and_75_units_suspended_at_one_time_give_the_fit_of_scipy():
    trace = life_data(with_running(75), law="weibull")
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(FAILURES, right=[900] * 75), floc=0)
    assert trace["scale"].m == pytest.approx(scale, rel=1e-4)
    assert trace["shape"].m == pytest.approx(shape, rel=1e-4)


def test_a_scale_that_the_records_do_not_bound_has_no_upper_value():
    trace = life_data(with_running(25), law="DM")
    assert trace["scale_upper"] is None
    assert "no-upper-bound" in codes(trace)


def test_under_auto_a_bound_is_the_least_among_the_laws_that_fit_alike():
    each = [
        life_data(with_running(6), law=law)["gamma_residual_life_lower"].m
        for law in ("DM", "DN", "weibull", "lognormal")
    ]
    assert life_data(with_running(6))["gamma_residual_life_lower"].m == pytest.approx(min(each))


def test_the_bounds_of_the_first_release_can_be_recomputed():
    # As release 0.1.0 gave it.
    with switched_off(["life-bounds"]):
        assert life_data(with_running(6))["gamma_residual_life_lower"].m == pytest.approx(216.64460428571397, rel=1e-9)


@pytest.mark.parametrize("law", ["DM", "DN", "weibull", "lognormal"])
def test_residual_lives_at_an_age_and_of_a_fleet_pass_the_audit(law):
    fleet = "unit,age [h]\na,0\nb,700\n"
    assert audit(life_data(with_running(6), law=law, age="1 month", further_service="100 h", fleet=fleet)).holds


def test_the_exponential_law_has_the_total_time_over_the_failures_as_its_scale():
    assert life_data(with_running(6), law="exponential")["scale"].m == pytest.approx((sum(FAILURES) + 6 * 900) / 6)


@pytest.mark.parametrize(("limit", "verdict"), [("400 h", "pass"), ("500 h", "fail")])
def test_without_a_failure_a_known_shape_decides_on_the_bound(limit, verdict):
    records = "time [h],status,count\n800,running,10\n"
    trace = life_data(records, law="weibull", shape=2, require={"gamma_residual_life": f">= {limit}"})
    assert trace["gamma_residual_life"] is None
    assert trace["gamma_residual_life_lower"].m == pytest.approx(800 * np.sqrt(10 * np.log(0.9) / np.log(0.05)))
    assert trace.verdict == verdict


def test_a_requirement_that_only_the_estimate_meets_is_said_to_be_so():
    trace = life_data(with_running(6), further_service="300 h", require={"further_service_reliability": ">= 0.9"})
    assert trace.verdict == "pass"
    assert "not-shown-at-confidence" in codes(trace)


def test_a_mean_far_beyond_the_records_stays_off_page_one():
    assert "mean_residual_life" not in life_data(with_running(75), law="lognormal").headline


def test_a_mean_within_the_records_is_on_page_one():
    assert "mean_residual_life" in life_data(with_running(1), law="lognormal").headline


@pytest.mark.parametrize(
    "name",
    [
        "valve-failure-record",
        "valve-failure-modes",
        "valve-entry-ages",
        "valve-register-uk",
        "pump-impeller-inspections",
        "pump-bearing-known-shape",
    ],
)
def test_a_shipped_case_passes_on_a_bound(name):
    trace = shipped_trace(name)
    assert trace.verdict == "pass"
    assert not any(requirement.estimate for requirement in trace.requirements)


@pytest.mark.parametrize(
    ("records", "inputs", "cause"),
    [
        ("time [h],status\n5,running\n9,running\n", {}, "use the procedure residual-life"),
        ("time [h],status\n5,failed\n9,running\n", {}, "two or more different times"),
        ("time [h],count\n5,3\n", {}, "two or more different times"),
        ("last good [h],time [h],status,count\n0,9,failed,3\n,9,running,4\n", {}, "no finite maximum under any law"),
        ("time [h]\n5\n9\n", {"shape": 2}, "a shape belongs to one law"),
        ("time [h]\n5\n9\n", {"shape": 2, "law": "exponential"}, "whose shape is 1"),
        ("time [h]\n5\n9\n", {"by_mode": "yes"}, "no column of failure modes"),
    ],
)
def test_what_cannot_be_fitted_is_explained(records, inputs, cause):
    assert cause in refused(records, **inputs)
