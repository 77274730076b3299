"""Whether page one shows the computed verdict and answer, and no other verdict."""

from collections.abc import Iterator
from dataclasses import dataclass

from stdcalc.assurance.changes import Edition
from stdcalc.assurance.findings import Finding, failed
from stdcalc.assurance.released.wording import released_verdict_line
from stdcalc.assurance.texts import TEXTS
from stdcalc.document.verdict import verdict_line
from stdcalc.messages import Text
from stdcalc.pdf.drawing import sights
from stdcalc.pdf.visibility import LEAST_POINTS, Sight
from stdcalc.render.fonts import drawable
from stdcalc.trace.trace import Trace

# Release 0.1.0 printed the verdict below its tables of results, so with this many rows it could slip to a later page.
_ROWS_THAT_FILL_A_PAGE = 12
_ROWS_TO_A_PAGE = 20


@dataclass(frozen=True)
class _Viewer:
    report: Edition

    def best_sight(self, spellings: list[str], last_page: int = 1) -> Sight:
        """Visible if any spelling is. Otherwise the reason is that of the first one found at all."""
        seen: list[Sight] = []
        for page in range(1, last_page + 1):
            fields = [field.box for field in self.report.structure.fields if field.page in (page, None)]
            seen += sights(self.report.pdf, page, spellings, fields)
        if "visible" in seen:
            return "visible"
        return next((sight for sight in seen if sight != "absent"), "absent")


def page_one_finding(report: Edition, trace: Trace, language: str) -> Finding | None:
    """None if all is as it should be."""
    if faults := list(_faults(_Viewer(report), trace, language)):
        return failed("pages", "hidden", "verdict-not-visible", Text.joined("; ", faults))
    return None


def _faults(viewer: _Viewer, trace: Trace, language: str) -> Iterator[Text]:
    answer = trace.answer.say(language)
    sight = viewer.best_sight(_spellings(answer))
    if sight != "visible":
        yield TEXTS.text("page-one.answer", why=_in_words(sight))

    own_lines = [verdict_line(trace, language)]
    if trace.predates_checks:
        own_lines.append(released_verdict_line(trace.verdict).say(language))
    spellings = [spelling for line in own_lines for spelling in _spellings(line)]
    if not any(check.accepted for check in trace.checks):
        spellings += _openings(own_lines)
    sight = viewer.best_sight(list(dict.fromkeys(spellings)), _last_page_for_verdict(trace))
    if sight != "visible":
        yield TEXTS.text("page-one.verdict", verdict=own_lines[0], why=_in_words(sight))

    unreserved_pass = released_verdict_line("pass").say(language)
    if trace.verdict != "pass" and viewer.best_sight(_spellings(unreserved_pass)) == "visible":
        yield TEXTS.text("page-one.other-verdict", verdict=unreserved_pass)


def _spellings(sentence: str) -> list[str]:
    """A character that no font has is printed as its code, and a template may set a sentence in capitals."""
    return list(dict.fromkeys([sentence, drawable(sentence), sentence.upper(), drawable(sentence).upper()]))


def _openings(lines: list[str]) -> list[str]:
    """A template may print no more than the words in capitals that open a line, such as PASS."""
    openings = [line.partition(":")[0] for line in lines]
    return [opening for opening in openings if opening.isupper()]


def _last_page_for_verdict(trace: Trace) -> int:
    rows = len({*trace.headline} - {each.name for each in trace.requirements}) + len(trace.requirements)
    if trace.predates_checks and rows >= _ROWS_THAT_FILL_A_PAGE:
        return 2 + rows // _ROWS_TO_A_PAGE
    return 1


def _in_words(sight: Sight) -> Text:
    words = {
        "absent": TEXTS.text("sight.absent"),
        "off-page": TEXTS.text("sight.off-page"),
        "tiny": TEXTS.text("sight.tiny", points=LEAST_POINTS),
        "distorted": TEXTS.text("sight.distorted"),
        "obscured": TEXTS.text("sight.obscured"),
    }
    return words[sight]
