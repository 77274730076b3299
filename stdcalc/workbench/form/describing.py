"""The shape of a procedure's inputs, read off its models. A plug-in's own readers are known by their JSON Schema."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, get_args, get_origin

from stdcalc.case.case import IncludedCase
from stdcalc.case.document.block import AuthorsText
from stdcalc.case.fields import Choice, DateInput, FreeText, Identifier
from stdcalc.case.head.criteria import Limits
from stdcalc.case.model import Inputs, Reader
from stdcalc.case.quantities import Quantity
from stdcalc.case.scatter import SCATTER_KEYS
from stdcalc.case.tables import TableField
from stdcalc.messages import Catalogue, say
from stdcalc.workbench.form.shapes import ANYTHING, Block, Depending, Entries, Shape, Slot, Value
from stdcalc.workbench.text.spans import Data
from stdcalc.workbench.texts import hint, label

# The keys under which a value itself may stand beside its options.
_VALUE_KEYS = ("value", "nominal", "values", "text", "file", "table")
_SCATTER_SETTINGS = {
    "normal": ("sd", "shift", "min", "max"),
    "uniform": ("tolerance", "min", "max", "shift"),
    "triangular": ("tolerance", "min", "max", "shift"),
    "lognormal": ("sd", "shift"),
    "weibull": ("sd", "shift"),
    "gumbel": ("sd", "shift"),
}


def scatter_settings(law: Data | None) -> Sequence[str]:
    """The keys that go with a law. A plant's named law takes only a size."""
    if not law or not isinstance(law, str):
        return ()
    return _SCATTER_SETTINGS.get(law.casefold(), ("size",))


def _place_among_options(key: str) -> int:
    """The title comes first, then what a scatter most often needs, and the source last."""
    return {"title": 0, "scatter": 1, "tolerance": 1, "sd": 1, "source": 3}.get(key, 2)


def _is_reader_of(reader: Reader, annotated: Any) -> bool:
    return type(reader) is type(get_args(annotated)[1])


