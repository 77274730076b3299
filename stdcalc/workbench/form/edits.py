"""What the user does in the form, done to a case's values. Nothing here judges a value."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Literal

from stdcalc.case.scatter import SCATTER_KEYS
from stdcalc.errors import UnplacedError, quoted
from stdcalc.workbench.form.describing import scatter_settings
from stdcalc.workbench.form.fields import Path
from stdcalc.workbench.form.shapes import (
    ANYTHING,
    Block,
    Entries,
    Settled,
    Shape,
    Value,
    as_list,
    as_mapping,
    empty_of,
    settled,
    with_options,
)
from stdcalc.workbench.text.spans import Data
from stdcalc.workbench.texts import TEXTS

# The choice of a column's reading that leaves it out.
IGNORED = "-"


@dataclass(frozen=True)
class Edit:
    """One action at `path`.

    text    the whole case becomes `text`
    type    the value becomes `text`; without text, an optional key is removed
    table   as "type", and the options of the earlier table go
    add     `start` becomes a new entry, named `text` in a mapping; with no entries there, it opens a block
    remove  the key or item goes
    rename  the key becomes `text`
    raise   the item changes places with the one before it
    column  the table's `column` is read as the key `text`, or is left out
    """

    action: Literal["text", "type", "table", "add", "remove", "rename", "raise", "column"]
    path: Path = ()
    text: str = ""
    column: str = ""
    start: str | dict[str, str] = ""


def edited(shape: Shape, data: Data, edit: Edit) -> Data:
    if not edit.path:
        raise _no_such_field()
    return _at(shape, deepcopy(data), edit.path, edit) or {}


def _no_such_field() -> UnplacedError:
    return UnplacedError(TEXTS.error("no-such-field"))


def _at(unsettled: Shape, data: Data | None, path: Path, edit: Edit) -> Data | None:
    """The value with the edit made at `path` inside it; None if nothing is left of it."""
    shape = settled(unsettled, data)
    if not path:
        return _here(shape, data, edit)
    if isinstance(shape, Entries):
        if shape.is_named:
            return _in_named(shape, as_mapping(data), path, edit)
        return _in_list(shape, as_list(data), path, edit)
    if isinstance(shape, Block):
        return _in_block(shape, as_mapping(data), path, edit)
    if shape.options is None:
        raise _no_such_field()
    keys = _in_block(shape.options, with_options(shape, data), path, edit) or {}
    if path == ("scatter",):
        _suit_to_law(keys)
    return _without_needless_keys(shape, keys)


def _in_block(block: Block, data: dict[str, Data], path: Path, edit: Edit) -> dict[str, Data] | None:
    key = str(path[0])
    slot = block.slots.get(key)
    value = _at(slot.shape if slot else ANYTHING, data.get(key), path[1:], edit)
    is_removed = edit.action == "remove" and len(path) == 1
    if value is None and slot and slot.required and key in data and not is_removed:
        # It keeps its line and its comment for what is typed next.
        value = empty_of(slot.shape)
    if value is None:
        data.pop(key, None)
        return data or None
    return data | {key: value} if key in data else _with_new_key(data, key, value, list(block.slots))


def _with_new_key(data: dict[str, Data], key: str, value: Data, order: list[str]) -> dict[str, Data]:
    """It follows the last of the keys that its model puts before it."""
    later = order[order.index(key) :] if key in order else []
    pairs = list(data.items())
    earlier = [index for index, (other, _) in enumerate(pairs) if other not in later]
    pairs.insert(earlier[-1] + 1 if earlier else len(pairs), (key, value))
    return dict(pairs)


def _in_named(shape: Entries, data: dict[str, Data], path: Path, edit: Edit) -> Data | None:
    key = str(path[0])
    if len(path) == 1 and edit.action == "rename":
        name = _free_name(edit.text, [other for other in data if other != key])
        return {name if other == key else other: value for other, value in data.items()}
    if len(path) == 1 and edit.action == "remove":
        data.pop(key, None)
        return data or None
    data[key] = _entry(shape, data.get(key), path[1:], edit)
    return data


def _in_list(shape: Entries, items: list[Data], path: Path, edit: Edit) -> Data | None:
    number = path[0]
    if not isinstance(number, int) or not 1 <= number <= len(items):
        raise _no_such_field()
    index = number - 1
    if len(path) == 1 and edit.action == "remove":
        del items[index]
    elif len(path) == 1 and edit.action == "raise":
        items.insert(max(index - 1, 0), items.pop(index))
    else:
        items[index] = _entry(shape, items[index], path[1:], edit)
    if shape.takes_one and len(items) == 1 and items[0]:
        return items[0]
    return items or None


def _entry(shape: Entries, data: Data | None, path: Path, edit: Edit) -> Data:
    """An entry stays, however empty, until it is removed."""
    value = _at(shape.item, data, path, edit)
    return empty_of(shape.item) if value is None else value


def _free_name(typed: str, taken: list[str]) -> str:
    name = " ".join(typed.split())
    if not name:
        raise UnplacedError(TEXTS.error("name-needed"))
    if name in taken:
        raise UnplacedError(TEXTS.error("name-taken", name=quoted(name)))
    return name


def _here(shape: Settled, data: Data | None, edit: Edit) -> Data | None:
    if edit.action == "remove":
        return None
    if edit.action == "add":
        return _added(shape, data, edit)
    if not isinstance(shape, Value) or edit.action not in ("type", "table", "column"):
        raise _no_such_field()
    if edit.action == "column":
        return _with_column(shape, data, edit)
    value = _typed(shape, edit.text)
    if not isinstance(data, dict):
        return value or None
    value_key = shape.value_key(data)
    if edit.action == "table":
        # The source and the reading of one table say nothing of another.
        kept = {key: option for key, option in data.items() if key == "title"}
        return _without_needless_keys(shape, kept | {value_key: value})
    if "values" in shape.value_keys and isinstance(value, list) != (value_key == "values"):
        # A worksheet keeps a list and a single value under different keys.
        new_key = "values" if isinstance(value, list) else "value"
        data = {new_key if key == value_key else key: option for key, option in data.items()}
        value_key = new_key
    return data | {value_key: value}


def _added(shape: Settled, data: Data | None, edit: Edit) -> Data:
    start: Data = edit.start if isinstance(edit.start, str) else dict(edit.start)
    if not isinstance(shape, Entries):
        return data or start
    if not shape.is_named:
        return [*as_list(data), start]
    entries = as_mapping(data)
    return entries | {_free_name(edit.text, list(entries)): start}


def _typed(shape: Value, text: str) -> Data:
    if shape.control in ("lines", "table"):
        # Cells that are empty at the start or the end of a row keep their tabs.
        lines = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\n").rstrip("\n ")
        if not lines.strip():
            return ""
        return lines + "\n" if "\n" in lines else lines.strip()
    text = text.strip()
    if shape.takes_list and (shape.is_list or ";" in text):
        return [item.strip() for item in text.split(";") if item.strip()] or ""
    return text


def _suit_to_law(keys: dict[str, Data]) -> None:
    """The settings of an earlier law go with it."""
    kept = ("scatter", *scatter_settings(keys.get("scatter")))
    for key in SCATTER_KEYS:
        if key not in kept:
            keys.pop(key, None)


def _without_needless_keys(shape: Value, keys: dict[str, Data]) -> Data | None:
    if len(keys) > 1 or "table" in keys or "text" in keys:
        return keys
    return keys.get(shape.value_key(keys)) or None


def _with_column(shape: Value, data: Data | None, edit: Edit) -> Data | None:
    if shape.control != "table":
        raise _no_such_field()
    keys = with_options(shape, data)
    chosen = as_mapping(keys.get("columns"))
    columns: dict[str, Data] = {key: name for key, name in chosen.items() if name != edit.column}
    ignored: list[Data] = [name for name in as_list(keys.get("ignore")) if name != edit.column]
    if edit.text == IGNORED:
        ignored.append(edit.column)
    elif edit.text:
        columns[edit.text] = edit.column
    options: dict[str, Data] = {"columns": columns, "ignore": ignored}
    keys = {key: value for key, value in (keys | options).items() if value or key not in options}
    return _without_needless_keys(shape, keys)
