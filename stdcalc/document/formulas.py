"""The lines of a step: its formula in symbols, then in numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from stdcalc.algebra.nodes import Branch, Call, Constant, Node, Reference, branches, references
from stdcalc.algebra.notation import Binding
from stdcalc.algebra.operations import is_condition, negated
from stdcalc.document.formula_tree import Formula, Fraction, Line, Linked, Run, Sign, Space, Word, line_text
from stdcalc.document.notation import Notation, Term, estimated_width, prefixed, quantity_term, run, symbol_formula
from stdcalc.document.symbols import symbol_of
from stdcalc.document.words import Words
from stdcalc.trace.entries import Step, Worked
from stdcalc.trace.records import Equation
from stdcalc.trace.trace import Trace

_EQUALS = Sign("=")
_LONGEST_WRITTEN_SUM = 12
# The room that a result needs at the end of a line, in ems.
_RESULT_WIDTH = 9


def written_lines(trace: Trace, step: Step, language: str) -> list[str]:
    """The step in symbols and in numbers, as plain text and without its result."""
    return [line_text(line) for line in Formulas(trace, language, stacked=False).of_step(step)]


def written_definition(trace: Trace, step: Step, language: str) -> list[str]:
    """The step in symbols alone, as plain text."""
    return [line_text(line) for line in Formulas(trace, language, stacked=False).definition(step)]


@dataclass(frozen=True)
class Formulas:
    """Lines are cut into pieces of at most `width` ems. The symbol of a name in `anchors` leads to that anchor."""

    trace: Trace
    language: str
    width: float = math.inf
    stacked: bool = True
    anchors: Mapping[str, str] = field(default_factory=dict)

    def of_equation(self, equation: Equation) -> list[Line]:
        left = self._symbol(equation.left)
        if equation.rate:
            left = Fraction(run(Word("d"), left), run(Word("d"), Word("t", italic=True)))
        return self._branch_lines(left, equation.expression)

    def definition(self, step: Step) -> list[Line]:
        """The lines in symbols."""
        if step.expression is None:
            return []
        if step.equals is not None:
            return [self._equality(self._in_symbols, step.expression, step.equals)]
        if is_condition(step.expression):
            return [tuple(self._in_symbols.pieces(step.expression, self.width))]
        return self._branch_lines(self._symbol(step.name), step.expression)

    def working(self, step: Step) -> list[Line]:
        """The lines in numbers, for use apart from the definition. The result follows the last."""
        own = self._symbol(step.name)
        worked = step.worked
        if step.expression is None:
            return [(own,)] if step.symbol else []
        if worked is None:
            return [] if is_condition(step.expression) else [(own,)]
        numbers = self._in_numbers(step, worked)
        expression = worked.expression or step.expression
        if step.equals is not None:
            return [self._equality(numbers, expression, worked.equals or step.equals), (own,)]
        if is_condition(expression):
            return [tuple(numbers.pieces(expression, self.width))]
        choices = branches(expression)
        lines = []
        if len(choices) > 1:
            here = run(Word(Words(self.language).text("here")), Space(0.4))
            lines.append(self._after(here, numbers, _decisive_condition(choices, worked.branch)))
        formula = choices[worked.branch].formula
        if not self._is_worth_writing(step, worked, formula):
            return [*lines, (own,)]
        return [*lines, self._after(run(own, _EQUALS), numbers, formula)]

    def of_step(self, step: Step) -> list[Line]:
        """Definition and working together; one formula runs on into its numbers. The result follows the last line."""
        definition = self.definition(step)
        expression = step.expression
        worked = step.worked
        if expression is None or step.equals is not None or is_condition(expression) or len(definition) > 1:
            return [*definition, *self.working(step)]
        if worked is None:
            return definition
        formula = worked.expression or expression
        if not self._is_worth_writing(step, worked, formula):
            return [(self._symbol(step.name),)] if self._says_nothing(step, expression) else definition
        numbers = self._after(_EQUALS, self._in_numbers(step, worked), formula)
        one_line = (*definition[0], *numbers)
        if estimated_width(Run(one_line)) < self.width - _RESULT_WIDTH:
            return [one_line]
        return [*definition, numbers]

    def _symbol(self, name: str) -> Formula:
        return symbol_formula(symbol_of(self.trace.entries[name], self.language))

    @property
    def _in_symbols(self) -> Notation:
        return Notation(self._linked_symbol, self.language, self.stacked)

    def _linked_symbol(self, reference: Reference) -> Term:
        name = reference.name
        if name not in self.anchors:
            return Term(self._symbol(name))
        title = self.trace.entries[name].full_title.say(self.language)
        return Term(Linked(self._symbol(name), self.anchors[name], title))

    def _in_numbers(self, step: Step, worked: Worked) -> Notation:
        return Notation(partial(self._number, step, worked), self.language, self.stacked)

    def _number(self, step: Step, worked: Worked, reference: Reference) -> Term:
        if reference.name == step.name:
            return Term(self._symbol(step.name))
        entry = self.trace.entries[reference.name]

        def cell(row: int) -> Term:
            number, unit = entry.operand(row, worked.digits)
            return quantity_term(number, unit, self.language)

        if reference.row is not None:
            return cell(reference.row)
        if worked.expression or step.rows is not None or not entry.rows:
            return cell(worked.row)
        # A list in a step of one value is summed, and the trace has not written the sum out.
        total = cell(0)
        for row in range(1, entry.rows):
            total = Term(run(total.formula, Sign("+"), cell(row).bracketed_below(Binding.SLASH)), Binding.SUM)
        return total

    def _after(self, lead: Formula, notation: Notation, tree: Node) -> Line:
        """The expression, cut so that its first piece has room for `lead`."""
        return tuple(prefixed(lead, notation.pieces(tree, self.width - estimated_width(lead))))

    def _equality(self, notation: Notation, left: Node, right: Node) -> Line:
        return (*notation.pieces(left, self.width), *self._after(_EQUALS, notation, right))

    def _branch_lines(self, left: Formula, tree: Node) -> list[Line]:
        words = Words(self.language)
        choices = branches(tree)
        lines = []
        for choice in choices:
            line = self._after(run(left, _EQUALS), self._in_symbols, choice.formula)
            if choice.condition is not None:
                lead = run(Space(0.8, ", "), Word(words.text("if")), Space(0.4))
                line += self._after(lead, self._in_symbols, choice.condition)
            elif len(choices) > 1:
                line += (run(Space(0.8, ", "), Word(words.text("otherwise"))),)
            lines.append(line)
        return lines

    def _is_worth_writing(self, step: Step, worked: Worked, formula: Node) -> bool:
        """Whether a line with numbers would add anything, and fit."""
        if not isinstance(formula, Call) or not (worked.expression or references(formula)):
            return False
        if worked.expression or step.rows is not None:
            return True
        lengths = [self.trace.entries[name].rows or 0 for name in references(formula)]
        return max(lengths, default=0) <= _LONGEST_WRITTEN_SUM

    def _says_nothing(self, step: Step, expression: Node) -> bool:
        """Whether the definition would only repeat the result, or the step's own symbol."""
        if isinstance(expression, Reference):
            return self._symbol(expression.name) == self._symbol(step.name)
        return isinstance(expression, Constant)


def _decisive_condition(choices: list[Branch], taken: int) -> Node:
    """The condition that holds for the branch taken; for the last, the opposite of the one before it."""
    if (condition := choices[taken].condition) is not None:
        return condition
    before = choices[taken - 1].condition
    assert before is not None
    return negated(before)
