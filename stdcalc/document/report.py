"""A whole report, ready for any medium."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from stdcalc.document.blocks import Block, Fact
from stdcalc.document.length import estimated_pages
from stdcalc.document.picture import ImageFile

if TYPE_CHECKING:
    from stdcalc.document.frame import Frame

# A report of more pages than this has contents.
MOST_PAGES_WITHOUT_CONTENTS = 6
# What a line of an A4 page holds in each layout, in ems of its formulas.
LINE_WIDTHS = {"plain": 40, "eskd": 35}


@dataclass(frozen=True)
class Attachment:
    """`relationship` is as PDF/A-3 names it."""

    name: str
    content: bytes
    relationship: Literal["Source", "Data", "Supplement"]


@dataclass(frozen=True, kw_only=True)
class Report:
    """The masthead holds `logo`, `organisation`, `title` and `identity`; the `parts` follow it, in their order.

    Every page carries `running` and "`page_word` n `of_word` m". The parts always hold `Contents`, which a medium with
    pages leaves out of a short report. `date` is as 2026-03-02, or empty.
    """

    language: str
    layout: Literal["plain", "eskd"]
    title: str
    organisation: str
    logo: ImageFile | None
    identity: tuple[Fact, ...]
    date: str
    program: str
    digest: str
    running: str
    page_word: str
    of_word: str
    frame: "Frame | None"
    parts: Mapping[str, tuple[Block, ...]]
    attachments: tuple[Attachment, ...]

    @property
    def blocks(self) -> Iterator[Block]:
        for part in self.parts.values():
            yield from part

    @property
    def looks_long(self) -> bool:
        """Whether it is likely to need contents. A medium that can count its pages has the last word."""
        return estimated_pages(self.blocks, is_formal=self.layout == "eskd") > MOST_PAGES_WITHOUT_CONTENTS
