"""What is wrong with the operands of a user's formula, in the user's terms."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np

from stdcalc.algebra import tables
from stdcalc.algebra.likeness import appearance
from stdcalc.algebra.relations import TIE
from stdcalc.algebra.tables import is_word
from stdcalc.algebra.texts import TEXTS
from stdcalc.errors import UnplacedError, quoted, suggestion
from stdcalc.messages import Argument, Message
from stdcalc.units import Shown, Unit

_SHOWN_DIGITS = 6


class Written(Protocol):
    """An operand, with the `text` that the user wrote for it."""

    @property
    def text(self) -> str: ...

    @property
    def si(self) -> Any: ...

    @property
    def unit(self) -> Unit: ...

    @property
    def varies(self) -> bool: ...


# Refuses operands that cannot give a result, whatever the other values are.
Guard = Callable[[Sequence[Written]], None]
# Says why a result does not exist. Of an operand that is taken row by row, it gets the row at fault.
Explanation = Callable[[Sequence[Written]], Message]


def _shown(si: Any, unit: Unit) -> Argument:
    return quoted(si) if is_word(si) else Shown(float(unit.from_si(si)), unit, _SHOWN_DIGITS)


def too_large(_operands: Sequence[Written]) -> Message:
    return TEXTS.error("result-too-large")


def outside_domain(operands: Sequence[Written]) -> Message:
    return TEXTS.error("no-value-at", arguments=[_shown(operand.si, operand.unit) for operand in operands])


def of_quotient(operands: Sequence[Written]) -> Message:
    return TEXTS.error("division-by-zero") if operands[1].si == 0 else too_large(operands)


def of_power(operands: Sequence[Written]) -> Message:
    base, exponent = operands
    if base.si == 0:
        return TEXTS.error("division-by-zero")
    if base.si < 0 and exponent.si % 1:
        return TEXTS.error("fractional-power-of-negative")
    return TEXTS.error("power-too-large")


def of_deviation(operands: Sequence[Written]) -> Message:
    return TEXTS.error("deviation-of-one") if len(operands[0].si) == 1 else too_large(operands)


def beyond_table(operands: Sequence[Written]) -> Message:
    x, keys, *values = operands
    return _outside(x, keys) or _blank(values[0], tables.rows_around(x.si, keys.si))


def beyond_grid(operands: Sequence[Written]) -> Message:
    x, y, x_keys, y_keys, values = operands
    if outside := _outside(x, x_keys) or _outside(y, y_keys):
        return outside
    rows = tables.rows_at_corners(*(operand.si for operand in operands))
    if rows.min() < 0:
        return TEXTS.error("corner-missing", x=_shown(x.si, x_keys.unit), y=_shown(y.si, y_keys.unit))
    return _blank(values, rows)


def key_not_found(operands: Sequence[Written]) -> Message:
    key, keys, values = operands
    row = tables.row_of(key.si, keys.si)
    if row >= 0:
        return _blank(values, [row])
    found = _shown(key.si, keys.unit)
    if is_word(key.si):
        advice = suggestion(str(key.si), keys.si.tolist())
        if twins := [word for word in keys.si.tolist() if appearance(word) == appearance(str(key.si))]:
            advice = TEXTS.error("word-in-other-alphabet", twin=quoted(twins[0]))
        return TEXTS.error("no-such-word", found=found, keys=quoted(keys.text), advice=advice)
    listed = [_shown(each, keys.unit) for each in keys.si]
    return TEXTS.error("no-such-key", found=found, keys=quoted(keys.text), listed=listed)


def _outside(x: Written, keys: Written) -> Message | None:
    if tables.interval_of(x.si, keys.si).is_inside:
        return None
    return TEXTS.error(
        "outside-table",
        found=_shown(x.si, keys.unit),
        keys=quoted(keys.text),
        least=_shown(keys.si.min(), keys.unit),
        greatest=_shown(keys.si.max(), keys.unit),
    )


def _blank(values: Written, rows: Any) -> Message:
    blank_rows = [int(row) for row in rows if not np.isfinite(values.si[row])]
    if not blank_rows:
        return TEXTS.error("result-too-large")
    return TEXTS.error("blank-cell", column=quoted(values.text), row=str(blank_rows[0] + 1))


def _refuse_unfit_keys(keys: Written) -> None:
    if keys.varies:
        raise UnplacedError(TEXTS.error("keys-vary", keys=quoted(keys.text)))
    is_blank = keys.si == "" if is_word(keys.si) else ~np.isfinite(keys.si)
    if is_blank.any():
        raise UnplacedError(TEXTS.error("blank-cell", column=quoted(keys.text), row=str(is_blank.argmax() + 1)))


def _refuse_repeats(keys: Written) -> None:
    order = np.argsort(keys.si, kind="stable")
    rising = keys.si[order]
    is_repeat = rising[1:] == rising[:-1] if is_word(rising) else np.diff(rising) <= 2 * TIE * np.abs(rising[1:])
    if is_repeat.any():
        at = is_repeat.argmax()
        first, second = sorted(order[at : at + 2] + 1)
        key = _shown(rising[at], keys.unit)
        raise UnplacedError(
            TEXTS.error("repeated-key", keys=quoted(keys.text), key=key, first=str(first), second=str(second))
        )


def distinct_keys(operands: Sequence[Written]) -> None:
    key, keys, *_ = operands
    if is_word(key.si) != is_word(keys.si):
        raise UnplacedError(TEXTS.error("word-against-number", key=quoted(key.text), keys=quoted(keys.text)))
    _refuse_unfit_keys(keys)
    _refuse_repeats(keys)


def sorted_keys(operands: Sequence[Written]) -> None:
    """Keys may rise or fall. One that is out of order is most likely a typing mistake."""
    distinct_keys(operands)
    keys = operands[1]
    directions = np.sign(np.diff(keys.si))
    is_against = directions != (-1 if directions.sum() < 0 else 1)
    if is_against.any():
        row = is_against.argmax() + 1
        raise UnplacedError(
            TEXTS.error(
                "unsorted-keys",
                keys=quoted(keys.text),
                row=str(row + 1),
                key=_shown(keys.si[row], keys.unit),
                previous=_shown(keys.si[row - 1], keys.unit),
            )
        )


def distinct_pairs(operands: Sequence[Written]) -> None:
    _, _, x_keys, y_keys, _ = operands
    _refuse_unfit_keys(x_keys)
    _refuse_unfit_keys(y_keys)
    rows: dict[tuple[float, float], int] = {}
    for row, pair in enumerate(zip(x_keys.si, y_keys.si, strict=True), start=1):
        if pair in rows:
            raise UnplacedError(TEXTS.error("repeated-pair", first=str(rows[pair]), second=str(row)))
        rows[pair] = row
