"""What a procedure needs to define a kind of input of its own: a `Reader` turns one YAML node into a value."""

from stdcalc.case.fields import Choice, FreeText, free_text
from stdcalc.case.model import Reader, Reading
from stdcalc.case.nodes import Items, Keys, Node, Scalar, described, scalar
from stdcalc.errors import Cause, Place

__all__ = [
    "Cause",
    "Choice",
    "FreeText",
    "Items",
    "Keys",
    "Node",
    "Place",
    "Reader",
    "Reading",
    "Scalar",
    "described",
    "free_text",
    "scalar",
]
