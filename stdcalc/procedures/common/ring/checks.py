"""Whether a ring lies where its model can be trusted. The source states no ranges, so the limits are our own."""

from stdcalc.extension import EXTENSION, Sheet, Value, Word
from stdcalc.extension.functions import constant
from stdcalc.procedures.common.extremes.extremes import Production
from stdcalc.procedures.common.ring.inputs import Ring
from stdcalc.procedures.common.ring.method import WARM, seat_over_ring

_MOST_SQUEEZE = 0.4
_LOOSEST_FIT = 0.97
_TIGHTEST_FIT = 1.25
_HOTTEST = constant(373.15, "K")
_PAPERS_RUBBER = ("SKMS-10", "СКМС-10")


def check_ring(sheet: Sheet, production: Production, ring: Ring, squeeze: Value) -> None:
    most_squeeze = production.highest(sheet, squeeze)
    sheet.checks.record("heavy-squeeze", most_squeeze <= _MOST_SQUEEZE, squeeze=most_squeeze)
    _check_fit(sheet, production, ring)
    hottest = production.highest(sheet, sheet.read(ring.temperature))
    sheet.checks.record("hot-ring", hottest <= _HOTTEST, temperature=hottest)
    _check_rubber(sheet, production, ring)


def _check_fit(sheet: Sheet, production: Production, ring: Ring) -> None:
    fit = sheet.step("seat_fit", seat_over_ring(sheet, ring), EXTENSION)
    loosest = production.lowest(sheet, fit)
    is_seated = sheet.checks.record("loose-ring", loosest >= _LOOSEST_FIT, fit=loosest)
    if is_seated and fit.nominal < 1:
        sheet.notice("loose-ring")
    tightest = production.highest(sheet, fit)
    sheet.checks.record("overstretched-ring", tightest <= _TIGHTEST_FIT, fit=tightest)


def _check_rubber(sheet: Sheet, production: Production, ring: Ring) -> None:
    """In the cold the recovery formula holds for one rubber."""
    if ring.rubber:
        sheet.read(ring.rubber)
    if ring.measured_recovery or (ring.rubber and _is_papers_rubber(ring.rubber)):
        return
    coldest = production.lowest(sheet, sheet.read(ring.temperature))
    if ring.rubber:
        sheet.checks.record("one-rubber", coldest >= WARM, rubber=ring.rubber.word, temperature=coldest)
    elif coldest < WARM:
        sheet.notice("one-rubber", beside_verdict=True)


def _is_papers_rubber(rubber: Word) -> bool:
    def plain(name: str) -> str:
        return "".join(filter(str.isalnum, name.casefold()))

    return plain(rubber.word) in map(plain, _PAPERS_RUBBER)
