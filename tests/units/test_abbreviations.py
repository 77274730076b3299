import pytest

from stdcalc import corrections
from stdcalc.errors import StdcalcError
from stdcalc.units import as_rate_of_cycling, parse_amount, parse_unit

METRIC_HORSEPOWER = 735.49875


@pytest.mark.parametrize(
    ("unit", "si", "like"),
    [
        *[(spelling, METRIC_HORSEPOWER, "W") for spelling in ("к.с.", "к. с.", "л.с.", "л.c.", "Л.С.", "к.с", "PS")],
        *[(spelling, 745.69987158227, "W") for spelling in ("hp", "HP", "h.p.")],
        *[(spelling, 3.6e6, "J") for spelling in ("kWh", "кВт·год", "кВт.год", "кВтч")],
        *[(spelling, 9806.65, "Pa") for spelling in ("м вод. ст.", "м.вод.ст.", "м в. ст.", "mH2O", "m H₂O")],
        *[(spelling, 1, "cycle") for spelling in ("спрацювань", "срабатываний", "operations", "actuations")],
        *[(spelling, 1e5, "Pa") for spelling in ("bar(a)", "bar a", "bara", "бар (абс.)")],
        *[(spelling, 1 / 3600, "m^3/s") for spelling in ("Nm³/h", "Nm3/h", "нм³/год", "куб. м/год")],
        ("мм вод. ст.", 9.80665, "Pa"),
        ("мм.рт.ст", 133.322387415, "Pa"),
        ("кгс/кв. см", 98066.5, "Pa"),
        ("кв м", 1, "m^2"),
        ("т.с.", 9806.65, "N"),
        ("mbar·l/s", 0.1, "Pa*m^3/s"),
        ("g/kWh", 1e-3 / 3.6e6, "kg/J"),
        ("kJ/kmol", 1, "J/mol"),
        ("Δ°C", 1, "K"),
        ("Δ°F", 5 / 9, "K"),
        ("delta_degC", 1, "K"),
        ("N.m", 1, "J"),
        ("Па.с", 1, "Pa*s"),
        ("об./хв.", 1 / 60, "rev/s"),
    ],
)
def test_a_spelling_has_its_meaning(unit, si, like):
    amount = parse_amount(f"1 {unit}", "uk")
    assert amount.si == pytest.approx(si, rel=1e-12, abs=0)
    assert amount.unit.dimension == parse_unit(like).dimension


@pytest.mark.parametrize(("text", "pascals"), [("5 mbar g", 500), ("2 кгс/см² (надл.)", 196133), ("1 МПа изб.", 1e6)])
def test_any_pressure_may_be_marked_as_gauge(text, pascals):
    assert parse_amount(text).si == pytest.approx(pascals + 101325)


@pytest.mark.parametrize("unit", ["м.с.", "т.км", "a.m.", "кг. м"])
def test_an_abbreviation_with_dots_is_never_a_product(unit):
    with pytest.raises(StdcalcError, match="abbreviation"):
        parse_unit(unit)


def test_the_reading_of_the_first_release_lasts_only_while_the_correction_is_off():
    assert str(parse_unit("к.с.")) == "PS"
    with corrections.switched_off(["unit-abbreviations"]):
        assert str(parse_unit("к.с.")) == "K*s"
    assert str(parse_unit("к.с.")) == "PS"


@pytest.mark.parametrize(("unit", "kelvins"), [("Nm³/h", 273.15), ("sccm", 273.15), ("scfm", 288.7056), ("m^3", None)])
def test_a_standard_volume_carries_its_reference_temperature(unit, kelvins):
    assert parse_unit(unit).reference_temperature == pytest.approx(kelvins)


@pytest.mark.parametrize(("like", "read"), [("cycles/h", "cycle/s"), ("1/h", "Hz")])
def test_hertz_count_cycles_only_where_a_rate_of_cycling_is_meant(like, read):
    assert str(as_rate_of_cycling(parse_unit("Hz"), parse_unit(like))) == read
