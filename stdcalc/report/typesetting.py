"""Formulas for the PDF. WeasyPrint does not lay out mathematics, so ziamath does, and they go in as drawings."""

from dataclasses import dataclass
from functools import cache
from typing import Any
from xml.etree import ElementTree

import ziamath
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from markupsafe import Markup
from ziamath.nodes.mrow import Mrow

from stdcalc.report.notation import Box

_SIZE, _MARGIN = 14.0, 0.5


class _Row(Mrow, tag="mrow"):  # type: ignore[misc,call-arg]
    """ziamath lays every row out twice to size its brackets, which doubles the work at each level of nesting."""

    def _get_height_nostretch(self, line: list[ElementTree.Element], **settings: object) -> Any:
        if any(child.tag == "mo" for child in line):
            return super()._get_height_nostretch(line, **settings)
        return 0.0, 0.0


class _OperatorPen(BasePen):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.operators: list[str] = []

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.operators.append(" ".join(f"{x:.2f} {y:.2f}" for x, y in points) + f" {operator}")

    def _moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def _lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)


@cache
def _outline(path: str) -> str:
    pen = _OperatorPen()
    parse_path(path, pen)
    return " ".join(pen.operators) + " f" if pen.operators else ""


@dataclass(frozen=True)
class Drawing:
    """An image as WeasyPrint uses one, already in PDF operators.

    Given as SVG, each glyph's outline would be parsed anew at each use, which took a fifth of a report's time.
    """

    width: float
    height: float
    depth: float
    operators: bytes

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        return self.width, self.height, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, _style: object) -> None:
        stream.transform(a=width / self.width, d=height / self.height)
        stream.stream.append(self.operators)


def _numbers(element: ElementTree.Element, *names: str) -> list[float]:
    return [float(number) for name in names for number in element.attrib[name].split()]


@cache
def _drawing(markup: str) -> Drawing:
    # An element, because ziamath would unescape a string before parsing it.
    formula = ziamath.Math(ElementTree.fromstring(f'<math display="block">{markup}</math>'), size=_SIZE, margin=_MARGIN)
    svg = formula.svgxml()
    left, top, width, height = _numbers(svg, "viewBox")
    symbols = {f"#{symbol.attrib['id']}": symbol for symbol in svg.iter("symbol")}
    operators = [f"q 0.086 0.098 0.114 rg 1 0 0 1 {-left:.3f} {-top:.3f} cm"]
    for rule in svg.iter("rect"):
        operators.append("{:.3f} {:.3f} {:.3f} {:.3f} re f".format(*_numbers(rule, "x", "y", "width", "height")))
    for use in svg.iter("use"):
        symbol, (x, y, drawn_height) = symbols[use.attrib["href"]], _numbers(use, "x", "y", "height")
        own_x, own_y, _, own_height = _numbers(symbol, "viewBox")
        scale = drawn_height / own_height
        outlines = " ".join(_outline(path.attrib["d"]) for path in symbol.iter("path"))
        operators.append(
            f"q {scale:.4f} 0 0 {scale:.4f} {x - scale * own_x:.3f} {y - scale * own_y:.3f} cm {outlines} Q"
        )
    return Drawing(width, height, top + height, "\n".join([*operators, "Q"]).encode())


class Typesetter:
    """`images` goes to WeasyPrint as its cache of images by URL."""

    def __init__(self) -> None:
        self.images: dict[str, Drawing] = {}

    def image(self, box: Box) -> Markup:
        url, drawing = f"formula:{len(self.images)}", _drawing(box.markup)
        self.images[url] = drawing
        return Markup('<img class="math" src="{}" alt="{}" style="vertical-align:{:.2f}px">').format(
            url, box.text, -drawing.depth
        )
