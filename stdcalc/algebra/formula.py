"""A user's formula, parsed into our expressions. It is never given to Python to run."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from stdcalc import limits
from stdcalc.algebra.nodes import Constant
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.algebra.value import PI, Value, apply, constant
from stdcalc.errors import UnplacedError, quoted, suggestion
from stdcalc.units import parse_amount
from stdcalc.units.numbers import normalise

FUNCTIONS = {name: operation.name for operation in OPERATIONS.values() for name in operation.in_formulas}
_RELATIONS = {"<=": "le", "≤": "le", ">=": "ge", "≥": "ge", "<": "lt", ">": "gt"}
_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul", "/": "div", "^": "pow", "**": "pow"}
# What is left of 0.1 + 0.2 - 0.3, relative to its terms; dividing by it would give a huge, plausible number.
_ROUNDING = 4.5e-16
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>[^\W\d]\w*)|\[(?P<quantity>[^\]]*)\]|"
    r"(?P<sign>\*\*|<=|>=|[-+*/^(),;<>≤≥])|(?P<other>\S)"
)


class FormulaError(UnplacedError):
    """The message ends in the formula, with a mark under the place."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        start = max(position - 60, 0)
        super().__init__(
            f"{cause}, at character {position + 1}:\n    {text[start : start + 100]}\n    {' ' * (position - start)}^"
        )


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    position: int


def parse_formula(text: str, names: Mapping[str, Value], language: str = "en") -> Value:
    return _Parser(normalise(text), names, language).whole()


