"""Running text: words, symbols and names of files. Every string is plain text, never markup."""

import re
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Span:
    """Text with a style. `target` is the anchor of a block that it leads to, in a medium that has links."""

    text: str
    strong: bool = False
    emphasis: bool = False
    target: str = ""


@dataclass(frozen=True)
class Symbol:
    """The symbol of a quantity, such as `K_1`, `π(τ)` or `Δη_0`."""

    written: str

    @property
    def parts(self) -> list[str]:
        """The letters, words and signs before the subscript."""
        return re.findall(r"(?:[A-Za-z]+|[А-яІЇЄҐіїєґ]+|.)[\u0300-\u036f]*", self.written.partition("_")[0])

    @property
    def subscript(self) -> str:
        return self.written.partition("_")[2].partition("(")[0].replace("_", ",")

    @property
    def has_italic_subscript(self) -> bool:
        """A Cyrillic letter there abbreviates a word, and stands upright."""
        return self.is_italic(self.subscript) and not re.match("[А-яІЇЄҐіїєґ]", self.subscript)

    @property
    def parts_after(self) -> list[str]:
        """Those of an argument that follows the subscript, as in `P_low(τ)`."""
        _, bracket, rest = self.written.partition("_")[2].partition("(")
        return Symbol(bracket + rest.replace("_", ",")).parts

    @staticmethod
    def is_italic(part: str) -> bool:
        letters = re.sub("[\u0300-\u036f]", "", part)
        return len(letters) == 1 and letters.isalpha() and letters not in "ΓΔΛΠΣΦΨ"


@dataclass(frozen=True)
class FileName:
    """The name of one of the document's attachments."""

    name: str


Inline = str | Span | Symbol | FileName
Content = tuple[Inline, ...]


def joined(contents: Iterable[Content], separator: str) -> Content:
    whole: list[Inline] = []
    for content in contents:
        if whole:
            whole.append(separator)
        whole += content
    return tuple(whole)


def plain_text(content: Content) -> str:
    return "".join(map(_plain_inline, content))


def _plain_inline(inline: Inline) -> str:
    match inline:
        case Span():
            return inline.text
        case Symbol():
            return inline.written
        case FileName():
            return inline.name
    return inline
