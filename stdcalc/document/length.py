"""How many pages some blocks will take, roughly. Heights are in millimetres of the plain layout."""

import math
from collections.abc import Iterable

from stdcalc.document import blocks
from stdcalc.document.blocks import Block
from stdcalc.document.formula_tree import is_tall
from stdcalc.document.inline import plain_text
from stdcalc.document.picture import Picture

_PLAIN_PAGE = 245
# The larger print of the formal layout, as a shorter page.
_FORMAL_PAGE = 195
_LINE = 4.3
_CHARACTERS_IN_A_LINE = 100
_SKETCH = 70


def estimated_pages(items: Iterable[Block], *, is_formal: bool) -> int:
    heights = [0.0]
    for block in items:
        if isinstance(block, blocks.PageBreak):
            heights.append(0)
        heights[-1] += _height(block)
    return sum(math.ceil(height / (_FORMAL_PAGE if is_formal else _PLAIN_PAGE)) for height in heights)


def _height(block: Block) -> float:
    match block:
        case blocks.Heading():
            return 2.5 * _LINE
        case blocks.Paragraph(content):
            return _text_height(plain_text(content)) + 1.5
        case blocks.Items(items):
            return sum(_height(part) for item in items for part in item)
        case blocks.Facts(facts):
            return 1.5 * _LINE * len(facts)
        case blocks.Panel(blocks=parts):
            return 2 * _LINE + sum(map(_height, parts))
        case blocks.Table(rows=rows):
            return (1.7 if block.kind == "inputs" else 1.3) * _LINE * (len(rows) + 2)
        case blocks.Step():
            return _step_height(block)
        case blocks.Figure(picture):
            return (picture.height if isinstance(picture, Picture) else _SKETCH) + 3 * _LINE
    return 0


def _step_height(step: blocks.Step) -> float:
    lines = [2.3 if any(map(is_tall, line)) else 1.3 for line in (*step.definition, *step.working)]
    if step.formula_number:
        legend = _LINE * len(step.legend)
    else:
        legend = _text_height("".join(meaning.text for meaning in step.legend))
    return (1.7 + max(sum(lines), 1)) * _LINE + legend + _text_height("".join(step.remarks))


def _text_height(text: str) -> float:
    return _LINE * math.ceil(len(text) / _CHARACTERS_IN_A_LINE)
