"""Figures, sketches and logos as the images that every version of Word shows. Lengths are in millimetres."""

import io

from docx.shared import Mm
from docx.text.paragraph import Paragraph
from PIL import Image, ImageOps

from stdcalc.document.picture import ImageFile, Picture
from stdcalc.errors import StdcalcError, UnplacedError
from stdcalc.pdf.drawing import image_of_own_page
from stdcalc.render.images import JPEG_QUALITY, archived_raster
from stdcalc.render.pdf.pictures import picture_pdf
from stdcalc.render.pdf.sketches import svg_pdf
from stdcalc.render.texts import TEXTS
from stdcalc.render.word.markup import storable, xml_of

_DRAWN_PIXELS_PER_INCH = 250
# What a browser takes an image's pixels for, and so the PDF too.
_SCREEN_PIXELS_PER_INCH = 96
_MILLIMETRES_PER_INCH = 25.4
_POINTS_PER_INCH = 72


def add_picture(
    paragraph: Paragraph, picture: Picture | ImageFile, description: str, room: tuple[float, float]
) -> None:
    """At its own size, or smaller if that is more than `room`."""
    image, pixels_per_inch = _image_of(picture, room)
    width, height = (pixels * _MILLIMETRES_PER_INCH / pixels_per_inch for pixels in image.size)
    file = io.BytesIO()
    if isinstance(picture, ImageFile) and picture.media_type == "image/jpeg":
        image.save(file, "jpeg", quality=JPEG_QUALITY)
    else:
        image.save(file, "png")
    paragraph.add_run().add_picture(file, width=Mm(width * min(1, room[0] / width, room[1] / height)))
    xml_of(paragraph).xpath(".//wp:docPr")[-1].set("descr", storable(description))


def _image_of(picture: Picture | ImageFile, room: tuple[float, float]) -> tuple[Image.Image, float]:
    """With its pixels to the inch."""
    if isinstance(picture, Picture):
        return _drawn(picture_pdf(picture)), _DRAWN_PIXELS_PER_INCH
    try:
        if picture.media_type == "image/svg+xml":
            return _drawn(svg_pdf(picture.content, room)), _DRAWN_PIXELS_PER_INCH
        raster = Image.open(io.BytesIO(archived_raster(picture.content)))
        return ImageOps.exif_transpose(raster), _SCREEN_PIXELS_PER_INCH
    except UnplacedError as error:
        raise StdcalcError(TEXTS.error("image-fails", file=picture.name, cause=error)) from None


def _drawn(pdf: bytes) -> Image.Image:
    image: Image.Image = image_of_own_page(pdf, _DRAWN_PIXELS_PER_INCH / _POINTS_PER_INCH)
    return image
