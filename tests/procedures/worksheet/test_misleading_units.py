"""What a hurried engineer writes. Each slip is caught, and its right form passes without a word."""

import math

import pytest

import stdcalc
from stdcalc.corrections import all_corrections, switched_off
from tests.procedures.worksheet.sheets import STEEL, case, worked, y
from tests.support import codes, failed_checks, refusal

SHAFT = {"M": "100 N*m", "n": "1500 rpm", "f": "25 Hz", "speed": "1500 1/min", "w": "157 rad/s", "P": "15 kW"}
SPRING = {"k": "4 N/mm", "m": "0.1 kg", "t": "0.01 s", "E": "5 J", "D": "40 mm", "V": "10 cm^3/rev"}
HEAT = {"T": "80 °C", "T0": "20 °C", "dT": "8 K", "alpha": "12e-6 1/K", "R": "287 J/(kg*K)", "L": "2000 mm"}
OTHER = {"a": "30 deg", "share": "5 %", "bare": 30, "F": "2 kN", "A": "100 mm^2", "Q": "6 m^3/h", "x": 8}
INPUTS = SHAFT | SPRING | HEAT | OTHER

SLIPS = {
    "two-pi": [
        ("M*n/[1 rev]", "kW"),
        ("M*f", "kW"),
        ("M*speed", "kW"),
        ("2*pi*M*w", "kW"),
        ("2*pi*M*angular(n)", "kW"),
        ("P/f", "N*m"),
        ("P/n*[1 rev]", "N*m"),
        ("sqrt(k/m)", "Hz"),
        ("1/2*pi*sqrt(k/m)", "Hz"),
        ("sqrt(k/m)/2*pi", "Hz"),
        ("w", "Hz"),
        ("f", "rad/s"),
        ("f/sqrt(k/m)", None),
        ("w - f", None),
        ("sin(f*t)", None),
        ("n*D/2/[1 rev]", "m/s"),
        ("F*D/2*f", "kW"),
        ("m*D*(n/[1 rev])^2", "N"),
        ("[1 kg*m^2]*f^2/2", "J"),
        ("f*[1 mH]", "ohm"),
    ],
    "converted-twice": [
        ("F/A/1e6", "MPa"),
        ("F/A/10^6", "MPa"),
        ("F*1000/A", "MPa"),
        ("M*angular(n)/1000", "kW"),
        ("pi*(D/1000)^2/4", None),
        ("D/1000", "m"),
        ("100*(L - D)/L", "%"),
        ("F*share/100", None),
        ("sin(a*pi/180)", None),
        ("atan(D/L)*180/pi", "deg"),
        ("atan(D/L)*57.3", "deg"),
        ("2*pi*n/60", None),
        ("Q/3600/A", "m/s"),
        ("R*(T + [273.15 K])", None),
        ("T + dT - [273 K]", "°C"),
    ],
    "celsius-as-kelvins": [("alpha*L*T", "mm"), ("L*(1 + alpha*T)", None), ("0.9*T", "°C"), ("T + T0", None)],
    "bare-number": [
        ("sin(bare)", None),
        ("if(a > 45, 1, 0)", None),
        ("90 - a", None),
        ("100 - share", None),
        ("if(share < 10, 1, 0)", None),
        ("max(share, x)", None),
        ("round(share)", None),
        ("ceil(a, 5)", None),
    ],
    "exponent-brackets": [("x^1/3", None), ("2*x^1/2", None)],
}

SOUND = [
    ("M*angular(n)", "kW", 5 * math.pi),
    ("2*pi*M*f", "kW", 5 * math.pi),
    ("6.28*M*n/[1 rev]", "kW", 15.7),
    ("M*w", "kW", 15.7),
    ("P/angular(n)", "N*m", 300 / math.pi),
    ("P/f", "J", 600),
    ("E*f", "W", 125),
    ("V*n", "l/min", 15),
    ("pi*D*f", "m/s", math.pi),
    ("angular(n)*D/2", "m/s", math.pi),
    ("2*L*f", "m/s", 100),
    ("F*L*f", "kW", 100),
    ("m*D*angular(n)^2", "N", 10 * math.pi**2),
    ("m*(2*pi*f)^2", "N/m", 250 * math.pi**2),
    ("[1000 kg/m^3]*f^2*D^4", "N", 1.6),
    ("9550*value(P, [kW])/value(n, [rpm])*[1 N*m]", "N*m", 95.5),
    ("sqrt(k/m)/(2*pi)", "Hz", 100 / math.pi),
    ("0.5*sqrt(k/m)", "Hz", 100),
    ("sqrt(k/m)", "rad/s", 200),
    ("angular(f)/sqrt(k/m)", None, math.pi / 4),
    ("2*pi*f/w", None, 50 * math.pi / 157),
    ("sin(2*pi*f*t)", None, 1),
    ("sin(angular(n)*t)", None, 1),
    ("[9000 cycles]/f", "h", 0.1),
    ("f*[1 h]", "cycles", 90_000),
    ("[9 cycles]/t", "Hz", 900),
    ("L/1000", None, 2),
    ("L/1000", "mm", 2),
    ("100*D/L", None, 2),
    ("D/L", "%", 2),
    ("F*(1 + share)", None, 2.1),
    ("1 - share", None, 0.95),
    ("alpha*L*(T - T0)", "mm", 1.44),
    ("(T + T0)/2", "°C", 50),
    ("0.25*T + 0.75*T0", "°C", 35),
    ("T - dT", "°C", 72),
    ("T - T0", "Δ°C", 60),
    ("T/T0", None, 353.15 / 293.15),
    ("R*T", "J/kg", 287 * 353.15),
    ("T0*2^0.286", "K", 293.15 * 2**0.286),
    ("value(T, [°C])/2", None, 40),
    ("value(share, [%])", None, 5),
    ("ceil(share, [2 %])", None, 6),
    ("pi/2 - a", "deg", 60),
    ("x^(1/3)", None, 2),
]


