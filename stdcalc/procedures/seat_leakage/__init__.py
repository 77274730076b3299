"""The leak through a metal-on-polymer seat, seen as a porous layer (Timofeev)."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.seat_leakage.inputs import TEXTS, SeatLeakage
from stdcalc.procedures.seat_leakage.method import run

PROCEDURE = Procedure(inputs=SeatLeakage, run=run, texts=TEXTS, starter=shipped("cases") / "seat-leakage.yaml")
