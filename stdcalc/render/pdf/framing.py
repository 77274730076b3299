"""The frame and the title block of one sheet, as a picture. Lengths are in millimetres."""

from collections.abc import Iterator

from stdcalc.document.frame import Box, Frame, FrameCell
from stdcalc.document.picture import Face, Label, Mark, Path, Pen, Picture, rectangle
from stdcalc.errors import StdcalcError, quoted
from stdcalc.render.fonts import width_of
from stdcalc.render.pdf.painting import MILLIMETRES_PER_POINT
from stdcalc.render.texts import TEXTS

_THICK = Pen("#000000", 0.6)
_THIN = Pen("#000000", 0.2)
_FACE: Face = "serif"
# The cells give sizes for a sans-serif font, whose letters are larger than those of this one.
_ENLARGEMENT = 1.25
_LEAST_POINTS = 6
_POINTS_STEP = 0.25
_LEADING = 1.05
# From the middle height of a line of text down to its baseline, in ems.
_TO_BASELINE = 0.3
_PADDING = 0.6
_A4 = (210, 297)


def check_fit(frame: Frame) -> None:
    """Refuses every text of the title block that would not fit its cell."""
    cells = [cell for cell in frame.first.cells + frame.later.cells if cell.key and not _fitted(cell, cell.text)]
    errors = {
        (cell.key, cell.text): TEXTS.error(
            "cell-too-small", key=cell.key, text=quoted(cell.text), width=cell.box.width, height=cell.box.height
        )
        for cell in cells
    }
    if errors:
        raise StdcalcError(*errors.values())


def sheet_picture(frame: Frame, page: int, pages: int) -> Picture:
    """`page` is counted from 1."""
    form = frame.first if page == 1 else frame.later
    cells = (*frame.strip.cells, *form.cells)
    marks: list[Mark] = [
        _outlines([cell.box for cell in cells], _THIN),
        _outlines([frame.border, *frame.strip.outlines, *form.outlines], _THICK),
    ]
    for cell in cells:
        marks += _labels(cell, {"page": str(page), "pages": str(pages), "": cell.text}[cell.counter])
    return Picture(*_A4, tuple(marks))


def signature_places(frame: Frame) -> dict[str, tuple[float, float, float, float]]:
    """The left, top, right and bottom of each on the first sheet, by its anchor."""
    places: dict[str, tuple[float, float, float, float]] = {}
    for cell in frame.first.cells:
        if cell.anchor:
            box = cell.box
            left = places[cell.anchor][0] if cell.anchor in places else box.left
            places[cell.anchor] = (left, box.top, box.left + box.width, box.top + box.height)
    return places


def _outlines(boxes: list[Box], pen: Pen) -> Path:
    corners = [rectangle(box.left, box.top, box.left + box.width, box.top + box.height) for box in boxes]
    return Path(tuple(corners), pen, closed=True)


def _labels(cell: FrameCell, text: str) -> Iterator[Label]:
    fitted = _fitted(cell, text)
    assert fitted is not None
    size, lines = fitted
    box = cell.box
    middle_x = box.left + box.width / 2
    middle_y = box.top + box.height / 2
    for index, line in enumerate(lines):
        below_middle = ((index - (len(lines) - 1) / 2) * _LEADING + _TO_BASELINE) * size
        if cell.turned:
            yield Label(line, (middle_x + below_middle, middle_y), size, "middle", -90, _FACE)
        elif cell.centred:
            yield Label(line, (middle_x, middle_y + below_middle), size, "middle", face=_FACE)
        else:
            yield Label(line, (box.left + _PADDING, middle_y + below_middle), size, face=_FACE)


def _fitted(cell: FrameCell, text: str) -> tuple[float, list[str]] | None:
    """The largest size at which the text fits, and its lines. A word is broken only if nothing else serves."""
    length = (cell.box.height if cell.turned else cell.box.width) - 2 * _PADDING
    depth = (cell.box.width if cell.turned else cell.box.height) - _PADDING / 2
    for breaks_words in (False, True):
        points = cell.points * _ENLARGEMENT
        while points >= _LEAST_POINTS:
            size = points * MILLIMETRES_PER_POINT
            lines = _wrapped(text, length / size, breaks_words=breaks_words)
            if lines is not None and len(lines) * _LEADING * size <= depth:
                return size, lines
            points -= _POINTS_STEP
    return None


def _wrapped(text: str, ems: float, *, breaks_words: bool) -> list[str] | None:
    lines: list[str] = []
    for word in filter(None, text.split(" ")):
        if lines and width_of(f"{lines[-1]} {word}", _FACE) <= ems:
            lines[-1] += f" {word}"
        elif width_of(word, _FACE) <= ems:
            lines.append(word)
        elif breaks_words:
            lines += _broken(word, ems)
        else:
            return None
    return lines


def _broken(word: str, ems: float) -> list[str]:
    pieces = [""]
    filled = 0.0
    for character in word:
        width = width_of(character, _FACE)
        if filled + width > ems:
            pieces.append("")
            filled = 0
        pieces[-1] += character
        filled += width
    return pieces