@pytest.mark.parametrize(("code", "step"), [(code, step) for code, steps in SLIPS.items() for step in steps], ids=str)
def test_a_slip_is_not_shown(code, step):
    trace = stdcalc.calculate(case(INPUTS, y(*step)))
    assert failed_checks(trace) == {code}
    assert trace.outcome == "not-shown"


@pytest.mark.parametrize(("formula", "unit", "value"), SOUND)
def test_a_sound_formula_raises_no_alarm(formula, unit, value):
    trace = stdcalc.calculate(case(INPUTS, y(formula, unit)))
    assert trace["y"].m == pytest.approx(value)
    assert not trace.checks


@pytest.mark.parametrize("limit", [">= 50 Hz", ">= f"])
def test_radians_per_second_do_not_meet_a_limit_in_hertz(limit):
    assert failed_checks(worked(INPUTS, "sqrt(k/m)", require={"y": limit})) == {"two-pi"}


@pytest.mark.parametrize(
    ("formula", "require", "code"),
    [
        ("sqrt(k/m)", {"f": "<= y"}, "two-pi"),
        ("x", {"w": ">= 50 Hz"}, "two-pi"),
        ("2*share", {"y": "<= x"}, "bare-number"),
        ("2*a", {"y": "<= inputs.bare"}, "bare-number"),
        ("x", {"bare": ">= 85 %"}, "bare-number"),
    ],
)
def test_a_slip_may_lie_on_either_side_of_a_requirement(formula, require, code):
    assert failed_checks(worked(INPUTS, formula, require=require)) == {code}


def test_a_fraction_may_be_the_limit_of_a_percentage():
    assert worked({"share": "5 %", "most": 0.2}, "2*share", require={"y": "<= most"}).outcome == "pass"


def test_a_slip_is_followed_through_the_steps():
    steps = [{"name": "rate", "formula": "n/[1 rev]"}, y("M*rate", "kW")]
    assert failed_checks(worked(INPUTS, *steps)) == {"two-pi"}


def test_the_author_may_accept_a_slip():
    trace = worked(INPUTS, y("M*f", "kW"), require={"y": "< 3 kW"}, accept={"two-pi": "M is the work of a stroke"})
    assert trace.outcome == "pass"


@pytest.mark.parametrize("step", [y("M*n", "kW"), y("P - M*n")])
def test_stray_revolutions_get_advice_for_both_meanings(step):
    message = refusal(case(INPUTS, step))
    assert "angular(n)" in message
    assert "[1 rev]" in message


@pytest.mark.parametrize("name", ["dT", "dt_max", "ΔT", "delta", "deltaT", "T_rise", "Trise", "перепад", "dT1", "dTw"])
def test_celsius_under_the_name_of_a_difference_is_refused(name):
    assert "says that it is a difference" in refusal(case({name: "8 °C"}, name))


@pytest.mark.parametrize(
    "given",
    [
        {"value": "8 °C", "title": "Temperature rise"},
        {"value": "8 °F", "title": "Перепад температур"},
        {"value": "2 barg", "title": "Pressure drop across the seat"},
        {"values": [1, 2], "unit": "°C", "title": "Difference"},
        {"table": "n,dT [°C]\n1,2\n2,3\n"},
    ],
)
def test_a_title_or_a_heading_may_say_difference(given):
    assert "says that it is a difference" in refusal(case({"z": given}, "1"))


@pytest.mark.parametrize(
    ("name", "title"),
    [("T_d", ""), ("T_dp", ""), ("DT", ""), ("design_T", ""), ("T", "Temperature after the drop"), ("T_riser", "")],
)
def test_a_temperature_is_not_taken_for_a_difference(name, title):
    assert worked({name: {"value": "8 °C", "title": title}}, y(name, "K"))["y"].m == 281.15


