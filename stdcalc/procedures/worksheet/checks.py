"""The checks of a worksheet. One is recorded only where some step or requirement shows its slip."""

from collections.abc import Callable
from functools import partial

from stdcalc.extension import EXTENSION, Case, Limit, Value, in_force
from stdcalc.extension.formulas import Constant, Node
from stdcalc.procedures.worksheet import slips
from stdcalc.procedures.worksheet.desk import Desk, Result
from stdcalc.procedures.worksheet.inputs import Worksheet
from stdcalc.procedures.worksheet.turns import Turns, differ, rate_in
from stdcalc.procedures.worksheet.zeros import Zeros

_SLIPS_IN_LIMITS = "slips-in-limits"


def record_slips(desk: Desk, zeros: Zeros, case: Case[Worksheet]) -> None:
    turns = Turns(desk)

    def in_formula(has_slip: Callable[[Result], bool]) -> set[str]:
        return {name for name, result in desk.results.items() if has_slip(result)}

    def in_limit(has_slip: Callable[[Value, Limit], bool]) -> set[str]:
        required = (case.head.require or {}).items()
        limited = [(desk.known.get(desk.short_name(name)), limit) for name, limits in required for limit in limits]
        return {value.name for value, limit in limited if value is not None and has_slip(value, limit)}

    suspects = {
        "two-pi": in_formula(turns.is_confused) | in_limit(partial(_counts_otherwise, desk, turns)),
        "converted-twice": in_formula(partial(slips.converts_twice, desk, zeros)),
        "celsius-as-kelvins": in_formula(partial(slips.takes_celsius_as_kelvins, desk, zeros)),
        "bare-number": in_formula(partial(slips.has_bare_number, desk)) | in_limit(partial(_has_bare_side, desk)),
        "exponent-brackets": in_formula(slips.lacks_brackets_in_exponent),
    }
    suspects = {code: names for code, names in suspects.items() if names and in_force(code)}
    if suspects:
        desk.sheet.section("slips")
    for code, names in suspects.items():
        values = [value for value in desk.known.values() if value.name in names]
        count = desk.sheet.part(code).computed("suspect_steps", len(values), EXTENSION, "read-formulas", values)
        desk.sheet.checks.record(code, count <= 0, steps=[desk.short_name(value.name) for value in values])


def _counts_otherwise(desk: Desk, turns: Turns, value: Value, limit: Limit) -> bool:
    """Whether `require:` holds radians per second against hertz, or the reverse."""
    limit_rate = rate_in(limit.amount.unit) if limit.amount else turns.rate_named(limit.name)
    return differ(turns.rates.get(value.name), limit_rate) and (
        value.name in desk.results or in_force(_SLIPS_IN_LIMITS)
    )


def _has_bare_side(desk: Desk, value: Value, limit: Limit) -> bool:
    """Whether `require:` holds per cent or degrees against an input such as a bare 8."""
    if limit.amount:
        level: Node = Constant(limit.amount.magnitude, str(limit.amount.unit))
    elif (named := desk.known.get(desk.short_name(limit.name))) is not None:
        level = named.tree
    else:
        return False
    return slips.is_bare_beside_scale(desk, value.tree, level, is_sum=False) and in_force(_SLIPS_IN_LIMITS)
