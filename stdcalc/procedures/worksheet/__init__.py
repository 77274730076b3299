"""The engineer's own formulas, with the same trace, unit checks and scatter as any procedure."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.worksheet.inputs import Worksheet
from stdcalc.procedures.worksheet.method import run
from stdcalc.procedures.worksheet.texts import TEXTS

PROCEDURE = Procedure(inputs=Worksheet, run=run, texts=TEXTS, starter=shipped("cases") / "hoop-stress-worksheet.yaml")
