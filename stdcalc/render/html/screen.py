"""The report as one HTML file that needs no network and no script."""

from collections.abc import Mapping
from functools import cache
from typing import Literal

from stdcalc.document.blocks import Signer
from stdcalc.document.formula_tree import Line
from stdcalc.document.picture import Picture
from stdcalc.document.report import Report
from stdcalc.render.fonts import MATH_FONT
from stdcalc.render.html.mathml import line_mathml
from stdcalc.render.html.templating import Template
from stdcalc.render.html.writer import BlockWriter
from stdcalc.render.images import data_url
from stdcalc.render.svg import picture_svg

# Formulas cut into pieces of this many ems can wrap on a phone.
PIECE_WIDTH = 19


def render_html(report: Report, template: Template) -> bytes:
    return template.fill(BlockWriter(report, _Screen(), with_contents=report.looks_long)).encode()


class _Screen:
    name: Literal["html"] = "html"

    @property
    def font_urls(self) -> Mapping[str, str]:
        return {"math": _math_font_url()}

    def formula(self, line: Line, step_title: str) -> str:
        return line_mathml(line)

    def picture(self, picture: Picture, description: str) -> str:
        return f'<div class="scroll">{picture_svg(picture, description)}</div>'

    def picture_url(self, picture: Picture, description: str) -> str:
        return data_url("image/svg+xml", picture_svg(picture, description).encode())

    def signs_in_table(self, signer: Signer) -> bool:
        return True


@cache
def _math_font_url() -> str:
    """Without a font that has a MATH table, browsers do not stretch roots and brackets."""
    return data_url("font/woff", MATH_FONT.read_bytes())
