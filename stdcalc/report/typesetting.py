"""MathML to SVG, since WeasyPrint does not lay out mathematics."""

from functools import cache
from xml.etree import ElementTree

import ziamath
from markupsafe import Markup

from stdcalc.report.notation import Box
from stdcalc.report.resources import data_url

_SIZE = 14.0


@cache
def _drawn(markup: str) -> tuple[str, float]:
    ziamath.config.precision = 2
    ziamath.config.svg2 = False
    # An element, because ziamath would unescape a string before parsing it.
    formula = ziamath.Math(ElementTree.fromstring(f'<math display="block">{markup}</math>'), size=_SIZE, margin=0.5)
    return data_url("image/svg+xml", formula.svg().encode()), formula.getyofst() - 0.5


def as_image(box: Box) -> Markup:
    url, depth = _drawn(box.markup)
    return Markup('<img class="math" src="{}" alt="{}" style="vertical-align:{:.2f}px">').format(url, box.text, depth)
