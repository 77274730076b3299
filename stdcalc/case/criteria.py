"""`require:`, `accept:` and `expect:` as they are written. They meet the results after the calculation."""

import re
from typing import Annotated, Literal

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import Prose, free_text
from stdcalc.case.model import Inputs, Reader, Reading, require_valid
from stdcalc.case.nodes import Items, Keys, Node, Scalar
from stdcalc.errors import UnplacedError, quoted, refusal
from stdcalc.given import Limit, Waiver
from stdcalc.messages import Catalogue
from stdcalc.units import Amount, parse_amount
from stdcalc.units.numbers import normalise

_RELATIONS: dict[str, Literal["<", "<=", ">", ">="]] = {
    ">=": ">=", "≥": ">=", "⩾": ">=", "<=": "<=", "≤": "<=", "⩽": "<=", ">": ">", "<": "<",
}  # fmt: skip
_TEXTS = Catalogue.beside(__file__)
# Words that switch something on, or hold a place. None of them is a reason that an approver could weigh.
_NO_REASONS = {
    "yes",
    "no",
    "true",
    "false",
    "on",
    "ok",
    "null",
    "none",
    "na",
    "todo",
    "tbd",
    "reason",
    "так",
    "ні",
    "да",
    "ок",
}
_SCALAR_SCHEMA = {"type": ["string", "number", "null"]}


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


class _Reason(Reader):
    def wanted(self) -> str:
        return "the reason for which the finding is accepted, in words"

    def json_schema(self) -> JsonSchemaValue:
        return {"type": "string", "minLength": 1}

    def read(self, node: Node, reading: Reading) -> Waiver:
        reason = free_text(node)
        letters = "".join(filter(str.isalpha, reason)).casefold()
        if not letters or letters in _NO_REASONS:
            raise UnplacedError(_TEXTS.error("waiver-without-reason"))
        return Waiver(node.place, reason)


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


Reason = Annotated[Waiver, _Reason()]
Limits = Annotated[list[Limit], _Limits()]
Expectation = Annotated[Expected, _Expectation()]
