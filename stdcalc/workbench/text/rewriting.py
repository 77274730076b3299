"""The least change to a case's text that gives it new values. Comments, order and spacing stay.

A YAML library that loads and dumps the case would indent and wrap it anew. The report cites the case's lines, and a
checker compares its revisions, so only the characters of what has changed are replaced.
"""

import re
from dataclasses import dataclass

from stdcalc.errors import CaseError, UnplacedError
from stdcalc.workbench.text.spans import Data, Span, as_read, data_of, spans_of
from stdcalc.workbench.text.writing import after_dash, after_key, needs_lines, on_one_line
from stdcalc.workbench.texts import TEXTS

# One edit of the form changes a few places at most.
_MOST_SPLICES = 50
_COMMENT = re.compile(r"(?:^|(?<=\s))#.*")


@dataclass(frozen=True)
class _Splice:
    start: int
    end: int
    text: str


def rewritten(text: str, data: Data) -> str:
    """The text is read back after each splice, so it is returned only if it means exactly `data`.

    Aliases follow a change of their anchor's value, as the author of the case meant them to.
    """
    data = as_read(data)
    if "&" in text:
        data = _with_aliases_following(spans_of(text), data, {})
    try:
        for _ in range(_MOST_SPLICES):
            if data_of(text) == data:
                return text
            splice = _Rewriter(text).first_splice(data)
            text = text[: splice.start] + splice.text + text[splice.end :]
    except CaseError:
        pass
    raise UnplacedError(TEXTS.error("only-as-text"))


def _with_aliases_following(span: Span, new: Data, anchored: dict[str, Data]) -> Data:
    if span.is_alias:
        return anchored.get(span.anchor, new) if new == span.data else new
    if isinstance(span.data, dict) and isinstance(new, dict):
        spans = dict(zip(span.data, span.items, strict=True))
        new = {
            key: _with_aliases_following(spans[key], value, anchored) if key in spans else value
            for key, value in new.items()
        }
    elif isinstance(span.data, list) and isinstance(new, list) and _keeps_its_order(span.data, new):
        new = [_with_aliases_following(item, value, anchored) for item, value in zip(span.items, new, strict=True)]
    if span.anchor:
        anchored[span.anchor] = new
    return new


def _keeps_its_order(old: list[Data], new: list[Data]) -> bool:
    """An edit changes one item, and a move changes two."""
    return len(old) == len(new) and sum(before != after for before, after in zip(old, new, strict=True)) <= 1


