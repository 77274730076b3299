"""The frame and title blocks of the ЄСКД, on A4. Lengths are millimetres from the sheet's top left corner.

The sizes are those that secondary sources give for forms 2 and 2а of ДСТУ ГОСТ 2.104; its text was not available.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal

from stdcalc.document.words import Words, role_title
from stdcalc.trace.document import Document, Signatory, signature_anchor

A4 = (210, 297)

_LEFT = 20
_TOP = 5
_RIGHT = 205
_BOTTOM = 292
_ROW = 5
_CHANGE_COLUMNS = (7, 10, 23, 15, 10)
_CHANGE_HEADINGS = ("frame.change", "frame.sheet-short", "frame.document", "frame.signature", "frame.date")
_ROLE_COLUMNS = (17, 23, 15, 10)
# From the top down; the free row takes any other role.
_ROLE_ROWS = ("prepared", "checked", "", "standards-control", "approved")
_MIDDLE = _LEFT + sum(_CHANGE_COLUMNS)
# From the bottom up, with their heights.
_STRIP = (
    ("frame.original", 25),
    ("frame.signed", 35),
    ("frame.replaces", 25),
    ("frame.duplicate", 25),
    ("frame.signed", 35),
)


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float


@dataclass(frozen=True)
class FrameCell:
    """A cell with a thin border. Its text is set in `points`, or smaller if it needs that.

    `key` is where the case states the text, for the error when it cannot fit. A cell with a `counter` shows a number of
    pages instead, and those with the same `anchor` take one signature together. `turned` text reads upwards.
    """

    box: Box
    text: str = ""
    points: float = 8.75
    centred: bool = True
    key: str = ""
    counter: Literal["", "page", "pages"] = ""
    anchor: str = ""
    turned: bool = False


@dataclass(frozen=True)
class Form:
    """`outlines` are drawn in thick lines."""

    cells: tuple[FrameCell, ...]
    outlines: tuple[Box, ...]

    @property
    def top(self) -> float:
        return min(box.top for box in self.outlines)


@dataclass(frozen=True)
class Frame:
    """`border` and `strip` are on every sheet. The first has the title block `first`, and the others `later`."""

    border: Box
    strip: Form
    first: Form
    later: Form


def frame_of(document: Document, words: Words) -> Frame:
    border = Box(_LEFT, _TOP, _RIGHT - _LEFT, _BOTTOM - _TOP)
    return Frame(border, _strip(words), _first_form(document, words), _later_form(document, words))


def title_block_rows(signoff: Sequence[Signatory]) -> list[int | None]:
    """For each row of the title block, the index of the person who signs there."""
    indices = {person.role: index for index, person in enumerate(signoff)}
    others = [index for index, person in enumerate(signoff) if person.role not in _ROLE_ROWS]
    free = indices.get("technical-control", others[0] if others else None)
    return [indices.get(role) if role else free for role in _ROLE_ROWS]


def _row(left: float, top: float, widths: Sequence[float], height: float = _ROW) -> list[Box]:
    lefts = accumulate(widths, initial=left)
    return [Box(edge, top, width, height) for edge, width in zip(lefts, widths, strict=False)]


def _strip(words: Words) -> Form:
    cells = []
    top: float = _BOTTOM
    for key, height in _STRIP:
        top -= height
        label, entry = _row(_LEFT - 12, top, (5, 7), height)
        cells += [FrameCell(label, words.text(key), turned=True), FrameCell(entry)]
    return Form(tuple(cells), tuple(cell.box for cell in cells))


def _changes(document: Document, words: Words, top: float) -> Form:
    """Three rows: the last two changes from the bottom up, over their headings."""
    recent = document.changes[-2:]
    cells = []
    for index in range(2):
        row = [FrameCell(box) for box in _row(_LEFT, top + (1 - index) * _ROW, _CHANGE_COLUMNS)]
        if index < len(recent):
            row[0] = replace(row[0], text=recent[index].revision, key="document.changes")
            row[-1] = replace(row[-1], text=words.date(recent[index].date, short=True), key="document.changes")
        cells += row
    headings = _row(_LEFT, top + 2 * _ROW, _CHANGE_COLUMNS)
    cells += [FrameCell(box, words.text(key)) for box, key in zip(headings, _CHANGE_HEADINGS, strict=True)]
    return Form(tuple(cells), (*_row(_LEFT, top, _CHANGE_COLUMNS, 2 * _ROW), *headings))


def _roles(document: Document, words: Words, top: float) -> Iterator[FrameCell]:
    for row, (standard_role, index) in enumerate(zip(_ROLE_ROWS, title_block_rows(document.signoff), strict=True)):
        role, name, signature, date = _row(_LEFT, top + row * _ROW, _ROLE_COLUMNS)
        person = Signatory(standard_role) if index is None else document.signoff[index]
        title = words.text(f"frame.{standard_role}") if standard_role else role_title(person.role, words.language)
        yield FrameCell(role, title, centred=False, key="document.signoff.role")
        yield FrameCell(name, person.name, centred=False, key="document.signoff.name")
        anchor = "" if index is None else signature_anchor(index)
        yield FrameCell(signature, anchor=anchor)
        yield FrameCell(date, anchor=anchor)


def _first_form(document: Document, words: Words) -> Form:
    """Form 2. At its right, the headings «Літ.», «Аркуш» and «Аркушів» stand over their entries."""
    top = _BOTTOM - 40
    below_number = top + 15
    right_part = _MIDDLE + 70
    changes = _changes(document, words, top)
    letter, sheet, sheets = _row(right_part, below_number, (15, 15, 20))
    letters, number, total = _row(right_part, below_number + _ROW, (15, 15, 20))
    organisation = Box(right_part, below_number + 2 * _ROW, 50, 15)
    right = (
        FrameCell(Box(_MIDDLE, top, 120, 15), document.number, points=20, key="document.number"),
        FrameCell(Box(_MIDDLE, below_number, 70, 25), words.say(document.title), points=15, key="title"),
        FrameCell(letter, words.text("frame.letter")),
        FrameCell(sheet, words.text("frame.sheet")),
        FrameCell(sheets, words.text("frame.sheets")),
        FrameCell(number, counter="page"),
        FrameCell(total, counter="pages"),
        FrameCell(organisation, document.organisation, points=12.5, key="document.organisation"),
    )
    letter_cells = [FrameCell(box) for box in _row(letters.left, letters.top, (5, 5, 5))]
    cells = (*changes.cells, *_roles(document, words, below_number), *right, *letter_cells)
    role_columns = _row(_LEFT, below_number, _ROLE_COLUMNS, 5 * _ROW)
    return Form(cells, (*changes.outlines, *role_columns, *(cell.box for cell in right), letters))


def _later_form(document: Document, words: Words) -> Form:
    """Form 2а."""
    top = _BOTTOM - 15
    changes = _changes(document, words, top)
    right = (
        FrameCell(Box(_MIDDLE, top, 110, 15), document.number, points=20, key="document.number"),
        FrameCell(Box(_RIGHT - 10, top, 10, 7), words.text("frame.sheet-short")),
        FrameCell(Box(_RIGHT - 10, top + 7, 10, 8), points=11.25, counter="page"),
    )
    return Form((*changes.cells, *right), (*changes.outlines, *(cell.box for cell in right)))
