"""The reserves that a design needs for its parameters to stay within limits (Rykunich-R)."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.common.parameters.inputs import PARAMETER_TEXTS
from stdcalc.procedures.parametric_reserve.inputs import TEXTS, ParametricReserve
from stdcalc.procedures.parametric_reserve.method import run

PROCEDURE = Procedure(
    inputs=ParametricReserve,
    run=run,
    texts=PARAMETER_TEXTS + TEXTS,
    starter=shipped("cases") / "valve-parametric-reserve.yaml",
)
