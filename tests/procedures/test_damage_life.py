import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc.assurance.audit import audit
from tests.support import calculate, codes, public_data, refusal, shipped_case, written

STUDY = {"block": "1 h", "limit": 1, "mean_per_block": 0.01, "sd_per_block": 0.01, "service_life": "80 h"}
LASER = {"block": "250 h", "threshold": "10 %"}


@pytest.mark.parametrize(
    ("correlation", "expected"),
    [
        (None, "87.97939 0.9873263 0.00417177"),
        ({"model": "constant", "r": 0.2}, "62.85024 0.7073105 0.0164934"),
        ({"model": "constant", "r": 1}, "43.82982 0.5987063 0.0100912"),
        ({"model": "exponential", "alpha": 1e-14}, "43.82982 0.5987063 0.0100912"),
        ({"model": "damped-oscillation", "alpha": 1e-14, "beta": 1e-14}, "43.82982 0.5987063 0.0100912"),
    ],
)
def test_reference_values(correlation, expected):
    trace = calculate("damage-life", STUDY | {"correlation": correlation})
    assert [trace[name].m for name in ("gamma_life", "reliability", "hazard")] == list(map(written, expected.split()))
    assert audit(trace).holds


def test_moments_of_life():
    trace = calculate("damage-life", STUDY | {"sd_per_block": 0.03})
    assert (trace["mean_life"].m, trace["life_sd"].m ** 2) == pytest.approx((104.5, 1001.25))


def test_lives_that_do_not_exist_are_null_with_a_notice():
    trace = calculate("damage-life", STUDY | {"gamma": 0.1, "correlation": {"model": "constant", "r": 1}})
    assert (trace["mean_life"], trace["gamma_life"], codes(trace)) == (None, None, ["no-gamma-life", "no-mean-life"])


@pytest.mark.parametrize("gamma", [0.2, 0.5, 0.999])
def test_the_reliability_at_the_gamma_life_is_gamma(gamma):
    inputs = STUDY | {"gamma": gamma, "correlation": {"model": "constant", "r": 0.2}}
    trace = calculate("damage-life", inputs)
    assert calculate("damage-life", inputs | {"service_life": trace["gamma_life"]})["reliability"].m == pytest.approx(
        gamma
    )
    assert audit(trace).holds


def test_a_density_too_small_for_a_float_is_not_printed_as_zero():
    trace = calculate("damage-life", STUDY | {"service_life": "2 h"})
    assert "10⁻" in trace.find("density").text("en")
    assert audit(trace).holds


@pytest.mark.parametrize(
    ("data", "inputs", "expected"),
    [
        ("gaas_laser", LASER | {"correlation": {"model": "independent"}}, "0.5094767 0.200167 45.519548 4380.1"),
        ("gaas_laser", LASER | {"correlation": {"model": "constant"}}, "0.5094767 0.200167 69.0718 3819.4 0.27222"),
        ("gaas_laser", LASER, "0.5094767 0.200167 69.0718 3819.4 0.27222"),
        (
            "cylinder_liners",
            {"block": "1000 h", "threshold": "4 mm", "initial_value": "0 mm", "correlation": {"model": "constant"}},
            "0.0938679 0.148722 -37.106147 31261 0.000000000",
        ),
    ],
)
def test_reference_fits(data, inputs, expected):
    trace = calculate("damage-life", inputs | {"paths": public_data(f"path_{data}.csv")})
    for name, value in zip(
        ("mean_per_block", "sd_per_block", "log_likelihood", "gamma_life", "r"), expected.split(), strict=False
    ):
        assert trace[name].m == written(value), name


@pytest.mark.parametrize(
    ("data", "block", "expected"), [("gaas_laser", 250, "45.519548"), ("cylinder_liners", 1000, "-37.106147")]
)
def test_two_reference_likelihoods_by_direct_summation(data, block, expected):
    """The method's notes round these two twice, to 45.5196 and -37.1062."""
    unit, time, value = np.loadtxt(public_data(f"path_{data}.csv"), delimiter=",", skiprows=1).T
    first = np.r_[True, np.diff(unit) != 0]
    steps, increments = (
        np.where(first, column, np.diff(column, prepend=0))[time > 0] for column in (time / block, value)
    )
    mean = increments.sum() / steps.sum()
    sd = np.sqrt(np.mean((increments - mean * steps) ** 2 / steps))
    assert stats.norm.logpdf(increments, mean * steps, sd * np.sqrt(steps)).sum() == written(expected)


