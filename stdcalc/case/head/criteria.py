"""`require:`, `accept:` and `expect:` as they are written. They meet the results after the calculation."""

import re
from typing import Annotated, Literal

from pydantic.json_schema import JsonSchemaValue

from stdcalc.case.fields import Prose, free_text
from stdcalc.case.head.texts import TEXTS
from stdcalc.case.model import Inputs, Reader, Reading, require_valid
from stdcalc.case.nodes import Items, Keys, Node, Scalar, under_key
from stdcalc.errors import Cause, UnplacedError, quoted
from stdcalc.stated import Limit, Waiver
from stdcalc.units import Amount, parse_amount
from stdcalc.units.numbers import normalise

_RELATIONS: dict[str, Literal["<", "<=", ">", ">="]] = {
    ">=": ">=", "≥": ">=", "⩾": ">=", "<=": "<=", "≤": "<=", "⩽": "<=", ">": ">", "<": "<",
}  # fmt: skip
_COMPARISON = re.compile(f"({'|'.join(_RELATIONS)}) ?(.+)")
_NAME = re.compile(r"[^\W\d][\w.-]*")
# Words that switch something on, or hold a place. None of them is a reason that an approver could weigh.
_NO_REASONS = (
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
)
_SCALAR_SCHEMA = {"type": ["string", "number", "null"]}


class _Limits(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.comparison")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "array"], "items": {"type": "string"}}

    def read(self, node: Node, reading: Reading) -> list[Limit]:
        comparisons = node if isinstance(node, Items) and node else [node]
        return [self._limit(comparison, reading) for comparison in comparisons]

    def _limit(self, node: Node, reading: Reading) -> Limit:
        typed = str(self.text_of(node))
        match = _COMPARISON.fullmatch(normalise(typed))
        if not match:
            raise self.unfit(node)
        relation = _RELATIONS[match[1]]
        if _NAME.fullmatch(match[2]):
            return Limit(node.place, typed, relation, name=match[2])
        return Limit(node.place, typed, relation, amount=parse_amount(match[2], reading.language))


class _Reason(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.reason")

    def json_schema(self) -> JsonSchemaValue:
        return {"type": "string", "minLength": 1}

    def read(self, node: Node, reading: Reading) -> Waiver:
        reason = free_text(node)
        letters = "".join(filter(str.isalpha, reason)).casefold()
        if not letters or letters in _NO_REASONS:
            raise UnplacedError(TEXTS.error("waiver-without-reason"))
        return Waiver(node.place, reason)


class _Cells(Reader):
    """Kept as text: only the step can tell whether a number or a word is meant."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.cells")

    def json_schema(self) -> JsonSchemaValue:
        return {"anyOf": [_SCALAR_SCHEMA, {"type": "array", "items": _SCALAR_SCHEMA}]}

    def read(self, node: Node, reading: Reading) -> Scalar | list[Scalar]:
        return [self.text_of(item) for item in node] if isinstance(node, Items) else self.text_of(node)


class _Tolerance(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.tolerance")

    def read(self, node: Node, reading: Reading) -> Amount:
        amount = parse_amount(self.text_of(node).removeprefix("±"), reading.language)
        if amount.number < 0:
            raise UnplacedError(TEXTS.error("negative-tolerance", found=quoted(node)))
        return amount


class Expected(Inputs):
    value: Annotated[Scalar | list[Scalar], _Cells()]
    tolerance: Annotated[Amount, _Tolerance()] | None = None
    published: Annotated[Scalar | list[Scalar], _Cells()] | None = None
    note: Prose | None = None


class _Expectation(Reader):
    """A bare value stands for `{value: …}`."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.cells")

    def json_schema(self) -> JsonSchemaValue:
        return {"anyOf": [*_Cells().json_schema()["anyOf"], Expected.model_json_schema()]}

    def read(self, node: Node, reading: Reading) -> Expected:
        if isinstance(node, Keys):
            return require_valid(Expected, node, reading)
        return require_valid(Expected, under_key("value", node), reading)


Limits = Annotated[list[Limit], _Limits()]
Reason = Annotated[Waiver, _Reason()]
Expectation = Annotated[Expected, _Expectation()]
