"""Laying a report out on pages, and writing them. The same report gives the same bytes."""

import re
from collections.abc import Callable
from typing import Any

import pydyf

from stdcalc.document.blocks import Figure
from stdcalc.document.frame import Frame
from stdcalc.document.picture import ImageFile, Label, Picture
from stdcalc.document.report import MOST_PAGES_WITHOUT_CONTENTS, Report
from stdcalc.errors import Cause, StdcalcError, quoted
from stdcalc.render.fonts import drawable
from stdcalc.render.html.templating import Template, compile_own_templates
from stdcalc.render.html.writer import VERDICT_ANCHOR, BlockWriter
from stdcalc.render.images import data_url
from stdcalc.render.pdf import archiving, framing
from stdcalc.render.pdf.fetching import own_files_only
from stdcalc.render.pdf.internals import font_configuration, load_weasyprint, missing_characters
from stdcalc.render.pdf.painting import MILLIMETRES_PER_POINT, PIXELS_PER_MILLIMETRE, from_top_left
from stdcalc.render.pdf.paper import Paper
from stdcalc.render.texts import TEXTS
from stdcalc.render.title_block import check_fit

# It takes WeasyPrint's layout and the pydyf file that is being written.
Finisher = Callable[[Any, Any], None]

_CONTINUATION_SIZE = 12 * MILLIMETRES_PER_POINT
_STYLE_SHEET = re.compile(r"<style>.*?</style>", re.DOTALL)


def render_pdf(report: Report, template: Template, add_fields: Finisher) -> bytes:
    """`add_fields` finds the place of each signature among the anchors of the pages."""
    if report.frame:
        check_fit(report.frame)
    # A template's own fonts may have characters that ours lack.
    for spells_out in (False, True) if template.names_fonts else (True,):
        with font_configuration() as fonts:
            layout = _Layout(report, template, fonts, with_contents=report.looks_long, spells_out=spells_out)
            if layout.is_long != report.looks_long:
                layout = _Layout(report, template, fonts, with_contents=layout.is_long, spells_out=spells_out)
            content = layout.write(add_fields)
        missing = missing_characters(layout.document)
        if not missing:
            return content
    raise StdcalcError(TEXTS.error("no-font-for", characters=quoted(missing)))


def warm_up() -> None:
    """Does ahead of time what only the first report of a process would have to."""
    compile_own_templates()
    load_weasyprint().HTML(string="<p>x").write_pdf(pdf_variant="pdf/a-3b")


class _Layout:
    """With `spells_out`, a character that no shipped font has is printed as its code."""

    def __init__(
        self, report: Report, template: Template, fonts: Any, *, with_contents: bool, spells_out: bool
    ) -> None:
        weasyprint = load_weasyprint()
        self._report = report
        self._paper = Paper(report)
        self._writer = BlockWriter(report, self._paper, with_contents=with_contents)
        self._refusals: dict[str, Cause] = {}
        html = _with_our_fonts(template.fill(self._writer), spells_out=spells_out)
        source = weasyprint.HTML(string=html, url_fetcher=own_files_only(weasyprint, self._refusals))
        self.document = source.render(font_config=fonts, cache=self._paper.images, pdf_variant="pdf/a-3b")
        if template.folder is None and VERDICT_ANCHOR not in self.document.pages[0].anchors:
            raise StdcalcError(TEXTS.error("verdict-off-page-one"))

    @property
    def is_long(self) -> bool:
        return len(self.document.pages) > MOST_PAGES_WITHOUT_CONTENTS

    def write(self, add_fields: Finisher) -> bytes:
        def finish(document: Any, pdf: Any) -> None:
            self._check_images()
            archiving.forbid_interpolation(pdf)
            archiving.undate_fonts(pdf)
            archiving.attach(pdf, self._report.attachments, self._report.date)
            if self._report.frame:
                self._add_frames(pdf, self._report.frame)
            self._add_resources(pdf)
            add_fields(document, pdf)

        content: bytes = self.document.write_pdf(finisher=finish, pdf_variant="pdf/a-3b")
        return content

    def _check_images(self) -> None:
        """A report must not lose an image silently."""
        if not self._paper.images.lost:
            return
        url = self._paper.images.lost[0]
        cause = self._refusals.get(url, TEXTS.error("damaged-image"))
        pictures = [self._report.logo, *(block.picture for block in self._report.blocks if isinstance(block, Figure))]
        for file in pictures:
            if isinstance(file, ImageFile) and _holds(file, url):
                raise StdcalcError(TEXTS.error("image-fails", file=file.name, cause=cause))
        raise StdcalcError(TEXTS.error("template-image-fails", cause=cause))

    def _add_frames(self, pdf: Any, frame: Frame) -> None:
        pages = self.document.pages
        begun: set[str] = set()
        for number, (page, reference) in enumerate(zip(pages, pdf.page_references, strict=True), 1):
            sheet = framing.sheet_picture(frame, number, len(pages))
            continued = [self._continuation(anchor, page) for anchor in page.anchors if anchor in begun]
            begun.update(self._writer.continuations.keys() & page.anchors.keys())
            operators = self._paper.painter.operators(Picture(sheet.width, sheet.height, (*continued, *sheet.marks)))
            page_object = archiving.resolved(pdf, reference)
            _paint_over(pdf, page_object, from_top_left(operators, page_object["MediaBox"][3]))
        for anchor, edges in framing.signature_places(frame).items():
            # A template may have given the signature a place of its own.
            if not any(anchor in page.anchors for page in pages):
                pages[0].anchors[anchor] = tuple(edge * PIXELS_PER_MILLIMETRE for edge in edges)

    def _continuation(self, anchor: str, page: Any) -> Label:
        left, top, _, bottom = (edge / PIXELS_PER_MILLIMETRE for edge in page.anchors[anchor])
        baseline = (top + bottom) / 2 + 0.2 * _CONTINUATION_SIZE
        return Label(self._writer.continuations[anchor], (left, baseline), _CONTINUATION_SIZE, face="serif")

    def _add_resources(self, pdf: Any) -> None:
        """The pages and their groups each have resources, and all share one dictionary of fonts."""
        resources = [item for item in archiving.dictionaries(pdf) if "ExtGState" in item]
        fonts = archiving.resolved(pdf, resources[0]["Font"])
        self._paper.painter.add_resources(pdf, fonts, [each["ExtGState"] for each in resources])


def _holds(file: ImageFile, url: str) -> bool:
    """Whether the URL is that of the file, or of something that the file links to."""
    return url == data_url(file.media_type, file.content) or url.rpartition("/")[2].encode() in file.content


def _paint_over(pdf: Any, page: Any, operators: bytes) -> None:
    content = archiving.resolved(pdf, page["Contents"])
    assert isinstance(content, pydyf.Stream)
    content.stream[:] = [b"q", *content.stream, b"Q", operators]


def _with_our_fonts(html: str, *, spells_out: bool) -> str:
    # Style sheets written for release 0.1.0 call the shipped font by the name that a system's own copy has too.
    html = _STYLE_SHEET.sub(lambda sheet: re.sub(r"DejaVu Sans(?! \w)", "Stdcalc Sans", sheet[0]), html)
    if not spells_out:
        return html
    # The head holds the title as the file's properties give it, for which no font is needed.
    head, end_of_head, body = html.rpartition("</head>")
    return head + end_of_head + drawable(body)
