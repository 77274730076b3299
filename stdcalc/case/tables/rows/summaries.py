"""Rows of totals and means. One that is surely such a row is left out; one that may be a record is refused."""

from collections.abc import Callable
from dataclasses import dataclass

from stdcalc.case.tables.grid import TOTAL, Cell, is_blank, starts_as_number
from stdcalc.case.tables.number_cells import has_only_digits_and_signs
from stdcalc.case.tables.rows.notes import FOOT_ROWS
from stdcalc.case.tables.rows.records import Agreement, Records
from stdcalc.case.tables.rows.words import is_only_a_summary_word, names_a_sum, names_a_summary

# A sum, a mean and the like, one below another.
_MOST_UNNAMED_ROWS = 3


@dataclass(frozen=True)
class Doubt:
    """A row that may be a summary or a record. `column` holds the word or the formula that raises the doubt."""

    row: int
    column: int | None = None


@dataclass(frozen=True)
class Summaries:
    rows: set[int]
    doubts: list[Doubt]


def marked_summaries(records: Records, *, may_hold_formulas: bool) -> Summaries:
    """The rows that have a word such as Total, or a formula over its own column."""
    words = _marks(records, _summary_words)
    formulas = _marks(records, _total_formulas) if may_hold_formulas else {}
    marked = sorted(words.keys() | formulas.keys())
    # A word after the data, as "average" for the wear, leaves its row a record that others can be compared with.
    last_read = max(records.roles.read)
    labelled = {row for row, index in words.items() if index <= last_read}
    records.excluded = labelled | formulas.keys()
    found = Summaries(set(), [])
    for row in marked:
        if row in formulas:
            is_summary = row in labelled or not _is_record_with_formula(records, row)
        else:
            is_summary = _is_named_summary(records, row, words[row])
        if is_summary:
            found.rows.add(row)
            records.excluded.add(row)
        elif row in formulas or _word_is_doubtful(records, row, words[row]):
            found.doubts.append(Doubt(row, formulas.get(row, words.get(row))))
        else:
            records.excluded.discard(row)
    records.excluded = set(found.rows)
    return found


def _marks(records: Records, telling_cells: Callable[[Records, int], set[Cell]]) -> dict[int, int]:
    """For each row with a telling cell, the first column that has one."""
    marks: dict[int, int] = {}
    for index, column in enumerate(records.body.columns):
        if index in records.ignored or not (telling := telling_cells(records, index)):
            continue
        for row, cell in enumerate(column):
            if cell in telling and not records.is_kept(row):
                marks.setdefault(row, index)
    return marks


def _summary_words(records: Records, index: int) -> set[Cell]:
    column = records.body.columns[index]
    if has_only_digits_and_signs(column.text):
        return set()
    return set(filter(names_a_summary, column.distinct))


def _total_formulas(records: Records, index: int) -> set[Cell]:
    # Statistics that stand beside the table say nothing of the rows next to them.
    return {TOTAL} if index in records.roles.read else set()


def _is_record_with_formula(records: Records, row: int) -> bool:
    """A missing measurement may have been filled in with the mean of the others."""
    filled = records.filled(row)
    typed = [index for index, cell in filled.items() if cell is not TOTAL and index <= max(records.roles.read)]
    return bool(typed) and not records.is_incomplete(row) and not records.has_odd_name(row)


def _is_named_summary(records: Records, row: int, index: int) -> bool:
    roles = records.roles
    word = records.body.columns[index][row]
    is_first = index == min(records.filled(row))
    if index in roles.names and is_only_a_summary_word(word):
        return True
    if is_first and _stands_in_for_a_number(records, row, index):
        return True
    if index not in roles.names and _may_be_a_category(records, row, index):
        return False
    leads = is_first or index in roles.names
    if leads and records.is_incomplete(row) and (is_only_a_summary_word(word) or names_a_sum(word)):
        return True
    if not leads and not _lacks_first_read_cell(records, row):
        return False
    agreements = records.agreements(row)
    if index in roles.names or records.is_incomplete(row):
        return any(agreement >= Agreement.ROUGH for agreement in agreements)
    return names_a_sum(word) and Agreement.CLOSE in agreements and Agreement.NONE not in agreements


def _may_be_a_category(records: Records, row: int, index: int) -> bool:
    """As Max is in a column of loads: the row names its own unit, or a row next to it has the same word."""
    column = records.body.columns[index]
    names = [each for each in records.filled(row) if each in records.roles.names]
    # Beside `Total`, the column of units may hold their number.
    has_name = bool(names) and not records.is_incomplete(row)
    return has_name or column[row] in (*column[max(row - 1, 0) : row], *column[row + 1 : row + 2])


