import math

import pytest
from scipy import stats

import stdcalc
from stdcalc.extension import EXTENSION
from tests.support import CASES, codes, refusal, shipped_case

TUBE = {
    "procedure": "worksheet",
    "inputs": {"p": "16 MPa", "D": "42 mm", "wall": "3 mm"},
    "steps": [{"name": "sigma", "formula": "p*(D + wall)/(2*wall)", "unit": "MPa"}],
    "require": {"sigma": "<= 137.5 MPa"},
}
LEAST_WALL = 16 * 42 / (2 * 137.5 - 16)
SHAFT = {
    "procedure": "worksheet",
    "inputs": {"d": {"nominal": "20 mm", "scatter": "normal", "sd": "0.01 mm"}},
    "steps": [{"name": "size", "formula": "d"}],
    "require": {"size": "<= 20.1 mm", "probability": ">= 0.99"},
    "simulation": {"trials": 40_000},
}


def study(case, **block):
    return stdcalc.calculate(case | {"study": block})


def test_solve_finds_where_the_verdict_turns_on_the_passing_side():
    wall = study(TUBE, solve="wall", between=["1 mm", "0.5 cm"])["study.value"].m
    assert LEAST_WALL * (1 - 1e-12) <= wall <= LEAST_WALL * (1 + 1e-7)


def test_the_answer_rounds_the_value_towards_the_passing_side():
    # The pressure may be up to 18.333… MPa.
    assert "“p” is 18.33\u00a0MPa or less" in study(TUBE, solve="p", between=["50 MPa", "1 MPa"]).answer.en


def test_a_study_leaves_the_case_its_own_results_and_verdict():
    trace = study(TUBE, sweep="wall", values=["1 mm", "2 mm"])
    assert trace["sigma"].m == pytest.approx(120)
    assert trace.verdict == "pass"


def test_solve_finds_a_setting_of_the_scatter():
    sd = study(SHAFT, solve="d.sd", between=["0.01 mm", "0.1 mm"])["study.value"].m
    assert sd == pytest.approx(0.1 / stats.norm.ppf(0.99), rel=0.025)


def test_solve_keeps_a_count_whole(plug_in):
    def run(sheet, case):
        sheet.probability("reliability", 0.05 ** (1 / sheet.read(case.inputs.failures)), EXTENSION)

    trace = plug_in(run)(require={"reliability": ">= 0.9"}, study={"solve": "failures", "between": [1, 100]})
    assert trace["study.value"].m == math.ceil(math.log(0.05) / math.log(0.9))


def test_a_sweep_gives_lists():
    trace = study(TUBE, **{"sweep": "wall", "from": "2 mm", "to": "4 mm", "points": 3})
    assert trace["study.value"].m.tolist() == [2, 3, 4]
    assert trace["study.sigma"].m == pytest.approx([176, 120, 92])
    assert trace["study.verdict"] == ["fail", "pass", "pass"]


def test_a_result_that_the_study_does_not_move_gets_no_plot():
    case = TUBE | {"steps": [*TUBE["steps"], {"name": "force", "formula": "p*D^2"}]}
    trace = study(case | {"require": {"sigma": "<= 1 GPa", "force": "<= 1 MN"}}, sweep="wall", values=["2 mm", "3 mm"])
    assert [figure.title.en for figure in trace.figures] == ["sigma over the study"]


def test_a_sweep_of_a_gauge_pressure_stays_gauge():
    case = TUBE | {"inputs": {"p": "1 barg"}, "steps": [{"name": "sigma", "formula": "p", "unit": "bar"}]}
    trace = study(case, **{"sweep": "p", "from": "0 barg", "to": "1 barg", "points": 2})
    assert trace["study.sigma"].m == pytest.approx([1.01325, 2.01325])


@pytest.mark.parametrize(
    "block", [{"solve": "p", "between": ["1 barg", "500 barg"]}, {"sweep": "p", "values": ["1 barg"]}]
)
def test_a_study_over_gauge_pressures_says_that_it_gives_absolute_ones(block):
    assert "gives that pressure as an absolute one" in study(TUBE, **block).answer.en


