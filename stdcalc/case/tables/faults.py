"""The faults of a table's cells, gathered so that they all come at once."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

import numpy as np

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.grid import Cell, Cells, is_blank, starts_as_number
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import CaseError, Cause, Place, Problem, UnplacedError

Meaning = TypeVar("Meaning")

_MOST_LISTED = 20


class Faults:
    """Only the first fault of a cell is kept, since the later ones follow from it."""

    def __init__(self, places: Places) -> None:
        self._places = places
        self._by_place: dict[Place, Problem] = {}
        self._columns_by_row: dict[int, set[ColumnCells]] = {}

    def __bool__(self) -> bool:
        return bool(self._by_place)

    def in_header(self, column: ColumnCells, message: Cause) -> None:
        self._add(self._places.heading_of(column), message)

    def is_in_header(self, column: ColumnCells) -> bool:
        return self._places.heading_of(column) in self._by_place

    def in_cells(self, column: ColumnCells, mask: Any, message: Cause | Callable[[int], Cause]) -> None:
        for row in np.flatnonzero(mask)[: _MOST_LISTED + 1].tolist():
            place = self._places.cell_of(column, row)
            self._add(place, message(row) if callable(message) else message)
            if not starts_as_number(column.cells[row]):
                self._columns_by_row.setdefault(row, set()).add(column)

    def _add(self, place: Place, message: Cause) -> None:
        self._by_place.setdefault(place, Problem(place, message))

    def interpreted(
        self, column: ColumnCells, cells: Cells, meaning: Callable[[Cell], Meaning], stand_in: Meaning
    ) -> list[Meaning]:
        """The meaning of each cell, worked out once for each distinct one. A faulty cell gets `stand_in`."""
        meanings = dict.fromkeys(cells.distinct, stand_in)
        causes: dict[Cell, Cause] = {}
        for cell in meanings:
            try:
                meanings[cell] = meaning(cell)
            except UnplacedError as error:
                causes[cell] = error
                if len(causes) > _MOST_LISTED:
                    break
        if causes:
            # A cell that was filled down is not at fault, unless its source has been filtered out.
            typed = column.cells if causes.keys() <= set(column.distinct) else cells
            self.in_cells(column, [cell in causes for cell in typed], lambda row: causes[typed[row]])
        return list(map(meanings.__getitem__, cells))

    def _rows_unlike_records(self, columns: Collection[ColumnCells]) -> list[int]:
        """The numbers of those in which most cells are empty, or hold words that were refused."""
        numbers = []
        for row, faulty in sorted(self._columns_by_row.items()):
            unsound = [each for each in columns if each in faulty or is_blank(each.cells[row])]
            if 2 * len(unsound) > len(columns):
                numbers.append(next(iter(faulty)).row_numbers[row])
        return numbers

    def raise_all(self, columns_of_a_row: Collection[ColumnCells]) -> None:
        """`columns_of_a_row` are those that are read, where a row of the file is one record."""
        problems = list(self._by_place.values())
        if columns_of_a_row and len(problems) <= _MOST_LISTED and (rows := self._rows_unlike_records(columns_of_a_row)):
            advice = TEXTS.error("may-be-no-records", rows=", ".join(map(str, rows)))
            problems.append(Problem(self._places.file, advice))
        if len(problems) > _MOST_LISTED:
            problems[_MOST_LISTED:] = [Problem(self._places.file, TEXTS.error("further-faults"))]
        if problems:
            raise CaseError(*problems)
