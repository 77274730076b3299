"""Cells as the names of units and groups."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.grid import Cell, Flaw, cell_text
from stdcalc.case.tables.headers import folded
from stdcalc.errors import UnplacedError
from stdcalc.units.names import LATIN_TO_CYRILLIC

BLANK = -1
_MOST_GROUPS = 10
# Several spellings may stand for one value.
_MOST_SPELLINGS = 5 * _MOST_GROUPS


@dataclass(frozen=True)
class Labels:
    """Each row's index into `names`; −1 for a blank cell."""

    codes: NDArray[np.intp]
    names: list[str]


@dataclass(frozen=True)
class Grouping:
    """A column that the procedure does not read, and that sorts the rows into a few groups."""

    heading: str
    labels: Labels


def word_in(cell: Cell) -> str:
    if isinstance(cell, Flaw):
        raise UnplacedError(cell.cause)
    return cell_text(cell)


class NameRegister:
    """Gives each name a code. Names that differ only in letter case, spacing or the alphabet of a letter are one."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._codes = {"": BLANK}

    def code_of(self, cell: Cell) -> int:
        name = cell if isinstance(cell, str) and cell.isalnum() else word_in(cell)
        identity = name if name.isdigit() else name.upper().translate(LATIN_TO_CYRILLIC)
        if identity not in self._codes:
            self._codes[identity] = len(self.names)
            self.names.append(name)
        return self._codes[identity]


def groups_in(column: ColumnCells) -> Labels | None:
    """The column's groups, if it has 2 to 10 values. Empty cells form a group too."""
    if len(column.distinct) > _MOST_SPELLINGS:
        return None
    spelt = {cell: cell_text(cell) for cell in column.distinct}
    # Reversed, so that the first spelling of a value names its group.
    names = {folded(name): name or "—" for name in reversed(spelt.values())}
    if not 2 <= len(names) <= _MOST_GROUPS:
        return None
    order = sorted(names)
    code_of = {cell: order.index(folded(name)) for cell, name in spelt.items()}
    codes = np.fromiter(map(code_of.__getitem__, column.cells), np.intp, len(column.cells))
    return Labels(codes, [names[identity] for identity in order])
