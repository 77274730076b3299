"""The opening and closing times of a solenoid valve, from blocks that the case connects (Timofeev)."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.response_time.inputs import ResponseTime
from stdcalc.procedures.response_time.method import run
from stdcalc.procedures.response_time.texts import TEXTS

PROCEDURE = Procedure(
    inputs=ResponseTime, run=run, texts=TEXTS, starter=shipped("cases") / "direct-valve-response.yaml"
)
