import random
from contextlib import suppress

import pint
import pytest

from stdcalc.corrections import switched_off
from stdcalc.errors import StdcalcError
from stdcalc.messages import LANGUAGES
from stdcalc.units import Unit, kind_of, parse_amount, parse_unit
from stdcalc.units.names import SYMBOLS
from stdcalc.units.printing import unit_text


@pytest.mark.parametrize(
    ("text", "si", "unit"),
    [
        ("30 000", 30000, ""),
        ("30\u202f000", 30000, ""),
        ("3e4", 30000, ""),
        ("030", 30, ""),
        ("0,95", 0.95, ""),
        ("0,950", 0.95, ""),
        ("1.500", 1.5, ""),
        ("1234,567", 1234.567, ""),
        ("1,500,000", 1.5e6, ""),
        ("1,500.5", 1500.5, ""),
        ("1,5·10⁻³", 0.0015, ""),
        ("10^6 cycles", 1e6, "cycle"),
        ("95 %", 0.95, "%"),
        ("1,5 МПа", 1.5e6, "MPa"),
        ("1.5MPa", 1.5e6, "MPa"),
        ("2 mpa", 2e6, "MPa"),
        ("2 MПa", 2e6, "MPa"),
        ("−40 °C", 233.15, "degC"),
        ("-40°С", 233.15, "degC"),
        ("32 °F", 273.15, "degF"),
        ("650 см³/с", 650e-6, "cm^3/s"),
        ("650 см3/c", 650e-6, "cm^3/s"),
        ("650 CM3/S", 650e-6, "cm^3/s"),
        ("25 kgf/cm2", 25 * 98066.5, "kgf/cm^2"),
        ("30 тис. циклів", 30000, "cycle"),
        ("131 kcycles", 131000, "kcycle"),
        ("1,5 млн циклов", 1.5e6, "cycle"),
        ("30 500 h", 30500 * 3600, "h"),
        ("5 Nm", 5, "N*m"),
        ("8 H/мм", 8000, "N/mm"),
        ("2 barg", 301325, "bar"),
        ("0 psig", 101325, "psi"),
        ("287 Дж/(кг·К)", 287, "J/(kg*K)"),
        ("1.2e-5 1/°C", 1.2e-5, "1/K"),
        ("18 мкПа·с", 18e-6, "µPa*s"),
        ("0.4 μm", 4e-7, "µm"),
        ("“5 mm”", 5e-3, "mm"),
        ("3 года", 3 * 365.25 * 86400, "year"),
        ("2 Nm/s", 2, "N*m/s"),
        ("1 MPa(g)", 1101325, "MPa"),
        ("1 MV", 1e6, "MV"),
    ],
)
def test_reads_quantities_as_typed(text, si, unit):
    amount = parse_amount(text)
    assert amount.si == pytest.approx(si, rel=1e-14)
    assert str(amount.unit) == unit


@pytest.mark.parametrize(
    ("text", "readings", "ukrainian"), [("1,500", "1.5 or 1500", 1.5), ("2 год", "hour in Ukrainian and a year", 7200)]
)
def test_ambiguous_text_is_refused_unless_the_case_is_ukrainian(text, readings, ukrainian):
    with pytest.raises(StdcalcError, match=readings):
        parse_amount(text)
    assert parse_amount(text, "uk").si == ukrainian


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "1e999",
        "1e-999",
        "1:30",
        "1_000",
        "1.2.3",
        "1.500,5",
        "3 00",
        "1/2",
        "5-6 mm",
        "02.03.2026",
        "1 mm^9^9^9",
        "10 mPa",
        "20 C",
        "5 Mm",
        "1 J/kg*K",
        "5 mn",
        "1 m(",
        "٣",
        "1 MPA S",
        "2 parsecs",
        "100 nm3",
        "5 ps",
        "8 H/mm",
    ],
)
def test_refuses_what_it_could_only_guess(text):
    with pytest.raises(StdcalcError):
        parse_amount(text)


@pytest.mark.parametrize("text", ["5 ML/d", "5Ml", "5 kWh/ML"])
def test_megalitres_are_not_taken_for_millilitres(text):
    with pytest.raises(StdcalcError, match="megalitres or millilitres"):
        parse_amount(text)


def test_megalitres_can_be_written_as_the_refusal_advises():
    assert parse_amount("5 10^3 m^3/d").si == pytest.approx(5000 / 86400)


def test_an_earlier_report_is_recomputed_with_its_millilitres():
    with switched_off(["megalitres"]):
        assert parse_amount("5 ML").si == pytest.approx(5e-6)


@pytest.mark.parametrize("text", ["20 degrees Celsius", "293 deg K", "293 ° K", "293 град К", "1 W/(m deg K)"])
def test_the_degrees_of_a_temperature_are_not_taken_for_an_angle(text):
    with pytest.raises(StdcalcError, match="write °C, °F or K"):
        parse_amount(text)


@pytest.mark.parametrize("unit", ["deg/K", "deg*K"])
def test_an_angle_may_be_joined_to_a_temperature_by_a_sign(unit):
    assert str(parse_unit(unit)) == unit


