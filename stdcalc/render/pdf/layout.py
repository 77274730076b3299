"""A report laid out on pages, as often as it takes for all to fit."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from stdcalc.document.blocks import Verdict
from stdcalc.document.report import MOST_PAGES_WITHOUT_CONTENTS, Report
from stdcalc.errors import Cause, StdcalcError
from stdcalc.render.fonts import drawable
from stdcalc.render.html.templating import Template
from stdcalc.render.html.writer import VERDICT_ANCHOR, VERDICT_LINE_ANCHOR, BlockWriter
from stdcalc.render.pdf.fetching import own_files_only
from stdcalc.render.pdf.internals import leaves_the_margins, load_weasyprint
from stdcalc.render.pdf.paper import Paper
from stdcalc.render.texts import TEXTS

_STYLE_SHEET = re.compile(r"<style>.*?</style>", re.DOTALL)


@dataclass(frozen=True)
class Settings:
    """With `spells_out`, a character that no shipped font has is printed as its code.

    `remedies` are classes of the body, which `pdf.css` defines for reports that would not fit otherwise.
    """

    with_contents: bool
    spells_out: bool
    remedies: tuple[str, ...] = ()


class Layout:
    """`document` is WeasyPrint's. `refusals` say, by URL, why it was not given an image."""

    def __init__(self, report: Report, template: Template, fonts: Any, settings: Settings) -> None:
        weasyprint = load_weasyprint()
        self.report = report
        self.paper = Paper(report)
        self.writer = BlockWriter(report, self.paper, with_contents=settings.with_contents)
        self.refusals: dict[str, Cause] = {}
        html = _with_our_fonts(template.fill(self.writer, settings.remedies), spells_out=settings.spells_out)
        source = weasyprint.HTML(string=html, url_fetcher=own_files_only(weasyprint, self.refusals))
        self.document = source.render(font_config=fonts, cache=self.paper.images, pdf_variant="pdf/a-3b")

    @cached_property
    def leaves_the_margins(self) -> bool:
        return leaves_the_margins(self.document)

    def spills_from_page_one(self, anchor: str) -> bool:
        return any(anchor in page.anchors for page in self.document.pages[1:])


# Each class of the body, and whether a layout still needs it. The mildest comes first.
_REMEDIES: dict[str, Callable[[Layout], bool]] = {
    "long-words": lambda layout: layout.leaves_the_margins,
    "endless-words": lambda layout: layout.leaves_the_margins,
    "crowded": lambda layout: layout.spills_from_page_one(VERDICT_ANCHOR),
}


def fitted_layout(report: Report, template: Template, fonts: Any, *, spells_out: bool) -> Layout:
    """Nearly every report is laid out once. An organisation's template answers for its own margins and page one."""
    settings = Settings(report.looks_long, spells_out)
    layout = Layout(report, template, fonts, settings)
    if template.folder is None:
        for remedy, is_needed in _REMEDIES.items():
            if is_needed(layout):
                settings = replace(settings, remedies=(*settings.remedies, remedy))
                layout = Layout(report, template, fonts, settings)
        _check_page_one(layout)
    is_long = len(layout.document.pages) > MOST_PAGES_WITHOUT_CONTENTS
    if is_long != settings.with_contents:
        layout = Layout(report, template, fonts, replace(settings, with_contents=is_long))
    return layout


def _check_page_one(layout: Layout) -> None:
    if layout.spills_from_page_one(VERDICT_LINE_ANCHOR):
        raise StdcalcError(TEXTS.error("verdict-off-page-one"))
    verdict = next(block for block in layout.report.blocks if isinstance(block, Verdict))
    has_waiver = any(finding.tone == "caution" for finding in verdict.findings)
    # The signatures of a framed report close page one, and a waiver must stand above them.
    if layout.report.frame and has_waiver and layout.spills_from_page_one(VERDICT_ANCHOR):
        raise StdcalcError(TEXTS.error("waiver-off-page-one"))


def _with_our_fonts(html: str, *, spells_out: bool) -> str:
    # Style sheets written for release 0.1.0 call the shipped font by the name that a system's own copy has too.
    html = _STYLE_SHEET.sub(lambda sheet: re.sub(r"DejaVu Sans(?! \w)", "Stdcalc Sans", sheet[0]), html)
    if not spells_out:
        return html
    # The head holds the title as the file's properties give it, for which no font is needed.
    head, end_of_head, body = html.rpartition("</head>")
    return head + end_of_head + drawable(body)
