"""An expression as a formula: whole, or in pieces that fit a line."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from stdcalc.algebra.nodes import Call, Constant, Node, Pi, Reference
from stdcalc.algebra.notation import SLASH, Binding, Drawn, Infix, Named
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.document.formula_tree import (
    Brackets,
    Formula,
    Fraction,
    Grouped,
    Linked,
    PowerOfTen,
    Root,
    Run,
    Scripts,
    Sign,
    Space,
    Word,
)
from stdcalc.document.inline import Symbol
from stdcalc.document.words import Words
from stdcalc.messages.languages import conventions
from stdcalc.messages.numbers import MISSING, SPACE, Printed, rounded
from stdcalc.units import Unit, parse_unit
from stdcalc.units.printing import unit_text

# What the brackets and the name of a function take from a line, in ems.
_ENCLOSURE = 3


@dataclass(frozen=True)
class Term:
    """A formula, and how tightly it binds. As an operand it needs brackets if that is below what its place asks."""

    formula: Formula
    binding: Binding = Binding.ATOM

    def bracketed_below(self, least: Binding) -> Formula:
        return self.formula if self.binding >= least else Brackets(self.formula)

    def grouped_below(self, least: Binding) -> Formula:
        return self.formula if self.binding >= least else Grouped(self.formula)


def run(*items: Formula) -> Run:
    """The items side by side. Runs among them are spliced in, so that a long sum does not nest."""
    flat: list[Formula] = []
    for item in items:
        flat += item.items if isinstance(item, Run) else [item]
    return Run(tuple(flat))


def estimated_width(formula: Formula) -> float:
    """In ems."""
    match formula:
        case Word(text):
            return sum(map(_character_width, text))
        case Sign(tight=tight):
            return 0.6 if tight else 1.25
        case Space(ems):
            return ems
        case Run(items):
            return sum(map(estimated_width, items))
        case Fraction(above, below):
            return max(estimated_width(above), estimated_width(below)) + 0.4
        case Scripts(base, below, above):
            return estimated_width(base) + 0.75 * max(_script_width(script) for script in (below, above) if script)
        case PowerOfTen():
            return estimated_width(formula.as_scripts)
        case Root(content) | Brackets(content):
            return estimated_width(content) + 0.9
        case Grouped(content) | Linked(content):
            return estimated_width(content)


def _script_width(script: Formula) -> float:
    """At full size. The scripts of a script hardly get smaller, so they are counted at its own size."""
    match script:
        case Scripts(base, below, above):
            return _script_width(base) + max(_script_width(each) for each in (below, above) if each)
        case Run(items):
            return sum(map(_script_width, items))
        case Grouped(content) | Linked(content):
            return _script_width(content)
    return estimated_width(script)


def _character_width(character: str) -> float:
    if character in ".,;()[]|\u00a0iltfr":
        return 0.3
    return 0.72 if character.isupper() else 0.52


def symbol_formula(symbol: Symbol) -> Formula:
    base = Run(tuple(Word(part, Symbol.is_italic(part)) for part in symbol.parts))
    if not symbol.subscript:
        return base
    subscripted = Scripts(base, below=Word(symbol.subscript, symbol.has_italic_subscript))
    if not symbol.parts_after:
        return subscripted
    return run(subscripted, *(Word(part, Symbol.is_italic(part)) for part in symbol.parts_after))


def quantity_term(number: Printed | None, unit: Unit, language: str) -> Term:
    if number is None:
        return Term(Word(MISSING))
    mantissa, exponent = number.parts(language)
    items: list[Formula] = [Word(mantissa)]
    binding = Binding.ATOM
    if exponent is not None:
        items += [Sign("·", tight=True), PowerOfTen(exponent)]
        binding = Binding.PRODUCT
    if name := unit_text(unit, language, number):
        items += [Word(name)] if name == "°" else [Space(0.2, SPACE), Word(name)]
        binding = Binding.SLASH if "/" in name else Binding.PRODUCT
    if number.number < 0:
        binding = Binding.SIGNED
    if number.below_one:
        items[:0] = [Word("1"), Sign("−")]
        binding = Binding.SUM
    if number.at_most:
        items[:0] = [Word(">" if number.below_one else "<"), Space(0.2)]
        binding = Binding.SUM
    return Term(run(*items), binding)


@dataclass(frozen=True)
class Notation:
    """`operand` gives the symbol or the number of a reference. A fraction inside a fraction takes a slash."""

    operand: Callable[[Reference], Term]
    language: str
    stacked: bool = True

    @property
    def _slashed(self) -> "Notation":
        return replace(self, stacked=False)

    def term(self, tree: Node) -> Term:
        match tree:
            case Reference():
                return self.operand(tree)
            case Constant(magnitude, unit):
                return quantity_term(rounded(magnitude, 14), parse_unit(unit), self.language)
            case Pi():
                return Term(Word("π"))
        first, *rest = tree.operands
        match OPERATIONS[tree.operation].notation:
            case Drawn.NEGATION:
                return Term(run(Word("−"), self.term(first).bracketed_below(Binding.SLASH)), Binding.SIGNED)
            case Drawn.FRACTION if self.stacked:
                above = self._slashed.term(first).grouped_below(SLASH.left)
                below = self._slashed.term(rest[0]).grouped_below(SLASH.right)
                return Term(Fraction(above, below), Binding.RAISED)
            case Drawn.POWER:
                exponent = self._slashed.term(rest[0]).grouped_below(Binding.ATOM)
                return Term(_raised(self.term(first).bracketed_below(Binding.ATOM), exponent), Binding.RAISED)
            case Drawn.ROOT:
                return Term(Root(self.term(first).formula), Binding.RAISED)
            case Drawn.BARS:
                return Term(Brackets(self.term(first).formula, "|", "|"))
        if infix := _infix(tree):
            left = self.term(first).bracketed_below(infix.left)
            right = self.term(rest[0]).bracketed_below(infix.right)
            return Term(run(left, self._sign(infix), right), infix.binding)
        arguments = self.term(first).formula
        for argument in rest:
            arguments = run(arguments, self._separator(), self.term(argument).formula)
        return Term(run(_function_name(tree, self.language), Brackets(arguments)))

    def _sign(self, infix: Infix) -> Formula:
        if infix.is_word:
            return run(Space(0.6), Word(Words(self.language).text(infix.sign)), Space(0.6))
        return Sign(infix.sign, tight=infix.sign in "·/")

    def _separator(self) -> Formula:
        return run(Word(conventions(self.language).argument_separator), Space(0.25))

    def pieces(self, tree: Node, width: float) -> list[Formula]:
        """The expression cut before operators, as little as lets each piece fit in `width` ems."""
        whole = self.term(tree).formula
        if not isinstance(tree, Call) or estimated_width(whole) <= width:
            return [whole]
        first, *rest = tree.operands
        if infix := _infix(tree):
            left = self._operand_pieces(first, infix.left, width)
            right = self._operand_pieces(rest[0], infix.right, width)
            return left + prefixed(self._sign(infix), right)
        notation = OPERATIONS[tree.operation].notation
        if notation is Drawn.NEGATION:
            return prefixed(Word("−"), self._operand_pieces(first, Binding.PRODUCT, width))
        inner = self.pieces(first, width - _ENCLOSURE)
        if notation is Drawn.POWER:
            exponent = self._slashed.pieces(rest[0], width - _ENCLOSURE)
            return _enclosed(inner) + prefixed(Word("^"), _enclosed(exponent))
        for argument in rest:
            inner[-1] = run(inner[-1], self._separator())
            inner += self.pieces(argument, width - _ENCLOSURE)
        return prefixed(_function_name(tree, self.language), _enclosed(inner))

    def _operand_pieces(self, tree: Node, least: Binding, width: float) -> list[Formula]:
        infix = _infix(tree) if isinstance(tree, Call) else None
        # Once cut, a fraction is written with a slash.
        binding = infix.binding if infix else self._slashed.term(tree).binding
        needs_brackets = binding < least
        pieces = self.pieces(tree, width - 1 if needs_brackets else width)
        # A stacked fraction needs no brackets, except after a slash: copied as text, a/(b/c) would become a/b/c.
        if len(pieces) == 1 and least < SLASH.right:
            return [self.term(tree).bracketed_below(least)]
        return _enclosed(pieces) if needs_brackets else pieces


def _raised(base: Formula, exponent: Formula) -> Formula:
    """The exponent of a symbol stands right above its subscript."""
    if isinstance(base, Scripts) and base.above is None:
        return replace(base, above=exponent)
    if isinstance(base, Linked):
        return replace(base, content=_raised(base.content, exponent))
    return Scripts(base, above=exponent)


def _function_name(call: Call, language: str) -> Formula:
    notation = OPERATIONS[call.operation].notation
    if isinstance(notation, Named):
        written = Words(language).counterparts("function-names").get(notation.name, notation.name)
        name, _, subscript = written.partition("_")
        return Scripts(Word(name), below=Word(subscript)) if subscript else Word(name)
    return Word("√" if notation is Drawn.ROOT else call.operation)


def _infix(call: Call) -> Infix | None:
    notation = OPERATIONS[call.operation].notation
    if notation is Drawn.FRACTION:
        return SLASH
    return notation if isinstance(notation, Infix) else None


def prefixed(lead: Formula, pieces: list[Formula]) -> list[Formula]:
    return [run(lead, pieces[0]), *pieces[1:]]


def _enclosed(pieces: list[Formula]) -> list[Formula]:
    if len(pieces) == 1:
        return [Brackets(pieces[0])]
    return [Brackets(pieces[0], "[", ""), *pieces[1:-1], Brackets(pieces[-1], "", "]")]
