"""Finite-element tables made from the reference circuit must give that circuit's times."""

from dataclasses import replace

import numpy as np
import pytest

import stdcalc
from tests.procedures.valve_support import (
    REFERENCE,
    table_in_ampere_turns,
    table_in_currents,
    tabulated,
    times,
    uniform,
)
from tests.references.valve import response_times
from tests.support import codes, failed_checks, refusal

GAPS = np.geomspace(0.1e-3, 1.1e-3, 8)
CURRENTS = np.geomspace(0.01, 1, 25)
AMPERE_TURNS = np.geomspace(25, 2600, 25)
NOMINAL_TABLE = table_in_ampere_turns(AMPERE_TURNS, GAPS)


def further(size, unit, scale, *values):
    return [
        {size: f"{value} {unit}", "table": table_in_ampere_turns(AMPERE_TURNS, GAPS, **{size: value * scale})}
        for value in values
    ]


GAP_TABLES = further("process_gap", "mm", 1e-3, 0.1, 0.2)
NECK_TABLES = further("neck_area", "mm^2", 1e-6, 144, 156)


def with_further_tables(tables, **changes):
    stated = {"solenoid__further_tables": tables, "solenoid__process_gap": uniform("0.15 mm", "0.04 mm")}
    return tabulated(NOMINAL_TABLE, trials=100, **stated | changes)


@pytest.mark.parametrize("table", [table_in_currents(CURRENTS, GAPS), NOMINAL_TABLE], ids=["currents", "ampere-turns"])
def test_a_table_gives_the_times_of_its_circuit(table):
    assert times(tabulated(table)) == pytest.approx((23.533, 44.224), rel=1e-3)


@pytest.fixture(scope="module")
def scattered():
    changes = {"solenoid__turns": uniform(2500, 100), "solenoid__neck_area": uniform("150 mm^2", "4 mm^2")}
    return stdcalc.calculate(with_further_tables(GAP_TABLES + NECK_TABLES, **changes))


@pytest.mark.parametrize(("size", "highest"), [("turns", 2600), ("process_gap", 0.19e-3), ("neck_area", 154e-6)])
def test_a_size_that_scatters_moves_the_times_as_it_does_in_the_circuit(scattered, size, highest):
    row = scattered["scattered_inputs"].index(f"solenoid.{size}")
    found = [scattered[f"{time}.at_high"].m[row] for time in ("opening_time", "closing_time")]
    assert found == pytest.approx(1e3 * np.array(response_times(replace(REFERENCE, **{size: highest}))), rel=2e-3)


def test_trials_far_beyond_the_further_tables_are_out_of_range():
    case = with_further_tables(GAP_TABLES, solenoid__process_gap=uniform("0.15 mm", "0.14 mm"))
    trace = stdcalc.calculate(case)
    assert 15 < trace["out_of_range"].m < 45
    assert "table-range" in codes(trace)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (tabulated(table_in_currents([0.02, 0.5], GAPS)), "covers currents up to 0.5"),
        (tabulated(table_in_currents([0.02, 1], [0.1e-3, 0.8e-3])), "gaps from 0.1 to 0.8 mm"),
        (tabulated(table_in_currents([0.2, 1], GAPS)), "add rows at smaller currents"),
        (tabulated(table_in_ampere_turns([25, 2000], GAPS)), "covers ampere-turns up to 2000"),
        (tabulated(NOMINAL_TABLE, solenoid__turns=None), "needs the solenoid's 'turns'"),
        (tabulated(table_in_currents(CURRENTS, GAPS), solenoid__turns=uniform(2500, 50)), "cannot scatter"),
        (tabulated(NOMINAL_TABLE, solenoid__process_gap="0.15 mm"), "unless further_tables give its effect"),
        (with_further_tables(GAP_TABLES[:1]), "needs two further tables"),
        (with_further_tables([GAP_TABLES[0], {"table": NOMINAL_TABLE}]), "states the one size"),
        (
            with_further_tables([GAP_TABLES[0], GAP_TABLES[1] | {"table": table_in_ampere_turns([25, 2600], GAPS)}]),
            "must have the columns, the gaps and the currents",
        ),
    ],
)
def test_tables_that_cannot_serve_are_refused(case, cause):
    assert cause in refusal(case)


@pytest.mark.parametrize(("rows", "failed"), [(13, {"coarse-table"}), (30, set())])
def test_a_table_must_be_fine_enough(rows, failed):
    trace = stdcalc.calculate(tabulated(table_in_currents(np.linspace(0, 1, rows), GAPS)))
    assert failed_checks(trace) == failed


def test_a_coarse_table_serves_for_a_wide_limit_and_is_pointed_out():
    case = tabulated(table_in_currents(np.linspace(0, 1, 13), GAPS))
    trace = stdcalc.calculate(case | {"require": {"closing_time": "<= 60 ms"}})
    assert trace.verdict == "pass"
    assert "coarse-table" in codes(trace)


def test_a_force_that_the_flux_cannot_give_is_not_shown():
    case = tabulated(table_in_currents(CURRENTS, GAPS, force_factor=2)) | {"require": {"opening_time": "<= 20 ms"}}
    trace = stdcalc.calculate(case)
    assert trace["energy_ratio"].m == pytest.approx(0.5, rel=0.01)
    assert trace.outcome == "not-shown"


def test_further_tables_that_are_swapped_are_refused():
    low, high = GAP_TABLES
    swapped = [low | {"table": high["table"]}, high | {"table": low["table"]}]
    assert "may be swapped" in refusal(with_further_tables(swapped))
