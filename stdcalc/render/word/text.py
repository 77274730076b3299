"""Running text and captions in Word."""

import re

from docx.shared import RGBColor
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from stdcalc.document.blocks import Caption
from stdcalc.document.inline import Content, Span, Symbol, plain_text
from stdcalc.render.word.markup import add_field, storable

_NUMBERED_LABEL = re.compile(r"(?P<word>\w+)(?P<space>\s)(?P<number>\d+)(?P<ending>.*)")


def add_text(paragraph: Paragraph, text: str, *, bold: bool = False, colour: RGBColor | None = None) -> Run:
    run = paragraph.add_run(storable(text))
    run.bold = bold or None
    if colour is not None:
        run.font.color.rgb = colour
    return run


def add_content(paragraph: Paragraph, content: Content, *, bold: bool = False, colour: RGBColor | None = None) -> None:
    for inline in content:
        if isinstance(inline, Symbol):
            _add_symbol(paragraph, inline)
        elif isinstance(inline, Span):
            run = add_text(paragraph, inline.text, bold=bold or inline.strong, colour=colour)
            run.italic = inline.emphasis or None
        else:
            add_text(paragraph, plain_text((inline,)), bold=bold, colour=colour)


def _add_symbol(paragraph: Paragraph, symbol: Symbol) -> None:
    for part in symbol.parts:
        add_text(paragraph, part).italic = Symbol.is_italic(part) or None
    if symbol.subscript:
        add_text(paragraph, symbol.subscript).font.subscript = True
    for part in symbol.parts_after:
        add_text(paragraph, part).italic = Symbol.is_italic(part) or None


def add_caption(paragraph: Paragraph, caption: Caption) -> None:
    """Its number is a field, so that Word can list the captions and count them with those of a larger document."""
    if label := _NUMBERED_LABEL.fullmatch(caption.label):
        add_text(paragraph, label["word"] + label["space"])
        add_field(paragraph, rf"SEQ {label['word']} \* ARABIC", label["number"])
        add_text(paragraph, label["ending"])
    else:
        add_text(paragraph, caption.label)
    add_text(paragraph, f" {caption.title}")
