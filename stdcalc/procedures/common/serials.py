"""Lots that show only in the names of the units, as in L1-007 and L2-013."""

from collections.abc import Callable

import numpy as np

from stdcalc.extension.tables import Labels

_MOST_LOTS = 10
_LEAST_UNITS_PER_LOT = 3


def lots_in(units: Labels) -> Labels | None:
    """The units sorted by what stands before their running number; failing that, by what follows it."""
    if "".join(units.names).isdigit():
        # Bare numbers show no lot, and a large table mostly has such.
        return None
    for lot_of in (_start, _ending):
        if lots := _lots_by(lot_of, units):
            return lots
    return None


def _start(name: str) -> str:
    return name.rstrip("0123456789") + "…"


def _ending(name: str) -> str:
    return "…" + name[max(name.rfind("-"), name.rfind("/"), 0) :]


def _lots_by(lot_of: Callable[[str], str], units: Labels) -> Labels | None:
    """None if that gives one lot, or too many to compare."""
    most = min(_MOST_LOTS, len(units.names) // _LEAST_UNITS_PER_LOT)
    lots: dict[str, int] = {}
    codes = []
    for name in units.names:
        codes.append(lots.setdefault(lot_of(name), len(lots)))
        if len(lots) > most:
            return None
    if len(lots) < 2:
        return None
    # The last lot is that of the units without a name.
    return Labels(np.array([*codes, len(lots)])[units.codes], [*lots, "—"])
