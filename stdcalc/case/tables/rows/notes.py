"""Notes and signature lines below the data."""

from stdcalc.case.tables.grid import cell_text
from stdcalc.case.tables.number_cells import is_missing
from stdcalc.case.tables.rows.records import Records
from stdcalc.case.tables.rows.words import starts_a_note

# Notes and unnamed totals are looked for in this many rows at the bottom.
FOOT_ROWS = 60
_MORE_WORDS_IN_A_SENTENCE = 2


def note_rows(records: Records) -> set[int]:
    """The last rows, if they look like no record and are set apart: by an empty row, a total, or their first word."""
    summaries = set(records.excluded)
    foot: list[int] = []
    for row in reversed(range(max(len(records.body) - FOOT_ROWS, 1), len(records.body))):
        if records.is_kept(row):
            break
        if row not in summaries and not _is_signature(records, row) and _resembles_a_record(records, row):
            break
        foot.insert(0, row)
    for position, row in enumerate(foot):
        if (
            row in summaries
            or records.follows_empty_row(row)
            or _is_signature(records, row)
            or _is_sentence(records, row)
        ):
            return set(foot[position:]) - summaries
    return set()


def _is_signature(records: Records, row: int) -> bool:
    """Such a line may hold a date, but no number in a column that is read."""
    filled = records.filled(row)
    first = min(filled)
    if not starts_a_note(filled[first]) or records.resembles(row, first):
        return False
    return all(records.number(cell) is None for index, cell in filled.items() if index in records.roles.read)


def _is_sentence(records: Records, row: int) -> bool:
    """One cell with more words than the records have in its column, or a rule such as `=====`."""
    filled = records.filled(row)
    index = min(filled)
    usual = max((len(cell_text(cell).split()) for cell in records.nearby_cells(row, index)), default=0)
    text = cell_text(filled[index])
    is_rule = len(text) > 2 and not any(map(str.isalnum, text)) and not is_missing(text)
    return len(filled) == 1 and (is_rule or len(text.split()) >= usual + _MORE_WORDS_IN_A_SENTENCE)


def _resembles_a_record(records: Records, row: int) -> bool:
    indices = [index for index in records.filled(row) if index in records.roles.read]
    fills_every_column = len(indices) == len(records.roles.read) > 1 and not records.gaps(row)
    return fills_every_column or any(records.resembles(row, index) for index in indices)
