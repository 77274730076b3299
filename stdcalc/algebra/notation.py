"""The ways in which an operation can be written. A renderer knows these, and no single operation."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto


class Binding(IntEnum):
    """How tightly a form holds together, which decides the brackets around it."""

    EITHER = auto()
    BOTH = auto()
    SUM = auto()
    SIGNED = auto()
    SLASH = auto()
    PRODUCT = auto()
    RAISED = auto()
    ATOM = auto()


@dataclass(frozen=True)
class Named:
    """A name before the arguments in brackets, as in ln(x)."""

    name: str


@dataclass(frozen=True)
class Infix:
    """A sign between two operands. `left` and `right` are the loosest bindings that need no brackets there.

    With `is_word`, the sign is a word such as "or", which each language has its own of.
    """

    sign: str
    binding: Binding
    left: Binding
    right: Binding
    is_word: bool = False


class Drawn(Enum):
    """Forms that mathematics draws in a way of their own."""

    FRACTION = auto()
    POWER = auto()
    ROOT = auto()
    BARS = auto()
    NEGATION = auto()


Notation = Named | Infix | Drawn

# A fraction where it is not stacked.
SLASH = Infix("/", Binding.SLASH, left=Binding.PRODUCT, right=Binding.RAISED)
