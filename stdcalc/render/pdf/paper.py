"""Formulas and figures for the HTML that WeasyPrint lays out: each is an image that we paint ourselves."""

from collections.abc import Mapping
from functools import cache
from html import escape
from typing import Literal

from stdcalc.document.blocks import Signer
from stdcalc.document.formula_tree import Line, in_rows, line_text
from stdcalc.document.picture import MILLIMETRES_PER_POINT, Picture
from stdcalc.document.report import LINE_WIDTHS, Report
from stdcalc.errors import StdcalcError, quoted
from stdcalc.render.fonts import FONT_FILES
from stdcalc.render.pdf.internals import Images
from stdcalc.render.pdf.painting import PIXELS_PER_MILLIMETRE, Painter
from stdcalc.render.pdf.typesetting import Box, side_by_side, typeset
from stdcalc.render.texts import TEXTS

_FORMULA_POINTS = {"plain": 10.5, "eskd": 12}
# A part of a formula that cannot be cut is set smaller, down to this share of its size.
_LEAST_SCALE = 0.6
# In ems: how far a row may pass its line before it is set smaller, and the room around its ink.
_TOLERATED_EXCESS = 1.5
_MARGIN = 0.06

FONT_URLS = {face: file.as_uri() for face, file in FONT_FILES.items()}
# What the style sheets of release 0.1.0 call them.
_RELEASED_FONT_NAMES = {"regular": "sans", "bold": "sans-bold", "symbol": "serif", "italic": "serif-italic"}


class Paper:
    name: Literal["pdf"] = "pdf"

    def __init__(self, report: Report) -> None:
        self.painter = Painter()
        self.images = Images()
        self._is_formal = report.layout == "eskd"
        self._line_width = LINE_WIDTHS[report.layout]
        self._em = _FORMULA_POINTS[report.layout] * MILLIMETRES_PER_POINT

    @property
    def font_urls(self) -> Mapping[str, str]:
        return FONT_URLS | {name: FONT_URLS[face] for name, face in _RELEASED_FONT_NAMES.items()}

    def signs_in_table(self, signer: Signer) -> bool:
        return not signer.in_title_block

    def picture(self, picture: Picture, description: str) -> str:
        return f'<img class="drawn" src="{self.picture_url(picture, description)}" alt="{escape(description)}">'

    def picture_url(self, picture: Picture, description: str) -> str:
        return self.images.add(picture, self.painter.operators(picture, description=description))

    def formula(self, line: Line, step_title: str) -> str:
        box_of = cache(typeset)
        rows = in_rows(line, lambda piece: box_of(piece).width, self._line_width, repeats_sign=self._is_formal)
        images = []
        for row in rows:
            box = side_by_side([box_of(piece) for piece in row.shown])
            images.append(self._image(box, line_text(row.pieces), step_title))
        return "<br>".join(images)

    def _image(self, box: Box, text: str, step_title: str) -> str:
        if box.width * _LEAST_SCALE > self._line_width:
            raise StdcalcError(TEXTS.error("formula-too-wide", title=quoted(step_title), part=quoted(text)))
        em = self._em * min(1, (self._line_width + _TOLERATED_EXCESS) / (box.width + _MARGIN))
        height = box.ascent + box.descent + 2 * _MARGIN
        picture = Picture((box.width + _MARGIN) * em, height * em, tuple(box.marks(0, box.ascent + _MARGIN, em)))
        url = self.images.add(picture, self.painter.operators(picture, text=text))
        depth = (box.descent + _MARGIN) * em * PIXELS_PER_MILLIMETRE
        return f'<img class="math" src="{url}" alt="{escape(text)}" style="vertical-align:{-depth:.1f}px">'
