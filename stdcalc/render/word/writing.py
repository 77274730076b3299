"""A whole report as a Word file. The same report gives the same bytes."""

import datetime
import io
import zipfile
from itertools import count

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.text.paragraph import Paragraph

from stdcalc.document.frame import A4
from stdcalc.document.inline import plain_text
from stdcalc.document.report import Report
from stdcalc.render.texts import TEXTS
from stdcalc.render.title_block import check_fit
from stdcalc.render.word.framing import add_frame
from stdcalc.render.word.markup import add_field, add_paragraph, element, storable
from stdcalc.render.word.pictures import add_picture
from stdcalc.render.word.styles import LOOKS, Look, define_styles
from stdcalc.render.word.text import add_text
from stdcalc.render.word.writer import BodyWriter

# In millimetres.
_LOGO_ROOM = (45, 16)
_FOOTER_FROM_EDGE = {"plain": 9, "eskd": 21.5}
_LONGEST_PROPERTY = 255
# Above the ids that python-docx gives to pictures.
_FIRST_SHAPE_NUMBER = 100_000
# The earliest that a zip file can hold.
_NO_DATE = datetime.datetime(1980, 1, 1)


def render_word(report: Report) -> bytes:
    if report.frame:
        check_fit(report.frame)
    look = LOOKS[report.layout]
    document = docx.Document()
    define_styles(document, look, report.language)
    _set_properties(document, report)
    _set_options(document, report)
    _add_masthead(document, report)
    _set_up_pages(document, report, look)
    BodyWriter(document, report, look).sequence(report.blocks)
    file = io.BytesIO()
    document.save(file)
    return _undated(file)


def _set_properties(document: Document, report: Report) -> None:
    properties = document.core_properties
    properties.title = storable(report.title)[:_LONGEST_PROPERTY]
    properties.author = storable(report.organisation)[:_LONGEST_PROPERTY]
    properties.comments = report.program
    properties.identifier = report.digest
    properties.created = datetime.datetime.fromisoformat(report.date) if report.date else _NO_DATE
    properties.modified = properties.created


def _set_options(document: Document, report: Report) -> None:
    """python-docx's template brings a thumbnail of its own page, and opens in the mode of an old Word."""
    relations = document.part.package.rels
    for key in [key for key, relation in relations.items() if relation.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del relations[key]
    compatibility = document.settings.element.find(qn("w:compat"))
    current_word = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word", "val": 15}
    compatibility[:] = [element("w:compatSetting", **current_word)]
    if report.looks_long:
        compatibility.addprevious(element("w:updateFields", val="true"))


def _set_up_pages(document: Document, report: Report, look: Look) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, A4)
    section.top_margin = Mm(look.margins.top)
    section.right_margin = Mm(look.margins.right)
    section.bottom_margin = Mm(look.margins.bottom)
    section.left_margin = Mm(look.margins.left)
    section.header_distance = Mm(5)
    section.footer_distance = Mm(_FOOTER_FROM_EDGE[report.layout])
    _fill_footer(section.footer.paragraphs[0], report)
    if frame := report.frame:
        section.different_first_page_header_footer = True
        numbers = count(_FIRST_SHAPE_NUMBER)
        # LibreOffice misplaces text boxes in a first page's own header, so the first frame hangs on the title.
        section.first_page_header.is_linked_to_previous = False
        add_frame(document.paragraphs[0], frame, frame.first, numbers)
        add_frame(section.header.paragraphs[0], frame, frame.later, numbers)
        # The taller footer keeps the text of the first sheet clear of its taller title block.
        _fill_footer(section.first_page_footer.paragraphs[0], report)
        filler = section.first_page_footer.add_paragraph(style="Footer")
        filler.paragraph_format.line_spacing = Mm(frame.later.top - frame.first.top)


def _fill_footer(footer: Paragraph, report: Report) -> None:
    working_copy = TEXTS.text("working-copy-short").say(report.language)
    add_text(footer, f"{report.running} · {working_copy}\t{report.page_word} ")
    add_field(footer, "PAGE", "1")
    add_text(footer, f" {report.of_word} ")
    add_field(footer, "NUMPAGES", "1")


def _add_masthead(document: Document, report: Report) -> None:
    if report.logo:
        add_picture(add_paragraph(document, "Masthead"), report.logo, report.organisation, _LOGO_ROOM)
    if report.organisation:
        add_text(add_paragraph(document, "Masthead"), report.organisation)
    add_text(add_paragraph(document, "Title"), report.title)
    if report.identity:
        facts = [f"{fact.label} {plain_text(fact.content)}" for fact in report.identity]
        add_text(add_paragraph(document, "Masthead"), " · ".join(facts))
    working_copy = TEXTS.text("working-copy", digest=report.digest).say(report.language)
    add_text(add_paragraph(document, "Aside"), working_copy)


def _undated(file: io.BytesIO) -> bytes:
    """python-docx stamps each part of the archive with the clock's time."""
    undated = io.BytesIO()
    with zipfile.ZipFile(file) as parts, zipfile.ZipFile(undated, "w") as archive:
        for name in parts.namelist():
            archive.writestr(zipfile.ZipInfo(name), parts.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