class _Rewriter:
    def __init__(self, text: str) -> None:
        self.text = text
        self.root = spans_of(text)

    def first_splice(self, data: Data) -> _Splice:
        whole = _Splice(self.root.start, self.root.end, on_one_line(data))
        return self._inside(self.root, data) or whole

    def _inside(self, span: Span, new: Data) -> _Splice | None:
        """None if the value has to be written anew as a whole."""
        if not span.items or not new or (span.in_brackets and needs_lines(new)):
            return None
        if isinstance(span.data, dict) and isinstance(new, dict):
            return self._in_mapping(span, list(span.data), new)
        if isinstance(span.data, list) and isinstance(new, list):
            return self._in_list(span, span.data, new)
        return None

    def _in_mapping(self, span: Span, old_keys: list[str], new: dict[str, Data]) -> _Splice:
        new_keys = list(new)
        # Keys are added before any is removed, so that the mapping is never left empty.
        for index, key in enumerate(new_keys):
            if key in old_keys:
                continue
            if index < len(old_keys) and old_keys[index] not in new:
                renamed = span.keys[index]
                return _Splice(renamed.start, renamed.end, on_one_line(key, in_brackets=span.in_brackets))
            after = old_keys.index(new_keys[index - 1]) if index else len(old_keys) - 1
            return self._added(span, after, new[key], key)
        for index, key in enumerate(old_keys):
            if key not in new:
                return self._removed(span, index)
        index = next(index for index, key in enumerate(old_keys) if span.items[index].data != new[key])
        return self._changed(span, index, new[old_keys[index]])

    def _in_list(self, span: Span, old: list[Data], new: list[Data]) -> _Splice:
        shared = min(len(old), len(new))
        index = next((index for index in range(shared) if old[index] != new[index]), shared)
        if len(new) < len(old):
            return self._removed(span, index)
        if index == len(old):
            return self._added(span, index - 1, new[index])
        if index + 1 < len(old) and old[index : index + 2] == new[index : index + 2][::-1]:
            return self._swapped(span, index)
        return self._changed(span, index, new[index])

    def _changed(self, parent: Span, index: int, new: Data) -> _Splice:
        span = parent.items[index]
        if splice := self._inside(span, new):
            return splice
        if parent.in_brackets:
            gap = " " if span.start == span.end else ""
            return _Splice(span.start, span.end, gap + on_one_line(new, in_brackets=True))
        start = self._head(parent, index)
        column = self._column(start)
        if parent.keys:
            start = self.text.index(":", parent.keys[index].end) + 1
            written = after_key(new, column)
        else:
            start += 1
            written = after_dash(new, column)
        if "\n" not in written and "\n" not in self.text[start : span.end] and span.start < span.end:
            return _Splice(span.start, span.end, written.lstrip())
        end = self._line_end(span.end)
        first, *rest = written.split("\n")
        return _Splice(start, end, "\n".join(["  ".join([first, *self._comments(span, start, end)]), *rest]))

    def _added(self, parent: Span, after: int, value: Data, key: str | None = None) -> _Splice:
        end = parent.items[after].end
        if parent.in_brackets:
            name = "" if key is None else f"{on_one_line(key, in_brackets=True)}: "
            return _Splice(end, end, f", {name}{on_one_line(value, in_brackets=True)}")
        end = self._line_end(end)
        column = self._column(self._head(parent, after))
        entry = f"-{after_dash(value, column)}" if key is None else f"{on_one_line(key)}:{after_key(value, column)}"
        return _Splice(end, end, f"\n{' ' * column}{entry}")

    def _removed(self, parent: Span, index: int) -> _Splice:
        start = self._head(parent, index)
        span = parent.items[index]
        line_start = start - self._column(start)
        shares_its_line = parent.in_brackets or self.text[line_start:start].strip()
        if shares_its_line and index + 1 < len(parent.items):
            return _Splice(start, self._head(parent, index + 1), "")
        if shares_its_line:
            return _Splice(parent.items[index - 1].end, span.end, "")
        end = self._line_end(span.end)
        if comments := self._comments(span, start, end):
            return _Splice(start, end, f"\n{' ' * self._column(start)}".join(comments))
        return _Splice(line_start, end + 1, "")

    def _swapped(self, parent: Span, index: int) -> _Splice:
        def extent(index: int) -> tuple[int, int]:
            end = parent.items[index].end
            return self._head(parent, index), end if parent.in_brackets else self._line_end(end)

        start, first_end = extent(index)
        second_start, end = extent(index + 1)
        between = self.text[first_end:second_start]
        return _Splice(start, end, self.text[second_start:end] + between + self.text[start:first_end])

    def _head(self, parent: Span, index: int) -> int:
        """Where an entry starts: at its key, or at its dash."""
        if parent.keys:
            return parent.keys[index].start
        start = parent.items[index].start
        if parent.in_brackets:
            return start
        before = parent.items[index - 1].end if index else max(parent.start - 1, 0)
        gap = _COMMENT.sub(lambda comment: " " * len(comment[0]), self.text[before:start])
        return before + gap.rindex("-")

    def _comments(self, span: Span, start: int, end: int) -> list[str]:
        """Those between the positions, outside the keys and values of `span`."""
        gaps = []
        for leaf in span.leaves():
            gaps.append(self.text[start : leaf.start])
            if self.text.startswith(("|", ">"), leaf.start):
                gaps.append(self.text[leaf.start : self._line_end(leaf.start)])
            start = leaf.end
        gaps.append(self.text[start:end])
        return [comment.strip() for gap in gaps for comment in _COMMENT.findall(gap)]

    def _column(self, position: int) -> int:
        return position - (self.text.rfind("\n", 0, position) + 1)

    def _line_end(self, position: int) -> int:
        end = self.text.find("\n", position)
        return len(self.text) if end < 0 else end
