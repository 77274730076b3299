"""Whether the case's own ages agree with the service and the law that it states."""

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Shown, Value, meets
from stdcalc.procedures.common.life.fleet import Fleet, check_fleet_misses
from stdcalc.procedures.common.life.formulas import Law
from stdcalc.procedures.common.life.lives import FARTHEST_REACH, Lives, Service
from stdcalc.procedures.residual_life.bounds import NoFailure
from stdcalc.procedures.residual_life.inputs import ResidualLife

# Where the kernels are proved against quadrature.
_LEAST_CHECKED_CV = 0.02
_GREATEST_CHECKED_CV = 3
_GREATEST_CHECKED_SCALES = 100

# Stricter than the usual 1 %: the standard's own estimate gives the observed unit a chance of a few per cent.
_LEAST_CREDIBLE_SURVIVAL = 0.001


def check_evidence(
    sheet: Sheet, inputs: ResidualLife, law: Law, evidence: NoFailure | None, lives: Lives | None, fleet: Fleet | None
) -> None:
    ages = [each.age for each in _all_lives(lives, fleet)]
    oldest = max(float(np.max(age.si)) for age in ages)
    is_cv_checked = _LEAST_CHECKED_CV <= law.shape.si <= _GREATEST_CHECKED_CV
    if not is_cv_checked or oldest > _GREATEST_CHECKED_SCALES * law.scale.si:
        sheet.notice("outside-checked-range")

    sheet.section("checks")
    # The service that the law was estimated from cannot contradict it.
    if evidence is None or oldest > evidence.service.times.max():
        _check_age_against_law(sheet, law, ages, oldest)
    if fleet and inputs.operating_time:
        _check_fleet_against_evidence(
            sheet, fleet, sheet.read(inputs.operating_time), sheet.read(inputs.units_observed)
        )
    if fleet:
        check_fleet_misses(sheet, fleet)


def warn_of_reach(
    sheet: Sheet, evidence: NoFailure, service: Service, at_age: Lives | None, fleet: Fleet | None
) -> None:
    """Enough young units show any life under the assumed law. The approver should see when a pass rests on that."""
    reach = 0.0
    for lives in _all_lives(at_age, fleet):
        for result in lives.decisive:
            for criterion in result.criteria(sheet):
                span = service.further if result is lives.further and service.further is not None else criterion.limit
                reach = max(reach, float(np.max(lives.age.si + span.si)))
    longest = float(evidence.service.times.max())
    if reach > FARTHEST_REACH * longest:
        sheet.notice("beyond-evidence", beside_verdict=True, ratio=Shown(reach / longest, digits=3))


def _all_lives(at_age: Lives | None, fleet: Fleet | None) -> list[Lives]:
    return [lives for lives in (at_age, fleet.lives if fleet else None) if lives]


def _check_age_against_law(sheet: Sheet, law: Law, ages: list[Value], oldest: float) -> None:
    """A working unit at an age that the law all but rules out shows that a parameter or a unit of measure is wrong.

    Where nothing is required no verdict rests on the law, and the far tail may be what the case explores.
    """
    units = max(np.size(age.si) for age in ages)
    chance = float(-np.expm1(units * law.kernel.log_failure(oldest)))
    is_credible = chance >= _LEAST_CREDIBLE_SURVIVAL
    ratio = Shown(oldest / law.scale.si, digits=3)
    if sheet.checks.criteria:
        uses = [*ages, law.scale, law.shape]
        recorded = sheet.computed("oldest_survival", chance, EXTENSION, "oldest-survival", uses, probability=True)
        sheet.checks.record("age-contradicts-law", recorded >= _LEAST_CREDIBLE_SURVIVAL, ratio=ratio)
    elif not is_credible:
        sheet.notice("age-contradicts-law", ratio=ratio)


def _check_fleet_against_evidence(sheet: Sheet, fleet: Fleet, time: Value, units: Value) -> None:
    """A fleet with as many rows as units were observed is taken to list those units."""
    ages = fleet.lives.age
    reached = int(np.sum(meets(ages.si, ">=", time.si)))
    if units > 1 and units.si == len(fleet.names):
        count = sheet.computed("units_at_operating_time", reached, EXTENSION, "counted", [ages, time])
        sheet.checks.record("fleet-contradicts-evidence", count >= units, units=units, time=time, count=reached)
    elif reached < units.si:
        sheet.notice("evidence-outside-fleet", beside_verdict=bool(units > 1), units=units, time=time, count=reached)
