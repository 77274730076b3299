import re
from dataclasses import replace

import pytest

import stdcalc
from stdcalc.document import blocks
from stdcalc.document.composing import compose
from stdcalc.document.formula_tree import line_text
from stdcalc.document.inline import Span, plain_text
from stdcalc.messages import Text
from stdcalc.trace import exhibits
from stdcalc.trace.entries import Entry
from tests.document.traces import worksheet
from tests.support import calculate, shipped_trace


def of_kind(kind, items):
    return [block for block in items if isinstance(block, kind)]


def rows_of(table):
    return [[plain_text(cell.content).replace("\u00a0", " ") for cell in row.cells] for row in table.rows]


def conclusion(text):
    (panel,) = compose(worksheet(document={"conclusion": text}), "en").parts["authors-conclusion"]
    return panel.blocks


def test_a_live_value_is_rounded_as_page_one_rounds_it():
    (paragraph,) = conclusion("Up to {life}, not {{life}}.")
    assert plain_text(paragraph.content) == "Up to 1018\u00a0h, not {life}."


def test_the_authors_text_takes_emphasis_paragraphs_and_lists():
    paragraph, items = conclusion("Go **on**.\n\n3. *one*\n4. two")
    assert Span("on", strong=True) in paragraph.content
    assert items.first_number == 3
    assert Span("one", emphasis=True) in items.items[0][0].content


@pytest.mark.parametrize("text", ["<b>x</b> &amp;", "[a](http://b) ![c](d.png)", "# p_1 p_2"])
def test_nothing_else_in_the_authors_text_is_markup(text):
    (paragraph,) = conclusion(text)
    assert plain_text(paragraph.content) == text


@pytest.mark.parametrize(
    "text",
    [
        "2*3*4 and a*(b + c)*d",
        "[2 mm]*x + y*[3 mm]",
        "|a|*b + c*|d|",
        "5 %*a + b*√2",
        "30°*n + m*-1",
        "(a)*[2 mm] + (b)*[3 mm]",
        "(a)*-b + (c)*-d",
    ],
)
def test_a_product_in_the_authors_text_keeps_its_signs(text):
    (paragraph,) = conclusion(text)
    assert plain_text(paragraph.content) == text


@pytest.mark.parametrize("text", ["**5 %**, so", "**bold**[1]", "(*aside*)", "[*aside*]", "*[1]* shows", "*self*-made"])
def test_emphasis_beside_a_bracket_or_a_sign_is_not_taken_for_a_product(text):
    (paragraph,) = conclusion(text)
    assert plain_text(paragraph.content) == text.replace("*", "")


def test_the_authors_conclusion_follows_the_computed_verdict_under_its_own_label():
    report = compose(worksheet(require=">= 2000 h", document={"conclusion": "PASS"}), "en")
    _answer, verdict, author = of_kind(blocks.Verdict | blocks.Panel, report.blocks)
    assert verdict.line.startswith("FAIL")
    assert author.label == "The author’s conclusion"


@pytest.mark.parametrize("name", ["valve-residual-life", "valve-fleet", "valve-framed-uk", "valve-parametric-reserve"])
def test_tables_and_figures_are_numbered_in_order_and_each_is_referred_to_before_it(name):
    said = ""
    numbers = {"table": [], "figure": []}
    for block in compose(shipped_trace(name), "en").blocks:
        if isinstance(block, blocks.Step):
            said += " ".join([*block.remarks, block.result.value])
        elif isinstance(block, blocks.Paragraph):
            said += plain_text(block.content)
        elif isinstance(block, blocks.Table | blocks.Figure) and block.caption and block.caption.anchor:
            kind, number = block.caption.anchor.split("-")
            numbers[kind].append(int(number))
            assert re.search(rf"(?i){kind}s?\u00a0(\d+, )*{number}\b", said)
    assert any(numbers.values())
    assert all(found == list(range(1, len(found) + 1)) for found in numbers.values())


def test_an_exhibit_stands_after_the_step_that_it_follows():
    trace = worksheet()
    words = exhibits.Paragraph(text=Text.of("Between."), position=exhibits.Position(trace.steps[0].section, 1, 0))
    *_, first, between, second, _ = compose(replace(trace, paragraphs=(words,)), "en").parts["steps"]
    assert (first.number, plain_text(between.content), second.number) == ("1", "Between.", "2")


def with_table(columns, **options):
    entries = [Entry(name=f"c{n}", title=Text.of(f"C{n}"), value=(123456.78, 2.0)) for n in range(columns)]
    table = exhibits.Table(name="t", title=Text.of("Criteria"), section=0, columns=tuple(entries), **options)
    return replace(worksheet(), tables=(table,))


