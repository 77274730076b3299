"""The frame and title block of the ЄСКД, as shapes whose texts Word can edit."""

from collections.abc import Iterator
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph

from stdcalc.document.frame import Box, Form, Frame, FrameCell
from stdcalc.render.title_block import LEADING, PADDING, THICK_LINE, THIN_LINE, fitted
from stdcalc.render.word.markup import add_field, element, xml_of
from stdcalc.render.word.text import add_text

_SHAPES = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
_SHAPE = f"""
<w:drawing {nsdecls("w", "wp", "a")} xmlns:wps="{_SHAPES}">
<wp:anchor simplePos="0" relativeHeight="{{number}}" behindDoc="1" locked="0" layoutInCell="0" allowOverlap="1">
  <wp:simplePos x="0" y="0"/>
  <wp:positionH relativeFrom="page"><wp:posOffset>{{left}}</wp:posOffset></wp:positionH>
  <wp:positionV relativeFrom="page"><wp:posOffset>{{top}}</wp:posOffset></wp:positionV>
  <wp:extent cx="{{width}}" cy="{{height}}"/>
  <wp:wrapNone/>
  <wp:docPr id="{{number}}" name="frame-{{number}}"/>
  <a:graphic><a:graphicData uri="{_SHAPES}"><wps:wsp>
    <wps:cNvSpPr/>
    <wps:spPr>
      <a:xfrm><a:off x="0" y="0"/><a:ext cx="{{width}}" cy="{{height}}"/></a:xfrm>
      <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>
      <a:noFill/>
      <a:ln w="{{line}}"><a:solidFill><a:srgbClr val="000000"/></a:solidFill></a:ln>
    </wps:spPr>
    {{text_box}}
    <wps:bodyPr vert="{{direction}}" lIns="{{padding}}" tIns="0" rIns="0" bIns="0" anchor="ctr">
      <a:noAutofit/>
    </wps:bodyPr>
  </wps:wsp></a:graphicData></a:graphic>
</wp:anchor>
</w:drawing>"""
_TEXT_BOX = "<wps:txbx><w:txbxContent><w:p/></w:txbxContent></wps:txbx>"
_COUNTERS = {"page": "PAGE", "pages": "NUMPAGES"}
# A counter's print is chosen so that this fits.
_WIDEST_COUNT = "888"


def add_frame(anchor: Paragraph, frame: Frame, form: Form, numbers: Iterator[int]) -> None:
    """`numbers` gives each shape an id that no other drawing of the document has."""
    for cell in (*frame.strip.cells, *form.cells):
        shape = _add_shape(anchor, cell.box, THIN_LINE, next(numbers), cell if cell.text or cell.counter else None)
        for text_box in shape.iter(qn("w:p")):
            _fill(Paragraph(text_box, anchor), cell)
    for box in (frame.border, *frame.strip.outlines, *form.outlines):
        _add_shape(anchor, box, THICK_LINE, next(numbers))


def _add_shape(anchor: Paragraph, box: Box, line: float, number: int, cell: FrameCell | None = None) -> Any:
    lengths = {"left": box.left, "top": box.top, "width": box.width, "height": box.height, "line": line}
    lengths["padding"] = PADDING if cell and not cell.centred else 0
    shape = parse_xml(
        _SHAPE.format(
            number=number,
            text_box=_TEXT_BOX if cell else "",
            direction="vert270" if cell and cell.turned else "horz",
            **{name: int(Mm(length)) for name, length in lengths.items()},
        )
    )
    xml_of(anchor).append(element("w:r", shape))
    return shape


def _fill(paragraph: Paragraph, cell: FrameCell) -> None:
    fit = fitted(cell, _WIDEST_COUNT if cell.counter else cell.text)
    assert fit is not None
    if cell.counter:
        add_field(paragraph, _COUNTERS[cell.counter], "1")
    else:
        add_text(paragraph, "\n".join(fit.lines))
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER if cell.centred else WD_ALIGN_PARAGRAPH.LEFT
    paragraph.paragraph_format.space_after = Pt(0)
    paragraph.paragraph_format.line_spacing = Pt(LEADING * fit.points)
    for run in paragraph.runs:
        # Word knows sizes in half points.
        run.font.size = Pt(int(2 * fit.points) / 2)
