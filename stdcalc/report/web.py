"""The report as one HTML file that needs no network and no script."""

import io
from dataclasses import replace
from functools import partial
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont
from markupsafe import Markup, escape

from stdcalc.report.drawing_ahead import figure_urls
from stdcalc.report.formulas import Formulas, Line
from stdcalc.report.notation import Box
from stdcalc.report.page import Page, anchor_of
from stdcalc.report.resources import MATH_FONT, data_url
from stdcalc.report.templating import fill
from stdcalc.trace.trace import Trace

# Pieces this narrow let a formula wrap on a phone.
_PIECE_EMS = 19
# Latin, Greek, Cyrillic, super- and subscripts, operators, and the italic letters that MathML maps variables to.
_MATH_CHARACTERS = (
    *range(0x20, 0x100), *range(0x391, 0x460), *range(0x2010, 0x2090), 0x210E, *range(0x2200, 0x2270),
    *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C),
)  # fmt: skip


def render_html(trace: Trace, language: str, template: Path | None) -> bytes:
    def linked(name: str, box: Box) -> Box:
        # MathML has no links, but its text elements may hold HTML.
        title = escape(trace.entries[name].full_title.say(language))
        link = f'<a href="#{anchor_of(trace, name)}" title="{title}" aria-label="{title}"><math>{box.markup}</math></a>'
        return replace(box, markup=f"<mtext>{link}</mtext>")

    figures = partial(figure_urls, trace.figures, language, live_text=False)
    page = Page(trace, language, Formulas(trace, language, _PIECE_EMS, linked=linked), _set_line, figures)
    return fill(page, template, "html", {"math": _math_font_url()}).encode()


def _set_line(line: Line) -> Markup:
    return Markup("<wbr>".join(f'<math displaystyle="true"><mrow>{box.markup}</mrow></math>' for box in line))


def _math_font_url() -> str:
    """Without a font that has a MATH table, browsers do not stretch roots and brackets."""
    font = TTFont(MATH_FONT, recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(hinting=False, layout_features=["ssty"]))
    subsetter.populate(unicodes=_MATH_CHARACTERS)
    subsetter.subset(font)
    font.flavor = "woff"
    stream = io.BytesIO()
    font.save(stream)
    return data_url("font/woff", stream.getvalue())
