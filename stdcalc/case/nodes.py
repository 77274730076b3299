"""Strict YAML: every scalar stays text, and every node knows its place."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import yaml

from stdcalc import limits
from stdcalc.case.texts import TEXTS
from stdcalc.errors import CaseError, Cause, Place, Problem, quoted, refusal

_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u2009\u202f", " "))
_DECIMAL_COMMA = re.compile(r"\d,\d")


class Scalar(str):
    place: Place
    default = False


class Items(list["Node"]):
    place: Place


class Keys(dict[Scalar, "Node"]):
    place: Place

    def find(self, key: str) -> "Node | None":
        return self.get(Scalar(key))


Node = Scalar | Items | Keys


def scalar(text: str, place: Place, *, default: bool = False) -> Scalar:
    node = Scalar(text)
    node.place = place
    node.default = default
    return node


def keys_at(place: Place, entries: Mapping[Scalar, Node]) -> Keys:
    node = Keys(entries)
    node.place = place
    return node


def under_key(key: str, node: Node) -> Keys:
    """The long form `{key: node}` of what a case has written in short."""
    return keys_at(node.place, {scalar(key, node.place): node})


def described(node: object) -> Cause:
    """What was found, for an error."""
    if isinstance(node, str):
        return quoted(node) if node.strip() else TEXTS.error("nothing")
    if isinstance(node, list):
        return TEXTS.error("a-list")
    return TEXTS.error("keys-and-values")


def parse(text: str, file: str) -> tuple[Node, list[Problem]]:
    """The document, and the faults that did not stop the reading."""
    text = text.translate(_SPACES)
    composer = _Composer(text, file)
    try:
        return composer.document(), composer.problems
    except yaml.MarkedYAMLError as error:
        raise CaseError(*composer.problems, _syntax_problem(error, text, file)) from None
    except yaml.reader.ReaderError as error:
        lines_before = text[: error.position].split("\n")
        place = Place(file, len(lines_before), len(lines_before[-1]) + 1)
        raise refusal(place, TEXTS.error("control-character", character=ascii(text[error.position]))) from None
    except (ValueError, OverflowError):
        raise refusal(Place(file), TEXTS.error("bad-escape")) from None


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    # For these the parser stops far from the slip, which is where it began to read.
    is_unfinished = error.context_mark and re.search("quoted scalar|simple key", error.context or "")
    mark = error.context_mark if is_unfinished else error.problem_mark
    row = mark.line if mark else 0
    column = mark.column if mark else 0
    lines = text.split("\n")
    line = lines[row] if row < len(lines) else ""
    if "\t" in line:
        return Problem(Place(file, row + 1, line.index("\t") + 1), TEXTS.error("tab"))
    return Problem(Place(file, row + 1, column + 1), _syntax_advice(error, line))


def _syntax_advice(error: yaml.MarkedYAMLError, line: str) -> Cause:
    """The likely slip. The parser's own words are English, and tell an engineer little."""
    context = error.context or ""
    if re.search(r": +>", line):
        return TEXTS.error("yaml.comparison")
    if re.search(r": +\[[^\[\]]*\d *\] *[^\s,}\]#]", line):
        return TEXTS.error("yaml.unit-after-list")
    if "escape" in (error.problem or "") or "\\" in line:
        return TEXTS.error("yaml.backslash")
    if "simple key" in context:
        return TEXTS.error("yaml.colon")
    if "quoted scalar" in context:
        return TEXTS.error("yaml.open-quote")
    if re.search("flow (sequence|mapping)", context) and error.context_mark:
        return TEXTS.error("yaml.open-bracket", line=str(error.context_mark.line + 1))
    return TEXTS.error("yaml.other")


class _Composer:
    """Builds nodes from the parser's events, counting them, since aliases can make a small file endless."""

    def __init__(self, text: str, file: str) -> None:
        self.text = text
        self.file = file
        self.problems: list[Problem] = []
        self.anchors: dict[str, Node] = {}
        self.count = 0

    def document(self) -> Node:
        self.events: Iterator[yaml.Event] = yaml.parse(self.text, Loader=yaml.SafeLoader)
        _stream_start = next(self.events)
        if isinstance(next(self.events), yaml.StreamEndEvent):
            raise refusal(Place(self.file), TEXTS.error("empty-file"))
        root = self._node(next(self.events), "", 0, in_brackets=False)
        _document_end = next(self.events)
        following = next(self.events)
        if not isinstance(following, yaml.StreamEndEvent):
            raise refusal(self._place(following, ""), TEXTS.error("second-document"))
        return root

    def _place(self, event: yaml.Event, path: str) -> Place:
        mark = event.start_mark
        if mark is None:
            return Place(self.file, path=path)
        return Place(self.file, mark.line + 1, mark.column + 1, path)

    def _count_node(self, place: Place, depth: int) -> None:
        self.count += 1
        if self.count > limits.YAML_VALUES:
            raise refusal(replace(place, path=""), TEXTS.error("too-many-values", most=limits.YAML_VALUES))
        if depth > limits.NESTING:
            raise refusal(replace(place, path=""), TEXTS.error("too-deep", most=limits.NESTING))

    def _node(self, event: yaml.Event, path: str, depth: int, *, in_brackets: bool) -> Node:
        place = self._place(event, path)
        self._count_node(place, depth)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal(place, TEXTS.error("unknown-alias", name=str(event.anchor)))
            return self._copy(self.anchors[event.anchor], place, depth)
        if getattr(event, "tag", None):
            raise refusal(place, TEXTS.error("tag"))
        opens_brackets = bool(getattr(event, "flow_style", False))
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            if in_brackets and event.end_mark and _DECIMAL_COMMA.match(self.text, event.end_mark.index - 1):
                raise refusal(place, TEXTS.error("decimal-comma-in-brackets"))
            node = Scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self._items(place, depth, in_brackets=opens_brackets)
        else:
            node = self._keys(place, depth, in_brackets=opens_brackets)
        node.place = place
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = node
        return node

    def _items(self, place: Place, depth: int, *, in_brackets: bool) -> Items:
        items = Items()
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            path = place.child(len(items) + 1).path
            items.append(self._node(event, path, depth + 1, in_brackets=in_brackets))
        return items

    def _keys(self, place: Place, depth: int, *, in_brackets: bool) -> Keys:
        keys = Keys()
        first_lines: dict[str, int] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self._node(event, place.path, depth + 1, in_brackets=False)
            if not isinstance(key, Scalar):
                raise refusal(key.place, TEXTS.error("key-is-no-word", found=described(key)))
            key.place = key.place.child(key)
            value = self._node(next(self.events), key.place.path, depth + 1, in_brackets=in_brackets)
            if key in keys:
                self.problems.append(Problem(key.place, TEXTS.error("repeated-key", line=str(first_lines[key]))))
            else:
                keys[key] = value
                first_lines[key] = key.place.line
        return keys

    def _copy(self, node: Node, place: Place, depth: int) -> Node:
        """What an alias stands for, with the places of the alias."""
        self._count_node(place, depth)
        copy: Node
        if isinstance(node, Scalar):
            return scalar(node, place)
        if isinstance(node, Items):
            copy = Items(self._copy(item, place.child(index), depth + 1) for index, item in enumerate(node, 1))
        else:
            copy = Keys()
            for key, value in node.items():
                copy[scalar(key, place.child(key))] = self._copy(value, place.child(key), depth + 1)
        copy.place = place
        return copy
