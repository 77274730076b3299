"""The base of every input model: pydantic gives the structure; our fields give the messages and the places."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError, ValidationInfo, model_validator
from pydantic.fields import FieldInfo
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, ErrorDetails, core_schema

from stdcalc.case.folder import Folder
from stdcalc.case.nodes import Keys, Node, Scalar, described, scalar
from stdcalc.case.texts import TEXTS, TypedUnit
from stdcalc.errors import CaseError, Cause, Place, Problem, UnplacedError, closest, quoted, refusal, suggestion
from stdcalc.given import Number
from stdcalc.messages import DEFAULT_LANGUAGE
from stdcalc.messages.languages import conventions
from stdcalc.units import ONE, PERCENT, kind_of

Model = TypeVar("Model", bound="Inputs")

_WANTED_BY_PYDANTIC = {"list_type": TEXTS.error("a-list"), "dict_type": TEXTS.error("wanted.mapping")}


@dataclass
class Reading:
    """What the fields of one case share while it is read."""

    folder: Folder
    find_inputs: Callable[[str], type["Inputs"]]
    directory: str = ""
    language: str = DEFAULT_LANGUAGE
    problems: list[Problem] = field(default_factory=list)
    scatter_laws: Mapping[str, Any] = field(default_factory=dict)
    # The cases being read around this one, outermost first, and all that were included so far.
    enclosing: tuple[str, ...] = ()
    included: list[str] = field(default_factory=list)

    @property
    def has_decimal_comma(self) -> bool:
        return conventions(self.language).decimal_sign == ","


class _ReportedError(ValueError):
    """Stops a field whose problem is already in `Reading.problems`."""


class Reader(ABC):
    """Annotation that reads one field from its node."""

    @abstractmethod
    def read(self, node: Node, reading: Reading) -> Any:
        """The field's value. An `UnplacedError` raised here is given the node's place."""

    @abstractmethod
    def wanted(self) -> Cause:
        """What the field takes, for errors, the JSON Schema and the manual."""

    def json_schema(self) -> JsonSchemaValue:
        return {"type": ["string", "number"]}

    def text_of(self, node: Node) -> Scalar:
        if not isinstance(node, Scalar) or not node.strip():
            raise self.unfit(node)
        return node

    def unfit(self, node: Node) -> CaseError:
        """The refusal that says what was found and what is wanted."""
        return refusal(node.place, TEXTS.error("unfit", found=described(node), wanted=self.wanted()))

    def _validate(self, node: Node, info: ValidationInfo) -> Any:
        reading = _reading(info)
        try:
            return self.read(node, reading)
        except UnplacedError as error:
            reading.problems.extend(Problem(node.place, cause) for cause in error.args)
        except CaseError as error:
            reading.problems.extend(error.problems)
        raise _ReportedError

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def __get_pydantic_json_schema__(self, _schema: object, _handler: object) -> JsonSchemaValue:
        return {"description": str(self.wanted())} | self.json_schema()


def default(text: str) -> Any:
    """A default, written as a user would type it. The report marks it as a default."""
    return text


class Inputs(BaseModel):
    """Keys and values of a case. Unknown and missing keys are reported by name; `check` adds rules across fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # Whether `key:` with nothing after it counts as left out.
    allows_blanks: ClassVar[bool] = False

    _place: Place = PrivateAttr()

    @property
    def place(self) -> Place:
        return self._place

    def check(self) -> Iterator[Problem]:
        return iter(())

    def problem(self, key: str, message: Cause) -> Problem:
        given = getattr(self, key)
        return Problem(getattr(given, "place", self.place.child(key)), message)

    def stated(self, *keys: str) -> list[str]:
        """Those of `keys` that the case itself gives."""
        values = {key: getattr(self, key) for key in keys}
        return [key for key, value in values.items() if value is not None and not getattr(value, "default", False)]

    def needs(self, *keys: str, reason: Cause) -> Iterator[Problem]:
        """A problem for each key that is left out. `reason` completes "it is needed …"."""
        for key in keys:
            if getattr(self, key) is None:
                yield self.problem(key, TEXTS.error("needed-because", reason=reason))

    def forbids(self, *keys: str, reason: Cause) -> Iterator[Problem]:
        """A problem for each key that is given. `reason` completes "cannot be used …"."""
        for key in self.stated(*keys):
            yield self.problem(key, TEXTS.error("forbidden-because", reason=reason))

    def same_kind(self, *keys: str) -> Iterator[Problem]:
        yield from mixed_kinds(*(getattr(self, key) for key in keys))

    @model_validator(mode="wrap")
    @classmethod
    def _from_node(cls, node: Node, handler: Callable[[object], Self], info: ValidationInfo) -> Self:
        problems = _reading(info).problems
        if not isinstance(node, Keys):
            keys = ", ".join(cls._fields_by_key())
            problems.append(Problem(node.place, TEXTS.error("keys-needed", found=described(node), keys=keys)))
            raise _ReportedError
        values = cls._stated_values(node, problems)
        cls._add_defaults(values, node.place, problems)
        model = handler(values)
        model._place = node.place
        problems.extend(model.check())
        return model

    @classmethod
    def _fields_by_key(cls) -> dict[str, FieldInfo]:
        return {info.alias or name: info for name, info in cls.model_fields.items()}

    @classmethod
    def _stated_values(cls, node: Keys, problems: list[Problem]) -> dict[str, Node]:
        fields = cls._fields_by_key()
        values: dict[str, Node] = {}
        for key, value in node.items():
            if key not in fields:
                problems.append(unknown_key(key, value, fields))
                # Read a misspelt key as the one meant, so that it is not also reported as missing.
                meant = closest(key, fields)
                if meant and node.find(meant) is None:
                    values[meant] = value
            elif value != "" or not cls.allows_blanks:
                values[str(key)] = value
        return values

    @classmethod
    def _add_defaults(cls, values: dict[str, Node], place: Place, problems: list[Problem]) -> None:
        for key, info in cls._fields_by_key().items():
            if key in values:
                continue
            if isinstance(info.default, str):
                on_no_line = Place(place.file, path=place.path).child(key)
                values[key] = scalar(info.default, on_no_line, default=True)
            elif info.is_required():
                problems.append(Problem(place.child(key), _missing(info)))


