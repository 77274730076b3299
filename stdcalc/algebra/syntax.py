"""The grammar of a user's formula. It knows signs and brackets, and nothing of what a function does.

    equation    := expression '=' expression
    expression  := both ('or' both)*
    both        := negation ('and' negation)*
    negation    := 'not' negation | sum (('<' | '<=' | '>' | '>=') sum)?
    sum         := product (('+' | '-') product)*
    product     := signed (('*' | '/') signed)*
    signed      := ('+' | '-') signed | atom ('^' signed)?
    atom        := number | '[' quantity ']' | name | name '(' expression (',' expression)* ')' | '(' expression ')'

No word is reserved: `and`, `or` and `not` are operators only where a name could not stand.
"""

import re
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Literal

from stdcalc import limits
from stdcalc.algebra.relations import RELATIONS
from stdcalc.algebra.texts import TEXTS
from stdcalc.errors import Cause, UnplacedError, quoted
from stdcalc.messages import Message, Text
from stdcalc.messages.languages import conventions

_TOKEN = re.compile(
    r"""(?P<comma_number> (?<![\w.]) [0-9]+,[0-9]+ (?:[eE][-+]?[0-9]+)? )
      | (?P<number> (?:[0-9]+\.?[0-9]*|\.[0-9]+) (?:[eE][-+]?[0-9]+)? )
      | (?P<name> [^\W\d]\w* (?:\.[^\W\d]\w*)? )
      | (?P<quantity> \[[^\]]*\] )
      | (?P<sign> \*\*|<=|>=|[-+*/^(),;<>≤≥=] )
      | (?P<other> \S )""",
    re.VERBOSE,
)
_SAME_SIGNS = {"**": "^", "≤": "<=", "≥": ">="}
_OPERANDS = ("number", "comma_number", "name", "quantity")
# How much of a long formula an error shows, and how much of that lies before the mark.
_SHOWN_CHARACTERS = 100
_SHOWN_BEFORE = 60


class FormulaError(UnplacedError):
    """The message ends in the formula, with a mark under the place."""

    def __init__(self, cause: Cause, text: str, position: int) -> None:
        start = max(position - _SHOWN_BEFORE, 0)
        excerpt = f"\n    {text[start : start + _SHOWN_CHARACTERS]}\n    {' ' * (position - start)}^"
        super().__init__(Text.of(TEXTS.error("at-character", cause=cause, position=str(position + 1)), excerpt))


@dataclass(frozen=True)
class Phrase:
    """A part of a formula. `word` is its number, quantity or name, or the sign or function that joins its `parts`.

    `position` is where that word stands, and `text` is all that the phrase covers.
    """

    kind: Literal["number", "quantity", "name", "operator", "function"]
    word: str
    position: int
    text: str
    parts: tuple["Phrase", ...] = ()
    # The place of a decimal comma that could as well have been meant to separate two arguments.
    doubtful_comma: int | None = None


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    position: int

    @property
    def end(self) -> int:
        return self.position + len(self.text)

    @property
    def comma_position(self) -> int:
        return self.position + self.text.index(",")


