"""The stamp that a signature leaves in its field: as many lines as stay legible in a field of that size."""

import datetime
from dataclasses import dataclass
from functools import cache
from typing import Any

from fontTools.ttLib import TTFont
from pyhanko import stamp
from pyhanko.pdf_utils import layout
from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.text import TextBoxStyle

from stdcalc.assurance.signatures.record import PageRecord
from stdcalc.assurance.texts import TEXTS, date_text, time_text
from stdcalc.messages import Text
from stdcalc.pdf.box import Box
from stdcalc.render.fonts import FONT_FILES

# pyHanko's own font garbles Cyrillic, and it misplaces fonts that do not have 1000 units to the em.
_FONT = FONT_FILES["serif"]
# The text is set at this size, and then shrunk to fit its field.
_POINTS = 9
_LEADING = 10
_DESCENT = 3
_MARGIN = 1
_LEAST_POINTS_IN_FULL = 6
_LEAST_POINTS = 4
_MOST_POINTS_IN_CELLS = 5.3
_SIGNATURE_CELL_SHARE = 15 / 25
# In ems, on either side of the rule between the cells.
_GAP = 0.35
_SHORT_HASH = 4
_HASH = 8


@dataclass(frozen=True)
class Stamp:
    """`printed_name` is the name in the role's row, which may be empty."""

    signer: str
    printed_name: str
    issuer: str
    time: datetime.datetime
    record: PageRecord

    def lines(self, field: Box, language: str) -> list[str]:
        signed = TEXTS.text("stamp.signed", time=time_text(self.time)).say(language)
        issuer = TEXTS.text("stamp.issuer", issuer=self.issuer).say(language)
        pages = self._pages_in_words().say(language)
        for lines in ([self.signer, signed, issuer, pages], [self.signer, signed, pages]):
            room = _room(field, len(lines), _LEAST_POINTS_IN_FULL)
            if max(_width(signed), _width(pages)) <= room:
                return [_cut(line, room) for line in lines]

        if lines := self._in_two_cells(field, language):
            return lines

        date = date_text(self.time).say(language)
        mark = self._pages_as_mark().say(language)
        for lines in ([self.signer, date, mark], [self.signer, f"{date} {mark}"]):
            room = _room(field, len(lines), _LEAST_POINTS)
            if max(map(_width, lines[1:])) <= room:
                return [self._name_within(room), *lines[1:]]
        return [self._name_within(_width(mark)), mark]

    def _in_two_cells(self, field: Box, language: str) -> list[str]:
        """For a title block, whose rule parts the cell of the signature from that of the date. Empty if too narrow."""
        points = min(_points_by_height(field, lines=2), _MOST_POINTS_IN_CELLS)
        left_room = (field.width * _SIGNATURE_CELL_SHARE - _MARGIN) / points
        right_room = (field.width * (1 - _SIGNATURE_CELL_SHARE) - _MARGIN) / points
        date = date_text(self.time).say(language)
        if points < _LEAST_POINTS or _width(date) > right_room:
            return []
        kind = TEXTS.text("stamp.short.signed")
        if self.record.template:
            kind = TEXTS.text("stamp.short.template", template=self.record.template[:_SHORT_HASH])
        pages = (
            TEXTS.text("stamp.short.made-again") if self.record.made_again else TEXTS.text("stamp.short.not-checked")
        )
        rows = [(self._name_within(left_room - _GAP), date), (kind.say(language), pages.say(language))]
        # pyHanko scales the text to the field, so lines of the field's whole width keep their columns in place.
        return [_padded(_padded(left, left_room + _GAP) + right, left_room + right_room) for left, right in rows]

    def _pages_in_words(self) -> Text:
        if not self.record.made_again:
            return TEXTS.text("stamp.not-checked")
        if self.record.template:
            return TEXTS.text("stamp.made-with-template", template=self.record.template[:_HASH])
        return TEXTS.text("stamp.made-again")

    def _pages_as_mark(self) -> Text:
        return Text.of(f"✓{self.record.template[:_SHORT_HASH]}" if self.record.made_again else "?")

    def _name_within(self, room: float) -> str:
        """The whole name, or else the surname: the word that the row prints in full, failing that the longest."""
        if _width(self.signer) <= room:
            return _cut(self.signer, room)
        words = self.signer.split()
        printed = self.printed_name.casefold().replace(".", " ").split()
        in_row = [word for word in words if word.casefold() in printed]
        return _cut(max(in_row or words, key=len), room)


def stamp_style() -> Any:
    """For pyHanko; it takes the lines as the parameter `text`."""
    start = layout.AxisAlignment.ALIGN_MIN
    middle = layout.AxisAlignment.ALIGN_MID
    text_style = TextBoxStyle(
        font=GlyphAccumulatorFactory(str(_FONT), font_size=_POINTS),
        font_size=_POINTS,
        leading=_LEADING,
        box_layout_rule=layout.SimpleBoxLayoutRule(start, start, layout.Margins(bottom=_DESCENT)),
    )
    return stamp.TextStampStyle(
        stamp_text="%(text)s",
        border_width=0,
        text_box_style=text_style,
        inner_content_layout=layout.SimpleBoxLayoutRule(start, middle, layout.Margins(left=_MARGIN, right=_MARGIN)),
    )


def _room(field: Box, lines: int, least_points: float) -> float:
    """The width, in ems, that a line may have if the text is not to fall below `least_points`; 0 if it must."""
    if _points_by_height(field, lines) < least_points:
        return 0
    return (field.width - 2 * _MARGIN) / least_points


def _points_by_height(field: Box, lines: int) -> float:
    return _POINTS * field.height / (lines * _LEADING + _DESCENT)


def _padded(line: str, width: float) -> str:
    return line + " " * round((width - _width(line)) / _width(" "))


@cache
def _advances() -> dict[str, float]:
    """In ems, by character."""
    with TTFont(_FONT) as font:
        em = font["head"].unitsPerEm
        return {chr(code): font["hmtx"][glyph][0] / em for code, glyph in font.getBestCmap().items()}


def _drawable(line: str) -> str:
    """PDF/A forbids the glyph that a font draws for a character it lacks."""
    return "".join(character if character in _advances() else "?" for character in line)


def _width(line: str) -> float:
    return sum(_advances()[character] for character in _drawable(line))


def _cut(line: str, room: float) -> str:
    line = _drawable(line)
    if _width(line) <= room:
        return line
    while len(line) > 1 and _width(line + "…") > room:
        line = line[:-1]
    return line + "…"
