from dataclasses import replace

import pytest

from stdcalc.document.requirements import judged_requirements
from stdcalc.document.verdict import other_notices, verdict_block, verdict_line
from stdcalc.document.words import Words
from stdcalc.messages import Text
from stdcalc.trace.records import Notice
from tests.document.traces import ADVICE, BOUND_SENTENCE, FINDING, REASON, with_bound, with_failed_check, worksheet

ENGLISH = Words("en")


@pytest.mark.parametrize(
    ("make", "english", "ukrainian"),
    [
        (worksheet, "PASS: ", "ВІДПОВІДАЄ: "),
        (lambda: with_bound(worksheet()), "PASS ON THE ESTIMATE: ", "ВІДПОВІДАЄ ЗА ТОЧКОВОЮ ОЦІНКОЮ: "),
        (lambda: with_failed_check(worksheet()), "NOT SHOWN: ", "Не підтверджено: "),
        (lambda: with_failed_check(worksheet(require=None)), "NOT SHOWN: ", "Не підтверджено: "),
        (lambda: with_failed_check(worksheet(), waived=True), "PASS WITH A WAIVER: ", "ВІДПОВІДАЄ З ПРИЙНЯТИМ"),
        (lambda: worksheet("900 h"), "FAIL: ", "НЕ ВІДПОВІДАЄ: "),
        (lambda: worksheet(require=None), "none: ", "відповідність не оцінювали"),
    ],
)
def test_each_outcome_has_its_own_words(make, english, ukrainian):
    trace = make()
    assert verdict_line(trace, "en").startswith(english)
    assert verdict_line(trace, "uk").startswith(ukrainian)


@pytest.mark.parametrize("make", [lambda: with_bound(worksheet()), lambda: worksheet(require=None)])
def test_any_verdict_line_says_that_a_check_was_waived(make):
    assert "waived" in verdict_line(with_failed_check(make(), waived=True), "en")


def test_an_open_check_says_what_was_seen_and_what_to_do():
    (finding,) = verdict_block(with_failed_check(worksheet()), ENGLISH).findings
    assert finding.text == f"{FINDING} What to do: {ADVICE}"


def test_a_waiver_gives_the_finding_and_the_reason():
    (finding,) = verdict_block(with_failed_check(worksheet(), waived=True), ENGLISH).findings
    assert finding.text == f"{FINDING} The author’s reason: “{REASON}”"


def test_an_open_check_is_not_shown_even_where_a_requirement_fails():
    verdict = verdict_block(with_failed_check(worksheet("900 h")), ENGLISH)
    assert verdict.line.startswith("FAIL")
    assert verdict.findings[0].label == "NOT SHOWN"


def test_what_stands_beside_the_verdict_is_not_a_notice_too():
    assert other_notices(with_failed_check(with_bound(worksheet()))) == []


def test_another_notice_with_the_code_of_a_failed_check_is_kept():
    trace = with_failed_check(worksheet())
    other = Notice("law-contradicted", Text.of("Something else."))
    assert other_notices(replace(trace, notices=(*trace.notices, other))) == [other]


def test_a_bound_that_misses_stands_beside_the_verdict_alone():
    trace = with_bound(worksheet())
    assert verdict_block(trace, ENGLISH).qualifiers == (BOUND_SENTENCE,)
    assert [row.outcome for row in judged_requirements(trace, ENGLISH)] == ["met on the estimate"]


def test_a_bound_that_holds_follows_its_requirement_rounded_down():
    _, bound = judged_requirements(with_bound(worksheet(require=">= 500 h"), met=True), ENGLISH)
    assert bound.title == "its lower bound, at confidence 0.95"
    assert bound.value == "707.8\u00a0h"


@pytest.mark.parametrize(
    ("life", "require", "printed"),
    [
        ("1018.97 h", ">= 1000 h", "1018 h; ≥ 1000 h; +18.9 h (+1.8 %)"),
        ("999.996 h", ">= 1000 h", "999.9 h; ≥ 1000 h; −0.004 h (−4·10⁻⁴ %)"),
        ("1000.04 h", "<= 1000.05 h", "1000.04 h; ≤ 1000.05 h; +0.01 h (+9.9·10⁻⁴ %)"),
        ("881.61 h", ">= 1000 h", "881.6 h; ≥ 1000 h; −119 h (−12 %)"),
        ("1 h", ">= 1000 s", "1 h; ≥ 0.2778 h; +0.722 h (+260 %)"),
        ("0.27779 h", ">= 1000 s", "0.27779 h; ≥ 0.277777 h; +1.22·10⁻⁵ h (+0.0044 %)"),
    ],
)
def test_values_and_margins_are_rounded_to_the_safe_side_and_never_across_the_limit(life, require, printed):
    (row,) = judged_requirements(worksheet(life, require), ENGLISH)
    assert f"{row.value}; {row.limit}; {row.margin}".replace("\u00a0", " ") == printed


def test_a_requirement_is_not_plainly_met_while_a_check_is_open():
    (row,) = judged_requirements(with_failed_check(worksheet()), ENGLISH)
    assert (row.outcome, row.tone) == ("met as computed, not shown", "caution")
