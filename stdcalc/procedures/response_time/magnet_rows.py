"""Reading one finite-element table of a solenoid into a grid."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import Column, GivenTable, Shown, Table, TableSource, parse_unit
from stdcalc.models.valve.magnet_table import MagnetPoints
from stdcalc.procedures.response_time.texts import TEXTS

_CURRENT = Column("current", ("i", "струм", "ток"), required=False)
_LINKAGE = Column("flux_linkage", ("linkage", "psi", "Ψ", "потокозчеплення", "потокосцепление"), required=False)
_AMPERE_TURNS = Column("ampere_turns", ("ampere-turns", "mmf", "iw", "ампер-витки", "мрс", "мдс"), required=False)
_FLUX = Column("flux", ("phi", "Φ", "потік", "магнітний потік", "поток", "магнитный поток"), required=False)
_GAP = Column("gap", ("δ", "зазор"))
_FORCE = Column("force", ("f", "сила", "зусилля", "усилие"))
_MOST_POINTS = 1000


@dataclass(frozen=True)
class MagnetRows:
    """A table in current and flux linkage is kept as the table of a single turn."""

    given: GivenTable
    points: MagnetPoints
    is_in_ampere_turns: bool

    def has_grid_of(self, other: "MagnetRows") -> bool:
        return (
            self.is_in_ampere_turns == other.is_in_ampere_turns
            and self.points.flux.shape == other.points.flux.shape
            and np.allclose(self.points.gaps, other.points.gaps, rtol=1e-6, atol=0)
            and np.allclose(self.points.ampere_turns, other.points.ampere_turns, rtol=1e-6, atol=0)
        )


def amperes(si: float) -> Shown:
    return Shown(si, parse_unit("A"), digits=4)


def read_rows(source: TableSource) -> MagnetRows:
    table = source.read(_CURRENT, _GAP, _LINKAGE, _FORCE, _AMPERE_TURNS, _FLUX)
    if _CURRENT.key in table.headers and _LINKAGE.key in table.headers:
        points = _grid_of(table, _CURRENT.key, _LINKAGE.key)
        return MagnetRows(table.given, points, is_in_ampere_turns=False)
    if _AMPERE_TURNS.key in table.headers and _FLUX.key in table.headers:
        points = _grid_of(table, _AMPERE_TURNS.key, _FLUX.key)
        return MagnetRows(table.given, points, is_in_ampere_turns=True)
    raise table.given.refusal(TEXTS.error("no-magnet-columns"))


def _grid_of(table: Table, drive_key: str, flux_key: str) -> MagnetPoints:
    units = {drive_key: "A", _GAP.key: "mm", flux_key: "Wb", _FORCE.key: "N"}
    cells = {key: table.numbers(key, [unit]).si for key, unit in units.items()}
    for key, values in cells.items():
        table.fault(key, values < 0, TEXTS.error("negative-cell"))
    acts_unpowered = (cells[drive_key] == 0) & (cells[flux_key] + cells[_FORCE.key] > 0)
    table.fault(flux_key, acts_unpowered, TEXTS.error("flux-without-current"))
    drives, columns = np.unique(cells[drive_key], return_inverse=True)
    gaps, rows = np.unique(cells[_GAP.key], return_inverse=True)
    table.refuse_repeats(drive_key, rows * len(drives) + columns, TEXTS.error("repeated-point"))
    table.finish()

    is_full = len(drives) * len(gaps) == table.rows
    if not (is_full and 2 <= len(drives) <= _MOST_POINTS and 2 <= len(gaps) <= _MOST_POINTS):
        cause = TEXTS.error("no-grid", most=_MOST_POINTS, currents=len(drives), gaps=len(gaps), rows=table.rows)
        raise table.given.refusal(cause)
    if drives[0] > 0:
        drives = np.r_[0, drives]
        columns = columns + 1
    flux = np.zeros((len(gaps), len(drives)))
    force = np.zeros((len(gaps), len(drives)))
    flux[rows, columns] = cells[flux_key]
    force[rows, columns] = cells[_FORCE.key]

    if (flat := np.argwhere(np.diff(flux) <= 0)).size:
        row, column = flat[0]
        raise table.given.refusal(TEXTS.error("flux-not-rising", gap=1e3 * gaps[row], current=amperes(drives[column])))
    return MagnetPoints(gaps, drives, flux, force)
