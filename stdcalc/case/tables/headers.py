"""Which cell of a header row is which column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from stdcalc.case.tables.grid import Cell
from stdcalc.errors import UnplacedError
from stdcalc.units.parsing import LATIN_TO_CYRILLIC, parse_written_unit

MEASURED = "value"


@dataclass(frozen=True)
class Column:
    key: str
    aliases: tuple[str, ...] = ()
    required: bool = True


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split("|"))


TIME = Column(
    "time",
    _names(
        "t|operating time|running time|life|час|напрацювання|наробіток|час роботи|ресурс|пробіг|"
        "время|наработка|наработка установки|время работы|пробег"
    ),
)
UNIT = Column(
    "unit",
    _names(
        "unit no|unit number|serial|serial no|serial number|s/n|id|specimen|item|valve|pump|no|#|№|номер|виріб|"
        "номер виробу|зав №|заводський номер|серійний номер|зразок|клапан|насос|агрегат|установка|номер установки|"
        "одиниця|изделие|номер изделия|заводской номер|серийный номер|образец"
    ),
)
STATUS = Column("status", _names("state|event|стан|статус|подія|состояние|событие"), required=False)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Equal for spellings that differ in case, spacing, full stops, or Latin look-alikes of Cyrillic letters."""
    words = re.sub(r"[\s_.\ufeff]+", " ", text).strip()
    return words.upper().translate(LATIN_TO_CYRILLIC).casefold()


@dataclass(frozen=True)
class Header:
    index: int
    text: str
    name: str
    unit: str | None

    @property
    def has_known_unit(self) -> bool:
        try:
            return self.unit is not None and bool(parse_written_unit(self.unit, "uk"))
        except UnplacedError:
            return False


def header_of(index: int, cell: Cell) -> Header:
    text = " ".join(cell.split())[:200] if isinstance(cell, str) else ""
    for pattern in (r"(.*?),? ?\[(.*)\]", r"(.*), ?([^(),]*(?:\(.*\))?)", r"(.*?) ?\((.*)\)"):
        if match := re.fullmatch(pattern, text):
            return Header(index, text, match[1], match[2].strip())
    return Header(index, text, text, None)


def match_columns(row: Sequence[Cell], columns: Sequence[Column], chosen: Mapping[str, str]) -> dict[str, list[Header]]:
    """For each column, the headers that answer to it. A header named by the case wins, then the key, then an alias."""
    free = [header for index, cell in enumerate(row[:1000]) if (header := header_of(index, cell)).text]
    spellings = {header: {folded(header.name), folded(header.text)} for header in free}
    found: dict[str, list[Header]] = {}
    for rank in ("chosen", "key", "alias"):
        for column in columns:
            if column.key in found or (column.key in chosen) != (rank == "chosen"):
                continue
            names = {"chosen": [chosen.get(column.key, "")], "key": [column.key], "alias": column.aliases}[rank]
            wanted = set(map(folded, names))
            if matches := [header for header in free if wanted & spellings[header]]:
                # Letter case may be all that tells `p` from `P`.
                found[column.key] = [header for header in matches if header.name in names] or matches
                if len({header.name for header in matches}) > 1 and column.key not in {h.name for h in matches}:
                    found[column.key] = matches
                free = [header for header in free if header not in found[column.key]]
    return found
