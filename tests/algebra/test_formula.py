import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stdcalc.algebra import on_arrays
from stdcalc.algebra.formula import FUNCTIONS, read_equation
from stdcalc.errors import StdcalcError
from tests.algebra.names import NAMES, named, parse_formula, precise_value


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
        ("sqrt(-x)", "no value at −3", 1),
        ("ln(D)", "plain number", 1),
        ("2 x", "operator", 3),
        ("0,5*x", "comma", 2),
        ("log(x)", "ln or lg", 1),
        ("(x", "needed is '\\)'", 3),
        ("D^x", "written number", 2),
        ("__import__(os)", "unknown function", 1),
        ("x.real", "no input", 1),
        ("(" * 99 + "x", "nested", 41),
        ("+".join("x" * 300), "operations", 402),
        ("(-x)^0.5", "fractional power", 5),
    ],
)
def test_an_error_points_into_the_formula(text, cause, character):
    with pytest.raises(StdcalcError, match=f"{cause}.*at character {character}:"):
        parse_formula(text, NAMES)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,5*x", 1.5),
        ("max(0,5; x) + 1,25", 4.25),
        ("ceil(D; [0,3 мм])/D", 1.005),
        ("max(x, 4)", 4),
        ("min(x1,2)", 2),
        ("sqrt(2,25)", 1.5),
    ],
)
def test_a_decimal_comma_in_ukrainian(text, value):
    assert parse_formula(text, NAMES | {"x1": named("x1", 7)}, "uk").si == pytest.approx(value)


@pytest.mark.parametrize("text", ["max(1,2)", "max(0,5*x)", "max(0,5, x)", "round(x/2,1)", "1,5,2"])
def test_a_comma_that_reads_two_ways_is_refused(text):
    with pytest.raises(StdcalcError, match="comma"):
        parse_formula(text, NAMES, "uk")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("count*Gamma + or - not", 5),
        ("not - 1", 4),
        ("count(walls)*count", 6),
        ("if(or > 1 or not > 9, and, 0)", 6),
        ("if(not not > 9 and and > 1, 1, 0)", 1),
    ],
)
def test_no_word_is_reserved(text, value):
    names = {name: named(name, number) for number, name in enumerate(["count", "Gamma", "or", "not", "and"], start=2)}
    assert parse_formula(text, NAMES | names).si == value


SIGNS = [*"+-*/^(),;[]<=", " and ", " or ", "not ", "0", "2", "0,5", "1e300", " mm", " "]
TOKENS = [*NAMES, *SIGNS, *(f"{function}(" for function in FUNCTIONS)]
ANY_TEXT = st.text(max_size=20) | st.lists(st.sampled_from(TOKENS), max_size=12).map("".join)
LEAVES = st.sampled_from([*NAMES, "0", "0.5", "2", "-1", "1e300", "[2.2 mm]", "[mm]", "x", "grid.x", "walls"])


def _longer(parts):
    signs = st.sampled_from([*"+-*/^<", ">=", "and", "or"])
    return st.one_of(
        st.builds("({} {} {})".format, parts, signs, parts),
        st.builds("if({} > {}, {}, {})".format, parts, parts, parts, parts),
        st.builds("{}({})".format, st.sampled_from(FUNCTIONS), st.lists(parts, min_size=1, max_size=3).map(", ".join)),
    )


WELL_FORMED = st.recursive(LEAVES, _longer, max_leaves=6)


@settings(max_examples=600)
@given(ANY_TEXT | WELL_FORMED, st.sampled_from(["en", "uk"]))
def test_any_text_gives_a_finite_value_or_our_error(text, language):
    try:
        assert np.isfinite(parse_formula(text, NAMES, language).si).all()
    except StdcalcError as error:
        assert error.say(language)


@settings(max_examples=200)
@given(ANY_TEXT | st.builds("{} = {}".format, WELL_FORMED, WELL_FORMED))
def test_any_text_gives_an_equation_or_our_error(text):
    with suppress(StdcalcError):
        assert len(read_equation(text, NAMES, "x", "en", is_solved=False).sides) == 2


@settings(max_examples=400)
@given(WELL_FORMED.filter(lambda text: "1e300" not in text))
def test_the_audit_and_the_trials_agree_with_whatever_is_read(text):
    with suppress(StdcalcError), np.errstate(all="ignore"):
        value = parse_formula(text, NAMES)
        rows = np.atleast_1d(value.si)
        columns = {name: on_arrays.as_column(each.si) for name, each in NAMES.items()}
        assert np.ravel(on_arrays.evaluate(value.tree, columns)) == pytest.approx(rows)
        assert [precise_value(value.tree, row) for row in range(len(rows))] == pytest.approx(rows)