class Describer:
    """`texts` are the procedure's. `laws` are the names that `scatter:` takes, and `case` is the shape of a case."""

    def __init__(self, texts: Catalogue, language: str, laws: Sequence[str], case: Shape) -> None:
        self.texts = texts
        self.language = language
        self.laws = laws
        self.case = case

    def block(self, model: type[Inputs], prefix: str | None = None) -> Block:
        """With a `prefix`, the keys are named by the workbench's labels; without, by the procedure."""
        slots = {}
        for name, field in model.model_fields.items():
            key = field.alias or name
            label_key = "" if prefix is None else prefix + key
            shape = self._shape((field.annotation, *field.metadata), label_key) or ANYTHING
            slots[key] = Slot(
                self._hinted(shape, label_key),
                label=label(label_key, self.language) or self._name(key),
                symbol="" if label_key else self.texts.symbol(key).replace("#", "").rstrip("_,"),
                default=field.default if isinstance(field.default, str) else "",
                required=field.is_required(),
            )
        return Block(slots)

    def _name(self, key: str) -> str:
        return self.texts.name(key).say(self.language) if self.texts.has("names", key) else key

    def _hinted(self, shape: Shape, label_key: str) -> Shape:
        own_hint = hint(label_key, self.language)
        return replace(shape, hint=own_hint) if own_hint and isinstance(shape, Value) else shape

    def _shape(self, parts: tuple[Any, ...], label_key: str) -> Shape | None:
        """That of the reader or model inside an annotation."""
        for part in reversed(parts):
            if isinstance(part, Reader):
                return self._reader(part, label_key)
            if isinstance(part, type) and issubclass(part, Inputs):
                return self._nested(part, label_key)
            inner = self._shape(get_args(part), label_key)
            if inner is None:
                continue
            if get_origin(part) is dict:
                return Entries(inner, is_named=True)
            return self._list_of(inner) if get_origin(part) is list else inner
        return None

    def _nested(self, model: type[Inputs], label_key: str) -> Shape:
        # Described when it is met, since a plug-in's model may hold itself.
        described = cache(lambda: self.block(model, f"{label_key}." if label_key else None))
        return Depending(lambda _: described())

    def _list_of(self, item: Shape) -> Shape:
        if isinstance(item, Value) and item.control == "text" and item.options is None:
            return Value("several", hint("several", self.language), takes_list=True, is_list=True)
        return Entries(item, is_named=False)

    def _reader(self, reader: Reader, label_key: str) -> Shape:
        wanted = say(reader.wanted(), self.language)
        if isinstance(reader, TableField):
            return self.table()
        if isinstance(reader, Choice):
            choices = {word: self._word(word, label_key) for word in reader.words}
            return Value("choice", choices=choices, value_keys=("value",), options=Block({}))
        if isinstance(reader, DateInput):
            return Value("text", wanted, value_keys=("value",), options=self._options({"source": {}}))
        if isinstance(reader, FreeText | Identifier):
            return Value()
        if _is_reader_of(reader, AuthorsText):
            return Value("lines", wanted)
        if _is_reader_of(reader, Limits):
            return Value("several", hint("limits", self.language), takes_list=True)
        if _is_reader_of(reader, IncludedCase):
            return Depending(lambda data: self.case if isinstance(data, dict) else Value("case"))
        shape = self._from_schema(reader.json_schema(), wanted)
        if isinstance(reader, Quantity):
            return replace(shape, control="quantity")
        if "table" in shape.value_keys:
            return self._value_or_table(replace(shape, control="quantity", hint=""))
        return shape

    def _word(self, word: str, label_key: str) -> str:
        if own := label(f"{label_key}.{word}", self.language):
            return own
        if self.texts.has("texts", f"word.{word}"):
            return self.texts.text(f"word.{word}").say(self.language)
        return label(f"word.{word}", self.language) or word

    def _from_schema(self, schema: Mapping[str, Any], wanted: str) -> Value:
        forms = schema.get("anyOf", [schema])
        properties = {key: each for form in forms for key, each in form.get("properties", {}).items()}
        value_keys = tuple(key for key in _VALUE_KEYS if key in properties)
        words = [word for form in forms for word in form.get("enum", ())]
        return Value(
            "choice" if words else "text",
            wanted,
            choices={word: self._word(word, "") for word in words},
            value_keys=value_keys,
            options=self._options(properties) if value_keys else None,
            takes_list=any("array" in form.get("type", "") for form in forms),
        )

    def _options(self, properties: Mapping[str, Any]) -> Block:
        slots = {}
        for key in sorted(properties, key=_place_among_options):
            if key not in _VALUE_KEYS:
                slots[key] = Slot(self._option(key, properties[key]), label(f"option.{key}", self.language) or key)

        def relevant(data: Mapping[str, Data]) -> list[str]:
            settings = scatter_settings(data.get("scatter"))
            unfit = [key for key in SCATTER_KEYS if key not in ("scatter", *settings)]
            # A list cannot scatter, and only a list has a unit apart from its numbers.
            unfit.append("scatter" if "values" in data else "unit")
            return [key for key in slots if key not in unfit]

        return Block(slots, relevant)

    def _option(self, key: str, schema: Mapping[str, Any]) -> Shape:
        own_hint = hint(f"option.{key}", self.language)
        if key == "scatter":
            return Value("choice", choices={law: label(f"law.{law}", self.language) or law for law in self.laws})
        if key in SCATTER_KEYS:
            return Value("quantity", own_hint)
        for form in schema.get("anyOf", ()):
            if "additionalProperties" in form:
                is_filter = key == "where"
                return Entries(Value(takes_list=is_filter), is_named=True, offer="columns" if is_filter else "")
        shape = self._from_schema(_innermost(schema), own_hint)
        choices = {word: label(f"option.{key}.{word}", self.language) or word for word in shape.choices}
        return replace(shape, choices=choices, value_keys=(), options=None)

    def table(self) -> Value:
        shape = self._from_schema(TableField().json_schema(), "")
        return replace(shape, control="table", value_keys=("file", "value"))

    def _value_or_table(self, value: Value) -> Shape:
        """A worksheet's input."""
        table = self.table()
        assert table.options and value.options
        options = Block({"title": value.options.slots["title"], **table.options.slots})
        own_table = replace(table, value_keys=("table",), options=options)
        return Depending(lambda data: own_table if isinstance(data, dict) and "table" in data else value)


def _innermost(schema: Mapping[str, Any]) -> Mapping[str, Any]:
    """The schema of an optional field without its null."""
    forms = [form for form in schema.get("anyOf", ()) if form.get("type") != "null"]
    return forms[0] if len(forms) == 1 else schema
