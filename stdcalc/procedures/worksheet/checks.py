"""The checks of a worksheet. One is recorded only where some step shows its slip."""

from stdcalc.extension import EXTENSION, Case, in_force
from stdcalc.procedures.worksheet import slips
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.inputs import Worksheet
from stdcalc.procedures.worksheet.turns import Turns, differ, rate_in
from stdcalc.procedures.worksheet.zeros import Zeros


def record_slips(desk: Desk, zeros: Zeros, case: Case[Worksheet]) -> None:
    results = list(desk.results.values())
    turns = Turns(desk)
    suspects = {
        "two-pi": [each for each in results if turns.is_confused(each) or _limit_counts_otherwise(turns, each, case)],
        "converted-twice": [each for each in results if slips.converts_twice(desk, zeros, each)],
        "celsius-as-kelvins": [each for each in results if slips.takes_celsius_as_kelvins(desk, zeros, each)],
        "bare-number": [each for each in results if slips.has_bare_number(desk, each)],
        "exponent-brackets": [each for each in results if slips.lacks_brackets_in_exponent(each)],
    }
    suspects = {code: steps for code, steps in suspects.items() if steps and in_force(code)}
    if suspects:
        desk.sheet.section("slips")
    for code, steps in suspects.items():
        part = desk.sheet.part(code)
        uses = [step.value for step in steps]
        count = part.computed("suspect_steps", len(steps), EXTENSION, "read-formulas", uses)
        desk.sheet.checks.record(code, count <= 0, steps=[step.name for step in steps])


def _limit_counts_otherwise(turns: Turns, result: Result, case: Case[Worksheet]) -> bool:
    """Whether `require:` holds radians per second against hertz, or the reverse."""
    for limit in (case.head.require or {}).get(result.name, ()):
        named = turns.rate_named(limit.name)
        if differ(turns.rates[result.name], rate_in(limit.amount.unit) if limit.amount else named):
            return True
    return False
