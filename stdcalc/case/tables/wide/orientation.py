"""Whether the inspections or the units of a wide sheet run across it."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from stdcalc.case.tables.columns import Request
from stdcalc.case.tables.grid import Cell, Grid, is_blank
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.case.tables.wide.frame import Frame
from stdcalc.case.tables.wide.parameters import ParameterNames
from stdcalc.case.tables.wide.times import TimeHeading, time_in
from stdcalc.case.tables.wide.times_across import times_across
from stdcalc.case.tables.wide.units_across import units_across
from stdcalc.errors import Place, refusal


def frame_of(grid: Grid, request: Request, quantities: ParameterNames, file: Place) -> Frame | None:
    """In `time [h]; 1; 2; 3` the heading may speak of its row or of its column. Only the numbers can tell."""
    if request.options.across == "unit":
        return units_across(grid, request, quantities, file)
    by_time = times_across(grid, request, quantities)
    if request.options.across == "time":
        return by_time
    if by_time is None:
        return units_across(grid, request, quantities, file)
    across = _times([column.position.cell for column in by_time.columns if column.position])
    if any(time.kind != "number" or time.identity == 0 for time in across):
        return by_time
    by_unit = units_across(grid, request, quantities, file)
    if by_unit is None or by_unit.time_index is None or by_unit.axis_row != by_time.axis_row:
        return by_time
    cells = [grid.cell(row, by_unit.time_index) for row in range(by_unit.last_row + 1, len(grid.head))]
    down = _times([cell for cell in cells if not is_blank(cell)])
    if any(time.kind != "number" or time.identity == 0 for time in down):
        return by_unit
    if _counts_up(across) != _counts_up(down):
        return by_unit if _counts_up(across) else by_time
    raise refusal(Places(file, grid).row(by_time.row_number), TEXTS.error("wide.either-way"))


def _times(cells: Sequence[Cell]) -> list[TimeHeading]:
    """The different ones, up to the first cell that is no time."""
    times = takewhile(bool, map(time_in, cells))
    return list({time.identity: time for time in times if time}.values())


def _counts_up(times: Sequence[TimeHeading]) -> bool:
    numbers = [time.identity for time in times if isinstance(time.identity, float)]
    return all(later - earlier == 1 for earlier, later in pairwise(numbers))
