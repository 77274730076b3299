"""Drawing pages with PDFium, the engine of Chrome's viewer, once they are known to be of a bearable size."""

import hashlib
import re
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2
from pypdf import generic

from stdcalc import limits
from stdcalc.pdf.damage import TEXTS, BeyondLimitError, damage_explained
from stdcalc.pdf.stored import StoredPdf
from stdcalc.pdf.structure import Box, child

_PDFIUM_IS_NOT_THREAD_SAFE = threading.Lock()
_PICTURE_PIXELS = 600
_DEEPEST_FORM = 30
_MOST_IMAGE_PIXELS = 10**8
# Starting to draw a form costs about as much as this many bytes of instructions.
_COST_OF_A_FORM = 100
_DRAWN_FORM = re.compile(rb"(?:(/[A-Za-z0-9_.+-]{1,100})[ \n]{1,9})?Do")


@contextmanager
def opened(pdf: StoredPdf) -> Iterator[Any]:
    """The PDFium document. No page may be loaded from it before `check_weight` has passed it."""
    with _PDFIUM_IS_NOT_THREAD_SAFE, damage_explained(), closing(pypdfium2.PdfDocument(pdf.content)) as document:
        yield document


def pictures_of(pdf: StoredPdf) -> list[str]:
    """A hash of each page as it is drawn without its annotations, and of the places that those take.

    A second reader is asked because a file can be built so that two readers find different pages in it.
    """
    check_weight(pdf.pages)
    with opened(pdf) as document:
        if len(document) != len(pdf.pages):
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


def check_weight(pages: list[Any]) -> None:
    """Refuse pages that would take too long to draw: a form that draws another form ten times, and so on."""
    with damage_explained():
        scales = _Scales()
        total = 0
        for page in pages:
            weight = scales.of_page(page)
            total += weight
            if weight > limits.PAGE_DRAWING_BYTES or total > limits.UNPACKED_BYTES:
                raise BeyondLimitError(TEXTS.error("page-too-heavy"))


class _Scales:
    """Weighs drawing instructions in bytes, counting a form each time that it is drawn."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], int] = {}

    def of_page(self, page: Any) -> int:
        contents = child(page, "/Contents", [])
        streams = contents if isinstance(contents, list) else [contents]
        resources = child(page, "/Resources", {})
        drawn = [stream.get_object() for stream in streams]
        for annotation in child(page, "/Annots", []):
            drawn.append(child(child(annotation.get_object(), "/AP", {}), "/N", None))
        return sum(self._of_stream(stream, resources, 0) for stream in drawn)

    def _of_stream(self, stream: Any, outer_resources: Any, depth: int) -> int:
        if not isinstance(stream, generic.StreamObject):
            return 0
        if child(stream, "/Subtype", "") == "/Image":
            pixels = int(child(stream, "/Width", 0)) * int(child(stream, "/Height", 0))
            return limits.PAGE_DRAWING_BYTES * abs(pixels) // _MOST_IMAGE_PIXELS
        if depth > _DEEPEST_FORM:
            raise BeyondLimitError(TEXTS.error("page-too-heavy"))
        resources = child(stream, "/Resources", outer_resources)
        key = (id(stream), id(resources))
        if key not in self._known:
            self._known[key] = self._of_instructions(stream.get_data(), resources, depth)
        return self._known[key]

    def _of_instructions(self, instructions: bytes, resources: Any, depth: int) -> int:
        if len(instructions) > limits.PAGE_DRAWING_BYTES:
            raise BeyondLimitError(TEXTS.error("page-too-heavy"))
        forms = child(resources, "/XObject", {})
        weight = _COST_OF_A_FORM + len(instructions)
        weights: dict[str, int] = {}
        for found in _DRAWN_FORM.finditer(instructions):
            name = (found[1] or b"").decode()
            if name not in weights:
                # A name that is spelt in an unusual way may stand for any of the forms.
                candidates = [name] if name in forms else list(forms)
                each_weight = [self._of_stream(forms[each], resources, depth + 1) for each in candidates]
                weights[name] = max(each_weight, default=0)
            weight += weights[name]
            if weight > limits.PAGE_DRAWING_BYTES:
                break
        return weight


def image_of_own_page(content: bytes, pixels_per_point: float) -> Any:
    """A Pillow image of a one-page PDF that stdcalc has just made itself, so that none of the guards is needed."""
    with _PDFIUM_IS_NOT_THREAD_SAFE, closing(pypdfium2.PdfDocument(content)) as document:
        return document[0].render(scale=pixels_per_point).to_pil().copy()
