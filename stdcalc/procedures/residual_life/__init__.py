"""Residual life after service without a failure: DSTU 8646, as Cespedes applies it."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.residual_life.inputs import TEXTS, ResidualLife
from stdcalc.procedures.residual_life.method import run

PROCEDURE = Procedure(inputs=ResidualLife, run=run, texts=TEXTS, starter=shipped("cases") / "valve-residual-life.yaml")
