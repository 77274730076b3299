"""An input's scatter in words."""

import math

from stdcalc.messages import Text
from stdcalc.sheet.scope import Scope
from stdcalc.stated import Scatter
from stdcalc.units import Shown, Unit


def law_text(scope: Scope, law: Scatter, unit: Unit) -> Text:
    def shown(si: float) -> Shown:
        return Shown(unit.from_si(si), unit, 6)

    sd = Shown(unit.difference.from_si(law.sd), unit.difference, 5)
    parts = [scope.text(f"scatter.{law.shape}", mean=shown(law.mean), sd=sd, low=shown(law.low), high=shown(law.high))]
    if law.is_cut_off and math.isfinite(law.low):
        parts.append(scope.text("scatter.cut-below", low=shown(law.low)))
    if law.is_cut_off and math.isfinite(law.high):
        parts.append(scope.text("scatter.cut-above", high=shown(law.high)))
    text = Text.joined(", ", parts)
    return Text.of(law.name, ": ", text) if law.name else text
