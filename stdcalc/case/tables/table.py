"""A table whose columns are found, giving them out as numbers and labels. Every fault names its cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from stdcalc.case.tables import cells
from stdcalc.case.tables.grid import Body, Cell, Flaw, Grid, is_blank, row_place
from stdcalc.case.tables.headers import Header, folded, header_of
from stdcalc.case.tables.rows import SUMMING_ROW, names_a_statistic, names_a_sum, numbered_columns, without_blank_rows
from stdcalc.errors import CaseError, Cause, Place, Problem, UnplacedError, printable, quoted, refusal
from stdcalc.given import GivenTable
from stdcalc.units import ONE, Unit, kind_of, parse_unit
from stdcalc.units.parsing import LATIN_TO_CYRILLIC, WrittenUnit, parse_written_unit

Meaning = TypeVar("Meaning")

_MOST_PROBLEMS = 20
_MOST_GROUPS = 10


@dataclass(frozen=True)
class Measured:
    """In the column's own unit, so that no conversion blurs a small spread around a large mean."""

    magnitudes: NDArray[np.floating[Any]]
    unit: Unit

    @property
    def si(self) -> NDArray[np.floating[Any]]:
        return self.unit.to_si(self.magnitudes)


@dataclass(frozen=True)
class Labels:
    codes: NDArray[np.intp]
    names: list[str]


@dataclass(frozen=True)
class Grouping:
    """A column that the procedure does not read, and that sorts the rows into a few groups."""

    heading: str
    labels: Labels


