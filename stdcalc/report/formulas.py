"""The lines of a step: the formula, the formula with numbers, and where the result goes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from stdcalc.algebra.nodes import Call, Constant, Node, Reference, branches, references
from stdcalc.algebra.notation import Binding
from stdcalc.algebra.operations import is_condition, negated
from stdcalc.document.words import REPORT_TEXTS
from stdcalc.report.notation import Box, Notation, bracketed, gap, number_box, operator, symbol_box, token
from stdcalc.trace.entries import Step, Worked
from stdcalc.trace.records import Equation
from stdcalc.trace.trace import Trace

Line = list[Box]

_LONGEST_WRITTEN_SUM = 12


@dataclass(frozen=True)
class Formulas:
    """`linked` lets a medium turn the box of a name into a link."""

    trace: Trace
    language: str
    width: float
    stacked: bool = True
    linked: Callable[[str, Box], Box] = lambda _, box: box

    def symbol(self, name: str) -> Box:
        return symbol_box(self.trace.entries[name].symbol or name.rpartition(".")[2])

    @property
    def _symbolic(self) -> Notation:
        return Notation(lambda name: self.linked(name, self.symbol(name)), self.language, self.stacked)

    def _numeric(self, step: Step, worked: Worked) -> Notation:
        def operand(name: str) -> Box:
            if name == step.name:
                return self.symbol(name)
            entry = self.trace.entries[name]
            rows = range(entry.rows) if step.rows is None and entry.rows else [worked.row]
            first, *rest = (number_box(*entry.operand(row, worked.digits), self.language) for row in rows)
            for term in rest:
                first = (first + operator("+") + (term if term.binding > Binding.SIGNED else bracketed(term))).binds(
                    Binding.SUM
                )
            return first

        return Notation(operand, self.language, self.stacked)

    def _word(self, key: str) -> Box:
        word = REPORT_TEXTS.text(key).say(self.language)
        return replace(gap(0.8) + token("mtext", word) + gap(0.4), text=f", {word} ")

    def _after(self, lead: Box, notation: Notation, tree: Node) -> Line:
        first, *rest = notation.pieces(tree, self.width - lead.width)
        return [lead + first, *rest]

    def _definition(self, left: Box, tree: Node) -> list[Line]:
        choices, lines = branches(tree), []
        for choice in choices:
            condition, formula = choice.condition, choice.formula
            line = self._after(left + operator("="), self._symbolic, formula)
            if condition is not None:
                line += self._after(self._word("if"), self._symbolic, condition)
            elif len(choices) > 1:
                line.append(self._word("otherwise"))
            lines.append(line)
        return lines

    def of_equation(self, equation: Equation) -> list[Line]:
        left = self.symbol(equation.left)
        if equation.rate:
            sides = {"above": token("mtext", "d") + left, "below": token("mtext", "d") + token("mi", "t")}
            left = Notation(sides.__getitem__, self.language, self.stacked).box(
                Call("div", (Reference("above"), Reference("below")))
            )
        return self._definition(left, equation.expression)

    def definition(self, step: Step) -> list[Line]:
        """The symbolic lines alone."""
        if step.expression is None:
            return []
        if step.equals is not None:
            return [self._equality(self._symbolic, step.expression, step.equals)]
        if is_condition(step.expression):
            return [self._symbolic.pieces(step.expression, self.width)]
        return self._definition(self.symbol(step.name), step.expression)

    def _equality(self, notation: Notation, left: Node, right: Node) -> Line:
        return [*notation.pieces(left, self.width), *self._after(operator("="), notation, right)]

    def of_step(self, step: Step) -> list[Line]:
        """The result follows the last line, after an equals sign."""
        own = self.symbol(step.name)
        if step.expression is None:
            return [[own]] if step.symbol else []
        if step.equals is not None:
            numbers = (
                [self._equality(self._numeric(step, step.worked), step.expression, step.equals)] if step.worked else []
            )
            return [*self.definition(step), *numbers, [own]]
        if is_condition(step.expression) and step.worked:
            return [*self.definition(step), self._numeric(step, step.worked).pieces(step.expression, self.width)]
        lines, choices = self.definition(step), branches(step.expression)
        if step.worked is None:
            return lines if len(choices) == 1 else [*lines, [own]]
        numeric, formula = self._numeric(step, step.worked), choices[step.worked.branch].formula
        if len(choices) > 1:
            decisive = choices[min(step.worked.branch, len(choices) - 2)].condition
            assert decisive is not None
            if step.worked.branch == len(choices) - 1:
                decisive = negated(decisive)
            lines.append(self._after(replace(self._word("here"), text=self._word("here").text[2:]), numeric, decisive))
            return [*lines, self._after(own + operator("="), numeric, formula) if self._shows(step, formula) else [own]]
        if not self._shows(step, formula):
            repeats = isinstance(formula, Constant) or (
                isinstance(formula, Reference) and self.symbol(formula.name) == own
            )
            return [[own]] if repeats else lines
        substituted = self._after(operator("="), numeric, formula)
        if sum(box.width for box in (*lines[0], *substituted)) < self.width - 9:
            return [lines[0] + substituted]
        return [*lines, substituted]

    def _shows(self, step: Step, formula: Node) -> bool:
        """Whether a line with numbers would add anything, and fit."""
        lengths = [self.trace.entries[name].rows or 0 for name in references(formula)] if step.rows is None else []
        return isinstance(formula, Call) and max(lengths, default=0) <= _LONGEST_WRITTEN_SUM
