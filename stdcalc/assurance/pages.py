"""Whether the visible pages of a PDF are those of its attached trace."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from stdcalc.errors import StdcalcError, quoted
from stdcalc.messages import LANGUAGES
from stdcalc.pdf.stored import StoredPdf
from stdcalc.report import render, rendering
from stdcalc.report.pango import NoPangoError
from stdcalc.trace.trace import Trace


@dataclass(frozen=True)
class PageCheck:
    state: Literal["same", "different", "unknown"]
    reason: str


def check_pages(pdf: StoredPdf, trace: Trace, template: Path | None) -> PageCheck:
    """The trace is rendered again and the pages are compared whole. A template is only ever the verifier's own."""
    try:
        made = pdf.rendering()
        if made.language not in LANGUAGES:
            return PageCheck("different", f"the report claims the unknown language {quoted(made.language)}")
        if made.template and (template is None or rendering.template_hash(template) != made.template):
            cure = "give its folder with --template" if template is None else "the folder given is not that template"
            return _by_text(pdf, trace, made.language, f"the report was made with an organisation's template; {cure}")
        try:
            fresh = StoredPdf(render(trace, made.language, template if made.template else None, pdf=True))
        except NoPangoError:
            return _by_text(pdf, trace, made.language, "Pango is not installed here, so the pages cannot be made again")
        fault = _first_difference(pdf, fresh)
        if not fault:
            return PageCheck("same", "the pages are exactly those that the trace renders to")
        here = fresh.rendering().tools
        if other := [
            f"{name} {version} (here {here[name]})"
            for name, version in made.tools.items()
            if here.get(name, version) != version
        ]:
            return _by_text(pdf, trace, made.language, f"the pages were laid out with {', '.join(other)}")
        return PageCheck("different", fault)
    except StdcalcError as error:
        return PageCheck("different", str(error))
    except (LookupError, ValueError, TypeError, ArithmeticError, AssertionError):
        return PageCheck("different", "the attached trace is damaged, and gives no pages")


def _first_difference(pdf: StoredPdf, fresh: StoredPdf) -> str:
    shown, wanted = pdf.page_hashes(), fresh.page_hashes()
    if len(shown) != len(wanted):
        return f"the PDF has {len(shown)} pages, and the trace renders to {len(wanted)}"
    if pages := [str(number) for number, (a, b) in enumerate(zip(shown, wanted, strict=True), 1) if a != b]:
        return f"page {', '.join(pages)} is not what the trace renders to"
    if extra := pdf.catalogue_keys() - fresh.catalogue_keys():
        return f"the PDF has parts that a report does not have: {', '.join(sorted(extra))}"
    for name in sorted(pdf.attachments.keys() | fresh.attachments.keys()):
        if name != rendering.RENDERING_FILE and pdf.attachments.get(name) != fresh.attachments.get(name):
            return f"the attachment {quoted(name)} is not what the trace gives"
    return ""


def _by_text(pdf: StoredPdf, trace: Trace, language: str, reason: str) -> PageCheck:
    """Where the pages cannot be made again, their text must at least hold the answer. That proves far less."""
    text = "".join(pdf.text().split())
    if "".join(trace.answer.say(language).split()) in text:
        return PageCheck("unknown", f"{reason}. Their text does hold the trace's answer")
    return PageCheck("different", f"the trace's answer is not on the pages ({reason})")
