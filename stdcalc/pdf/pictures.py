"""Each page as a hash of its picture."""

import hashlib
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2

from stdcalc.pdf.box import Box

_PICTURE_PIXELS = 600


def page_pictures(content: bytes, page_count: int) -> list[str]:
    """Drawn without the annotations, but with the places that those take. Empty if the pages are of another count."""
    with closing(pypdfium2.PdfDocument(content)) as document:
        if len(document) != page_count:
            return []
        return [_picture(page) for page in document]


def _picture(page: Any) -> str:
    with closing(page):
        bitmap = page.render(scale=_PICTURE_PIXELS / max(page.get_size()), draw_annots=False)
        boxes = sorted(box for box in _annotation_boxes(page) if box.width and box.height)
        return hashlib.sha256(bytes(bitmap.buffer) + repr(boxes).encode()).hexdigest()


def _annotation_boxes(page: Any) -> Iterator[Box]:
    raw = pypdfium2.raw
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        rectangle = raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(annotation, rectangle)
        raw.FPDFPage_CloseAnnot(annotation)
        left, right = sorted((round(rectangle.left, 1), round(rectangle.right, 1)))
        bottom, top = sorted((round(rectangle.bottom, 1), round(rectangle.top, 1)))
        yield Box(left, bottom, right, top)
