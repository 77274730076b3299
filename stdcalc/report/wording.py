"""The report's own words."""

from stdcalc.messages import Catalogue
from stdcalc.messages.numbers import MISSING, rounded
from stdcalc.trace.records import Requirement
from stdcalc.trace.trace import Trace
from stdcalc.units import PERCENT, Shown, parse_unit
from stdcalc.units.printing import quantity_text

REPORT_TEXTS = Catalogue.beside(__file__)

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def role_title(role: str, language: str) -> str:
    return REPORT_TEXTS.text(f"role.{role}").say(language) if REPORT_TEXTS.has("texts", f"role.{role}") else role


def requirement_cells(trace: Trace, requirement: Requirement, language: str) -> tuple[str, str, str]:
    """The value, the limit and the margin. The value has enough digits to tell it from the limit."""
    entry = trace.entries[requirement.name]
    unit = parse_unit(entry.unit)
    digits = 4
    while requirement.margin and digits < 15:
        value, bound = (
            entry.printed(requirement.row, digits),
            rounded(requirement.limit, digits, probability=entry.probability),
        )
        if value != bound:
            break
        digits += 1
    limit = rounded(requirement.limit, 13, probability=entry.probability)
    if len(limit.number.as_tuple().digits) > 9:
        # A change of unit has left it with endless digits.
        limit = rounded(requirement.limit, max(digits, 5), probability=entry.probability)
    margin = MISSING
    if requirement.margin is not None:
        margin = _signed(Shown(requirement.margin, unit.difference, 3), language)
    if requirement.relative_margin is not None:
        margin += f" ({_signed(Shown(100 * requirement.relative_margin, PERCENT, 2), language)})"
    limit_text = f"{_SIGNS[requirement.relation]}\u00a0{quantity_text(limit, unit, language)}"
    return entry.text(language, requirement.row, digits), limit_text, margin


def _signed(shown: Shown, language: str) -> str:
    return "+" * (shown.magnitude > 0) + shown.say(language)
