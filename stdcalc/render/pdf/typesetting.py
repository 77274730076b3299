"""Formulas set as pictures whose letters are text. Lengths are in ems of the formula, and y grows downwards."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from stdcalc.document import formula_tree as tree
from stdcalc.document.formula_tree import Formula, is_tall
from stdcalc.document.picture import INK, Face, Label, Mark, Path, Pen, Point, rectangle
from stdcalc.render.fonts import face_runs, font, width_of

_ASCENT = 0.7
_DESCENT = 0.22
# The height of a fraction's bar, and of the middle of a minus sign.
_AXIS = 0.255
_RULE = 0.05
_GAP = 0.12
_SCRIPT = 0.72
_SMALLEST_SCRIPT = 0.56
_SHARE_OF_ROOM_IN_A_SCRIPT = 0.4
_SUBSCRIPT_DROP = 0.18
_SUBSCRIPT_DROP_UNDER_EXPONENT = 0.28
_EXPONENT_RISE = 0.4
_LOWER_CASE_HEIGHT = 0.46
_BRACKET_WIDTH = 0.42
_RADICAL_WIDTH = 0.66
_CORNERS_OF_A_CURVE = 14


@dataclass(frozen=True, slots=True)
class Box:
    """Each of `parts` has its distances across and down from the start of the baseline.

    `overhang` is the part of the width that an italic letter's slant has added.
    """

    width: float
    ascent: float
    descent: float
    parts: Sequence[tuple[float, float, "Box | Label | Path"]] = ()
    overhang: float = 0.0

    def marks(self, x: float, y: float, scale: float) -> Iterator[Mark]:
        """With its baseline starting at (x, y) ems, and `scale` millimetres to the em."""
        for across, down, part in self.parts:
            left = x + across
            top = y + down
            if isinstance(part, Box):
                yield from part.marks(left, top, scale)
            elif isinstance(part, Label):
                yield Label(part.text, (left * scale, top * scale), part.size * scale, face=part.face)
            else:
                points = tuple(((left + dx) * scale, (top + dy) * scale) for dx, dy in part.stretches[0])
                pen = Pen(width=part.pen.width * scale) if part.pen else None
                yield Path((points,), pen, part.fill, closed=part.closed)


def side_by_side(boxes: Sequence[Box]) -> Box:
    parts = []
    width = 0.0
    for box in boxes:
        parts.append((width, 0.0, box))
        width += box.width
    ascent = max((box.ascent for box in boxes), default=0)
    descent = max((box.descent for box in boxes), default=0)
    return Box(width, ascent, descent, parts, boxes[-1].overhang if boxes else 0)


def typeset(formula: Formula, size: float = 1.0) -> Box:
    match formula:
        case tree.Word(text, italic):
            return _word(text, "serif-italic" if italic else "serif", size)
        case tree.Sign(text):
            share = 1 if size == 1 else _SHARE_OF_ROOM_IN_A_SCRIPT
            room = Box(formula.room * size * share, 0, 0)
            return side_by_side([room, _word(text, "serif", size), room])
        case tree.Space(ems, text):
            return side_by_side([_word(text.strip(), "serif", size), Box(ems * size, 0, 0)])
        case tree.Run(items):
            return side_by_side([typeset(item, size) for item in items])
        case tree.Fraction(above, below):
            return _fraction(typeset(above, size), typeset(below, size), size)
        case tree.Scripts():
            return _scripts(formula, size)
        case tree.PowerOfTen():
            return _scripts(formula.as_scripts, size)
        case tree.Root(content):
            return _root(typeset(content, size), size)
        case tree.Brackets():
            return _brackets(formula, size)
        case tree.Grouped(content) | tree.Linked(content):
            return typeset(content, size)


@lru_cache(maxsize=4096)
def _word(text: str, face: Face, size: float) -> Box:
    runs = face_runs(text, face)
    if not runs:
        return Box(0, 0, 0)
    is_letter_with_accents = len(text) > 1 and text[0].isalpha() and all(map(unicodedata.combining, text[1:]))
    # A letter that no font has is drawn as its code, which is longer.
    if is_letter_with_accents and len(runs[0][1]) <= 2:
        return _accented(text, face, size)
    indent = 0.0
    overhang = 0.0
    if face == "serif-italic":
        first = font(runs[0][0]).glyph(runs[0][1][0])
        last = font(runs[-1][0]).glyph(runs[-1][1][-1])
        indent = max(0, -first.left) * size
        overhang = max(0, last.right - last.advance + 0.02) * size
    width = indent + width_of(text, face) * size + overhang
    return Box(width, _ASCENT * size, _DESCENT * size, [(indent, 0, Label(text, (0, 0), size, face=face))], overhang)


def _accented(text: str, face: Face, size: float) -> Box:
    """A letter with a bar, a dot or a hat, which fonts place for a small upright letter."""
    letter = _word(text[0], face, size)
    own_face, drawn = face_runs(text[0], face)[0]
    rise = max(0, font(own_face).glyph(drawn[0]).top - _LOWER_CASE_HEIGHT) * size
    middle = letter.width / 2 + (0.06 * size + 0.15 * rise if face == "serif-italic" else 0)
    parts: list[tuple[float, float, Box | Label]] = [(0, 0, letter)]
    for accent_face, accents in face_runs(text[1:], "serif"):
        for accent in accents:
            ink = font(accent_face).glyph(accent)
            label = Label(accent, (0, 0), size, face=accent_face)
            parts.append((middle - (ink.left + ink.right) / 2 * size, -rise if ink.top > 0 else 0, label))
    return Box(letter.width, letter.ascent + rise, letter.descent, parts, letter.overhang)


def _filled(points: Sequence[Point]) -> Path:
    return Path((tuple(points),), fill=INK, closed=True)


def _fraction(above: Box, below: Box, size: float) -> Box:
    side = 0.1 * size
    width = max(above.width, below.width) + 4 * side
    bar = -_AXIS * size
    above_baseline = bar - _GAP * size - above.descent
    below_baseline = bar + 1.4 * _GAP * size + below.ascent
    parts: list[tuple[float, float, Box | Path]] = [
        ((width - above.width) / 2, above_baseline, above),
        (0, bar, _filled(rectangle(side, -_RULE * size / 2, width - side, _RULE * size / 2))),
        ((width - below.width) / 2, below_baseline, below),
    ]
    return Box(width, above.ascent - above_baseline, below_baseline + below.descent, parts)


def _scripts(scripts: tree.Scripts, size: float) -> Box:
    base = typeset(scripts.base, size)
    small = max(_SCRIPT * size, _SMALLEST_SCRIPT)
    parts = [(0.0, 0.0, base)]
    if scripts.below:
        drop = _SUBSCRIPT_DROP_UNDER_EXPONENT if scripts.above else _SUBSCRIPT_DROP
        parts.append((base.width - base.overhang + 0.02 * size, drop * size, typeset(scripts.below, small)))
    if scripts.above:
        exponent = typeset(scripts.above, small)
        rise = max(_EXPONENT_RISE * size, base.ascent - 0.4 * size, exponent.descent + 0.15 * size)
        parts.append((base.width + 0.03 * size, -rise, exponent))
    width = max(x + box.width for x, _, box in parts) + 0.04 * size
    return Box(width, max(box.ascent - y for _, y, box in parts), max(box.descent + y for _, y, box in parts), parts)


def _root(content: Box, size: float) -> Box:
    top = -content.ascent - _GAP * size
    bottom = content.descent
    hook = bottom - min(0.5 * (bottom - top), 0.75 * size)
    start = _RADICAL_WIDTH * size
    end = start + content.width + 0.08 * size
    down_stroke = ((0.17 * size, hook), (0.35 * size, bottom - 0.06 * size))
    sign = ((0.05 * size, hook + 0.08 * size), down_stroke[0], (0.36 * size, bottom), (start - 0.04 * size, top))
    parts: list[tuple[float, float, Box | Path]] = [
        (0, 0, Path(((*sign, (end, top)),), Pen(width=_RULE * size))),
        (0, 0, Path((down_stroke,), Pen(width=1.7 * _RULE * size))),
        (start, 0, content),
    ]
    return Box(end + 0.06 * size, _RULE * size - top, bottom + _RULE * size, parts)


def _brackets(brackets: tree.Brackets, size: float) -> Box:
    content = typeset(brackets.content, size)
    # The font's own bar would read as a letter.
    if not is_tall(brackets.content) and brackets.opening != "|":
        return side_by_side([_word(brackets.opening, "serif", size), content, _word(brackets.closing, "serif", size)])
    opening = _tall_bracket(brackets.opening, content, size, is_closing=False)
    closing = _tall_bracket(brackets.closing, content, size, is_closing=True)
    return side_by_side([opening, content, closing])


def _tall_bracket(sign: str, content: Box, size: float, *, is_closing: bool) -> Box:
    if not sign:
        return Box(0, 0, 0)
    top = -content.ascent - 0.05 * size
    bottom = content.descent
    width = _BRACKET_WIDTH * size
    back = 0.1 * size
    tips = width - 0.04 * size
    pen: Pen | None = Pen(width=1.1 * _RULE * size)
    if sign == "|":
        points = [(width / 2, top), (width / 2, bottom)]
    elif sign in "[]":
        points = [(tips, top), (1.5 * back, top), (1.5 * back, bottom), (tips, bottom)]
    else:
        points = _bow(tips, back, top, bottom) + _bow(tips + 0.025 * size, back + 0.085 * size, bottom, top)
        pen = None
    if is_closing:
        points = [(width - x, y) for x, y in points]
    path = Path((tuple(points),), pen) if pen else _filled(points)
    return Box(width, -top, bottom, [(0, 0, path)])


def _bow(tips: float, back: float, start: float, end: float) -> list[Point]:
    """One edge of a round bracket."""
    shares = [index / _CORNERS_OF_A_CURVE for index in range(_CORNERS_OF_A_CURVE + 1)]
    return [(back + (tips - back) * math.fabs(2 * share - 1) ** 2.6, start + (end - start) * share) for share in shares]
