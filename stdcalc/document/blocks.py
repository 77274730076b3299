"""What a document is made of. Every string here is plain text in the document's language, never markup."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from stdcalc.document.inline import Content, Span, Symbol

if TYPE_CHECKING:
    from stdcalc.document.formula_tree import Line
    from stdcalc.document.picture import ImageFile, Picture

# A table of up to this many rows is not split between pages.
SHORT_TABLE = 15
# In a table, a word of more characters than this may be broken anywhere.
LONGEST_WHOLE_WORD = 22
_LONGEST_UNBROKEN_RESULT = 40

# How a judgement is coloured. Its words always say the same, for grey print.
Tone = Literal["", "pass", "caution", "fail"]


@dataclass(frozen=True)
class Links:
    """Ways to related values. Only a medium that is read on a screen shows them."""

    label: str
    spans: tuple[Span, ...]


@dataclass(frozen=True)
class Heading:
    """Level 1 is a section, and 2 a part of one. A heading without an anchor stays out of the contents."""

    text: str
    level: int = 1
    anchor: str = ""
    number: str = ""

    @property
    def numbered(self) -> str:
        return f"{self.number} {self.text}".lstrip()


@dataclass(frozen=True)
class Paragraph:
    """An `aside` is in small print. One that `leads` stays on the page of what follows.

    The terminal indents a `detail`.
    """

    content: Content
    aside: bool = False
    leads: bool = False
    detail: bool = False
    tone: Tone = ""


@dataclass(frozen=True)
class Items:
    """A list. It is numbered if it has a `first_number`."""

    items: tuple[tuple["Block", ...], ...]
    first_number: int | None = None
    kind: Literal["", "notices"] = ""


@dataclass(frozen=True)
class Fact:
    label: str
    content: Content


@dataclass(frozen=True)
class Facts:
    facts: tuple[Fact, ...]


@dataclass(frozen=True)
class Panel:
    """Blocks set apart under a label: the computed answer, or the author's own words."""

    kind: Literal["answer", "author"]
    label: str
    blocks: tuple["Block", ...]


@dataclass(frozen=True)
class Finding:
    """A failed check, open or waived. `code` is what a case calls it."""

    label: str
    text: str
    code: str
    tone: Tone


@dataclass(frozen=True)
class Verdict:
    """`line` is printed as one run of text, and the `qualifiers` straight after it."""

    label: str
    line: str
    tone: Tone
    qualifiers: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Caption:
    """`label` is as "Table 1." or «Таблиця 1 –». `continued` heads a table's later pages, if the layout wants that."""

    label: str
    title: str
    anchor: str = ""
    continued: str = ""


@dataclass(frozen=True)
class Column:
    """`hint` is the title of a column that is headed by its symbol alone. An `unbroken` one should not wrap."""

    heading: Content
    unit: str = ""
    numeric: bool = False
    unbroken: bool = False
    hint: str = ""


@dataclass(frozen=True)
class Cell:
    """`note` stands below the content, in small print."""

    content: Content
    note: str = ""
    tone: Tone = ""
    links: Links | None = None


@dataclass(frozen=True)
class Row:
    """A `group` or a `note` has one cell, across the table. A `detail` belongs to the row above it."""

    cells: tuple[Cell, ...]
    kind: Literal["values", "detail", "group", "note"] = "values"
    anchor: str = ""


@dataclass(frozen=True)
class Table:
    """`kind` lets a medium choose the widths of the columns. `notes` stand below, in small print.

    A table that `is_dense` fits the page only in smaller print.
    """

    kind: Literal["values", "requirements", "inputs", "checks", "changes"]
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    caption: Caption | None = None
    notes: tuple[Content, ...] = ()
    is_dense: bool = False


@dataclass(frozen=True)
class Meaning:
    """An entry of a formula's legend."""

    symbol: Symbol
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Citation:
    """`standing` is "published", "corrected", "extension" or "cited"; `badge` is its word, if it is shown."""

    source: str
    standing: str
    badge: str = ""


@dataclass(frozen=True)
class Result:
    """What ends a step's last line: `lead`, such as "= ", and the value. A list is not bold."""

    lead: Content
    value: str
    is_list: bool = False

    @property
    def may_wrap(self) -> bool:
        """A number must stay on one line with its unit; a list or a sentence need not."""
        return self.is_list or len(self.value) > _LONGEST_UNBROKEN_RESULT


@dataclass(frozen=True, kw_only=True)
class Step:
    """A step or a model's equation. It is never split between pages.

    `definition` is the formula in symbols and `working` the same in numbers. A definition with a `formula_number` is
    centred, and its legend stands between the two; otherwise the legend closes the step.
    """

    number: str = ""
    title: str
    key: str = ""
    anchor: str = ""
    citation: Citation
    definition: tuple["Line", ...] = ()
    formula_number: str = ""
    legend_lead: str = ""
    legend: tuple[Meaning, ...] = ()
    working: tuple["Line", ...] = ()
    result: Result | None = None
    method: str = ""
    remarks: tuple[str, ...] = ()
    links: tuple[Links, ...] = ()

    @property
    def unnumbered_lines(self) -> tuple["Line", ...]:
        """All but a definition that has a formula number. The result ends the last."""
        return self.working if self.formula_number else (*self.definition, *self.working)


@dataclass(frozen=True)
class Figure:
    """`description` is the text alternative."""

    picture: "Picture | ImageFile"
    caption: Caption
    description: str


@dataclass(frozen=True)
class Signer:
    """`anchor` names the place of the signature. One who is `in_title_block` signs there, on pages with a frame."""

    role: str
    name: str
    position: str
    anchor: str
    in_title_block: bool = False


@dataclass(frozen=True)
class SignOff:
    """`headings` are those of the role, the person and the signature."""

    title: str
    headings: tuple[str, str, str]
    signers: tuple[Signer, ...]


@dataclass(frozen=True)
class Contents:
    title: str
    headings: tuple[Heading, ...]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = PageBreak | Heading | Paragraph | Items | Facts | Panel | Verdict | Table | Step | Figure | SignOff | Contents


def text_cell(text: str) -> Cell:
    return Cell((text,))


def text_items(texts: list[str], kind: Literal["", "notices"] = "") -> Items:
    return Items(tuple((Paragraph((text,)),) for text in texts), kind=kind)
