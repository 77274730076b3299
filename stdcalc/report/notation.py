"""An expression as MathML and as plain text, whole or in pieces that fit a line."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from html import escape

from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference
from stdcalc.algebra.notation import SLASH, Binding, Drawn, Infix, Named
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.document.words import REPORT_TEXTS
from stdcalc.messages.languages import conventions
from stdcalc.messages.numbers import MISSING, Printed, rounded
from stdcalc.units import Unit, parse_unit
from stdcalc.units.printing import quantity_text, unit_text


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


_SUBSCRIPTED = re.compile(r"<msub>((?:(?!<msub>).)*)</msub>")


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

    def box(self, tree: Node) -> Box:
        match tree:
            case Reference(name):
                return self.operand(name)
            case Constant(magnitude, unit):
                return number_box(rounded(magnitude, 14), parse_unit(unit), self.language)
            case Pi():
                return token("mtext", "π")
        flat = replace(self, stacked=False)
        first, *rest = tree.operands
        match OPERATIONS[tree.operation].notation:
            case Drawn.NEGATION:
                return (token("mtext", "−") + self._held(first, Binding.SLASH)).binds(Binding.SIGNED)
            case Drawn.FRACTION if self.stacked:
                above, below = flat.box(first), flat.box(rest[0])
                markup = f"<mfrac><mrow>{above.markup}</mrow><mrow>{below.markup}</mrow></mfrac>"
                return Box(markup, flat.box(tree).text, max(above.width, below.width) + 0.4, Binding.RAISED, tall=True)
            case Drawn.POWER:
                base, exponent = self._held(first, Binding.ATOM), flat.box(rest[0])
                written = exponent if exponent.binding == Binding.ATOM else bracketed(exponent)
                return _script("msup", base, exponent, f"{base.text}^{written.text}").binds(Binding.RAISED)
            case Drawn.ROOT:
                inner = self.box(first)
                return Box(
                    f"<msqrt>{inner.markup}</msqrt>", f"√({inner.text})", inner.width + 1, Binding.RAISED, inner.tall
                )
            case Drawn.BARS:
                return bracketed(self.box(first), "|", "|")
        if infix := _infix(tree):
            whole = self._held(first, infix.left) + self._sign(infix) + self._held(rest[0], infix.right)
            return whole.binds(infix.binding)
        arguments = self.box(first)
        for argument in rest:
            arguments += self._separator() + self.box(argument)
        return _function_name(tree) + bracketed(arguments)

    def _sign(self, infix: Infix) -> Box:
        if not infix.is_word:
            return operator(infix.sign)
        word = REPORT_TEXTS.text(infix.sign).say(self.language)
        return replace(gap(0.6) + token("mtext", word) + gap(0.6), text=f" {word} ")

    def _separator(self) -> Box:
        sign = conventions(self.language).argument_separator
        return replace(token("mtext", sign) + gap(0.25), text=f"{sign} ")

    def _held(self, tree: Node, least: Binding) -> Box:
        box = self.box(tree)
        return box if box.binding >= least else bracketed(box)

    def pieces(self, tree: Node, width: float) -> list[Box]:
        """The expression cut before operators, as little as lets each piece fit."""
        box = self.box(tree)
        if box.width <= width or not isinstance(tree, Call):
            return [box]
        first, *rest = tree.operands
        if infix := _infix(tree):
            right = self._held_pieces(rest[0], infix.right, width)
            return self._held_pieces(first, infix.left, width) + _led(self._sign(infix), right)
        notation = OPERATIONS[tree.operation].notation
        if notation is Drawn.NEGATION:
            return _led(token("mtext", "−"), self._held_pieces(first, Binding.PRODUCT, width))
        inner = self.pieces(first, width - 3)
        if notation is Drawn.POWER:
            exponent = replace(self, stacked=False)
            return _enclosed(inner) + _led(token("mtext", "^"), _enclosed(exponent.pieces(rest[0], width - 3)))
        for argument in rest:
            inner = [*inner[:-1], inner[-1] + self._separator(), *self.pieces(argument, width - 3)]
        return _led(_function_name(tree), _enclosed(inner))

    def _held_pieces(self, tree: Node, least: Binding, width: float) -> list[Box]:
        pieces = self.pieces(tree, width - 1)
        if len(pieces) == 1:
            return [self._held(tree, least)]
        # Once cut, a fraction is written with a slash.
        return pieces if replace(self, stacked=False).box(tree).binding >= least else _enclosed(pieces)


def _function_name(call: Call) -> Box:
    notation = OPERATIONS[call.operation].notation
    if isinstance(notation, Named):
        return token("mtext", notation.name)
    return token("mtext", "√" if notation is Drawn.ROOT else call.operation)


def _infix(call: Call) -> Infix | None:
    notation = OPERATIONS[call.operation].notation
    if notation is Drawn.FRACTION:
        return SLASH
    return notation if isinstance(notation, Infix) else None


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
