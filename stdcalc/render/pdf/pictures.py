"""A picture alone, as a PDF of one page. It needs no Pango."""

import io

import pydyf

from stdcalc.document.picture import MILLIMETRES_PER_POINT, Picture
from stdcalc.render.pdf.painting import Painter, from_top_left


def picture_pdf(picture: Picture) -> bytes:
    width = picture.width / MILLIMETRES_PER_POINT
    height = picture.height / MILLIMETRES_PER_POINT
    pdf = pydyf.PDF()
    painter = Painter()
    content = pydyf.Stream([from_top_left(painter.operators(picture), height)])
    pdf.add_object(content)
    resources = pydyf.Dictionary({"Font": pydyf.Dictionary(), "ExtGState": pydyf.Dictionary()})
    painter.add_resources(pdf, resources["Font"], [resources["ExtGState"]])
    page = {
        "Type": "/Page",
        "Parent": pdf.pages.reference,
        "MediaBox": pydyf.Array([0, 0, width, height]),
        "Contents": content.reference,
        "Resources": resources,
    }
    pdf.add_page(pydyf.Dictionary(page))
    file = io.BytesIO()
    pdf.write(file)
    return file.getvalue()
