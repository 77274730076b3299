"""Reading the finite-element table of a solenoid."""

import numpy as np

from stdcalc.extension import Column, GivenTable, TableSource
from stdcalc.models.valve.magnet_table import MagnetTable, refined

_COLUMNS = {
    Column("current", ("i", "струм", "ток")): "A",
    Column("gap", ("δ", "зазор")): "mm",
    Column("flux_linkage", ("linkage", "psi", "Ψ", "потокозчеплення", "потокосцепление")): "Wb",
    Column("force", ("f", "сила", "зусилля", "усилие")): "N",
}
_MOST_POINTS = 1000
# With more of its linkage in the first row, the reference magnet closes over 10 % too early.
_SATURATED_SHARE = 0.95


def read_magnet(source: TableSource, gaps_needed: tuple[float, float], peak: float) -> tuple[GivenTable, MagnetTable]:
    """The refined table, if the rows form a grid that covers the operating range."""
    table = source.read(*_COLUMNS)
    current, gap, linkage, force = (table.numbers(column.key, [unit]).si for column, unit in _COLUMNS.items())
    for column, values in zip(_COLUMNS, (current, gap, linkage, force), strict=True):
        table.fault(column.key, values < 0, "cannot be negative; give the magnitude")
    table.fault(
        "flux_linkage", (current == 0) & (linkage + force > 0), "at zero current the linkage and the force must be 0"
    )
    (currents, across), (gaps, down) = np.unique(current, return_inverse=True), np.unique(gap, return_inverse=True)
    table.refuse_repeats("current", down * len(currents) + across, "this is the gap and current")
    table.finish()

    refuse = table.given.refusal
    if len(currents) * len(gaps) != table.rows or not all(2 <= len(axis) <= _MOST_POINTS for axis in (currents, gaps)):
        raise refuse(
            f"the rows must form a grid, each current at each gap, with 2 to {_MOST_POINTS} of either; "
            f"found {len(currents)} currents and {len(gaps)} gaps in {table.rows} rows"
        )
    if gaps[0] > gaps_needed[0] * (1 + 1e-9) or gaps[-1] * (1 + 1e-9) < gaps_needed[1]:
        raise refuse(
            f"the table covers gaps from {1e3 * gaps[0]:g} to {1e3 * gaps[-1]:g} mm, but the armature works from "
            f"{1e3 * gaps_needed[0]:g} to {1e3 * gaps_needed[1]:g} mm; extend the table"
        )
    if currents[-1] * (1 + 1e-9) < peak:
        raise refuse(
            f"the table covers currents up to {currents[-1]:g} A, "
            f"but the supply can drive {peak:.4g} A; extend the table"
        )
    grid = np.zeros((2, len(gaps), len(currents)))
    grid[:, down, across] = linkage, force
    if currents[0] > 0:
        currents, grid = np.r_[0, currents], np.pad(grid, ((0, 0), (0, 0), (1, 0)))
    if (flat := np.argwhere(np.diff(grid[0]) <= 0)).size:
        row, column_index = flat[0]
        raise refuse(
            f"at the gap {1e3 * gaps[row]:g} mm the flux linkage does not rise beyond "
            f"{currents[column_index]:g} A; it must"
        )
    closed = grid[0, np.argmin(np.abs(gaps - gaps_needed[0]))]
    if closed[1] > _SATURATED_SHARE * closed[-1]:
        raise refuse(
            f"at the least gap and {currents[1]:g} A the flux linkage is already {100 * closed[1] / closed[-1]:.0f} % "
            "of its greatest, so the table does not show where the armature lets go; add rows at smaller currents"
        )
    return table.given, refined(currents, gaps, grid[0], grid[1])
