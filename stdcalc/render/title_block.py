"""How the texts of a title block fit their cells, in any medium that has pages. Lengths are in millimetres."""

from dataclasses import dataclass

from stdcalc.document.frame import Frame, FrameCell
from stdcalc.document.picture import MILLIMETRES_PER_POINT, Face
from stdcalc.document.wrapping import wrap
from stdcalc.errors import StdcalcError, quoted
from stdcalc.render.fonts import width_of
from stdcalc.render.texts import TEXTS

THICK_LINE = 0.6
THIN_LINE = 0.2
PADDING = 0.6
# Of a text that is not centred.
INDENT = 1.0
LEADING = 1.05
# Its letters are as wide as those of Times New Roman, which Word uses.
FACE: Face = "serif"
_LEAST_POINTS = 6
_POINTS_STEP = 0.25


@dataclass(frozen=True)
class Fit:
    points: float
    lines: list[str]


def check_fit(frame: Frame) -> None:
    """Refuses every text of the title block that would not fit its cell."""
    cells = [cell for cell in frame.first.cells + frame.later.cells if cell.key and not fitted(cell, cell.text)]
    errors = {
        (cell.key, cell.text): TEXTS.error(
            "cell-too-small", key=cell.key, text=quoted(cell.text), width=cell.box.width, height=cell.box.height
        )
        for cell in cells
    }
    if errors:
        raise StdcalcError(*errors.values())


def fitted(cell: FrameCell, text: str) -> Fit | None:
    """The largest size at which the text fits, and its lines. A word is broken only if nothing else serves."""
    box = cell.box
    along, across = (box.height, box.width) if cell.turned else (box.width, box.height)
    length = along - PADDING - (PADDING if cell.centred else INDENT)
    depth = across - PADDING / 2
    longest_word = max(map(_width_in_ems, text.split(" ")))
    for breaks_words in (False, True):
        points = cell.points
        while points >= _LEAST_POINTS:
            size = points * MILLIMETRES_PER_POINT
            if breaks_words or longest_word <= length / size:
                lines = wrap(text, _width_in_ems, length / size)
                if len(lines) * LEADING * size <= depth:
                    return Fit(points, lines)
            points -= _POINTS_STEP
    return None


def _width_in_ems(text: str) -> float:
    return width_of(text, FACE)
