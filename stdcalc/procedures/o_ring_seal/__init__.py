"""The pressure that an O-ring holds, and how production scatter moves it (Timofeev)."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.o_ring_seal.inputs import TEXTS, ORingSeal
from stdcalc.procedures.o_ring_seal.method import run

PROCEDURE = Procedure(inputs=ORingSeal, run=run, texts=TEXTS, starter=shipped("cases") / "o-ring-scatter.yaml")
