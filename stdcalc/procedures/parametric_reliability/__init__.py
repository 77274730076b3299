"""The probability that parameters stay within their limits, from inspections (Fateeva)."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.common.parameters.inputs import PARAMETER_TEXTS
from stdcalc.procedures.parametric_reliability.inputs import TEXTS, ParametricReliability
from stdcalc.procedures.parametric_reliability.method import run

PROCEDURE = Procedure(
    inputs=ParametricReliability,
    run=run,
    texts=PARAMETER_TEXTS + TEXTS,
    starter=shipped("cases") / "pump-parametric-reliability.yaml",
)
