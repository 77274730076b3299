import math
import sys

import pytest
from CoolProp.CoolProp import PropsSI
from scipy import integrate, optimize

import stdcalc
from stdcalc.corrections import switched_off
from tests.procedures.valve_support import uniform
from tests.support import failed_checks, refusal, shipped_case, shipped_trace, written

REAL = {"gas": "nitrogen", "gas_constant": None, "viscosity": None}
# The model gives 4.57e-9 kg/s into a vacuum.
THIN = {"pressure_high": "0.1 MPa", "pressure_low": "0 MPa"}


def nominal(**changes):
    return shipped_case("seat-leakage", **changes)


def seat(**changes):
    return stdcalc.calculate(nominal(**changes))


def test_a_light_force_takes_the_first_branch_of_the_approach():
    trace = seat(sealing_force="100 N")
    assert trace["approach"].m == written("0.2233864")
    assert trace["fill"].m == written("0.5185095")
    assert trace["mass_leakage"].m == written("1.356969e-3")


@pytest.mark.parametrize("modulus", ["1100 MPa", "100 MPa"])
def test_a_soft_seat_is_tight(modulus):
    assert seat(modulus=modulus)["mass_leakage"].m == 0


@pytest.mark.parametrize("force", ["30 N", "900 N"])
def test_the_fill_is_the_integral_of_the_bearing_curve(force):
    b = 3
    nu = 2.5
    trace = seat(sealing_force=force, curve_b=b, curve_nu=nu)
    approach = trace["approach"].m
    knee = (b * nu) ** (-1 / (nu - 1))
    at_knee = b * knee**nu

    def bearing(level):
        if level <= knee:
            return b * level**nu
        return 1 - (1 - at_knee) * ((1 - level) / (1 - knee)) ** ((1 - knee) / (1 - at_knee))

    solid = integrate.quad(bearing, approach, 1)[0] + (5.88 * 0.4 - 1.94) * integrate.quad(bearing, 0, approach)[0]
    assert trace["fill"].m == pytest.approx(solid / (1 - approach), rel=1e-6)


@pytest.mark.parametrize(
    ("allowed", "verdict"),
    [("38 cm^3/s", "pass"), ("37.9 cm^3/s", "fail"), ("3.85 Pa*m^3/s", "pass"), ("45 mg/s", "fail")],
)
def test_the_allowed_leak_may_be_of_any_of_three_kinds(allowed, verdict):
    assert seat(allowed_leakage=allowed).verdict == verdict


def test_the_scattered_seat_leaks_where_the_nominal_model_says():
    modulus = optimize.brentq(lambda value: seat(modulus=f"{value} MPa")["mass_leakage"].m - 2e-4, 2100, 3100, xtol=0.1)
    trace = seat(modulus={"nominal": "2100 MPa", "scatter": "polyamide-6"})
    assert trace["probability"].m == pytest.approx((modulus / 2100 - 0.524) / 0.952, abs=0.002)


def test_a_real_gas_takes_its_properties_at_the_mean_pressure():
    def megapascals(radius):
        return math.sqrt(0.1**2 + (10**2 - 0.1**2) * math.log(radius / 6) / math.log(5 / 6))

    mean = 1e6 * integrate.quad(megapascals, 5, 6)[0]
    density, viscosity = (PropsSI(key, "P", mean, "T", 293.15, "Nitrogen") for key in ("D", "V"))
    expected = 4.571150e-5 * 1.8e-5 / viscosity * density * 287.05 * 293.15 / mean
    assert seat(**REAL)["mass_leakage"].m == pytest.approx(expected, rel=1e-6)


def test_a_trial_takes_the_real_gas_at_its_own_temperature():
    scattered = seat(**REAL, trials=1000, temperature=uniform("293.15 K", "40 K"))
    cold = seat(**REAL, temperature="253.15 K")
    assert scattered["mass_leakage.at_low"].m[0] == pytest.approx(cold["mass_leakage"].m, rel=1e-4)


