"""Production laws: a plant's relative deviations from the nominal, as a function of the size."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated

from stdcalc.case.fields import one_of
from stdcalc.case.folder import Folder
from stdcalc.case.model import Inputs, Reader, Reading, default, require_valid
from stdcalc.case.nodes import Keys, Node, parse
from stdcalc.errors import Cause, Problem
from stdcalc.given import Word
from stdcalc.messages import Catalogue
from stdcalc.units import PERCENT, parse_amount

TEXTS = Catalogue.beside(__file__)


class _Percentage(Reader):
    def wanted(self) -> Cause:
        return TEXTS.error("wanted.percentage")

    def read(self, node: Node, reading: Reading) -> float:
        amount = parse_amount(self.text_of(node), reading.language)
        if amount.unit != PERCENT:
            raise self.unfit(node)
        return amount.si


Percentage = Annotated[float, _Percentage()]


class ProductionLaw(Inputs):
    """The relative deviation from the nominal. A slope is per millimetre of the size."""

    law: Annotated[Word, one_of("normal", "uniform")]
    mean: Percentage = default("0 %")
    mean_slope: Percentage = default("0 %")
    sd: Percentage | None = None
    sd_slope: Percentage = default("0 %")
    min: Percentage | None = None
    max: Percentage | None = None

    def check(self) -> Iterator[Problem]:
        if self.law.word == "normal":
            yield from self.needs("sd", reason=TEXTS.error("reason.for-normal"))
            yield from self.forbids("min", "max", reason=TEXTS.error("reason.with-normal"))
            return
        yield from self.needs("min", "max", reason=TEXTS.error("reason.for-uniform"))
        if self.sd or self.mean or self.mean_slope or self.sd_slope:
            yield Problem(self.place, TEXTS.error("uniform-takes-ends"))
        if self.min is not None and self.max is not None and self.min >= self.max:
            yield self.problem("max", TEXTS.error("ends-reversed"))


@cache
def built_in_laws() -> dict[str, ProductionLaw]:
    file = Path(__file__).with_name("laws.yaml")
    laws, _ = parse(file.read_text("utf-8"), file.name)
    assert isinstance(laws, Keys)
    reading = Reading(Folder(None), lambda _: Inputs)
    return {str(name): require_valid(ProductionLaw, law, reading) for name, law in laws.items()}
