"""What page one says: the lives that the records show, and none that lies far beyond them."""

from stdcalc.extension import Sheet, Value
from stdcalc.procedures.common.life.fleet import Fleet, state_fleet
from stdcalc.procedures.common.life.lives import Evidence, Lives, Service, state_bounds, state_doubt, state_lives
from stdcalc.procedures.life_data.reach import Reach


def write_answer(
    sheet: Sheet,
    laws: list[Value],
    lives: Lives,
    fleet: Fleet | None,
    service: Service,
    evidence: Evidence,
    reach: Reach,
    *,
    with_mean: bool,
) -> None:
    """`laws` are the chosen ones: one, or one for each failure mode."""
    age = lives.age
    estimate = lives.gamma.value
    hidden = {life.name for life in lives.gamma.values if age.si + life.si > reach.farthest}

    sentences = state_doubt(sheet)
    if not estimate.exists:
        sentences.append(sheet.text("answer.bound-only", age=age, gamma=service.gamma))
    elif estimate.name in hidden:
        sentences.append(sheet.text("answer.life-not-shown", age=age, gamma=service.gamma, longest=reach.longest))
    else:
        sentences.append(state_lives(sheet, lives, service, with_mean=with_mean))

    if lives.gamma.values[-1].name in hidden:
        sentences.append(sheet.text("answer.bound-far-out", confidence=evidence.confidence, longest=reach.longest))
    else:
        sentences.append(state_bounds(sheet, lives, service, evidence.confidence))
    if estimate.exists and not hidden and not with_mean:
        sentences.append(sheet.text("answer.mean-not-shown"))

    results = lives.headline(with_mean=with_mean and not hidden)
    headline = [value for value in results if value.name not in hidden]
    if fleet:
        sentences += state_fleet(sheet, fleet, evidence)
        # A case with a fleet and no age asks of the fleet; a new unit's lives stay in the sentences alone.
        headline = [*(headline if age > 0 else []), fleet.limiting_unit]
    sheet.answer(sentences, *laws, *headline)
