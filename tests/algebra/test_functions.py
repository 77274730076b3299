"""Each function against a value from elsewhere, and its array form against its 50-digit form."""

import math
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest
from scipy import stats

from stdcalc.algebra.evaluation import Evaluator
from stdcalc.algebra.formula import FUNCTIONS
from stdcalc.algebra.precise import mp, working_at
from stdcalc.algebra.stored import from_stored, to_stored
from stdcalc.errors import StdcalcError
from tests.algebra.names import NAMES, parse_formula, precise_value

DN = stats.invgauss(0.5**2, scale=1000 / 0.5**2)
DM = stats.fatiguelife(0.5, scale=1000)

KNOWN = {
    "abs(-2) + sqrt(9) + sign(-4)": 4,
    "min(3, 1, 2) + max(3, 1, 2)": 4,
    "exp(1) + ln(2) + lg(1000) + log10(10)": math.e + math.log(2) + 4,
    "sin(1) + cos(1) + tan(1)": math.sin(1) + math.cos(1) + math.tan(1),
    "asin(0.5) + acos(0.5) + atan(1)": 3 * math.pi / 4,
    "atan2([1 mm], [-0.1 cm])": 3 * math.pi / 4,
    "atan2(0, -1)": math.pi,
    "sinh(1) + cosh(1)": math.e,
    "tanh(0.5)": (math.e - 1) / (math.e + 1),
    "asinh(0.75) + acosh(1.25) + atanh(0.6)": 3 * math.log(2),
    "erf(1)": math.erf(1),
    "Phi(2) + Phi_inv(0.975)": stats.norm.cdf(2) + stats.norm.ppf(0.975),
    "Gamma(2.5)": 0.75 * math.sqrt(math.pi),
    "Γ(5)": 24,
    "floor(0.3/0.1)": 3,
    "ceil(2.1) + ceil(-2.9)": 1,
    "round(2.5) - round(-2.5)": 6,
    "ceil([2.6 mm], [0.5 mm])": 0.003,
    "ceil([0.3 mm], [0.1 mm])": 0.0003,
    "floor([2.99 mm], [0.5 mm])": 0.0025,
    "round([1.25 in], [1 mm])": 0.032,
    "t_inv(0.75, 1)": 1,
    "t_inv(0.025, 9)": stats.t.ppf(0.025, 9),
    "t_inv(0.999, 1e6)": stats.t.ppf(0.999, 1e6),
    "chi2_inv(0.9, 2)": -2 * math.log(0.1),
    "chi2_inv(0.001, 0.5)": stats.chi2.ppf(0.001, 0.5),
    "chi2_inv(0.95, 5000)": stats.chi2.ppf(0.95, 5000),
    "binom_cdf(0, 29, 0.1)": 0.9**29,
    "binom_cdf(1, 46, 0.1)": 0.9**46 + 4.6 * 0.9**45,
    "binom_cdf(5, 5, 0.3)": 1,
    "poisson_cdf(1, 2)": 3 * math.exp(-2),
    "poisson_cdf(2, 80)": (1 + 80 + 3200) * math.exp(-80),
    "dm_survival([700 h], [1000 h], 0.5)": DM.sf(700),
    "dn_survival([700 h], [1000 h], 0.5)": DN.sf(700),
    "dn_survival(0, [1000 h], 0.5)": 1,
    "dm_quantile(0.1, [1000 s], 0.5)": DM.ppf(0.1),
    "dn_quantile(0.1, [1000 s], 0.5)": DN.ppf(0.1),
    "dn_quantile(0.99, [1000 s], 0.5)": DN.ppf(0.99),
    "dn_survival(1.05, 1, 0.02)": stats.invgauss(0.02**2, scale=1 / 0.02**2).sf(1.05),
    "angular([1500 rpm])": 50 * math.pi,
    "angular([50 Hz])": 100 * math.pi,
    "angular([2 rev])": 4 * math.pi,
    "gauge([10 barg])": 1e6,
    "gauge([100 psig])": 689475.729,
    "value(D, [mm])": 40,
    "value(T, [°C])": 175,
    "value(p, [barg])": 98.98675,
    "value([0.05], [%])": 5,
    "D^0.1234*D^0.8766/D": 1,
    "D^0.41/[1 mm]^0.41": 40**0.41,
    "if(x > 2 and x < 4, 1, 0) + if(x < 2 or x > 4, 10, 0) + if(not x > 5, 100, 0)": 101,
    "if(not (x > 2 and x > 5) or x < 0, 1, 0)": 1,
    "if(δ > 0 and ln(δ) > 1, 1, 2)": 2,
    "sum(walls)": 0.0075,
    "mean(walls)": 0.0025,
    "sd(walls)": 0.0005,
    "count(walls) + count(steel.grade)": 6,
    "max(walls) - min(walls)": 0.001,
    "sum((walls - mean(walls))^2)": 0.5e-6,
    "sum(if(walls > [2.2 mm], 1, 0))": 2,
    "sum(max(walls, [2.6 mm]))": 0.0082,
    "interp(T, steel.T, steel.allowed)": 137.5e6,
    "interp([473.15 K], steel.T, steel.allowed)": 136e6,
    "interp([143 MPa], steel.allowed, steel.T)": 358.15,
    "lookup(grade, steel.grade, steel.allowed)": 139e6,
    "lookup([0.25 cm], walls, steel.allowed)": 139e6,
    "next_up([2.1 mm], walls)": 0.0025,
    "next_up([0.3 mm]*10, walls)": 0.003,
    "next_up([1 mm], walls)": 0.002,
    "next_down([2.9 mm], walls)": 0.0025,
    "interp2(1.5, 12, grid.x, grid.y, grid.z)": 18,
    "interp2(2, 15, grid.x, grid.y, grid.z)": 30,
}


