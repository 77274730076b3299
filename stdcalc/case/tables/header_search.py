"""Which sheet and row hold a table's header."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from stdcalc.case.tables.grid import Cell, Grid, is_blank, row_place, starts_as_number
from stdcalc.case.tables.headers import MEASURED, Column, Header, header_of, match_columns
from stdcalc.errors import Place, UnplacedError, quoted, refusal


@dataclass(frozen=True)
class Candidate:
    grid: Grid
    row: int
    found: dict[str, list[Header]]

    @property
    def cells(self) -> Sequence[Cell]:
        return self.grid.head[self.row]

    @property
    def headers(self) -> list[Header]:
        return [header for index, cell in enumerate(self.cells) if (header := header_of(index, cell)).text]

    @property
    def fit(self) -> tuple[int, int]:
        return len(self.found), sum(header_of(0, cell).has_known_unit for cell in self.cells[:100])

    def place(self, file: Place) -> Place:
        return row_place(file, self.grid, self.grid.head_numbers[self.row])


def find_header(grids: Sequence[Grid], columns: Sequence[Column], chosen: Mapping[str, str], file: Place) -> Candidate:
    needed = [c.key for c in columns if c.key in chosen or (c.required and c.key != MEASURED)]
    candidates = [
        Candidate(grid, index, match_columns(row, columns, chosen))
        for grid in grids
        for index, row in enumerate(grid.head)
        if not all(map(is_blank, row))
    ]
    if not candidates:
        raise UnplacedError("the table is empty")
    # These come last, so that a header of one row wins a tie.
    candidates += list(_in_two_rows(candidates, columns, chosen))
    complete = [candidate for candidate in candidates if set(needed) <= set(candidate.found)]
    if len(sheets := dict.fromkeys(candidate.grid.sheet for candidate in complete)) > 1:
        raise UnplacedError(f"the sheets {', '.join(map(quoted, sheets))} all fit; name one with 'sheet:'")
    best = max(complete or candidates, key=lambda candidate: candidate.fit)
    if not complete:
        missing = [key for key in needed if key not in best.found]
        seen = ", ".join(quoted(cell) for cell in best.cells[:12] if not is_blank(cell))
        raise refusal(
            best.place(file),
            f"no column for {', '.join(quoted(chosen.get(key, key)) for key in missing)} among {seen}; separate the "
            f"columns by commas, semicolons or tabs, and rename the header or add columns: {{{missing[0]}: HEADER}}",
        )
    for other in complete:
        if other.grid.separator == best.grid.separator and _has_numbers(other, until=best.row):
            raise refusal(
                other.place(file),
                f"one table starts here and another in row {best.grid.head_numbers[best.row]}; "
                "join them under one header, or keep one",
            )
    return best


def single_headers(best: Candidate, columns: Sequence[Column], file: Place) -> dict[str, Header]:
    """A column keyed `value` is the only other column with a unit, if no header has its name."""
    found, place = dict(best.found), best.place(file)
    if any(column.key == MEASURED for column in columns) and MEASURED not in found:
        taken = [header for headers in found.values() for header in headers]
        rest = [header for header in best.headers if header not in taken]
        found[MEASURED] = [header for header in rest if header.has_known_unit] or rest
        if not rest:
            raise refusal(place, "there is no column of measured values; add one, such as 'wear [mm]'")
    for key, headers in found.items():
        if len(headers) > 1:
            names = " and ".join(quoted(header.text) for header in headers[:5])
            raise refusal(place, f"{names} could each be '{key}'; rename one, or add columns: {{{key}: HEADER}}")
    return {key: headers[0] for key, headers in found.items()}


def _has_numbers(candidate: Candidate, until: int) -> bool:
    indices = [header.index for headers in candidate.found.values() for header in headers if header.has_known_unit]
    rows = candidate.grid.head[candidate.row + 1 : until]
    return any(starts_as_number(row[index]) for row in rows for index in indices if index < len(row))


def _in_two_rows(
    candidates: Sequence[Candidate], columns: Sequence[Column], chosen: Mapping[str, str]
) -> Iterator[Candidate]:
    """Headers with their units beneath, or under a group's heading. A row with no number cannot be one of data."""
    for upper, lower in pairwise(candidates):
        grid = upper.grid
        if lower.grid is not grid or lower.row != upper.row + 1 or not upper.found:
            continue
        if any(map(starts_as_number, lower.cells)):
            continue
        below = grid.head[lower.row + 1 :]
        cells = [
            _joined(top, bottom) if any(index < len(row) and not is_blank(row[index]) for row in below) else bottom
            for index, (top, bottom) in enumerate(zip_longest(upper.cells[:1000], lower.cells[:1000], fillvalue=""))
        ]
        found = match_columns(cells, columns, chosen)
        if set(upper.found) <= set(found):
            yield Candidate(replace(grid, head=[*grid.head[: upper.row], [], cells, *below]), lower.row, found)


def _joined(top: Cell, bottom: Cell) -> Cell:
    if not isinstance(bottom, str) or not bottom.strip(" -–—"):
        return top
    name, unit = header_of(0, top), bottom.strip()
    with_unit = f"{name.text} {unit}" if unit[0] in "[(" else f"{name.text} [{unit}]"
    return with_unit if name.text and not name.has_known_unit and header_of(0, with_unit).has_known_unit else bottom
