"""The columns that a procedure asks for, and which heading is which of them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from stdcalc.case.tables.column_cells import ColumnCells
from stdcalc.case.tables.grid import HEAD_COLUMNS, Cell
from stdcalc.case.tables.headers import Header, folded, header_of, position_named
from stdcalc.case.tables.options import TableOptions
from stdcalc.case.tables.texts import TEXTS
from stdcalc.corrections import in_force
from stdcalc.messages import Text

# The column with this key may have any heading, if it is the only other one with a unit.
VALUE = "value"


@dataclass(frozen=True)
class Column:
    """A column that a procedure reads. A heading answers to it by its `key`, or else by one of its `aliases`.

    `title`      what the report calls it
    `fallbacks`  headings that count only where none of the others is found
    `measured`   it holds a measured parameter, which a wide sheet spreads over many columns
    `bears`      tells whether the cells can have this meaning; if they cannot, an optional column stays unread
    """

    key: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    title: Text | str = field(default="", compare=False)
    fallbacks: tuple[str, ...] = ()
    measured: bool = False
    bears: Callable[[ColumnCells], bool] | None = None
    # Whether a heading that is only a unit of life, such as `hours`, is a fallback too.
    takes_bare_unit: bool = False

    @property
    def is_measured(self) -> bool:
        return self.measured or self.key == VALUE


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split("|"))


TIME = Column(
    "time",
    _names(
        "t|operating time|running time|life|час|напрацювання|наробіток|час роботи|ресурс|пробіг|"
        "время|наработка|наработка установки|время работы|пробег"
    ),
    title=TEXTS.text("title.time"),
    fallbacks=_names(
        "duration|age|lifetime|life time|service life|time to failure|time in service|time on test|test time|"
        "run time|runtime|elapsed time|state end time|ttf|mileage|distance|тривалість|тривалість роботи|"
        "тривалість випробування|тривалість випробувань|вік|строк служби|термін служби|час випробування|"
        "час випробувань|наробіток до відмови|напрацювання до відмови|наробіток з початку експлуатації|"
        "напрацювання з початку експлуатації|продолжительность|возраст|срок службы|наработка до отказа"
    ),
    takes_bare_unit=True,
)
UNIT = Column(
    "unit",
    _names(
        "unit no|unit number|serial|serial no|serial number|s/n|id|specimen|item|valve|pump|no|#|№|номер|виріб|"
        "номер виробу|зав №|заводський номер|серійний номер|зразок|клапан|насос|агрегат|установка|номер установки|"
        "одиниця|изделие|номер изделия|заводской номер|серийный номер|образец"
    ),
    title=TEXTS.text("title.unit"),
    fallbacks=_names(
        "unit id|sample no|specimen no|valve no|valve id|pump no|pump id|asset id|"
        "equipment id|інв №|інвентарний номер|№ виробу|№ зразка|№ клапана|№ насоса|№ агрегата|"
        "номер зразка|номер клапана|номер насоса|зав номер|№ изделия|№ образца"
    ),
)
STATUS = Column(
    "status",
    _names("state|event|стан|статус|подія|состояние|событие"),
    required=False,
    title=TEXTS.text("title.status"),
)

_DATES_OF_INSPECTION = _names(
    "date|inspection date|date of inspection|test date|date measured|measured on|inspected|дата|дата контролю|"
    "дата огляду|дата вимірювання|дата виміру|дата випробування|дата контроля|дата осмотра|дата замера"
)
_ROW_COUNTERS = {folded(name) for name in ("no", "#", "№", "номер", "item", "№ з/п", "№ п/п")}

# For each key, the headings that answer to it.
Found = dict[str, list[Header]]


def counts_rows(heading: str) -> bool:
    """Beside a serial number, a column under such a heading only counts the rows."""
    return folded(heading) in _ROW_COUNTERS


@dataclass(frozen=True)
class Request:
    """The columns that a procedure asks for, with what the case says about them.

    The header must have one of the columns `any_of`, though none of them is required by itself.
    """

    columns: Sequence[Column]
    options: TableOptions
    any_of: Sequence[str] = ()

    @property
    def chosen(self) -> Mapping[str, str]:
        return self.options.columns

    def column(self, key: str) -> Column | None:
        return next((column for column in self.columns if column.key == key), None)

    def title(self, key: str) -> Text:
        column = self.column(key)
        if column and column.title:
            return Text.of(column.title)
        return TEXTS.text("title.value") if key == VALUE else Text.of(key)

    @property
    def measured(self) -> list[Column]:
        return [column for column in self.columns if column.is_measured]

    @cached_property
    def _known_headings(self) -> set[str]:
        """Most rows hold data, and are told from a header by this alone."""
        names = [name for column in self.columns for name in (column.key, *column.aliases, *column.fallbacks)]
        return set(map(folded, [*names, *_DATES_OF_INSPECTION]))

    def missing_from(self, found: Collection[str]) -> list[str]:
        """The keys without which a row is not the header."""
        required = [column.key for column in self.columns if column.required and column.key != VALUE]
        missing = [key for key in dict.fromkeys([*required, *self.chosen]) if key not in found]
        if self.any_of and not any(key in found for key in self.any_of):
            missing.insert(0, self.any_of[0])
        return list(dict.fromkeys(missing))

    def match(self, row: Sequence[Cell], *, with_fallbacks: bool = True) -> Found:
        """For each column, the headings that answer to it. The case's choice wins, then the key, then an alias."""
        headers = [header_of(index, cell) for index, cell in enumerate(row[:HEAD_COLUMNS])]
        free = [header for header in headers if header.text and not self.options.ignores(header)]
        found: Found = {}
        may_be_header = any(header.spellings & self._known_headings or header.unit_in_name for header in free)
        if not may_be_header and not self.chosen:
            return found

        def take(key: str, matches: list[Header]) -> None:
            if matches and key not in found:
                found[key] = matches
                taken = {header.index for header in matches}
                free[:] = [header for header in free if header.index not in taken]

        for key, name in self.chosen.items():
            take(key, _named(free, [name], key) or _at_position(headers, name))
        left_open = [column for column in self.columns if column.key not in self.chosen]
        for column in left_open:
            take(column.key, _named(free, [column.key], column.key))
        for column in left_open:
            take(column.key, _named(free, column.aliases, column.key))
        if not with_fallbacks:
            return found
        if in_force("column-changes-meaning"):
            for column in left_open:
                bare_units = [header for header in free if column.takes_bare_unit and header.unit_in_name]
                take(column.key, list(dict.fromkeys(_named(free, column.fallbacks, column.key) + bare_units)))
        may_be_dated = self.measured and any(column.key == TIME.key for column in left_open)
        # Where an operating time stands under an unknown heading, the calendar is no substitute for it.
        if may_be_dated and (self.options.start or not any(header.has_unit_of_life for header in free)):
            take(TIME.key, _named(free, _DATES_OF_INSPECTION, TIME.key))
        return found


def _named(headers: list[Header], names: Sequence[str], key: str) -> list[Header]:
    wanted = set(map(folded, names))
    matches = [header for header in headers if wanted & header.spellings]
    found_names = {header.name for header in matches}
    if len(found_names) > 1 and key not in found_names:
        return matches
    # Letter case may be all that tells `p` from `P`.
    return [header for header in matches if header.name in names] or matches


def _at_position(headers: list[Header], name: str) -> list[Header]:
    """The column that the case names by its letter. Under a merged heading it has that heading."""
    index = position_named(name)
    if index is None:
        return []
    headed = [header for header in headers[: index + 1] if header.text]
    return [replace(headed[-1], index=index)] if headed else []
