"""Which sheet and row hold the header of a table that has a row for each record."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from stdcalc.case.tables.columns import Found, Request
from stdcalc.case.tables.grid import HEAD_COLUMNS, Area, Cell, Grid, is_blank, starts_as_number
from stdcalc.case.tables.headers import Header, header_of
from stdcalc.case.tables.options import open_area, range_text
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.texts import TEXTS
from stdcalc.errors import CaseError, Place, UnplacedError, quoted, refusal

_MOST_QUOTED_HEADINGS = 12
_MOST_COUNTED_UNITS = 100


@dataclass(frozen=True)
class Candidate:
    """A row that may be the header, with the columns that it names."""

    grid: Grid
    row: int
    found: Found

    @property
    def cells(self) -> Sequence[Cell]:
        return self.grid.head[self.row]

    @property
    def row_number(self) -> int:
        return self.grid.head_numbers[self.row]

    @property
    def headers(self) -> list[Header]:
        return [header for index, cell in enumerate(self.cells) if (header := header_of(index, cell)).text]

    @property
    def matched(self) -> list[Header]:
        """The headings that answer to a column of the procedure."""
        return [header for matches in self.found.values() for header in matches]

    @property
    def fit(self) -> tuple[int, int]:
        """The best row names the most columns, and then the most units."""
        units = sum(header_of(0, cell).has_known_unit for cell in self.cells[:_MOST_COUNTED_UNITS])
        return len(self.found), units

    def place(self, file: Place) -> Place:
        return Places(file, self.grid).row(self.row_number)


@dataclass(frozen=True)
class HeaderSearch:
    """`complete` are the rows that name every column needed. `best` is the best of those, or else of all rows."""

    best: Candidate
    complete: list[Candidate]

    def confirmed(self, request: Request, file: Place) -> Candidate:
        """The header, unless there is none or more than one."""
        best = self.best
        if not self.complete:
            raise missing_columns(best, request, file)
        refuse_several_sheets([candidate.grid for candidate in self.complete])
        for other in self.complete:
            if other.grid.separator == best.grid.separator and _has_numbers(other, until=best.row):
                width = max(len(other.cells), len(best.cells))
                raise two_tables(
                    Places(file, best.grid), range(other.row_number, best.row_number), best.row_number, width
                )
        return best


def search_header(grids: Sequence[Grid], request: Request) -> HeaderSearch:
    """Fallback headings are tried last, so that they never draw the search away from a header with the usual ones."""
    for with_fallbacks in (False, True):
        candidates = _candidates(grids, request, with_fallbacks)
        complete = [candidate for candidate in candidates if not request.missing_from(candidate.found)]
        if complete:
            break
    if complete:
        best = max(complete, key=lambda candidate: candidate.fit)
    else:
        # The refusal lists the headings, so where nothing is known the row with the most words is the best.
        best = max(candidates, key=lambda candidate: (candidate.fit, _count_words(candidate)))
    return HeaderSearch(replace(best, found=request.match(best.cells)), complete)


def _count_words(candidate: Candidate) -> int:
    return sum(not starts_as_number(header.text) for header in candidate.headers)


def two_tables(places: Places, first_rows: range, second_row: int, width: int) -> CaseError:
    first = range_text(Area(first_rows, range(width)))
    second = range_text(open_area(second_row, range(width)))
    message = TEXTS.error("two-tables", row=str(second_row), first=first, second=second)
    return refusal(places.row(first_rows.start), message)


def refuse_several_sheets(fitting: Sequence[Grid]) -> None:
    sheets = list(dict.fromkeys(grid.sheet for grid in fitting))
    if len(sheets) > 1:
        raise UnplacedError(
            TEXTS.error("several-sheets", sheets=[quoted(sheet) for sheet in sheets], first=quoted(sheets[0]))
        )


def _candidates(grids: Sequence[Grid], request: Request, with_fallbacks: bool) -> list[Candidate]:
    def match(row: Sequence[Cell]) -> Found:
        return request.match(row, with_fallbacks=with_fallbacks)

    single = [
        Candidate(grid, index, match(row))
        for grid in grids
        for index, row in enumerate(grid.head)
        if not all(map(is_blank, row))
    ]
    if not single:
        raise UnplacedError(TEXTS.error("empty"))
    # These come last, so that a header of one row wins a tie.
    double = list(_in_two_rows(single, match, _with_unit_beneath))
    if with_fallbacks:
        double += _in_two_rows(single, match, _with_group_above)
    return single + double


def missing_columns(best: Candidate, request: Request, file: Place) -> CaseError:
    missing = request.missing_from(best.found)
    seen = [quoted(header.text) for header in best.headers] or [quoted(cell) for cell in best.cells[:1]]
    message = TEXTS.error(
        "missing-columns",
        missing=[quoted(request.chosen.get(key, key)) for key in missing],
        seen=", ".join(seen[:_MOST_QUOTED_HEADINGS]),
        key=missing[0],
    )
    return refusal(best.place(file), message)


def _has_numbers(candidate: Candidate, until: int) -> bool:
    """Whether numbers stand below its headings with units, before the row `until`."""
    indices = [header.index for header in candidate.matched if header.has_known_unit or header.unit_in_name]
    rows = range(candidate.row + 1, until)
    return any(starts_as_number(candidate.grid.cell(row, index)) for row in rows for index in indices)


def _in_two_rows(
    candidates: Sequence[Candidate],
    match: Callable[[Sequence[Cell]], Found],
    join: Callable[[Candidate, Candidate], list[Cell]],
) -> Iterator[Candidate]:
    for upper, lower in pairwise(candidates):
        grid = upper.grid
        if lower.grid is not grid or lower.row != upper.row + 1 or not upper.found:
            continue
        # A row with no number cannot be one of data.
        if any(map(starts_as_number, lower.cells)):
            continue
        cells = join(upper, lower)
        found = match(cells)
        if set(upper.found) <= set(found):
            head = [*grid.head[: upper.row], [], cells, *grid.head[lower.row + 1 :]]
            yield Candidate(replace(grid, head=head), lower.row, found)


def _with_unit_beneath(upper: Candidate, lower: Candidate) -> list[Cell]:
    """`time` over `h` is `time [h]`; `Measured` over `flow [l/s]` is `flow [l/s]`."""
    cells = []
    rows_below = range(lower.row + 1, len(lower.grid.head))
    for index, (top, bottom) in enumerate(_pairs(upper, lower)):
        has_data = any(not is_blank(lower.grid.cell(row, index)) for row in rows_below)
        cells.append(named_with_unit(top, bottom) if has_data else bottom)
    return cells


def named_with_unit(top: Cell, bottom: Cell) -> Cell:
    if not isinstance(bottom, str) or not bottom.strip(" -–—"):
        return top
    name = header_of(0, top)
    unit = bottom.strip()
    with_unit = f"{name.text} {unit}" if unit[0] in "[(" else f"{name.text} [{unit}]"
    if name.text and not starts_as_number(top) and not name.has_known_unit and header_of(0, with_unit).has_known_unit:
        return with_unit
    return bottom


def _with_group_above(upper: Candidate, lower: Candidate) -> list[Cell]:
    """`Дата` merged over `встановлення` and `зняття` is `Дата встановлення` and `Дата зняття`."""
    cells: list[Cell] = []
    group = ""
    for top, bottom in _pairs(upper, lower):
        group = header_of(0, top).text or group
        cells.append(top if is_blank(bottom) else f"{group} {bottom}")
    return cells


def _pairs(upper: Candidate, lower: Candidate) -> Iterator[tuple[Cell, Cell]]:
    return zip_longest(upper.cells[:HEAD_COLUMNS], lower.cells[:HEAD_COLUMNS], fillvalue="")
