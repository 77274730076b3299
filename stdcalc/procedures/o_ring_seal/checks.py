"""Whether the allowed pressure can be trusted. The source states no ranges, so the limits are our own."""

from functools import reduce

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.extension.functions import constant, maximum, minimum
from stdcalc.procedures.common.extremes.extremes import Production, either, lower_limits
from stdcalc.procedures.common.ring.checks import check_ring
from stdcalc.procedures.o_ring_seal.inputs import ORingSeal

_HIGHEST_TRUSTED_POISSON = 0.49
_HIGHEST_PRESSURE = constant(50, "MPa")


def check_seal(
    sheet: Sheet, production: Production, seal: ORingSeal, squeeze: Value, transfer: Value, allowed: Value
) -> None:
    sheet.section("model-range")
    check_ring(sheet, production, seal, squeeze)
    _check_poisson(sheet, production, seal, transfer, allowed)
    _check_extrusion(sheet, production, allowed)


def _check_poisson(sheet: Sheet, production: Production, seal: ORingSeal, transfer: Value, allowed: Value) -> None:
    """The allowed pressure has a pole at 0.5, so a pass must not rest on the ratio's last digits."""
    poisson = production.highest(sheet, sheet.read(seal.poisson))
    is_trusted = poisson <= _HIGHEST_TRUSTED_POISSON
    if is_trusted:
        sheet.checks.record("nearly-incompressible", is_trusted, poisson=poisson)
        return
    trusted = constant(_HIGHEST_TRUSTED_POISSON)
    share = minimum((1 - transfer) / (1 - trusted / (1 - trusted)), 1)
    kept = sheet.step("pressure_kept", share, EXTENSION)
    passes_anyway = production.stays_above(sheet, "trusted_reserve", sheet.checks.criteria_on(allowed), kept)
    if sheet.checks.record("nearly-incompressible", either(is_trusted, passes_anyway), poisson=poisson):
        sheet.notice("nearly-incompressible")


def _check_extrusion(sheet: Sheet, production: Production, allowed: Value) -> None:
    """The model lets a hard ring hold hundreds of megapascals, at which any ring is pressed into the gap."""
    demands = [criterion.limit for criterion in lower_limits(sheet.checks.criteria_on(allowed))]
    if demands:
        demand = production.highest(sheet, sheet.step("demand", reduce(maximum, demands), EXTENSION, "MPa"))
        sheet.checks.record("extrusion", demand <= _HIGHEST_PRESSURE, pressure=demand)
