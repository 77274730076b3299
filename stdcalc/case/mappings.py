"""A case given as a Python mapping, written out as the YAML that its report attaches."""

import datetime
import numbers
import os
from collections.abc import Mapping

import numpy as np
import pint
import yaml

from stdcalc import limits
from stdcalc.case.language import language_named
from stdcalc.case.texts import TEXTS
from stdcalc.errors import Place, errors_in, refusal

MAPPING = "<mapping>"


class _Dumper(yaml.SafeDumper):
    def represent_str(self, data: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", data, style="|" if "\n" in data else None)


_Dumper.add_representer(str, _Dumper.represent_str)


def as_yaml(case: Mapping[str, object]) -> bytes:
    with errors_in(language_named(str(case.get("language", "")))):
        plain = _plain(case, Place(MAPPING), 0)
    return yaml.dump(plain, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6).encode()


def _plain(value: object, place: Place, depth: int) -> object:
    if depth > limits.NESTING:
        raise refusal(Place(MAPPING), TEXTS.error("too-deep", most=limits.NESTING))
    match value:
        case Mapping():
            # None leaves an optional key out. Under `expect` it is a value that does not exist, and under `accept`
            # a reason that is missing.
            keeps_none = place.path.startswith(("expect", "accept"))
            kept = {key: item for key, item in value.items() if item is not None or keeps_none}
            return {str(key): _plain(item, place.child(key), depth + 1) for key, item in kept.items()}
        case list() | tuple() | np.ndarray():
            return [_plain(item, place.child(index), depth + 1) for index, item in enumerate(value, 1)]
        case pint.Quantity():
            return f"{value.magnitude} {value.units:~C}".strip()
        case None | bool():
            return value
        case numbers.Integral():
            return int(value)
        case numbers.Real():
            return float(value)
        case str() | datetime.date() | os.PathLike() | numbers.Number():
            return str(value)
    raise refusal(place, TEXTS.error("unfit-python-type", type=type(value).__name__))
