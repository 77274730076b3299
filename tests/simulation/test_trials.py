import json
import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

import stdcalc
from stdcalc.simulation.binomial import failure_upper
from stdcalc.simulation.tally import Tally, portion
from tests.support import calculate, codes, shipped_case


def test_the_result_depends_on_the_seed_and_not_on_the_workers():
    case = shipped_case("o-ring-scatter", trials=900_000)
    assert len({stdcalc.calculate(case, workers=workers).digest for workers in (1, 2, 5)}) == 1
    assert (
        stdcalc.calculate(case | {"simulation": {"trials": 900_000, "seed": 2}})["failures"]
        != stdcalc.calculate(case)["failures"]
    )


def test_memory_does_not_grow_with_the_trials():
    peaks = []
    for trials in (10**6, 10**7):
        tracemalloc.start()
        stdcalc.calculate(shipped_case("hoop-stress-worksheet", trials=trials), workers=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize("values", [stats.norm(1e6, 1e-3), stats.lognorm(3), stats.cauchy()])
def test_quantiles_keep_their_stated_accuracy(values):
    sample, tally = values.rvs(200_000, random_state=1), Tally(values.median())
    for part in np.array_split(sample, 7):
        tally.add(portion(part, tally.centre))
    for share in (0.00135, 0.3, 0.99865):
        low, high = (np.quantile(sample, share, method=method) for method in ("lower", "higher"))
        slack = 1e-3 * abs(low - tally.centre)
        assert low - slack <= tally.quantile(share) <= high + slack
    assert (tally.mean, tally.sd) == pytest.approx((sample.mean(), sample.std(ddof=1)), rel=1e-7)


def test_sobol_total_indices_of_the_ishigami_function():
    angle = {"nominal": 0, "scatter": "uniform", "tolerance": math.pi}
    steps = [{"name": "y", "formula": "sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)"}]
    trace = calculate("worksheet", dict.fromkeys("abc", angle), steps=steps, simulation={"trials": 1000})
    first, second, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    assert trace["y.sobol_total"].m == pytest.approx(
        np.array([first + joint, second, joint]) / (first + second + joint), abs=0.015
    )


def test_every_operation_runs_on_arrays_as_it_does_on_the_sheet():
    formula = "if(x > 1, sqrt(x)*x^2, 1/x^-1) + max(x, 2)*Phi(x) - abs(-x)^1.5/(x*1) + (x + 1)*(x + 1) + tan(x)*lg(x)"
    steps = [{"name": "y", "formula": formula}, {"name": "z", "formula": "y*y - x"}]
    trace = calculate(
        "worksheet",
        {"x": {"nominal": 1, "scatter": "uniform", "tolerance": 0.5}},
        steps=steps,
        simulation={"trials": 10},
    )
    for end, x in (("low", 0.5), ("high", 1.5)):
        assert trace[f"z.at_{end}"].m[0] == pytest.approx(
            calculate("worksheet", {"x": x}, steps=steps)["z"].m, rel=1e-13
        )


def test_the_bound_is_clopper_pearsons():
    assert failure_upper(7, 500, 0.95) == pytest.approx(
        stats.binomtest(7, 500, alternative="less").proportion_ci(0.95).high
    )


def test_with_no_failure_the_bound_is_printed_and_the_trials_needed_are_named():
    case = shipped_case("hoop-stress-worksheet", trials=1000) | {
        "require": {"sigma": "<= 200 MPa", "probability": ">= 0.9999"}
    }
    trace = stdcalc.calculate(case)
    assert json.loads(trace.to_json())["results"]["probability"]["value"] == 1
    assert trace.find("probability").text("en") == "≥\u00a00.9970"  # 0.05^(1/1000) = 0.997009, rounded down
    assert "about 29\u00a0956 would" in trace.notices[codes(trace).index("too-few-trials")].texts.en


@pytest.mark.parametrize(("required", "unsettled"), [(0.977, True), (0.9, False), (0.999, False)])
def test_only_a_requirement_within_the_sampling_error_is_unsettled(required, unsettled):
    case = shipped_case("hoop-stress-worksheet", trials=5000) | {
        "require": {"sigma": "<= 120 MPa", "probability": f">= {required}"}
    }
    assert ("too-few-trials" in codes(stdcalc.calculate(case))) == unsettled


def test_a_trial_without_a_value_fails_and_is_reported():
    inputs = {"x": {"nominal": 1, "scatter": "normal", "sd": 1}}
    trace = calculate("worksheet", inputs, steps=[{"name": "y", "formula": "sqrt(x)"}], require={"y": "< 100"})
    assert trace["probability"].m == pytest.approx(stats.norm.cdf(1), abs=0.002)
    assert (trace["out_of_range"], "out-of-range" in codes(trace)) == (trace["failures"], True)
