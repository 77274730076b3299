"""A formula as it is laid out: what stands beside, above and inside what. Each medium writes it in its own way."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from stdcalc.messages.numbers import superscript


@dataclass(frozen=True)
class Word:
    """A letter, a name, a number or a unit."""

    text: str
    italic: bool = False


@dataclass(frozen=True)
class Sign:
    """An operator or a relation. A `tight` one, such as the dot of a product, has little room around it."""

    text: str
    tight: bool = False

    @property
    def room(self) -> float:
        """On each side, in ems."""
        return 0.12 if self.tight else 0.25


@dataclass(frozen=True)
class Space:
    """`text` stands for it in plain text."""

    ems: float
    text: str = " "


@dataclass(frozen=True)
class Run:
    items: tuple["Formula", ...]


@dataclass(frozen=True)
class Fraction:
    above: "Formula"
    below: "Formula"


@dataclass(frozen=True)
class Scripts:
    base: "Formula"
    below: "Formula | None" = None
    above: "Formula | None" = None


@dataclass(frozen=True)
class PowerOfTen:
    exponent: int

    @property
    def as_scripts(self) -> Scripts:
        return Scripts(Word("10"), above=Word(str(self.exponent).replace("-", "−")))


@dataclass(frozen=True)
class Root:
    content: "Formula"


@dataclass(frozen=True)
class Brackets:
    """They grow with their content. Either may be empty, in a piece of a formula that is cut."""

    content: "Formula"
    opening: str = "("
    closing: str = ")"


@dataclass(frozen=True)
class Grouped:
    """A numerator, denominator or exponent that needs brackets only when the formula is written as plain text."""

    content: "Formula"


@dataclass(frozen=True)
class Linked:
    """The symbol of the value at the anchor `target`."""

    content: "Formula"
    target: str
    title: str


Formula = Word | Sign | Space | Run | Fraction | Scripts | PowerOfTen | Root | Brackets | Grouped | Linked
# The pieces of one line of a step. A medium may break the line between any two.
Line = tuple[Formula, ...]


def is_tall(formula: Formula) -> bool:
    """Whether it holds a stacked fraction, so that brackets around it must grow."""
    match formula:
        case Fraction():
            return True
        case Run(items):
            return any(map(is_tall, items))
        case Scripts(content) | Root(content) | Brackets(content) | Grouped(content) | Linked(content):
            return is_tall(content)
    return False


def as_text(formula: Formula) -> str:
    """On one line, as in `K_1 = (a + b)/√(c^2)`."""
    match formula:
        case Word(text) | Space(_, text):
            return text
        case Sign(text, tight):
            return text if tight else f" {text} "
        case Run(items):
            return "".join(map(as_text, items))
        case Fraction(above, below):
            return f"{as_text(above)}/{as_text(below)}"
        case Scripts(base, below, above):
            subscript = f"_{as_text(below)}" if below else ""
            exponent = f"^{as_text(above)}" if above else ""
            return as_text(base) + subscript + exponent
        case PowerOfTen(power):
            return f"10{superscript(power)}"
        case Root(content):
            return f"√({as_text(content)})"
        case Brackets(content, opening, closing):
            return opening + as_text(content) + closing
        case Grouped(content):
            return f"({as_text(content)})"
        case Linked(content):
            return as_text(content)


def line_text(line: Line) -> str:
    return as_text(Run(line)).strip()


@dataclass(frozen=True)
class FormulaRow:
    """`pieces` are the line's own. `shown` are the same as they are printed, with the sign at a break repeated."""

    pieces: Line
    shown: Line


def in_rows(
    line: Line, width_of: Callable[[Formula], float], row_width: float, *, repeats_sign: bool
) -> Iterator[FormulaRow]:
    """Rows as full as they can be. The ЄСКД `repeats_sign` at a break, and there writes a product with a cross."""
    pieces: list[Formula] = []
    shown: list[Formula] = []
    for piece in line:
        opening = piece
        if shown and sum(map(width_of, [*shown, piece])) > row_width:
            if repeats_sign and (split := _split_at_sign(piece)):
                sign, opening = split
                shown.append(sign)
            yield FormulaRow(tuple(pieces), tuple(shown))
            pieces = []
            shown = []
        pieces.append(piece)
        shown.append(opening)
    yield FormulaRow(tuple(pieces), tuple(shown))


def _split_at_sign(piece: Formula) -> tuple[Sign, Formula] | None:
    """The sign that the piece starts with, if any, and the piece as it opens a new row."""
    match piece:
        case Sign(text):
            sign = Sign("×") if text == "·" else piece
            return sign, sign
        case Run((first, *rest)) if split := _split_at_sign(first):
            return split[0], Run((split[1], *rest))
        case Brackets(content, "", closing) if split := _split_at_sign(content):
            return split[0], Brackets(split[1], "", closing)
    return None
