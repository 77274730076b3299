"""The pieces of WordprocessingML for which python-docx has no functions."""

import re
from typing import Any

from docx.document import Document
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TWIPS_IN_A_MILLIMETRE = 1440 / 25.4


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """The attributes take the tag's own prefix, as in `<w:jc w:val="left"/>`."""
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


def text_element(tag: str, text: str) -> Any:
    made = element(tag)
    made.text = storable(text)
    made.set(qn("xml:space"), "preserve")
    return made


def storable(text: str) -> str:
    return _FORBIDDEN_IN_XML.sub("\ufffd", text)


def twips(millimetres: float) -> int:
    return round(millimetres * _TWIPS_IN_A_MILLIMETRE)


def add_paragraph(document: Document, style_name: str) -> Paragraph:
    paragraph = document.add_paragraph()
    set_style(paragraph, document.styles[style_name])
    return paragraph


def set_style(paragraph: Paragraph, style: Any) -> None:
    """python-docx's own setter goes through all styles each time, which costs a third of the time of a report."""
    xml_of(paragraph).style = style.style_id


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """A value that Word works out, such as a page number. `shown` stands there until it does."""
    paragraph.add_run().element.append(element("w:fldChar", fldCharType="begin"))
    paragraph.add_run().element.append(text_element("w:instrText", f" {instruction} "))
    paragraph.add_run().element.append(element("w:fldChar", fldCharType="separate"))
    paragraph.add_run(shown)
    paragraph.add_run().element.append(element("w:fldChar", fldCharType="end"))


def xml_of(part: Any) -> Any:
    """The element behind a paragraph, a row or a cell. python-docx gives most of them no public way to it."""
    return part._element if hasattr(part, "_element") else part._tr


def edges(tag: str, sides: tuple[str, ...], points: float, colour: str, space: int = 0) -> Any:
    """Borders of a table, a cell or a paragraph. The schema wants `sides` in the order top, left, bottom, right."""
    lines = [element(f"w:{side}", val="single", sz=round(8 * points), space=space, color=colour) for side in sides]
    return element(tag, *lines)
