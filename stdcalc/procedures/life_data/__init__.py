"""A life law fitted to records of failures and running units, and the lives that follow. An extension throughout."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.life_data.inputs import TEXTS, LifeData
from stdcalc.procedures.life_data.method import run

PROCEDURE = Procedure(inputs=LifeData, run=run, texts=TEXTS, starter=shipped("cases") / "valve-failure-record.yaml")
