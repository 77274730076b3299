"""One column of a table: its heading, its cells, and where each of them stands in the file."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from stdcalc.case.tables.date_cells import is_date
from stdcalc.case.tables.grid import Body, Cell, Cells, cell_text
from stdcalc.case.tables.headers import Header, folded, known_unit
from stdcalc.case.tables.number_cells import DecimalSigns, is_missing, likely_number, plain_numbers
from stdcalc.units import Unit

_MOST_WORDS = 200


@dataclass(frozen=True, eq=False)
class ColumnCells:
    """A procedure looks at `heading`, `name`, `unit`, `words`, `numbers` and the tests below to tell what a column is.

    `row_numbers` gives the row of each cell. In a wide sheet the cells come from many columns, given by `indices`.
    """

    header: Header
    header_row: int
    cells: Cells
    row_numbers: Sequence[int]
    indices: Sequence[int] | None = None
    # Kept when rows are filtered out, since the value above a blank cell may have stood in one of those.
    filled_before_filter: Cells | None = None
    # No column of the file holds it: the units of a wide sheet without names are its rows.
    is_implied: bool = False

    @classmethod
    def of(cls, header: Header, header_row: int, body: Body) -> "ColumnCells":
        return cls(header, header_row, body.column(header.index), body.row_numbers)

    @property
    def heading(self) -> str:
        return self.header.text

    @property
    def name(self) -> str:
        """The heading without its unit."""
        return self.header.name

    @property
    def unit(self) -> Unit | None:
        written = self.header.unit or self.header.unit_in_name or self.header.unit_among_words
        return known_unit(written) if written else None

    @property
    def distinct(self) -> list[Cell]:
        """The different cells, in the order of their first rows."""
        return self.cells.distinct

    @property
    def text(self) -> str:
        """The cells that hold text, one to a line."""
        return self.cells.text

    @cached_property
    def words(self) -> set[str]:
        """The different cells that are not blank, in lower case; none if there are more than 200."""
        if len(self.distinct) > _MOST_WORDS:
            return set()
        return {cell_text(cell).casefold() for cell in self.distinct} - {""}

    @cached_property
    def numbers(self) -> NDArray[np.float64] | None:
        """The cells as they seem to read, NaN for a blank; None if one is no number. Not for computing a result."""
        plain = plain_numbers(self.cells, DecimalSigns(comma="," in self.text))
        if plain is not None:
            return plain
        values = {}
        for cell in self.distinct:
            number = math.nan if is_missing(cell) else likely_number(cell)
            if number is None:
                return None
            values[cell] = float(number)
        return np.array([values[cell] for cell in self.cells])

    @cached_property
    def holds_dates(self) -> bool:
        """Whether most of the filled cells are dates. One slip among them is then refused, and not passed over."""
        filled = (cell for cell in self.cells if cell != "" and not is_missing(cell))
        sample = list(islice(filled, _MOST_WORDS))
        return 2 * sum(map(is_date, sample)) > len(sample)

    def holds_only(self, words: Iterable[str]) -> bool:
        """Whether it has filled cells, and each is one of these words."""
        return bool(self.words) and set(map(folded, self.words)) <= set(map(folded, words))

    def is_headed(self, phrases: Iterable[str]) -> bool:
        """Whether the heading holds one of these words or phrases. One that ends in `*` may have any ending."""
        heading = folded(self.heading)
        for phrase in phrases:
            ending = "" if phrase.endswith("*") else r"(?!\w)"
            if re.search(r"(?<!\w)" + re.escape(folded(phrase.removesuffix("*"))) + ending, heading):
                return True
        return False

    @cached_property
    def distinct_indices(self) -> list[int]:
        if self.is_implied:
            return []
        return [self.header.index] if self.indices is None else sorted(set(self.indices))

    def index_at(self, row: int) -> int:
        return self.header.index if self.indices is None else self.indices[row]

    def filled_down(self) -> Cells:
        """With each blank cell taking the value above it, as under a merged cell."""
        if self.filled_before_filter is not None:
            return self.filled_before_filter
        return self.cells.filled_down()

    def only(self, rows: Sequence[int]) -> "ColumnCells":
        filled = self.filled_down()
        return replace(
            self,
            cells=self.cells.only(rows),
            row_numbers=[self.row_numbers[row] for row in rows],
            indices=None if self.indices is None else [self.indices[row] for row in rows],
            filled_before_filter=None if filled is self.cells else filled.only(rows),
        )
