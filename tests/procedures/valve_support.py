"""What the tests and the benchmarks of the valve procedures share."""

from dataclasses import replace

from scipy import optimize

import stdcalc
from stdcalc.procedures.response_time.blocks import CIRCUIT
from tests.references.valve import Valve, magnet
from tests.support import shipped_case

REFERENCE = Valve(pilot=False)


def direct(**changes):
    return shipped_case("direct-valve-response", **changes)


def pilot(**changes):
    return shipped_case("pilot-valve-response", **changes)


def alternating(**changes):
    return shipped_case("ac-valve-response", **changes)


def uniform(nominal, tolerance):
    return {"nominal": nominal, "scatter": "uniform", "tolerance": tolerance}


def times(case):
    trace = stdcalc.calculate(case)
    return trace["opening_time"].m, trace["closing_time"].m


def steady_point(valve, current, gap):
    """The flux linkage and the force of the reference circuit."""
    saturated = 2 * valve.neck_area * valve.turns * (1 - 1e-8)
    linkage = optimize.brentq(lambda psi: magnet(valve, psi, gap)[0] - current, 0, saturated, xtol=1e-17)
    return linkage, magnet(valve, linkage, gap)[1]


def table_in_currents(currents, gaps, force_factor=1):
    lines = ["current [A],gap [mm],flux linkage [Wb],force [N]"]
    for gap in gaps:
        for current in currents:
            linkage, force = steady_point(REFERENCE, current, gap)
            lines.append(f"{current},{gap * 1e3},{linkage},{force_factor * force}")
    return "\n".join(lines) + "\n"


def table_in_ampere_turns(ampere_turns, gaps, **sizes):
    one_turn = replace(REFERENCE, turns=1, **sizes)
    lines = ["ampere_turns [A],gap [mm],flux [Wb],force [N]"]
    for gap in gaps:
        for drive in ampere_turns:
            flux, force = steady_point(one_turn, drive, gap)
            lines.append(f"{drive},{gap * 1e3},{flux},{force}")
    return "\n".join(lines) + "\n"


def tabulated(table, **changes):
    """The direct-acting valve with this table in place of its circuit."""
    return direct(**{f"solenoid__{key}": None for key in CIRCUIT} | {"solenoid__table": table} | changes)
