"""Life from accumulated damage: STU-252, as Rykunich-D presents it."""

from stdcalc.extension import Procedure, shipped
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife
from stdcalc.procedures.damage_life.method import run

PROCEDURE = Procedure(inputs=DamageLife, run=run, texts=TEXTS, starter=shipped("cases") / "damage-study-r0.2.yaml")
