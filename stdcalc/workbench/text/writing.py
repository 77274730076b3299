"""Values as YAML, in the manner of the shipped cases."""

import re

from stdcalc.workbench.text.spans import Data

INDENT = 2

_LONGEST_IN_BRACKETS = 80
_NEEDS_QUOTES = re.compile(r"""^$|^[\s?:,\[\]{}#&*!|>'"%@`]|^-(\s|$)|^(---|\.\.\.)|[\s:]$|:\s|\s#""")
_NEEDS_QUOTES_IN_BRACKETS = re.compile(r"[,?\[\]{}]")
# YAML takes these for ends of lines, or refuses them.
_UNFIT_FOR_BLOCK = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def is_block_of_text(data: Data) -> bool:
    return isinstance(data, str) and data.endswith("\n") and not _UNFIT_FOR_BLOCK.search(data)


def needs_lines(data: Data) -> bool:
    """A table between quotes would be unreadable, and its errors would point to the wrong lines."""
    if isinstance(data, str):
        return is_block_of_text(data)
    return any(map(needs_lines, data.values() if isinstance(data, dict) else data))


def on_one_line(data: Data, *, in_brackets: bool = False) -> str:
    if isinstance(data, dict):
        pairs = (
            f"{on_one_line(key, in_brackets=True)}: {on_one_line(value, in_brackets=True)}"
            for key, value in data.items()
        )
        return "{" + ", ".join(pairs) + "}"
    if isinstance(data, list):
        return "[" + ", ".join(on_one_line(item, in_brackets=True) for item in data) + "]"
    is_plain = data.isprintable() and not _NEEDS_QUOTES.search(data)
    if is_plain and not (in_brackets and _NEEDS_QUOTES_IN_BRACKETS.search(data)):
        return data
    return '"' + "".join(map(_escaped, data)) + '"'


def _escaped(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    return character if character.isprintable() else ascii(character)[1:-1]


def after_key(data: Data, indent: int) -> str:
    """What follows the colon of a key that stands in the column `indent`."""
    if isinstance(data, str) and is_block_of_text(data):
        return _block_of_text(data, indent)
    if _fits_one_line(data, indent):
        return " " + on_one_line(data)
    inner = indent + INDENT
    return "".join(f"\n{' ' * inner}{line}" for line in _entries(data, inner))


def after_dash(data: Data, indent: int) -> str:
    """What follows the dash of a list's item that stands in the column `indent`."""
    inner = indent + INDENT
    if isinstance(data, str) or _fits_one_line(data, inner):
        return after_key(data, indent)
    return " " + f"\n{' ' * inner}".join(_entries(data, inner))


def _entries(data: Data, indent: int) -> list[str]:
    if isinstance(data, dict):
        return [f"{on_one_line(key)}:{after_key(value, indent)}" for key, value in data.items()]
    return [f"-{after_dash(item, indent)}" for item in data]


def _fits_one_line(data: Data, indent: int) -> bool:
    """The blocks of the top level are written out, since they grow."""
    if isinstance(data, str) or not data:
        return True
    is_flat = all(isinstance(item, str) for item in (data.values() if isinstance(data, dict) else data))
    return indent > 0 and is_flat and not needs_lines(data) and len(on_one_line(data)) <= _LONGEST_IN_BRACKETS


def _block_of_text(text: str, indent: int) -> str:
    # A first line that starts with a blank does not show how far the block is indented.
    header = f" |{INDENT}" if text[0].isspace() else " |"
    margin = " " * (indent + INDENT)
    return header + "".join(f"\n{margin}{line}" if line else "\n" for line in text[:-1].split("\n"))
