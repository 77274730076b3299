"""The look of each layout, as named styles that the user can change in Word. Lengths are in millimetres."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from stdcalc.document.frame import A4
from stdcalc.render.word.markup import edges, element

BLACK = "000000"
_PROOFING_LANGUAGES = {"en": "en-GB", "uk": "uk-UA"}
_TONES = {"pass": "1B5E20", "caution": "8A4B00", "fail": "B3261E"}


@dataclass(frozen=True)
class Margins:
    top: float
    right: float
    bottom: float
    left: float


@dataclass(frozen=True)
class Look:
    """`indent` is that of a step's lines."""

    is_formal: bool
    font: str
    points: float
    table_points: float
    margins: Margins
    indent: float
    accent: str = BLACK
    muted: str = BLACK

    @property
    def text_width(self) -> float:
        return A4[0] - self.margins.right - self.margins.left

    def colour_of(self, tone: str) -> RGBColor:
        return RGBColor.from_string(BLACK if self.is_formal else _TONES.get(tone, BLACK))


LOOKS = {
    "plain": Look(
        is_formal=False,
        font="Arial",
        points=10,
        table_points=9,
        margins=Margins(top=16, right=16, bottom=19, left=22),
        indent=9,
        accent="1F4E79",
        muted="505862",
    ),
    "eskd": Look(
        is_formal=True,
        font="Times New Roman",
        points=12,
        table_points=10.5,
        margins=Margins(top=15, right=10, bottom=30, left=25),
        indent=12.5,
    ),
}


def define_styles(document: Document, look: Look, language: str) -> None:
    _set_defaults(document, look, language)
    styles = _Styles(document, look)
    size = look.points
    small = 0.9 * size
    first_line = look.indent if look.is_formal else 0
    centred_if_formal = WD_ALIGN_PARAGRAPH.CENTER if look.is_formal else WD_ALIGN_PARAGRAPH.LEFT

    styles.define("Normal", after=4)
    styles.define("Body Text", first_line=first_line, after=4)
    styles.define("Aside", points=small, colour=look.muted, after=3)
    styles.define("Title", points=16, bold=True, alignment=centred_if_formal, after=4)
    styles.define("Masthead", colour=look.accent, alignment=centred_if_formal, after=4)
    define_heading = partial(styles.define, bold=True, colour=look.accent, leads=True, after=5)
    define_heading("Heading 1", points=size + 2, first_line=first_line, before=14)
    define_heading("Heading 2", first_line=first_line, before=10)
    define_heading("Minor Heading", before=8)
    styles.define("Caption", before=8, after=4)
    styles.define("Figure", alignment=WD_ALIGN_PARAGRAPH.CENTER, leads=True, before=6)
    styles.define("Table Text", points=look.table_points, before=1.5, after=1.5)
    styles.define("Dense Table Text", points=look.table_points - 1.5, before=1, after=1)
    styles.define("Table End", points=4)
    if look.is_formal:
        styles.define("Step", first_line=look.indent, before=8, after=3, leads=True)
    else:
        styles.define("Step", left=look.indent, first_line=-look.indent, before=8, after=3, leads=True)
    styles.define("Working", left=look.indent, after=3)
    styles.define("Verdict", before=3, after=3)
    styles.add_borders("Verdict", edges("w:pBdr", ("top", "left", "bottom", "right"), 1, BLACK, space=4))
    styles.define("Panel", after=3)
    if not look.is_formal:
        styles.add_borders("Panel", edges("w:pBdr", ("left",), 3, look.accent, space=6))
    styles.define("Header", points=1)
    styles.define("Footer", points=8, colour=look.muted, right_tab=WD_TAB_LEADER.SPACES)
    styles.define("toc 1", after=2, right_tab=WD_TAB_LEADER.DOTS)
    styles.define("toc 2", left=6, after=2, right_tab=WD_TAB_LEADER.DOTS)


def _set_defaults(document: Document, look: Look, language: str) -> None:
    (defaults,) = document.styles.element.xpath("w:docDefaults/w:rPrDefault")
    defaults[:] = [
        element(
            "w:rPr",
            element("w:rFonts", ascii=look.font, hAnsi=look.font, cs=look.font),
            element("w:sz", val=round(2 * look.points)),
            element("w:lang", val=_PROOFING_LANGUAGES.get(language, language)),
        )
    ]


@dataclass(frozen=True)
class _Styles:
    document: Document
    look: Look

    def define(
        self,
        name: str,
        *,
        points: float | None = None,
        bold: bool | None = None,
        colour: str = BLACK,
        alignment: WD_ALIGN_PARAGRAPH | None = None,
        left: float = 0,
        first_line: float = 0,
        before: float = 0,
        after: float = 0,
        leads: bool = False,
        right_tab: WD_TAB_LEADER | None = None,
    ) -> None:
        """`before` and `after` are in points. A style that `leads` stays on the page of what follows."""
        style = self._emptied(name)
        style.font.size = Pt(points) if points else None
        style.font.bold = bold
        style.font.color.rgb = RGBColor.from_string(colour)
        paragraph = style.paragraph_format
        paragraph.alignment = alignment
        paragraph.left_indent = Mm(left)
        paragraph.first_line_indent = Mm(first_line)
        paragraph.space_before = Pt(before)
        paragraph.space_after = Pt(after)
        paragraph.line_spacing = 1
        paragraph.keep_with_next = leads
        if right_tab is not None:
            paragraph.tab_stops.add_tab_stop(Mm(self.look.text_width), WD_TAB_ALIGNMENT.RIGHT, right_tab)

    def add_borders(self, name: str, borders: Any) -> None:
        self.document.styles[name].element.pPr.find(qn("w:spacing")).addprevious(borders)

    def _emptied(self, name: str) -> Any:
        """Without the fonts, colours and rules of python-docx's template. A heading keeps its level."""
        styles = self.document.styles
        if name not in styles:
            added = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
            added.base_style = styles["Normal"]
        style = styles[name]
        for setting in style.element.xpath("w:rPr/* | w:pPr/*[not(self::w:outlineLvl)]"):
            setting.getparent().remove(setting)
        return style