def test_an_earlier_report_is_recomputed_with_its_angle():
    with switched_off(["degrees-as-angle"]):
        assert str(parse_unit("deg K")) == "deg*K"


@pytest.fixture(scope="module")
def default_registry():
    return pint.UnitRegistry()


# Pint counts a cycle and a revolution as angles.
COUNTED = {"cycle", "kcycle", "Mcycle", "rev", "krev", "Mrev", "rpm"}
PINTS_NAMES = {
    "PS": "metric_horsepower",
    "mmH2O": "mm*kg/l*g_0",
    "mH2O": "m*kg/l*g_0",
    "inH2O": "inch*kg/l*g_0",
    "cal": "cal_it",
    "kcal": "kcal_it",
    "Gcal": "Gcal_it",
    "gpm": "gal/min",
    "Nm3": "m^3",
    "Nl": "l",
    "Sm3": "m^3",
    "sccm": "cm^3/min",
    "sccs": "cm^3/s",
    "slm": "l/min",
    "scfm": "ft^3/min",
    "scfh": "ft^3/h",
    "FIT": "1/gigahour",
}


@pytest.mark.parametrize("symbol", [symbol for symbol in SYMBOLS if symbol not in COUNTED])
def test_factors_match_pints_own_definitions(symbol, default_registry):
    expected = default_registry.Quantity(3.0, PINTS_NAMES.get(symbol, symbol)).to_base_units().m
    assert Unit(((symbol, 1),)).to_si(3.0) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_printed_name_is_read_back(language):
    for symbol in set(SYMBOLS) - {"henry"}:
        unit = Unit(((symbol, 1),)) / parse_unit("A^2")
        assert parse_amount(f"1 {unit_text(unit, language)}", language).si == pytest.approx(unit.factor, abs=0)


def test_every_symbol_is_read_back_from_a_trace():
    for symbol in SYMBOLS:
        unit = Unit(((symbol, 2), ("cP", -1)))
        assert parse_unit(str(unit)).factor == unit.factor


def test_cycles_revolutions_and_time_are_different_dimensions():
    assert len({parse_unit(unit).dimension for unit in ("cycle", "rev", "h", "")}) == 4


SIGNS = "0123456789 ,.-+eE^*/()%°²⁻'\\\n\0mksсмтhCg٣½ß\u202e𝟗"
FRAGMENTS = [*SIGNS, "Pa", "deg", "bar", "10^", "тис"]


def test_any_text_gives_a_value_or_our_error():
    generator = random.Random(1)
    accepted = 0
    for _ in range(3000):
        text = "".join(generator.choices(FRAGMENTS, k=generator.randrange(8)))
        for typed in (text, f"2 {text}"):
            try:
                unit = parse_amount(typed).unit
            except StdcalcError:
                continue
            accepted += 1
            assert parse_unit(str(unit)).factor == unit.factor
        with suppress(StdcalcError):
            assert parse_unit(text).factor > 0
    assert accepted > 300


def test_an_error_is_said_in_ukrainian():
    with pytest.raises(StdcalcError) as caught:
        parse_amount("5 парсеків", "uk")
    assert caught.value.say("uk").startswith("невідома одиниця 'парсеків'")


@pytest.mark.parametrize(
    ("unit", "language", "kind"),
    [("MPa", "en", "a pressure"), ("mm", "uk", "довжина"), ("km/h", "uk", "величина в м/с")],
)
def test_a_kind_is_named_in_each_language(unit, language, kind):
    assert kind_of(parse_unit(unit).dimension).say(language) == kind


@pytest.mark.parametrize("text", ["Nm^2", "Nm2", "Нм²", "Nm**2", "Nm⁻¹", "Nm^-2", "rad Nm-1", "mg Nm-3", "Hм"])
def test_newton_metres_under_a_power_are_refused(text):
    with pytest.raises(StdcalcError, match="part the newton from the metre"):
        parse_amount(f"5 {text}")


@pytest.mark.parametrize("text", ["ms^-1", "ms-1", "ms⁻²", "мс^-1", "kg ms^(-2)", "mN^-1", "mh^-1"])
def test_an_m_that_may_be_a_metre_or_milli_is_refused(text):
    with pytest.raises(StdcalcError, match="a metre or the prefix milli"):
        parse_amount(f"5 {text}")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Nm/rad", "N*m/rad"),
        ("Nm-2", "N/m^2"),
        ("N·m²", "N*m^2"),
        ("Nm³/h", "Nm3/h"),
        ("nm^2", "nm^2"),
        ("m s^-1", "m/s"),
        ("1/ms", "1/ms"),
        ("ms^2", "ms^2"),
        ("mm^-1", "1/mm"),
        ("min^-1", "1/min"),
    ],
)
def test_spellings_with_one_reading_are_read(text, meant):
    assert str(parse_amount(f"5 {text}").unit) == meant


@pytest.mark.parametrize(("text", "read"), [("Nm^2", "nm^2"), ("ms^-1", "1/ms")])
def test_an_earlier_report_is_recomputed_with_its_reading_of_joined_units(text, read):
    with switched_off(["joined-units"]):
        assert str(parse_amount(f"5 {text}").unit) == read