def _missing(info: FieldInfo) -> Cause:
    for annotation in info.metadata:
        if isinstance(annotation, Reader):
            return TEXTS.error("missing-value", wanted=annotation.wanted())
    return TEXTS.error("missing-block")


def unknown_key(key: Scalar, value: Node, known: Collection[str]) -> Problem:
    # Inside { } the words after a comma arrive as a key with no value.
    if value == "" and not closest(key, known):
        return Problem(key.place, TEXTS.error("key-after-comma", key=quoted(key)))
    return Problem(key.place, TEXTS.error("unknown-key", key=quoted(key), advice=suggestion(key, known)))


def mixed_kinds(*numbers: Number | None) -> Iterator[Problem]:
    """A problem for each number whose dimension is not the first one's, or that lacks the others' unit."""
    present = [number for number in numbers if number is not None]
    for number in present[1:]:
        first = present[0]
        if number.unit.dimension != first.unit.dimension:
            message = TEXTS.error(
                "mixed-kinds",
                found=quoted(number.typed),
                kind=kind_of(number.unit.dimension),
                other=first.key,
                other_kind=kind_of(first.unit.dimension),
            )
            yield Problem(number.place, message)
    yield from _bare_beside_scaled(present)


def _bare_beside_scaled(numbers: list[Number]) -> Iterator[Problem]:
    """Percentages and degrees have no dimension, so the dimensions do not tell that a unit was forgotten."""
    scaled_units = [number.unit for number in numbers if not number.unit.dimension and number.unit.factor != 1]
    if not scaled_units:
        return
    unit = scaled_units[0]
    # Up to 1, a bare number beside percentages is plainly a fraction.
    largest_bare = 1 if unit == PERCENT else 0
    for number in numbers:
        if number.unit == ONE and abs(number.si) > largest_bare:
            yield Problem(number.place, TEXTS.error("bare-number", found=quoted(number.typed), unit=TypedUnit(unit)))


def _reading(info: ValidationInfo) -> Reading:
    assert isinstance(info.context, Reading)
    return info.context


def validate(model: type[Model], node: Node, reading: Reading) -> Model | None:
    """The model, or None. Either way, all that is wrong has been added to `reading.problems`."""
    try:
        return model.model_validate(node, context=reading)
    except ValidationError as errors:
        unreported = [error for error in errors.errors() if not _is_reported(error)]
        reading.problems.extend(_structure_problem(error, node.place) for error in unreported)
        return None


def _is_reported(error: ErrorDetails) -> bool:
    return error["type"] == "missing" or isinstance(error.get("ctx", {}).get("error"), _ReportedError)


def _structure_problem(error: ErrorDetails, fallback: Place) -> Problem:
    found = error["input"]
    # Only a plug-in's own pydantic types can give the other errors, and those come in pydantic's words.
    wanted = _WANTED_BY_PYDANTIC.get(error["type"], error["msg"])
    return Problem(getattr(found, "place", fallback), TEXTS.error("unfit", found=described(found), wanted=wanted))


def require_valid(model: type[Model], node: Node, reading: Reading) -> Model:
    """For a field that reads a model of its own."""
    result = validate(model, node, reading)
    if result is None:
        raise CaseError
    return result
