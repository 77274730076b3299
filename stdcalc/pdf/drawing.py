"""What PDFium, the engine of Chrome's viewer, draws of a PDF, within the limits.

A second reader is asked because a file can be built so that two readers find different pages in it.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Any

import pypdfium2

from stdcalc import limits
from stdcalc.pdf.box import Box
from stdcalc.pdf.damage import TEXTS, BeyondLimitError, damage_explained
from stdcalc.pdf.own_process import PDFIUM_LOCK, NotDrawnError, Word, drawn
from stdcalc.pdf.pictures import page_pictures
from stdcalc.pdf.stored import StoredPdf
from stdcalc.pdf.visibility import Sight, page_sights
from stdcalc.pdf.weight import check_weight

# The time limit grows once for each so many pages.
_PAGES_TO_A_LIMIT = 50


def pictures_of(pdf: StoredPdf) -> list[str]:
    """A hash of each page."""
    check_weight(pdf.pages)
    return _in_time(partial(page_pictures, pdf.content, len(pdf.pages)), len(pdf.pages))


def sights(pdf: StoredPdf, page_number: int, sentences: Sequence[str], fields: Sequence[Box]) -> list[Sight]:
    """How each sentence is seen at its best on a page, counted from 1. A stamp may come to cover the `fields`."""
    if page_number > len(pdf.pages):
        return ["absent" for _ in sentences]
    check_weight([pdf.pages[page_number - 1]])
    return _in_time(partial(page_sights, pdf.content, page_number, sentences, fields), pages=1)


def _in_time(job: Callable[[], list[Word]], pages: int) -> list[Word]:
    with damage_explained():
        try:
            return drawn(job, limits.DRAWING_SECONDS * (1 + pages // _PAGES_TO_A_LIMIT))
        except NotDrawnError:
            raise BeyondLimitError(TEXTS.error("page-too-heavy")) from None


def image_of_own_page(content: bytes, pixels_per_point: float) -> Any:
    """A Pillow image of a one-page PDF that stdcalc has just made itself, so that none of the guards is needed."""
    with PDFIUM_LOCK, closing(pypdfium2.PdfDocument(content)) as document:
        return document[0].render(scale=pixels_per_point).to_pil().copy()
