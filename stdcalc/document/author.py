"""The author's own texts: paragraphs, lists and emphasis, with live values. Nothing else in them is markup."""

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from stdcalc.document.blocks import Block, Items, Paragraph
from stdcalc.document.inline import Content, Inline, Span
from stdcalc.document.outline import Outline
from stdcalc.document.requirements import summary_for_decision
from stdcalc.trace.document import with_live_values
from stdcalc.trace.entries import INPUT_DIGITS, Input

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

# Stars between operands, which Markdown would read as emphasis, and print without the signs.
_MULTIPLICATION = re.compile(
    r"""
    (?<=[^\W_]|[)}\]|%°′]) \*+ (?=[^\W_]|[({])  # as in 2*3, a*(b + c) or [2 mm]*x
    | (?<=[)}\]|%°′]) \* (?=[\[|√−-])           # as in |a|*[3 mm] or (a + b)*-c
    """,
    re.VERBOSE,
)


def author_blocks(outline: Outline, text: str) -> tuple[Block, ...]:
    from markdown_it.tree import SyntaxTreeNode

    return _blocks(outline, SyntaxTreeNode(_parser().parse(_with_signs_escaped(text))))


def author_line(outline: Outline, text: str) -> Content:
    """A caption, a reference or a note, which has no paragraphs or lists."""
    from markdown_it.tree import SyntaxTreeNode

    return tuple(_inlines(outline, SyntaxTreeNode(_parser().parseInline(_with_signs_escaped(text)))))


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    parser = MarkdownIt("zero", {"maxNesting": 100}).enable(["list", "emphasis", "escape", "newline"])
    # The first parse builds the table of rules, which must not happen in two threads at once.
    parser.parse("*a*")
    return parser


def _with_signs_escaped(text: str) -> str:
    return _MULTIPLICATION.sub(lambda signs: signs[0].replace("*", r"\*"), text)


def _blocks(outline: Outline, parent: "SyntaxTreeNode") -> tuple[Block, ...]:
    blocks: list[Block] = []
    for node in parent.children:
        if node.type == "paragraph":
            blocks.append(Paragraph(tuple(_inlines(outline, node))))
            continue
        first_number = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
        blocks.append(Items(tuple(_blocks(outline, item) for item in node.children), first_number))
    return tuple(blocks)


def _inlines(
    outline: Outline, node: "SyntaxTreeNode", *, strong: bool = False, emphasis: bool = False
) -> Iterator[Inline]:
    if node.type in ("softbreak", "hardbreak"):
        yield " "
    elif node.type == "text":
        text = with_live_values(node.content, lambda name: _live_value(outline, name))
        yield Span(text, strong, emphasis) if strong or emphasis else text
    for child in node.children:
        yield from _inlines(
            outline, child, strong=strong or node.type == "strong", emphasis=emphasis or node.type == "em"
        )


def _live_value(outline: Outline, name: str) -> str:
    """An input as the table of inputs rounds it, and a step as page one does."""
    entry = outline.trace.find(name)
    if isinstance(entry, Input):
        return entry.summary(outline.words.language, INPUT_DIGITS)
    return summary_for_decision(outline.trace, entry, outline.words.language)
