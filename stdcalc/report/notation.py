"""An expression as MathML and as plain text, whole or in pieces that fit a line."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from html import escape

from stdcalc.messages.numbers import MISSING, Printed, rounded
from stdcalc.sheet.tree import LEAVES, RELATIONS, Tree
from stdcalc.units import Unit, parse_unit
from stdcalc.units.printing import quantity_text, unit_text


class Binding(IntEnum):
    """How tightly a form holds together, which decides the brackets around it."""

    SUM = 1
    SIGNED = 2
    SLASH = 3
    PRODUCT = 4
    RAISED = 5
    ATOM = 6


@dataclass(frozen=True)
class Box:
    """`width` is an estimate, in ems."""

    markup: str
    text: str
    width: float
    binding: Binding = Binding.ATOM
    tall: bool = False

    def __add__(self, other: "Box") -> "Box":
        return Box(
            self.markup + other.markup, self.text + other.text, self.width + other.width, tall=self.tall or other.tall
        )

    def binds(self, binding: Binding) -> "Box":
        return replace(self, binding=binding)


_FUNCTIONS = {
    "Phi": "Φ", "phi": "φ", "Gamma": "Γ", "upper_gamma": "Γ", "sum": "Σ", "sqrt": "√", "asin": "arcsin",
    "acos": "arccos", "atan": "arctan", "where": "if",
}  # fmt: skip
_SUBSCRIPTED = re.compile(r"<msub>((?:(?!<msub>).)*)</msub>")
_INFIX = {"add": "+", "sub": "−", "mul": "·", **RELATIONS}


def token(tag: str, text: str) -> Box:
    upright = ' mathvariant="normal"' if tag == "mi" and text in "ΓΔΛΠΣΦΨ" else ""
    width = sum(
        0.3 if character in ".,;()[]|\u00a0iltfr" else 0.72 if character.isupper() else 0.52 for character in text
    )
    return Box(f"<{tag}{upright}>{escape(text)}</{tag}>", text, width)


def gap(ems: float) -> Box:
    return Box(f'<mspace width="{ems}em"/>', "", ems)


def operator(sign: str) -> Box:
    room = gap(0.12 if sign in "·/" else 0.25)
    box = room + token("mtext", sign) + room
    return replace(box, text=sign if sign in "·/" else f" {sign} ", width=0.6 if sign in "·/" else 1.25)


def _fence(sign: str) -> Box:
    return Box(f'<mo stretchy="true" symmetric="true" lspace="0" rspace="0">{sign}</mo>', sign, 0.5)


def bracketed(box: Box, opening: str = "(", closing: str = ")") -> Box:
    """Either bracket may be empty, for a piece of an expression that is cut."""
    signs = [_fence(sign) if box.tall else token("mtext", sign) for sign in (opening, closing)]
    whole = (signs[0] + box if opening else box) + (signs[1] if closing else Box("", "", 0))
    return replace(whole, markup=f"<mrow>{whole.markup}</mrow>") if box.tall else whole


def _script(tag: str, base: Box, script: Box, text: str) -> Box:
    markup = f"<{tag}><mrow>{base.markup}</mrow><mrow>{script.markup}</mrow></{tag}>"
    if tag == "msup" and (both := _SUBSCRIPTED.fullmatch(base.markup)):
        markup = f"<msubsup>{both[1]}<mrow>{script.markup}</mrow></msubsup>"
    return Box(markup, text, base.width + 0.75 * script.width, tall=base.tall)


def symbol_parts(symbol: str) -> tuple[list[str], str]:
    """The letters and words of the base, and the subscript. `K_1`, `π(τ)` and `Δη_0` are symbols."""
    base, _, subscript = symbol.partition("_")
    return re.findall(r"[A-Za-z]+|[А-яІЇЄҐіїєґ]+|.", base), subscript.replace("_", ",")


def symbol_box(symbol: str) -> Box:
    parts, subscript = symbol_parts(symbol)
    box = sum((token("mi" if part.isalpha() and len(part) == 1 else "mtext", part) for part in parts), Box("", "", 0))
    if not subscript:
        return box
    return _script(
        "msub", box, token("mi" if len(subscript) == 1 and subscript.isalpha() else "mtext", subscript), symbol
    )


def number_box(number: Printed | None, unit: Unit, language: str) -> Box:
    if number is None:
        return token("mtext", MISSING)
    mantissa, exponent = number.parts(language)
    box, binding = token("mtext", mantissa), Binding.ATOM
    if exponent is not None:
        box += operator("·") + _script(
            "msup", token("mtext", "10"), token("mtext", str(exponent).replace("-", "−")), ""
        )
    if name := unit_text(unit, language, number):
        box += gap(0 if name == "°" else 0.2) + token("mtext", name)
    if exponent is not None or name:
        binding = Binding.SLASH if "/" in name else Binding.PRODUCT
    if number.below_one:
        box, binding = token("mtext", "1") + operator("−") + box, Binding.SUM
    binding = Binding.SIGNED if number.number < 0 else binding
    return replace(box, text=quantity_text(number, unit, language), binding=binding)


@dataclass(frozen=True)
class Notation:
    """`operand` gives the box of a name: its symbol, or its number. Fractions inside fractions use a slash."""

    operand: Callable[[str], Box]
    language: str
    stacked: bool = True

    def box(self, tree: Tree) -> Box:
        kind, flat = tree[0], replace(self, stacked=False)
        match kind:
            case "ref":
                return self.operand(tree[1])
            case "num":
                return number_box(rounded(tree[1], 14), parse_unit(tree[2]), self.language)
            case "pi":
                return token("mtext", "π")
            case "neg":
                return (token("mtext", "−") + self._held(tree[1], Binding.SLASH)).binds(Binding.SIGNED)
            case "div" if self.stacked:
                above, below = flat.box(tree[1]), flat.box(tree[2])
                markup = f"<mfrac><mrow>{above.markup}</mrow><mrow>{below.markup}</mrow></mfrac>"
                return Box(markup, flat.box(tree).text, max(above.width, below.width) + 0.4, Binding.RAISED, tall=True)
            case "pow":
                base, exponent = self._held(tree[1], Binding.ATOM), flat.box(tree[2])
                written = exponent if exponent.binding == Binding.ATOM else bracketed(exponent)
                return _script("msup", base, exponent, f"{base.text}^{written.text}").binds(Binding.RAISED)
            case "sqrt":
                inner = self.box(tree[1])
                return Box(
                    f"<msqrt>{inner.markup}</msqrt>", f"√({inner.text})", inner.width + 1, Binding.RAISED, inner.tall
                )
            case "abs":
                return bracketed(self.box(tree[1]), "|", "|")
            case _ if kind in _INFIX or kind == "div":
                sign, left, right, binding = _infix(kind)
                return (self._held(tree[1], left) + operator(sign) + self._held(tree[2], right)).binds(binding)
        first, *rest = map(self.box, tree[1:])
        for argument in rest:
            first += self._separator() + argument
        return _function_name(kind) + bracketed(first)

    def _separator(self) -> Box:
        sign = ";" if self.language == "uk" else ","
        return replace(token("mtext", sign) + gap(0.25), text=f"{sign} ")

    def _held(self, tree: Tree, least: Binding) -> Box:
        box = self.box(tree)
        return box if box.binding >= least else bracketed(box)

    def pieces(self, tree: Tree, width: float) -> list[Box]:
        """The expression cut before operators, as little as lets each piece fit."""
        kind, box = tree[0], self.box(tree)
        if box.width <= width or kind in LEAVES:
            return [box]
        if kind in _INFIX or kind == "div":
            sign, left, right, _ = _infix(kind)
            return self._held_pieces(tree[1], left, width) + _led(
                operator(sign), self._held_pieces(tree[2], right, width)
            )
        if kind == "neg":
            return _led(token("mtext", "−"), self._held_pieces(tree[1], Binding.PRODUCT, width))
        inner = self.pieces(tree[1], width - 3)
        if kind == "pow":
            exponent = replace(self, stacked=False)
            return _enclosed(inner) + _led(token("mtext", "^"), _enclosed(exponent.pieces(tree[2], width - 3)))
        for argument in tree[2:]:
            inner = [*inner[:-1], inner[-1] + self._separator(), *self.pieces(argument, width - 3)]
        return _led(_function_name(kind), _enclosed(inner))

    def _held_pieces(self, tree: Tree, least: Binding, width: float) -> list[Box]:
        pieces = self.pieces(tree, width - 1)
        if len(pieces) == 1:
            return [self._held(tree, least)]
        # Once cut, a fraction is written with a slash.
        return pieces if replace(self, stacked=False).box(tree).binding >= least else _enclosed(pieces)


def _function_name(kind: str) -> Box:
    return token("mtext", _FUNCTIONS.get(kind, kind))


def _infix(kind: str) -> tuple[str, Binding, Binding, Binding]:
    """The sign, the least binding of each side without brackets, and the binding of the whole."""
    match kind:
        case "mul":
            return "·", Binding.PRODUCT, Binding.PRODUCT, Binding.PRODUCT
        case "div":
            return "/", Binding.PRODUCT, Binding.RAISED, Binding.SLASH
        case "add" | "sub":
            return _INFIX[kind], Binding.SUM, Binding.SLASH, Binding.SUM
    return _INFIX[kind], Binding.SUM, Binding.SUM, Binding.SUM


def _led(lead: Box, pieces: list[Box]) -> list[Box]:
    return [lead + pieces[0], *pieces[1:]]


def _enclosed(pieces: list[Box]) -> list[Box]:
    if len(pieces) == 1:
        return [bracketed(pieces[0])]
    return [bracketed(pieces[0], "[", ""), *pieces[1:-1], bracketed(pieces[-1], "", "]")]


def packed(pieces: list[Box], width: float) -> list[Box]:
    """Neighbouring pieces joined while they fit."""
    lines = pieces[:1]
    for piece in pieces[1:]:
        if lines[-1].width + piece.width <= width:
            lines[-1] += piece
        else:
            lines.append(piece)
    return lines