@pytest.mark.parametrize("text", KNOWN)
def test_value(text):
    assert parse_formula(text, NAMES).si == pytest.approx(KNOWN[text], rel=1e-9)


@pytest.mark.parametrize("text", KNOWN)
def test_precise_value_of_the_stored_formula(text):
    tree = from_stored(to_stored(parse_formula(text, NAMES).tree))
    assert precise_value(tree) == pytest.approx(KNOWN[text], rel=1e-9)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_function_has_a_known_value(function):
    assert any(f"{function}(" in text or f"{function} " in text for text in KNOWN)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("interp([500 K], steel.T, steel.allowed)", "226.85.°C is outside the table: 'steel.T' runs from 20.°C to 200"),
        ("next_up([3.1 mm], walls)", "outside the table"),
        ("next_down([1.9 mm], walls)", "outside the table"),
        ("interp2(3, 12, grid.x, grid.y, grid.z)", "outside the table"),
        ("interp(2, unsorted, walls)", "'unsorted' is not sorted"),
        ("interp(1, grid.x, grid.z)", "repeats the key 1 in rows 1 and 2"),
        ("interp2(1, 1, grid.x, grid.x, grid.z)", "repeat the same pair"),
        ("interp(D, steel.T, steel.allowed)", "cannot look for a length among keys that are a temperature"),
        ("interp(T, steel.T, blanks)", "'blanks' has no value in row 3"),
        ("sum(blanks)", "'blanks' has no value in row 3"),
        ("lookup([2.2 mm], walls, steel.allowed)", "needs an exact key"),
        ("lookup(x, steel.grade, steel.allowed)", "one holds words"),
        ("walls*grid.x", "'walls' has 3 rows and 'grid.x' has 4"),
        ("interp(T, steel.T, grid.z)", "differ in length"),
        ("1/(grid.x - 2)", "in row 3, division by zero"),
        ("sum(x)", "needs a list"),
        ("2*grade", "holds the word"),
        ("steel*2", "name one of its columns"),
        ("ceil(D)", "give the step too"),
        ("ceil(D, 0.5)", "cannot round a length"),
        ("round(x, 0)", "above 0"),
        ("value(D, [kg])", "cannot be put in 'kg'"),
        ("angular([3 rad/s])", "angular already"),
        ("angular(D)", "not a length"),
        ("gauge(D)", "only a pressure"),
        ("t_inv(95, 3)", "no value at 95, 3"),
        ("binom_cdf(1, 10, 1.5)", "no value"),
        ("x > 2", "is a condition"),
        ("if(1 < x < 5, 1, 0)", "is a condition"),
        ("if(x, 1, 0)", "needed is a comparison"),
        ("2*х", "another alphabet"),
    ],
)
def test_refusal(text, cause):
    with pytest.raises(StdcalcError, match=cause):
        parse_formula(text, NAMES)


def test_precise_work_leaves_mpmath_as_it_was():
    with working_at(80):
        assert mpmath.mp.dps == 15


def test_threads_keep_their_own_precision():
    third = parse_formula("1/3", {}).tree

    def digits_of_a_third(digits):
        with working_at(digits):
            values = [Evaluator(None, None).value(third) for _ in range(300)]
            return {len(str(value)) - 2 for value in values} | {mp.dps}

    wanted = [50, 200, 60, 120] * 3
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(digits_of_a_third, wanted)) == [{digits} for digits in wanted]
