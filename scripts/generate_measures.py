"""Writes stdcalc/units/measures.json from pint, after a unit has been added or its definition changed."""

import json

from stdcalc.units.measures import KEPT_MEASURES, measure_by_pint
from stdcalc.units.names import SYMBOLS


def generated() -> str:
    measures = {symbol: measure_by_pint(symbol) for symbol in SYMBOLS}
    lines = [
        f" {json.dumps(symbol, ensure_ascii=False)}: {json.dumps([each.factor, dict(each.dimension)], sort_keys=True)}"
        for symbol, each in measures.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    KEPT_MEASURES.write_text(generated(), "utf-8")
