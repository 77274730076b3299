"""Whether a production law that is named after a tolerance field, such as H11, keeps to that field at this size."""

import re
from dataclasses import dataclass

import numpy as np

from stdcalc.algebra.value import Value, apply, constant
from stdcalc.messages import Text
from stdcalc.scatter.setup import name_in_case
from stdcalc.sheet.sheet import Sheet
from stdcalc.sheet.sources import EXTENSION
from stdcalc.simulation.model import Population
from stdcalc.units import Shown

# The width of each grade, in tolerance units i.
_GRADE_WIDTHS = {5: 7, 6: 10, 7: 16, 8: 25, 9: 40, 10: 64, 11: 100, 12: 160, 13: 250, 14: 400, 15: 640, 16: 1000}
_FIELD_IN_NAME = re.compile(r"(?:^|[-_])(?P<letter>[Hhf])(?P<grade>[5-9]|1[0-6])$")
# The field f begins this many µm, times D^0.41, below the nominal; H and h begin at it.
_CLEARANCE_OF_F = 5.5


@dataclass(frozen=True)
class _NamedLaw:
    """`width` is in tolerance units, and negative for a field that extends downwards. Lengths are in metres."""

    input: Value
    name: str
    size: float
    mean_deviation: float
    width: int
    clearance: float


def _named_laws(sheet: Sheet, population: Population) -> list[_NamedLaw]:
    found = []
    for number, law in zip(population.inputs, population.scatters, strict=True):
        field = _FIELD_IN_NAME.search(law.name)
        if field and law.size:
            width = _GRADE_WIDTHS[int(field["grade"])]
            found.append(
                _NamedLaw(
                    input=sheet.results[number.place.path],
                    name=law.name,
                    size=law.size,
                    mean_deviation=law.size * (law.mean / number.si - 1),
                    width=width if field["letter"] == "H" else -width,
                    clearance=_CLEARANCE_OF_F if field["letter"] == "f" else 0,
                )
            )
    return found


def check_named_laws(sheet: Sheet, population: Population) -> None:
    """A field is its grade's number of tolerance units wide. The unit is 0.45·∛D + 0.001·D µm, for D in mm."""
    laws = _named_laws(sheet, population)
    if not laws:
        return
    part = sheet.part("tolerance_fields")
    inputs = [law.input for law in laws]
    keys = [name_in_case(sheet, value) for value in inputs]
    titles = tuple(Text.of(law.input.title, " (", law.name, ")") for law in laws)
    names = part.computed("input", keys, EXTENSION, "named-laws", inputs, shown=titles, named="field-input")
    part = part.over(names)

    def listed(name: str, numbers: list[float], method: str, unit: str = "") -> Value:
        return part.computed(name, np.array(numbers, float), EXTENSION, method, [names], unit, named=f"field-{name}")

    size = listed("size", [law.size for law in laws], "scattered", "mm")
    mean = listed("law_mean", [law.mean_deviation for law in laws], "law-mean", "µm")
    width = listed("width", [law.width for law in laws], "field-width")
    clearance = listed("clearance", [law.clearance for law in laws], "field-clearance")
    millimetres = size / constant(1, "mm")
    micrometre = constant(1, "µm")
    unit_size = (0.45 * millimetres ** (constant(1) / 3) + 0.001 * millimetres) * micrometre
    unit = part.step("unit", unit_size, EXTENSION, "µm", named="field-unit")
    start = part.step("start", 0 - clearance * millimetres**0.41 * micrometre, EXTENSION, "µm", named="field-start")
    end = part.step("end", start + width * unit, EXTENSION, "µm", named="field-end")
    beyond = apply("max", mean - apply("max", start, end), apply("min", start, end) - mean)
    excess = part.step("excess", apply("max", beyond, 0), EXTENSION, "µm", named="field-excess")
    part.exhibits.table("tolerance-fields", [names, size, start, end, mean, excess])

    def in_micrometres(si: float) -> Shown:
        return Shown(mean.unit.from_si(si), mean.unit, digits=3)

    findings = [
        sheet.text(
            "stray-law",
            input=titles[row],
            mean=in_micrometres(mean.si[row]),
            low=in_micrometres(min(start.si[row], end.si[row])),
            high=in_micrometres(max(start.si[row], end.si[row])),
        )
        for row in np.flatnonzero(excess.si > 0)
    ]
    sheet.checks.record("law-outside-tolerance", apply("sum", excess) <= 0, laws=Text.joined(" ", findings))
