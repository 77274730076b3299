"""A formula in Office Math, the form in which Word edits equations."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from stdcalc.document import formula_tree as tree
from stdcalc.document.formula_tree import Formula, Line, is_tall
from stdcalc.render.word.markup import element, text_element

MATH_FONT = "Cambria Math"
# LibreOffice reads an equation that starts or ends with a sign as faulty, so this stands for the missing side.
_NOTHING = tree.Word("\u200b")
_SIGNS_OF_ALL_EDITORS = "+−=<>≤≥/"


def displayed(line: Line, alignment: str) -> Any:
    """An equation on a line of its own, in which fractions keep their full size."""
    properties = element("m:oMathParaPr", element("m:jc", val=alignment))
    return element("m:oMathPara", properties, _argument("m:oMath", tree.Run(line)))


def _argument(tag: str, formula: Formula) -> Any:
    """An element that holds a formula: a whole equation, a numerator, an exponent."""
    items = list(_flattened(formula))
    whole: list[Formula] = []
    for before, item in zip([None, *items], [*items, None], strict=True):
        if _lacks_operand(before) and _lacks_operand(item):
            whole.append(_NOTHING)
        if item is not None:
            whole.append(item)
    elements = []
    for is_plain_text, group in groupby(whole, _is_plain_text):
        if is_plain_text:
            elements.append(_run(tree.as_text(tree.Run(tuple(group))), is_plain_text=True))
        else:
            elements += map(_element, group)
    return element(tag, *elements)


def _is_plain_text(item: Formula) -> bool:
    """As plain text, a unit stays upright, and a decimal comma is not taken for punctuation."""
    match item:
        case tree.Word(_, italic):
            return not italic
        case tree.Sign(text):
            return text not in _SIGNS_OF_ALL_EDITORS
    return isinstance(item, tree.Space)


def _lacks_operand(item: Formula | None) -> bool:
    return item is None or isinstance(item, tree.Sign)


def _flattened(formula: Formula) -> Iterable[Formula]:
    match formula:
        case tree.Run(items):
            for item in items:
                yield from _flattened(item)
        case tree.Grouped(content) | tree.Linked(content):
            yield from _flattened(content)
        case tree.Brackets(content, opening, closing) if not (opening and closing and is_tall(content)):
            # Only a whole pair around a fraction must grow. In a formula that is cut, one may be in another piece.
            if opening:
                yield tree.Word(opening)
            yield from _flattened(content)
            if closing:
                yield tree.Word(closing)
        case _:
            yield formula


def _element(formula: Formula) -> Any:
    match formula:
        case tree.Word(text) | tree.Sign(text):
            return _run(text)
        case tree.Fraction(above, below):
            return element("m:f", _argument("m:num", above), _argument("m:den", below))
        case tree.Scripts():
            return _scripts(formula)
        case tree.PowerOfTen():
            return _scripts(formula.as_scripts)
        case tree.Root(content):
            no_degree = element("m:radPr", element("m:degHide", val=1))
            return element("m:rad", no_degree, element("m:deg"), _argument("m:e", content))
        case tree.Brackets(content, opening, closing):
            signs = element("m:dPr", element("m:begChr", val=opening), element("m:endChr", val=closing))
            return element("m:d", signs, _argument("m:e", content))
    raise AssertionError(formula)


def _scripts(scripts: tree.Scripts) -> Any:
    tag = "m:sSub" if scripts.below else "m:sSup"
    if scripts.below and scripts.above:
        tag = "m:sSubSup"
    parts = {"m:e": scripts.base, "m:sub": scripts.below, "m:sup": scripts.above}
    return element(tag, *(_argument(name, part) for name, part in parts.items() if part))


def _run(text: str, *, is_plain_text: bool = False) -> Any:
    properties = [element("m:rPr", element("m:nor"))] if is_plain_text else []
    font = element("w:rPr", element("w:rFonts", ascii=MATH_FONT, hAnsi=MATH_FONT))
    return element("m:r", *properties, font, text_element("m:t", text))
