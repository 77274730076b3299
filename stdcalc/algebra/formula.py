"""A user's formula, turned into our expressions. It is never given to Python to run."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from stdcalc import limits
from stdcalc.algebra.arguments import (
    Argument,
    first_row,
    needed_in_rows_of,
    refuse_blanks,
    refuse_degrees_without_unit,
    refuse_different_lengths,
    refuse_other_than_number,
    refuse_unfit,
    where_needed,
)
from stdcalc.algebra.dimensions import with_advice_on_revolutions
from stdcalc.algebra.likeness import appearance
from stdcalc.algebra.nodes import Call, Node, references, walk
from stdcalc.algebra.operation_kinds import Operation
from stdcalc.algebra.operations import OPERATIONS, is_condition
from stdcalc.algebra.shorthands import SHORTHANDS, Shorthand
from stdcalc.algebra.syntax import FormulaError, Parser, Phrase
from stdcalc.algebra.texts import TEXTS
from stdcalc.algebra.value import PI, Value, apply, constant
from stdcalc.errors import Cause, UnplacedError, quoted, suggestion
from stdcalc.units import Unit, kind_of, parse_amount
from stdcalc.units.numbers import normalise
from stdcalc.units.parsing import WrittenUnit, parse_written_unit

# What is left of 0.1 + 0.2 - 0.3, relative to its terms; dividing by it would give a huge, plausible number.
_ROUNDING = 4.5e-16
_STARTS_WITH_NUMBER = re.compile(r" ?[-+]? ?[.,]?[0-9]")


def _meanings_by_spelling() -> dict[str, dict[int, Operation | Shorthand]]:
    """What each sign and each function's name means, by the number of its arguments."""
    meanings: dict[str, dict[int, Operation | Shorthand]] = {}
    for operation in OPERATIONS.values():
        for spelling in operation.in_formulas:
            meanings.setdefault(spelling, {})[operation.arity] = operation
    for shorthand in SHORTHANDS:
        meanings.setdefault(shorthand.name, {})[shorthand.arity] = shorthand
    return meanings


_MEANINGS = _meanings_by_spelling()
FUNCTIONS = tuple(spelling for spelling in _MEANINGS if spelling.isidentifier())


@dataclass(frozen=True)
class TableUse:
    """The rows of a table, counted from 0, that a formula has read for the values that it `sought`."""

    sought: tuple[Argument, ...]
    columns: tuple[Argument, ...]
    rows: tuple[int, ...]


@dataclass(frozen=True)
class ShorthandUse:
    """A shorthand with its first argument, its unit if it takes one, and what it has become."""

    name: str
    argument: Argument
    unit: Unit | None
    expansion: Node


@dataclass
class Formula:
    """`sides` holds the one value of a formula, or the two of an equation. The rest is what their trees do not show."""

    sides: list[Value] = field(default_factory=list)
    table_uses: list[TableUse] = field(default_factory=list)
    # The constants that were written as gauge pressures.
    gauge_constants: list[Node] = field(default_factory=list)
    shorthand_uses: list[ShorthandUse] = field(default_factory=list)

    @property
    def value(self) -> Value:
        return self.sides[0]


def read_formula(text: str, names: Mapping[str, Value], language: str = "en") -> Formula:
    builder = _Builder(normalise(text), names, language)
    return builder.finish([Parser(builder.text, names, language).formula()], needed=True)


def read_equation(text: str, names: Mapping[str, Value], unknown: str, language: str, *, is_solved: bool) -> Formula:
    """`unknown` is one of the names. Until the equation `is_solved`, the sides need not exist at its value."""
    builder = _Builder(normalise(text), names, language, unknown)
    equation = Parser(builder.text, names, language).equation()
    formula = builder.finish(equation.parts, needed=is_solved)
    left, right = formula.sides
    if np.ndim(left.si) or np.ndim(right.si):
        raise builder.error(TEXTS.error("equation-of-lists"), equation)
    try:
        apply("sub", left, right)
    except UnplacedError:
        cause = TEXTS.error("sides-differ", left=kind_of(left.dimension), right=kind_of(right.dimension))
        raise builder.error(with_advice_on_revolutions(cause, left.dimension / right.dimension), equation) from None
    return formula


