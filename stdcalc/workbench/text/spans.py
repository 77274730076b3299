"""Where each key and value of a case stands in its text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import yaml

from stdcalc.case.nodes import Items, Keys, Node, parse
from stdcalc.errors import CaseError

# A case as plain values. Every scalar is text, as the case reader takes it.
Data = str | list["Data"] | dict[str, "Data"]

# The case reader takes these for spaces. Each is replaced by one character, so positions hold.
_ODD_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u2009\u202f", " "))
_ANCHOR = re.compile(r"&\S+ *")


@dataclass
class Span:
    """`start` and `end` are positions in the text. `keys` and `items` are filled for a mapping, `items` for a list.

    An alias has neither, whatever it stands for. The `anchor` of a value is not a part of its span.
    """

    data: Data
    start: int
    end: int
    in_brackets: bool = False
    anchor: str = ""
    is_alias: bool = False
    keys: list["Span"] = field(default_factory=list)
    items: list["Span"] = field(default_factory=list)

    def leaves(self) -> Iterator["Span"]:
        if not self.items:
            yield self
        for child in sorted((*self.keys, *self.items), key=lambda span: span.start):
            yield from child.leaves()


@lru_cache(maxsize=4)
def data_of(text: str) -> Data:
    """Read by the case reader, with its limits and its errors. The result is shared, so copy it to change it."""
    root, problems = parse(text, "")
    if problems:
        raise CaseError(*problems)
    return _plain(root)


def _plain(node: Node) -> Data:
    if isinstance(node, Keys):
        return {str(key): _plain(value) for key, value in node.items()}
    if isinstance(node, Items):
        return [_plain(item) for item in node]
    return str(node)


def as_read(data: Data) -> Data:
    """What the case reader will make of these values."""
    if isinstance(data, dict):
        return {key.translate(_ODD_SPACES): as_read(value) for key, value in data.items()}
    if isinstance(data, list):
        return [as_read(item) for item in data]
    return data.translate(_ODD_SPACES)


def spans_of(text: str) -> Span:
    data = data_of(text)
    events = yaml.parse(text.translate(_ODD_SPACES), Loader=yaml.SafeLoader)
    _stream_start = next(events)
    _document_start = next(events)
    return _span(data, events, text)


def _span(data: Data, events: Iterator[yaml.Event], text: str) -> Span:
    opening = next(events)
    assert opening.start_mark and opening.end_mark
    span = Span(data, opening.start_mark.index, opening.end_mark.index)
    span.anchor = getattr(opening, "anchor", None) or ""
    span.is_alias = isinstance(opening, yaml.AliasEvent)
    if span.anchor and not span.is_alias:
        span.start = min(span.end, span.start + len(_ANCHOR.findall(text[span.start : span.end])[0]))
    if not isinstance(opening, yaml.CollectionStartEvent):
        # A block of text ends, for the parser, after the empty lines below it.
        span.end = span.start + len(text[span.start : span.end].rstrip("\n "))
        return span
    if isinstance(data, dict):
        for key, value in data.items():
            span.keys.append(_span(key, events, text))
            span.items.append(_span(value, events, text))
    else:
        span.items = [_span(item, events, text) for item in data]
    closing = next(events)
    assert closing.end_mark
    span.in_brackets = bool(opening.flow_style)
    span.end = closing.end_mark.index if span.in_brackets else span.items[-1].end
    return span
