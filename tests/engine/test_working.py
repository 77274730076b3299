"""A mistake in a procedure is an error, never a pass."""

import pytest

import stdcalc
from stdcalc.extension import EXTENSION, Trials, functions, scatters, simulate

SCATTERED = {"load": {"nominal": "10 N", "scatter": "normal", "sd": "1 N"}}
AREA = functions.constant(1, "mm^2")


def stress_of(sheet, case):
    return sheet.step("stress", sheet.read(case.inputs.load) / AREA, EXTENSION, "MPa")


def reliability_of_ninety(sheet, case):
    sheet.probability("reliability", 100 * sheet.read(case.inputs.share), EXTENSION)


def limit_of_ninety(sheet, case):
    sheet.require(sheet.probability("reliability", sheet.read(case.inputs.share), EXTENSION), "<=", 90)


def python_if(sheet, case):
    if stress_of(sheet, case) > functions.constant(5, "MPa"):
        sheet.notice("cannot-work")


def equality(sheet, case):
    functions.where(stress_of(sheet, case) == 0, 1, 2)


def limit_of_another_kind(sheet, case):
    sheet.require(stress_of(sheet, case), "<=", sheet.read(case.inputs.load))


def check_of_a_bare_truth(sheet, case):
    sheet.checks.record("many-failures", True, count=1)


def missing_text(sheet, case):
    sheet.notice("unheard-of")


def empty_blank(sheet, case):
    sheet.text("answer")


@pytest.mark.parametrize(
    ("run", "inputs", "cause"),
    [
        (reliability_of_ninety, None, "reliability the value or limit 90, which is not between 0 and 1"),
        (limit_of_ninety, None, "reliability the value or limit 90"),
        (stress_of, SCATTERED, "takes scatter on load and never simulates it"),
        (python_if, SCATTERED, "Python's 'if' on a value that scatters"),
        (equality, SCATTERED, "'==' on a value that scatters"),
        (limit_of_another_kind, None, "a pressure, against a force"),
        (check_of_a_bare_truth, None, "must be one comparison of recorded values"),
        (missing_text, None, r"lacks \[texts\] notice.unheard-of"),
        (empty_blank, None, r"lacks \[texts\] answer: {result}"),
    ],
)
def test_a_mistake_names_the_procedure_and_the_cause(run, inputs, cause, plug_in):
    with pytest.raises(stdcalc.StdcalcError, match=f"the procedure trial has a mistake.*{cause}"):
        plug_in(run)(inputs)


def test_an_if_on_a_value_without_scatter_is_no_mistake(plug_in):
    assert [notice.code for notice in plug_in(python_if)().notices] == ["cannot-work"]


def test_a_probability_input_refuses_ninety(plug_in):
    with pytest.raises(stdcalc.StdcalcError, match="did you mean 90 %"):
        plug_in(reliability_of_ninety)({"share": 90})


def test_the_trials_of_a_plug_in_hold_its_own_requirement(plug_in):
    def run(sheet, case):
        stress = stress_of(sheet, case)
        sheet.require(stress, "<=", 11e6)
        if scatters(sheet):
            simulate(sheet, case, Trials([stress]), sheet.read(case.inputs.confidence))

    trace = plug_in(run)(SCATTERED, simulation={"trials": 100_000})
    # The limit lies one deviation above the mean.
    assert trace["probability"].m == pytest.approx(0.8413, abs=0.004)
    assert trace.outcome == "not-shown"


def test_a_text_without_ukrainian_is_given_in_english(plug_in):
    assert plug_in(stress_of)(language="uk").question.say("uk") == "Does it hold?"


def test_a_plug_in_of_the_first_release_keeps_the_sheets_names(plug_in):
    def run(sheet, case):
        load = sheet.read(case.inputs.load)
        sheet.valid_while(load > 0, case.inputs.load, "must be positive")
        sheet.table("loads", [sheet.column("load", [1.0, 2.0])])

    assert plug_in(run)().tables[0].title.en == "Loads"
