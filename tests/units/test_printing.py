import pytest
from hypothesis import given
from hypothesis import strategies as st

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
def test_prints(value, options, text):
    assert rounded(value, 5, **options).text("en").replace("\u00a0", " ") == text


@pytest.mark.parametrize(("count", "text"), [(1, "1 цикл"), (23, "23 цикли"), (112, "112 циклів"), (2.5, "2,5 циклу")])
def test_ukrainian_units_agree_with_the_number(count, text):
    assert Shown(count, parse_unit("cycle")).say("uk").replace("\u00a0", " ") == text


@given(
    st.floats(-1e200, 1e200).filter(lambda value: abs(value) > 1e-200),
    st.sampled_from(["en", "uk"]),
    st.sampled_from(["", "MPa", "cm^3/s", "h", "kcycle"]),
)
def test_printed_quantities_parse_back(value, language, unit):
    amount = parse_amount(Shown(value, parse_unit(unit), 5).say(language), language)
    assert amount.si == pytest.approx(parse_unit(unit).to_si(value), rel=5.1e-5, abs=0)
