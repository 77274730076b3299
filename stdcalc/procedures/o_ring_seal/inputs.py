"""The inputs of `o-ring-seal`."""

from collections.abc import Iterator

from stdcalc.extension import Catalogue, Confidence, Factor, Length, Pressure, Problem, default
from stdcalc.procedures.common.extremes.extremes import EXTREME_TEXTS
from stdcalc.procedures.common.ring.inputs import RING_TEXTS, Ring

TEXTS = EXTREME_TEXTS + RING_TEXTS + Catalogue.beside(__file__)


class ORingSeal(Ring):
    pressure: Pressure | None = None
    friction_coefficient: Factor | None = None
    contact_width: Length | None = None
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if self.friction_coefficient or self.contact_width:
            reason = TEXTS.error("for-friction")
            yield from self.needs("friction_coefficient", "contact_width", "pressure", reason=reason)
