"""The fields that the page draws: a shape, filled with a case's values."""

from dataclasses import dataclass, field, replace
from typing import Any

from stdcalc.workbench.form.shapes import (
    ANYTHING,
    Block,
    Entries,
    Shape,
    Slot,
    Value,
    as_list,
    as_mapping,
    empty_of,
    settled,
    with_options,
)
from stdcalc.workbench.text.spans import Data

# Keys, and the numbers of a list's items from 1: the same as in the place of an error.
Path = tuple[str | int, ...]


@dataclass(frozen=True, kw_only=True)
class Field:
    """`kind` is a value's control, or "block", "named" or "list". The `children` of a value are its options.

    A block that is not `stated` and not `required` has no children until it is added. One that is `foreign` has a key
    that its model does not know.
    """

    path: Path
    kind: str
    label: str = ""
    symbol: str = ""
    hint: str = ""
    value: str = ""
    default: str = ""
    required: bool = False
    stated: bool = False
    foreign: bool = False
    offer: str = ""
    choices: list[tuple[str, str]] = field(default_factory=list)
    starts: list[tuple[str, Data]] = field(default_factory=list)
    children: list["Field"] = field(default_factory=list)

    def as_data(self) -> dict[str, Any]:
        """Ready for JSON. `dataclasses.asdict` copies every string, which takes longer than the edit itself."""
        return vars(self) | {"children": [child.as_data() for child in self.children]}


def field_of(shape: Shape, data: Data | None, path: Path = (), *, is_open: bool = True) -> Field:
    shape = settled(shape, data)
    stated = data is not None
    match shape:
        case Block():
            children = _slots(shape, as_mapping(data), path) if is_open else []
            return Field(path=path, kind="block", stated=stated, children=children)
        case Entries():
            return Field(
                path=path,
                kind="named" if shape.is_named else "list",
                stated=stated,
                offer=shape.offer,
                starts=list(shape.starts.items()) or [("", empty_of(shape.item))],
                children=_entries(shape, data, path),
            )
    return _value(shape, data, path)


def _slots(block: Block, data: dict[str, Data], path: Path) -> list[Field]:
    offered = block.slots if block.relevant is None else block.relevant(data)
    fields = [
        _slot(slot, data.get(key), (*path, key)) for key, slot in block.slots.items() if key in data or key in offered
    ]
    unknown = [key for key in data if key not in block.slots]
    return fields + [replace(field_of(ANYTHING, data[key], (*path, key)), label=key, foreign=True) for key in unknown]


def _slot(slot: Slot, data: Data | None, path: Path) -> Field:
    # The blocks of the top level are the form's sections, and are always there.
    is_open = data is not None or slot.required or len(path) == 1
    drawn = field_of(slot.shape, data, path, is_open=is_open)
    return replace(drawn, label=slot.label, symbol=slot.symbol, default=slot.default, required=slot.required)


def _entries(shape: Entries, data: Data | None, path: Path) -> list[Field]:
    keyed = as_mapping(data).items() if shape.is_named else enumerate(as_list(data), 1)
    return [replace(field_of(shape.item, item, (*path, key)), label=str(key)) for key, item in keyed]


def _value(shape: Value, data: Data | None, path: Path) -> Field:
    value = data
    options: list[Field] = []
    if shape.options is not None:
        keys = dict(with_options(shape, data))
        value_key = shape.value_key(keys)
        offered = shape.options.relevant(keys) if shape.options.relevant else list(shape.options.slots)
        value = keys.pop(value_key, "")
        options = _slots(replace(shape.options, relevant=lambda _: offered), keys, path)
    return Field(
        path=path,
        kind=shape.control,
        hint=shape.hint,
        value="; ".join(map(str, value)) if isinstance(value, list) else str(value or ""),
        stated=data is not None,
        offer=shape.offer,
        choices=list(shape.choices.items()),
        children=options,
    )
