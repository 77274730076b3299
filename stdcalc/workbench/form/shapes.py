"""What may stand at a place of a case, as far as a form needs to know. Only the case reader judges what is typed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from stdcalc.workbench.text.spans import Data

# How a value is typed. "several" is a list on one line, with semicolons between its items.
Control = Literal["text", "quantity", "several", "choice", "lines", "table", "image", "case"]
# Which names the page can offer for a value or a new entry.
Offer = Literal["", "results", "inputs", "failedChecks", "columns"]


@dataclass(frozen=True)
class Value:
    """One value. With any of its `options` it becomes a mapping, and moves under the first of `value_keys`."""

    control: Control = "text"
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    offer: Offer = ""
    value_keys: tuple[str, ...] = ()
    options: "Block | None" = None
    # Whether text with semicolons is a list, and whether it is one even without them.
    takes_list: bool = False
    is_list: bool = False

    def value_key(self, data: Mapping[str, Data]) -> str:
        return next((key for key in self.value_keys if key in data), self.value_keys[0])


@dataclass(frozen=True)
class Slot:
    """A key of a block."""

    shape: "Shape"
    label: str
    symbol: str = ""
    default: str = ""
    required: bool = False


@dataclass(frozen=True)
class Block:
    """Known keys. `relevant` gives those worth offering beside what is stated, where that depends on it."""

    slots: Mapping[str, Slot]
    relevant: Callable[[Mapping[str, Data]], Sequence[str]] | None = None


@dataclass(frozen=True)
class Entries:
    """A mapping whose keys the user coins, or a list. `starts` are the kinds of a new entry, by their labels."""

    item: "Shape"
    is_named: bool
    offer: Offer = ""
    starts: Mapping[str, Data] = field(default_factory=dict)
    # Whether a single item may stand in place of the list.
    takes_one: bool = False


@dataclass(frozen=True)
class Depending:
    """A shape that depends on what is written, such as a case inside another."""

    choose: Callable[[Data | None], "Shape"]


Shape = Value | Block | Entries | Depending
Settled = Value | Block | Entries

ANYTHING = Depending(lambda data: Value("lines" if isinstance(data, str) and "\n" in data else "text"))


def settled(shape: Shape, data: Data | None) -> Settled:
    """The shape in which `data` is shown. What does not fit its shape is shown as it is, so that it can be mended."""
    while isinstance(shape, Depending):
        shape = shape.choose(data)
    if data is None or data == "" or _fits(shape, data):
        return shape
    if isinstance(data, str):
        return Value()
    return Entries(ANYTHING, is_named=isinstance(data, dict))


def _fits(shape: Settled, data: Data) -> bool:
    match shape:
        case Block():
            return isinstance(data, dict)
        case Entries():
            return shape.takes_one or isinstance(data, dict if shape.is_named else list)
    if isinstance(data, dict):
        value = data.get(shape.value_key(data), "") if shape.value_keys else data
        return not isinstance(value, dict) and _fits(shape, value)
    if isinstance(data, list):
        return shape.takes_list and all(isinstance(item, str) and ";" not in item for item in data)
    return True


def empty_of(shape: Shape) -> Data:
    """What stands in the case for a value or a block that has not been filled in."""
    return "" if isinstance(settled(shape, None), Value) else {}


def as_list(data: Data | None) -> list[Data]:
    if isinstance(data, list):
        return data
    return [data] if data else []


def as_mapping(data: Data | None) -> dict[str, Data]:
    return data if isinstance(data, dict) else {}


def with_options(shape: Value, data: Data | None) -> dict[str, Data]:
    """A value as the mapping that it is once it has an option."""
    if isinstance(data, dict):
        return data
    if isinstance(data, list) and "values" in shape.value_keys:
        return {"values": data}
    return {shape.value_keys[0]: data or ""}
