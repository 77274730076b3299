"""A trace as JSON. Fields at their defaults are left out, so that adding one later changes no stored digest."""

import base64
import hashlib
import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from stdcalc.limits import CASE_BYTES

FORMAT = 1
_LEADING_KEYS = ("format", "stdcalc", "procedure", "digest", "verdict", "results", "notices")


@cache
def adapter(record: type) -> TypeAdapter[Any]:
    return TypeAdapter(record)


def to_data(trace: Any) -> dict[str, Any]:
    """The stored form, without digest and file contents. A step's value stands once, under `results`."""
    record: type = type(trace)
    data: dict[str, Any] = adapter(record).dump_python(trace, mode="json", exclude_defaults=True)
    data["format"] = FORMAT
    if not trace.predates_checks:
        data.setdefault("checks", [])
    data["results"] = {
        step["name"]: {"value": step.pop("value", None), "unit": step.pop("unit", "")} for step in data["steps"]
    }
    for notice in data["notices"]:
        notice["text"] = notice["texts"][trace.language]
    return data


def digest_of(data: Mapping[str, Any]) -> str:
    covered = {key: value for key, value in data.items() if key not in ("digest", "contents")}
    return hashlib.sha256(json.dumps(covered, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def to_json(data: Mapping[str, Any], digest: str, contents: Mapping[str, bytes]) -> str:
    """One line for each step or record: readable and comparable, yet compact for long lists."""
    small = {name: _encoded(content) for name, content in contents.items() if len(content) <= CASE_BYTES}
    whole = dict.fromkeys(_LEADING_KEYS) | dict(data) | {"digest": digest, "contents": small}

    def dump(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def block(key: str, value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(map(dump, value)) + "\n ]"
        if isinstance(value, dict) and key in ("results", "contents"):
            return "{\n  " + ",\n  ".join(f"{dump(name)}: {dump(item)}" for name, item in value.items()) + "\n }"
        return dump(value)

    return "{\n " + ",\n ".join(f"{dump(key)}: {block(key, value)}" for key, value in whole.items()) + "\n}\n"


def _encoded(content: bytes) -> dict[str, str]:
    """Text stays readable; anything else becomes base64."""
    try:
        text = content.decode("utf-8")
    except UnicodeDecodeError:
        text = ""
    if text and "".join(text.split()).isprintable():
        return {"text": text}
    return {"base64": base64.b64encode(content).decode()}


def decoded(stored: Mapping[str, str]) -> bytes:
    return stored["text"].encode() if "text" in stored else base64.b64decode(stored["base64"])
