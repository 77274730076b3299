import cmath
import operator
import random

import pytest

from stdcalc.algebra.nodes import Call, Reference
from stdcalc.algebra.notation import Named
from stdcalc.algebra.operations import OPERATIONS
from stdcalc.document.formula_tree import Run, Word, as_text
from stdcalc.document.formulas import written_lines
from stdcalc.document.inline import Symbol
from stdcalc.document.notation import Notation, Term, estimated_width, symbol_formula
from tests.support import calculate

LETTERS = Notation(lambda reference: Term(Word(reference.name)), "en")


def written(formula, language="en"):
    trace = calculate("worksheet", {"a": 2, "b": -3, "c": 0.5}, steps=[{"name": "y", "formula": formula}])
    return written_lines(trace, trace.steps[0], language)[0]


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        ("a - (b - c)", "y = a − (b − c) = 2 − (−3 − 0.5)"),
        ("a/(b*c)", "y = a/(b·c) = 2/((−3)·0.5)"),
        ("b^a", "y = b^a = (−3)^2"),
        ("(a^c)^a", "y = (a^c)^a = (2^0.5)^2"),
        ("-(a + c)", "y = −(a + c) = −(2 + 0.5)"),
    ],
)
def test_brackets_stand_where_the_order_of_operations_needs_them(formula, line):
    assert written(formula) == line


def test_ukrainian_has_its_own_decimal_sign_separator_and_names_of_functions():
    assert written("max(tan(c), a)", "uk") == "y = max(tg(c); a) = max(tg(0,5); 2)"


def test_every_named_operation_prints_from_the_table_of_operations():
    named = {name: each.notation.name for name, each in OPERATIONS.items() if isinstance(each.notation, Named)}
    printed = {name: as_text(LETTERS.term(Call(name, (Reference("x"), Reference("y")))).formula) for name in named}
    assert printed == {name: f"{notation}(x, y)" for name, notation in named.items()}


def test_a_wide_formula_is_cut_into_pieces_that_fit_and_lose_no_operand():
    total = Reference("x0")
    for number in range(1, 40):
        total = Call("add", (total, Reference(f"x{number}")))
    pieces = LETTERS.pieces(Call("sqrt", (total,)), 20)
    assert max(map(estimated_width, pieces)) <= 20
    assert as_text(Run(tuple(pieces))) == "√[" + " + ".join(f"x{number}" for number in range(40)) + "]"


def test_an_argument_follows_the_subscript():
    scripts, *argument = symbol_formula(Symbol("P_low(τ)")).items
    assert (as_text(scripts.below), as_text(Run(tuple(argument)))) == ("low", "(τ)")


ARITHMETIC = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": operator.pow,
    "neg": operator.neg,
    "sqrt": cmath.sqrt,
}
VALUES = {"a": 1.1 + 0.2j, "b": 0.7 - 0.3j, "c": 1.3 + 0.1j}


def random_tree(chance, depth):
    """An expression and its value. Complex numbers keep every power and root defined."""
    if not depth:
        name = chance.choice(list(VALUES))
        return Reference(name), VALUES[name]
    operation = chance.choice(list(ARITHMETIC))
    count = 1 if operation in ("neg", "sqrt") else 2
    trees, values = zip(*(random_tree(chance, chance.randrange(depth)) for _ in range(count)), strict=True)
    return Call(operation, trees), ARITHMETIC[operation](*values)


@pytest.mark.parametrize("width", [2, 6, 100])
def test_a_formula_means_the_same_however_it_is_cut(width):
    chance = random.Random(width)
    compared = 0
    for _ in range(400):
        try:
            tree, value = random_tree(chance, 6)
        except ArithmeticError:
            continue
        text = as_text(Run(tuple(LETTERS.pieces(tree, width))))
        as_python = text.translate(str.maketrans({"−": "-", "·": "*", "^": "**", "[": "(", "]": ")", "√": "sqrt"}))
        assert eval(as_python, {"sqrt": cmath.sqrt, **VALUES}) == pytest.approx(value, rel=1e-6, abs=1e-6), text
        compared += 1
    assert compared > 350


def test_a_formula_over_a_long_list_still_gets_its_line_in_numbers():
    steps = [{"name": "y", "formula": "mean(x) + 2*count(x)"}]
    trace = calculate("worksheet", {"x": list(range(1, 16))}, steps=steps)
    assert written_lines(trace, trace.steps[-1], "en")[-1].endswith(" + 2·15")