@pytest.mark.parametrize("rise", ["8 K", "8 Δ°C", "8 delta_degC", "14.4 Δ°F"])
def test_a_difference_of_temperatures(rise):
    inputs = {"flow": "0.2 kg/s", "c": "4190 J/(kg*K)", "dT": rise}
    assert worked(inputs, y("flow*c*dT", "kW"))["y"].m == pytest.approx(6.704)


GAS = {"p": "10 barg", "p2": "4 barg", "rated": "16 bar", "Q": "60 Nm3/h", "q": "10 scfm", "actual": "6 m^3/h"}


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (y("dT", "°C"), "may be a difference"),
        (y("T", "Δ°C"), "not a difference"),
        (y("value(T - T0, [°C])"), "may be a difference"),
        (y("round(T, [5 K])"), "rounded in kelvins"),
        (y("ceil(p, [1 bar])"), "as an absolute one"),
        (y("gauge(p - p2)"), "without gauge()"),
        (y("gauge(gauge(p))"), "without gauge()"),
        (y("q", "Nm3/h"), "different reference temperatures"),
        (y("Q + actual"), "reference conditions"),
        (y("Q", "m^3/h"), "reference conditions"),
        (y("actual", "Nm3/h"), "reference conditions"),
        ({"name": "dT2", "solve": "dT2 = 40*dT", "between": ["0 °C", "99 °C"]}, "may be a difference"),
    ],
)
def test_a_value_from_the_wrong_zero_is_refused(step, cause):
    assert cause in refusal(case(INPUTS | GAS, step))


def test_a_standard_volume_in_a_constant_is_not_mixed_with_a_plain_one():
    assert "reference conditions" in refusal(case({"actual": "6 m^3/h"}, "actual + [60 Nm3/h]"))


def told(step):
    inputs = INPUTS | GAS | {"steel": STEEL, "classes": ["10 bar", "16 bar"]}
    return [code for code in codes(stdcalc.calculate(case(inputs, step))) if code != "unused-input"]


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("p*A", "absolute-pressure"),
        ("rated - p", "absolute-pressure"),
        ("p/p2", "absolute-pressure"),
        ("[2 barg]*A", "absolute-pressure"),
        ("if(p > rated, 1, 0)", "absolute-pressure"),
        ("max(p, rated)", "absolute-pressure"),
        ("next_up(p, classes)", "absolute-pressure"),
        ("gauge(rated)", "gauge-of-absolute"),
        ("R*T", "absolute-temperature"),
        ("Q/A", "standard-volume"),
    ],
)
def test_page_one_says_which_zero_was_used(formula, code):
    assert told(formula) == [code]


@pytest.mark.parametrize(
    "step",
    [
        "gauge(p)*A",
        "(p - p2)*A",
        "p*A - p2*A",
        "if(p > p2, 1, 0)",
        "value(p, [barg])",
        "next_up(gauge(p), classes)",
        "interp(T, steel.T, steel.allowed)",
        y("T + dT", "°C"),
        y("q*[273.15 K]/[288.706 K]", "Nm3/h"),
        y("Q*[1 atm]/rated", "m^3/h"),
    ],
)
def test_nothing_is_said_where_the_zero_does_not_matter(step):
    assert told(step) == []


def test_gauge_takes_the_atmosphere_off():
    assert worked({"p": "10 barg", "D": "40 mm", "t": "2 mm"}, y("gauge(p)*D/(2*t)", "MPa"))["y"].m == pytest.approx(10)


def test_the_notice_gives_the_absolute_pressure():
    (notice,) = worked({"p": "10 barg"}, "2*p").notices
    assert "p = 10 barg as 1.101\u00a0MPa" in notice.texts.en


@pytest.mark.parametrize("names", [("p", "р"), ("D1", "D_1"), ("sigma", "σ"), ("T_c", "T_с"), ("Alpha", "A", "А")])
def test_names_that_look_alike_are_printed_apart(names):
    trace = worked(dict.fromkeys(names, 1), "+".join(names))
    assert codes(trace) == ["look-alike-names"]
    as_seen = {given.symbol.translate(str.maketrans("рсАΑ", "pcAA")) for given in trace.inputs}
    assert len(as_seen) == len(names)


def test_without_the_corrections_a_difference_in_celsius_reads_as_it_did():
    with switched_off(correction.code for correction in all_corrections()):
        trace = stdcalc.calculate(case({"dT": "8 °C", "alpha": "1 1/K"}, "alpha*dT"))
    assert trace["y"].m == pytest.approx(281.15)
    assert trace.verdict == "none"


def test_a_force_times_a_radius_is_a_torque():
    assert failed_checks(worked(INPUTS, {"name": "torque", "formula": "F*D/2"}, y("torque*f", "kW"))) == {"two-pi"}


def test_an_input_called_pi_is_pointed_out():
    assert codes(worked({"pi": "10 MPa", "d": "10 mm"}, y("pi*d^2/4", "N"))) == ["own-pi"]
