"""How the texts of a title block fit their cells, in any medium that has pages. Lengths are in millimetres."""

from dataclasses import dataclass

from stdcalc.document.frame import Frame, FrameCell
from stdcalc.document.picture import MILLIMETRES_PER_POINT, Face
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
# The cells give sizes for a sans-serif font, whose letters are larger than those of this one.
_ENLARGEMENT = 1.25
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
    length = (cell.box.height if cell.turned else cell.box.width) - PADDING - (PADDING if cell.centred else INDENT)
    depth = (cell.box.width if cell.turned else cell.box.height) - PADDING / 2
    for breaks_words in (False, True):
        points = cell.points * _ENLARGEMENT
        while points >= _LEAST_POINTS:
            size = points * MILLIMETRES_PER_POINT
            lines = _wrapped(text, length / size, breaks_words=breaks_words)
            if lines is not None and len(lines) * LEADING * size <= depth:
                return Fit(points, lines)
            points -= _POINTS_STEP
    return None


def _wrapped(text: str, ems: float, *, breaks_words: bool) -> list[str] | None:
    lines: list[str] = []
    for word in filter(None, text.split(" ")):
        if lines and width_of(f"{lines[-1]} {word}", FACE) <= ems:
            lines[-1] += f" {word}"
        elif width_of(word, FACE) <= ems:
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
        width = width_of(character, FACE)
        if filled + width > ems:
            pieces.append("")
            filled = 0
        pieces[-1] += character
        filled += width
    return pieces