class _Parser:
    """sum := product (± product)*;  product := signed (*/ signed)*;  signed := ± signed | atom (^ signed)?"""

    def __init__(self, text: str, names: Mapping[str, Value], language: str) -> None:
        self.text, self.names, self.language = text, names, language
        self.tokens = [_Token(str(m.lastgroup), m[str(m.lastgroup)], m.start()) for m in _TOKEN.finditer(text)]
        self.tokens.append(_Token("end", "", len(text)))
        self.index = self.depth = self.terms = 0
        # False inside the branch of an `if` that the nominal values do not take.
        self.live = True

    @property
    def next(self) -> _Token:
        return self.tokens[self.index]

    def fail(self, cause: str, token: _Token) -> FormulaError:
        return FormulaError(cause, self.text, token.position)

    def take(self, *signs: str) -> _Token | None:
        if self.next.kind != "sign" or self.next.text not in signs:
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def expect(self, needed: str, *signs: str) -> _Token:
        if token := self.take(*signs):
            return token
        raise self.unexpected(needed)

    def unexpected(self, needed: str) -> FormulaError:
        token = self.next
        if token.kind in ("name", "number", "quantity") or token.text == "(":
            needed = "an operator such as *; a constant with a unit is written [2 mm]"
        return self.fail(f"found {quoted(token.text) if token.kind != 'end' else 'the end'}; needed is {needed}", token)

    def whole(self) -> Value:
        if comma := re.search(
            r"(?<![\w.])[0-9]+,[0-9]", re.sub(r"\[.*?\]", lambda found: " " * len(found[0]), self.text)
        ):
            cause = "a comma between digits is ambiguous; write a decimal point, or a space after a separating comma"
            raise FormulaError(cause, self.text, comma.end() - 2)
        value = self.sum()
        if self.next.kind != "end":
            raise self.unexpected("an operator")
        return value

    @contextmanager
    def nested(self, *, live: bool = True) -> Iterator[None]:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise self.fail(
                f"the formula is nested more than {limits.FORMULA_DEPTH} deep; make its parts steps", self.next
            )
        before, self.live = self.live, self.live and live
        yield
        self.depth, self.live = self.depth - 1, before

    def applied(self, token: _Token, operation: str, *operands: Value) -> Value:
        self.terms += 1
        if self.terms > limits.FORMULA_TERMS:
            raise self.fail(f"the formula has more than {limits.FORMULA_TERMS} operations; make its parts steps", token)
        try:
            value = apply(operation, *operands)
        except UnplacedError as error:
            raise self.fail(str(error), token) from None
        if operation in ("add", "sub") and abs(value.si) <= _ROUNDING * abs(operands[0].si):
            value = replace(value, si=np.float64(0))
        if self.live and (not np.isfinite(value.si) or (operation == "tan" and abs(value.si) > 0.01 / _ROUNDING)):
            raise self.fail(_why_not_finite(operation, operands, value), token)
        return value

    def sum(self) -> Value:
        value = self.product()
        while token := self.take("+", "-"):
            value = self.applied(token, _ARITHMETIC[token.text], value, self.product())
        return value

    def product(self) -> Value:
        value = self.signed()
        while token := self.take("*", "/"):
            value = self.applied(token, _ARITHMETIC[token.text], value, self.signed())
        return value

    def signed(self) -> Value:
        with self.nested():
            if token := self.take("+", "-"):
                return self.signed() if token.text == "+" else self.applied(token, "neg", self.signed())
            value = self.atom()
            if token := self.take("^", "**"):
                return self.applied(token, "pow", value, self.signed())
            return value

    def atom(self) -> Value:
        token = self.next
        if self.take("("):
            value = self.sum()
            self.expect("')'", ")")
            return value
        if token.kind not in ("number", "quantity", "name"):
            raise self.unexpected("a number, a name or '('")
        self.index += 1
        if token.kind != "name":
            try:
                amount = parse_amount(token.text, self.language)
            except UnplacedError as error:
                raise self.fail(str(error), token) from None
            if amount.unit.offset:
                raise self.fail("°C may be a temperature or a difference here; write either in K", token)
            return constant(amount.magnitude, amount.unit)
        if (token.text in FUNCTIONS or token.text not in self.names) and self.take("("):
            return self.call(token)
        if token.text in self.names:
            return self.names[token.text]
        if token.text in ("pi", "π"):
            return PI
        raise self.fail(
            f"{quoted(token.text)} is no input and no earlier step; {suggestion(token.text, self.names)}", token
        )

    def call(self, name: _Token) -> Value:
        if name.text == "if":
            return self.choice(name)
        if name.text not in FUNCTIONS:
            cure = "write ln or lg" if name.text == "log" else suggestion(name.text, [*FUNCTIONS, "if"])
            raise self.fail(f"unknown function {quoted(name.text)} ({cure})", name)
        operation, value = FUNCTIONS[name.text], self.sum()
        if operation not in ("min", "max"):
            further = []
            for _ in range(OPERATIONS[operation].arity - 1):
                self.expect("',' and a further argument", ",", ";")
                further.append(self.sum())
            self.expect("')'" if further else f"')', since {name.text} takes one argument", ")")
            is_bare_number = isinstance(value.tree, Constant) and not value.tree.unit
            if operation in ("sin", "cos", "tan") and is_bare_number and value.si > 2 * np.pi:
                raise self.fail(f"a bare angle is in radians; write [{value.si:g} deg] or [{value.si:g} rad]", name)
            return self.applied(name, operation, value, *further)
        self.expect("',' and a second argument", ",", ";")
        value = self.applied(name, operation, value, self.sum())
        while self.take(",", ";"):
            value = self.applied(name, operation, value, self.sum())
        self.expect("')'", ")")
        return value

    def choice(self, name: _Token) -> Value:
        left = self.sum()
        relation = self.expect("a comparison: <, <=, > or >=", *_RELATIONS)
        condition = self.applied(relation, _RELATIONS[relation.text], left, self.sum())
        branches = []
        for taken in (bool(condition.si), not condition.si):
            self.expect("',': write if(condition, then, otherwise)", ",", ";")
            with self.nested(live=taken):
                branches.append(self.sum())
        self.expect("')'", ")")
        return self.applied(name, "where", condition, *branches)


def _why_not_finite(operation: str, operands: tuple[Value, ...], value: Value) -> str:
    if (operation == "div" and operands[1].si == 0) or (operation == "pow" and operands[0].si == 0):
        return "division by zero"
    if operation == "pow":
        return (
            "a negative number has no fractional power" if np.isnan(value.si) else "the power is too large to compute"
        )
    if operation in ("sqrt", "ln", "lg", "asin", "acos", "tan", "U"):
        return f"the function has no value at {float(operands[0].si):.6g}"
    return "the result is too large to compute"
