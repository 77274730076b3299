"""Taking the rows that are no data out of a body, and keeping count of them."""

from bisect import bisect_left
from dataclasses import dataclass, replace

from stdcalc.case.tables.grid import TOTAL, Body, cell_text, is_blank, starts_as_number
from stdcalc.case.tables.header_search import two_tables
from stdcalc.case.tables.number_cells import likely_number
from stdcalc.case.tables.options import TableOptions
from stdcalc.case.tables.places import Places
from stdcalc.case.tables.rows.notes import note_rows
from stdcalc.case.tables.rows.records import Records, Roles
from stdcalc.case.tables.rows.summaries import Doubt, marked_summaries, unmarked_summaries
from stdcalc.case.tables.texts import TEXTS
from stdcalc.corrections import in_force
from stdcalc.errors import CaseError, Problem, quoted, refusal
from stdcalc.stated.table_reading import LeftOut, RowReason

_MOST_NAMED_DOUBTS = 20
_MOST_QUOTED_NOTES = 3


@dataclass(frozen=True)
class Trimmed:
    body: Body
    left_out: list[LeftOut]
    # The first row is a bare 1, 2, which is too often real data to refuse.
    may_number_columns: bool


def trim(body: Body, roles: Roles, places: Places, header_row: int, options: TableOptions) -> Trimmed:
    """The records alone. `header_row` is the number of the row of the header."""
    body = body.without_blank_rows()
    left_out = []
    if skipped := _skipped_rows(body, options):
        left_out.append(_left_out("skipped", body, skipped))
        body = body.without(skipped)
    if repeated := _repeated_headers(body, roles, places, header_row):
        left_out.append(_left_out("heading", body, repeated))
        body = body.without(repeated)
    numbered = _numbered_columns(body)
    if numbered and options.keeps(body.row_numbers[0]):
        numbered = 0
    if numbered > 2:
        if _may_be_data(body, numbered):
            number = body.row_numbers[0]
            raise refusal(places.row(number), TEXTS.error("row.numbers-columns", row=str(number)))
        left_out.append(_left_out("column-numbers", body, {0}))
        body = body.without({0})
    if len(body) and in_force("summary-rows"):
        records = Records(body, roles, options)
        summaries, notes = _summaries_and_notes(records, places)
        if summaries:
            left_out.append(_left_out("summary", body, summaries))
        if notes:
            words = tuple(_words_of(body, row) for row in sorted(notes)[:_MOST_QUOTED_NOTES])
            left_out.append(replace(_left_out("note", body, notes), first_words=words))
        body = body.without(summaries | notes)
    if not len(body):
        raise refusal(places.row(header_row), TEXTS.error("no-rows"))
    return Trimmed(body, left_out, may_number_columns=numbered == 2)


def _left_out(reason: RowReason, body: Body, rows: set[int]) -> LeftOut:
    return LeftOut.of(reason, [body.row_numbers[row] for row in sorted(rows)])


def _words_of(body: Body, row: int) -> str:
    """A note may bear on the records, so the report quotes its start."""
    return quoted(" ".join(map(cell_text, body.row(row))).replace("_", ""))[1:-1]


def _skipped_rows(body: Body, options: TableOptions) -> set[int]:
    skipped: set[int] = set()
    for span in options.skip:
        rows = range(bisect_left(body.row_numbers, span.start), bisect_left(body.row_numbers, span.stop))
        if not rows:
            raise refusal(options.place.child("skip"), TEXTS.error("no-such-row", row=str(span.start)))
        skipped.update(rows)
    return skipped


def _repeated_headers(body: Body, roles: Roles, places: Places, header_row: int) -> set[int]:
    """A header right below a record starts a page. Below an empty row or a title, it starts another table."""
    texts = {index: header.text for index, header in roles.headings.items() if index in roles.read - roles.names}
    headings = {index: text for index, text in texts.items() if text and not starts_as_number(text)}
    if not headings or headings[min(headings)] not in body.column(min(headings)).text:
        return set()
    rows = range(1, len(body))
    repeated = {row for row in rows if all(body.column(index)[row] == text for index, text in headings.items())}

    def is_record(row: int) -> bool:
        return any(starts_as_number(body.column(index)[row]) for index in headings)

    for row in sorted(repeated):
        number = body.row_numbers[row]
        if body.row_numbers[row - 1] < number - 1 or not is_record(row - 1):
            last = body.row_numbers[max(filter(is_record, range(row)), default=0)]
            raise two_tables(places, range(header_row, last + 1), number, len(body.columns))
    return repeated


def _numbered_columns(body: Body) -> int:
    """How many columns the first row counts as 1, 2, 3…, the way printed forms do; 0 if it holds anything else."""
    filled = [cell_text(cell) for cell in body.row(0) if not is_blank(cell)] if len(body) else []
    counts_up = all(text == str(number) for number, text in enumerate(filled, 1))
    return len(filled) if counts_up else 0


def _may_be_data(body: Body, numbered: int) -> bool:
    """Time 1, unit 2 and a wear of 3 is a possible record, but not among words or dates."""
    if numbered > 3 or len(body) < 2:
        return numbered == 3
    return all(is_blank(cell) or likely_number(cell) is not None for cell in body.row(1))


def _summaries_and_notes(records: Records, places: Places) -> tuple[set[int], set[int]]:
    marked = marked_summaries(records, may_hold_formulas=bool(places.grid.sheet))
    notes = note_rows(records)
    records.excluded |= notes
    unmarked = unmarked_summaries(records)
    summaries = marked.rows | unmarked.rows
    doubts = {doubt.row: doubt for doubt in (*unmarked.doubts, *marked.doubts)}
    open_rows = sorted(doubts.keys() - notes - summaries)
    if open_rows:
        raise CaseError(*(_problem(doubts[row], records, places) for row in open_rows[:_MOST_NAMED_DOUBTS]))
    return summaries, notes


def _problem(doubt: Doubt, records: Records, places: Places) -> Problem:
    number = records.body.row_numbers[doubt.row]
    if doubt.column is None:
        return Problem(places.row(number), TEXTS.error("row.doubtful-foot", row=str(number)))
    cell = records.body.columns[doubt.column][doubt.row]
    header = records.roles.headings.get(doubt.column)
    place = places.cell(number, doubt.column, header.text if header else "")
    if cell is TOTAL:
        return Problem(place, TEXTS.error("row.doubtful-formula", row=str(number)))
    return Problem(place, TEXTS.error("row.doubtful-word", word=quoted(cell), row=str(number)))
