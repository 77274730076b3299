"""Strict YAML: every scalar stays text, and every node knows its place."""

import re
from collections.abc import Iterator
from dataclasses import replace

import yaml

from stdcalc import limits
from stdcalc.errors import CaseError, Place, Problem, quoted, refusal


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

_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u2009\u202f", " "))
_DECIMAL_COMMA = re.compile(r"\d,\d")


def scalar(text: str, place: Place, *, default: bool = False) -> Scalar:
    node = Scalar(text)
    node.place, node.default = place, default
    return node


def described(node: object) -> str:
    if isinstance(node, str):
        return quoted(node) if node.strip() else "nothing"
    return "a list" if isinstance(node, list) else "keys and values"


def parse(text: str, file: str) -> tuple[Node, list[Problem]]:
    """The document, and the faults that did not stop the reading."""
    text = text.translate(_SPACES)
    composer = _Composer(text, file)
    try:
        return composer.document(), composer.problems
    except yaml.MarkedYAMLError as error:
        raise CaseError(*composer.problems, _syntax_problem(error, text, file)) from None
    except yaml.reader.ReaderError as error:
        before = text[: error.position].split("\n")
        place = Place(file, len(before), len(before[-1]) + 1)
        raise refusal(place, f"found the control character {text[error.position]!a}; remove it") from None
    except (ValueError, OverflowError):
        raise refusal(Place(file), "found a backslash that starts no valid escape; use single quotes") from None


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    unclosed = error.context_mark and re.search("quoted scalar|simple key", error.context or "")
    mark = error.context_mark if unclosed else error.problem_mark
    row, column = (mark.line, mark.column) if mark else (0, 0)
    line = "".join(text.split("\n")[row : row + 1])
    cure = "check the indentation, and put text that holds ':', '#' or brackets in quotes"
    if "\t" in line:
        return Problem(Place(file, row + 1, line.index("\t") + 1), "found a tab, which YAML forbids; use spaces")
    if re.search(r": +>", line):
        cure = 'put the comparison in quotes, as in ">= 1000 cycles"'
    elif "escape" in (error.problem or "") or "\\" in line:
        cure = "write paths with / or in single quotes"
    elif "simple key" in (error.context or ""):
        cure = "write 'key: value', with a space after the colon"
    return Problem(Place(file, row + 1, column + 1), f"not valid YAML: {error.problem}; {cure}")


class _Composer:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        self.problems: list[Problem] = []
        self.anchors: dict[str, Node] = {}
        self.count = 0

    def document(self) -> Node:
        self.events: Iterator[yaml.Event] = yaml.parse(self.text, Loader=yaml.SafeLoader)
        next(self.events)
        if isinstance(next(self.events), yaml.StreamEndEvent):
            raise refusal(
                Place(self.file), "the file is empty; 'stdcalc new residual-life' prints a case to start from"
            )
        root = self._node(next(self.events), "", 0, flow=False)
        next(self.events)
        if not isinstance(following := next(self.events), yaml.StreamEndEvent):
            raise refusal(self._place(following, ""), "found a second document; keep one case in a file")
        return root

    def _place(self, event: yaml.Event, path: str) -> Place:
        mark = event.start_mark
        return Place(self.file, mark.line + 1, mark.column + 1, path) if mark else Place(self.file, path=path)

    def _spend(self, place: Place, depth: int) -> None:
        self.count += 1
        if self.count > limits.YAML_VALUES:
            message = f"the case holds more than {limits.YAML_VALUES} values, aliases expanded; put data in a table"
            raise refusal(replace(place, path=""), message)
        if depth > limits.NESTING:
            raise refusal(replace(place, path=""), f"the case is nested more than {limits.NESTING} levels deep")

    def _node(self, event: yaml.Event, path: str, depth: int, *, flow: bool) -> Node:
        place = self._place(event, path)
        self._spend(place, depth)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal(
                    place, f"the alias *{event.anchor} has no finished anchor before it; quote it if it is text"
                )
            return self._copy(self.anchors[event.anchor], place, depth)
        if getattr(event, "tag", None):
            raise refusal(place, "found a YAML tag, which a case does not use; put text that starts with '!' in quotes")
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = scalar(event.value, place)
            if flow and event.end_mark and _DECIMAL_COMMA.match(self.text, event.end_mark.index - 1):
                raise refusal(
                    place,
                    "inside [ ] or { } a comma separates items, so a decimal comma splits the number; "
                    "write a point or quote the value, and put a space after a separating comma",
                )
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Items()
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                node.append(self._node(item, place.child(len(node) + 1).path, depth + 1, flow=bool(event.flow_style)))
        else:
            node = self._keys(place, depth, flow=bool(getattr(event, "flow_style", False)))
        node.place = place
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = node
        return node

    def _keys(self, place: Place, depth: int, *, flow: bool) -> Keys:
        keys, lines = Keys(), dict[str, int]()
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self._node(event, place.path, depth + 1, flow=False)
            if not isinstance(key, Scalar):
                raise refusal(key.place, f"found {described(key)} as a key; a key is a word")
            key.place = key.place.child(key)
            value = self._node(next(self.events), key.place.path, depth + 1, flow=flow)
            if key in keys:
                self.problems.append(Problem(key.place, f"this key is repeated from line {lines[key]}; keep one"))
            else:
                keys[key], lines[key] = value, key.place.line
        return keys

    def _copy(self, node: Node, place: Place, depth: int) -> Node:
        self._spend(place, depth)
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