class _Builder:
    """Works out each phrase. `needed` is false in the branch of an `if` that is not taken, which may have no value.

    Beside lists it holds a truth for each row.
    """

    def __init__(self, text: str, names: Mapping[str, Value], language: str, unknown: str = "") -> None:
        self.text = text
        self._unknown = unknown
        # The text has been normalised, which turns the Greek μ into the micro sign.
        self._names = {normalise(name): value for name, value in names.items() if not name.isascii()} | dict(names)
        self._language = language
        self._formula = Formula()
        self._operations = 0

    def finish(self, sides: Sequence[Phrase], *, needed: bool) -> Formula:
        for side in sides:
            argument = Argument(self._value(side, needed), side.text)
            try:
                refuse_other_than_number(argument)
                if needed:
                    refuse_blanks(argument, needed=True)
            except UnplacedError as error:
                raise self.error(error, side) from None
            self._formula.sides.append(argument.value)
        return self._formula

    def error(self, cause: Cause, phrase: Phrase) -> FormulaError:
        return FormulaError(cause, self.text, phrase.position)

    def _value(self, phrase: Phrase, needed: Any) -> Value:
        try:
            if phrase.kind == "name":
                return self._named(phrase.word)
            if phrase.kind in ("number", "quantity"):
                return self._constant(phrase.word)
            meaning = self._meaning(phrase)
            if isinstance(meaning, Shorthand):
                return self._expanded(meaning, phrase, needed)
            return self._applied(meaning, phrase, needed)
        except FormulaError:
            raise
        except UnplacedError as error:
            raise self.error(error, phrase) from None

    def _named(self, name: str) -> Value:
        if name in self._names:
            return self._names[name]
        if name in ("pi", "π"):
            return PI
        if columns := [known for known in self._names if known.startswith(f"{name}.")]:
            raise UnplacedError(TEXTS.error("table-without-column", name=quoted(name), columns=columns))
        if twins := [known for known in self._names if appearance(known) == appearance(name)]:
            raise UnplacedError(TEXTS.error("other-alphabet", name=quoted(name), twin=quoted(twins[0])))
        raise UnplacedError(TEXTS.error("unknown-name", name=quoted(name), advice=suggestion(name, self._names)))

    def _constant(self, text: str) -> Value:
        is_unit_alone = any(character.isalpha() for character in text) and not _STARTS_WITH_NUMBER.match(text)
        amount = parse_amount(f"1 {text}" if is_unit_alone else text, self._language)
        if amount.unit.offset:
            raise UnplacedError(TEXTS.error("celsius-constant"))
        if amount.written.gauge and is_unit_alone:
            raise UnplacedError(TEXTS.error("gauge-unit-alone"))
        value = constant(amount.magnitude, amount.unit)
        if amount.written.gauge:
            self._formula.gauge_constants.append(value.tree)
        return value

    def _meaning(self, phrase: Phrase) -> Operation | Shorthand:
        name = phrase.word
        if name not in _MEANINGS:
            if name in self._names:
                raise UnplacedError(TEXTS.error("value-as-function", name=quoted(name)))
            advice = TEXTS.error("which-logarithm") if name == "log" else suggestion(name, FUNCTIONS)
            raise UnplacedError(TEXTS.error("unknown-function", name=quoted(name), advice=advice))
        meanings = _MEANINGS[name]
        given = len(phrase.parts)
        pairwise = meanings.get(2)
        folds = isinstance(pairwise, Operation) and pairwise.folds
        if pairwise and phrase.doubtful_comma is not None:
            # max(0,5*x) and round(x/2,1) may each hold two arguments; round(2,5*x) is taken to hold one.
            before_comma = phrase.text[len(name) : phrase.doubtful_comma - phrase.position]
            if folds or not before_comma.strip("( ").isdigit():
                raise FormulaError(TEXTS.error("comma-may-separate"), self.text, phrase.doubtful_comma)
        if given in meanings:
            return meanings[given]
        if pairwise and folds and given > 2:
            return pairwise
        needed = "–".join(map(str, sorted(meanings)))
        raise UnplacedError(TEXTS.error("wrong-argument-count", function=name, given=given, needed=needed))

    def _count(self, operations: int) -> None:
        self._operations += operations
        if self._operations > limits.FORMULA_TERMS:
            raise UnplacedError(TEXTS.error("too-long", most=limits.FORMULA_TERMS))

    def _expanded(self, shorthand: Shorthand, phrase: Phrase, needed: Any) -> Value:
        parts = phrase.parts[:-1] if shorthand.takes_unit else phrase.parts
        arguments = [Argument(self._value(part, needed), part.text) for part in parts]
        for position, argument in enumerate(arguments):
            refuse_unfit(argument, is_condition_needed=position in shorthand.conditions)
            refuse_blanks(argument, needed)
        refuse_different_lengths(arguments)
        operands: list[Value | WrittenUnit] = [argument.value for argument in arguments]
        written = self._unit(phrase.parts[-1]) if shorthand.takes_unit else None
        if written:
            operands.append(written)
        value = shorthand.expand(*operands)
        self._count(_operations_in(value) - sum(_operations_in(argument.value) for argument in arguments))
        if first_row(~np.isfinite(value.si), needed) is not None:
            raise UnplacedError(TEXTS.error("result-too-large"))
        unit = written.unit if written else None
        self._formula.shorthand_uses.append(ShorthandUse(shorthand.name, arguments[0], unit, value.tree))
        return value

    def _unit(self, phrase: Phrase) -> WrittenUnit:
        if phrase.kind != "quantity":
            raise self.error(TEXTS.error("unit-needed", found=quoted(phrase.text)), phrase)
        return parse_written_unit(phrase.word.removeprefix("1 "), self._language)

    def _applied(self, operation: Operation, phrase: Phrase, needed: Any) -> Value:
        arguments: list[Argument] = []
        for part in phrase.parts:
            if len(arguments) == operation.arity:
                # A function that folds takes what it has so far as its first argument.
                arguments = [Argument(self._result(operation, arguments, needed), phrase.text)]
            position = len(arguments)
            is_whole = position in operation.whole_lists
            part_needed = np.any(needed) if is_whole else _needed_for(operation, position, arguments, needed)
            value = self._value(part, part_needed)
            argument = Argument(value, part.text, holds_unknown=is_whole and self._unknown in references(value.tree))
            if position not in operation.words:
                refuse_unfit(argument, is_condition_needed=position in operation.conditions)
            elif is_condition(argument.value.tree):
                refuse_other_than_number(argument)
            if is_whole and not np.ndim(argument.si):
                raise UnplacedError(TEXTS.error("list-needed", function=phrase.word, found=quoted(part.text)))
            # A table may have blanks in the rows that are not read.
            if not (is_whole and operation.rows_used):
                refuse_blanks(argument, part_needed)
            arguments.append(argument)
        return self._result(operation, arguments, needed)

    def _result(self, operation: Operation, arguments: list[Argument], needed: Any) -> Value:
        self._count(1)
        whole = [argument for position, argument in enumerate(arguments) if position in operation.whole_lists]
        by_row = [argument for position, argument in enumerate(arguments) if position not in operation.whole_lists]
        refuse_different_lengths(whole)
        refuse_different_lengths(by_row)
        first = arguments[0].value
        if operation.takes_angle:
            refuse_degrees_without_unit(first)
        if operation.guard:
            operation.guard(arguments)
        value = apply(operation.name, *(argument.value for argument in arguments))
        if value.scatters and np.size(value.si) > limits.SCATTERED_LIST_ROWS:
            raise UnplacedError(TEXTS.error("scattered-list-too-long", most=limits.SCATTERED_LIST_ROWS))
        if operation.cancels:
            value = replace(value, si=np.where(np.abs(value.si) <= _ROUNDING * np.abs(first.si), 0.0, value.si)[()])

        row = first_row(~(np.abs(value.si) < operation.largest), needed)
        if row is not None:
            at_row = [
                argument if at in operation.whole_lists else argument.at(row) for at, argument in enumerate(arguments)
            ]
            cause = operation.why_no_value(at_row)
            raise UnplacedError(TEXTS.error("in-row", row=str(row + 1), cause=cause) if np.ndim(value.si) else cause)
        if operation.rows_used and np.any(needed):
            rows = operation.rows_used(
                *(where_needed(argument, needed) for argument in by_row), *(each.si for each in whole)
            )
            self._formula.table_uses.append(TableUse(tuple(by_row), tuple(whole), tuple(np.unique(rows).tolist())))
        return value


def _operations_in(value: Value) -> int:
    return sum(isinstance(node, Call) for node in walk(value.tree))


def _needed_for(operation: Operation, position: int, earlier: list[Argument], needed: Any) -> Any:
    """An operand that a condition decides on is needed only where the condition lets it count."""
    if position not in operation.counts_if:
        return needed
    counts = earlier[0].si == operation.counts_if[position]
    return counts & needed_in_rows_of(needed, counts) if np.ndim(counts) else counts & needed
