"""The frame and the title block of one sheet, as a picture. Lengths are in millimetres."""

from collections.abc import Iterator

from stdcalc.document.frame import A4, Box, Frame, FrameCell
from stdcalc.document.picture import MILLIMETRES_PER_POINT, Label, Mark, Path, Pen, Picture, rectangle
from stdcalc.render.title_block import FACE, INDENT, LEADING, THICK_LINE, THIN_LINE, fitted

_THICK = Pen("#000000", THICK_LINE)
_THIN = Pen("#000000", THIN_LINE)
# From the middle height of a line of text down to its baseline, in ems.
_TO_BASELINE = 0.3


def sheet_picture(frame: Frame, page: int, pages: int) -> Picture:
    """`page` is counted from 1."""
    form = frame.first if page == 1 else frame.later
    cells = (*frame.strip.cells, *form.cells)
    marks: list[Mark] = [
        _outlines([cell.box for cell in cells], _THIN),
        _outlines([frame.border, *frame.strip.outlines, *form.outlines], _THICK),
    ]
    counts = {"page": page, "pages": pages}
    for cell in cells:
        marks += _labels(cell, str(counts[cell.counter]) if cell.counter else cell.text)
    return Picture(*A4, tuple(marks))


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
    fit = fitted(cell, text)
    assert fit is not None
    size = fit.points * MILLIMETRES_PER_POINT
    lines = fit.lines
    box = cell.box
    middle_x = box.left + box.width / 2
    middle_y = box.top + box.height / 2
    for index, line in enumerate(lines):
        below_middle = ((index - (len(lines) - 1) / 2) * LEADING + _TO_BASELINE) * size
        if cell.turned:
            yield Label(line, (middle_x + below_middle, middle_y), size, "middle", -90, FACE)
        elif cell.centred:
            yield Label(line, (middle_x, middle_y + below_middle), size, "middle", face=FACE)
        else:
            yield Label(line, (box.left + INDENT, middle_y + below_middle), size, face=FACE)
