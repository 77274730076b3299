"""`require:` and `expect:` as they are written. They meet the results after the calculation."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import Prose
from stdcalc.case.model import Inputs, Reader, Reading, require_valid
from stdcalc.case.nodes import Items, Keys, Node, Scalar
from stdcalc.errors import Place, UnplacedError, quoted, refusal
from stdcalc.units import Amount, parse_amount
from stdcalc.units.numbers import normalise

_RELATIONS: dict[str, Literal["<", "<=", ">", ">="]] = {
    ">=": ">=", "≥": ">=", "⩾": ">=", "<=": "<=", "≤": "<=", "⩽": "<=", ">": ">", "<": "<",
}  # fmt: skip
_SCALAR_SCHEMA = {"type": ["string", "number", "null"]}


@dataclass(frozen=True)
class Limit:
    place: Place
    typed: str
    relation: Literal["<", "<=", ">", ">="]
    amount: Amount


class _Limits(Reader):
    def wanted(self) -> str:
        return 'a comparison in quotes, such as ">= 1000 cycles", or a list of them'

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "array"], "items": {"type": "string"}}

    def read(self, node: Node, reading: Reading) -> list[Limit]:
        return [self._limit(item, reading) for item in (node if isinstance(node, Items) and node else [node])]

    def _limit(self, node: Node, reading: Reading) -> Limit:
        typed = self.text_of(node)
        match = re.fullmatch(f"({'|'.join(_RELATIONS)}) ?(.+)", normalise(typed))
        if not match:
            raise refusal(node.place, f"found {quoted(typed)}; needed is {self.wanted()}")
        return Limit(node.place, str(typed), _RELATIONS[match[1]], parse_amount(match[2], reading.language))


class _Cells(Reader):
    """Kept as text: only the step can tell whether a number or a word is meant."""

    def wanted(self) -> str:
        return "a number with its unit, a word, null, or a list of them"

    def json_schema(self) -> JsonSchemaValue:
        return {"anyOf": [_SCALAR_SCHEMA, {"type": "array", "items": _SCALAR_SCHEMA}]}

    def read(self, node: Node, reading: Reading) -> Scalar | list[Scalar]:
        return [self.text_of(item) for item in node] if isinstance(node, Items) else self.text_of(node)


class _Tolerance(Reader):
    def wanted(self) -> str:
        return "a quantity, or a relative tolerance such as 0.5 %"

    def read(self, node: Node, reading: Reading) -> Amount:
        amount = parse_amount(self.text_of(node).removeprefix("±"), reading.language)
        if amount.number < 0:
            raise UnplacedError(f"found {quoted(node)}; a tolerance cannot be negative")
        return amount


class Expected(Inputs):
    value: Annotated[Scalar | list[Scalar], _Cells()]
    tolerance: Annotated[Amount, _Tolerance()] | None = None
    published: Annotated[Scalar | list[Scalar], _Cells()] | None = None
    note: Prose | None = None


class _Expectation(_Cells):
    def json_schema(self) -> JsonSchemaValue:
        return {"anyOf": [*super().json_schema()["anyOf"], Expected.model_json_schema()]}

    def read(self, node: Node, reading: Reading) -> Expected:  # type: ignore[override]
        if not isinstance(node, Keys):
            keys = Keys({Scalar("value"): node})
            keys.place, node = node.place, keys
        return require_valid(Expected, node, reading)


Limits = Annotated[list[Limit], _Limits()]
Expectation = Annotated[Expected, _Expectation()]
