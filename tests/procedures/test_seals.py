import math
import sys

import pytest
from CoolProp.CoolProp import PropsSI
from scipy import integrate, optimize

import stdcalc
from tests.support import codes, refusal, shipped_case, written


def ring(**changes):
    return stdcalc.calculate(shipped_case("o-ring-nominal", **changes))


def seat(**changes):
    return stdcalc.calculate(shipped_case("seat-leakage", **changes))


def test_a_ring_that_does_not_touch_holds_nothing():
    trace = ring(sliding_diameter="27 mm")
    assert (trace["allowed_pressure"].m, trace.verdict, "no-contact" in codes(trace)) == (0, "fail", True)


def test_the_groove_may_be_in_the_housing():
    assert ring(groove_diameter="25 mm", sliding_diameter="20 mm")["allowed_pressure"].m == written("13.34356")


def test_a_thick_cord_a_loose_ring_and_a_warm_seal():
    assert ring(cord_diameter="5 mm")["ring_height"].m == pytest.approx(5 * math.sqrt(1.31 / (25 / 24.5) - 0.31))
    assert (ring(ring_diameter="21 mm")["stretch"].m, ring(temperature="20 °C")["recovery"].m) == (1, 1)


def test_friction():
    force = ring(friction_coefficient=0.1, contact_width="1.5 mm")["friction_force"]
    assert force.m_as("N") == pytest.approx(0.1 * (1.026428 + 8 * 0.48 / 0.52) * math.pi * 25 * 1.5)


@pytest.mark.parametrize(
    "changes",
    [
        {"cord_diameter": "8 mm"},
        {"hardness": 101},
        {"poisson": 0.5},
        {"temperature": "-70 °C"},
        {"groove_diameter": "25 mm"},
    ],
)
def test_the_models_range_is_enforced(changes):
    assert "inputs." in refusal(shipped_case("o-ring-nominal", **changes))


def test_trials_outside_the_models_range_fail():
    trace = ring(hardness={"nominal": 90, "scatter": "uniform", "tolerance": 10})
    assert (trace["probability"].m, trace["reserve_factor"]) == (pytest.approx(0.75, abs=0.002), None)


def test_a_scattered_pressure_is_the_demand_of_each_trial():
    trace = ring(pressure={"nominal": "12 MPa", "scatter": "uniform", "tolerance": "2 MPa"})
    assert trace["probability"].m == pytest.approx((13.34356 - 10) / 4, abs=0.002)
    assert trace["reserve_factor"].m == pytest.approx(13.34356 / (14 - 4 * 0.00135), rel=1e-3)


def test_the_first_branch_of_the_seat():
    trace = seat(sealing_force="100 N")
    assert [trace[name].m for name in ("approach", "fill", "mass_leakage")] == [
        written("0.2233864"),
        written("0.5185095"),
        written("1.356969e-3"),
    ]


def test_a_soft_seat_is_tight():
    assert [seat(modulus=modulus)["mass_leakage"].m for modulus in ("1100 MPa", "100 MPa")] == [0, 0]


@pytest.mark.parametrize("force", ["30 N", "900 N"])
def test_the_fill_is_the_integral_of_the_bearing_curve(force):
    trace, b, nu = seat(sealing_force=force, curve_b=3, curve_nu=2.5), 3, 2.5
    knee, approach = (b * nu) ** (-1 / (nu - 1)), trace["approach"].m

    def bearing(level):
        return (
            b * level**nu
            if level <= knee
            else 1 - (1 - b * knee**nu) * ((1 - level) / (1 - knee)) ** ((1 - knee) / (1 - b * knee**nu))
        )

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


REAL = {"gas": "nitrogen", "gas_constant": None, "viscosity": None}


def test_a_real_gas_takes_its_properties_at_the_mean_pressure():
    mean = (
        integrate.quad(lambda r: math.sqrt(0.1**2 + (10**2 - 0.1**2) * math.log(r / 6) / math.log(5 / 6)), 5, 6)[0]
        * 1e6
    )
    density, viscosity = (PropsSI(key, "P", mean, "T", 293.15, "Nitrogen") for key in ("D", "V"))
    expected = 4.571150e-5 * 1.8e-5 / viscosity * density * 287.05 * 293.15 / mean
    assert seat(**REAL)["mass_leakage"].m == pytest.approx(expected, rel=1e-6)
    scattered = seat(**REAL, temperature={"nominal": "293.15 K", "scatter": "uniform", "tolerance": "40 K"})
    assert scattered["mass_leakage.at_low"].m[0] == pytest.approx(
        seat(**REAL, temperature="253.15 K")["mass_leakage"].m, rel=1e-4
    )


@pytest.mark.parametrize(("gas", "cause"), [("nitrogn", "did you mean 'Nitrogen'"), ("water", "is not a gas")])
def test_a_gas_must_be_one(gas, cause):
    assert cause in refusal(shipped_case("seat-leakage", **REAL | {"gas": gas}))


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp", None)
    assert "'gas' extra" in refusal(shipped_case("seat-leakage", **REAL))


def test_each_trial_must_meet_the_cases_own_limits_too():
    case = shipped_case("o-ring-scatter", 20_000)
    plain = stdcalc.calculate(case)
    tight = stdcalc.calculate(case | {"require": {"allowed_pressure": ">= 13 MPa", "squeeze": ">= 0.01"}})
    direct = stdcalc.calculate(shipped_case("o-ring-scatter", 20_000, pressure="13 MPa"))
    assert tight["failures"].m == direct["failures"].m > 10 * plain["failures"].m
    assert tight["reserve_factor"].m == pytest.approx(direct["reserve_factor"].m)


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        ("o-ring-nominal", {"sliding_diameter": "21 mm"}, "heavy-squeeze"),
        ("o-ring-nominal", {"temperature": "298 °C"}, "hot-ring"),
        ("o-ring-nominal", {"poisson": 0.4999}, "nearly-incompressible"),
        ("seat-leakage", {"sealing_force": "100 kN"}, "seat-yields"),
    ],
)
def test_a_likely_slip_is_pointed_out(case, changes, code):
    assert [code in codes(stdcalc.calculate(shipped_case(case, **each))) for each in ({}, changes)] == [False, True]


def test_a_pass_at_nominal_values_says_so_when_trials_fail():
    case = shipped_case("o-ring-scatter", 5000)
    found = [codes(stdcalc.calculate(case | {"require": each})) for each in (None, {"probability": ">= 0.9"})]
    assert ["nominal-verdict" in each for each in found] == [True, False]
