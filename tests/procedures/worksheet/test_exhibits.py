import pytest

from tests.procedures.worksheet.sheets import case, worked, y
from tests.support import refusal

INPUTS = {"p": "10 barg", "a": 2, "t": [1, 3, 2], "u": [1, 2], "grade": "St20"}
ROOT = {"name": "y", "solve": "y^2 = a", "between": [0, 10]}


def test_prose_quotes_values():
    (paragraph,) = worked(INPUTS, "a/3", {"text": "{grade} at {p}: { y }, {t} {{a}}"}).paragraphs
    assert paragraph.text.en == "St20 at 10 barg: 0.6667, 1; 3; 2 {a}"


def test_a_section_holds_the_steps_after_it():
    trace = worked(INPUTS, {"section": "Wall"}, "a")
    assert trace.sections[trace.find("y").section].en == "Wall"


def test_a_source_is_the_authors_citation():
    trace = worked(INPUTS, y("a") | {"source": "Rule 4.2"})
    assert trace.find("y").standing == "cited"
    assert [reference.en for reference in trace.references] == ["Rule 4.2"]


def test_a_plot_repeats_the_steps_over_a_range():
    (figure,) = worked(INPUTS, ROOT, {"plot": "y", "against": "a", "from": 1, "to": 9}).figures
    curve = figure.series[0]
    assert curve.y == pytest.approx([x**0.5 for x in curve.x])


def test_a_plot_may_run_along_a_step():
    steps = ["2*a", {"name": "z", "formula": "y + a"}, {"plot": "z", "against": "y", "from": 0, "to": 1}]
    (figure,) = worked(INPUTS, *steps, require={"z": "<= 7"}).figures
    assert figure.series[0].y[0] == 2
    assert [mark.at for mark in figure.marks] == [7]


def test_a_plot_of_a_long_list_keeps_its_peak():
    inputs = {"t": list(range(2000)), "s": [9 if row == 1001 else 0 for row in range(2000)]}
    (figure,) = worked(inputs, "max(s)", {"plot": "s", "against": "t"}).figures
    assert max(figure.series[-1].y) == 9


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ({"text": "{z}"}, "steps.2.text: 'z' is no input"),
        ({"plot": "t", "against": "u"}, "differ in length: 3 and 2"),
        ({"plot": "y", "against": "a"}, "'from' and 'to'"),
        ({"plot": "y", "against": "p", "from": "1 bar", "to": "2 bar"}, "does not depend on 'p'"),
        ({"plot": "y", "against": "a", "from": -2, "to": -1}, "no value anywhere"),
        ({"plot": "y", "against": "a", "from": "1 mm", "to": 3}, "is a length"),
        ({"plot": "t", "against": "t", "to": 3}, "takes no 'from'"),
        ({"plot": "grade", "against": "a"}, "holds words"),
        ({"section": "A", "unit": "mm"}, "cannot be used together"),
    ],
)
def test_refusal(step, cause):
    assert cause in refusal(case(INPUTS, "sqrt(a)", step))
