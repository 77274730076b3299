"""A step that is the root of an equation."""

from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import Kernel, Shown, UnplacedError, Value, Word, quoted
from stdcalc.extension.formulas import Equation, Formula, Reference, RootInTrials, read_equation, references, search
from stdcalc.procedures.worksheet.advice import with_advice_on_tables
from stdcalc.procedures.worksheet.desk import Desk, Result, source_of
from stdcalc.procedures.worksheet.inputs import StepInputs
from stdcalc.procedures.worksheet.ranges import Range, read_range
from stdcalc.procedures.worksheet.texts import TEXTS

_SHOWN_DIGITS = 6
_SOLVER_NOISE = 2e-13


def write_root(desk: Desk, step: StepInputs, name: str, text: Word) -> tuple[Result, Formula]:
    assert step.between is not None
    asked = desk.unit_of(step)
    span = read_range(desk, step.between[0], step.between[1], like=asked)
    unknown = _Unknown(desk, name, text, span)

    trial = unknown.read_at((span.low + span.high) / 2, is_solved=False)
    equation = Equation(trial.sides[0].tree, trial.sides[1].tree, name)
    names = references(equation.left, equation.right)
    if name not in names:
        raise text.refusal(TEXTS.error("unknown-not-in-equation", name=quoted(name)))
    by_name = {value.name: value for value in desk.known.values()}
    operands = tuple(by_name[each] for each in names if each != name)
    root = unknown.only_root(equation, operands)

    formula = unknown.read_at(root, is_solved=True)
    left, right = formula.sides
    lists = frozenset(operand.name for operand in operands if np.ndim(operand.si))
    in_trials = RootInTrials(equation, tuple(each.name for each in operands), lists, span.low, span.high, root)
    value = desk.sheet.root(
        name,
        np.float64(root),
        # A bare zero on one side fits the other's dimension.
        lambda _: (left, replace(right, dimension=left.dimension)),
        source_of(step),
        span.unit,
        kernel=Kernel(in_trials, operands),
        method=desk.sheet.text("method.only-root", low=unknown.shown(span.low), high=unknown.shown(span.high)),
        named=desk.namings.of(name, step.title),
    )
    return Result(step, value, (left.tree, right.tree), tuple(formula.gauge_constants)), formula


@dataclass(frozen=True)
class _Unknown:
    desk: Desk
    name: str
    text: Word
    span: Range

    def shown(self, si: float) -> Shown:
        return Shown(self.span.unit.from_si(si), self.span.unit, _SHOWN_DIGITS)

    def _tidied(self, root: float) -> float:
        """A root that is a short decimal but for the solver's last digits, as on a row of a table, is that decimal."""
        unit = self.span.unit
        short = unit.to_si(float(f"{unit.from_si(root):.9g}"))
        return short if abs(short - root) <= _SOLVER_NOISE * abs(root) else root

    def read_at(self, si: float, *, is_solved: bool) -> Formula:
        names = self.desk.known | {self.name: Value(Reference(self.name), np.float64(si), self.span.unit.dimension)}
        try:
            return read_equation(self.text.word, names, self.name, self.desk.language, is_solved=is_solved)
        except UnplacedError as error:
            raise self.text.refusal(with_advice_on_tables(self.desk, self.text.word, error)) from None

    def only_root(self, equation: Equation, operands: tuple[Value, ...]) -> float:
        span = self.span
        found = search(equation, {operand.name: operand.si for operand in operands}, span.low, span.high)
        if len(found.roots) == 1:
            return self._tidied(found.roots[0])
        ends = {"low": self.shown(span.low), "high": self.shown(span.high)}
        if found.roots:
            roots = [self.shown(root) for root in found.roots]
            raise self.text.refusal(TEXTS.error("several-roots", roots=list(roots), **ends))
        if found.jumps:
            raise self.text.refusal(
                TEXTS.error("no-root-but-jump", at=self.shown(self._tidied(found.jumps[0])), **ends)
            )
        if found.ends is None:
            # Reading it as if it were solved says which part has no value.
            self.read_at((span.low + span.high) / 2, is_solved=True)
        is_greater = found.ends is not None and found.ends[0] > 0
        raise self.text.refusal(TEXTS.error("no-root-left-greater" if is_greater else "no-root-left-less", **ends))