def test_a_point_gives_the_row_of_a_list_that_page_one_gives():
    trace = study(shipped_case("pump-parametric-reliability"), sweep="confidence", values=[0.9])
    # The delivery is least reliable at the last inspection.
    assert trace["study.flow.probability_lower"].m[0] == trace["flow.probability_lower"].m[-1]


def test_a_limit_that_is_a_list_is_given_in_the_row_that_decides():
    case = TUBE | {
        "inputs": {"loads": [1, 2, 3], "strengths": [10, 2.5, 9], "k": 1},
        "steps": [{"name": "allowed", "formula": "strengths"}, {"name": "load", "formula": "k*loads"}],
        "require": {"load": "<= allowed"},
    }
    assert study(case, sweep="k", values=[2])["study.allowed"].m.tolist() == [2.5]


def test_a_refused_point_stops_no_other():
    trace = study(TUBE, sweep="wall", values=["0 mm", "3 mm"])
    assert trace["study.verdict"] == ["refused", "pass"]
    assert "study-points-refused" in codes(trace)
    assert "division by zero" in trace.paragraphs[0].text.en


def test_a_point_that_fails_a_check_is_shown_as_such():
    trace = study(TUBE, variants={"rough": {"wall.scatter": "uniform", "wall.tolerance": "1 mm"}, "exact": {}})
    assert trace["study.variant"] == ["rough", "exact"]
    assert trace["study.outcome"] == ["not-shown", "pass"]


def test_a_value_replaces_the_nominal_and_keeps_the_scatter():
    trace = study(SHAFT, sweep="d", values=["20.1 mm"])
    assert trace["study.probability"].m == pytest.approx([0.5], abs=0.01)


def test_a_point_without_a_failed_trial_prints_its_bound():
    trace = study(SHAFT, sweep="d", values=["20 mm", "20.1 mm"])
    # No failure in 40 000 trials shows 0.05^(1/40 000) = 0.999925.
    assert trace.find("study.probability").text("en", 0).startswith("≥\u00a00.99992")


def test_every_point_takes_the_same_random_numbers():
    shares = study(SHAFT, **{"sweep": "d", "from": "20.0999 mm", "to": "20.1001 mm"})["study.probability"].m
    assert sorted(shares, reverse=True) == shares.tolist()


def test_a_study_gives_the_same_trace_on_one_core_and_on_two():
    case = SHAFT | {"study": {"solve": "d", "between": ["20 mm", "20.1 mm"]}}
    assert stdcalc.calculate(case, workers=1).digest == stdcalc.calculate(case, workers=2).digest


def test_a_study_reaches_an_input_that_the_case_leaves_at_its_default():
    trace = study(shipped_case("valve-residual-life"), sweep="gamma", values=[0.9, 0.99])
    assert trace["study.gamma_residual_life"].m[0] == pytest.approx(1018.291)


def test_a_study_reaches_into_an_included_file(write):
    write((CASES / "o-ring-scatter.yaml").read_text("utf-8").replace("trials: 1000000", "trials: 2000"), "seal.yaml")
    case = """
        procedure: valve-reliability
        inputs: {criteria: {seal: seal.yaml}}
        study: {sweep: criteria.seal.pressure, values: [0.1 MPa, 900 MPa]}
    """
    assert stdcalc.calculate(write(case))["study.probability"].m.tolist() == [1, 0]


def test_a_table_that_only_a_variant_names_is_attached(write):
    write("time [h]\n" + "\n".join(map(str, range(100, 200, 10))), "a.csv")
    write("time [h]\n" + "\n".join(map(str, range(200, 400, 20))), "b.csv")
    case = (
        "procedure: life-data\ninputs: {records: a.csv, law: weibull}\nstudy: {sweep: records, values: [a.csv, b.csv]}"
    )
    trace = stdcalc.calculate(write(case))
    first, second = trace["study.gamma_residual_life"].m
    assert second == pytest.approx(2 * first)
    assert "b.csv" in trace.contents


