"""Whether a reader can see a sentence on a page.

The page is drawn three times: whole, without the sentence, and with nothing but the sentence. Wherever the third
picture has ink, the first two must differ clearly, and the second must be a plain ground.
"""

import ctypes
import math
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any, Literal

import numpy as np
from pypdfium2 import PdfDocument, raw

from stdcalc.pdf.box import Box

Sight = Literal["visible", "absent", "off-page", "tiny", "distorted", "obscured"]

LEAST_POINTS = 6
# As WCAG 2 defines the ratio; 3 is its least for large text.
LEAST_CONTRAST = 3

_LEAST_LETTER_HEIGHT = 2.0
_LONG_SIDE_OF_A3 = 1191
_MOST_SLANT = 0.4
_MOST_GAP_EMS = 4
_MOST_OCCURRENCES = 4
_PIXELS_PER_POINT = 4
_SOLID_INK = 0.85
_LEAST_SHARE_SEEN = 0.9
_MOST_SHARE_OVERPRINTED = 0.1
_GROUND_CONTRAST = 1.5
_EDGE_PIXELS = 4
# A line may be broken at a hyphen, which PDFium then reports under another code.
_IGNORED = {"-", "\u2010", "\u2011", "\u00ad", "\x02", "\ufffe", "\u200b", "\u2060"}
_LUMINANCE_OF_BGR = np.array([0.0722, 0.7152, 0.2126], dtype=np.float32)


@dataclass(frozen=True)
class _Letter:
    character: str
    index: int
    starts_word: bool


def page_sights(content: bytes, page_number: int, sentences: Sequence[str], fields: Sequence[Box]) -> list[Sight]:
    with closing(PdfDocument(content)) as document:
        page = _Page(document[page_number - 1], fields)
        return [page.best_sight(sentence) for sentence in sentences]


def _plain(text: str) -> str:
    """The same for a ligature and its letters, and for both normal forms."""
    parts = unicodedata.normalize("NFKD", text)
    return "".join(part for part in parts if not (part.isspace() or part in _IGNORED or unicodedata.combining(part)))


class _Page:
    def __init__(self, page: Any, fields: Sequence[Box]) -> None:
        self._page = page
        self._fields = fields
        self._text = page.get_textpage()
        self._letters = list(self._read_letters())
        self._frame = Box(*page.get_bbox())
        # A reader sees a larger sheet reduced to fit the screen.
        self._reduction = max(1.0, self._frame.width / _LONG_SIDE_OF_A3, self._frame.height / _LONG_SIDE_OF_A3)

    def _read_letters(self) -> Iterator[_Letter]:
        previous = " "
        for index in range(self._text.count_chars()):
            character = chr(min(raw.FPDFText_GetUnicode(self._text, index), 0x10FFFF))
            for part in _plain(character):
                yield _Letter(part, index, starts_word=not (previous.isalnum() and part.isalnum()))
                previous = part
            if character.isspace():
                previous = " "

    def best_sight(self, sentence: str) -> Sight:
        sight: Sight = "absent"
        for indices in islice(self._occurrences(_plain(sentence)), _MOST_OCCURRENCES):
            sight = self._sight(indices)
            if sight == "visible":
                break
        return sight

    def _occurrences(self, wanted: str) -> Iterator[list[int]]:
        """As whole words; each is given by the indices of its characters."""
        whole = "".join(letter.character for letter in self._letters)
        start = whole.find(wanted)
        while wanted and start >= 0:
            end = start + len(wanted)
            if self._letters[start].starts_word and (end == len(whole) or self._letters[end].starts_word):
                yield list(dict.fromkeys(letter.index for letter in self._letters[start:end]))
            start = whole.find(wanted, start + 1)

    def _sight(self, indices: list[int]) -> Sight:
        boxes = [Box(*self._text.get_charbox(index)) for index in indices]
        area = _around(boxes)
        if _around([area, self._frame]) != self._frame:
            return "off-page"
        sizes = [self._size(index) for index in indices]
        usual_height = float(np.median([box.height for box in boxes]))
        if (
            round(min(sizes) / self._reduction, 1) < LEAST_POINTS
            or usual_height < _LEAST_LETTER_HEIGHT * self._reduction
        ):
            return "tiny"
        if self._page.get_rotation() or not all(map(self._is_upright, indices)) or not _is_in_lines(boxes, max(sizes)):
            return "distorted"
        if any(field.overlaps(box) for field in self._fields for box in boxes):
            return "obscured"
        return "visible" if self._is_legible(indices, boxes, area) else "obscured"

    def _matrix(self, index: int) -> Any:
        matrix = raw.FS_MATRIX()
        raw.FPDFText_GetMatrix(self._text, index, matrix)
        return matrix

    def _size(self, index: int) -> float:
        """The font's size in points, in the direction in which it is the smaller."""
        matrix = self._matrix(index)
        scale = min(math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d))
        return float(raw.FPDFText_GetFontSize(self._text, index)) * scale

    def _is_upright(self, index: int) -> bool:
        matrix = self._matrix(index)
        return bool(abs(matrix.b) < _MOST_SLANT * matrix.a and abs(matrix.c) < _MOST_SLANT * matrix.d)

    def _is_legible(self, indices: list[int], boxes: list[Box], area: Box) -> bool:
        own = {_address(raw.FPDFText_GetTextObject(self._text, index)) for index in indices}
        drawn = [each for each in self._page.get_objects(max_depth=32) if each.type != raw.FPDF_PAGEOBJ_FORM]
        sentence = [each for each in drawn if _address(each.raw) in own]
        rest = [each for each in drawn if _address(each.raw) not in own]

        whole = _luminance(self._draw(area, without=[]))
        ground = _luminance(self._draw(area, without=sentence))
        ink = self._draw(area, without=rest, is_bare=True)[..., 3] / 255
        is_seen = _contrast(whole, ground) >= LEAST_CONTRAST
        for box in boxes:
            window = self._window(box, area)
            if not _is_letter_legible(ink[window], is_seen[window], ground[window]):
                return False
        return True

    def _draw(self, area: Box, without: list[Any], is_bare: bool = False) -> np.ndarray:
        """Rows of blue, green, red and opacity. A bare picture has neither paper nor annotations."""
        frame = self._frame
        crop = (area.left - frame.left, area.bottom - frame.bottom, frame.right - area.right, frame.top - area.top)
        for each in without:
            raw.FPDFPageObj_SetIsActive(each, False)
        bitmap = self._page.render(
            scale=_PIXELS_PER_POINT / self._reduction,
            crop=crop,
            draw_annots=not is_bare,
            fill_color=(255, 255, 255, 0 if is_bare else 255),
            force_bitmap_format=raw.FPDFBitmap_BGRA,
        )
        for each in without:
            raw.FPDFPageObj_SetIsActive(each, True)
        return np.array(bitmap.to_numpy())

    def _window(self, box: Box, area: Box) -> tuple[slice, slice]:
        scale = _PIXELS_PER_POINT / self._reduction
        rows = slice(max(int((area.top - box.top) * scale) - 1, 0), math.ceil((area.top - box.bottom) * scale))
        columns = slice(max(int((box.left - area.left) * scale) - 1, 0), math.ceil((box.right - area.left) * scale))
        return rows, columns


