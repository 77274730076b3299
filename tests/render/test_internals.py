"""Each use of WeasyPrint beyond its documented interface, so that a new version fails here first."""

import base64
import re
import tempfile

import pypdfium2
import pytest
import weasyprint

from stdcalc.document.picture import Path, Picture, rectangle
from stdcalc.render.pdf import internals
from stdcalc.render.pdf.painting import Painter
from stdcalc.render.pdf.pictures import picture_pdf
from tests.render.pages import POINTS, pdf_of, small_trace

SQUARE = Picture(20, 10, (Path((rectangle(0, 0, 10, 5),), fill="#000000", closed=True),))


def inked_area(content):
    """The left, top, right and bottom of all that is not white, in millimetres."""
    picture = pypdfium2.PdfDocument(content)[0].render(scale=2 / POINTS).to_pil().convert("L")
    return [edge / 2 for edge in picture.point(lambda level: 255 * (level < 128)).getbbox()]


def test_a_painted_image_is_drawn_at_its_own_size_and_place():
    images = internals.Images()
    url = images.add(SQUARE, Painter().operators(SQUARE))
    html = f'<style>@page {{ margin: 30mm }} body {{ margin: 0 }}</style><img style="display: block" src="{url}">'
    assert inked_area(weasyprint.HTML(string=html).write_pdf(cache=images)) == pytest.approx([30, 30, 40, 35], abs=0.5)


def test_a_picture_alone_is_drawn_from_its_top_left_corner():
    assert inked_area(picture_pdf(SQUARE)) == pytest.approx([0, 0, 10, 5], abs=0.5)


@pytest.mark.parametrize(
    "content", [b"no image", b'<svg xmlns="http://www.w3.org/2000/svg"><g transform="rotate()"/></svg>']
)
def test_an_image_that_is_not_loaded_or_not_drawn_is_noticed(content):
    url = f"data:image/svg+xml;base64,{base64.b64encode(content).decode()}"
    images = internals.Images()
    weasyprint.HTML(string=f'<img src="{url}">').write_pdf(cache=images)
    assert images.lost == [url]


def test_a_character_without_a_glyph_is_noticed():
    document = weasyprint.HTML(string="a\U0010fffd").render()
    document.write_pdf()
    assert internals.missing_characters(document) == "\U0010fffd"


@pytest.mark.parametrize(("text", "leaves"), [("W " * 200, False), ("W" * 200, True)])
def test_text_beyond_the_margin_is_noticed(text, leaves):
    assert internals.leaves_the_margins(weasyprint.HTML(string=text).render()) is leaves


def test_the_versions_of_the_system_libraries_are_read():
    assert re.fullmatch(r"\d{5} \d+\.\d+( with subset)?", " ".join(internals.system_libraries().values()))


def test_no_temporary_font_is_left_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    pdf_of(small_trace())
    assert list(tmp_path.iterdir()) == []