class Table:
    """Faults gather as columns are taken; `finish` raises them all."""

    def __init__(
        self,
        given: GivenTable,
        file: Place,
        grid: Grid,
        header_row: int,
        headers: Mapping[str, Header],
        body: Body,
        language: str,
    ) -> None:
        self._file, self._grid, self._language, self.headers = file, grid, language, headers
        self._header_number = grid.head_numbers[header_row]
        self._problems: list[Problem] = []
        body = without_blank_rows(body)
        self._row_numbers, self.rows = body.row_numbers, len(body.row_numbers)
        if not self.rows:
            raise refusal(self._place(self._header_number), "the table has no rows below its header")
        blank = [""] * self.rows
        self._cells = {
            key: body.columns[h.index] if h.index < len(body.columns) else blank for key, h in headers.items()
        }
        used = {header.index for header in headers.values()}
        self._unused = {index: column for index, column in enumerate(body.columns) if index not in used}
        self._header_cells = grid.head[header_row]
        ignored, numbered = given.ignored + self._unheaded(body, self._header_cells), numbered_columns(body)
        self._refuse_rows_without_data(numbered)
        # A bare 1, 2 is too often real data to refuse.
        self.given = replace(given, rows=self.rows, ignored=ignored, may_number_columns=numbered == 2)

    def _unheaded(self, body: Body, header: Sequence[Cell]) -> tuple[str, ...]:
        """Columns with cells and no header. Between commas they mean that a decimal comma has shifted the row."""
        names = []
        for index, column in enumerate(body.columns):
            if index < len(header) and not is_blank(header[index]):
                continue
            row = next((row for row, cell in enumerate(column) if not is_blank(cell)), None)
            beyond = all(map(is_blank, header[index:]))
            if row is not None and beyond and self._grid.separator:
                cure = "; if the commas are decimal, separate the columns by semicolons" * (self._grid.separator == ",")
                place = self._place(self._row_numbers[row])
                raise refusal(place, f"the row has more cells than the header{cure or '; give each column a header'}")
            if row is not None:
                names.append(self._column_name(index))
        return tuple(names)

    def _place(self, row_number: int) -> Place:
        return row_place(self._file, self._grid, row_number)

    def _refuse_rows_without_data(self, numbered: int) -> None:
        if numbered > 2:
            raise refusal(
                self._place(self._row_numbers[0]),
                "this row numbers the columns; remove it, or if it is data, move it further down",
            )
        used = {header.index: self._cells[key] for key, header in self.headers.items()}
        for index, column in self._unused.items():
            sums = set(filter(names_a_sum, set(column)))
            for row in (row for row, cell in enumerate(column if sums else ()) if cell in sums):
                # After the data, such a word beside a complete row is a remark, like "average" for wear.
                if index < max(used) or is_blank(used[min(used)][row]):
                    raise refusal(
                        self._place(self._row_numbers[row]),
                        f"by {quoted(column[row])} in column {self._column_name(index)}, {SUMMING_ROW}, "
                        "or reword the cell",
                    )

    def _column_name(self, index: int) -> str:
        if not self._grid.sheet:
            return str(index + 1)
        return (self._column_name(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)

    def fault(self, key: str, rows: Any, message: Cause | Callable[[int], Cause]) -> None:
        """Report cells of a column: `rows` is a mask, or None for the header."""
        header = self.headers[key]
        for row in [-1] if rows is None else np.flatnonzero(rows)[: _MOST_PROBLEMS + 1].tolist():
            place = self._place(self._row_numbers[row] if row >= 0 else self._header_number)
            path = f"{place.path}, column {self._column_name(header.index)} ({quoted(header.text)})"
            self._problems.append(Problem(replace(place, path=path), message(row) if callable(message) else message))

    def finish(self) -> None:
        if self._problems:
            first = list({problem.place: problem for problem in reversed(self._problems)}.values())[::-1]
            more = [Problem(self._file, "further faults are not listed")] * (len(first) > _MOST_PROBLEMS)
            raise CaseError(*first[:_MOST_PROBLEMS], *more)

    @cached_property
    def _texts(self) -> dict[str, str]:
        with_units = [key for key, header in self.headers.items() if header.unit is not None]
        return {key: cells.joined_text(self._cells[key]) for key in with_units}

    def numbers(
        self,
        key: str,
        like: Sequence[Unit | str] = (),
        *,
        missing: bool = False,
        fill_down: bool = False,
        implied: str = "",
    ) -> Measured:
        """A column in a unit of the same kind as one of `like`. With `missing`, an empty cell or a dash is NaN.

        `implied` is the unit of a column whose very name gives it.
        """
        kinds = [parse_unit(unit) if isinstance(unit, str) else unit for unit in like]
        written = self._unit(key, kinds, implied)
        if written is None:
            return Measured(np.ones(self.rows), kinds[0] if kinds else ONE)
        column = self._cells[key]
        text = self._texts.get(key) or cells.joined_text(column)
        texts = [text, *self._texts.values()]
        signs = cells.DecimalSigns.seen_in(texts if any("," in each for each in texts) else [])
        # Spreadsheets write semicolons where the comma is decimal, and there a point may group thousands.
        if self._grid.separator == ";" and not signs.comma and (doubt := cells.doubtful_point(text, texts)):
            whole = doubt.replace(".", "")
            self.fault(key, None, f"between semicolons {doubt} may mean {whole}; write {whole}, or else {doubt}0")
        values = cells.plain_numbers(column, text, signs)
        if values is None:
            values = np.array(
                self._mapped(key, lambda cell: cells.number_in(cell, written, signs, self._language), 1.0)
            )
        if fill_down and np.isnan(values).any():
            blank = np.array([is_blank(cell) for cell in column])
            self._refuse_rows_set_apart(key, blank)
            values = values[_filled_down(blank)]
        if not missing:
            self.fault(key, np.isnan(values), "the cell is empty; a number is needed")
        self.fault(key, np.abs(values) > 1e100, "the number is too large to compute with")
        return Measured(values * 10.0**written.power_of_ten + written.shift, written.unit)

    def _refuse_rows_set_apart(self, key: str, blank: NDArray[np.bool_]) -> None:
        """Bare values below an empty row are more likely the means of a group than its next member."""
        if self.rows > 1:
            spacing = np.diff(self._row_numbers)
            nameless = list(map(is_blank, self._cells["unit"])) if "unit" in self._cells else True
            apart = blank & np.r_[False, spacing > spacing.min()] & nameless
            self.fault(key, apart, "the cell is empty below an empty row; fill it in, or remove a row of totals")

    def _unit(self, key: str, kinds: Sequence[Unit], implied: str) -> WrittenUnit | None:
        header = self.headers[key]
        if header.unit is None and not implied and list(kinds) != [ONE]:
            example = str(kinds[0]) if kinds else "mm"
            self.fault(
                key, None, f"the column has no unit; write it in the header, as in '{header.name} [{example or 1}]'"
            )
            return None
        try:
            written = parse_written_unit(header.unit or implied, self._language)
        except UnplacedError as error:
            self.fault(key, None, str(error))
            return None
        if kinds and all(written.unit.dimension != unit.dimension for unit in kinds):
            needed = " or ".join(str(kind_of(unit.dimension)) for unit in kinds)
            self.fault(key, None, f"the column holds {kind_of(written.unit.dimension)}; needed is {needed}")
            return None
        if list(kinds) == [ONE] and written.unit.factor != 1:
            cause = f"the column is in {written.unit}, and the case gives a bare number for it"
            self.fault(key, None, f"{cause}; write that in {written.unit} too")
            return None
        return written

    def _mapped(self, key: str, meaning: Callable[[Cell], Meaning], stand_in: Meaning) -> list[Meaning]:
        """Interpret each distinct cell once."""
        column = self._cells[key]
        meanings, causes = dict.fromkeys(column, stand_in), {}
        for cell in meanings:
            try:
                meanings[cell] = meaning(cell)
            except UnplacedError as error:
                causes[cell] = str(error)
                if len(causes) > _MOST_PROBLEMS:
                    break
        if causes:
            self.fault(key, [cell in causes for cell in column], lambda row: causes[column[row]])
        return list(map(meanings.__getitem__, column))

    def labels(self, key: str, *, fill_down: bool = False) -> Labels:
        """Names that differ only in letter case, spacing or the alphabet of a letter are one name."""
        names: list[str] = []
        known: dict[str, int] = {"": -1}

        def code(cell: Cell) -> int:
            name = _label(cell)
            if (identity := name.upper().translate(LATIN_TO_CYRILLIC)) not in known:
                known[identity] = len(names)
                names.append(name)
            return known[identity]

        codes = np.array(self._mapped(key, code, 0), dtype=np.intp)
        if fill_down:
            codes = codes[_filled_down(codes < 0)]
        self.fault(key, codes < 0, "the cell is empty; a name or number is needed")
        if summing := [code for code, name in enumerate(names) if not name.isdigit() and names_a_statistic(name)]:
            self.fault(key, np.isin(codes, summing), f"{SUMMING_ROW}, or rename the unit")
        return Labels(codes, names)

    def words(self, key: str, meanings: Mapping[str, Meaning], needed: Cause) -> list[Meaning]:
        known = {folded(word): meaning for word, meaning in meanings.items()}

        def meaning(cell: Cell) -> Meaning:
            if (word := folded(_label(cell))) not in known:
                raise UnplacedError(f"found {quoted(_label(cell)) if word else 'nothing'}; needed is {needed}")
            return known[word]

        return self._mapped(key, meaning, next(iter(known.values())))

    def unread_groupings(self) -> list[Grouping]:
        """The unread columns with 2 to 10 values, such as a temperature or a lot. Empty cells form a group too."""
        groupings = []
        for index, column in self._unused.items():
            distinct = dict.fromkeys(column)
            # Several spellings may stand for one value.
            if len(distinct) > 5 * _MOST_GROUPS:
                continue
            spelt = {cell: "" if isinstance(cell, Flaw) else _label(cell) for cell in distinct}
            names = {folded(name): name or "—" for name in reversed(spelt.values())}
            if 2 <= len(names) <= _MOST_GROUPS:
                order = sorted(names)
                code_of = {cell: order.index(folded(name)) for cell, name in spelt.items()}
                codes = np.fromiter(map(code_of.__getitem__, column), np.intp, len(column))
                groupings.append(Grouping(self._heading(index), Labels(codes, [names[key] for key in order])))
        return groupings

    def _heading(self, index: int) -> str:
        has_cell = index < len(self._header_cells)
        text = header_of(index, self._header_cells[index]).text if has_cell else ""
        return printable(text) or self._column_name(index)

    def refuse_unused_like(self, words: Iterable[str], key: str) -> None:
        """Refuse a column that was not recognised, if it holds only these words, or a longer one in it or above it."""
        known = set(map(folded, words))
        for index, column in self._unused.items():
            distinct = set(column)
            few = distinct if len(distinct) <= len(known) else set()
            found = {folded(_label(cell)) for cell in few if not isinstance(cell, Flaw)} - {""}
            heading = {folded(header_of(index, cell).name) for cell in self._header_cells[index : index + 1]}
            if (found and found <= known) or any(len(word) > 5 for word in (found | heading) & known):
                raise refusal(
                    self._place(self._header_number),
                    f"column {self._column_name(index)} looks like '{key}'; name it so, "
                    f"or add columns: {{{key}: HEADER}}; if it is something else, add a column '{key}'",
                )

    def refuse_repeats(self, key: str, identities: NDArray[np.intp], what: Cause) -> None:
        if self._problems:
            return
        order = np.argsort(identities, kind="stable")
        again = np.flatnonzero(np.diff(identities[order]) == 0)
        earlier = np.full(self.rows, -1)
        earlier[order[again + 1]] = order[again]
        self.fault(
            key, earlier >= 0, lambda row: f"{what} of row {self._row_numbers[earlier[row]]} again; keep one row"
        )


def _label(cell: Cell) -> str:
    if isinstance(cell, Flaw):
        raise UnplacedError(f"found {cell.cause}")
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return cell if cell.isalnum() else printable(" ".join(cell.split()))


def _filled_down(blank: NDArray[np.bool_]) -> NDArray[np.intp]:
    """For each row, the nearest row at or above it that is not blank."""
    return np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