def _address(handle: Any) -> int | None:
    return ctypes.cast(handle, ctypes.c_void_p).value


def _around(boxes: Sequence[Box]) -> Box:
    return Box(
        left=min(box.left for box in boxes),
        bottom=min(box.bottom for box in boxes),
        right=max(box.right for box in boxes),
        top=max(box.top for box in boxes),
    )


def _is_in_lines(boxes: list[Box], em: float) -> bool:
    """Whether each letter follows the last one on its line, or starts the next line."""
    for last, box in pairwise(boxes):
        drop = last.bottom - box.bottom
        is_beside = abs(drop) < em and last.left <= box.left + em / 2 and box.left < last.right + _MOST_GAP_EMS * em
        if not (is_beside or em / 3 < drop < _MOST_GAP_EMS * em):
            return False
    return True


def _luminance(picture: np.ndarray) -> np.ndarray:
    linear = (picture[..., :3].astype(np.float32) / 255) ** 2.2
    return linear @ _LUMINANCE_OF_BGR


def _contrast(one: np.ndarray, other: np.ndarray | float) -> np.ndarray:
    ratio: np.ndarray = (np.maximum(one, other) + 0.05) / (np.minimum(one, other) + 0.05)
    return ratio


def _is_letter_legible(ink: np.ndarray, is_seen: np.ndarray, ground: np.ndarray) -> bool:
    """All three are pictures of the letter's own box. `ink` runs from 0 to 1."""
    if not ink.size or not ink.max():
        return False
    rows, columns = np.nonzero(ink)
    # The box is that of the whole letter, so ink that does not reach its edges has been clipped.
    margins = (rows.min(), columns.min(), ink.shape[0] - 1 - rows.max(), ink.shape[1] - 1 - columns.max())
    if max(margins) > _EDGE_PIXELS:
        return False
    is_overprinted = _contrast(ground, float(np.median(ground))) > _GROUND_CONTRAST
    is_solid = ink >= _SOLID_INK * ink.max()
    return bool(is_seen[is_solid].mean() >= _LEAST_SHARE_SEEN and is_overprinted.mean() <= _MOST_SHARE_OVERPRINTED)
