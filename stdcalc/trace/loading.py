"""A stored trace, which nobody vouches for, back into a `Trace`."""

import hashlib
import json
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from stdcalc.algebra.nodes import references
from stdcalc.errors import UnplacedError, quoted
from stdcalc.trace import storage
from stdcalc.trace.records import File
from stdcalc.trace.trace import ReadOnly, Trace


@dataclass(frozen=True)
class StoredTrace:
    """`altered` lists what disagrees with the digest and the hashes that were stored with it."""

    trace: Trace
    altered: tuple[str, ...] = ()


def load(content: bytes, find_file: Callable[[File], bytes | None]) -> StoredTrace:
    """`find_file` supplies the files that are kept outside the JSON; it wins over the copies inside."""
    try:
        data = json.loads(content, parse_constant=_finite, parse_float=_finite)
        if data["format"] != storage.FORMAT:
            raise UnplacedError(f"the trace has format {quoted(data['format'])}; a later stdcalc is needed to read it")
        steps = [step | data["results"][step["name"]] for step in data["steps"]]
        trace: Trace = storage.adapter(Trace).validate_python(data | {"steps": steps, "contents": {}})
        inside = {name: storage.decoded(stored) for name, stored in data["contents"].items()}
        intact = data["digest"] == storage.digest_of(data)
        _check_links(trace)
    except UnplacedError:
        raise
    except ValidationError as error:
        first = error.errors()[0]
        raise UnplacedError(f"the trace is damaged at {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise UnplacedError(f"this is not a stdcalc trace, or it is damaged ({quoted(error)})") from None

    altered = [] if intact else ["the trace does not match its digest"]
    contents = {}
    for file in trace.files:
        found = find_file(file)
        copies = [copy for copy in (found, inside.get(file.name)) if copy is not None]
        if any(hashlib.sha256(copy).hexdigest() != file.sha256 for copy in copies):
            altered.append(f"{file.name} is not the file that the trace was computed from")
        if copies:
            contents[file.name] = copies[0]
    return StoredTrace(replace(trace, contents=ReadOnly(contents)), tuple(altered))


def _finite(text: str) -> Any:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text} is not a finite number")
    return number


def _check_links(trace: Trace) -> None:
    """Each step may use only what precedes it, with lists of its own length."""
    known = {entry.name for entry in trace.inputs}
    for step in trace.steps:
        used = references(*filter(None, (step.expression, step.equals)))
        missing = set(step.operands) - known or set(used) - set(step.operands) - {step.name}
        complete = (step.kind == "method") == (step.expression is None) and (step.kind == "root") == bool(step.equals)
        lengths = {trace.entries[name].rows for name in used if name in trace.entries} - {None, step.rows}
        if missing or not complete or step.name in known or (step.rows is not None and lengths):
            raise UnplacedError(f"the trace is damaged: step {quoted(step.name)} does not fit the steps before it")
        known.add(step.name)
    named = [*trace.headline, *(item.name for item in trace.requirements)]
    named += [item.name for item in trace.expectations if item.published is not None]
    named += [name for table in trace.tables for name in table.steps]
    if unknown := set(named) - known:
        raise UnplacedError(f"the trace is damaged: it refers to {quoted(min(unknown))}, which it does not hold")