def _stands_in_for_a_number(records: Records, row: int, index: int) -> bool:
    """As Mean does in the column of times."""
    roles = records.roles
    if index not in roles.read - roles.measured - roles.names:
        return False
    nearby = [cell for cell in records.nearby_cells(row, index) if not is_blank(cell)]
    return bool(nearby) and all(records.number(cell) is not None for cell in nearby)


def _lacks_first_read_cell(records: Records, row: int) -> bool:
    return is_blank(records.body.column(min(records.roles.read))[row])


def _word_is_doubtful(records: Records, row: int, index: int) -> bool:
    roles = records.roles
    word = records.body.columns[index][row]
    if index in roles.names:
        return True
    if index in roles.read:
        return index == min(records.filled(row)) and is_only_a_summary_word(word) and names_a_sum(word)
    is_named_record = bool(roles.names & records.filled(row).keys()) and not records.is_incomplete(row)
    if is_named_record and index != min(records.filled(row)):
        return False
    return names_a_sum(word) and (index < max(roles.read) or _lacks_first_read_cell(records, row))


def unmarked_summaries(records: Records) -> Summaries:
    """The last rows, if they hold the sum or the mean of the rows above. That alone never removes a whole record."""
    size = len(records.body)
    foot = [row for row in range(max(size - FOOT_ROWS, 0), size) if row not in records.excluded]
    found = Summaries(set(), [*_odd_rows_set_apart(records, foot), *_oddly_named_rows(records)])
    for count in range(min(_MOST_UNNAMED_ROWS, len(foot) - 2), 0, -1):
        rows = foot[-count:]
        records.excluded.update(rows)
        agreements = [_agreement_of_nameless(records, row) for row in rows]
        if min(agreements) >= Agreement.ROUGH:
            for row, agreement in zip(rows, agreements, strict=True):
                if agreement == Agreement.CLOSE and records.is_incomplete(row):
                    found.rows.add(row)
                else:
                    found.doubts.append(Doubt(row))
            break
        records.excluded.difference_update(rows)
    return Summaries(found.rows, [doubt for doubt in found.doubts if doubt.row not in found.rows])


def _agreement_of_nameless(records: Records, row: int) -> Agreement:
    """How the row's numbers agree with the sums above, if it lacks something that the records have or stands apart."""
    has_name = any(index in records.roles.names for index in records.filled(row))
    if records.is_kept(row):
        return Agreement.NONE
    is_like_a_record = not records.has_odd_name(row) and (has_name or not records.gaps(row))
    # One sum may be chance, as in 100, 150, 250, 500. Two in one row, or one below an empty row, are not.
    has_several_numbers = len(records.roles.read - records.roles.names) > 1
    is_apart = records.follows_empty_row(row)
    if is_like_a_record and (has_name or not (is_apart or has_several_numbers)):
        return Agreement.NONE
    if is_like_a_record and not is_apart and not records.could_be_sums(row):
        return Agreement.NONE
    agreements = records.agreements(row)
    if not agreements or Agreement.NONE in agreements:
        return Agreement.NONE
    return max(agreements)


def _odd_rows_set_apart(records: Records, foot: list[int]) -> list[Doubt]:
    """Results worked out below the data, such as `MTBF; 812`."""
    for row in foot[1:]:
        is_apart = records.follows_empty_row(row) or row - 1 in records.excluded
        is_odd = (is_apart and records.has_odd_name(row)) or records.is_named_as_a_percentile(row)
        if is_odd and not records.is_kept(row):
            return [Doubt(row)]
    return []


def _oddly_named_rows(records: Records) -> list[Doubt]:
    """Rows such as `Batch` among units 1, 2, 3, wherever they stand."""
    rows = [row for row in records.rows_with_rare_names() if row not in records.excluded][:FOOT_ROWS]
    if records.roles.is_row_a_unit:
        measured = [records.body.column(index) for index in records.roles.measured]
        with_numbers = [row for row in rows if any(starts_as_number(column[row]) for column in measured)]
        return [Doubt(row, min(records.roles.names)) for row in with_numbers]
    records.excluded.update(rows)
    agreements = {row: records.agreements(row, with_all=False) for row in rows}
    records.excluded.difference_update(rows)
    return [Doubt(row) for row, each in agreements.items() if Agreement.CLOSE in each and Agreement.NONE not in each]