@pytest.mark.parametrize(("model", "reliability"), [("independent", "0.990"), ("constant", "0.847")])
def test_the_lasers_at_4000_hours(model, reliability):
    inputs = LASER | {
        "paths": public_data("path_gaas_laser.csv"),
        "service_life": "4000 h",
        "correlation": {"model": model},
    }
    trace = calculate("damage-life", inputs)
    assert (trace["reliability"].m, sum(trace["units.gamma_residual_life"].m == 0)) == (written(reliability), 3)
    assert "nonlinear-paths" not in codes(trace)


def test_bending_paths_get_a_notice():
    inputs = {
        "block": "10000 cycles",
        "threshold": "1.6 in",
        "paths": public_data("path_alloy_a.csv"),
        "correlation": {"model": "constant"},
    }
    assert "nonlinear-paths" in codes(calculate("damage-life", inputs))


def paths(*units, threshold="10 mm"):
    rows = "".join(
        f"{name},{time},{value}\n"
        for name, values in zip("abc", units, strict=False)
        for time, value in enumerate(values)
    )
    return {
        "procedure": "damage-life",
        "inputs": {"block": "1 h", "threshold": threshold, "paths": f"unit,time [h],wear [mm]\n{rows}"},
    }


WEAR = [0, 1.1, 1.9, 3.2, 4.0, 5.1]


def test_a_falling_value_gives_the_life_of_its_mirror_image():
    other = [0, 0.7, 1.6, 2.1, 3.0, 3.6]
    rising = stdcalc.calculate(paths(WEAR, other))
    falling = stdcalc.calculate(paths([20 - value for value in WEAR], [20 - value for value in other]))
    for name in ("mean_per_block", "gamma_life", "units.gamma_residual_life"):
        assert falling[name].m == pytest.approx(rising[name].m, rel=1e-5)


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (paths(WEAR), "single-path"),
        (paths(WEAR, [0, 0, -0.1, 0, -0.2, -0.1]), "improving-paths"),
        (paths(WEAR, [0, 3, 7, 10.5]), "past-threshold"),
        (paths(WEAR, [0, 1, "", 2.5], [0]), "missing-measurements"),
        (paths([0, 1, 2, 3, 4], [0, 2, 4, 6, 8]), "boundary-estimate"),
    ],
)
def test_awkward_paths_work_with_a_notice(case, code):
    trace = stdcalc.calculate(case)
    assert (code in codes(trace), trace["gamma_life"].m > 0) == (True, True)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (paths([1, 1, 1, 1]), "flat or move away"),
        (paths([5, 4, 3.5, 2]), "flat or move away"),
        (paths([0, 1, 2, 3]), "no scatter"),
        (paths([0, 1]), "at least three increments"),
        (paths(["", 1, 2, 4]), "no value at time 0"),
        (shipped_case("damage-study-r0", correlation={"model": "constant"}), "correlation.r: is missing"),
        (shipped_case("damage-study-r0", sd_per_block="1 mm"), "one kind"),
        (shipped_case("reference/damage-observed-lives", life_sd="300 kcycles"), "√5"),
    ],
)
def test_what_gives_no_life_is_explained(case, cause):
    assert cause in refusal(case)


@pytest.mark.parametrize(("sd", "differs"), [(0.002, False), (0.05, True)])
def test_the_simulation_says_when_paths_cross_and_come_back(sd, differs):
    trace = calculate("damage-life", STUDY | {"sd_per_block": sd}, simulation={"trials": 20_000})
    assert ("first-crossing-differs" in codes(trace)) == differs


def test_full_correlation_with_a_gamma_rate_has_its_exact_lives():
    inputs = STUDY | {"sd_per_block": 0.004, "correlation": {"model": "constant", "r": 1}}
    trace = calculate("damage-life", inputs, simulation={"trials": 100_000, "increment_law": "gamma"})
    life = stats.invgamma(6.25, scale=625)
    for name, exact in (("median_life", life.median()), ("gamma_life", life.ppf(0.1)), ("mean_life", life.mean())):
        assert abs(trace[f"simulated.{name}"].m - exact) < 4 * trace[f"simulated.{name}_error"].m < 1


def test_a_life_far_beyond_the_paths_is_pointed_out():
    paths = "unit,time [h],value [µm]\n" + "".join(f"A,{100 * n},{n + n % 2 / 4}\n" for n in range(8))
    found = [
        codes(calculate("damage-life", {"block": "100 h", "paths": paths, "threshold": threshold}))
        for threshold in ("12 µm", "12 mm")
    ]
    assert ["extrapolated" in each for each in found] == [False, True]
