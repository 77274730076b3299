"""Whether the visible pages of a PDF are those of its attached trace."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from stdcalc.assurance import changes
from stdcalc.assurance.changes import Edition
from stdcalc.assurance.findings import Finding, failed
from stdcalc.assurance.page_one import page_one_finding
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import StdcalcError, UnplacedError, quoted
from stdcalc.messages import LANGUAGES, Sayable, Text
from stdcalc.pdf.attachments import RENDERING_FILE, Rendering
from stdcalc.pdf.damage import BeyondLimitError
from stdcalc.report import render
from stdcalc.report.rendering import template_hash
from stdcalc.trace.trace import Trace

PAGES_MADE_AGAIN = "pages-made-again"
PAGES_ATTESTED = "pages-attested"
CANNOT_RENDER = "cannot-render"


@dataclass(frozen=True)
class PageCheck:
    """`claim` is what the PDF says of its own making; None if that cannot be read."""

    findings: list[Finding]
    claim: Rendering | None = None

    @property
    def made_again(self) -> bool:
        return any(finding.code == PAGES_MADE_AGAIN for finding in self.findings)


def check_pages(report: Edition, trace: Trace, template: Path | None) -> PageCheck:
    """The trace is rendered again and the pages are compared whole. A template is only ever the verifier's own."""
    try:
        claim = report.pdf.rendering()
        if claim.language not in LANGUAGES:
            return PageCheck([_different(TEXTS.text("pages.unknown-language", language=quoted(claim.language)))])
        comparison = _compare(report, trace, claim, template)
        if comparison.state == "failed":
            return PageCheck([comparison], claim)
        hidden = page_one_finding(report, trace, claim.language)
        return PageCheck([hidden or comparison], claim)
    except BeyondLimitError:
        raise
    except UnplacedError as error:
        return PageCheck([_different(error)])


def _different(fault: Sayable) -> Finding:
    return failed("pages", "altered", "pages-differ", fault)


def _not_checked(code: str, reason: Sayable) -> Finding:
    return Finding("pages", "not checked", code, TEXTS.text("pages.not-checked", reason=reason))


def _compare(report: Edition, trace: Trace, claim: Rendering, template: Path | None) -> Finding:
    if foreign := sorted(report.structure.foreign):
        return _different(TEXTS.text("pages.foreign-parts", parts=[quoted(part) for part in foreign]))
    if claim.template and template is None:
        return _not_checked("template-not-given", TEXTS.text("pages.template-not-given"))
    if claim.template and template is not None and template_hash(template) != claim.template:
        return _not_checked("template-not-given", TEXTS.text("pages.other-template"))
    try:
        fresh = Edition(render(trace, claim.language, template if claim.template else None, pdf=True))
    except StdcalcError as error:
        return _not_checked(CANNOT_RENDER, TEXTS.text("pages.cannot-render", cause=error))
    except (LookupError, ValueError, TypeError, ArithmeticError, AssertionError):
        return _different(TEXTS.text("pages.trace-gives-none"))

    difference = next(_differences(report, fresh), None)
    if difference is None:
        return Finding("pages", "ok", PAGES_MADE_AGAIN, TEXTS.text("pages.same"))
    if tools := list(_other_tools(claim, fresh.pdf.rendering())):
        return _not_checked(CANNOT_RENDER, TEXTS.text("pages.other-tools", tools=tools))
    return _different(difference)


def _other_tools(claim: Rendering, here: Rendering) -> Iterator[Text]:
    for name, version in claim.tools.items():
        if here.tools.get(name, version) != version:
            yield TEXTS.text("library.differs", name=name, version=version[:40], here=here.tools[name])


def _differences(report: Edition, fresh: Edition) -> Iterator[Text]:
    shown = report.structure
    wanted = fresh.structure
    if len(shown.pages) != len(wanted.pages):
        yield TEXTS.text("pages.count", shown=len(shown.pages), wanted=len(wanted.pages))
    if pages := changes.differing_pages(shown.pages, wanted.pages):
        yield TEXTS.text("pages.differ", pages=pages)
    if parts := changes.differing_parts(shown, wanted):
        yield TEXTS.text("pages.parts-differ", parts=[quoted(part) for part in parts])
    if names := changes.changed_fields(shown, wanted):
        yield TEXTS.text("pages.fields-differ", names=[quoted(name) for name in names])
    for name in changes.differing_attachments(report.pdf, fresh.pdf):
        if name != RENDERING_FILE:
            yield TEXTS.text("pages.attachment-differs", name=quoted(name))
    if report.pdf.content != fresh.pdf.content and (pages := changes.differing_pages(report.pictures, fresh.pictures)):
        yield TEXTS.text("pages.differ", pages=pages)