@pytest.mark.parametrize(("gas", "cause"), [("nitrogn", "did you mean 'Nitrogen'"), ("water", "is not a gas")])
def test_a_gas_must_be_one(gas, cause):
    assert cause in refusal(shipped_case("seat-leakage", **REAL | {"gas": gas}))


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp", None)
    assert "'gas' extra" in refusal(shipped_case("seat-leakage", **REAL))


SLIPS = [
    ("seat-yields", {"sealing_force": "100 kN"}),
    ("implausible-polymer", {"modulus": "2.1 MPa"}),
    ("implausible-polymer", {"stress_factor": 30}),
    ("hot-seat", {"temperature": "293 °C"}),
    ("few-asperities", {"asperity_radius": "30 mm"}),
    ("not-a-gas", {"gas_constant": "8314 J/(kg*K)"}),
    ("not-a-gas", {"viscosity": "0.018 Pa*s", "allowed_leakage": "1e-5 kg/s"}),
    ("rarefied-flow", THIN | {"allowed_leakage": "5e-9 kg/s"}),
]


@pytest.mark.parametrize(("code", "changes"), SLIPS)
def test_a_pass_outside_the_models_reach_is_not_shown(code, changes):
    trace = seat(**changes)
    assert code in failed_checks(trace)
    assert trace.outcome == "not-shown"


def test_without_its_correction_a_crushed_seat_passes():
    with switched_off(["seat-yields"]):
        assert seat(sealing_force="100 kN").verdict == "pass"


def test_a_seat_that_yields_in_some_units_is_not_shown():
    assert failed_checks(seat(trials=1000, sealing_force=uniform("2500 N", "20 %"))) == {"seat-yields"}


def test_a_thin_gas_is_no_fault_if_the_limit_leaves_room_for_its_slip():
    assert seat(**THIN, allowed_leakage="2e-8 kg/s").verdict == "pass"


@pytest.fixture(scope="module")
def near_critical():
    return seat(**REAL | {"gas": "CO2"}, temperature="306 K", pressure_high="20 MPa", allowed_leakage=None)


def test_near_the_critical_point_the_factor_is_that_of_darcys_law(near_critical):
    def mobility(pressure):
        return PropsSI("D", "P", pressure, "T", 306, "CO2") / PropsSI("V", "P", pressure, "T", 306, "CO2")

    mean = near_critical["mean_pressure"].m_as("Pa")
    exact = integrate.quad(mobility, 0.1e6, 20e6, points=[7.7e6], limit=200)[0]
    by_the_model = mobility(mean) / mean * (20e6**2 - 0.1e6**2) / 2
    assert near_critical["real_gas_factor"].m == pytest.approx(exact / by_the_model, rel=1e-3)


def test_a_leak_that_the_mean_pressure_understates_is_not_shown(near_critical):
    assert failed_checks(near_critical) == {"near-critical"}


def test_a_fast_flow_is_safe_under_an_upper_limit():
    trace = shipped_trace("seat-leakage")
    assert "errs on the safe side" in trace.paragraphs[0].text.en
    assert failed_checks(trace) == set()


def test_a_fast_flow_undermines_a_lower_limit():
    trace = stdcalc.calculate(nominal() | {"require": {"mass_leakage": ">= 4e-5 kg/s"}})
    assert failed_checks(trace) == {"not-laminar"}


def test_every_verdict_says_that_the_model_is_unvalidated():
    assert [notice.code for notice in shipped_trace("seat-leakage").notices if notice.beside_verdict] == [
        "unvalidated-model"
    ]


@pytest.mark.parametrize(("high", "low", "inside"), [("5 mm", "6 mm", "10 MPa"), ("6 mm", "5 mm", "0.1 MPa")])
def test_the_section_shows_each_pressure_on_its_side(high, low, inside):
    (section,) = seat(radius_high=high, radius_low=low).drawings
    pressures = [shape for shape in section.shapes if shape.text and shape.text.en.endswith("MPa")]
    assert min(pressures, key=lambda shape: shape.points).text.en.split() == inside.split()
