"""Making small reports, and reading their pages back as a viewer does. Lengths are in millimetres."""

import io
from functools import cache

import pypdf
import pypdfium2

from stdcalc.report import render
from tests.support import calculate, shipped_trace

POINTS = 72 / 25.4


def small_trace(**rest):
    rest.setdefault("steps", [{"name": "y", "formula": "2*x"}])
    return calculate("worksheet", rest.pop("inputs", {"x": "21 mm"}), **rest)


def pdf_of(trace, template=None):
    return render(trace, trace.language, template, pdf=True)


@cache
def small_pdf():
    return pdf_of(small_trace())


@cache
def shipped_pdf(name):
    return pdf_of(shipped_trace(name))


def reader(content):
    return pypdf.PdfReader(io.BytesIO(content))


def texts(content):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(content)]


def missing_from(text, *phrases):
    return [phrase for phrase in phrases if phrase not in text]


def letters(content):
    """For each page, the left, top, right and bottom of each letter, from the top left corner."""
    for page in pypdfium2.PdfDocument(content):
        text = page.get_textpage()
        shown = [index for index in range(text.count_chars()) if text.get_text_range(index, 1).strip()]
        boxes = [[edge / POINTS for edge in text.get_charbox(index)] for index in shown]
        yield [(left, 297 - top, right, 297 - bottom) for left, bottom, right, top in boxes]


def font_names(content):
    fonts = reader(content).pages[0]["/Resources"]["/Font"].values()
    return {font.get_object()["/BaseFont"].partition("+")[2] for font in fonts}