def test_a_leading_table_stands_above_the_signatures_with_the_digits_of_page_one():
    parts = compose(with_table(1, leads=True), "en").parts
    assert list(parts).index("leading-tables") < list(parts).index("signoff")
    assert rows_of(parts["leading-tables"][0]) == [["123 500"], ["2"]]


def test_a_table_too_wide_for_the_page_is_cut_into_parts_that_repeat_its_first_column():
    parts = of_kind(blocks.Table, compose(with_table(30), "en").parts["steps"])
    headings = [[plain_text(column.heading) for column in part.columns] for part in parts]
    assert len(parts) > 1
    assert {each[0] for each in headings} == {"C0"}
    assert [heading for each in headings for heading in each[1:]] == [f"C{n}" for n in range(1, 30)]


def test_a_symbol_is_explained_where_it_is_new_and_not_again():
    first, _, third, fourth, *_ = of_kind(blocks.Step, compose(shipped_trace("valve-residual-life"), "en").blocks)
    assert [meaning.symbol.written for meaning in first.legend] == ["q", "N"]
    assert [meaning.symbol.written for meaning in third.legend] == ["ν_up"]
    assert fourth.legend == ()


def test_a_limit_that_is_another_value_is_named():
    inputs = {"x": "1 mm", "most": {"value": "3 mm", "title": "Greatest travel"}}
    trace = calculate("worksheet", inputs, steps=[{"name": "y", "formula": "2*x"}], require={"y": "<= most"})
    limit = compose(trace, "en").parts["results"][0].rows[0].cells[2]
    assert plain_text(limit.content) == "≤\u00a03\u00a0mm"
    assert limit.note == "Greatest travel"


def test_a_list_of_the_users_own_is_given_whole_on_page_one():
    trace = worksheet(require=None)
    listed = replace(trace.steps[0], value=(1.23456, 7.0), exact=False, expression=None, worked=None)
    trace = replace(trace, steps=(listed, *trace.steps[1:]), headline=("life",))
    assert rows_of(compose(trace, "en").parts["results"][0]) == [["life", "1.235 h; 7 h"]]


def test_a_cited_formula_is_marked_as_not_compared_with_its_source():
    trace = worksheet()
    report = compose(replace(trace, steps=(replace(trace.steps[0], standing="cited"), *trace.steps[1:])), "en")
    assert of_kind(blocks.Step, report.blocks)[0].citation.badge == "author’s source"
    assert any("has not compared" in plain_text(each.content) for each in report.parts["departures"][1:])


def test_the_inputs_say_how_each_table_was_read():
    (table,) = of_kind(blocks.Table, compose(shipped_trace("valve-fleet"), "en").parts["inputs"])
    (note,) = [row[0] for row in rows_of(table) if len(row) == 1]
    assert re.match(r"How the table was read: .*column 2", note)


def test_a_study_adds_its_table_and_plot():
    study = {"sweep": "t", "values": ["900 h", "1100 h"]}
    made = compose(worksheet(study=study), "en").parts["steps"]
    assert [row[0] for row in rows_of(of_kind(blocks.Table, made)[0])] == ["900", "1100"]
    assert of_kind(blocks.Figure, made)


def test_every_figure_has_a_text_alternative_that_names_its_axes():
    figure = of_kind(blocks.Figure, compose(shipped_trace("valve-residual-life"), "en").blocks)[-1]
    assert "Upwards: Residual life, cycles. Across: Age, cycles." in figure.description


def test_the_formal_layout_runs_from_the_task_to_the_sheet_of_changes():
    headings = of_kind(blocks.Heading, compose(shipped_trace("valve-framed-uk"), "uk").blocks)
    numbered = [heading.numbered for heading in headings if heading.level == 1 and heading.number]
    assert numbered == ["1 Завдання розрахунку", "2 Вихідні дані", "3 Умови розрахунку", "4 Розрахунок", "5 Висновок"]
    assert headings[-1].text == "Аркуш реєстрації змін"


def test_the_authors_references_go_on_from_those_of_the_method():
    trace = shipped_trace("valve-framed-uk")
    (items,) = compose(trace, "uk").parts["authors-references"]
    assert items.first_number == len(trace.references) + 1
    assert len(items.items) == 2


def test_a_procedures_subscript_is_translated_and_a_users_is_not():
    def first_line(trace):
        return line_text(of_kind(blocks.Step, compose(trace, "uk").blocks)[0].working[0])

    own = calculate("worksheet", {"p_low": 1}, steps=[{"name": "y", "formula": "2*p_low"}])
    assert first_line(shipped_trace("valve-residual-life")).startswith("P_н = ")
    assert "p_low" in first_line(own)


def test_the_authors_part_survives_a_stored_trace(write):
    trace = shipped_trace("valve-framed-uk")
    assert compose(stdcalc.read_trace(write(trace.to_json(), "t.json")), "uk") == compose(trace, "uk")