class Parser:
    """`names` tell an input called `not` from the operator."""

    def __init__(self, text: str, names: Container[str], language: str) -> None:
        self._text = text
        self._names = names
        self._tokens = [_Token(str(match.lastgroup), match[0], match.start()) for match in _TOKEN.finditer(text)]
        self._tokens.append(_Token("end", "", len(text)))
        self._index = 0
        self._depth = 0
        self._operations = 0
        self._refuse_doubtful_commas(language)

    def formula(self) -> Phrase:
        phrase = self._expression()
        self._expect_end()
        return phrase

    def equation(self) -> Phrase:
        """The two sides, joined by the operator `=`."""
        left = self._expression()
        sign = self._expect(TEXTS.error("needed.equals-sign"), "=")
        right = self.formula()
        return self._joined(sign, 0, left, right)

    def _refuse_doubtful_commas(self, language: str) -> None:
        numbers = [token for token in self._tokens if token.kind == "comma_number"]
        if not numbers:
            return
        if conventions(language).decimal_sign != ",":
            raise FormulaError(TEXTS.error("comma-between-digits"), self._text, numbers[0].comma_position)
        for token in self._tokens:
            if token.text == ",":
                raise self._error(TEXTS.error("comma-beside-decimal-comma"), token)

    # Tokens

    @property
    def _next(self) -> _Token:
        return self._tokens[self._index]

    def _take(self, *words: str) -> _Token | None:
        token = self._next
        if _SAME_SIGNS.get(token.text, token.text) not in words:
            return None
        self._index += 1
        return token

    def _expect(self, needed: Message, sign: str) -> _Token:
        if token := self._take(sign):
            return token
        raise self._unexpected(needed)

    def _expect_end(self) -> None:
        if self._next.kind != "end":
            raise self._unexpected(TEXTS.error("needed.operator"))

    def _error(self, cause: Cause, token: _Token) -> FormulaError:
        return FormulaError(cause, self._text, token.position)

    def _unexpected(self, needed: Message) -> FormulaError:
        token = self._next
        if token.kind == "end":
            return self._error(TEXTS.error("unexpected-end", needed=needed), token)
        if _starts_operand(token):
            needed = TEXTS.error("needed.multiplication-sign")
        return self._error(TEXTS.error("unexpected", found=quoted(token.text), needed=needed), token)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.FORMULA_DEPTH:
            raise self._error(TEXTS.error("too-deep", most=limits.FORMULA_DEPTH), self._next)
        yield
        self._depth -= 1

    def _joined(self, token: _Token, start: int, *parts: Phrase) -> Phrase:
        """The phrase that runs from the character `start` to the last token taken."""
        self._operations += 1
        if self._operations > limits.FORMULA_TERMS:
            raise self._error(TEXTS.error("too-long", most=limits.FORMULA_TERMS), token)
        text = self._text[start : self._tokens[self._index - 1].end]
        return Phrase("operator", _SAME_SIGNS.get(token.text, token.text), token.position, text, parts)

    # The grammar, from the loosest binding to the tightest

    def _chain(self, operand: Callable[[], Phrase], *words: str) -> Phrase:
        start = self._next.position
        phrase = operand()
        while token := self._take(*words):
            phrase = self._joined(token, start, phrase, operand())
        return phrase

    def _expression(self) -> Phrase:
        return self._chain(self._both, "or")

    def _both(self) -> Phrase:
        return self._chain(self._negation, "and")

    def _negation(self) -> Phrase:
        token = self._next
        if token.text != "not" or self._names_a_value():
            return self._chain(self._sum, *RELATIONS)
        self._index += 1
        with self._nested():
            return self._joined(token, token.position, self._negation())

    def _names_a_value(self) -> bool:
        """Whether the `not` that comes next is the input or step called so."""
        following = self._tokens[self._index + 1]
        is_followed_by_operand = _starts_operand(following) and following.text not in ("and", "or")
        return "not" in self._names and not is_followed_by_operand

    def _sum(self) -> Phrase:
        return self._chain(self._product, "+", "-")

    def _product(self) -> Phrase:
        return self._chain(self._signed, "*", "/")

    def _signed(self) -> Phrase:
        start = self._next.position
        with self._nested():
            if self._take("+"):
                return self._signed()
            if token := self._take("-"):
                return self._joined(token, start, self._signed())
            base = self._atom()
            if token := self._take("^"):
                return self._joined(token, start, base, self._signed())
            return base

    def _atom(self) -> Phrase:
        token = self._next
        if self._take("("):
            phrase = self._expression()
            self._expect(TEXTS.error("needed.bracket"), ")")
            return phrase
        if token.kind not in _OPERANDS:
            raise self._unexpected(TEXTS.error("needed.operand"))
        self._index += 1
        if token.kind == "quantity":
            return Phrase("quantity", token.text[1:-1], token.position, token.text)
        if token.kind != "name":
            return Phrase("number", token.text, token.position, token.text)
        if self._take("("):
            return self._call(token)
        return Phrase("name", token.text, token.position, token.text)

    def _call(self, name: _Token) -> Phrase:
        first = self._index
        arguments = [self._expression()]
        while self._take(",", ";"):
            arguments.append(self._expression())
        inside = self._tokens[first : self._index]
        self._expect(TEXTS.error("needed.bracket"), ")")
        phrase = replace(self._joined(name, name.position, *arguments), kind="function")
        if len(arguments) == 1:
            # As in max(0,5*x) and round(x/2,1).
            for token in (inside[0], inside[-1]):
                if token.kind == "comma_number":
                    return replace(phrase, doubtful_comma=token.comma_position)
        return phrase


def _starts_operand(token: _Token) -> bool:
    return token.kind in _OPERANDS or token.text == "("
