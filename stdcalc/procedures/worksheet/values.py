"""What may stand under a name in `inputs`: a number, a word, a list or a table."""

import re
from dataclasses import dataclass, replace

import numpy as np
from pydantic.json_schema import JsonSchemaValue

from stdcalc.extension import ONE, Number, Quantity, Unit, UnplacedError, Word, limits, quoted, refusal
from stdcalc.extension.formulas import GivenList, kind_of
from stdcalc.extension.readers import Cause, Items, Keys, Node, Place, Reader, Reading, Scalar, free_text, scalar
from stdcalc.extension.tables import GivenTable, Table, TableField
from stdcalc.procedures.worksheet.texts import TEXTS

_QUANTITY = Quantity(scatters=True)
_TABLE_FILE = re.compile(r"\.(?:csv|tsv|xlsx?|ods)$", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class OwnWord(Word):
    title: str = ""


@dataclass(frozen=True, kw_only=True)
class OwnList(GivenList):
    title: str = ""


class ScatteredList(list[Number]):
    """A list in which some item scatters. Each item is an input of its own."""

    whole: OwnList


@dataclass(frozen=True, kw_only=True)
class OwnTable:
    """`columns` are by the names that formulas use after the dot."""

    given: GivenTable
    columns: dict[str, OwnList]
    title: str = ""


OwnValue = Number | OwnWord | OwnList | ScatteredList | OwnTable


def place_of(value: OwnValue) -> Place:
    if isinstance(value, ScatteredList):
        return value.whole.place
    return value.given.place if isinstance(value, OwnTable) else value.place


class AnyValue(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.value")

    def json_schema(self) -> JsonSchemaValue:
        plain, with_keys = _QUANTITY.json_schema()["anyOf"]
        items = {"type": "array", "items": _QUANTITY.json_schema()}
        with_keys["properties"] |= {"title": plain, "text": plain, "unit": plain, "values": items}
        with_keys["properties"] |= {"table": {"type": ["string", "object"]}, "file": plain}
        return {"anyOf": [plain, items, with_keys]}

    def read(self, node: Node, reading: Reading) -> OwnValue:
        if isinstance(node, Items):
            return _list(node, node, reading, title="", origin="", unit="")
        if isinstance(node, Scalar) and _TABLE_FILE.search(node):
            raise UnplacedError(TEXTS.error("file-as-word", file=node.strip()))
        if isinstance(node, Scalar):
            return _word(node, node) if _is_word(node) else _number(node, reading)
        keys = Keys(node)
        keys.place = node.place
        title = _taken(keys, "title")
        kind = next((key for key in ("table", "file", "values", "text") if key in keys), None)
        if kind is None and _is_word(keys.find("value")):
            kind = "value"
        if kind is None:
            return replace(_number(keys, reading), title=title)

        content = keys.pop(Scalar(kind))
        origin = _taken(keys, "source")
        unit = _taken(keys, "unit") if kind == "values" else ""
        if kind in ("table", "file"):
            return _table(content, keys, reading, title=title, origin=origin)
        if keys:
            other = next(iter(keys))
            raise refusal(other.place, TEXTS.error("key-beside", key=quoted(other), kind=kind))
        if kind == "values":
            return _list(content, node, reading, title=title, origin=origin, unit=unit)
        return replace(_word(content, node), title=title, origin=origin)


def _taken(keys: Keys, key: str) -> str:
    node = keys.pop(Scalar(key), None)
    return "" if node is None else free_text(node)


def _is_word(node: Node | None) -> bool:
    return isinstance(node, Scalar) and node.strip()[:1].isalpha()


def _word(content: Node, node: Node) -> OwnWord:
    word = free_text(content)
    return OwnWord(place=node.place, typed=word, word=word)


def _number(node: Node, reading: Reading) -> Number:
    try:
        return _QUANTITY.read(node, reading)
    except UnplacedError as error:
        # Grades of steel, such as 09Г2С, start as a number does.
        if isinstance(node, Scalar) and re.fullmatch(r"\d+[^\W\d_]+\d\w*", node):
            raise refusal(node.place, TEXTS.error("may-be-a-word", cause=error, word=str(node))) from None
        raise refusal(node.place, error) from None


def _list(items: Node, node: Node, reading: Reading, *, title: str, origin: str, unit: str) -> OwnList | ScatteredList:
    if not isinstance(items, Items) or not 0 < len(items) <= limits.LIST_ROWS:
        raise refusal(items.place, TEXTS.error("list-needed", most=limits.LIST_ROWS))
    typed = [free_text(item) if isinstance(item, Scalar) else "…" for item in items]
    whole = OwnList(place=node.place, typed="; ".join(typed), origin=origin, title=title, cells=())
    if not unit and all(map(_is_word, items)):
        return replace(whole, cells=tuple(typed))

    numbers = [_number(_with_unit(item, unit), reading) for item in items]
    first = numbers[0]
    for number in numbers:
        _refuse_other_kind(number, first)
    cells = tuple(float(f"{number.unit.convert(number.magnitude, first.unit):.15g}") for number in numbers)
    whole = replace(whole, typed=_as_typed(numbers), cells=cells, unit=first.unit, gauge=first.gauge)
    if not any(number.scatter for number in numbers):
        return whole
    if len(numbers) > limits.SCATTERED_LIST_ROWS:
        raise UnplacedError(TEXTS.error("scattered-list-too-long", most=limits.SCATTERED_LIST_ROWS))
    scattered = ScatteredList(numbers)
    scattered.whole = whole
    return scattered


def _with_unit(item: Node, unit: str) -> Node:
    if not unit:
        return item
    if not isinstance(item, Scalar) or any(letter.isalpha() for letter in item.casefold().replace("e", "")):
        raise refusal(item.place, TEXTS.error("unit-given-twice"))
    return scalar(f"{item} {unit}", item.place)


def _as_typed(numbers: list[Number]) -> str:
    """Empty where the recorded list says the same."""
    if len({number.unit for number in numbers}) == 1 and not numbers[0].gauge:
        return ""
    typed = [number.typed for number in numbers]
    return "; ".join(typed if len(typed) <= 6 else [*typed[:3], "…", typed[-1]])


def _refuse_other_kind(number: Number, first: Number) -> None:
    """The list takes the unit of its first item, so every item must be counted in the same way."""
    found = {"found": quoted(number.typed), "first": quoted(first.typed)}
    is_one_bare = (number.unit == ONE) != (first.unit == ONE)
    if is_one_bare:
        raise number.refusal(TEXTS.error("item-without-unit", **found))
    if number.unit.dimension != first.unit.dimension:
        raise number.refusal(TEXTS.error("item-of-other-kind", kind=kind_of(number.unit.dimension), **found))
    if _zero_of(number.unit, gauge=number.gauge) != _zero_of(first.unit, gauge=first.gauge):
        raise number.refusal(TEXTS.error("item-from-other-zero", **found))


def _zero_of(unit: Unit, *, gauge: bool) -> tuple[bool, bool, float | None]:
    return bool(unit.offset), gauge, unit.reference_temperature


def _table(content: Node, options: Keys, reading: Reading, *, title: str, origin: str) -> OwnTable:
    """A table's options may stand beside `table:` or under it."""
    stated = Keys(content if isinstance(content, Keys) else {scalar("file", content.place): content})
    stated.update(options)
    stated.place = options.place
    source = TableField().read(stated, reading)
    table = replace(source, origin=origin or source.origin).read_all()
    if table.rows > limits.LIST_ROWS:
        raise UnplacedError(TEXTS.error("table-too-long", rows=table.rows, most=limits.LIST_ROWS))
    heading, *others = (header.text for header in table.headers.values())
    if not others and re.fullmatch(r"[^\[(]*,[^ \[(]+", heading):
        # Under d,t the row 10,5 could be 10.5 tonnes.
        raise UnplacedError(TEXTS.error("one-column-or-two", heading=quoted(heading)))
    columns: dict[str, OwnList] = {}
    for key in table.headers:
        name = re.sub(r"\W+", "_", key).strip("_")
        name = name if name[:1].isalpha() else f"_{name}"
        if name in columns:
            raise UnplacedError(TEXTS.error("columns-alike", name=quoted(name)))
        columns[name] = _column(table, key, OwnList(place=options.place.child(name), typed="", title=key, cells=()))
    table.finish()
    return OwnTable(given=table.given, columns=columns, title=title)


def _column(table: Table, key: str, empty: OwnList) -> OwnList:
    """A column with no unit that holds anything but numbers is one of words."""
    if table.headers[key].unit is None and table.cells(key).numbers is None:
        labels = table.labels(key, missing=True)
        return replace(empty, cells=tuple(labels.names[code] if code >= 0 else None for code in labels.codes))
    measured = table.numbers(key, missing=True, implied="1")
    cells = tuple(None if np.isnan(cell) else cell for cell in measured.magnitudes.tolist())
    return replace(empty, cells=cells, unit=measured.unit, gauge=measured.gauge)
