"""Writing the pages of a report. The same report gives the same bytes."""

from collections.abc import Callable
from typing import Any

from stdcalc.document.blocks import Figure
from stdcalc.document.frame import Frame
from stdcalc.document.picture import MILLIMETRES_PER_POINT, ImageFile, Label, Picture
from stdcalc.document.report import Report
from stdcalc.errors import StdcalcError, quoted
from stdcalc.render.html.templating import Template, compile_own_templates
from stdcalc.render.images import data_url
from stdcalc.render.pdf import archiving, framing
from stdcalc.render.pdf.internals import font_configuration, load_weasyprint, missing_characters
from stdcalc.render.pdf.layout import Layout, fitted_layout
from stdcalc.render.pdf.painting import PIXELS_PER_MILLIMETRE, from_top_left
from stdcalc.render.texts import TEXTS
from stdcalc.render.title_block import check_fit

# It takes WeasyPrint's layout and the pydyf file that is being written.
Finisher = Callable[[Any, Any], None]

_CONTINUATION_SIZE = 12 * MILLIMETRES_PER_POINT


def render_pdf(report: Report, template: Template, add_fields: Finisher) -> bytes:
    """`add_fields` finds the place of each signature among the anchors of the pages."""
    if report.frame:
        check_fit(report.frame)
    # A template's own fonts may have characters that ours lack, so it first gets a try with every character as typed.
    tries = (False, True) if template.names_fonts else (True,)
    for spells_out in tries:
        with font_configuration() as fonts:
            layout = fitted_layout(report, template, fonts, spells_out=spells_out)
            content = _written(layout, add_fields)
        missing = missing_characters(layout.document)
        if not missing:
            return content
    raise StdcalcError(TEXTS.error("no-font-for", characters=quoted(missing)))


def warm_up() -> None:
    """Does ahead of time what only the first report of a process would have to."""
    compile_own_templates()
    load_weasyprint().HTML(string="<p>x").write_pdf(pdf_variant="pdf/a-3b")


def _written(layout: Layout, add_fields: Finisher) -> bytes:
    report = layout.report

    def finish(document: Any, pdf: Any) -> None:
        _check_images(layout)
        archiving.forbid_interpolation(pdf)
        archiving.undate_fonts(pdf)
        archiving.attach(pdf, report.attachments, report.date)
        if report.frame:
            _add_frames(layout, pdf, report.frame)
            _add_places_to_sign(document.pages, report.frame)
        _add_resources(layout, pdf)
        add_fields(document, pdf)

    content: bytes = layout.document.write_pdf(finisher=finish, pdf_variant="pdf/a-3b")
    return content


def _check_images(layout: Layout) -> None:
    """A report must not lose an image silently."""
    if not layout.paper.images.lost:
        return
    url = layout.paper.images.lost[0]
    cause = layout.refusals.get(url, TEXTS.error("damaged-image"))
    pictures = [layout.report.logo, *(block.picture for block in layout.report.blocks if isinstance(block, Figure))]
    for file in pictures:
        if isinstance(file, ImageFile) and _holds(file, url):
            raise StdcalcError(TEXTS.error("image-fails", file=file.name, cause=cause))
    raise StdcalcError(TEXTS.error("template-image-fails", cause=cause))


def _holds(file: ImageFile, url: str) -> bool:
    """Whether the URL is that of the file, or of something that the file links to."""
    return url == data_url(file.media_type, file.content) or url.rpartition("/")[2].encode() in file.content


def _add_frames(layout: Layout, pdf: Any, frame: Frame) -> None:
    """With the words that head each table that goes on from an earlier sheet."""
    pages = layout.document.pages
    continuations = layout.writer.continuations
    begun: set[str] = set()
    for number, (page, reference) in enumerate(zip(pages, pdf.page_references, strict=True), 1):
        sheet = framing.sheet_picture(frame, number, len(pages))
        labels = [_continuation(continuations[anchor], box) for anchor, box in page.anchors.items() if anchor in begun]
        begun.update(continuations.keys() & page.anchors.keys())
        operators = layout.paper.painter.operators(Picture(sheet.width, sheet.height, (*labels, *sheet.marks)))
        page_object = archiving.resolved(pdf, reference)
        content = archiving.resolved(pdf, page_object["Contents"])
        content.stream[:] = [b"q", *content.stream, b"Q", from_top_left(operators, page_object["MediaBox"][3])]


def _continuation(text: str, pixels: tuple[float, float, float, float]) -> Label:
    left, top, _, bottom = (edge / PIXELS_PER_MILLIMETRE for edge in pixels)
    baseline = (top + bottom) / 2 + 0.2 * _CONTINUATION_SIZE
    return Label(text, (left, baseline), _CONTINUATION_SIZE, face="serif")


def _add_places_to_sign(pages: list[Any], frame: Frame) -> None:
    for anchor, edges in framing.signature_places(frame).items():
        # A template may have given the signature a place of its own.
        if not any(anchor in page.anchors for page in pages):
            pages[0].anchors[anchor] = tuple(edge * PIXELS_PER_MILLIMETRE for edge in edges)


def _add_resources(layout: Layout, pdf: Any) -> None:
    """The pages and their groups each have resources, and all share one dictionary of fonts."""
    resources = [item for item in archiving.dictionaries(pdf) if "ExtGState" in item]
    fonts = archiving.resolved(pdf, resources[0]["Font"])
    layout.paper.painter.add_resources(pdf, fonts, [each["ExtGState"] for each in resources])
