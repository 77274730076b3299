"""The initial reliability of a whole valve, over criteria that are cases of their own (Timofeev)."""

from pathlib import Path

from stdcalc.extension import Procedure
from stdcalc.procedures.valve_reliability.inputs import TEXTS, ValveReliability
from stdcalc.procedures.valve_reliability.method import run

PROCEDURE = Procedure(inputs=ValveReliability, run=run, texts=TEXTS, starter=Path(__file__).with_name("starter.yaml"))
