import math
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stdcalc.algebra.formula import parse_formula
from stdcalc.algebra.nodes import Reference
from stdcalc.algebra.value import constant
from stdcalc.errors import StdcalcError

NAMES = {
    "x": replace(constant(3), tree=Reference("x")),
    "p": constant(10, "MPa"),
    "D": constant(40, "mm"),
    "δ": constant(0),
}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("12/x/2", 2),
        ("1 - 2 - x", -4),
        ("x² − 2·x", 3),
        ("max(1, x, 2)", 3),
        ("D/[2 mm]", 20),
        ("sqrt(D^2)/D", 1),
        ("sin(pi/6)", 0.5),
        ("Phi(Phi_inv(0.3))", 0.3),
        ("if(δ > 0, 1/δ, 7)", 7),
        ("ln(exp(x)) + lg(100)", 5),
        ("min(x; 2)", 2),
        ("1.5e1", 15),
        ("atan(1)", math.pi / 4),
    ],
)
def test_evaluates(text, value):
    assert parse_formula(text, NAMES).si == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause", "character"),
    [
        ("p*d", "did you mean 'D'", 3),
        ("p + D", "cannot add a pressure and a length", 3),
        ("x/(δ*2)", "division by zero", 2),
        ("9^9^9^9", "too large", 4),
        ("sqrt(-x)", "no value at -3", 1),
        ("ln(D)", "plain number", 1),
        ("2 x", "operator", 3),
        ("0,5*x", "comma", 2),
        ("log(x)", "ln or lg", 1),
        ("(x", "needed is '\\)'", 3),
        ("D^x", "written number", 2),
        ("__import__('os')", "unknown function", 1),
        ("x.real", "found '.'", 2),
        ("(" * 99 + "x", "nested", 41),
        ("+".join("x" * 300), "operations", 402),
        ("(-x)^0.5", "fractional power", 5),
    ],
)
def test_an_error_points_into_the_formula(text, cause, character):
    with pytest.raises(StdcalcError, match=f"{cause}.*at character {character}:"):
        parse_formula(text, NAMES)


TOKENS = [*NAMES, *"+-*/^(),[]<", "0", "2", "1e300", "sqrt(", "if(", "min(", "exp(", " mm", " "]


@settings(max_examples=1500)
@given(st.text(max_size=20) | st.lists(st.sampled_from(TOKENS), max_size=12).map("".join))
def test_any_text_gives_a_finite_value_or_our_error(text):
    with suppress(StdcalcError):
        assert math.isfinite(parse_formula(text, NAMES).si)
