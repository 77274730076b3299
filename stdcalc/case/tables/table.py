"""A table whose columns are found, giving them out as numbers and labels. Every fault names its cell."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from stdcalc.case.tables import cells
from stdcalc.case.tables.grid import Body, Cell, Flaw, Grid, is_blank
from stdcalc.case.tables.headers import Header, folded
from stdcalc.errors import CaseError, Place, Problem, UnplacedError, printable, quoted, refusal
from stdcalc.given import GivenTable
from stdcalc.units import ONE, Unit, kind_of, parse_unit
from stdcalc.units.parsing import LATIN_TO_CYRILLIC, WrittenUnit, parse_written_unit

Meaning = TypeVar("Meaning")

_MOST_PROBLEMS = 20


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
        body = _without_blank_rows(body)
        self._row_numbers, self.rows = body.row_numbers, len(body.row_numbers)
        if not self.rows:
            raise refusal(self.row_place(file, grid, self._header_number), "the table has no rows below its header")
        blank = [""] * self.rows
        self._cells = {
            key: body.columns[h.index] if h.index < len(body.columns) else blank for key, h in headers.items()
        }
        used = {header.index for header in headers.values()}
        self._unused = {index: column for index, column in enumerate(body.columns) if index not in used}
        self.given = replace(given, rows=self.rows, ignored=given.ignored + self._unheaded(body, grid.head[header_row]))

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
                place = self.row_place(self._file, self._grid, self._row_numbers[row])
                raise refusal(place, f"the row has more cells than the header{cure or '; give each column a header'}")
            if row is not None:
                names.append(self._column_name(index))
        return tuple(names)

    @staticmethod
    def row_place(file: Place, grid: Grid, number: int) -> Place:
        if file.line:
            return replace(file, line=file.line + number, column=1, path=f"{file.path}, row {number}")
        return replace(file, path=(f"sheet {quoted(grid.sheet)}, " if grid.sheet else "") + f"row {number}")

    def _column_name(self, index: int) -> str:
        if not self._grid.sheet:
            return str(index + 1)
        return (self._column_name(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)

    def fault(self, key: str, rows: Any, message: str | Callable[[int], str]) -> None:
        """Report cells of a column: `rows` is a mask, or None for the header."""
        header = self.headers[key]
        for row in [-1] if rows is None else np.flatnonzero(rows)[: _MOST_PROBLEMS + 1].tolist():
            place = self.row_place(self._file, self._grid, self._row_numbers[row] if row >= 0 else self._header_number)
            path = f"{place.path}, column {self._column_name(header.index)} ({quoted(header.text)})"
            self._problems.append(
                Problem(replace(place, path=path), message if isinstance(message, str) else message(row))
            )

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
            values = values[_filled_down(np.array([is_blank(cell) for cell in column]))]
        if not missing:
            self.fault(key, np.isnan(values), "the cell is empty; a number is needed")
        self.fault(key, np.abs(values) > 1e100, "the number is too large to compute with")
        return Measured(values * 10.0**written.power_of_ten + written.shift, written.unit)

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
            needed = " or ".join(kind_of(unit.dimension) for unit in kinds)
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
        return Labels(codes, names)

    def words(self, key: str, meanings: Mapping[str, Meaning], needed: str) -> list[Meaning]:
        known = {folded(word): meaning for word, meaning in meanings.items()}

        def meaning(cell: Cell) -> Meaning:
            if (word := folded(_label(cell))) not in known:
                raise UnplacedError(f"found {quoted(_label(cell)) if word else 'nothing'}; needed is {needed}")
            return known[word]

        return self._mapped(key, meaning, next(iter(known.values())))

    def refuse_unused_like(self, words: Iterable[str], key: str) -> None:
        """Refuse a column that was not recognised, if it holds only these words, or any of the longer ones."""
        known = set(map(folded, words))
        for index, column in self._unused.items():
            distinct = set(column)
            if len(distinct) > len(known):
                continue
            found = {folded(_label(cell)) for cell in distinct if not isinstance(cell, Flaw)} - {""}
            if found and (found <= known or any(len(word) > 5 for word in found & known)):
                raise refusal(
                    self.row_place(self._file, self._grid, self._header_number),
                    f"column {self._column_name(index)} looks like '{key}'; name it so, "
                    f"or add columns: {{{key}: HEADER}}",
                )

    def refuse_repeats(self, key: str, identities: NDArray[np.intp], what: str) -> None:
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


def _without_blank_rows(body: Body) -> Body:
    if not body.columns:
        return Body([], [])
    first = body.columns[0]
    if not any(map(is_blank, set(first))):
        return body
    blank = [row for row, cell in enumerate(first) if is_blank(cell)]
    for column in body.columns[1:]:
        blank = [row for row in blank if is_blank(column[row])]
    if not blank:
        return body
    kept = np.delete(np.arange(len(first)), blank).tolist()
    return Body([[column[row] for row in kept] for column in body.columns], [body.row_numbers[row] for row in kept])
