import numpy as np
import pytest

from stdcalc.messages.numbers import rounded
from stdcalc.units import Shown, parse_amount, parse_unit


@pytest.mark.parametrize(
    ("value", "options", "text"),
    [
        (0.277399, {}, "0.27740"),
        (0.025, {}, "0.025"),
        (1234567.8, {}, "1 234 568"),
        (-3.2e-7, {}, "−3.2·10⁻⁷"),
        (0, {}, "0"),
        (1 - 5.6e-8, {"probability": True}, "1 − 5.6·10⁻⁸"),
        (0.999977, {"probability": True}, "0.999977"),
        (1.0, {"probability": True, "tail": -77.30103}, "1 − 5.00·10⁻⁷⁸"),
        (0.0, {"tail": -5000.5}, "3.1623·10⁻⁵⁰⁰¹"),
    ],
)
def test_a_number_is_printed_to_five_digits(value, options, text):
    assert rounded(value, 5, **options).text("en").replace("\u00a0", " ") == text


@pytest.mark.parametrize(("count", "text"), [(1, "1 цикл"), (23, "23 цикли"), (112, "112 циклів"), (2.5, "2,5 циклу")])
def test_ukrainian_units_agree_with_the_number(count, text):
    assert Shown(count, parse_unit("cycle")).say("uk").replace("\u00a0", " ") == text


SIZES = [*10 ** np.random.default_rng(1).uniform(-200, 200, 20), *1.2345678 * 10.0 ** np.arange(-5, 11), 999.996, 1]


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("unit", ["", "MPa", "cm^3/s", "h", "kcycle"])
def test_printed_quantities_parse_back(language, unit):
    for value in (*SIZES, *np.negative(SIZES)):
        amount = parse_amount(Shown(value, parse_unit(unit), 5).say(language), language)
        assert amount.si == pytest.approx(parse_unit(unit).to_si(value), rel=5.1e-5, abs=0)
