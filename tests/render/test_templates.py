from dataclasses import replace

import pytest

import stdcalc
from stdcalc.report import render
from stdcalc.report.rendering import template_hash
from tests.document.traces import with_bound, worksheet
from tests.render.pages import missing_from, pdf_of, small_trace, texts
from tests.support import ROOT, shipped_trace

RELEASED = ROOT / "tests" / "fixtures" / "release-0.1.0" / "template"
BLOCKS = "running masthead decision signoff inputs assumptions steps figures departures references provenance"
EXTENDS = '{% extends "base.html" %}'


def html_of(trace, template):
    return render(trace, "en", template, pdf=False).decode()


@pytest.mark.parametrize("block", BLOCKS.split())
def test_each_block_can_be_added_to(block, write):
    trace = shipped_trace("valve-residual-life")
    page = f"{EXTENDS}{{% block {block} %}}<p>QA {{{{ trace.document.number }}}}</p>{{{{ super() }}}}{{% endblock %}}"
    html = html_of(trace, write(page, "house/report.html").parent)
    assert html.count("<p>QA RL-0042</p>") == 1
    assert html.count("<figure") == len(trace.figures)
    assert html.count('class="step"') == len(trace.steps)


def test_the_released_blocks_still_give_a_whole_pdf():
    text = " ".join(texts(pdf_of(shipped_trace("valve-residual-life"), RELEASED)))
    assert missing_from(text, "RL-0042", "Approved", "0.27740", "Figure 2.", "8575", "trace.json") == []


def test_the_released_blocks_still_show_tables():
    assert "PV-0171" in html_of(shipped_trace("valve-fleet"), RELEASED)


def test_a_released_block_cannot_print_a_plain_pass_for_one_on_the_estimate():
    assert "PASS ON THE ESTIMATE" in html_of(with_bound(worksheet()), RELEASED)


def test_a_template_written_without_the_authors_part_does_not_lose_it():
    html = html_of(shipped_trace("valve-framed-uk"), RELEASED)
    parts = ("Потрібно визначити", "Схема клапана", "оглянути сідло", "Протокол випробувань", "Перший випуск")
    assert missing_from(html, *parts) == []


def test_the_released_macros_can_be_imported(write):
    page = EXTENDS + '{% block inputs %}{% from "parts.html" import inputs_table %}{{ inputs_table() }}{% endblock %}'
    assert "21\u00a0mm</td>" in html_of(small_trace(), write(page, "house/report.html").parent)


def test_a_see_through_step_keeps_its_formula(write):
    template = write(".step { opacity: .9 }", "house/custom.css").parent
    assert "y = 2·x" in " ".join(texts(pdf_of(small_trace(), template)))


def test_the_hash_of_a_template_covers_what_it_includes_and_no_other_file(write):
    folder = write(EXTENDS + '{% block running %}{% include "parts/form.txt" %}{% endblock %}', "h/report.html").parent
    write("QA-7", "h/parts/form.txt")
    first = template_hash(folder)
    write("A note", "h/readme.txt")
    assert template_hash(folder) == first
    write("QA-8", "h/parts/form.txt")
    assert template_hash(folder) != first


@pytest.mark.parametrize(
    ("template", "cause"),
    [
        ("{{ trace.__class__.__mro__ }}", "unsafe"),
        ("{{ page._writer }}", "unsafe"),
        ("{% block %}", "line 1"),
        ("{{ nothing }}", "undefined"),
        ("<p>no table", "signature-1"),
        (EXTENDS + '{% block masthead %}<img src="file:///no/such.png">{% endblock %}', "fetches no outside file"),
    ],
)
def test_a_failing_template_leaves_the_earlier_report_whole(template, cause, write):
    report = write(b"earlier", "report.pdf")
    with pytest.raises(stdcalc.StdcalcError, match=cause):
        stdcalc.write_report(small_trace(), report, template=write(template, "house/report.html").parent)
    assert report.read_bytes() == b"earlier"


def test_an_error_comes_in_the_language_of_the_case(tmp_path):
    with pytest.raises(stdcalc.StdcalcError, match="у теці шаблону має бути"):
        pdf_of(replace(small_trace(), language="uk"), tmp_path)