HUMP = TUBE | {"steps": [{"name": "sigma", "formula": "p*(wall/[1 mm] - 3)^2", "unit": "MPa"}]}


@pytest.mark.parametrize(
    ("case", "block", "cause"),
    [
        (
            TUBE,
            {"solve": "wall", "between": ["3 mm", "5 mm"]},
            "study.solve: the verdict never turns: the case passes at all",
        ),
        (TUBE, {"solve": "wall", "between": ["1 mm", "2 mm"]}, "study.solve: the verdict never turns: .* none of"),
        (HUMP, {"solve": "wall", "between": ["-5 mm", "11 mm"]}, "turns more than once"),
        (TUBE | {"require": None}, {"solve": "wall", "between": ["1 mm", "5 mm"]}, "requires nothing"),
        (TUBE, {"solve": "wall", "between": ["1 mm", "5 s"]}, "not of one kind"),
        (TUBE, {"solve": "wall", "between": ["1 mm"]}, "write this study as"),
        (TUBE, {"solve": "wall", "sweep": "p"}, "exactly one of"),
        (TUBE, {"sweep": "wall", "values": ["1 s", "2 s"]}, "refused at every point.*cannot add"),
        (TUBE, {"sweep": "wal", "values": ["1 mm"]}, "did you mean 'wall'"),
        (TUBE, {"sweep": "wal.sd", "values": ["1 mm"]}, "did you mean 'wall'"),
        (TUBE, {"variants": {"a": {"wal": "1 mm"}, "b": {"wall": "2 mm"}}}, "did you mean 'wall'"),
        (SHAFT, {"solve": "sd", "between": ["1 µm", "9 µm"]}, "full path; 'sd' is the end of: d.sd"),
        (
            shipped_case("o-ring-tolerance", trials=10),
            {"sweep": "tolerance", "values": ["1 mm"]},
            "cord_diameter.tolerance",
        ),
        (TUBE, {"sweep": "wall", "from": "1 mm", "to": "2 mm", "points": 1001}, "from 2 to 1000"),
        (shipped_case("o-ring-nominal"), {"sweep": "hardnes", "values": [60]}, "did you mean 'hardness'"),
    ],
)
def test_a_study_that_has_no_answer_is_refused(case, block, cause):
    with pytest.raises(stdcalc.StdcalcError, match=cause):
        study(case, **block)


def test_a_pass_that_ends_in_a_refusal_is_no_turn():
    case = TUBE | {"steps": [{"name": "sigma", "formula": "p*sqrt(wall/D)", "unit": "MPa"}]}
    assert "there it is refused" in refusal(case | {"study": {"solve": "wall", "between": ["-1 mm", "2 mm"]}})


NOMINAL_SHAFT = SHAFT | {"require": {"size": "<= 20.1 mm"}, "simulation": {"trials": 2000}}


def test_the_answer_counts_the_points_that_pass_on_the_estimate_only():
    inputs = {"operating_time": "30000 cycles", "units_observed": 10, "cv": 0.5, "cv_upper": 0.7}
    case = {"procedure": "residual-life", "inputs": inputs, "require": {"gamma_residual_life": ">= 10000 cycles"}}
    assert "on the estimate only: 1." in study(case, sweep="units_observed", values=[10, 5000]).answer.en


def test_the_answer_counts_the_points_that_pass_by_a_waiver():
    case = NOMINAL_SHAFT | {"accept": {"scatter-misses": "Every shaft is gauged before assembly."}}
    assert "a check is waived: 1." in study(case, sweep="d.sd", values=["0.01 mm", "0.2 mm"]).answer.en


def test_a_turning_value_that_a_check_sets_is_not_passed_off_as_that_of_a_requirement():
    assert "set by a check" in study(NOMINAL_SHAFT, solve="d.sd", between=["0.01 mm", "0.2 mm"]).answer.en


def test_a_turning_value_that_a_requirement_sets_has_no_such_reservation():
    assert "set by a check" not in study(TUBE, solve="wall", between=["1 mm", "5 mm"]).answer.en
